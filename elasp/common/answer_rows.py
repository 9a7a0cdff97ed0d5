"""The fields of ranked answers, which the command line and the server give alike."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from elasp.answers import Answers

ANSWER_COLUMNS = ("rank", "id", "label", "score", "upper", "exact")


def answer_rows(answers: Answers) -> list[tuple[object, ...]]:
    return [(rank, each.id, each.label, each.score, each.upper, each.exact) for rank, each in enumerate(answers, 1)]


def answer_objects(answers: Answers) -> list[dict[str, object]]:
    return [
        dict(zip(ANSWER_COLUMNS, row, strict=True))
        | {key: value for key in ("explanation", "mimic") if (value := getattr(each, key))}
        for row, each in zip(answer_rows(answers), answers, strict=True)
    ]
