"""What the user says may bend: the measure and its parameters."""

from __future__ import annotations

import dataclasses
import difflib
import functools
import os
import re
import tomllib
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeAlias

from elasp.common.numbers import fraction, number
from elasp.errors import InputError, ParameterError
from elasp.formats.text import read_text
from elasp.logic.values.bounds import duration_in
from elasp.similarity.directions import COMBINATIONS
from elasp.similarity.table import DEFAULT_MEASURE, MEASURES

WEIGHTINGS = ("uniform", "ic")
# Sums and products of weights stay well inside floating point.
_LIGHTEST, _HEAVIEST = 1e-100, 1e100

CustomMeasure: TypeAlias = Callable[[str, str], float]


@dataclass(frozen=True)
class Measure:
    """A similarity measure with its parameters. Names are written as in a query."""

    name: str = DEFAULT_MEASURE
    _: dataclasses.KW_ONLY
    discount: float = 0.8
    base_weight: float = 1.0
    weights: Mapping[str, float] = field(default_factory=dict)
    similar: Sequence[tuple[str, str, float]] = ()
    weighting: str = "uniform"
    nu: float = 0.4
    role_nu: Mapping[str, float] = field(default_factory=dict)
    combine: str = "mean"
    tolerances: Mapping[str, float] = field(default_factory=dict)
    breadth_penalty: float = 0.25

    def __post_init__(self) -> None:
        _choice("the measure", self.name, tuple(MEASURES))
        _choice("the weighting", self.weighting, WEIGHTINGS)
        _choice("combine", self.combine, tuple(COMBINATIONS))
        checked = {
            "discount": number("the discount", self.discount, "between 0 and 1, both excluded", lambda w: 0 < w < 1),
            "base_weight": _weight("the base weight", self.base_weight),
            "weights": {name: _weight(f"the weight of {name}", g) for name, g in _table("weights", self.weights)},
            "similar": _triples(self.similar),
            "breadth_penalty": number(
                "the breadth penalty", self.breadth_penalty, "from 0 to 10", lambda b: 0 <= b <= 10
            ),
            "nu": _nu("nu", self.nu),
            "role_nu": {role: _nu(f"nu for {role}", nu) for role, nu in _table("role_nu", self.role_nu)},
            "tolerances": {name: _tolerance(name, each) for name, each in _table("tolerances", self.tolerances)},
        }
        for key, value in checked.items():
            object.__setattr__(self, key, value)

    @property
    def unfolds(self) -> bool:
        """Whether the measure unfolds definitions. If so, an `OutsideELWarning` does not apply to its scores."""
        return MEASURES[self.name].unfolds

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Measure:
        """Reads a TOML parameter file."""
        text = read_text(Path(path))
        try:
            values = tomllib.loads(text)
        except (tomllib.TOMLDecodeError, RecursionError) as error:
            cause, _, place = str(error).partition(" (at ")
            line, column = map(int, re.findall(r"\d+", place) or (text.rstrip().count("\n") + 1, 0))
            raise InputError(f"not valid TOML: {cause[:1].lower()}{cause[1:]}", str(path), line, column) from None
        keys = ["measure", *(each.name for each in dataclasses.fields(cls)[1:])]
        measure = cls()
        for key, value in values.items():
            if key not in keys:
                near = difflib.get_close_matches(key, keys, n=1)
                advice = f"did you mean `{near[0]}`?" if near else f"expected one of {', '.join(keys)}"
                raise InputError(f"unknown setting `{key}`; {advice}", str(path), _line_of(key, text))
            entries = value.items() if isinstance(value, dict) else ()
            for word, part in [*((name, {name: each}) for name, each in entries), (key, value)]:
                setting: dict[str, Any] = {"name" if key == "measure" else key: part}
                try:
                    measure = dataclasses.replace(measure, **setting)
                except ParameterError as error:
                    raise ParameterError(f"{path}:{_line_of(word, text)}: {error}") from None
        return measure


@functools.lru_cache(typed=True)
def with_defaults(name: str) -> Measure:
    """It is shared, as checking its settings would take a good part of a quick query."""
    return Measure(name)


def _line_of(key: str, text: str) -> int:
    found = re.search(rf"^[ \t\[\"']*{re.escape(key)}[\"']?\s*[=\].]", text, re.MULTILINE)
    return text.count("\n", 0, found.start() if found else max(0, text.find(key))) + 1


def _weight(what: str, value: Any) -> float:
    number(what, value, "greater than 0", lambda g: g > 0)
    return number(what, value, f"from {_LIGHTEST} to {_HEAVIEST}", lambda g: _LIGHTEST <= g <= _HEAVIEST)


def _tolerance(name: str, value: Any) -> float:
    if isinstance(value, str):
        if (days := duration_in(value)) is None:
            raise ParameterError(f"the tolerance of {name} must be a number or a duration such as 30min, not {value!r}")
        value = float(days)
    return number(f"the tolerance of {name}", value, "at least 0 and finite", lambda each: 0 <= each <= _HEAVIEST)


def _nu(what: str, value: Any) -> float:
    return number(what, value, "at least 0 and below 1", lambda nu: 0 <= nu < 1)


def _choice(what: str, value: Any, options: Sequence[str]) -> None:
    if value not in options:
        raise ParameterError(f"{what} must be one of {', '.join(options)}, not {value!r}")


def _table(what: str, value: Any) -> Iterable[tuple[str, Any]]:
    if not isinstance(value, Mapping) or not all(isinstance(key, str) for key in value):
        raise ParameterError(f"{what} must map names to numbers, not {value!r}")
    return value.items()


def _triples(similar: Any) -> tuple[tuple[str, str, float], ...]:
    if isinstance(similar, Mapping):
        similar = [(*pair, degree) if isinstance(pair, tuple) else pair for pair, degree in similar.items()]
    triples = []
    for entry in similar if isinstance(similar, Iterable) and not isinstance(similar, str) else [similar]:
        match entry:
            case [str(first), str(second), degree]:
                triples.append((first, second, fraction(f"the similarity of {first} and {second}", degree)))
            case _:
                raise ParameterError(f'each entry of similar must be like ["Low", "Medium", 0.5], not {entry!r}')
    return tuple(triples)
