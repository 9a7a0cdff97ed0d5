"""A proof as an indented tree, and as a drawing."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from elasp.results import ProofStep
from elasp.teaching.drawings.picture import Picture, dot_text

_LINE_WIDTH = 40


@dataclass(frozen=True)
class Proof(Picture):
    """Each step follows from its premises. The leaves are the user's axioms."""

    root: ProofStep
    _inputs: Sequence[str] = field(default=(), repr=False)

    def lines(self) -> Iterator[str]:
        pending = [(self.root, "", "")]
        while pending:
            step, branch, indent = pending.pop()
            yield f"{branch}{step.axiom}" + (f"  [{_place(step)}]" if step.file else "")
            for place, premise in enumerate(reversed(step.premises)):
                pending.append((premise, indent + ("├─ " if place else "└─ "), indent + ("│  " if place else "   ")))

    def __str__(self) -> str:
        return "\n".join(self.lines())

    @property
    def dot(self) -> str:
        lines = [
            "digraph proof {",
            '  graph [rankdir=RL, bgcolor="white", nodesep=0.15, ranksep=0.35, pad=0.15];',
            '  node [shape=box, style="rounded,filled", color="#64748b", fontname="Helvetica", fontsize=12, '
            'height=0.3, margin="0.16,0.06"];',
            '  edge [color="#64748b", arrowsize=0.7];',
        ]
        steps = [self.root]
        for place, step in enumerate(steps):  # grows by each step's premises
            text = textwrap.wrap(step.axiom, _LINE_WIDTH, break_long_words=False) + [_place(step)] * bool(step.file)
            fill = "#dbeafe" if step.file else "#f8fafc" if place else "#ede9fe"
            lines.append(f'  n{place} [label={dot_text(text)}, fillcolor="{fill}"];')
            lines += (f"  n{len(steps) + offset} -> n{place};" for offset in range(len(step.premises)))
            steps += step.premises
        return "\n".join([*lines, "}", ""])


def _place(step: ProofStep) -> str:
    return f"{step.file}:{step.line}" if step.line else str(step.file)
