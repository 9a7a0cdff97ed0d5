"""The ranked answers to a relaxed query."""

from __future__ import annotations

import dataclasses
import html
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import overload

from elasp.common.wording import remark_on_part
from elasp.results import Part
from elasp.tables import Tabular, plain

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


class Answers(Sequence[Answer], Tabular):
    """Best first. There may be very many, so an `Answer` is made only when it is asked for."""

    def __init__(self, query: str, columns: Sequence[Sequence[object]], built_query: str | None = None) -> None:
        self.query = query
        # Where the query was built from terms, the same with labels for its names.
        self.built_query = built_query
        self._columns = columns

    def _table_columns(self) -> dict[str, Sequence[object]]:
        table: dict[str, Sequence[object]] = {"rank": list(range(1, len(self) + 1))}
        for field, column in zip(dataclasses.fields(Answer), self._columns, strict=True):
            if field.default is dataclasses.MISSING:
                table[field.name] = column
            elif any(column):
                table[field.name] = list(map(plain, column))
        return table

    def __len__(self) -> int:
        return len(self._columns[0])

    @overload
    def __getitem__(self, index: int) -> Answer: ...
    @overload
    def __getitem__(self, index: slice) -> Answers: ...
    def __getitem__(self, index: int | slice) -> Answer | Answers:
        if isinstance(index, slice):
            return Answers(self.query, [column[index] for column in self._columns], self.built_query)
        return Answer(*(column[index] for column in self._columns))  # type: ignore[arg-type]

    def __iter__(self) -> Iterator[Answer]:
        return map(Answer, *self._columns)

    def __eq__(self, other: object) -> bool:
        return list(self) == list(other) if isinstance(other, (Answers, list, tuple)) else NotImplemented

    def __repr__(self) -> str:
        shown = [f"{answer.id} {answer.score:.6f}" for answer in self[:10]]
        return f"<Answers: {', '.join(shown + ['...'] * (len(self) > 10)) or 'none'}>"

    def _repr_html_(self) -> str:
        rows = [
            f"<tr><td>{rank}</td><td style='text-align:left'>{html.escape(answer.id)}</td>"
            f"<td style='text-align:left'>{html.escape(answer.label or '')}{_parts_html(answer.explanation or ())}</td>"
            f"<td>{answer.score:.6f}{f' to {answer.upper:.6f}' * (answer.upper - answer.score > 1e-9)}</td>"
            f"<td>{_bar_html(answer.score)}</td><td>{'exact' * answer.exact}</td></tr>"
            for rank, answer in enumerate(self[:_ROWS_IN_A_NOTEBOOK], 1)
        ]
        if len(self) > len(rows):
            rows.append(f"<tr><td colspan='6'>and {len(self) - len(rows):,} more</td></tr>")
        head = "".join(f"<th>{title}</th>" for title in ("rank", "id", "label", "score", "", ""))
        caption = html.escape(self.built_query or self.query)
        return f"<table><caption>{caption}</caption><tr>{head}</tr>{''.join(rows)}</table>"


def _bar_html(score: float) -> str:
    return f"<div style='width:6em'><div style='width:{score:.1%};height:0.8em;background:#4c78a8'></div></div>"


def _parts_html(parts: tuple[Part, ...]) -> str:
    return f"<ul>{''.join(map(_part_html, parts))}</ul>" if parts else ""


def _part_html(part: Part) -> str:
    text = html.escape(f"{part.concept} {remark_on_part(part.concept, part.status, part.by, part.common)}".rstrip())
    return f"<li>{part.share:.3f} <b>{part.status}</b> {text}{_parts_html(part.parts)}</li>"
