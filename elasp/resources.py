"""What a run has to work with: the cores, and the encodings and grammar, which a checkout keeps beside the package."""

import os
import sys
from pathlib import Path

_PACKAGE = Path(__file__).parent
_ROOT = _PACKAGE if (_PACKAGE / "grammar").is_dir() else _PACKAGE.parent

ENCODINGS = _ROOT / "encodings"
GRAMMAR = _ROOT / "grammar" / "el.lark"


def core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def can_start_python() -> bool:
    """Not where Python is embedded in another program."""
    return Path(sys.executable or "").name.lower().startswith("python")
