"""Output files, pipes and terminals."""

import contextlib
import json
import os
import pty
import re
import signal
import subprocess
import sys

import pytest
from support import ELASP, SAMPLES

SERVERS = SAMPLES / "servers.el"
WRITERS = {
    "out.tsv": ("relax", SERVERS, "-q", "Server", "-o"),
    "batch.tsv": ("relax", SERVERS, "--queries", SAMPLES / "server-queries.tsv", "-o"),
    "pairs.csv.gz": ("matrix", SERVERS, "-o"),
    "map.svg": ("matrix", SERVERS, "--heatmap"),
    "matches.tsv": ("align", SERVERS, SERVERS, "-o"),
    "classes.ofn": ("classify", SERVERS, "-o"),
    "all.ttl": ("convert", SERVERS, "-o"),
    "model.dot": ("model", SERVERS, "-o"),
    "lesson.html": ("teach", SAMPLES / "example1.el", "--html"),
}


@pytest.mark.parametrize("name", WRITERS)
@pytest.mark.parametrize("mode", [0o600, 0o464])
def test_replacing_a_file_keeps_its_mode_and_its_link(cli, write, tmp_path, name, mode):
    real, link = write(name, "old"), tmp_path / f"link-{name}"
    real.chmod(mode)
    link.symlink_to(real)
    assert cli(*WRITERS[name], link if mode == 0o600 else real).status == 0
    assert real.read_bytes() != b"old" and real.stat().st_mode & 0o777 == mode
    assert link.is_symlink() and set(tmp_path.iterdir()) == {real, link}


def test_a_second_run_is_refused_until_the_first_is_killed(cli, tmp_path):
    source, output = tmp_path / "slow.el", tmp_path / "out.svg"
    os.mkfifo(source)
    first = subprocess.Popen([*ELASP, "model", source, "-o", output])
    # Opening returns once the first run reads its input, which it then waits for.
    with source.open("w"):
        try:
            for name, command in WRITERS.items():
                # The same file, under a suffix that the command writes.
                (link := tmp_path / name).symlink_to(output)
                refused = cli(*command, link)
                link.unlink()
                assert refused.status == 2 and "another run is writing" in refused.err, command
        finally:
            first.send_signal(signal.SIGKILL)
            first.wait()
    assert cli("model", SERVERS, "-o", output).status == 0
    assert set(tmp_path.iterdir()) == {source, output}


@pytest.mark.parametrize(
    ("closed", "arguments", "status"),
    [
        ("stdout", ("encodings",), 141),
        ("stdout", ("--help",), 141),
        ("stdout", ("entails", SERVERS, "-a", "Low SubClassOf Load"), 141),
        ("stdout", ("matrix", SERVERS, "--format", "csv"), 141),
        ("stderr", ("classify", SAMPLES / "family.el"), 0),
        ("stderr", ("classify", "absent.el"), 2),
        ("stderr", ("classify", "--absent"), 141),
    ],
)
def test_a_closed_pipe_is_no_logical_no(closed, arguments, status):
    reading, writing = os.pipe()
    os.close(reading)
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, closed: writing}
    done = subprocess.run([*ELASP, *arguments], **streams)
    os.close(writing)
    assert (done.returncode, done.stderr or b"") == (status, b"")


def _on_a_terminal(commands):
    code = "import json, sys, elasp.cli.app as a\nfor each in json.loads(sys.argv[1]): print('status', a.run(each))"
    screen, terminal = pty.openpty()
    shown = b""
    with subprocess.Popen(
        [sys.executable, "-c", code, json.dumps(commands, default=str)], stdout=terminal, stderr=terminal
    ):
        os.close(terminal)
        with contextlib.suppress(OSError):
            while chunk := os.read(screen, 1 << 16):
                shown += chunk
    os.close(screen)
    return shown.decode()


def test_control_characters_do_not_reach_a_terminal(write):
    odd = "\x1b]0;\x07\x9b\x7f\u202e\u2066\x08"
    note = f'Annotations: rdfs:label "label{odd}"'
    source = write(
        f"k{odd}.el", f"Class: 'C{odd}' {note}\nIndividual: 'i{odd}' {note} Types: A, 'r{odd}' some 'C{odd}'"
    )
    batch, individual = write("batch.csv", f"id,query\nq{odd},A\n"), f"i{odd}"
    tabular = [
        *(("relax", "-q", "A", "--explain"), ("relax", "--queries", batch), ("matrix",), ("align", source)),
        *(("classify",), ("realize",), ("check",), ("instances", "-q", "A"), ("model",), ("msc", "-i", individual)),
        *(("entails", "-a", f"'{individual}' Type A", "--why"), ("mimic", "-q", f"'r{odd}' some A", "-i", individual)),
        *(("sim", "-c", "A", "-c", f"'C{odd}'", "--explain"), ("approx", "-c", f"'C{odd}'")),
    ]
    good = [(*each, source, "--format", form) for each in tabular for form in ("table", "tsv", "csv", "json")]
    good += [("facts", source), ("teach", source), ("model", source), ("cache", "--format", "csv")]
    good += [(*each, source, "-o", "/dev/stdout") for each in (("convert", "--to", "el"), ("matrix",))]
    bad = [
        ("check", f"absent{odd}"),
        ("check", f"--{odd}"),
        ("align", source, source, odd),
        ("instances", source, "-q", odd),
    ]
    shown = _on_a_terminal(good + bad)
    assert re.findall(r"status (\d+)", shown) == ["0"] * len(good) + ["2"] * len(bad)
    # elasp's own colours and progress bars start with `ESC [`.
    assert re.findall("\x1b(?!\\[)|[\x07\x08\x7f-\x9f\u202e\u2066]", shown) == []


def test_json_keeps_control_characters_as_escapes(cli, write):
    source = write("k.el", 'Individual: a Types: A Annotations: rdfs:label "a\x9b\u202eb"')
    result = cli("realize", source, "--format", "json")
    assert result.out.isascii() and result.json["individuals"][0]["label"] == "a\x9b\u202eb"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("msc", "-i", "a", "-k", "201"), "at most 200"),
        (("lcs", "-c", "A", "-k", "201"), "at most 200"),
        (("mimic", "-q", "A", "-i", "a", "-k", "201"), "at most 200"),
        (("relax", "--like", "a", "-k", "201"), "at most 200"),
        (("relax", "-q", "A", "-t", "2"), "from 0 to 1"),
        (("model", "-k", "-1"), "at least 0"),
        (("matrix", "--top", "0"), "at least 1"),
        (("matrix", "--heatmap", "m.svg", "--names", ",".join(f"n{n}" for n in range(101))), "at most 100 names"),
        (("convert", "-o", "out.txt"), "end its name in"),
        (("convert", "-o", "out.el", "--to", "obo"), "choose one of"),
        (("model", "-o", "out.png"), "end its name in"),
        (("classify", "-o", "out.parquet"), "only `matrix`"),
        (("teach", "--html", "absent/out.html"), "no folder"),
        (("relax", "-q", "A", "-o", "."), "is a folder"),
    ],
)
def test_a_known_limit_is_refused_before_any_file_is_read(cli, arguments, message):
    result = cli(*arguments, "absent.el")
    assert result.status == 2 and message in result.err
