"""The terminal that results go to, if they go to one."""

from __future__ import annotations

import shutil
import sys
from pathlib import Path
from typing import NamedTuple

_NARROWEST = 40


class Terminal(NamedTuple):
    width: int
    # Whether its encoding has the block characters that bars are drawn with.
    has_blocks: bool


def terminal_for(target: Path | None = None) -> Terminal | None:
    """None for a file or a pipe, whose text must not depend on a window."""
    if target is not None or not sys.stdout.isatty():
        return None
    has_blocks = "?" not in "█▏".encode(sys.stdout.encoding, "replace").decode(sys.stdout.encoding)
    return Terminal(max(shutil.get_terminal_size().columns, _NARROWEST), has_blocks)
