"""The table of formats. A new format is one entry here, a sign in `recognition.py`, and its reader."""

from __future__ import annotations

import pkgutil
from collections.abc import Callable
from dataclasses import dataclass

from elasp.errors import InputError
from elasp.formats import recognition as signs
from elasp.logic.ontology import Document, Naming


@dataclass(frozen=True)
class Format:
    """A reader or a writer is `module:function` below this package, so that only those in use are imported."""

    name: str
    is_recognised: Callable[[signs.Sample], bool]
    # Takes the text and the file's name, and gives a document.
    reader: str
    naming: Naming = Naming.EXACT
    # Takes a document, and gives text.
    writer: str | None = None
    # The endings of an output's name that ask for this format.
    suffixes: tuple[str, ...] = ()
    # A format that can look the same, and is tried where this one's reader fails.
    fallback: str | None = None

    def read(self, text: str, source: str) -> Document:
        document: Document = pkgutil.resolve_name(f"{__package__}.{self.reader}")(text, source)
        document.naming = self.naming
        return document

    def write(self, document: Document) -> str:
        text: str = pkgutil.resolve_name(f"{__package__}.{self.writer}")(document)
        return text


@dataclass(frozen=True)
class Refused:
    """Something that users give by mistake."""

    is_recognised: Callable[[signs.Sample], bool]
    advice: str


def _owl(
    name: str,
    sign: Callable[[signs.Sample], bool],
    reader: str,
    writer: str,
    *more_suffixes: str,
    fallback: str | None = None,
) -> Format:
    suffixes = (f".{name}", *more_suffixes)
    return Format(name, sign, f"owl.{reader}", Naming.EXACT, f"owl.writing.{writer}", suffixes, fallback)


# The first that recognises a file gets it.
_TABLE = (
    Refused(signs.is_web_page, "this is a web page, not an ontology; download the raw file"),
    _owl("owx", signs.is_owl_xml, "xml:read_owl_xml", "xml:write_owl_xml"),
    _owl("rdf", signs.is_xml, "rdf:read_rdf_xml", "rdf:write_rdf_xml", ".owl", ".xml"),
    Refused(signs.is_json, "JSON is not a format that elasp reads; use the OBO or OWL release"),
    _owl("ofn", signs.is_functional, "functional:read_functional", "functional:write_functional"),
    _owl("ttl", signs.is_turtle, "rdf:read_turtle", "rdf:write_turtle"),
    Format("obo", signs.is_obo, "obo.reader:read_obo"),
    _owl("omn", signs.is_manchester, "horned:read_manchester", "manchester:write_manchester", fallback="el"),
    Format("gaf", signs.is_gaf, "annotations.gaf:read_gaf", Naming.ANNOTATIONS),
    Format("hpoa", signs.is_hpoa, "annotations.hpoa:read_hpoa", Naming.ANNOTATIONS),
    Format("table", signs.is_table, "tables.assertion_table:read_table", Naming.TABLE),
    Format("el", signs.is_anything, "el.reader:read_el", Naming.TYPED, "el.writer:write_el", (".el",)),
)
FORMATS = {each.name: each for each in _TABLE if isinstance(each, Format)}


def syntaxes() -> dict[str, tuple[str, ...]]:
    """Each syntax that can be written, with the endings of a file's name that ask for it."""
    return {name: FORMATS[name].suffixes for name in sorted(FORMATS) if FORMATS[name].writer}


def read_document(text: str, source: str) -> Document:
    sample = signs.Sample(text, source)
    found = next(each for each in _TABLE if each.is_recognised(sample))
    if isinstance(found, Refused):
        raise InputError(found.advice, source)
    try:
        return found.read(text, source)
    except InputError as error:
        if found.fallback is None:
            raise
        try:
            return FORMATS[found.fallback].read(text, source)
        except InputError as other:
            # The reader that got further knows the fault.
            raise (other if (other.line or 0) >= (error.line or 0) else error) from None
