"""Whole runs of the command line."""

import gzip
import json

import data
from timing import Result, cold, elasp_command, require, run, side_by_side

_MARFAN = (
    "has_phenotype some 'Arachnodactyly' and has_phenotype some 'Ectopia lentis' and has_phenotype some HP:0002616"
)
GO_QUERY = "enables some GO:0004674 and involved_in some GO:0006281 and located_in some GO:0005634"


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
    bare = [command[0], "-c", "import clingo, lark, numpy, typer"]
    own, floor = side_by_side(lambda: run(command), lambda: run(bare), repeats=15)
    require(_exact_ids(own) == {"birch", "cedar"}, "the idle servers")
    yield Result(
        "A sample query",
        str(own),
        f"importing its libraries: {floor.seconds:.2f} s",
        "0.6 s",
        own.seconds <= 0.6,
    )


def hpo_cold():
    files = [data.made(f"{path.name}.gz", lambda target, path=path: _pack(path, target)) for path in data.hpo()]
    (own,) = side_by_side(lambda: cold("relax", *files, "-q", _MARFAN, "--format", "json"))
    require("OMIM:154700" in _exact_ids(own), "Marfan syndrome")
    yield Result(
        "HPO, 12,687 diseases, first run",
        str(own),
        "",
        "30 s, 1.5 GB",
        own.seconds <= 30 and own.megabytes <= 1536,
    )


def _pack(source, target):
    target.write_bytes(gzip.compress(source.read_bytes(), 6))


def second_run():
    for name, files, query in (("HPO", data.hpo(), _MARFAN), ("GO with the human GAF", data.goa(), GO_QUERY)):
        command = elasp_command("relax", *files, "-q", query, "--format", "json")
        first = run(command)
        (own,) = side_by_side(lambda command=command: run(command), repeats=9)
        require(own.output == first.output, "the cache changed the answers")
        yield Result(f"{name}, second run", str(own), "", "1.5 s", own.seconds <= 1.5)


def alignment():
    files = data.reference("data/kidney_upper_slim.owl.gz"), data.reference("data/cl-edit.owl.gz")
    (own,) = side_by_side(lambda: cold("align", *files, "--format", "json"))
    matches = json.loads(own.output)["matches"]
    require(any(each["first"] == each["second"] for each in matches), "no class was matched with itself")
    yield Result("Align the kidney subset with cl-edit, first run", str(own), "", "60 s", own.seconds <= 60)
