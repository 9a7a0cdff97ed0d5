"""Reads a shortest derivation off the ground program, whose rules are exactly completion's inferences."""

from __future__ import annotations

import heapq
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import clingo

from elasp.asp.solver import PREFIX
from elasp.asp.switches.program import Program


class Inference(NamedTuple):
    # The atom that is concluded. The name is empty for the grounder's own atoms.
    name: str
    # Its arguments, where they are all numbers.
    arguments: tuple[int, ...]
    # Places of earlier inferences. What holds whatever the axioms is not among them.
    premises: tuple[int, ...]


class _Rules(clingo.Observer):
    def __init__(self) -> None:
        self.rules: list[tuple[int, tuple[int, ...]]] = []

    def rule(self, choice: bool, head: Sequence[int], body: Sequence[int]) -> None:
        # A negative literal only filters, or asks that an axiom be on.
        if head and not choice:
            self.rules.append((head[0], tuple(dict.fromkeys(each for each in body if each > 0))))


def derivation(program: Program) -> list[Inference]:
    """Premises come before their conclusions, and `elasp_holds` last. Empty where it cannot be derived."""
    control, observed = clingo.Control(["--warn=none"]), _Rules()
    control.register_observer(observed)
    # The choice keeps the grounder from simplifying away what depends on an axiom.
    control.add("base", [], program.text + f"{{{PREFIX}off(N)}} :- {PREFIX}switchable(N,_).")
    control.ground([("base", [])])
    holds = control.symbolic_atoms[clingo.Function(f"{PREFIX}holds")]
    best = _cheapest_premises(observed.rules)
    if holds is None or holds.literal not in best:
        return []
    needed = {holds.literal}
    for atom in reversed(best):
        needed.update(best[atom] if atom in needed else ())
    places = {atom: place for place, atom in enumerate(each for each in best if each in needed)}
    symbols = {each.literal: each.symbol for each in control.symbolic_atoms if each.literal in needed}
    return [_inference(symbols.get(atom), tuple(places[each] for each in best[atom])) for atom in places]


def _inference(symbol: clingo.Symbol | None, premises: tuple[int, ...]) -> Inference:
    if symbol is None:
        return Inference("", (), premises)
    are_numbers = all(each.type == clingo.SymbolType.Number for each in symbol.arguments)
    return Inference(symbol.name, tuple(each.number for each in symbol.arguments if are_numbers), premises)


def _cheapest_premises(rules: list[tuple[int, tuple[int, ...]]]) -> dict[int, tuple[int, ...]]:
    """Knuth's form of Dijkstra's algorithm, with the size of an atom's tree as its cost. Cheapest first."""
    waiting: defaultdict[int, list[int]] = defaultdict(list)
    for place, (_, body) in enumerate(rules):
        for atom in body:
            waiting[atom].append(place)
    missing = [len(body) for _, body in rules]
    ready = [(1, place) for place, count in enumerate(missing) if not count]
    costs: dict[int, int] = {}
    best: dict[int, tuple[int, ...]] = {}
    while ready:
        cost, place = heapq.heappop(ready)
        head, body = rules[place]
        if head not in best:
            costs[head], best[head] = cost, body
            for user in waiting[head]:
                missing[user] -= 1
                if not missing[user]:
                    heapq.heappush(ready, (1 + sum(map(costs.__getitem__, rules[user][1])), user))
    return best
