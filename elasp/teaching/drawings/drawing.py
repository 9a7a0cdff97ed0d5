"""Draws graphs of elements with Graphviz."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence
from dataclasses import dataclass, field

from elasp.teaching.drawings.picture import Picture, dot_text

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
class Drawing(Picture):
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
            body = textwrap.wrap(", ".join(names), _LINE_WIDTH, break_long_words=False)
            title = element.title + ":" * bool(names)
            label = dot_text([*textwrap.wrap(title, _LINE_WIDTH, break_long_words=False), *body])
            style = ', style="rounded,filled,dashed"' * element.is_cut_off
            lines.append(f'  n{place} [id="n{place}", label={label}, fillcolor="{_FILLS[element.kind]}"{style}];')
        for place, (source, role, target) in enumerate(self.edges):
            lines.append(f'  n{source} -> n{target} [id="e{place}", label={dot_text([role])}];')
        return "\n".join([*lines, "}", ""])
