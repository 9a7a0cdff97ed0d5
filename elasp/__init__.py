"""A reasoner for EL ontologies that ranks the near misses of a query.

Only the names in `__all__` are public. The modules beneath may change in any release.
"""

import importlib as _importlib
import typing as _typing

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

__version__ = "0.1.0"
__all__ = [
    "Answer",
    "Answers",
    "ClusterError",
    "ElaspError",
    "ElaspWarning",
    "InconsistentError",
    "InputError",
    "KnowledgeBase",
    "LimitError",
    "Measure",
    "ParameterError",
    "UnknownNameError",
    "UnsatisfiableError",
    "UnsupportedError",
    "encodings_path",
    "encodings_text",
    "load",
    "loads",
]

if _typing.TYPE_CHECKING:
    from elasp.answers import Answer, Answers
    from elasp.knowledge_base import KnowledgeBase, encodings_path, encodings_text, load, loads
    from elasp.similarity.parameters import Measure
else:
    # Imported on first use, so that the command can set up the process before numpy loads.
    def __getattr__(name):
        if name not in __all__:
            raise AttributeError(f"module 'elasp' has no attribute {name!r}")
        home = {"Answer": "answers", "Answers": "answers", "Measure": "similarity.parameters"}.get(
            name, "knowledge_base"
        )
        return getattr(_importlib.import_module(f"elasp.{home}"), name)

    def __dir__():
        return [*__all__, "__version__"]
