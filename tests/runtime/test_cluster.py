"""A real dask scheduler and two workers, on loopback."""

import json
import socket
import subprocess
import sys

import pytest
from distributed import Client
from support import SAMPLES

import elasp

SERVERS = SAMPLES / "servers.el"
QUERIES = [
    f"Server and hasLoad some {load} and provides some {service}"
    for load in ("Low", "High")
    for service in ("Database", "Streaming")
] * 60


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    """The scheduler's address, and the workers' processes."""
    folder = tmp_path_factory.mktemp("cluster")
    shared = [
        "--host",
        "127.0.0.1",
        "--no-dashboard",
        "--dashboard-address",
        "127.0.0.1:0",
        "--scheduler-file",
        folder / "scheduler.json",
    ]

    def start(*arguments):
        return subprocess.Popen(
            [sys.executable, "-m", "dask", *arguments, *shared], cwd=folder, stderr=subprocess.DEVNULL
        )

    processes = [
        start("scheduler", "--port", "0"),
        *(start("worker", "--nthreads", "1", "--no-nanny") for _ in range(2)),
    ]
    try:
        with Client(scheduler_file=str(folder / "scheduler.json"), timeout=120) as client:
            client.wait_for_workers(2, timeout=120)
        yield json.loads((folder / "scheduler.json").read_text())["address"], processes[1:]
    finally:
        for process in processes:
            process.kill()
            process.wait()


def test_a_cluster_gives_the_rows_of_a_local_run_even_when_a_worker_is_killed(cluster, cli, write):
    address, workers = cluster
    batch = write(
        "batch.tsv",
        "id\tquery\nbad\tServr\n" + "".join(f"q{number}\t{query}\n" for number, query in enumerate(QUERIES[:50])),
    )
    crowd = write("crowd.csv", "".join(f"i{n},hasLoad,{('Low', 'High', 'Server')[n % 3]}\n" for n in range(40)))
    for command in (
        ("relax", SERVERS, "--queries", batch, "--weighting", "ic"),
        ("relax", SERVERS, "--queries", batch, "--measure", "coverage", "--explain"),
        ("matrix", SERVERS, crowd, "--top", "3"),
    ):
        assert cli(*command, "--format", "tsv", "--scheduler", address) == cli(*command, "--format", "tsv")

    kb, remote = elasp.load(SERVERS), []
    for answers in kb.relax_many(QUERIES, scheduler=address):
        remote.append(answers)
        if len(remote) == 40:
            workers[0].kill()
    assert workers[0].wait() == -9
    assert remote == [kb.relax(query) for query in QUERIES[:4]] * 60


def test_an_unreachable_scheduler(cli, tmp_path):
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{reserved.getsockname()[1]}"
        result = cli("matrix", SERVERS, "--scheduler", address, "-o", tmp_path / "out.tsv")
    assert result.status == 2 and f"cannot reach the dask scheduler at {address}" in result.err
    assert not list(tmp_path.iterdir())
