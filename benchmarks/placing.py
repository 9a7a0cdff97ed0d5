"""Warm `place`, on concepts that are made from an ontology's own definitions."""

import random
import re
import statistics
import sys

import data
import snomed
from timing import Result, in_child, milliseconds, require, run, timed

import elasp

_QUERIES = 60
_CHECKED = 6
_SAMPLED = 15


def _go(chance):
    path = data.released("go.obo")
    pattern = r"^intersection_of: (GO:\d+).*\nintersection_of: (\w+) (GO:\d+)"
    definitions = chance.sample(re.findall(pattern, path.read_text(encoding="utf-8"), re.M), _QUERIES + 1)
    for place, (genus, role, filler) in enumerate(definitions[1:]):
        other = "{1} some {2}".format(*definitions[place])
        yield [
            f"{genus} and {role} some {filler}",
            f"{role} some {filler}",
            f"{genus} and {role} some {filler} and {other}",
        ][place % 3]


def _clinical(chance, size):
    text = run([sys.executable, data.reference("tools/clinical_shape.py"), size, 1]).output.decode()
    pattern = r"^\w+\(:\w+ ObjectIntersectionOf\(:(([A-Za-z]+)\d+) ObjectSomeValuesFrom\(:group (.*?\)\))"

    def named(name):
        return f"SCTID:{snomed.concept_id(name)}"

    for place, (parent, family, group) in enumerate(chance.sample(re.findall(pattern, text, re.M), _QUERIES)):
        links = [f"{named(role)} some {named(value)}" for role, value in re.findall(r":(\w+) :(\w+)", group)]
        genus, kept = [(parent, links), (f"{family}0", links), (f"{family}0", links[:1])][place % 3]
        yield f"{named(genus)} and {named('group')} some ({' and '.join(kept)})"


def _check(kb, query, found, others):
    """By asking about one class at a time, which takes nothing from the model of all."""
    for classes, above, below in ((found.equivalent, 1, 1), (found.parents, 1, 0), (found.children[:3], 0, 1)):
        for each in classes:
            holds = kb.entails(f"{query} SubClassOf {each.id}"), kb.entails(f"{each.id} SubClassOf {query}")
            require(tuple(map(bool, holds)) == (above, below), f"{each.id} is misplaced beside {query}")
    for each in found.nearest:
        require(abs(kb.similarity(query, each.id) - each.score) < 1e-9, f"the score of {each.id} for {query}")
    for other in others - {each.id for each in found.nearest}:
        require(kb.similarity(query, other) <= found.nearest[-1].score + 1e-9, f"{other} is near {query}")


def time_placing(path, size):
    """`size` is that of a clinical release, or None for GO."""
    chance, kb = random.Random(0), elasp.load(path)
    queries = list(_clinical(chance, size) if size else _go(chance))
    first, _ = timed(kb.place, queries[0])
    kb.place("Thing")
    runs = [timed(kb.place, query) for query in queries[1:]]
    for query, (_, found) in zip(queries[1 : 1 + _CHECKED], runs, strict=False):
        runners_up = kb.place(query, top=10 + _SAMPLED).nearest
        _check(kb, query, found, {each.id for each in (*runners_up, *found.parents, *found.children[:_SAMPLED])})
    return first, [seconds for seconds, _ in runs]


def _result(what, path, size, most):
    first, times = in_child(time_placing, str(path), size).output
    median, slow = statistics.median(times), statistics.quantiles(times, n=10)[8]
    return Result(
        f"`place` on {what}, warm",
        f"median {milliseconds(median)}, 90th percentile {milliseconds(slow)}",
        f"first call: {first:.1f} s",
        milliseconds(most),
        median <= most,
    )


def on_go():
    yield _result("GO", data.released("go.obo"), None, 0.05)


def on_clinical(size=snomed.SIZE):
    yield _result(f"{size:,} clinical classes from RF2", snomed.release(size), size, 0.3)
