"""What a Table Schema declares."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace

from elasp.common.wording import listing
from elasp.formats.tables.cells import moments
from elasp.formats.tables.cells.cells import plain
from elasp.formats.tables.cells.lists import LITERALS
from elasp.formats.tables.cells.notation import Notation
from elasp.formats.tables.cells.texts import Texts
from elasp.formats.tables.description import Declaration, DeclaredColumn, DeclaredLink, Field, Reading
from elasp.formats.tables.packages.descriptor import OWN, Entry
from elasp.logic.names import XSD

MOMENTS = {
    "date": Field(Reading.DATES, moments.DATE),
    "datetime": Field(Reading.DATES, moments.DATE_TIME),
    "time": Field(Reading.TIMES, moments.TIME),
    "duration": Field(Reading.DURATIONS, moments.DURATION),
}
_NUMBERS = Field(Reading.NUMBERS, XSD + "decimal")
# The types that `elasp` can give a field. Its cells may then be written in any way that a sheet's may.
LENIENT = MOMENTS | {
    "string": Field(Reading.TEXT),
    "number": _NUMBERS,
    "boolean": Field(Reading.TRUTHS),
    "ignored": Field(Reading.IGNORED),
}
_AS_TEXT = ("object", "geopoint", "geojson")
_TYPES = ("string", "number", "integer", "boolean", *MOMENTS, "year", "yearmonth", "list", "array", "any", *_AS_TEXT)
_FIELD_KEYS = (
    *("name", "type", "format", "missingValues", "trueValues", "falseValues", "decimalChar", "groupChar"),
    *("bareNumber", "delimiter", "itemType", "categories", "categoriesOrdered", "constraints", "example", OWN),
)
_OWN_FIELD_KEYS = ("type", "delimiter", "decimalChar", "unit", "dayFirst")
_SCHEMA_KEYS = ("fields", "fieldsMatch", "missingValues", "primaryKey", "uniqueKeys", "foreignKeys")
OWN_KEYS = (
    "table",
    "guess",
    "assertions",
    "lists",
    "classesFirst",
    "label",
    "classes",
    "ownsIds",
    "idsRepeat",
    "primaryKey",
    "foreignKeys",
)


def name_of_field(field: Entry) -> str:
    if not (name := " ".join(field.text("name").split())):
        raise field.error("it has no `name`")
    return name


def declaration(resource: Entry, schema: Entry, nulls: tuple[str, ...], tables: Mapping[str, str]) -> Declaration:
    """`tables` has the name of each resource's table."""
    schema.note_others(_SCHEMA_KEYS)
    own, name = resource.own(OWN_KEYS), tables[resource.text("name")]
    guesses, missing = own.flag("guess", True), schema.texts("missingValues")
    keyed = own if "primaryKey" in own else schema
    links = [*schema.entries("foreignKeys", "foreign key"), *own.entries("foreignKeys", "foreign key")]
    return Declaration(
        name,
        is_plain=True,
        columns={name_of_field(each): _column(each, missing, nulls) for each in schema.entries("fields", "field")},
        key=keyed.texts("primaryKey") or (None if guesses and "primaryKey" not in keyed else ()),
        links=tuple(_link(each, name, tables) for each in links),
        guesses_links=guesses,
        guesses_dates=False,
        owns_ids=own.stated("ownsIds"),
        may_repeat=own.flag("idsRepeat", False),
        label=own.text("label") if "label" in own or not guesses else None,
        classes=own.texts("classes") if "classes" in own or not guesses else None,
    )


def _link(key: Entry, table: str, tables: Mapping[str, str]) -> DeclaredLink:
    reference = key.entry("reference")
    columns, targets, resource = key.texts("fields"), reference.texts("fields"), reference.text("resource")
    if not columns or len(targets) not in (0, len(columns)):
        raise key.error("`fields` must list as many as those of its `reference`")
    if "package" in reference or "datapackage" in reference:
        raise key.error("the reference is to another package; copy that resource into this one")
    if resource not in (*tables, *tables.values(), "", "self"):
        raise key.error(f"there is no resource `{resource[:40]}`, only {listing(list(tables), 10)}")
    target = (
        table if not resource or (resource == "self" and resource not in tables) else tables.get(resource, resource)
    )
    return DeclaredLink(columns, target, targets)


def _column(entry: Entry, missing: tuple[str, ...], nulls: tuple[str, ...]) -> DeclaredColumn:
    entry.note_others(_FIELD_KEYS)
    own, kind = entry.own(_OWN_FIELD_KEYS), entry.choice("type", _TYPES, "string")
    separator = {"list": entry.text("delimiter", ","), "array": LITERALS}.get(kind, "")
    if kind in ("list", "array"):
        kind = entry.choice("itemType", _TYPES, "string" if kind == "list" else "any")
    if kind in _AS_TEXT:
        entry.warn(f"the type `{kind}` was read as text")
    if "rdfType" in entry:
        entry.warn("`rdfType` was ignored")
    field = _lenient(own) if "type" in own else _field(entry, kind)
    if field and "unit" in own:
        field = replace(field, unit=own.text("unit"))
    if entry.flag("categoriesOrdered", False):
        field = Field(Reading.ORDERED, order=_order(entry))
    elif labels_of(entry):
        field = Field(Reading.TEXT)
    missing = entry.texts("missingValues") if "missingValues" in entry else missing
    return DeclaredColumn(field, own.text("delimiter", separator), (*map(str.strip, missing), *nulls))


def _lenient(own: Entry) -> Field:
    return replace(
        LENIENT[own.choice("type", LENIENT, "string")],
        decimal_mark=own.choice("decimalChar", ".,", "."),
        is_day_first=own.flag("dayFirst", True),
    )


def _field(entry: Entry, kind: str) -> Field | None:
    if kind in ("number", "integer", "year"):
        mark, group = entry.text("decimalChar", "."), entry.text("groupChar")
        if not mark or mark == group:
            raise entry.error("`decimalChar` must be given, and differ from `groupChar`")
        notation = Notation(mark, group, entry.flag("bareNumber", True), kind != "number")
        return replace(_NUMBERS, decimal_mark=mark, notation=notation)
    if kind == "boolean":
        trues = entry.texts("trueValues") if "trueValues" in entry else Notation.trues
        falses = entry.texts("falseValues") if "falseValues" in entry else Notation.falses
        # Where cells have types, these are the truth values themselves.
        trues, falses = (*trues, *{"true"} - set(falses)), (*falses, "false")
        return Field(Reading.TRUTHS, notation=Notation(trues=trues, falses=falses))
    if kind == "yearmonth":
        return replace(MOMENTS["date"], notation=Notation(pattern="%Y-%m"))
    if kind in MOMENTS and kind != "duration":
        pattern = entry.text("format", "default").removeprefix("fmt:")
        if pattern not in ("default", "any") and "%" not in pattern:
            entry.warn(f"the format `{pattern[:40]}` is no pattern such as `%d.%m.%Y`, and was read as `any`")
        if "%" not in pattern and pattern != "default":
            return replace(MOMENTS[kind], is_order_open=True)
        return replace(MOMENTS[kind], notation=Notation(pattern=pattern * (pattern != "default")))
    return None if kind == "any" else MOMENTS.get(kind, Field(Reading.TEXT))


def labels_of(entry: Entry) -> dict[str, str]:
    """What the categories' codes stand for."""
    categories = [Entry(each, entry.package, entry.place) for each in entry.items("categories") if type(each) is dict]
    return {each.text("value"): each.text("label").strip() for each in categories if each.text("label").strip()}


def _order(entry: Entry) -> tuple[str, ...]:
    labels = labels_of(entry)
    order = tuple(plain(labels.get(each, each)).strip() for each in entry.texts("categories"))
    if not order or not all(order) or len(set(order)) < len(order):
        raise entry.error("`categoriesOrdered` needs `categories`, of which none is empty or repeated")
    return order


def spelled_out(cells: Texts, entry: Entry, column: DeclaredColumn) -> Texts:
    """With labels for the codes of categories."""
    if "categories" not in entry or column.separator:
        return cells
    known = {"", *entry.texts("categories"), *(column.missing or ())}
    others = [f"`{each[:40]}`" for each in cells.compact().values if each not in known]
    if others and not entry.flag("categoriesOrdered", False):
        entry.warn(f"some values are not among the `categories`, and were kept: {listing(others)}")
    labels = labels_of(entry)
    return cells.respelled([labels.get(each, each) for each in cells.values])


def with_namesakes_joined(
    names: list[str], columns: list[Texts], fields: list[Entry], declared: Declaration
) -> tuple[list[str], list[Texts], Declaration]:
    """Fields of one name are one column with several values."""
    said, joined = dict(declared.columns), {}
    for name in [each for each, times in Counter(map(name_of_field, fields)).items() if times > 1]:
        first, *others = (each for each in fields if name_of_field(each) == name)
        if any(each.values != first.values for each in others) or said[name].separator == LITERALS:
            raise first.error(f"fields that share the name `{name[:40]}` must be alike in all else, and no arrays")
        own = [cells for each, cells in zip(names, columns, strict=True) if each == name]
        written = "".join(value for each in own for value in each.values)
        mark = said[name].separator or next(each for each in "|;¦‖\0" if each not in written)
        rows = zip(*(each.cells() for each in own), strict=True)
        joined[name] = Texts.of([mark.join(dict.fromkeys(filter(None, row))) for row in rows])
        said[name] = replace(said[name], separator=mark)
    kept = [place for place, name in enumerate(names) if name not in joined or names.index(name) == place]
    cells = [joined.get(names[place], columns[place]) for place in kept]
    return [names[place] for place in kept], cells, replace(declared, columns=said)
