"""The short way through functional syntax gives what the full reader gives."""

import random

import elasp
from elasp.formats.owl.functional import read_functional
from elasp.formats.owl.plain_axioms import PlainAxioms

NAMES = [":A", ":B", ":C", "owl:Thing", "<http://z.org/A>", "<#D>", "_:x"]
ODDITIES = [
    *("(", ")", " ", "\n", "\t", "=", "^", "<", ">", '"', "7", "no:prefix", "word", ":A", " # note (:B\n", " #:B\n"),
    *("<http://z.org/a(b>", "<http://z.org/a)b>", "<http://z.org/a b>", "ObjectInverseOf(:r)", "ObjectUnionOf(:A :B)"),
    *("Annotation(rdfs:comment :A)", "ObjectIntersectionOf()"),
]


def _concept(rng, depth):
    if depth == 0 or rng.random() < 0.2:
        return [rng.choice(NAMES), " " * (rng.random() < 0.1)]
    if rng.random() < 0.5:
        return ["ObjectSomeValuesFrom", "(", rng.choice([":r", "<s>"]), " ", *_concept(rng, depth - 1), ")"]
    operands = [piece for _ in range(rng.randint(1, 3)) for piece in (" ", *_concept(rng, depth - 1))]
    return ["ObjectIntersectionOf", "(", *operands[1:], ")"]


def _axiom(rng):
    head = rng.choice(["SubClassOf", "EquivalentClasses", "Declaration"])
    arguments = (
        ["Class", "(", rng.choice(NAMES), ")"] if head[0] == "D" else [*_concept(rng, 1), " ", *_concept(rng, 4)]
    )
    pieces = [head, "(", *arguments, ")"]
    if rng.random() < 0.4:
        place = rng.randrange(len(pieces))
        pieces[place : place + rng.randint(0, 1)] = [rng.choice(ODDITIES)]
    return "".join(pieces)


def _outcome(text):
    try:
        document = read_functional(text, "in.ofn")
    except elasp.InputError as error:
        return str(error)
    return document.axioms, document.lines, document.names, document.declared_here, document.has_blank_nodes


def test_both_ways_agree(monkeypatch):
    rng = random.Random(0)
    texts = [f"Prefix(:=<http://z.org/>)\nOntology(\n{_axiom(rng)}\n{_axiom(rng)})" for _ in range(1500)]
    short = list(map(_outcome, texts))
    assert 400 < sum(isinstance(each, str) for each in short) < 1100
    monkeypatch.setattr(PlainAxioms, "read", lambda *_: None)
    assert short == list(map(_outcome, texts))
