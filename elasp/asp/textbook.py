"""Runs the textbook encoding, and reads back every inference."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeAlias

import clingo

from elasp.asp.solver import PREFIX, encoding_text
from elasp.logic.vocabulary import NOTHING_NUMBER, THING_NUMBER

# (X, C) says that C is in S(X), and (X, r, Y) that Y is in S(X, r).
Membership: TypeAlias = tuple[int, ...]


class Inference(NamedTuple):
    conclusion: Membership
    rule: str
    # -1 where the rule needs none.
    axiom: int
    premises: tuple[Membership, ...]


def inferences(basics: Iterable[int], axioms: Iterable[tuple[int, str, Sequence[int]]]) -> list[Inference]:
    """Each axiom is its number, its shape as textbook.lp names it, and its arguments."""
    facts = [f"top({THING_NUMBER})", f"bottom({NOTHING_NUMBER})", *(f"basic({node})" for node in basics)]
    facts += [f"axiom({number},{shape}({','.join(map(str, nodes))}))" for number, shape, nodes in axioms]
    control = clingo.Control(["--warn=none"])
    control.add("base", [], encoding_text("textbook") + "".join(f"{PREFIX}{fact}." for fact in facts))
    control.ground([("base", [])])
    found = []
    for atom in control.symbolic_atoms.by_signature(f"{PREFIX}by", 5):
        conclusion, rule, axiom, *premises = atom.symbol.arguments
        number = axiom.number if axiom.type == clingo.SymbolType.Number else -1
        found.append(Inference(_numbers(conclusion), rule.name, number, tuple(filter(None, map(_numbers, premises)))))
    return sorted(found)


def _numbers(term: clingo.Symbol) -> Membership:
    return tuple(argument.number for argument in term.arguments)
