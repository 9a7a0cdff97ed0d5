"""Long output that goes to a file piece by piece, and is taken up again after an interruption."""

from __future__ import annotations

import contextlib
import gzip
import json
import shutil
import stat
import sys
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import IO, TypeAlias

from elasp import InputError
from elasp.cli.output.messages import report
from elasp.cli.output.targets import emit
from elasp.common.files import atomic_writer, copy_permissions, write_text
from elasp.common.wording import for_terminal
from elasp.runtime.progress import progress_bar

# Some data, and what went wrong with it.
Piece: TypeAlias = tuple[Iterable[bytes], str | None]


def write_pieces(
    pieces_from: Callable[[int, int], Iterable[Piece]],
    total: int,
    noun: str,
    target: Path | None,
    fingerprint: str,
    finish: Callable[[IO[bytes], IO[bytes]], None] | None = None,
) -> int:
    """Gives the number of failed pieces.

    `pieces_from` is told how many pieces and bytes are there already, which they are only from a run with the same
    fingerprint. `finish` turns the pieces into the target, where they are not that as they stand.
    """
    if target is None or (target.exists() and not target.is_file()):
        with contextlib.nullcontext(None) if target is None else atomic_writer(target) as stream:
            return _stream(pieces_from(0, 0), total, noun, stream)
    try:
        return _Journal(target, fingerprint).write(pieces_from, total, noun, finish)
    except OSError as error:
        raise InputError(f"cannot write the file: {error.strerror}", str(target)) from None


def _stream(pieces: Iterable[Piece], total: int, noun: str, stream: IO[bytes] | None) -> int:
    failures = 0
    with progress_bar(noun, 0, total) as advance:
        for chunks, fault in pieces:
            for chunk in chunks:
                if stream is None:
                    emit(chunk.decode())
                else:
                    stream.write(for_terminal(chunk.decode(errors="replace")).encode() if stream.isatty() else chunk)
            (stream or sys.stdout).flush()
            if fault:
                failures += 1
                report("error", fault)
            advance()
    return failures


def _compress(source: IO[bytes], stream: IO[bytes]) -> None:
    with gzip.GzipFile("", "wb", 6, stream, mtime=0) as packed:
        shutil.copyfileobj(source, packed)


class _Journal:
    """The data grows in TARGET.partial. TARGET.progress gets a line for each piece once its data is written."""

    def __init__(self, target: Path, fingerprint: str) -> None:
        self._target = target
        self._fingerprint = fingerprint
        self._data = target.with_name(target.name + ".partial")
        self._log = target.with_name(target.name + ".progress")

    def _finished_pieces(self) -> Iterator[tuple[int, str | None]]:
        """The data's length after each piece, and its fault. A torn or foreign journal yields less, or nothing."""
        with contextlib.suppress(OSError, ValueError, TypeError):
            first, *lines, _ = self._log.read_text(encoding="ascii").split("\n")
            available = self._data.stat().st_size
            for size, fault in map(json.loads, lines if first == self._fingerprint else ()):
                if size > available:
                    return
                yield size, fault

    def write(
        self,
        pieces_from: Callable[[int, int], Iterable[Piece]],
        total: int,
        noun: str,
        finish: Callable[[IO[bytes], IO[bytes]], None] | None,
    ) -> int:
        done = list(self._finished_pieces())
        if done:
            report("note", f"resuming {self._target} after {len(done):,} of {total:,} {noun}")
        faults = [fault for _, fault in done if fault]
        for earlier in faults:
            report("error", earlier)
        written = done[-1][0] if done else 0
        pieces = pieces_from(len(done), written)
        write_text(self._log, "".join(f"{line}\n" for line in (self._fingerprint, *map(json.dumps, done))))
        try:
            with (
                self._data.open("ab") as data,
                self._log.open("a") as log,
                progress_bar(noun, len(done), total) as advance,
            ):
                # A resumed run has to open it again, even where the target is read-only.
                copy_permissions(self._target, self._data, stat.S_IRUSR | stat.S_IWUSR)
                data.seek(data.truncate(written))
                for chunks, fault in pieces:
                    data.writelines(chunks)
                    data.flush()
                    print(json.dumps([data.tell(), fault]), file=log, flush=True)
                    if fault:
                        faults.append(fault)
                        report("error", fault)
                    advance()
        except Exception:
            if not any(True for _ in self._finished_pieces()):
                self._remove()
            raise
        finish = finish or (_compress if self._target.suffix == ".gz" else None)
        if finish is None and not self._target.is_symlink():
            copy_permissions(self._target, self._data)
            self._data.replace(self._target)
        else:
            with self._data.open("rb") as source, atomic_writer(self._target) as stream:
                (finish or shutil.copyfileobj)(source, stream)
        self._remove()
        return len(faults)

    def _remove(self) -> None:
        self._log.unlink(missing_ok=True)
        self._data.unlink(missing_ok=True)
