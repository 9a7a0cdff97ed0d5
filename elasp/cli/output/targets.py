"""Where a command's results go."""

from __future__ import annotations

import contextlib
import hashlib
import sys
from collections.abc import Iterable
from pathlib import Path

import elasp
from elasp import ParameterError
from elasp.common.files import refuse_overwriting, sole_writer, write_text
from elasp.common.wording import for_terminal

# The locks on the running command's outputs.
reservations = contextlib.ExitStack()


def reserve(target: Path | None, inputs: Iterable[Path | None]) -> None:
    """Refuses a bad output before the files are loaded, and keeps other runs from it until the command ends."""
    if target is None:
        return
    protect(target, filter(None, inputs))
    if target.is_dir():
        raise ParameterError(f"{target} is a folder; name a file for the output")
    if target.is_file() or not target.exists():
        if not target.resolve().parent.is_dir():
            raise ParameterError(f"cannot write {target}: there is no folder {target.parent}")
        reservations.enter_context(sole_writer(target))


def protect(target: Path | None, inputs: Iterable[Path]) -> None:
    """Refuses an output that is an input. Imports are known only once the files are loaded."""
    for path in inputs if target else ():
        for suffix in ("", ".partial", ".progress"):
            refuse_overwriting(Path(f"{target}{suffix}"), [path])


def emit(text: str, target: Path | None = None) -> None:
    if target is None:
        sys.stdout.write(for_terminal(text) if sys.stdout.isatty() else text)
    else:
        write_text(target, text)


def fingerprint(kb: elasp.KnowledgeBase, *settings: object) -> str:
    """Equal where two runs give equal rows."""
    return hashlib.sha256(ascii((elasp.__version__, kb.fingerprint, settings)).encode()).hexdigest()
