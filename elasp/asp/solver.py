"""Runs clingo on encodings and integer facts, and reads the shown atoms back as arrays."""

from __future__ import annotations

import functools
import re
from collections.abc import Callable, Iterable, Mapping
from typing import TypeAlias, TypeVar

import numpy as np

from elasp.asp import grounder
from elasp.common.arrays import Ints, ints
from elasp.errors import LimitError
from elasp.resources import ENCODINGS
from elasp.runtime.helpers import HelperError, call_in_helper

# Each predicate's name, without the prefix, with the rows of its arguments.
Atoms: TypeAlias = dict[str, Ints]

_Result = TypeVar("_Result")

PREFIX = "elasp_"
CHARACTERS_WORTH_A_PROCESS = 1_000_000


@functools.cache
def encoding_text(name: str) -> str:
    return (ENCODINGS / f"{name}.lp").read_text(encoding="utf-8")


@functools.cache
def rules(name: str) -> str:
    return re.sub(r"%.*", "", encoding_text(name))


def fact_text(predicate: str, rows: Ints) -> str:
    template = f"{PREFIX}{predicate}({','.join(['%d'] * (rows.shape[1] if rows.ndim > 1 else 1))})."
    return (template * len(rows)) % tuple(rows.ravel().tolist())


def solve(encodings: Iterable[str], facts: str, shown: Mapping[str, int]) -> Atoms:
    """`shown` gives each wanted predicate's arity. The program must have exactly one answer set."""
    shows = "".join(f"#show {PREFIX}{predicate}/{arity}." for predicate, arity in shown.items())
    encodings = list(encodings)
    # Only simulation recurses through a condition, which the grounder may leave to the solver.
    call = "".join(map(rules, encodings)) + shows + facts, "simulation" not in encodings
    text = in_own_process(grounder.shown_atoms_in_helper, *call) if len(facts) > CHARACTERS_WORTH_A_PROCESS else None
    return _parse(grounder.shown_atoms(*call) if text is None else text, shown)


def in_own_process(run: Callable[..., _Result], *arguments: object, seconds: float | None = None) -> _Result | None:
    """There, clingo shares no lock with other runs, and gives all its memory back. None if it cannot start."""
    try:
        result: _Result = call_in_helper(run, *arguments, seconds=seconds)
    except MemoryError:
        raise LimitError("clingo ran out of memory") from None
    except HelperError as error:
        if not error.was_killed:
            return None
        raise LimitError(f"clingo's process {error} before it finished") from None
    return result


def _parse(text: str, shown: Mapping[str, int]) -> Atoms:
    """Turns every atom into a row of the same width: its predicate's number, padding, and its arguments."""
    width = max(shown.values())
    for number, (predicate, arity) in enumerate(shown.items()):
        text = text.replace(f"{PREFIX}{predicate}(", f"{number}," + "0," * (width - arity))
    table = np.fromstring(text.replace(")", ""), np.int32, sep=",").reshape(-1, width + 1)
    return {
        predicate: ints(table[table[:, 0] == number, width + 1 - arity :])
        for number, (predicate, arity) in enumerate(shown.items())
    }
