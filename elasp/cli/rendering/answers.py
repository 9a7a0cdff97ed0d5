"""Renders the answers to a relaxed query."""

from __future__ import annotations

import elasp
from elasp.cli.options import Format
from elasp.cli.rendering.text import (
    DELIMITERS,
    PART_COLUMNS,
    json_document,
    lines_text,
    open_bound,
    part_lines,
    part_row,
    table_lines,
)
from elasp.common.delimited import delimited

_COLUMNS = ("rank", "id", "label", "score", "upper", "exact")


def answer_header(form: Format, explain: bool, is_batch: bool) -> str:
    columns = ("query_id",) * is_batch + _COLUMNS + PART_COLUMNS * explain
    return delimited([columns], DELIMITERS[form]) if form in DELIMITERS else ""


def answers_text(form: Format, answers: elasp.Answers, explain: bool, query_id: str | None) -> str:
    """In TSV and CSV, an explained answer has a row for each of its parts."""
    if form == Format.TABLE:
        lines = _table(answers)
        return lines_text(lines if query_id is None else [f"{query_id}: {answers.query}", *lines, ""])
    rows: list[tuple[object, ...]] = [
        (rank, each.id, each.label, each.score, each.upper, each.exact) for rank, each in enumerate(answers, 1)
    ]
    if form in DELIMITERS:
        if explain:
            rows = [
                (*row, *part_row(part))
                for row, each in zip(rows, answers, strict=True)
                for part in each.explanation or ()
            ]
        return delimited(rows if query_id is None else ((query_id, *row) for row in rows), DELIMITERS[form])
    objects = [
        dict(zip(_COLUMNS, row, strict=True))
        | {key: value for key in ("explanation", "mimic") if (value := getattr(each, key))}
        for row, each in zip(rows, answers, strict=True)
    ]
    return json_document(
        {**({} if query_id is None else {"query_id": query_id}), "query": answers.query, "answers": objects}
    )


def _table(answers: elasp.Answers) -> list[str]:
    if not answers:
        return ["no answers"]
    rows = [
        (
            rank,
            each.id,
            each.label,
            each.score,
            open_bound(each.score, each.upper),
            "exact" * each.exact,
        )
        for rank, each in enumerate(answers, 1)
    ]
    header, *body = table_lines(("rank", "id", "label", "score", "at most", ""), rows)
    lines = [header]
    for line, answer in zip(body, answers, strict=True):
        lines += [line, *part_lines(answer.explanation or (), " " * 8)]
    return lines
