"""The part of a knowledge base that a lesson's rules cover, as a knowledge base of its own."""

from __future__ import annotations

import dataclasses
import itertools
from collections.abc import Collection
from typing import NamedTuple

from elasp.logic import axioms as ax
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import BOTTOM_ROLE, THING, TOP_ROLE, Kind
from elasp.logic.ontology import Ontology
from elasp.models.reasoner import Reasoner
from elasp.models.sources import Sources
from elasp.teaching.phases.normalisation import is_basic


class Omission(NamedTuple):
    axiom: ax.Axiom
    source: str
    line: int
    # What the rules do not cover.
    construct: str
    # The consequences of the axiom that are taught in its place.
    kept: list[ax.Axiom]


def beyond_the_course(axiom: ax.Axiom, ranged_roles: Collection[str]) -> str | None:
    """What keeps the four completion rules, with those for roles and Nothing, from being complete for the axiom."""
    if isinstance(axiom, ax.Unsupported):
        return axiom.kind
    if isinstance(axiom, ax.InverseProperties):
        return "`Symmetric`" if axiom.first == axiom.second else "`InverseOf`"
    if isinstance(axiom, (ax.Reflexive, ax.SameIndividual)):
        return "`Reflexive`" if isinstance(axiom, ax.Reflexive) else "`SameAs`"
    if isinstance(axiom, ax.DATA_AXIOMS):
        return "keys and axioms about data properties"
    if {(Kind.ROLE, TOP_ROLE), (Kind.ROLE, BOTTOM_ROLE)} & set(ax.axiom_signature(axiom)):
        return "the top or bottom role"
    for concept in ax.axiom_concepts(axiom):
        for part in co.subconcepts(concept):
            if not isinstance(part, (co.And, co.Some)) and not is_basic(part):
                return co.construct_name(part)
            operands = part.operands if isinstance(part, co.And) else (concept,)
            if any(isinstance(each, co.Nominal) for each in operands):
                return "a nominal outside `value`"
            is_value = isinstance(part, co.Some) and isinstance(part.filler, co.Nominal) and part.role in ranged_roles
            if is_value and not (isinstance(axiom, ax.ClassAssertion) and part in co.conjuncts(concept)):
                return "`value` on a role with a range"
    return None


def _consequences(axiom: ax.Axiom, ranged_roles: Collection[str]) -> list[ax.Axiom]:
    """Axioms that follow from it and are covered. Only what it concludes may lose parts, never its conditions."""

    def is_covered(concept: Concept) -> bool:
        return not beyond_the_course(ax.SubClassOf(THING, concept), ranged_roles)

    def weakened(concept: Concept) -> Concept:
        if is_covered(concept):
            return concept
        if isinstance(concept, co.And):
            return co.conjunction(map(weakened, concept.operands))
        if isinstance(concept, co.Some) and is_covered(co.Some(concept.role, THING)):
            return co.Some(concept.role, weakened(concept.filler))
        return THING

    match axiom:
        case ax.SubClassOf(sub, sup) if (rest := weakened(sup)) != THING:
            return [ax.SubClassOf(each, rest) for each in co.disjuncts(sub) if is_covered(each)]
        case ax.EquivalentClasses(concepts):
            inclusions = itertools.starmap(ax.SubClassOf, itertools.permutations(concepts, 2))
            return [each for inclusion in inclusions for each in _consequences(inclusion, ranged_roles)]
        case ax.DisjointClasses(concepts) if len(covered := tuple(filter(is_covered, concepts))) > 1:
            return [ax.DisjointClasses(covered)]
        case ax.ClassAssertion(individual, concept):
            parts = (
                weakened(each) if beyond_the_course(ax.ClassAssertion(individual, each), ranged_roles) else each
                for each in co.conjuncts(concept)
            )
            return [ax.ClassAssertion(individual, rest)] if (rest := co.conjunction(parts)) != THING else []
        case ax.Domain(role, concept) | ax.Range(role, concept) if is_covered(co.Some(role, THING)):
            return [type(axiom)(role, rest)] if (rest := weakened(concept)) != THING else []
    return []


class _Given(Sources):
    """Axioms that are read already."""

    def __init__(self, ontology: Ontology) -> None:
        super().__init__([], use_cache=False)
        self._given = ontology

    def ontology(self) -> Ontology:
        return self._given


def el_part(reasoner: Reasoner) -> tuple[Reasoner, list[Omission]]:
    """It has all the names of the whole, which it is where nothing has to be left out."""
    assert reasoner.sources is not None
    ranged_roles, omissions, documents = reasoner.base.ranged_roles, [], []
    for document in reasoner.sources.ontology().documents:
        documents.append(part := dataclasses.replace(document, axioms=[], lines=[], table=None))
        for axiom, line in document.located_axioms():
            kept = [axiom]
            if construct := beyond_the_course(axiom, ranged_roles):
                kept = _consequences(axiom, ranged_roles)
                omissions.append(Omission(axiom, document.source, line, construct, kept))
            for each in kept:
                part.add(each, line)
    if not omissions:
        return reasoner, []
    return Reasoner(_Given(Ontology(documents)), reasoner.allow_new_names, quiet=True), omissions
