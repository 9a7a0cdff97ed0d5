"""Runs clingo on encodings and integer facts, and reads the shown atoms back as arrays."""

from __future__ import annotations

import functools
import re
from collections.abc import Iterable, Mapping
from typing import TypeAlias

import clingo
import numpy as np

from elasp.arrays import Ints, ints
from elasp.resources import ENCODINGS

# Each predicate's name, without the prefix, with the rows of its arguments.
Atoms: TypeAlias = dict[str, Ints]

PREFIX = "elasp_"
# One tuple prints five times as fast as its members, but clingo never frees it.
_ATOMS_WORTH_A_TUPLE = 2000


@functools.cache
def encoding_text(name: str) -> str:
    return (ENCODINGS / f"{name}.lp").read_text(encoding="utf-8")


@functools.cache
def _rules(name: str) -> str:
    return re.sub(r"%.*", "", encoding_text(name))


def fact_text(predicate: str, rows: Ints) -> str:
    template = f"{PREFIX}{predicate}({','.join(['%d'] * (rows.shape[1] if rows.ndim > 1 else 1))})."
    return (template * len(rows)) % tuple(rows.ravel().tolist())


def solve(encodings: Iterable[str], facts: str, shown: Mapping[str, int]) -> Atoms:
    """`shown` gives each wanted predicate's arity. The program must have exactly one answer set."""
    control = clingo.Control(["--warn=none"])
    shows = "".join(f"#show {PREFIX}{predicate}/{arity}." for predicate, arity in shown.items())
    control.add("base", [], "".join(map(_rules, encodings)) + shows + facts)
    control.ground([("base", [])])
    with control.solve(yield_=True) as models:
        symbols = next(iter(models)).symbols(shown=True)
    if len(symbols) > _ATOMS_WORTH_A_TUPLE:
        return _parse(str(clingo.Function("", symbols))[1:-1], shown)
    return _parse(",".join(map(str, symbols)), shown)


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
