"""`check`, `classify`, `realize`, `instances`, `convert` and `describe`."""

import dataclasses
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Annotated

import typer
from typer import Option

import elasp
from elasp.cli import options as opt
from elasp.cli.options import Format, Loading, with_groups
from elasp.cli.output.messages import LOGICAL_NO
from elasp.cli.output.suffixes import TABLES, format_for, ontology_suffixes
from elasp.cli.output.targets import emit, protect, reserve
from elasp.cli.output.terminal import terminal_for
from elasp.cli.rendering.sheets import sheet_lines
from elasp.cli.rendering.text import Shown, class_texts, json_document, lines_text, rows_text
from elasp.common.answer_rows import delimited_cells
from elasp.common.files import suffix_of, syntax_for
from elasp.common.wording import count, titles_of
from elasp.results import Check, CitedAxiom

_PLURALS = {
    "classes": "class",
    "roles": "role",
    "individuals": "individual",
    "axioms": "axiom",
    "assertions": "assertion",
}


def _joined(ids: Iterable[str], form: Format) -> str:
    return (", " if form == Format.TABLE else "|").join(ids)


def _cited(axiom: CitedAxiom) -> tuple[object, ...]:
    return axiom.file, axiom.line, axiom.axiom


def _check_lines(result: Check, texts: Callable[[Iterable[str]], list[str]]) -> Iterator[str]:
    yield from sheet_lines(result)
    if result.languages:
        yield f"labels: {', then '.join(result.languages)}" + "; --language chooses" * (len(result.languages) > 1)
    yield ", ".join(count(number, _PLURALS[noun], noun) for noun, number in result.counts.items())
    yield "consistent" if result.consistent else "inconsistent, because of:"
    if result.unsatisfiable:
        yield (
            f"{count(len(result.unsatisfiable), 'unsatisfiable class', 'unsatisfiable classes')}: "
            f"{', '.join(texts(result.unsatisfiable))}"
        )
    for name, axioms in zip(texts(result.why), result.why.values(), strict=True):
        yield from [f"{name} is unsatisfiable because of:"] * result.consistent
        yield from (f"    {axiom}" for axiom in axioms)
    if len(result.unsatisfiable) > len(result.why):
        yield "For the others, ask `elasp entails --why -a 'NAME SubClassOf Nothing'`."
    if result.unsupported:
        yield f"{count(len(result.unsupported), 'axiom')} not used in full:"
        yield from (f"    {axiom}  [{axiom.reason}]" for axiom in result.unsupported)


@with_groups
def check(
    loading: Loading,
    files: opt.Files,
    strict: Annotated[bool, Option("--strict", help="Exit with 1 on an unsatisfiable class too.")] = False,
    labels: opt.Labels = False,
    form: opt.FormatOption = Format.TABLE,
) -> None:
    """Check consistency, explain unsatisfiable classes, and show how columns were read and what is not used."""
    kb = loading.load(files)
    result = kb.check(labels=labels)
    if form == Format.JSON:
        emit(json_document(result))
    elif form == Format.TABLE:
        # A warning has counted the axioms that are not used. A long list of them would bury the failure.
        shown = dataclasses.replace(result, unsupported=()) if strict and result.unsatisfiable else result
        emit(lines_text(_check_lines(shown, lambda ids: class_texts(kb, ids, labels))))
    else:
        finding = "unsatisfiable" if result.consistent else "inconsistent"
        rows = [(finding, name, *_cited(axiom)) for name, axioms in result.why.items() for axiom in axioms]
        rows += [(finding, name, None, None, None) for name in result.unsatisfiable if name not in result.why]
        rows += [("unsupported", axiom.reason, *_cited(axiom)) for axiom in result.unsupported]
        rows += [(f"column of {each.reading}", each.name, each.file, None, None) for each in result.columns]
        rows += [(f"link to {each.target}", each.column, each.file, None, None) for each in result.links]
        emit(rows_text(form, ("finding", "subject", "file", "line", "axiom"), rows))
    if not result.consistent or (strict and result.unsatisfiable):
        raise typer.Exit(LOGICAL_NO)


@with_groups
def classify(
    loading: Loading,
    files: opt.Files,
    new: Annotated[bool, Option("--new", help="Give only what is inferred and not stated.")] = False,
    labels: opt.Labels = False,
    form: opt.FormatForFile = None,
    output: Annotated[
        Path | None,
        Option(
            "--output",
            "-o",
            metavar="OUT",
            help="Write here; as an ontology if the suffix is one of convert's.",
        ),
    ] = None,
) -> None:
    """Compute each class's direct parents and equivalents."""
    form = format_for(form, output, written=[*TABLES, *ontology_suffixes()])
    reserve(output, files)
    kb = loading.load(files)
    protect(output, kb.files)
    if output and suffix_of(output) in ontology_suffixes():
        kb.convert(output, inferred=True, new=new, labels=labels)
        return
    result = kb.classify(new=new, labels=labels)
    if form == Format.JSON:
        emit(json_document(result), output)
        return

    def joined(ids: Iterable[str]) -> str:
        return _joined(class_texts(kb, ids, labels), form)

    rows = [(each.id, each.label, joined(each.parents), joined(each.equivalent)) for each in result.classes]
    for each in result.unsatisfiable:
        name = kb.lookup(each, kind="class") if labels else None
        rows.append((each, name.label if name else None, "", "Nothing"))
    nothing = "nothing is inferred that is not stated" if new else "no classes"
    emit(rows_text(form, ("id", "label", "parents", "equivalent"), rows, nothing, output), output)


@with_groups
def realize(loading: Loading, files: opt.Files, form: opt.FormatOption = Format.TABLE) -> None:
    """Compute each individual's most specific classes."""
    kb = loading.load(files)
    individuals = kb.realize()
    rows = [(each.id, each.label, _joined(each.types, form)) for each in individuals]
    emit(
        json_document({"individuals": individuals})
        if form == Format.JSON
        else rows_text(form, ("id", "label", "types"), rows, "no individuals")
    )


@with_groups
def instances(
    loading: Loading,
    files: opt.Files,
    query: opt.Query,
    table: opt.FromTable = None,
    show: opt.Show = None,
    form: opt.FormatOption = Format.TABLE,
) -> None:
    """List the ordinary instances of a concept."""
    kb = loading.load(files)
    found = kb.instances(query, table=table, show=opt.shown(show, form == Format.TABLE and bool(terminal_for(None))))
    values = [getattr(each, "values", {}) for each in found]
    cells = (map(Shown, own.values()) if form == Format.TABLE else delimited_cells(own) for own in values)
    rows = [(each.id, each.label, *own) for each, own in zip(found, cells, strict=True)]
    titles = ("id", "label", *titles_of(values[0] if values else (), ("id", "label")).values())
    nothing = "no instances; `elasp relax` ranks the near misses"
    emit(
        json_document({"query": query, "instances": found})
        if form == Format.JSON
        else rows_text(form, titles, rows, nothing)
    )


@with_groups
def convert(
    loading: Loading,
    files: opt.Files,
    output: Annotated[
        Path,
        Option("--output", "-o", metavar="OUT", help="Ends in .el, .owl, .ofn, .owx, .omn, .rdf or .ttl."),
    ],
    syntax: Annotated[
        str | None,
        Option("--to", metavar="SYNTAX", help=f"One of {', '.join(elasp.syntaxes())}, whatever the suffix."),
    ] = None,
) -> None:
    """Write the files as one .el or OWL file."""
    syntax = syntax_for(output, syntax, elasp.syntaxes())
    reserve(output, files)
    loading.load(files).convert(output, syntax=syntax)


@with_groups
def describe(
    loading: Loading,
    files: opt.Files,
    output: Annotated[
        Path | None,
        Option("--output", "-o", metavar="OUT", help="Such as datapackage.json, in a folder that holds the files."),
    ] = None,
) -> None:
    """Write how the tables were read as a Data Package. Edit it, and give it in their place, to overrule a guess."""
    reserve(output, files)
    text = loading.load(files).describe(output)
    if output is None:
        emit(text)
