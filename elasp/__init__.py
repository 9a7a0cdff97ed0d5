"""A reasoner for EL ontologies that ranks the near misses of a query.

Only the names in `__all__` are public, with the classes in `results`. The other modules may change in any release.
"""

import importlib as _importlib
import typing as _typing

from elasp.errors import (
    ClusterError,
    ElaspError,
    ElaspWarning,
    IncompleteWarning,
    InconsistentError,
    InputError,
    LimitError,
    OutsideELWarning,
    ParameterError,
    UnknownNameError,
    UnsatisfiableError,
    UnsupportedError,
)

__version__ = "0.1.0"
__all__ = [
    "Answer",
    "Answers",
    "ClusterError",
    "ElaspError",
    "ElaspWarning",
    "IncompleteWarning",
    "InconsistentError",
    "InputError",
    "KnowledgeBase",
    "LimitError",
    "Measure",
    "OutsideELWarning",
    "ParameterError",
    "UnknownNameError",
    "UnsatisfiableError",
    "UnsupportedError",
    "cache_info",
    "clear_cache",
    "encodings_path",
    "encodings_text",
    "load",
    "loads",
    "measures",
    "read_queries",
    "read_spec",
    "results",
    "syntaxes",
]

if _typing.TYPE_CHECKING:
    from elasp import results
    from elasp.answers import Answer, Answers
    from elasp.formats.table import syntaxes
    from elasp.knowledge_base import KnowledgeBase, encodings_path, encodings_text, load, loads
    from elasp.services.cache import cache_info, clear_cache
    from elasp.services.retrieval.query_files import read_queries, read_spec
    from elasp.similarity.parameters import Measure
    from elasp.similarity.table import measures
else:
    _HOMES = {
        "answers": ("Answer", "Answers"),
        "formats.table": ("syntaxes",),
        "knowledge_base": ("KnowledgeBase", "encodings_path", "encodings_text", "load", "loads"),
        "services.cache": ("cache_info", "clear_cache"),
        "services.retrieval.query_files": ("read_queries", "read_spec"),
        "similarity.parameters": ("Measure",),
        "similarity.table": ("measures",),
    }

    # Imported on first use, so that a helper process that only runs clingo is spared 200 ms of imports.
    def __getattr__(name):
        if name == "results":
            return _importlib.import_module("elasp.results")
        for home, names in _HOMES.items():
            if name in names:
                return getattr(_importlib.import_module(f"elasp.{home}"), name)
        raise AttributeError(f"module 'elasp' has no attribute {name!r}")

    def __dir__():
        return [*__all__, "__version__"]
