"""A reasoner for EL ontologies that ranks the near misses of a query.

Only the names in `__all__` are public. The modules beneath may change in any release.
"""

from pathlib import Path as _Path

from elasp.answers import Answer, Answers
from elasp.asp import embedding as _embedding
from elasp.errors import (
    ClusterError,
    ElaspError,
    ElaspWarning,
    InconsistentError,
    InputError,
    LimitError,
    ParameterError,
    UnknownNameError,
    UnsatisfiableError,
    UnsupportedError,
)
from elasp.knowledge_base import KnowledgeBase, load, loads
from elasp.resources import ENCODINGS as _ENCODINGS
from elasp.similarity.parameters import Measure

__version__ = "0.1.0"
__all__ = [
    "Answer", "Answers", "ClusterError", "ElaspError", "ElaspWarning", "InconsistentError", "InputError", "KnowledgeBase",
    "LimitError", "Measure", "ParameterError", "UnknownNameError", "UnsatisfiableError", "UnsupportedError",
    "encodings_path", "encodings_text", "load", "loads",
]


def encodings_text(*names: str) -> str:
    """The named ASP encodings, or all of them."""
    return _embedding.encodings(names)


def encodings_path() -> _Path:
    """The folder of the ASP encodings."""
    return _ENCODINGS
