"""Warm work on the Gene Ontology with the human annotations."""

import io
import os
import random
import subprocess
import zipfile
from pathlib import Path
from unittest import mock

import data
import numpy as np
from timing import REPEATS, Result, elasp_command, in_child, median_seconds, milliseconds, require, run, timed

import elasp

_EARLIER_COMMIT = "e87f826"
_NESTED_ROLES = ("part_of", "regulates", "positively_regulates", "negatively_regulates")
# The names in each query, and its role depth, span those of the Elastiq paper's ten.
_PAPER_QUERIES = (
    (6, 2),
    (12, 2),
    (24, 3),
    (45, 3),
    (80, 3),
    (130, 4),
    (200, 4),
    (320, 4),
    (480, 5),
    (670, 5),
)


def time_searches():
    kb, rng, assertions = elasp.load(*data.goa()), random.Random(0), data.gaf_assertions()
    rows = [rng.sample(assertions, rng.randint(3, 5)) for _ in range(100)]
    queries = [" and ".join(f"{role} some {term}" for _, role, term in each) for each in rows]
    weighted = elasp.Measure(
        weights={"enables": 2}, similar=[("involved_in", "enables", 0.3), ("GO:0005634", "GO:0005737", 0.5)]
    )
    for query in queries[:3]:
        require(kb.relax(query) == kb.relax(query, threshold=0)[:10], "pruning changed the top 10")
    return median_seconds(lambda query: list(kb.relax(query)), queries), median_seconds(
        lambda query: list(kb.relax(query, measure=weighted)), queries
    )


def warm():
    run(elasp_command("relax", *data.goa(), "-q", "Thing"))
    done = in_child(time_searches)
    plain, weighted = done.output
    yield Result(
        "Human proteins, warm top-10, 3 to 5 terms",
        f"{milliseconds(plain)}, {done.megabytes:,.0f} MB",
        "",
        "100 ms",
        plain <= 0.1,
    )
    yield Result("The same with weights and similar names and roles", milliseconds(weighted))


def _one_individual_per_assertion():
    rows = (f"a{number}\t{role}\t{term}\n" for number, (_, role, term) in enumerate(data.gaf_assertions()))
    return [data.released("go.obo"), data.made("assertions.tsv", lambda path: path.write_text("".join(rows)))]


def _random_concept(rng, terms, size, depth):
    """`size` names and roles in all, and exactly that depth."""
    if depth == 0:
        return " and ".join(rng.sample(terms, size))
    parts = []
    while size:
        is_edge = not parts or (size > 1 and rng.random() < 0.6)
        used = (
            rng.randint(depth + 1 if not parts else 2, max(depth + 1, size // 2) if not parts else max(2, size // 2))
            if is_edge
            else 1
        )
        used = min(size, used if depth > 1 else min(used, 5))
        inner = depth - 1 if not parts else min(depth - 1, used - 2)
        parts.append(
            f"{rng.choice(_NESTED_ROLES)} some ({_random_concept(rng, terms, used - 1, inner)})"
            if is_edge
            else rng.choice(terms)
        )
        size -= used
    return " and ".join(parts)


def paper_queries():
    """A query to warm up with, and the ten. As in the paper, each is wrapped in the role of the assertions."""
    rng = random.Random(0)
    terms = sorted({term for _, role, term in data.gaf_assertions() if role == "involved_in"})
    fillers = [terms[0], *(_random_concept(rng, terms, size - 1, depth - 1) for size, depth in _PAPER_QUERIES)]
    return [f"involved_in some ({filler})" for filler in fillers]


def time_paper_queries(checks_pruning):
    """Also gives each query's answers as ids and scores, the number of individuals, and where elasp came from."""
    kb, (first, *queries) = elasp.load(*_one_individual_per_assertion()), paper_queries()
    kb.relax(first)
    runs = [timed(kb.relax, query, threshold=0.333) for query in queries]
    for query, (_, answers) in zip(queries, runs, strict=True) if checks_pruning else ():
        everyone = kb.relax(query, threshold=0)
        require(
            everyone[: len(answers)] == answers and everyone[len(answers)].score < 0.333,
            "pruning changed the answers",
        )
    found = [(" ".join(each.id for each in answers), np.array([each.score for each in answers])) for _, answers in runs]
    return sum(seconds for seconds, _ in runs), found, len(kb.relax(first, threshold=0)), elasp.__file__


def _earlier_code():
    def make(folder):
        command = ["git", "archive", "--format=zip", _EARLIER_COMMIT]
        try:
            archive = subprocess.run(command, cwd=data.HERE.parent, capture_output=True, check=True).stdout
        except (OSError, subprocess.CalledProcessError):
            raise data.MissingDataError(f"needs git, and a clone that has commit {_EARLIER_COMMIT}") from None
        zipfile.ZipFile(io.BytesIO(archive)).extractall(folder)

    return data.made(f"elasp-{_EARLIER_COMMIT}", make)


def _as_earlier(folder, function, *arguments):
    """The processes that the function starts run the earlier code, which has a cache of its own."""
    with mock.patch.dict(os.environ, PYTHONPATH=str(folder), ELASP_CACHE_DIR=str(folder / "cache")):
        return function(*arguments)


def paper_scale():
    fill_cache = elasp_command("relax", *_one_individual_per_assertion(), "-q", "Thing")
    run(fill_cache)
    done = in_child(time_paper_queries, True)
    seconds, answers, individuals, _ = done.output
    measured = f"{seconds:.2f} s, {done.megabytes:,.0f} MB, {sum(len(scores) for _, scores in answers):,} answers"
    is_met = seconds <= 5 and done.megabytes <= 2048
    yield Result(f"{individuals:,} individuals, ten queries of 6 to 670 names, warm", measured, "", "5 s, 2 GB", is_met)

    folder = _earlier_code()
    _as_earlier(folder, run, fill_cache)
    rounds = []
    for _ in range(REPEATS):
        earlier_seconds, expected, _, source = _as_earlier(folder, in_child, time_paper_queries, False).output
        require(Path(source).is_relative_to(folder), f"{source} ran in place of commit {_EARLIER_COMMIT}")
        for (ids, scores), (expected_ids, expected_scores) in zip(answers, expected, strict=True):
            require(ids == expected_ids and np.array_equal(scores, expected_scores), f"not those of {_EARLIER_COMMIT}")
        rounds.append((in_child(time_paper_queries, False).output[0], earlier_seconds))
    own, earlier = np.median(rounds, axis=0).tolist()
    measured, peer = f"{own:.2f} s: {earlier / own:.1f}x faster", f"commit {_EARLIER_COMMIT}: {earlier:.2f} s"
    yield Result("The same, in turns with an earlier elasp", measured, peer, "2x faster", earlier >= 2 * own)


def time_generalisations():
    kb, rng, assertions = elasp.load(*data.goa()), random.Random(0), data.gaf_assertions()
    proteins = rng.sample(sorted({protein for protein, _, _ in assertions}), 25)
    terms = sorted({term for _, role, term in assertions if role == "involved_in"})
    pairs = [rng.sample(terms, 2) for _ in range(25)]
    for pair, protein in zip(pairs[:3], proteins, strict=False):
        require(all(kb.entails(f"{term} SubClassOf {kb.lcs(*pair)}") for term in pair), "an lcs misses an input")
        require(kb.entails(f"{protein} Type {kb.msc(protein)}"), "a protein is no instance of its msc")
    return median_seconds(lambda pair: kb.lcs(*pair, depth=2), pairs), median_seconds(
        lambda each: kb.msc(each, depth=2), proteins
    )


def generalisations():
    for work, seconds in zip(
        ("lcs of two GO terms", "msc of a protein"), in_child(time_generalisations).output, strict=True
    ):
        yield Result(f"{work}, depth 2, warm", milliseconds(seconds), "", "1 s", seconds <= 1)


def neighbours():
    run(elasp_command("relax", *data.goa(), "-q", "Thing"))
    own = run(elasp_command("matrix", *data.goa(), "--top", "10", "--format", "tsv"))
    rows = [line.split("\t") for line in own.output.decode().splitlines()[1:]]
    first, second, score = rows[len(rows) // 2]
    pair = run(elasp_command("matrix", *data.goa(), "--names", f"{first},{second}", "--top", "1", "--format", "tsv"))
    require(len(rows) == 10 * len({row[0] for row in rows}) and score in pair.output.decode(), "the neighbours")
    is_met = own.seconds <= 900 and own.megabytes <= 8192
    yield Result(f"Top-10 neighbours of {len(rows) // 10:,} proteins", str(own), "", "15 min, 8 GB", is_met)
