"""A worked cell in words and figures, which the page and the terminal both show."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

from elasp.common.wording import listing
from elasp.similarity.fixpoint.attribution import Feature
from elasp.similarity.fixpoint.equations import Equations
from elasp.teaching.phases.scores.iteration import Cell
from elasp.teaching.phases.scores.working import Term, Working


class Line(NamedTuple):
    own: str
    other: str
    product: str
    # How the match comes about, where that is not plain, and the cell that it reads.
    reason: str
    reads: int | None


class Sum(NamedTuple):
    heading: str
    lines: list[Line]
    total: str


class Sums(NamedTuple):
    sums: list[Sum]
    remark: str
    result: str

    def text(self) -> Iterator[str]:
        for heading, lines, total in self.sums:
            yield heading
            widths = [max(map(len, column)) for column in zip(*(line[:3] for line in lines), strict=True)]
            for line in lines:
                yield f"  {'  '.join(map(str.ljust, line[:3], widths))}  {line.reason}".rstrip()
            yield f"  {total}"
        yield from filter(None, (self.remark, self.result))


def figure(number: float) -> str:
    return f"{number:.4g}" if number < 1000 else f"{number:.0f}"


def aligned(rows: list[tuple[str, str]]) -> list[str]:
    width = max(len(first) for first, _ in rows)
    return [f"{first:{width}}  {second}" for first, second in rows]


class SumWriter:
    def __init__(
        self, equations: Equations, name: Callable[[int], str], titles: list[str], places: Mapping[Cell, int]
    ) -> None:
        self._weighting, self._is_pairing = equations.weighting, equations.pairing
        self._name, self._titles, self._places = name, titles, places

    def cell_name(self, cell: Cell) -> str:
        return f"cell({self._titles[cell[0]]}, {self._titles[cell[1]]})"

    def write(self, cell: Cell, working: Working, values: Mapping[Cell, float]) -> Sums:
        """`values` are those that the working read."""
        p, q = (self._titles[element] for element in cell)
        if not working.forward:
            return Sums(
                [], f"{p} has no names and no edges, so everything satisfies it.", f"{self.cell_name(cell)} = 1"
            )
        sides = [working.forward] if self._is_pairing else [working.forward, working.backward]
        headings = [f"What {p} asks for, against {q}", f"What {q} keeps, against {p}"]
        if self._is_pairing:
            headings = [f"What {p} asks for, paired with what {q} has. A pair takes the larger weight."]
        hits = [figure(sum(term.weight * term.match for term in terms)) for terms in sides]
        sizes = [figure(sum(term.weight for term in terms)) for terms in sides]
        sums = [
            Sum(
                headings[side],
                [self._line(term, side == 1, values) for term in terms],
                f"hit = {hits[side]}, size = {sizes[side]}",
            )
            for side, terms in enumerate(sides)
        ]
        unused = listing([self._feature(each) for each in working.unused], 8)
        fraction = " / ".join(f"({' + '.join(each)})" if len(each) > 1 else each[0] for each in (hits, sizes))
        return Sums(
            sums,
            unused and f"{q} leaves out what would not raise the score: {unused}.",
            f"{self.cell_name(cell)} = {fraction} = {figure(working.value)}",
        )

    def _feature(self, feature: Feature) -> str:
        label = self._name(feature.label)
        return label if feature.target < 0 else f"{label} → {self._titles[feature.target]}"

    def _line(self, term: Term, is_turned: bool, values: Mapping[Cell, float]) -> Line:
        own, other = term.own, term.other
        product = f"{figure(term.weight)} × {figure(term.match)} = {figure(term.weight * term.match)}"
        if own is None:
            return Line("⊤", "⊤", product, "an element without names has ⊤", None)
        if other is None:
            return Line(self._feature(own), "nothing", product, "", None)
        reason, reads = "" if term.match else "not alike, but it must have a partner", None
        if term.match and own.label != other.label:
            reason = f"{self._name(own.label)} ~ {self._name(other.label)} = {self._degree(own.label, other.label)}"
        if term.match and own.target >= 0:
            cell = (other.target, own.target) if is_turned else (own.target, other.target)
            discount, reads = self._weighting.discount, self._places[cell]
            formula = f"{figure(1 - discount)} + {figure(discount)} × {figure(values[cell])}"
            formula = f"{self._degree(own.label, other.label)} × ({formula})" if reason else formula
            reason = f"{figure(term.match)} = {formula}, from {self.cell_name(cell)}" + (reason and f" and {reason}")
        return Line(self._feature(own), self._feature(other), product, reason, reads)

    def _degree(self, label: int, other: int) -> str:
        weighting = self._weighting
        place = weighting.similar_starts[label] + weighting.alike(label).index(other) - 1
        return figure(weighting.similar_degrees[place])
