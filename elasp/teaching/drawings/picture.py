"""What can be drawn: DOT text, laid out by Graphviz."""

from __future__ import annotations

import contextlib
import os
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from pathlib import Path

from elasp.common.files import DRAWING_SYNTAXES, syntax_for, write_text


class Picture(ABC):
    # The files that it must not be saved over.
    _inputs: Sequence[str]

    @property
    @abstractmethod
    def dot(self) -> str: ...

    @property
    def svg(self) -> str:
        import pygraphviz

        with _without_library_messages():
            document: str = pygraphviz.AGraph(string=self.dot).draw(format="svg", prog="dot").decode()
        return document[document.index("<svg") :]

    def save(self, path: str | os.PathLike[str]) -> None:
        """As SVG or DOT, by the file's suffix."""
        target = Path(path)
        write_text(target, self.svg if syntax_for(target, None, DRAWING_SYNTAXES) == "svg" else self.dot, self._inputs)

    def _repr_svg_(self) -> str:
        return self.svg


@contextlib.contextmanager
def _without_library_messages() -> Iterator[None]:
    """The bundled Fontconfig complains on standard error about the system's newer settings."""
    saved = os.dup(2)
    try:
        with open(os.devnull, "wb") as sink:
            os.dup2(sink.fileno(), 2)
        yield
    finally:
        os.dup2(saved, 2)
        os.close(saved)


def dot_text(lines: list[str]) -> str:
    """Graphviz reads backslashes and entities even inside quotes."""
    escapes = str.maketrans({"\\": "\\\\", '"': '\\"', "&": "&amp;"})
    printable = ("".join(each if each.isprintable() else " " for each in line[:500]) for line in lines)
    return '"' + "\\n".join(line.translate(escapes) for line in printable) + '"'
