"""Everything that elasp raises for bad input, and its warning."""

from __future__ import annotations


class ElaspError(Exception):
    """Bad input. The message is complete and meant for the user."""


class InputError(ElaspError):
    """A file or a text cannot be read. The place is given as far as it is known."""

    def __init__(
        self, cause: str, source: str | None = None, line: int | None = None, column: int | None = None
    ) -> None:
        super().__init__(cause, source, line, column)
        self.cause = cause
        self.source = source
        self.line = line
        self.column = column

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.source, self.line, self.column) if part)
        return f"{place}: {self.cause}" if place else self.cause


class UnknownNameError(ElaspError):
    """A name is unknown, ambiguous or obsolete."""


class ParameterError(ElaspError):
    """An option or a measure's parameter is out of range."""


class UnsupportedError(ElaspError):
    """A service cannot take a construct or an axiom."""


class LimitError(ElaspError):
    """The input or the result is past a stated limit."""


class InconsistentError(ElaspError):
    """The knowledge base has no model."""


class UnsatisfiableError(ElaspError):
    """A concept can have no instance."""


class ClusterError(ElaspError):
    """A scheduler cannot be reached, or workers keep failing."""


class ElaspWarning(UserWarning):
    """Part of the input was left out, or a result may be incomplete."""


class IncompleteWarning(ElaspWarning):
    """Results may be incomplete."""


class OutsideELWarning(IncompleteWarning):
    """Some axioms are outside OWL 2 EL. Services that unfold definitions are not affected: they use all or refuse."""
