"""Renders the answers to a relaxed query."""

from __future__ import annotations

import elasp
from elasp.cli.options import Format
from elasp.cli.output.terminal import Terminal
from elasp.cli.rendering.explanations import PART_COLUMNS, part_lines, part_row
from elasp.cli.rendering.fitting import hanging
from elasp.cli.rendering.text import DELIMITERS, Shown, json_document, lines_text, open_bound, table_rows
from elasp.common.answer_rows import ANSWER_COLUMNS, answer_fields, answer_rows, answer_titles
from elasp.common.delimited import delimited
from elasp.common.wording import count


def answer_header(form: Format, explain: bool, is_batch: bool, answers: elasp.Answers | None) -> str:
    """The answers tell which cells are shown."""
    columns = (
        ("query_id",) * is_batch + (answer_titles(answers) if answers else ANSWER_COLUMNS) + PART_COLUMNS * explain
    )
    return delimited([columns], DELIMITERS[form]) if form in DELIMITERS else ""


def answers_text(
    form: Format,
    answers: elasp.Answers,
    explain: bool,
    query_id: str | None,
    terminal: Terminal | None = None,
    hide_zeros: bool = False,
) -> str:
    """In TSV and CSV, an explained answer has a row for each of its parts. Zeros are hidden only on a terminal."""
    if form == Format.TABLE:
        lines = _table(answers, terminal, hide_zeros and terminal is not None)
        lines += ["", _summary(answers)] if terminal and any(each.upper for each in answers) else []
        if query_id is not None:
            title = f"{query_id}: {answers.query}"
            lines = [*(hanging("", title, terminal.width) if terminal else [title]), *lines, ""]
        return lines_text(lines)
    if form in DELIMITERS:
        rows = answer_rows(answers)
        if explain:
            rows = [
                (*row, *part_row(part))
                for row, each in zip(rows, answers, strict=True)
                for part in each.explanation or ()
            ]
        return delimited(rows if query_id is None else ((query_id, *row) for row in rows), DELIMITERS[form])
    return json_document({**({} if query_id is None else {"query_id": query_id}), **answer_fields(answers)})


def _summary(answers: elasp.Answers) -> str:
    exact = count(answers.exact_count, "exact answer") if answers.exact_count else "no exact answer"
    return f"{exact}; ranked by {answers.measure}"


def _table(answers: elasp.Answers, terminal: Terminal | None, hide_zeros: bool) -> list[str]:
    if not answers:
        return ["no answers"]
    shown = [each for each in answers if not hide_zeros or each.upper > 0 or each.exact]
    if not shown:
        return ["nothing scores above 0; -t 0 lists all"]
    rows = [
        (
            *(rank, each.id, each.label, *map(Shown, (each.values or {}).values())),
            *(each.score, open_bound(each.score, each.upper), "exact" * each.exact, each.example),
        )
        for rank, each in enumerate(shown, 1)
    ]
    titles = ("rank", "id", "label", *(shown[0].values or ()), "score", "at most", "", "")
    lines, *body = table_rows(titles, rows, terminal)
    lacking = body.pop() if len(body) > len(shown) else []
    for row, answer in zip(body, shown, strict=True):
        lines += [*row, *part_lines(answer.explanation or (), " " * (6 if terminal else 8), terminal)]
        lines += [""] * bool(terminal and answer.explanation and answer is not shown[-1])
    return lines + lacking + ["", "the rest score 0; -t 0 lists them"] * (len(shown) < len(answers))
