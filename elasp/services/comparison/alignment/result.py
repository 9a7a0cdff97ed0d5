"""Alignments, and their text in the formats of the field."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TypeVar

from elasp.formats.oaei import write_oaei
from elasp.formats.tables.sssom import curated_columns, similarity_columns, write_sssom
from elasp.logic.names import Kind
from elasp.models.reasoner import Reasoner
from elasp.results import Correspondence, Match
from elasp.tables import Rows

_Match = TypeVar("_Match", bound=Match)


class _Matches(Rows[_Match]):
    def __init__(self, row_class: type[_Match], left: Reasoner, right: Reasoner, rows: Iterable[_Match]) -> None:
        super().__init__(row_class, rows)
        self._sides = left.vocabulary, right.vocabulary

    def _named(self) -> Iterator[tuple[str, str, _Match]]:
        left, right = ({side.ids[node]: side.names[node] for node in side.span(Kind.CLASS)} for side in self._sides)
        return ((left[each.first], right[each.second], each) for each in self)

    def _columns(self, match: _Match) -> dict[str, object]:
        raise NotImplementedError

    def _sssom(self, columns: Iterable[str]) -> str:
        rows = ((a, each.first_label, b, each.second_label, self._columns(each)) for a, b, each in self._named())
        return write_sssom(rows, columns, self._sides[1].prefixes | self._sides[0].prefixes)

    def oaei(self) -> str:
        """The matches in the alignment format of the OAEI, which is RDF/XML."""
        return write_oaei([(first, second, each.similarity) for first, second, each in self._named()])


class Alignment(_Matches[Match]):
    def __init__(self, left: Reasoner, right: Reasoner, rows: Iterable[Match], measure: str) -> None:
        super().__init__(Match, left, right, rows)
        self._measure = measure

    def _columns(self, match: Match) -> dict[str, object]:
        return similarity_columns(match.similarity, self._measure)

    def sssom(self) -> str:
        """The matches as SSSOM TSV."""
        return self._sssom(similarity_columns(0, ""))


class BestAlignment(_Matches[Correspondence]):
    """`dropped` has the pairs that would make a class unsatisfiable, weakest first."""

    def __init__(
        self, left: Reasoner, right: Reasoner, rows: Iterable[Correspondence], dropped: Iterable[Correspondence]
    ) -> None:
        super().__init__(Correspondence, left, right, rows)
        self.dropped = Rows(Correspondence, dropped)

    def _columns(self, match: Correspondence) -> dict[str, object]:
        return curated_columns(match.similarity, match.reason)

    def sssom(self) -> str:
        """The pairs as SSSOM TSV."""
        return self._sssom(curated_columns(0, ""))
