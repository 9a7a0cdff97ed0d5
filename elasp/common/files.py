"""The one place where files are written: whole or not at all, and never over an input."""

from __future__ import annotations

import contextlib
import gzip
import os
import stat
import uuid
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import IO

from elasp.common.wording import for_terminal
from elasp.errors import InputError, ParameterError

DRAWING_SYNTAXES = {"svg": (".svg",), "dot": (".dot", ".gv")}


def refuse_overwriting(target: Path, inputs: Iterable[str | Path]) -> None:
    if target.exists() and any(Path(each).exists() and target.samefile(each) for each in inputs):
        raise ParameterError(f"{target} is an input file; choose another name for the output")


def suffix_of(target: Path) -> str:
    return Path(target.name.removesuffix(".gz")).suffix.lower()


def syntax_for(target: Path, chosen: str | None, syntaxes: Mapping[str, Sequence[str]]) -> str:
    """The chosen syntax, or else the one that has the target's suffix."""
    by_suffix = {suffix: name for name, suffixes in syntaxes.items() for suffix in suffixes}
    if chosen and chosen not in syntaxes:
        raise ParameterError(f"cannot tell a syntax from `{chosen}`; choose one of {', '.join(syntaxes)}")
    if not chosen and suffix_of(target) not in by_suffix:
        raise ParameterError(f"cannot tell a syntax for {target}; end its name in one of {', '.join(by_suffix)}")
    return chosen or by_suffix[suffix_of(target)]


@contextlib.contextmanager
def sole_writer(target: Path) -> Iterator[None]:
    """Refuses a target that another process holds. The system frees the lock of one that is killed."""
    import filelock

    real = target.resolve()
    path = real.with_name(f".{real.name}.lock")
    lock = filelock.FileLock(path, blocking=False)
    try:
        lock.acquire()
    except filelock.Timeout:
        raise ParameterError(f"another run is writing {target}; wait for it, or choose another name") from None
    except OSError as error:
        raise InputError(f"cannot write the file: {error.strerror}", str(target)) from None
    try:
        yield
    finally:
        # Removed while it is held, so that no other run can have taken it. filelock passes over a removed file.
        with contextlib.suppress(OSError):
            path.unlink()
        lock.release()


def copy_permissions(target: Path, draft: Path, more: int = 0) -> None:
    """Gives a draft the mode of the file that it will replace, and its group where that is allowed."""
    with contextlib.suppress(FileNotFoundError):
        old = target.stat()
        if hasattr(os, "chown") and old.st_gid != draft.stat().st_gid:
            with contextlib.suppress(OSError):
                os.chown(draft, -1, old.st_gid)
        # Some file systems have no modes.
        with contextlib.suppress(PermissionError):
            draft.chmod(stat.S_IMODE(old.st_mode) | more)


@contextlib.contextmanager
def atomic_writer(target: Path) -> Iterator[IO[bytes]]:
    """The target appears whole or not at all."""
    try:
        if target.exists() and not target.is_file():
            # A pipe or a device cannot be replaced; a folder fails here with the right message.
            with target.open("wb") as stream:
                yield stream
            return
        real = target.resolve()
        draft = real.with_name(f".{real.name}.{uuid.uuid4().hex[:8]}.tmp")
        try:
            with draft.open("xb") as stream:
                copy_permissions(real, draft)
                yield stream
            os.replace(draft, real)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot write the file: {error.strerror}", str(target)) from None


def write_text(target: Path, text: str, inputs: Iterable[str | Path] = ()) -> None:
    refuse_overwriting(target, inputs)
    with atomic_writer(target) as stream:
        data = (for_terminal(text) if stream.isatty() else text).encode()
        stream.write(gzip.compress(data, mtime=0) if target.suffix == ".gz" else data)
