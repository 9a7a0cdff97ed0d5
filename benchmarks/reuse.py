"""One more individual on a cached knowledge base, by a file and by `extended`."""

import json
import statistics
import tempfile
from pathlib import Path

import data
from commands import GO_QUERY
from timing import Result, elasp_command, in_child, milliseconds, require, run, timed

import elasp

_HPO_QUERY = data.phenotype_query(["HP:0001166", "HP:0001083", "HP:0002616"])
_CASES = {"HPO": (data.hpo, _HPO_QUERY), "GO with the human GAF": (data.goa, GO_QUERY)}
_ADDITIONS = 7


def _ranking(answers):
    return [(each.id, round(each.score, 9)) for each in answers]


def time_additions(name):
    files, query = _CASES[name][0](), _CASES[name][1]
    kb = elasp.load(*files)
    kb.relax(query)
    alone = statistics.median(timed(kb.relax, query)[0] for _ in range(_ADDITIONS))
    times = []
    for number in range(_ADDITIONS):
        text = f"new{number} Type {query}"
        adding, more = timed(kb.extended, text)
        asking, answers = timed(more.relax, query, top=100)
        times.append((adding, adding + asking))
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "more.el").write_text(text, encoding="utf-8")
        afresh = elasp.load(*files, Path(folder) / "more.el", cache=False)
    require(_ranking(answers) == _ranking(afresh.relax(query, top=100)), "`extended` differs from a full load")
    require(f"new{number}" in {each.id for each in more.instances(query)}, "the new individual is no instance")
    return *map(statistics.median, zip(*times, strict=True)), alone


def _at_the_command_line(files, query):
    with tempfile.TemporaryDirectory() as folder:

        def relax(*more):
            command = elasp_command("relax", *files, *more, "-q", query, "--top", "100", "--format", "json")
            return run(command, ELASP_CACHE_DIR=folder)

        first, later, path = relax(), [], Path(folder) / "more.el"
        for number in range(3):
            path.write_text(f"new{number} Type {query}", encoding="utf-8")
            later.append(relax(path))
        answers = json.loads(later[-1].output)["answers"]
        require(any(each["id"] == "new2" and each["exact"] for each in answers), "the new individual is no answer")
        require(later[-1].output == relax(path, "--no-cache").output, "the cache changed the answers")
    return first.seconds, statistics.median(each.seconds for each in later)


def one_more_individual():
    for name, (files, query) in _CASES.items():
        adding, both, alone = in_child(time_additions, name).output
        yield Result(
            f"{name}, `extended` by one individual, and its first top 100",
            f"{milliseconds(both)}, of which {milliseconds(adding)} to extend",
            f"a query alone: {milliseconds(alone)}",
            "200 ms",
            both <= 0.2,
        )
        first, later = _at_the_command_line(files(), query)
        yield Result(
            f"{name}, cached, with one more individual in a third file",
            f"{later:.2f} s",
            f"first run: {first:.2f} s",
            "a quarter",
            later <= first / 4,
        )
