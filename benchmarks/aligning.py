"""The quality and the cost of `align --best`."""

import json
import random
import zlib

import data
from timing import Result, cold, require


def _best(*files):
    done = cold("align", *files, "--best", "--format", "json")
    result = json.loads(done.output)
    pairs = {(each["first"], each["second"]) for each in result["matches"]}
    require(len(dict(pairs)) == len({second for _, second in pairs}) == len(pairs), "a class is in two pairs")
    return done, pairs, {(each["first"], each["second"]) for each in result["dropped"]}


def _f1(found, right):
    return 2 * len(found & right) / (len(found) + len(right))


def _quality(found, right):
    hits = len(found & right)
    return f"F1 {_f1(found, right):.3f}, precision {hits / len(found):.3f}, recall {hits / len(right):.3f}"


def _half(pairs, half):
    return {pair for pair in pairs if zlib.crc32(pair[0].encode()) % 2 == half}


def anatomy():
    *files, answers = (data.reference(f"data/anatomy/{x}") for x in ("mouse.owl.gz", "human.owl.gz", "reference.tsv"))
    right = {tuple(iri.partition("#")[2] for iri in line.split()) for line in answers.read_text().splitlines()}
    done, found, _ = _best(*files)
    peers = "equal labels 0.76, LogMap 0.88, AML 0.94"
    yield Result("Align mouse with human anatomy", _quality(found, right), peers, "0.89", _f1(found, right) >= 0.89)
    halves = (f"{_f1(_half(found, half), _half(right, half)):.3f}" for half in (0, 1))
    yield Result("F1 on each half of the mouse classes", " and ".join(halves))
    yield Result("The same, first run", str(done), "", "20 s, 1 GB", done.seconds <= 20 and done.megabytes <= 1024)


def _synthetic(size):
    """One tree under two spellings, with disjoint top classes. Some leaves of the right are in the wrong branch."""
    draw = random.Random(0)
    words = ["".join(draw.choice("bdfgklmnprtv") + draw.choice("aiou") for _ in range(4)) for _ in range(size // 10)]
    weights = [1 / rank for rank in range(1, len(words) + 1)]
    drawn = draw.choices(words, weights, k=12 * size)
    names = list(dict.fromkeys(tuple(sorted(set(drawn[at : at + 4]))) for at in range(0, len(drawn), 4)))[:size]
    parents = {node: node // 5 - 1 for node in range(5, size)}

    def top(node):
        return node if node < 5 else top(parents[node])

    misplaced = {node: (top(node) + 1) % 5 for node in draw.sample(range(size // 2, size), size // 1000)}
    spellings = (
        " ".join,
        lambda name: "_".join(name).title() + "s",
        lambda name: f"{name[-1]} of the {' '.join(name[:-1])}",
        lambda name: " ".join([name[0][:3] + name[0][4:], *name[1:]]),
    )

    def text(side, parents, spellings):
        lines = [f"Prefix(:=<http://example.org/{side}#>)", "Ontology("]
        lines += [f"DisjointClasses({' '.join(f':{side}{node}' for node in range(5))})"]
        lines += [f"SubClassOf(:{side}{node} :{side}{parent})" for node, parent in parents.items()]
        label = 'AnnotationAssertion(<http://www.w3.org/2000/01/rdf-schema#label> :{}{} "{}")'
        lines += [label.format(side, node, draw.choice(spellings)(name)) for node, name in enumerate(names)]
        return "\n".join([*lines, ")"])

    texts = {"L": text("L", parents, spellings[:1]), "R": text("R", parents | misplaced, spellings)}
    files = [data.made(f"align-{side}{size}.ofn", lambda path, x=x: path.write_text(x)) for side, x in texts.items()]
    return files, misplaced.keys()


def large(size=50_000):
    files, misplaced = _synthetic(size)
    done, found, _ = _best(*files)
    clashing = {(f"L{node}", f"R{node}") for node in misplaced}
    right = {(f"L{node}", f"R{node}") for node in range(size)} - clashing
    require(not found & clashing, "a pair makes a class unsatisfiable")
    require(_f1(found, right) >= 0.95, _quality(found, right))
    is_met = done.seconds <= 120 and done.megabytes <= 2048
    work = f"Align two ontologies of {size:,} classes, first run"
    yield Result(work, f"{done}; {_quality(found, right)}", "", "2 min, 2 GB", is_met)
