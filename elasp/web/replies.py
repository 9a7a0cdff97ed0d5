"""What a worker sends back: a status, and a body that is ready for the wire."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import elasp
from elasp.common.json_text import to_json
from elasp.web.messages import for_the_page

BAD_INPUT = 400


class Reply(NamedTuple):
    status: int
    body: bytes
    media_type: str = "application/json"


def encoded(text: str) -> bytes:
    """JSON can carry half of a surrogate pair, which UTF-8 cannot."""
    return text.encode(errors="backslashreplace")


def document(kb: elasp.KnowledgeBase, fields: Mapping[str, object], notes: Sequence[str] = ()) -> Reply:
    warnings = [for_the_page(each) for each in (*kb.warnings, *notes)]
    return Reply(200, encoded(to_json({**fields, "complete": kb.complete, "warnings": warnings})))


def failure(status: int, message: str, cause: elasp.InputError | None = None) -> Reply:
    place = {key: getattr(cause, key, None) for key in ("source", "line", "column")}
    return Reply(status, encoded(to_json({"error": for_the_page(message), **place})))


def reply_to(task: Callable[[Any], Reply], request: object) -> Reply:
    try:
        return task(request)
    except elasp.InputError as error:
        return failure(BAD_INPUT, error.cause if error.line else str(error), error)
    except elasp.ElaspError as error:
        return failure(BAD_INPUT, str(error))
