"""Compares one pair, and prepares a list of pairs."""

from __future__ import annotations

import functools
import os
from collections import defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TypeAlias

import numpy as np

from elasp.common.arrays import ints
from elasp.common.wording import listing
from elasp.errors import InputError, ParameterError, UnknownNameError
from elasp.formats.tables.name_list import read_pairs
from elasp.logic.names import Kind
from elasp.models.reasoner import Reasoner
from elasp.models.user_text import read_concept
from elasp.results import Comparison, Member
from elasp.services.comparison.members import are_blank, is_known, member, read_member, read_place
from elasp.similarity.interface import BoundMeasure

# Pairs of names, or the path of a file that lists them.
AnyPairs: TypeAlias = Iterable[Sequence[str | Member]] | os.PathLike[str] | str

_BLANK = "has no classes, annotations or links"
# Looking for near spellings takes milliseconds, and a list may have thousands of unknown names.
_MOST_WITH_SUGGESTIONS = 20


def compare(measure: BoundMeasure, concepts: Sequence[str], individuals: Sequence[str], explain: bool) -> Comparison:
    reasoner = measure.reasoner
    if (given := len(concepts) + len(individuals)) != 2:
        raise ParameterError(f"give exactly two concepts or individuals, not {given}")
    parsed = [read_concept(reasoner, text, "concept") for text in concepts]
    if not individuals:
        return measure.compare(parsed[0], parsed[1], explain)
    places = [read_place(reasoner, text) for text in individuals]
    for text, is_blank in zip(individuals, are_blank(reasoner, places), strict=True):
        if is_blank:
            reasoner.notes.warn(f"{text} {_BLANK}, so it is compared as Thing")
    return measure.compare_individuals(parsed, places, explain)


class PairList:
    """A name that cannot be scored keeps its pairs in the list, and gets a warning with their lines."""

    def __init__(self, reasoner: Reasoner, given: AnyPairs) -> None:
        self._reasoner, self._faults = reasoner, dict[int, str]()
        self._source = os.fspath(given) if isinstance(given, (str, os.PathLike)) else None
        rows = self._rows(given)
        typed = dict.fromkeys(name for _, *names in rows for name in names)
        numbers: dict[tuple[Kind | None, str], int] = {}
        number_of = {name: numbers.setdefault(self._read(name, len(numbers)), len(numbers)) for name in typed}
        self.members = [
            Member(name, None, "unknown") if kind is None else member(reasoner, kind, name) for kind, name in numbers
        ]
        # A row for each pair, of places among the members.
        self.places = ints([number_of[name] for _, *names in rows for name in names]).reshape(-1, 2)
        individuals = {number: name for (kind, name), number in numbers.items() if kind == Kind.INDIVIDUAL}
        nodes = reasoner.vocabulary.numbers_of(Kind.INDIVIDUAL, list(individuals.values()))
        blank = are_blank(reasoner, (nodes - reasoner.individuals.start).tolist())
        for number in (each for each, is_blank in zip(individuals, blank, strict=True) if is_blank):
            self._faults[number] = f"{reasoner.vocabulary.describe(Kind.INDIVIDUAL, individuals[number])} {_BLANK}"
        # The members that can be scored, by their places among all.
        self.usable = {
            number: (kind, name)
            for (kind, name), number in numbers.items()
            if kind is not None and number not in self._faults
        }
        self._report([line for line, _, _ in rows])

    def _rows(self, given: AnyPairs) -> Sequence[tuple[int, str | Member, str | Member]]:
        if isinstance(given, (str, os.PathLike)):
            warnings: list[str] = []
            listed = read_pairs(Path(given), functools.cache(functools.partial(is_known, self._reasoner)), warnings)
            self._reasoner.notes.warn_all(warnings)
            return listed
        rows = []
        for number, pair in enumerate(given if isinstance(given, Iterable) else [given], 1):
            names = list(pair) if isinstance(pair, Iterable) and not isinstance(pair, str) else []
            if len(names) != 2 or not all(isinstance(each, (str, Member)) for each in names):
                raise ParameterError(f"pair {number} must be two names, not {pair!r}")
            rows.append((number, names[0], names[1]))
        if not rows:
            raise ParameterError("give at least one pair")
        return rows

    def _read(self, name: str | Member, number: int) -> tuple[Kind | None, str]:
        reasoner, text = self._reasoner, name.id if isinstance(name, Member) else name
        is_brief = len(self._faults) >= _MOST_WITH_SUGGESTIONS and not reasoner.allow_new_names
        if not text.strip():
            self._faults[number] = "one of the two names is missing"
        elif is_brief and not (is_known(reasoner, text.strip()) or reasoner.vocabulary.kinds(text.strip())):
            self._faults[number] = f"unknown name {text}"
        else:
            try:
                return read_member(reasoner, name)
            except UnknownNameError as error:
                self._faults[number] = str(error)
        return None, text

    def _report(self, lines: list[int]) -> None:
        is_faulty = np.isin(self.places, list(self._faults))
        found: defaultdict[int, dict[int, None]] = defaultdict(dict)
        for row, side in np.argwhere(is_faulty).tolist():
            found[int(self.places[row, side])][lines[row]] = None
        is_hopeless = is_faulty.any(axis=1).all()
        for number, (first, *others) in found.items():
            place = f"{self._source}:{first}" if self._source else f"pair {first}"
            if is_hopeless:
                raise InputError(f"no pair can be compared; {self._faults[number]}", place)
            noun = ("line" if self._source else "pair") + "s" * (len(others) > 1)
            also = f" (also {noun} {listing(list(map(str, others)))})" if others else ""
            self._reasoner.notes.warn(f"{place}{also}: not compared: {self._faults[number]}")
