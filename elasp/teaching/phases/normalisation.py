"""Normalisation one rule at a time: NF1 to NF5 of Peñaloza and Turhan (2011), after plain rewriting."""

from __future__ import annotations

import itertools
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from elasp.logic import axioms as ax
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import BOTTOM_ROLE, NOTHING, THING, TOP_ROLE, Kind
from elasp.teaching.notation import FRESH

RULES = {
    "rewrite": "Say it with inclusions. An individual a counts as the concept {a}.",
    "range": "Whatever a role leads to is in its range, so the range joins the filler.",
    "split": "A long chain becomes chains of two, through a fresh role.",
    "NF1": "C ⊓ D̂ ⊑ E becomes D̂ ⊑ A and C ⊓ A ⊑ E, where D̂ is complex and A is a fresh name.",
    "NF2": "∃r.Ĉ ⊑ D becomes Ĉ ⊑ A and ∃r.A ⊑ D, where Ĉ is complex and A is a fresh name.",
    "NF3": "Ĉ ⊑ D̂ becomes Ĉ ⊑ A and A ⊑ D̂, where both sides are complex and A is a fresh name.",
    "NF4": "B ⊑ ∃r.Ĉ becomes B ⊑ ∃r.A and A ⊑ Ĉ, where Ĉ is complex and A is a fresh name.",
    "NF5": "B ⊑ C ⊓ D becomes B ⊑ C and B ⊑ D.",
}
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


class Rewriting(NamedTuple):
    """Places in the list of all axioms that there ever were."""

    rule: str
    removed: int
    added: list[int]


def is_basic(concept: Concept) -> bool:
    return isinstance(concept, (str, co.Nominal, co.DataValue))


def beyond_the_course(axiom: ax.Axiom, ranged_roles: Collection[str]) -> str | None:
    """What keeps the four completion rules, with those for roles and Nothing, from being complete for the axiom."""
    if isinstance(axiom, (ax.Unsupported, ax.Reflexive, ax.SameIndividual)):
        return axiom.kind if isinstance(axiom, ax.Unsupported) else type(axiom).__name__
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


class Normalisation:
    def __init__(self, axioms: Sequence[ax.Axiom], taken: Collection[str]) -> None:
        self.axioms = list(axioms)
        self.steps: list[Rewriting] = []
        # The places of the axioms in normal form.
        self.normal: list[int] = []
        self._fresh = (
            name for number in itertools.count(1) if (name := f"N{number}".translate(_SUBSCRIPTS)) not in taken
        )
        self._ranges = _ranges(axioms)
        self._range_fillers: dict[tuple[str, Concept], Concept] = {}
        self._with_range: set[int] = set()
        # Ranges go last, once every filler has them.
        pending = sorted(range(len(axioms)), key=lambda place: isinstance(axioms[place], ax.Range))[::-1]
        while pending:
            place = pending.pop()
            found = self._apply(place)
            if found is None:
                self.normal.append(place)
                continue
            added = list(range(len(self.axioms), len(self.axioms) + len(found[1])))
            self.axioms += found[1]
            self._with_range.update(added[:1] if found[0] == "range" else ())
            self.steps.append(Rewriting(found[0], place, added))
            pending += reversed(added)

    def _name(self) -> str:
        return FRESH + next(self._fresh)

    def _apply(self, place: int) -> tuple[str, list[ax.Axiom]] | None:
        axiom = self.axioms[place]
        if isinstance(axiom, ax.SubClassOf):
            return self._inclusion(axiom.sub, axiom.sup, place)
        if isinstance(axiom, ax.SubPropertyOf):
            if len(axiom.chain) <= 2:
                return None
            role = self._name()
            return "split", [
                ax.SubPropertyOf(axiom.chain[:2], role),
                ax.SubPropertyOf((role, *axiom.chain[2:]), axiom.sup),
            ]
        return "range" if isinstance(axiom, ax.Range) else "rewrite", list(_as_inclusions(axiom))

    def _inclusion(self, sub: Concept, sup: Concept, place: int) -> tuple[str, list[ax.Axiom]] | None:
        if not is_basic(sub) and not is_basic(sup):
            name = self._name()
            return "NF3", [ax.SubClassOf(sub, name), ax.SubClassOf(name, sup)]
        if isinstance(sub, co.And):
            first, second = sub.operands[0], co.conjunction(sub.operands[1:])
            if is_basic(first) and is_basic(second):
                return None
            name = self._name()
            inner, rest = (second, (first, name)) if is_basic(first) else (first, (name, second))
            return "NF1", [ax.SubClassOf(inner, name), ax.SubClassOf(co.conjunction(rest), sup)]
        if isinstance(sub, co.Some) and not is_basic(sub.filler):
            name = self._name()
            return "NF2", [ax.SubClassOf(sub.filler, name), ax.SubClassOf(co.Some(sub.role, name), sup)]
        if isinstance(sup, co.And):
            return "NF5", [ax.SubClassOf(sub, operand) for operand in sup.operands]
        if isinstance(sup, co.Some) and sup.role in self._ranges and place not in self._with_range:
            return "range", self._with_ranges(sub, sup)
        if isinstance(sup, co.Some) and not is_basic(sup.filler):
            name = self._name()
            return "NF4", [ax.SubClassOf(sub, co.Some(sup.role, name)), ax.SubClassOf(name, sup.filler)]
        return None

    def _with_ranges(self, sub: Concept, sup: co.Some) -> list[ax.Axiom]:
        """A filler that has been seen keeps its name, or a range that uses its own role would never end."""
        key = sup.role, sup.filler
        is_new = key not in self._range_fillers
        if is_new:
            self._range_fillers[key] = sup.filler if isinstance(sup.filler, co.Nominal) else self._name()
        filler = self._range_fillers[key]
        demands = co.conjunction([*([] if filler is sup.filler else [sup.filler]), *self._ranges[sup.role]])
        return [ax.SubClassOf(sub, co.Some(sup.role, filler)), *[ax.SubClassOf(filler, demands)] * is_new]


def _ranges(axioms: Sequence[ax.Axiom]) -> dict[str, list[Concept]]:
    inclusions = [
        each for axiom in axioms for each in (axiom, *_as_inclusions(axiom)) if isinstance(each, ax.SubPropertyOf)
    ]
    ranges: dict[str, list[Concept]] = {}
    for axiom in axioms:
        if isinstance(axiom, ax.Range):
            roles = [axiom.role]
            for role in roles:  # grows
                ranges.setdefault(role, []).append(axiom.concept)
                roles += {each.chain[0] for each in inclusions if each.sup == role and len(each.chain) == 1} - set(
                    roles
                )
    return ranges


def _as_inclusions(axiom: ax.Axiom) -> Iterator[ax.Axiom]:
    match axiom:
        case ax.EquivalentClasses(concepts):
            yield from (ax.SubClassOf(*pair) for pair in itertools.pairwise((*concepts, concepts[0])))
        case ax.EquivalentProperties(roles):
            yield from (ax.SubPropertyOf((sub,), sup) for sub, sup in itertools.pairwise((*roles, roles[0])))
        case ax.DisjointClasses(concepts):
            yield from (ax.SubClassOf(co.conjunction(pair), NOTHING) for pair in itertools.combinations(concepts, 2))
        case ax.DifferentIndividuals(names):
            yield from _as_inclusions(ax.DisjointClasses(tuple(map(co.Nominal, names))))
        case ax.Domain(role, concept):
            yield ax.SubClassOf(co.Some(role, THING), concept)
        case ax.ClassAssertion(individual, concept):
            yield ax.SubClassOf(co.Nominal(individual), concept)
        case ax.RoleAssertion(subject, role, target):
            yield ax.SubClassOf(co.Nominal(subject), co.Some(role, co.Nominal(target)))
