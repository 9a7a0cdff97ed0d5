"""What a run tells its user besides results: warnings, and what it is busy with."""

from __future__ import annotations

import contextlib
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager
from contextvars import ContextVar
from dataclasses import dataclass, field

from elasp.errors import ElaspWarning


@dataclass
class Notes:
    """Each message is issued once. `gaps` are those after which results may be incomplete."""

    messages: list[str] = field(default_factory=list)
    gaps: list[str] = field(default_factory=list)
    quiet: bool = False

    def warn(self, message: str) -> None:
        if message not in self.messages:
            self.messages.append(message)
            if not self.quiet:
                warnings.warn(message, ElaspWarning, stacklevel=2)

    def gap(self, message: str) -> None:
        if message not in self.gaps:
            self.gaps.append(message)
        self.warn(message)

    def withdraw(self, phrase: str) -> None:
        self.messages, self.gaps = (
            [each for each in notes if phrase not in each] for notes in (self.messages, self.gaps)
        )

    def repeat(self, messages: Iterable[str], gaps: Iterable[str]) -> None:
        """Issues what an earlier run, or another process, noted."""
        for message in messages:
            self.warn(message)
        for message in gaps:
            self.gap(message)


stage_display: ContextVar[Callable[[str], AbstractContextManager[object]]] = ContextVar(
    "stage_display", default=contextlib.nullcontext
)


@contextlib.contextmanager
def stage(description: str) -> Iterator[None]:
    with stage_display.get()(description):
        yield
