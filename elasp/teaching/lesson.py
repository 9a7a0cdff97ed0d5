"""A lesson: the steps of reasoning about one small knowledge base, as text and as a page."""

from __future__ import annotations

import json
import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from elasp.common.files import write_text
from elasp.results import LessonStep
from elasp.teaching.drawings.drawing import Drawing

PHASES = ("Normalisation", "Completion", "Canonical model", "Normal form", "Similarity")
GOAL_PHASES = (*PHASES[:2], "Answer")
_PAGE = Path(__file__).with_name("page")
# They are joined into one script, in this order.
_SCRIPTS = ["common.js", "drawings.js", "panels.js", "similarity.js", "exercises.js", "practice.js", "lesson.js"]


@dataclass
class Step:
    phase: int
    title: str
    text: str
    # What the terminal prints beneath. The page shows its panels instead.
    lines: list[str] = field(default_factory=list)
    # What the page highlights or changes.
    marks: dict[str, Any] = field(default_factory=dict)
    # Whether it has no bearing on the lesson's goal. Only the page has it then, on request.
    is_aside: bool = False


@dataclass
class Lesson:
    _steps: list[Step]
    _data: dict[str, Any]
    _drawings: dict[str, Drawing]
    _inputs: Sequence[str]
    # For a lesson about one axiom, whether that follows.
    entailed: bool | None = None

    def __repr__(self) -> str:
        return f"<Lesson of {len(self.steps)} steps>"

    @property
    def _phases(self) -> tuple[str, ...]:
        return PHASES if self.entailed is None else GOAL_PHASES

    @property
    def steps(self) -> tuple[LessonStep, ...]:
        shown = (step for step in self._steps if not step.is_aside)
        return tuple(LessonStep(self._phases[step.phase], step.title, step.text, tuple(step.lines)) for step in shown)

    @property
    def counter_example(self) -> Drawing | None:
        """Where the lesson's axiom does not follow. The first element is in its left side, and not in its right."""
        return replace(self._drawings["model"], _inputs=self._inputs) if self.entailed is False else None

    def paragraphs(self) -> Iterator[str]:
        """The steps as text."""
        phase = None
        for step in self.steps:
            heading = [f"== {self._phases.index(step.phase) + 1}. {step.phase} ==", ""] * (step.phase != phase)
            phase = step.phase
            yield "\n".join(
                [*heading, f"{step.title}: {step.text}", *(f"    {line}".rstrip() for line in step.lines), ""]
            )

    def __str__(self) -> str:
        return "\n".join(self.paragraphs())

    @property
    def html(self) -> str:
        """One page that needs no server and no network."""
        steps = [
            {"phase": step.phase, "title": step.title, "text": step.text, "isAside": step.is_aside, **step.marks}
            for step in self._steps
        ]
        drawings = {name: drawing.svg for name, drawing in self._drawings.items()}
        data = json.dumps({**self._data, "phases": self._phases, "steps": steps, "drawings": drawings}).replace(
            "<", "\\u003c"
        )
        page = (_PAGE / "lesson.html").read_text(encoding="utf-8")
        for mark, names in (("/* style */", ["lesson.css"]), ("/* scripts */", _SCRIPTS)):
            page = page.replace(mark, "\n".join((_PAGE / name).read_text(encoding="utf-8") for name in names))
        return page.replace("/* data */", data)

    def save(self, path: str | os.PathLike[str]) -> None:
        write_text(Path(path), self.html, self._inputs)

    def _repr_html_(self) -> str:
        import html

        return (
            '<iframe sandbox="allow-scripts" style="width:100%;height:44rem;border:0" '
            f'srcdoc="{html.escape(self.html)}"></iframe>'
        )
