"""Reads `.el` files, and single concepts and axioms in the same syntax."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from elasp.errors import InputError
from elasp.formats.el.axioms import AxiomReader
from elasp.formats.el.parser import parse
from elasp.formats.el.statements import NO_PROPERTY, Statement
from elasp.formats.el.typed_names import Names, typed_name
from elasp.logic import axioms as ax
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import XSD, Kind, inverted
from elasp.logic.ontology import Document
from elasp.logic.printing import spell
from elasp.logic.values.bounds import UNREAD, bound_of, misfit

# A query that a terminal has wrapped can be pasted back.
_BREAK_IN_A_CONDITION = re.compile(r"(?<= [<>=])\n *|(?<= [<>!]=)\n *|\n *(?=(?:[<>!]?=|[<>]|some|value) )")


@dataclass
class ElDocument(Document):
    # The properties in comparisons such as `rent <= 600`, each with the datatype that was taken for its numbers.
    compared: dict[str, str] = field(default_factory=dict)
    # Kept until the other files have had their say on data properties.
    statements: list[Statement] = field(default_factory=list)


def parse_query(text: str, source: str) -> Concept:
    """With its names still as typed."""
    if not text.strip():
        raise InputError("the concept is empty", source)
    typed: Concept = parse(_BREAK_IN_A_CONDITION.sub(" ", re.sub(r"\r\n?", "\n", text).strip()), "query", source)
    return typed


def parse_concept(text: str, names: Names, source: str = "query") -> Concept:
    typed = parse_query(text, source)
    try:
        return names.concept(typed)
    except InputError as error:
        raise InputError(error.cause, source) from None


def parse_axioms(text: str, names: Names, source: str = "axiom") -> list[ax.Axiom]:
    document = Document(source)
    AxiomReader(document, names).read(parse(text, "file", source, names.kinds))
    if not document.axioms:
        raise InputError("there is no axiom in the text", source)
    return document.axioms


def read_el(text: str, source: str) -> ElDocument:
    return read_statements(parse(text, "file", source), source, (), {})


def read_statements(
    statements: list[Statement], source: str, data_properties: Collection[str], number_types: Mapping[str, str]
) -> ElDocument:
    """`data_properties` are names that other files have as such, and `number_types` those of properties' values."""
    document = ElDocument(source, statements=statements)
    document.names[Kind.DATA_PROPERTY] = dict.fromkeys(data_properties)
    document.prefixes.update((each.subject, each.objects[0]) for each in statements if each.keyword == "prefix")

    def declare(kind: Kind, name: str) -> str:
        document.names[kind][name] = None
        return name

    def number_type(name: str) -> str:
        return document.compared.setdefault(name, number_types.get(name, XSD + "decimal"))

    frames = (each for each in statements if each.keyword == "frame" and each.subject == "datatype")
    datatypes = {typed_name(name, document.prefixes) for each in frames for name in each.objects if type(name) is str}
    names = Names(document.prefixes, declare, document.kinds_of, datatypes, number_type, steps_back=False)
    # What shows a name to be a data property counts wherever it stands: it tells a data value from an individual.
    for statement in statements:
        for token in _data_properties(statement, names):
            names.name(Kind.DATA_PROPERTY, token)
    AxiomReader(document, names).read(statements)
    return document


def check_bounds(document: ElDocument, datatypes_of: Callable[[str], Collection[str]]) -> None:
    """Once all files have said what the values of the properties are."""
    seen: set[Concept] = set()
    for axiom, line in zip(document.axioms, document.lines, strict=True) if document.compared else ():
        for part in (part for concept in ax.axiom_concepts(axiom) for part in co.subconcepts(concept)):
            if isinstance(part, co.Comparison) and part not in seen:
                seen.add(part)
                name, bound = spell(Kind.DATA_PROPERTY, part.property), bound_of(part)
                if cause := misfit(name, bound, datatypes_of(part.property)):
                    if bound.datatype == UNREAD:
                        meant = f"\n    did you mean `{name} some {spell(Kind.CLASS, bound.lexical)}`?"
                        is_equality = len(part.range[0][1]) > 1 and not datatypes_of(part.property)
                        raise InputError(cause + meant * is_equality, document.source, line)
                    document.warnings.append(f"{Path(document.source).name}:{line}: {cause}")


def _data_properties(statement: Statement, names: Names) -> Iterator[str]:
    keyword, subject, objects, _ = statement
    if (keyword, subject) == ("frame", "dataproperty"):
        yield from (each for each in objects if isinstance(each, str))
    elif keyword == "range" and subject and any(map(names.is_data_range, objects)):
        yield subject
    elif keyword != "annotations":
        concepts = (each for each in (subject, *objects) if each and not isinstance(each, (str, tuple)))
        for part in (part for concept in concepts for part in co.subconcepts(concept)):
            if isinstance(part, (co.DataValue, co.DataSome)) and part.property != NO_PROPERTY:
                yield part.property
            elif isinstance(part, co.Some) and names.is_data_range(part.filler) and not inverted(part.role):
                yield part.role
