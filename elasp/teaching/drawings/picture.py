"""What can be drawn: DOT text, laid out by Graphviz."""

from __future__ import annotations

import os
from abc import ABC, abstractmethod
from collections.abc import Sequence
from pathlib import Path

from elasp.common.files import DRAWING_SYNTAXES, syntax_for, write_text
from elasp.teaching.drawings.layout import svg_of


class Picture(ABC):
    # The files that it must not be saved over.
    _inputs: Sequence[str]

    @property
    @abstractmethod
    def dot(self) -> str: ...

    @property
    def svg(self) -> str:
        return svg_of(self.dot)

    def save(self, path: str | os.PathLike[str]) -> None:
        """As SVG or DOT, by the file's suffix."""
        target = Path(path)
        write_text(target, self.svg if syntax_for(target, None, DRAWING_SYNTAXES) == "svg" else self.dot, self._inputs)

    def _repr_svg_(self) -> str:
        return self.svg


def dot_text(lines: list[str]) -> str:
    """Graphviz reads backslashes and entities even inside quotes."""
    escapes = str.maketrans({"\\": "\\\\", '"': '\\"', "&": "&amp;"})
    printable = ("".join(each if each.isprintable() else " " for each in line[:500]) for line in lines)
    return '"' + "\\n".join(line.translate(escapes) for line in printable) + '"'
