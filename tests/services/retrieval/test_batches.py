"""Batches of queries."""

import json
import pickle

import pytest
from support import SAMPLES, interrupt

import elasp
from elasp.cli.commands import retrieval
from elasp.models.reasoner import Reasoner
from elasp.runtime import workers
from elasp.services.retrieval import relax

SERVERS = SAMPLES / "servers.el"
QUERIES = [
    f"{name} and hasLoad some {load}"
    for name in ("Server", "Computer", "MediaServer")
    for load in ("Low", "Medium", "High")
] * 8


@pytest.fixture
def batch(write):
    rows = [f"q{number}\t{query}\n" for number, query in enumerate(QUERIES)]
    rows[3], rows[40] = "bad\tServr\n", "empty\t\n"
    return write("batch.tsv", "id\tquery\n" + "".join(rows))


def test_a_batch_goes_on_past_bad_rows(cli, batch):
    result = cli("relax", SERVERS, "--queries", batch, "--format", "json", "--top", "2")
    lines = [json.loads(line) for line in result.out.splitlines()]
    assert [line["query_id"] for line in lines] == [
        f"q{number}" for number in range(len(QUERIES)) if number not in (3, 40)
    ]
    assert (
        lines[-1]["answers"]
        == cli("relax", SERVERS, "-q", QUERIES[-1], "--format", "json", "--top", "2").json["answers"]
    )
    assert result.status == 2
    assert (
        "batch.tsv:5: query bad: unknown class Servr" in result.err
        and "batch.tsv:42:" in result.err
        and "2 of 72" in result.err
    )


@pytest.mark.parametrize(
    "content",
    [
        "Cohort 1\n\nID;Query\nx;Server\n",
        'query,id\r\n"Server",x\r\n',
        "id\tnote\tquery\nx\ta, b; c\tServer\n",
    ],
)
def test_batch_files_as_people_save_them(cli, write, content):
    result = cli("relax", SERVERS, "--queries", write("batch.txt", content.encode("utf-16")), "--format", "json")
    assert (result.status, result.json["query_id"], result.json["query"]) == (0, "x", "Server")


@pytest.mark.parametrize("measure", ["elastiq", "homomorphism"])
def test_worker_processes_give_the_same_answers(monkeypatch, measure):
    monkeypatch.setattr(workers, "_SECONDS_WORTH_PROCESSES", -1)
    kb = elasp.load(SERVERS)
    *answers, error = kb.relax_many(iter([*QUERIES[:20], "Servr"]), top=3, jobs=2, measure=measure)
    assert answers == [kb.relax(query, top=3, measure=measure) for query in QUERIES[:20]]
    assert isinstance(error, elasp.UnknownNameError)


@pytest.mark.parametrize("suffix", ["tsv", "json"])
def test_an_interrupted_batch_resumes(cli, batch, tmp_path, monkeypatch, suffix):
    output, command = tmp_path / f"out.{suffix}", ("relax", SERVERS, "--queries", batch)
    expected = cli(*command, "--format", suffix).out
    calls = interrupt(monkeypatch, retrieval, "answers_text", 30)
    assert cli(*command, "-o", output).status == 130
    assert not output.exists()
    with open(f"{output}.partial", "a") as partial, open(f"{output}.progress", "a") as progress:
        partial.write("half a ro"), progress.write("[99")
    result = cli(*command, "-o", output)
    assert output.read_text() == expected
    assert len(calls) == 71 and result.status == 2 and "2 of 72" in result.err
    assert {path.name for path in tmp_path.iterdir()} == {"batch.tsv", output.name}


def test_a_run_with_other_options_starts_afresh(cli, batch, tmp_path, monkeypatch):
    command = ("relax", SERVERS, "--queries", batch, "--format", "csv")
    interrupt(monkeypatch, retrieval, "answers_text", 30)
    cli(*command, "-o", tmp_path / "out")
    cli(*command, "-o", tmp_path / "out", "--discount", "0.5")
    assert (tmp_path / "out").read_text() == cli(*command, "--discount", "0.5").out


def test_a_failing_query_runs_once(monkeypatch):
    calls = interrupt(monkeypatch, relax, "read_question", 0)
    (error,) = elasp.loads("A DisjointWith B\na Type A").relax_many(["A and B"])
    assert isinstance(error, elasp.UnsatisfiableError) and len(calls) == 1


def test_a_workers_failure_cites_its_axioms(monkeypatch):
    monkeypatch.setattr(workers, "_SECONDS_WORTH_PROCESSES", -1)
    (error,) = elasp.loads("A DisjointWith B\na Type A").relax_many(["A and B"], jobs=2)
    assert "text:1: A DisjointWith B" in str(error)


def test_workers_inherit_the_model_with_the_measures_individuals(monkeypatch):
    jobs = []
    monkeypatch.setattr(relax, "on_cores", lambda job, *_: jobs.append(workers.pack(job)) or ())
    kb, measure = elasp.loads("a r b\nc r d\na Type A"), elasp.Measure(similar=[("b", "d", 0.5)], weighting="ic")
    list(kb.relax_many([], measure=measure))
    expected = kb.relax("A and r value b", measure=measure)
    monkeypatch.setattr(Reasoner, "_build_model", None)
    assert pickle.loads(jobs[0])(["A and r value b"])[0] == [expected]
