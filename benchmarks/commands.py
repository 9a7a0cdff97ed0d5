"""Whole runs of the command line."""

import functools
import gzip
import json
import sys

import data
from timing import Result, cold, elasp_command, require, run, side_by_side

_MARFAN = (
    "has_phenotype some 'Arachnodactyly' and has_phenotype some 'Ectopia lentis' and has_phenotype some HP:0002616"
)
GO_QUERY = "enables some GO:0004674 and involved_in some GO:0006281 and located_in some GO:0005634"
# What a command cannot do without: its libraries, and for typer a command to parse.
_START = "import clingo, lark, numpy, typer\ndef main(name: str = ''): pass\ntyper.run(main)"
_SPLIT = """
import gzip, sys
for path in sys.argv[1:]:
    for line in gzip.open(path, "rt", encoding="utf-8"):
        line.split("\\t")
"""
_HASH = "import hashlib, sys\nwhile sys.argv[1:]: hashlib.sha256(open(sys.argv.pop(), 'rb').read())\n"


def _exact_ids(done):
    return {answer["id"] for answer in json.loads(done.output)["answers"] if answer["exact"]}


def sample():
    command = elasp_command(
        "relax",
        "../samples/servers.el",
        "-q",
        "Server and hasLoad some Low",
        "--no-cache",
        "--format",
        "json",
    )
    own, floor = side_by_side(lambda: run(command), lambda: run([sys.executable, "-c", _START]), repeats=15)
    require(_exact_ids(own) == {"birch", "cedar"}, "the idle servers")
    yield Result(
        "A sample query",
        str(own),
        f"starting its libraries: {floor.seconds:.2f} s",
        "0.6 s",
        own.seconds <= 0.6,
    )


def hpo_cold():
    files = [data.made(f"{path.name}.gz", lambda target, path=path: _pack(path, target)) for path in data.hpo()]
    own, floor = side_by_side(
        lambda: cold("relax", *files, "-q", _MARFAN, "--format", "json"),
        lambda: run([sys.executable, "-c", _SPLIT, *files]),
    )
    require("OMIM:154700" in _exact_ids(own), "Marfan syndrome")
    yield Result(
        "HPO, 12,687 diseases, first run",
        str(own),
        f"unpacking the files and splitting their lines: {floor.seconds:.2f} s",
        "7 s, 1.5 GB",
        own.seconds <= 7 and own.megabytes <= 1536,
    )


def _pack(source, target):
    target.write_bytes(gzip.compress(source.read_bytes(), 6))


def second_run():
    for name, files, query, most in (
        ("HPO", data.hpo(), _MARFAN, 0.85),
        ("GO with the human GAF", data.goa(), GO_QUERY, 1.5),
    ):
        command = elasp_command("relax", *files, "-q", query, "--format", "json")
        bare = [sys.executable, "-c", _HASH + _START, *files]
        first = run(command)
        own, floor = side_by_side(functools.partial(run, command), functools.partial(run, bare), repeats=9)
        require(own.output == first.output, "the cache changed the answers")
        peer = f"starting its libraries and hashing the files: {floor.seconds:.2f} s"
        yield Result(f"{name}, second run", str(own), peer, f"{most} s", own.seconds <= most)


def alignment():
    files = data.reference("data/kidney_upper_slim.owl.gz"), data.reference("data/cl-edit.owl.gz")
    (own,) = side_by_side(lambda: cold("align", *files, "--format", "json"))
    matches = json.loads(own.output)["matches"]
    require(any(each["first"] == each["second"] for each in matches), "no class was matched with itself")
    yield Result("Align the kidney subset with cl-edit, first run", str(own), "", "60 s", own.seconds <= 60)
