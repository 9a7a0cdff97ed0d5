"""Has clingo list minimal sets of axioms, smallest first. It imports little, so that a helper starts quickly."""

from __future__ import annotations

import time
from collections.abc import Iterator
from typing import NamedTuple

import clingo

# Cores give lower bounds early, which suits sets that are small beside the choice of axioms.
_OPTIONS = ["--warn=none", "--models=0", "--opt-mode=optN", "--opt-strategy=usc"]
_SECONDS_BETWEEN_LOOKS = 0.1


class Found(NamedTuple):
    sets: list[list[int]]
    # Whether there is no other set, and whether the time ended the search.
    exhaustive: bool
    timed_out: bool


def minimal_sets(program: str, top: int, seconds: float) -> Found:
    """The program includes minimal_sets.lp or additions.lp, whose costs decide the order."""
    deadline = time.monotonic() + seconds
    control = clingo.Control(_OPTIONS)
    control.add("base", [], program + "#show elasp_picked/1.")
    control.ground([("base", [])])
    literals = {
        atom.symbol.arguments[0].number: atom.literal for atom in control.symbolic_atoms.by_signature("elasp_picked", 1)
    }
    sets: list[list[int]] = []
    try:
        while len(sets) < top:
            known = len(sets)
            for model in _models(control, deadline):
                if model.optimality_proven or not model.cost:
                    sets.append(sorted(each.arguments[0].number for each in model.symbols(shown=True)))
                    if len(sets) == top:
                        break
            if len(sets) == known:
                return Found(sets, True, False)
            with control.backend() as backend:
                for found in sets[known:]:
                    backend.add_rule([], [literals[each] for each in found])
        # Any further set holds a minimal one that has not been listed.
        control.configuration.solve.opt_mode = "ignore"  # type: ignore[union-attr]
        return Found(sets, not any(True for _ in _models(control, deadline)), False)
    except TimeoutError:
        return Found(sets, False, True)


def _models(control: clingo.Control, deadline: float) -> Iterator[clingo.Model]:
    """Waiting in short turns also lets a Ctrl-C through."""
    with control.solve(yield_=True, async_=True) as handle:
        while True:
            handle.resume()
            while time.monotonic() < deadline and not handle.wait(_SECONDS_BETWEEN_LOOKS):
                pass
            if time.monotonic() >= deadline:
                raise TimeoutError
            if (model := handle.model()) is None:
                return
            yield model
