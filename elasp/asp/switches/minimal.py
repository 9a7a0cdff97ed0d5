"""Justifications and repairs: the minimal sets of axioms that give a conclusion, or whose removal ends it."""

from __future__ import annotations

from collections.abc import Container
from typing import Literal

from elasp.asp.solver import PREFIX, in_own_process, rules
from elasp.asp.switches.program import Conclusion, program_for
from elasp.asp.switches.search import Found, minimal_sets
from elasp.asp.switches.tracing import Traced

# Grounding cannot be interrupted, so any but a small one happens in a process that can be ended.
FACTS_WORTH_A_PROCESS = 200
_SECONDS_TO_ANSWER = 2


def smallest_sets(
    traced: Traced,
    conclusion: Conclusion,
    kind: Literal["justifications", "repairs"],
    top: int,
    seconds: float,
    kept: Container[int] = (),
) -> Found:
    program = program_for(traced, conclusion)
    candidates = "".join(f"{PREFIX}candidate({each})." for each in program.axioms if each not in kept)
    text = f"{program.text}{rules('minimal_sets')}{candidates}{PREFIX}seek_{kind}."
    return optimal_sets(text, program.facts, top, seconds)


def optimal_sets(text: str, facts: int, top: int, seconds: float) -> Found:
    found = None
    if facts > FACTS_WORTH_A_PROCESS:
        try:
            found = in_own_process(minimal_sets, text, top, seconds, seconds=seconds + _SECONDS_TO_ANSWER)
        except TimeoutError:
            return Found([], False, True)
    return minimal_sets(text, top, seconds) if found is None else found
