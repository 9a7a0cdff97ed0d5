"""Normalisation one rule at a time: NF1 to NF5 of Peñaloza and Turhan (2011), after plain rewriting."""

from __future__ import annotations

import itertools
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from elasp.common.wording import count
from elasp.logic import axioms as ax
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import NOTHING, THING
from elasp.teaching.notation import FRESH


class Rule(NamedTuple):
    statement: str
    # For the list of rules.
    short: str
    # What an axiom must be like for it.
    needs: str


RULES = {
    "Rewrite": Rule(
        "Say it with inclusions. An individual a counts as the concept {a}.",
        "any other kind of axiom ⟹ inclusions",
        "an axiom that is not written with ⊑ and states no range",
    ),
    "Range": Rule(
        "Whatever a role leads to is in its range, so the range joins the filler.",
        "the range of r joins C in B ⊑ ∃r.C",
        "B ⊑ ∃r.C where r has a range that has not joined C yet",
    ),
    "Split": Rule(
        "A long chain becomes chains of two, through a fresh role.",
        "r ∘ s ∘ t ⊑ u ⟹ r ∘ s ⊑ v, v ∘ t ⊑ u",
        "a chain of three or more roles",
    ),
    "NF1": Rule(
        "C ⊓ D̂ ⊑ B becomes D̂ ⊑ A and C ⊓ A ⊑ B, where D̂ is complex and A is a fresh name.",
        "C ⊓ D̂ ⊑ B ⟹ D̂ ⊑ A, C ⊓ A ⊑ B",
        "a conjunction on the left that is more than two names, and a name on the right",
    ),
    "NF2": Rule(
        "∃r.Ĉ ⊑ B becomes Ĉ ⊑ A and ∃r.A ⊑ B, where Ĉ is complex and A is a fresh name.",
        "∃r.Ĉ ⊑ B ⟹ Ĉ ⊑ A, ∃r.A ⊑ B",
        "∃ with a complex filler on the left, and a name on the right",
    ),
    "NF3": Rule(
        "Ĉ ⊑ D̂ becomes Ĉ ⊑ A and A ⊑ D̂, where both sides are complex and A is a fresh name.",
        "Ĉ ⊑ D̂ ⟹ Ĉ ⊑ A, A ⊑ D̂",
        "a complex concept on both sides",
    ),
    "NF4": Rule(
        "B ⊑ ∃r.Ĉ becomes B ⊑ ∃r.A and A ⊑ Ĉ, where Ĉ is complex and A is a fresh name.",
        "B ⊑ ∃r.Ĉ ⟹ B ⊑ ∃r.A, A ⊑ Ĉ",
        "a name on the left, and ∃ with a complex filler on the right",
    ),
    "NF5": Rule(
        "B ⊑ C ⊓ D becomes B ⊑ C and B ⊑ D.",
        "B ⊑ C ⊓ D ⟹ B ⊑ C, B ⊑ D",
        "a name on the left, and a conjunction on the right",
    ),
}
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


class Rewriting(NamedTuple):
    """Places in the list of all axioms that there ever were."""

    rule: str
    removed: int
    added: list[int]


def is_basic(concept: Concept) -> bool:
    return isinstance(concept, (str, co.Nominal, co.DataValue))


def shape_in_words(axiom: ax.Axiom) -> str:
    """What a learner has to see to choose its rule."""

    def side(concept: Concept) -> str:
        if isinstance(concept, co.Some):
            return f"∃ with {'a name as its' if is_basic(concept.filler) else 'a complex'} filler"
        if isinstance(concept, co.And):
            if not all(map(is_basic, concept.operands)):
                return "a conjunction with a complex part"
            return f"a conjunction of {len(concept.operands)} names"
        return "a name" if isinstance(concept, str) else "a value, which counts as a name"

    if isinstance(axiom, ax.SubClassOf):
        return f"its left side is {side(axiom.sub)}, and its right side is {side(axiom.sup)}"
    if isinstance(axiom, ax.SubPropertyOf):
        return f"it has {count(len(axiom.chain), 'role')} on the left"
    return "it states a range" if isinstance(axiom, ax.Range) else "it is not written with ⊑ yet"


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
            self._with_range.update(added[:1] if found[0] == "Range" else ())
            self.steps.append(Rewriting(found[0], place, added))
            pending += reversed(added)

    def sources_of(self, places: Collection[int]) -> set[int]:
        """With the places of all axioms that they were made from."""
        found = set(places)
        ranges: set[Concept] = set()
        for step in reversed(self.steps):
            if found.intersection(step.added):
                found.add(step.removed)
                match self.axioms[step.removed]:
                    case ax.SubClassOf(_, co.Some(role, _)) if step.rule == "Range":
                        ranges.update(self._ranges[role])
        # A range is no step's premise, but joins the fillers of its role and of those below it.
        return found | {
            place for place, each in enumerate(self.axioms) if isinstance(each, ax.Range) and each.concept in ranges
        }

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
            return "Split", [
                ax.SubPropertyOf(axiom.chain[:2], role),
                ax.SubPropertyOf((role, *axiom.chain[2:]), axiom.sup),
            ]
        return "Range" if isinstance(axiom, ax.Range) else "Rewrite", list(as_inclusions(axiom))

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
            return "Range", self._with_ranges(sub, sup)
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
        each for axiom in axioms for each in (axiom, *as_inclusions(axiom)) if isinstance(each, ax.SubPropertyOf)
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


def as_inclusions(axiom: ax.Axiom) -> Iterator[ax.Axiom]:
    match axiom:
        case ax.EquivalentClasses(concepts):
            yield from (ax.SubClassOf(*pair) for pair in itertools.pairwise((*concepts, concepts[0])))
        case ax.EquivalentProperties(roles):
            yield from (ax.SubPropertyOf((sub,), sup) for sub, sup in itertools.pairwise((*roles, roles[0])))
        case ax.DisjointClasses(concepts):
            yield from (ax.SubClassOf(co.conjunction(pair), NOTHING) for pair in itertools.combinations(concepts, 2))
        case ax.DifferentIndividuals(names):
            yield from as_inclusions(ax.DisjointClasses(tuple(map(co.Nominal, names))))
        case ax.Domain(role, concept):
            yield ax.SubClassOf(co.Some(role, THING), concept)
        case ax.ClassAssertion(individual, concept):
            yield ax.SubClassOf(co.Nominal(individual), concept)
        case ax.RoleAssertion(subject, role, target):
            yield ax.SubClassOf(co.Nominal(subject), co.Some(role, co.Nominal(target)))
