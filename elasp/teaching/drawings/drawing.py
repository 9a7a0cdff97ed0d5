"""Draws graphs of elements with Graphviz."""

from __future__ import annotations

import contextlib
import os
import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from elasp.common.files import DRAWING_SYNTAXES, syntax_for, write_text

_MOST_NAMES = 8
_LINE_WIDTH = 34
_FILLS = {"individual": "#dbeafe", "query": "#ede9fe", "concept": "#f8fafc"}


@dataclass(frozen=True)
class Element:
    title: str
    kind: str  # "individual", "query" or "concept"
    # The most specific come first.
    names: tuple[str, ...] = ()
    # Whether it has successors that were left out.
    is_cut_off: bool = False


@dataclass(frozen=True)
class Drawing:
    """Part of a canonical model. An edge is an element's place, a role and another place."""

    elements: Sequence[Element]
    edges: Sequence[tuple[int, str, int]]
    _inputs: Sequence[str] = field(default=(), repr=False)

    @property
    def dot(self) -> str:
        lines = [
            "digraph model {",
            '  graph [rankdir=LR, bgcolor="white", nodesep=0.2, ranksep=0.3, pad=0.15];',
            '  node [shape=box, style="rounded,filled", color="#64748b", fontname="Helvetica", fontsize=12, '
            'height=0.3, margin="0.16,0.06"];',
            '  edge [color="#64748b", fontname="Helvetica", fontsize=11, fontcolor="#334155", arrowsize=0.7];',
        ]
        for place, element in enumerate(self.elements):
            names = [
                *element.names[:_MOST_NAMES],
                *[f"and {len(element.names) - _MOST_NAMES} more"] * (len(element.names) > _MOST_NAMES),
            ]
            body = textwrap.wrap(f"{{{', '.join(names)}}}", _LINE_WIDTH, break_long_words=False) if names else []
            label = _quoted([*textwrap.wrap(element.title, _LINE_WIDTH, break_long_words=False), *body])
            style = ', style="rounded,filled,dashed"' * element.is_cut_off
            lines.append(f'  n{place} [id="n{place}", label={label}, fillcolor="{_FILLS[element.kind]}"{style}];')
        for place, (source, role, target) in enumerate(self.edges):
            lines.append(f'  n{source} -> n{target} [id="e{place}", label={_quoted([role])}];')
        return "\n".join([*lines, "}", ""])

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


def _quoted(lines: list[str]) -> str:
    """Graphviz reads backslashes and entities even inside quotes."""
    escapes = str.maketrans({"\\": "\\\\", '"': '\\"', "&": "&amp;"})
    printable = ("".join(each if each.isprintable() else " " for each in line[:500]) for line in lines)
    return '"' + "\\n".join(line.translate(escapes) for line in printable) + '"'
