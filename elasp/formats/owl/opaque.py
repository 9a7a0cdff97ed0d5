"""What is kept of a term that elasp has no form for: its names, and a text that no syntax has shaped."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from elasp.logic.names import RDF, RDFS, THING, XSD, Kind
from elasp.logic.printing import quoted, spell
from elasp.logic.values.data_ranges import Literal

CHARACTERISTICS = ("Functional", "InverseFunctional", "Irreflexive", "Symmetric", "Asymmetric")
_BOUNDS = ("MinCardinality", "MaxCardinality", "ExactCardinality")
_CLASS, _ROLE, _INDIVIDUAL, _DATA = Kind
# What each argument names. The last kind holds for all further arguments.
_ARGUMENTS: dict[tuple[Kind | None, ...], tuple[str, ...]] = {
    (_CLASS,): ("ObjectIntersectionOf", "ObjectUnionOf", "ObjectComplementOf"),
    (_INDIVIDUAL,): ("ObjectOneOf",),
    (_ROLE,): (
        *("ObjectInverseOf", "ObjectHasSelf", "ObjectPropertyChain", "SubObjectPropertyOf"),
        *(f"{name}ObjectProperties" for name in ("Inverse", "Disjoint", "Equivalent")),
        *(f"{name}ObjectProperty" for name in (*CHARACTERISTICS, "Transitive", "Reflexive")),
    ),
    (_DATA,): ("DisjointDataProperties",),
    (_CLASS, _ROLE, _DATA): ("HasKey",),
    (_ROLE, _CLASS): ("ObjectSomeValuesFrom", "ObjectAllValuesFrom", "ObjectPropertyDomain", "ObjectPropertyRange"),
    (_ROLE, _INDIVIDUAL): ("ObjectHasValue",),
    (_DATA, None): ("DataSomeValuesFrom", "DataAllValuesFrom", "DataHasValue", "DataPropertyRange"),
    (None, _ROLE, _CLASS): tuple(f"Object{bound}" for bound in _BOUNDS),
    (None, _DATA, None): tuple(f"Data{bound}" for bound in _BOUNDS),
}
_KINDS = {head: kinds for kinds, heads in _ARGUMENTS.items() for head in heads}
_UNORDERED = frozenset(
    {
        *(family + name for family in ("Object", "Data") for name in ("IntersectionOf", "UnionOf", "OneOf")),
        *(f"{name}ObjectProperties" for name in ("Inverse", "Disjoint", "Equivalent")),
        *("DisjointDataProperties", "Body", "Head", ""),
    }
)


def term_names(term: Any, kind: Kind | None = None) -> Iterator[tuple[Kind, str]]:
    if isinstance(term, str) and kind is not None:
        yield kind, term
    elif isinstance(term, list):
        kinds = (kind,) if term[0] == "" else _KINDS.get(term[0], (None,))
        for place, argument in enumerate(term[1:]):
            yield from term_names(argument, kinds[min(place, len(kinds) - 1)])


def term_text(term: Any) -> str:
    """Functional syntax, with sets in order and without the fillers that go without saying."""
    if isinstance(term, Literal):
        return _literal_text(*term)
    if not isinstance(term, list):
        return spell(Kind.CLASS, term) if isinstance(term, str) else str(term)
    head, *arguments = term
    if head.endswith(_BOUNDS) and arguments[2:] in ([THING], [RDFS + "Literal"]):
        arguments.pop()
    texts = [term_text(argument) for argument in arguments]
    if head in _UNORDERED:
        texts = sorted(set(texts))
        if len(texts) == 1 and head.endswith(("IntersectionOf", "UnionOf")):
            return texts[0]
    elif head == "DatatypeRestriction":
        texts[1:] = sorted({" ".join(texts[start : start + 2]) for start in range(1, len(texts), 2)})
    return f"{head}({' '.join(texts)})"


def _literal_text(lexical: str, datatype: str) -> str:
    if datatype == RDF + "PlainLiteral":
        text, at, language = lexical.rpartition("@")
        lexical, datatype = (text if at else lexical), (f"@{language}" if at and language else XSD + "string")
    return quoted(lexical, '"') + (datatype.lower() if datatype[:1] == "@" else f"^^<{datatype}>")
