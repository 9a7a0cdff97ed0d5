"""Writes Manchester syntax."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterator
from typing import Any

from elasp.errors import UnsupportedError
from elasp.formats.characters import plain_text
from elasp.formats.owl.terms import CARDINALITIES, Term
from elasp.formats.owl.writing.functional import entity_text, literal_text
from elasp.formats.owl.writing.structure import ANONYMOUS, Entity, Structure, without_repeats
from elasp.logic import axioms as ax
from elasp.logic import concepts as co
from elasp.logic.names import STANDARD_PREFIXES
from elasp.logic.ontology import Document
from elasp.logic.values.data_ranges import FACETS, Literal

_SIGNS = {facet: sign for sign, facet in FACETS.items()}
_CONNECTIVES = {"ObjectIntersectionOf": " and ", "DataIntersectionOf": " and ", "ObjectUnionOf": " or "}
_RESTRICTIONS = {
    **dict.fromkeys(("ObjectSomeValuesFrom", "DataSomeValuesFrom"), "some"),
    **dict.fromkeys(("ObjectHasValue", "DataHasValue"), "value"),
    "ObjectAllValuesFrom": "only",
}
# The axioms that go into the frame of their first argument.
_SECTIONS = {
    "SubClassOf": "SubClassOf",
    "InverseObjectProperties": "InverseOf",
    **dict.fromkeys(("SubObjectPropertyOf", "SubDataPropertyOf"), "SubPropertyOf"),
    **dict.fromkeys(("ObjectPropertyDomain", "DataPropertyDomain"), "Domain"),
    **dict.fromkeys(("ObjectPropertyRange", "DataPropertyRange"), "Range"),
    **dict.fromkeys(("EquivalentObjectProperties", "EquivalentDataProperties", "DatatypeDefinition"), "EquivalentTo"),
}
_PAIR_SECTIONS = {"EquivalentClasses": "EquivalentTo", "DisjointClasses": "DisjointWith"}
_CHARACTERISTICS = {
    "TransitiveObjectProperty": "Transitive",
    "ReflexiveObjectProperty": "Reflexive",
    "SymmetricObjectProperty": "Symmetric",
    "FunctionalDataProperty": "Functional",
}


def write_manchester(document: Document) -> str:
    axioms = [each for axiom in document.axioms for part in without_repeats(axiom) for each in _for_frames(part)]
    structure = Structure(dataclasses.replace(document, axioms=axioms))
    structure.refuse_puns("Class", "ObjectProperty", "DataProperty")
    # The OWL API knows only the names that have a frame, be they built in or not.
    frames: dict[Entity | None, list[str]] = {each: [] for each in (*structure.entities, None)}
    for term in structure.terms:
        for subject, section in _sections(term):
            frames[subject].append(section)
    blocks = ["\n".join(f"Prefix: {name}: <{iri}>" for name, iri in STANDARD_PREFIXES.items()), "Ontology:"]
    for subject, sections in frames.items():
        blocks += ["\n    ".join([_heading(subject), *sections])] if subject else sections
    return plain_text("\n\n".join(blocks) + "\n")


def _for_frames(axiom: ax.Axiom) -> list[ax.Axiom]:
    """Manchester syntax has no frame for a complex subclass, so C ⊑ D is written as C ≡ C ⊓ D."""
    match axiom:
        case ax.SubClassOf(co.Or(operands), sup):
            return [each for operand in operands for each in _for_frames(ax.SubClassOf(operand, sup))]
        case ax.SubClassOf(sub, sup) if not isinstance(sub, str):
            both = co.conjunction([sub, sup])
            return [ax.EquivalentClasses((sub, both))] * (both is not sub)
    return [axiom]


def _heading(entity: Entity) -> str:
    return f"{'Individual' if entity.type in ('NamedIndividual', ANONYMOUS) else entity.type}: {entity_text(entity)}"


def _sections(term: Term) -> Iterator[tuple[Entity | None, str]]:
    """Each with the subject of its frame, if it stands in one."""
    match term:
        case ["Declaration", _]:
            pass
        case ["AnnotationAssertion", annotation, subject, value]:
            yield subject, f"Annotations: {_text(annotation)} {literal_text(value, True)}"
        case ["ClassAssertion", concept, subject]:
            yield subject, f"Types: {_text(concept)}"
        case ["ObjectPropertyAssertion" | "DataPropertyAssertion", name, subject, value]:
            yield subject, f"Facts: {_text(name)} {_text(value)}"
        case ["SubObjectPropertyOf", ["ObjectPropertyChain", *chain], subject]:
            yield subject, f"SubPropertyChain: {' o '.join(map(_text, chain))}"
        case ["HasKey", subject, [_, *roles], [_, *properties]]:
            if not isinstance(subject, Entity) or not (roles or properties):
                raise UnsupportedError(
                    f"Manchester syntax has only keys of a named class with some property, unlike that of "
                    f"{_text(subject)[:200]}; use another syntax"
                )
            yield subject, f"HasKey: {', '.join(map(_text, roles + properties))}"
        case [head, subject] if head in _CHARACTERISTICS:
            yield subject, f"Characteristics: {_CHARACTERISTICS[head]}"
        case [head, subject, *others] if head in _SECTIONS:
            yield from ((subject, f"{_SECTIONS[head]}: {_text(other)}") for other in others)
        case [head, Entity() as subject, other] if head in _PAIR_SECTIONS:
            yield subject, f"{_PAIR_SECTIONS[head]}: {_text(other)}"
        case [head, *members]:
            yield None, f"{head}: {', '.join(map(_text, members))}"


def _inner(term: Any) -> str:
    is_closed = not isinstance(term, list) or term[0] in ("ObjectOneOf", "DataOneOf", "DatatypeRestriction")
    return _text(term) if is_closed else f"({_text(term)})"


def _operand(term: Any) -> str:
    """After a data range, the OWL API takes `and` and `or` to continue the range."""
    is_open = isinstance(term, list) and term[0] in (*_CONNECTIVES, "DataSomeValuesFrom")
    return _inner(term) if is_open else _text(term)


def _text(term: Any) -> str:
    match term:
        case Entity():
            return entity_text(term)
        case Literal():
            return literal_text(term)
        case [head, *operands] if head in _CONNECTIVES:
            return _CONNECTIVES[head].join([_operand(each) for each in operands])
        case [head, name, filler] if head in _RESTRICTIONS:
            return f"{_text(name)} {_RESTRICTIONS[head]} {_inner(filler)}"
        case [head, number, role, filler] if head in CARDINALITIES:
            return f"{_text(role)} {CARDINALITIES[head]} {number} {_inner(filler)}"
        case ["ObjectComplementOf", operand]:
            return f"not {_inner(operand)}"
        case ["ObjectHasSelf", role]:
            return f"{_text(role)} Self"
        case ["DatatypeRestriction", datatype, *facets]:
            return f"{_text(datatype)}[{', '.join(f'{_SIGNS[facet]} {_text(bound)}' for _, facet, bound in facets)}]"
    _, member = term
    return f"{{{_text(member)}}}"
