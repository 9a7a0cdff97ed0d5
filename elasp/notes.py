"""The warnings of one knowledge base."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from elasp.errors import ElaspWarning, IncompleteWarning, OutsideELWarning

_CASES = ", for instance "
_CATEGORIES = {each.__name__: each for each in (ElaspWarning, IncompleteWarning, OutsideELWarning)}


@dataclass
class Notes:
    """Each message is issued once."""

    # Each message with its category's name, which can go into the cache or to another process.
    issued: dict[str, str] = field(default_factory=dict)
    quiet: bool = False
    # Those that came with a stored result, and so are about the knowledge base rather than a question.
    _lasting: set[str] = field(default_factory=set)

    @property
    def has_gaps(self) -> bool:
        return any(issubclass(_CATEGORIES[name], IncompleteWarning) for name in self.issued.values())

    def warn(self, message: str, category: type[ElaspWarning] = ElaspWarning) -> None:
        kind, has_cases, _ = message.partition(_CASES)
        is_repeat = has_cases and any(each.startswith(kind + _CASES) for each in self.issued)
        if message not in self.issued and not is_repeat:
            self.issued[message] = category.__name__
            if not self.quiet:
                warnings.warn(message, category, stacklevel=2)

    def gap(self, message: str) -> None:
        """Says that results may be incomplete."""
        self.warn(message, IncompleteWarning)

    def gap_once(self, kind: str, cases: str) -> None:
        """For a kind of gap that several runs may come across, each with its own cases."""
        self.gap(f"{kind}{_CASES}{cases}")

    def warn_all(self, messages: Iterable[str], category: type[ElaspWarning] = ElaspWarning) -> None:
        for message in messages:
            self.warn(message, category)

    def repeat(self, issued: Mapping[str, str]) -> None:
        """Issues what an earlier run, or another process, noted."""
        for message, name in issued.items():
            self.warn(message, _CATEGORIES[name])

    def keep(self, issued: Mapping[str, str]) -> None:
        """Issues the notes of a stored result, which is not computed again to issue them anew."""
        self.repeat(issued)
        self._lasting.update(issued)
        # One with other cases may stand in for it.
        kinds = tuple(each.partition(_CASES)[0] + _CASES for each in issued if _CASES in each)
        self._lasting.update(each for each in self.issued if each.startswith(kinds))

    def forget(self) -> None:
        self.issued = {message: name for message, name in self.issued.items() if message in self._lasting}
