"""Warm work on the Gene Ontology with the human annotations."""

import random
import statistics

import data
from timing import REPEATS, Result, elasp_command, in_child, median_seconds, milliseconds, require, run, timed

import elasp
from elasp.similarity.fixpoint import compilation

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


def time_paper_queries(checks_answers):
    """Also gives the numbers of answers and of individuals."""
    kb, (first, *queries) = elasp.load(*_one_individual_per_assertion()), paper_queries()
    # A long-lived process has this after a while.
    compilation.compiled((False, True))
    individuals = len(next(kb.relax_many([first], threshold=0)))
    seconds, found = timed(lambda: list(kb.relax_many(queries, threshold=0.333)))
    for query, answers in zip(queries, found, strict=True) if checks_answers else ():
        everyone = kb.relax(query, threshold=0)
        require(
            everyone[: len(answers)] == answers and everyone[len(answers)].score < 0.333,
            "pruning or the batch changed the answers",
        )
    return seconds, sum(map(len, found)), individuals


def paper_scale():
    run(elasp_command("relax", *_one_individual_per_assertion(), "-q", "Thing"))
    rounds = [in_child(time_paper_queries, number == 0) for number in range(REPEATS)]
    seconds, megabytes = statistics.median(each.output[0] for each in rounds), max(each.megabytes for each in rounds)
    _, answers, individuals = rounds[0].output
    yield Result(
        f"{individuals:,} individuals, a batch of ten queries of 6 to 670 names, warm",
        f"{seconds:.2f} s, {megabytes:,.0f} MB, {answers:,} answers",
        "",
        "5 s, 2 GB",
        seconds <= 5 and megabytes <= 2048,
    )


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
