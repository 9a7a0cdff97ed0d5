"""Results as JSON text."""

from __future__ import annotations

import dataclasses
import functools
import json
from typing import Any

from elasp.common.wording import CONTROL


@functools.cache
def _field_names(kind: Any) -> list[str]:
    return [field.name for field in dataclasses.fields(kind)]


def fields_of(value: Any) -> dict[str, Any]:
    return {name: getattr(value, name) for name in _field_names(value.__class__)}


def to_json(value: object) -> str:
    text = json.dumps(value, ensure_ascii=False, check_circular=False, default=fields_of)
    if text.isascii() and "\x7f" not in text:  # the other control characters of ASCII are escaped already
        return text
    return CONTROL.sub(lambda control: f"\\u{ord(control[0]):04x}", text)
