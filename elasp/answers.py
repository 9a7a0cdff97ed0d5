"""The ranked answers to a relaxed query."""

from __future__ import annotations

import copy
import dataclasses
import html
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, overload

from elasp.common.wording import cell_text, count
from elasp.remarks import mark_of_part, remark_on_part
from elasp.results import Part
from elasp.tables import Tabular, plain, with_cells

_ROWS_IN_A_NOTEBOOK = 50


@dataclass(frozen=True, slots=True)
class Answer:
    id: str
    label: str | None
    # The true score lies between these two.
    score: float
    upper: float
    # Whether the individual is an ordinary instance of the query.
    exact: bool
    explanation: tuple[Part, ...] | None = None
    # The concept whose similarity is the score, for measures that rank through mimics.
    mimic: str | None = None
    # The cells that were asked for, by heading. An empty one is None, and one with several values a list.
    values: dict[str, Any] | None = field(default=None, hash=False)
    # "liked" or "unliked", where the query was built from examples.
    example: str | None = None


class Answers(Sequence[Answer], Tabular):
    """Best first. There may be very many, so an `Answer` is made only when it is asked for."""

    def __init__(self, query: str, columns: Sequence[Sequence[object]], built_query: str | None = None) -> None:
        self.query = query
        # Where the query was built from terms or examples, the same with labels for its names.
        self.built_query = built_query
        # The measure's name, unless it is a function.
        self.measure: str | None = None
        # How many of all the candidates are exact answers.
        self.exact_count = 0
        self._columns = columns
        # Gives a notebook the cells of the answers at some of the original places.
        self._preview: Callable[[Sequence[int]], Sequence[Mapping[str, object]]] | None = None
        self._places = range(len(self))

    def __getstate__(self) -> dict[str, Any]:
        return self.__dict__ | {"_preview": None}

    def _table_columns(self) -> dict[str, Sequence[object]]:
        table: dict[str, Sequence[object]] = {"rank": list(range(1, len(self) + 1))}
        for each, column in zip(dataclasses.fields(Answer), self._columns, strict=True):
            if each.default is dataclasses.MISSING:
                table[each.name] = column
            elif any(column) and each.name != "values":
                table[each.name] = list(map(plain, column))
        return with_cells(table, [each.values or {} for each in self])

    def __len__(self) -> int:
        return len(self._columns[0])

    @overload
    def __getitem__(self, index: int) -> Answer: ...
    @overload
    def __getitem__(self, index: slice) -> Answers: ...
    def __getitem__(self, index: int | slice) -> Answer | Answers:
        if isinstance(index, slice):
            part = copy.copy(self)
            part._columns, part._places = [column[index] for column in self._columns], self._places[index]
            part._preview = self._preview
            return part
        return Answer(*(column[index] for column in self._columns))  # type: ignore[arg-type]

    def __iter__(self) -> Iterator[Answer]:
        return map(Answer, *self._columns)

    def __eq__(self, other: object) -> bool:
        return list(self) == list(other) if isinstance(other, (Answers, list, tuple)) else NotImplemented

    def __repr__(self) -> str:
        shown = [f"{answer.id} {answer.score:.6f}" for answer in self[:10]]
        return f"<Answers: {', '.join(shown + ['...'] * (len(self) > 10)) or 'none'}>"

    def _repr_html_(self) -> str:
        shown = self[:_ROWS_IN_A_NOTEBOOK]
        cells = self._preview(shown._places) if self._preview else [each.values or {} for each in shown]
        titles = ("rank", "id", "label", *(cells[0] if cells else ()), "score", "", "")
        rows = [
            f"<tr><td>{rank}</td><td style='text-align:left'>{html.escape(answer.id)}</td>"
            f"<td style='text-align:left'>{html.escape(answer.label or '')}{_parts_html(answer.explanation or ())}</td>"
            + "".join(f"<td>{html.escape(cell_text(each))}</td>" for each in own.values())
            + f"<td>{answer.score:.6f}{f' to {answer.upper:.6f}' * (answer.upper - answer.score > 1e-9)}</td>"
            f"<td>{_bar_html(answer.score)}</td><td>{'exact ' * answer.exact}{answer.example or ''}</td></tr>"
            for rank, (answer, own) in enumerate(zip(shown, cells, strict=True), 1)
        ]
        if len(self) > len(rows):
            rows.append(f"<tr><td colspan='{len(titles)}'>and {len(self) - len(rows):,} more</td></tr>")
        head = "".join(f"<th>{html.escape(title)}</th>" for title in titles)
        caption = html.escape(f"{self.built_query or self.query} ({count(self.exact_count, 'exact answer')})")
        return f"<table><caption>{caption}</caption><tr>{head}</tr>{''.join(rows)}</table>"


def _bar_html(score: float) -> str:
    return f"<div style='width:6em'><div style='width:{score:.1%};height:0.8em;background:#4c78a8'></div></div>"


def _parts_html(parts: tuple[Part, ...]) -> str:
    return f"<ul>{''.join(map(_part_html, parts))}</ul>" if parts else ""


def _part_html(part: Part) -> str:
    text = html.escape(f"{part.concept} {remark_on_part(part)}".rstrip())
    mark = mark_of_part(part) if part.reason else part.status
    return f"<li>{part.share:.3f} <b>{mark}</b> {text}{_parts_html(part.parts)}</li>"


def answers_of(
    query: str,
    columns: Sequence[Sequence[object]],
    measure: str | None,
    exact_count: int,
    preview: Callable[[Sequence[int]], Sequence[Mapping[str, object]]] | None,
) -> Answers:
    answers = Answers(query, columns)
    answers.measure, answers.exact_count, answers._preview = measure, exact_count, preview
    return answers
