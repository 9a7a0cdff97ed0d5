"""Whether messages write names as their labels. They are made far from the call that asked for that."""

from __future__ import annotations

import functools
from collections.abc import Callable
from contextvars import ContextVar
from typing import ParamSpec, TypeVar

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")

labels_are_wanted = ContextVar("labels_are_wanted", default=False)


def labelling(method: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """For a method with the keyword `labels`."""

    @functools.wraps(method)
    def call(*arguments: _Arguments.args, **keywords: _Arguments.kwargs) -> _Result:
        token = labels_are_wanted.set(bool(keywords.get("labels")))
        try:
            return method(*arguments, **keywords)
        finally:
            labels_are_wanted.reset(token)

    return call
