"""`find`."""

from typing import Annotated

from typer import Option

from elasp import ParameterError
from elasp.cli import options as opt
from elasp.cli.options import Format, Loading, with_groups
from elasp.cli.output.targets import emit
from elasp.cli.rendering.text import json_document, rows_text


@with_groups
def find(
    loading: Loading,
    files: opt.Files,
    words: Annotated[str, Option("--query", "-q", metavar="WORDS", help="Words, their beginnings, or an id.")],
    top: opt.Top = 10,
    kind: Annotated[
        list[str] | None,
        Option("--kind", metavar="KIND", help="Only a class, role, individual or 'data property'. Repeatable."),
    ] = None,
    form: opt.FormatOption = Format.TABLE,
) -> None:
    """Search ids, labels and synonyms, and count the individuals that have each class."""
    if not words.strip():
        raise ParameterError("give some words to search for")
    names = loading.load(files).find(words, top=top or 10, kind=kind or None)
    if form == Format.JSON:
        emit(json_document({"names": names}))
        return
    rows = [
        (
            each.id,
            each.label,
            each.kind,
            each.individuals,
            None if form == Format.TABLE and each.matched in (each.id, each.label) else each.matched,
        )
        for each in names
    ]
    emit(rows_text(form, ("id", "label", "kind", "individuals", "matched"), rows, "no names match"))
