"""The one place where files are written: whole or not at all, and never over an input."""

from __future__ import annotations

import contextlib
import gzip
import os
import uuid
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import IO

from elasp.errors import InputError, ParameterError


def refuse_overwriting(target: Path, inputs: Iterable[str | Path]) -> None:
    if target.exists() and any(Path(each).exists() and target.samefile(each) for each in inputs):
        raise ParameterError(f"{target} is an input file; choose another name for the output")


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
                yield stream
            os.replace(draft, real)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot write the file: {error.strerror}", str(target)) from None


def write_text(target: Path, text: str, inputs: Iterable[str | Path] = ()) -> None:
    refuse_overwriting(target, inputs)
    data = text.encode()
    with atomic_writer(target) as stream:
        stream.write(gzip.compress(data, mtime=0) if target.suffix == ".gz" else data)
