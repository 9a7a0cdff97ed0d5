"""The fields of ranked answers and placements, which the command line and the server give alike."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

from elasp.common.json_text import fields_of
from elasp.common.wording import cell_text, titles_of

if TYPE_CHECKING:
    from elasp.answers import Answer, Answers
    from elasp.results import Placement

ANSWER_COLUMNS = ("rank", "id", "label", "score", "upper", "exact")


def answer_titles(answers: Answers) -> tuple[str, ...]:
    """Those of a result with examples or cells have more."""
    own = ANSWER_COLUMNS + ("example",) * _has_examples(answers)
    return own + tuple(titles_of((answers[0].values or ()) if answers else (), own).values())


def _has_examples(answers: Answers) -> bool:
    return any(each.example for each in answers)


def _own_cells(rank: int, answer: Answer) -> tuple[object, ...]:
    return rank, answer.id, answer.label, answer.score, answer.upper, answer.exact


def answer_rows(answers: Answers) -> list[tuple[object, ...]]:
    has_examples = _has_examples(answers)
    return [
        (*_own_cells(rank, each), *[each.example] * has_examples, *delimited_cells(each.values))
        for rank, each in enumerate(answers, 1)
    ]


def delimited_cells(values: Mapping[str, object] | None) -> list[object]:
    return [cell_text(each, "|") if isinstance(each, list) else each for each in (values or {}).values()]


def answer_fields(answers: Answers) -> dict[str, object]:
    """Those of the whole result in JSON."""
    objects = [
        dict(zip(ANSWER_COLUMNS, _own_cells(rank, each), strict=True))
        | {key: value for key in ("explanation", "mimic", "values", "example") if (value := getattr(each, key))}
        for rank, each in enumerate(answers, 1)
    ]
    return {"query": answers.query, "answers": objects, "exact_count": answers.exact_count, "measure": answers.measure}


def placement_fields(placement: Placement) -> dict[str, object]:
    """What a near class adds and lacks is there only where it was asked for."""
    nearest = [
        {key: value for key, value in fields_of(each).items() if value is not None or key == "label"}
        for each in placement.nearest
    ]
    return fields_of(placement) | {"nearest": nearest}
