"""Concepts and axioms as `.el` text that parses back."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from typing import TypeAlias

from elasp.logic import axioms as ax
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import (
    CURIE,
    NOTHING,
    OWL,
    STANDARD_PREFIXES,
    THING,
    WORD,
    XSD,
    Kind,
    expand,
    has_scheme,
    inverted,
    obo_id,
)
from elasp.logic.values import orders, times
from elasp.logic.values.bounds import duration_text
from elasp.logic.values.data_ranges import DataRange, Datatype, Literal
from elasp.logic.values.value_spaces import is_on_a_scale, scale_of

Speller: TypeAlias = Callable[[Kind, str], str]

KEYWORDS = frozenset(
    """and or not that some only value self min max exactly inverse o thing nothing subclassof equivalentto
    disjointwith subpropertyof domain range type types sameas differentfrom inverseof""".split()  # noqa: SIM905
)
_ESCAPES = {"\\": "\\\\", "\n": "\\n", "\r": "\\r", "\t": "\\t"}
_PLAIN_NUMBER = re.compile(r"-?[0-9]+(?:\.[0-9]+)?")
_IRI_BREAKERS = frozenset("<>\n\r")


def quoted(text: str, mark: str = "'") -> str:
    return mark + text.translate(str.maketrans({**_ESCAPES, mark: "\\" + mark})) + mark


def spell(_kind: Kind, name: str) -> str:
    """The name in a form that needs no prefix declarations."""
    if not has_scheme(name):
        return name if WORD.fullmatch(name) and name.lower() not in KEYWORDS else quoted(name)
    if name in (THING, NOTHING):
        return name.removeprefix(OWL)
    short = "owl:" + name.removeprefix(OWL) if name.startswith(OWL) else obo_id(name)
    if short and is_plain_curie(short) and expand(short) == name:
        return short
    return f"<{name}>" if _IRI_BREAKERS.isdisjoint(name) else quoted(name)


def is_plain_curie(text: str) -> bool:
    return CURIE.fullmatch(text) is not None and text.partition(":")[0].lower() not in KEYWORDS


def _datatype(iri: str) -> str:
    prefix = next((prefix for prefix, space in STANDARD_PREFIXES.items() if iri.startswith(space)), None)
    short = f"{prefix}:{iri.removeprefix(STANDARD_PREFIXES[prefix])}" if prefix else ""
    return short if is_plain_curie(short) else spell(Kind.CLASS, iri)


def show_literal(lexical: str, datatype: str) -> str:
    text = quoted(lexical, '"')
    if datatype == XSD + "string":
        return text
    return text + datatype if datatype.startswith("@") else f"{text}^^{_datatype(datatype)}"


def show_bound(bound: Literal, datatype: str) -> str:
    """As it is typed for values of the datatype."""
    if scale_of(bound.datatype) == scale_of(datatype) and is_on_a_scale(bound):
        if orders.is_order(datatype):
            is_word = WORD.fullmatch(bound.lexical) and bound.lexical[0].isalpha() and bound[0].lower() not in KEYWORDS
            return bound.lexical if is_word else quoted(bound.lexical, "'" if bound.lexical else '"')
        if datatype == times.DURATION and (days := times.days_of(*bound)) is not None:
            return duration_text(days)
        if bound.datatype in (times.DATE, times.DATE_TIME, times.TIME):
            return bound.lexical
    is_plain = bound.datatype in (XSD + "integer", XSD + "decimal") and _PLAIN_NUMBER.fullmatch(bound.lexical)
    return bound.lexical if is_plain else show_literal(*bound)


def show_range(data_range: DataRange) -> str:
    def part_text(part: Datatype | Literal) -> str:
        if isinstance(part, Literal):
            return f"{{{show_literal(*part)}}}"
        facets = ", ".join(f"{sign} {show_bound(bound, part.iri)}" for sign, bound in part.facets)
        return _datatype(part.iri) + (f"[{facets}]" if facets else "")

    text = " and ".join(map(part_text, data_range))
    return f"({text})" if len(data_range) > 1 else text


def show(concept: Concept, speller: Speller = spell) -> str:
    def inner(part: Concept) -> str:
        text = show(part, speller)
        return text if isinstance(part, (str, co.Nominal)) else f"({text})"

    def operand(part: Concept) -> str:
        return inner(part) if isinstance(part, (co.And, co.Or)) else show(part, speller)

    def link(role: str) -> str:
        forward = inverted(role)
        return speller(Kind.ROLE, role) if forward is None else f"inverse {speller(Kind.ROLE, forward)}"

    match concept:
        case str():
            return speller(Kind.CLASS, concept)
        case co.And(operands):
            return " and ".join([operand(part) for part in operands])
        case co.Or(operands):
            return " or ".join([operand(part) for part in operands])
        case co.Not(negated):
            return f"not {inner(negated)}"
        case co.Some(role, co.Nominal(individual)):
            return f"{link(role)} value {speller(Kind.INDIVIDUAL, individual)}"
        case co.Some(role, filler):
            return f"{link(role)} some {inner(filler)}"
        case co.Only(role, filler):
            return f"{speller(Kind.ROLE, role)} only {inner(filler)}"
        case co.Cardinality(role, bound, count, filler):
            return f"{speller(Kind.ROLE, role)} {bound} {count} {inner(filler)}"
        case co.Nominal(individual):
            return f"{{{speller(Kind.INDIVIDUAL, individual)}}}"
        case co.HasSelf(role):
            return f"{speller(Kind.ROLE, role)} Self"
        case co.Listed():
            return concept.lexical
        case co.DataValue():
            literal = show_literal(concept.lexical, concept.datatype)
            return f"{speller(Kind.DATA_PROPERTY, concept.property)} value {literal}"
        case co.Comparison(data_property, (Datatype(iri, ((sign, bound), *others)),)):
            return f"{speller(Kind.DATA_PROPERTY, data_property)} {'=' if others else sign} {show_bound(bound, iri)}"
        case co.DataSome(data_property, data_range):
            return f"{speller(Kind.DATA_PROPERTY, data_property)} some {show_range(data_range)}"
    return concept.text


def show_axiom(axiom: ax.Axiom, speller: Speller = spell) -> str:
    """One line. Only `Unsupported` axioms and `Opaque` concepts do not parse back."""

    def role(name: str) -> str:
        return speller(Kind.ROLE, name)

    def individual(name: str) -> str:
        return speller(Kind.INDIVIDUAL, name)

    def data_property(name: str) -> str:
        return speller(Kind.DATA_PROPERTY, name)

    def group(parts: Iterable[str], infix: str, heading: str) -> str:
        texts = list(parts)
        return f" {infix} ".join(texts) if len(texts) == 2 else f"{heading}: {', '.join(texts)}"

    match axiom:
        case ax.SubClassOf(sub, sup):
            return f"{show(sub, speller)} SubClassOf {show(sup, speller)}"
        case ax.EquivalentClasses(concepts):
            return group((show(part, speller) for part in concepts), "EquivalentTo", "EquivalentClasses")
        case ax.DisjointClasses(concepts):
            return group((show(part, speller) for part in concepts), "DisjointWith", "DisjointClasses")
        case ax.SubPropertyOf(chain, super_role) if chain == (super_role, super_role):
            return f"Transitive: {role(super_role)}"
        case ax.SubPropertyOf(chain, super_role):
            return f"{' o '.join(map(role, chain))} SubPropertyOf {role(super_role)}"
        case ax.EquivalentProperties(roles):
            return f"EquivalentProperties: {', '.join(map(role, roles))}"
        case ax.InverseProperties(first, second):
            return f"Symmetric: {role(first)}" if first == second else f"{role(first)} InverseOf {role(second)}"
        case ax.Reflexive(name):
            return f"Reflexive: {role(name)}"
        case ax.Domain(name, concept) | ax.Range(name, concept):
            return f"{role(name)} {type(axiom).__name__} {show(concept, speller)}"
        case ax.SubDataPropertyOf(sub_property, super_property):
            return f"{data_property(sub_property)} SubPropertyOf {data_property(super_property)}"
        case ax.EquivalentDataProperties(names):
            return f"EquivalentProperties: {', '.join(map(data_property, names))}"
        case ax.DataDomain(name, concept):
            return f"{data_property(name)} Domain {show(concept, speller)}"
        case ax.DataPropertyRange(name, data_range):
            return f"{data_property(name)} Range {show_range(data_range)}"
        case ax.FunctionalDataProperty(name):
            return f"Functional: {data_property(name)}"
        case ax.DatatypeDefinition(datatype, data_range):
            return f"Datatype: {_datatype(datatype)} EquivalentTo: {show_range(data_range)}"
        case ax.HasKey(concept, roles, names):
            parts = ", ".join([*map(role, roles), *map(data_property, names)])
            return f"{show(concept, speller)} HasKey: {parts or '()'}"
        case ax.ClassAssertion(name, concept):
            return f"{individual(name)} Type {show(concept, speller)}"
        case ax.RoleAssertion(subject, name, target):
            return f"{individual(subject)} {role(name)} {individual(target)}"
        case ax.SameIndividual(names):
            return group(map(individual, names), "SameAs", "SameIndividual")
        case ax.DifferentIndividuals(names):
            return group(map(individual, names), "DifferentFrom", "DifferentIndividuals")
    return axiom.text
