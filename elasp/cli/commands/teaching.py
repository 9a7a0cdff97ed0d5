"""`model` and `teach`."""

import sys
from enum import StrEnum
from pathlib import Path
from typing import Annotated

from typer import Option

from elasp import ParameterError
from elasp.cli import options as opt
from elasp.cli.options import Format, Loading, Measuring, with_groups
from elasp.cli.output.messages import report
from elasp.cli.output.suffixes import DRAWINGS, PAGES, TABLES, refuse_contradiction, refuse_other_formats
from elasp.cli.output.targets import emit, protect, reserve
from elasp.cli.rendering.text import json_document, rows_text
from elasp.common.files import DRAWING_SYNTAXES, suffix_of, syntax_for
from elasp.common.wording import printable


class ModelFormat(StrEnum):
    DOT = "dot"
    SVG = "svg"
    TABLE = "table"
    TSV = "tsv"
    CSV = "csv"
    JSON = "json"


class LessonFormat(StrEnum):
    TEXT = "text"
    JSON = "json"


@with_groups
def model(
    loading: Loading,
    files: opt.OptionalFiles = None,
    query: Annotated[str | None, Option("--query", "-q", metavar="CONCEPT", help="Draw this concept's model.")] = None,
    individuals: opt.Individuals = None,
    depth: Annotated[
        int | None,
        Option("--depth", "-k", metavar="K", callback=opt.at_least(0, "the depth"), help="Follow edges this far."),
    ] = None,
    output: Annotated[
        Path | None, Option("--output", "-o", metavar="OUT", help="An .svg, .dot, .tsv, .csv or .json file.")
    ] = None,
    form: Annotated[
        ModelFormat | None,
        Option("--format", case_sensitive=False, help="[default: dot, or by the output's suffix]"),
    ] = None,
) -> None:
    """Draw the canonical model around a concept or some individuals."""
    written = DRAWINGS | TABLES
    refuse_other_formats(output, written)
    refuse_contradiction(form, output, written)
    if output and form is None:
        form = ModelFormat(written.get(suffix_of(output)) or syntax_for(output, None, DRAWING_SYNTAXES))
    reserve(output, files or ())
    kb = loading.load(files)
    protect(output, kb.files)
    drawing = kb.model(query, individuals=individuals or (), depth=depth)
    if form in (None, ModelFormat.DOT, ModelFormat.SVG):
        emit(drawing.svg if form == ModelFormat.SVG else drawing.dot, output)
    elif form == ModelFormat.JSON:
        emit(json_document({"elements": drawing.elements, "edges": drawing.edges}), output)
    else:
        rows = [
            (
                place,
                each.title,
                ", ".join(each.names),
                ", ".join(f"{role} {end}" for start, role, end in drawing.edges if start == place),
            )
            for place, each in enumerate(drawing.elements)
        ]
        emit(rows_text(Format(str(form)), ("element", "title", "names", "successors"), rows, target=output), output)


@with_groups
def teach(
    loading: Loading,
    measuring: Measuring,
    files: opt.Files,
    query: opt.OptionalQuery = None,
    axiom: Annotated[
        str | None, Option("--axiom", "-a", metavar="AXIOM", help="Teach only whether this follows.")
    ] = None,
    html: Annotated[
        Path | None, Option("--html", metavar="OUT", help="Write the lesson as one self-contained page.")
    ] = None,
    pause: Annotated[bool, Option("--step", help="Wait for Enter after each step.")] = False,
    form: Annotated[
        LessonFormat, Option("--format", case_sensitive=False, help="The form of the printed lesson.")
    ] = LessonFormat.TEXT,
) -> None:
    """Walk through the reasoning on a small knowledge base, step by step."""
    if form == LessonFormat.JSON and (html or pause):
        raise ParameterError("--format json goes with neither --html nor --step")
    measure = measuring.build()
    refuse_other_formats(html, PAGES)
    reserve(html, [*files, measuring.params])
    kb = loading.load(files)
    protect(html, kb.files)
    lesson = kb.teach(query, axiom=axiom, measure=measure)
    if html:
        lesson.save(html)
        report("note", f"wrote {html}; open it in a browser")
        return
    if form == LessonFormat.JSON:
        fields: dict[str, object] = {} if axiom is None else {"axiom": axiom, "entailed": lesson.entailed}
        if drawing := lesson.counter_example:
            fields["counter_example"] = {"elements": drawing.elements, "edges": drawing.edges}
        emit(json_document(fields | {"steps": lesson.steps}), None)
        return
    for paragraph in lesson.paragraphs():
        print(printable(paragraph), flush=pause, end="" if pause else "\n")
        if pause and sys.stdin.readline().strip() == "q":
            return
