"""Renders where a concept stands among the classes."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from elasp.cli.options import Format
from elasp.cli.output.terminal import Terminal
from elasp.cli.rendering.fitting import hanging
from elasp.cli.rendering.text import DELIMITERS, json_document, lines_text, table_rows
from elasp.common.answer_rows import placement_fields
from elasp.common.delimited import delimited
from elasp.common.wording import printable
from elasp.results import NamedClass, NearClass, Placement


def placement_header(form: Format, explain: bool, is_batch: bool) -> str:
    columns = ("query_id",) * is_batch + ("relation", "rank", "id", "label", "score") + ("adds", "lacks") * explain
    return delimited([columns], DELIMITERS[form]) if form in DELIMITERS else ""


def placement_text(
    form: Format, placement: Placement, explain: bool, query_id: str | None, terminal: Terminal | None
) -> str:
    if form == Format.JSON:
        return json_document({**({} if query_id is None else {"query_id": query_id}), **placement_fields(placement)})
    if form in DELIMITERS:
        rows = _rows(placement, explain)
        return delimited(rows if query_id is None else ((query_id, *row) for row in rows), DELIMITERS[form])
    lines = [
        *_relatives("equivalent", placement.equivalent, terminal),
        *_relatives("parents", placement.parents, terminal),
        *_relatives("children", placement.children, terminal),
        "",
        *_nearest([each for each in placement.nearest if each.score > 0], terminal),
    ]
    return lines_text(
        lines if query_id is None else [*_wrapped("", f"{query_id}: {placement.query}", terminal), *lines, ""]
    )


def _rows(placement: Placement, explain: bool) -> Iterator[tuple[object, ...]]:
    relatives = {"equivalent": placement.equivalent, "parent": placement.parents, "child": placement.children}
    for relation, classes in relatives.items():
        yield from ((relation, None, each.id, each.label, None, *(None, None) * explain) for each in classes)
    for rank, near in enumerate(placement.nearest, 1):
        differences = (" and ".join(near.adds or ()), " and ".join(near.lacks or ()))
        yield "nearest", rank, near.id, near.label, near.score, *differences * explain


def _wrapped(start: str, text: str, terminal: Terminal | None) -> list[str]:
    text = printable(text).replace("\n", " ")
    return hanging(start, text, terminal.width) if terminal else [start + text]


def _relatives(title: str, classes: Sequence[NamedClass], terminal: Terminal | None) -> Iterator[str]:
    width = max((len(each.id) for each in classes), default=0)
    texts = [f"{each.id:{width}}  {each.label}" if each.label else each.id for each in classes]
    for place, text in enumerate(texts or ["none"]):
        yield from _wrapped(f"{'' if place else title:12}", text, terminal)


def _nearest(classes: Sequence[NearClass], terminal: Terminal | None) -> list[str]:
    if not classes:
        return ["no class scores above 0"]
    rows = [(rank, each.id, each.label, each.score) for rank, each in enumerate(classes, 1)]
    lines, *body = table_rows(("rank", "id", "label", "score"), rows, terminal)
    for row, near in zip(body, classes, strict=True):
        lines += row
        for word, parts in (("adds", near.adds), ("lacks", near.lacks)):
            lines += (line for part in parts or () for line in _wrapped(f"        {word:7}", part, terminal))
    return lines
