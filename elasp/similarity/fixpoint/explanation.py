"""Explains a score of `elastiq` or `pairing` by the conjuncts that the user wrote."""

from __future__ import annotations

import math

from elasp.common.arrays import ints
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import THING, Kind
from elasp.logic.values.numbers import is_number_range
from elasp.models.canonical.elements import satisfy
from elasp.models.canonical.model import Rooted
from elasp.models.told import ToldHierarchy
from elasp.results import Part
from elasp.similarity.distances import nearest_in_words
from elasp.similarity.fixpoint.attribution import Credit, Feature, credits
from elasp.similarity.fixpoint.equations import Run
from elasp.similarity.fixpoint.question import Question
from elasp.similarity.trees.algebra import label_key
from elasp.similarity.wording import Wording

_MOST_FEATURES_SHOWN = 8
_NEGLIGIBLE = 1e-13


class Explainer:
    """`run` has scored the root of `own` against elements of `other`."""

    def __init__(self, question: Question, run: Run, own: Rooted, other: Rooted) -> None:
        self._question = question
        self._reasoner = reasoner = question.reasoner
        self._extension = question.extension
        self._run = run
        self._own = own
        self._other = other
        self._wording = Wording(reasoner, question.extension, other)
        self._owners: dict[Concept, dict[Feature, Concept]] = {}

    def parts(self, concept: Concept | None, p: int, q: int, share: float) -> tuple[Part, ...]:
        """Divides `share`. With no concept, the parts are the most specific names of `p`, and its successors."""
        is_whole = concept is not None and len(co.conjuncts(concept)) == 1
        if concept is None:
            names = set(map(self._extension.label_of, self._own.model.names_of(p)))
            concept = co.conjunction(sorted(ToldHierarchy(self._reasoner).most_specific(names), key=label_key))
        conjuncts = co.conjuncts(concept)
        grouped: dict[Concept, list[Credit]] = {conjunct: [] for conjunct in conjuncts}
        for credit in credits(self._run, p, q):
            owner = concept if is_whole else self._owners_of(concept).get(self._by_node(credit.feature))
            # What follows only from several conjuncts together is a part of its own.
            grouped.setdefault(owner or self._concept_of(credit.feature), []).append(credit)
        written = set(conjuncts)
        has_similar = bool(self._question.measure.similar)
        parts = [
            self._wording.with_reason(self._part(each, earned, q, share, each in written), each, q, has_similar)
            for each, earned in grouped.items()
        ]
        rest = share - math.fsum(part.share for part in parts)
        if rest > _NEGLIGIBLE or not parts:
            parts.append(Part("Thing", "met", rest))
        return tuple(parts)

    def _by_node(self, feature: Feature) -> Feature:
        return Feature(feature.label, -1 if feature.target < 0 else int(self._own.model.nodes[feature.target]))

    def _feature_of(self, conjunct: Concept) -> Feature:
        if isinstance(conjunct, co.Some):
            role = self._extension.name(Kind.ROLE, conjunct.role)
            return Feature(role, self._extension.implied(conjunct.filler, conjunct.role))
        label = self._question.ranges.label_of(conjunct) if isinstance(conjunct, co.DataSome) else None
        return Feature(label or self._extension.atom(conjunct), -1)

    def _concept_of(self, feature: Feature) -> Concept:
        if feature.target < 0:
            return self._extension.label_of(feature.label)
        filler = self._extension.told_concept(int(self._own.model.nodes[feature.target]))
        return co.Some(self._extension.name_of(feature.label), filler)

    def _owners_of(self, concept: Concept) -> dict[Feature, Concept]:
        """A feature belongs to the conjunct that states it, or else to the first that implies it."""
        if concept not in self._owners:
            conjuncts = co.conjuncts(concept)
            owners = self._owners[concept] = {self._feature_of(conjunct): conjunct for conjunct in conjuncts}
            if not conjuncts:
                return owners
            alone = self._question.model_of(conjuncts)
            for conjunct, root in zip(conjuncts, alone.roots.tolist(), strict=True):
                for name in alone.model.names_of(root):
                    owners.setdefault(Feature(name, -1), conjunct)
                for role, target in alone.model.edges_of(root):
                    owners.setdefault(Feature(role, int(alone.model.nodes[target])), conjunct)
        return self._owners[concept]

    def _part(
        self,
        conjunct: Concept,
        earned: list[Credit],
        q: int,
        whole: float,
        is_written: bool,
    ) -> Part:
        """Only what the user wrote is taken apart further, as what it implies may go on for ever."""
        text = self._reasoner.show(conjunct, labels=True)
        share = whole * math.fsum(credit.fraction for credit in earned)
        is_met = bool(satisfy(self._other, ints([q]), conjunct, self._extension)[0])
        matched = [credit for credit in earned if credit.match]
        stated = self._feature_of(conjunct)
        link = next(
            (
                each
                for each in matched
                if self._by_node(each.feature) == stated or self._concept_of(each.feature) == conjunct
            ),
            None,
        )
        # Both may link to one individual, which is no name here.
        is_met = is_met or bool(link and self._own is self._other and link.match == link.feature)
        if isinstance(conjunct, co.Some) and link and link.match and (is_met or share):
            by, common, parts = self._successor(conjunct, link.feature.target, link.match.target, share, is_written)
            if link.match.label != link.feature.label:
                role = self._reasoner.vocabulary.spell_with_label(Kind.ROLE, self._extension.name_of(link.match.label))
                by = f"{by} under {role}"
            return Part(text, "met" if is_met else "partial", share, by, () if is_met else common, parts)
        if isinstance(conjunct, co.DataSome) and is_number_range(conjunct):
            return Part(text, "met" if is_met else "partial" if share else "missing", share, self._number(conjunct, q))
        if is_met or not share:
            return Part(text, "met" if is_met else "missing", share)
        names = [(each.feature.label, each.match.label) for each in matched if each.match and each.match.target < 0]
        ranges = {own: concept for own, _ in names if isinstance(concept := self._range(own), co.DataSome)}
        similar = self._wording.names(other for own, other in names if own != other and own not in ranges)
        similar += tuple(f"{self._property(each)} {self._number(each, q)}" for each in ranges.values())
        common = self._wording.names(own for own, other in names if own == other)
        inner: tuple[Part, ...] = ()
        # A defined class is met in part through its definition, so that is spelled out where it is short.
        if len(names) < len(matched) and 1 < len(earned) <= _MOST_FEATURES_SHOWN:
            inner = tuple(self._part(self._concept_of(each.feature), [each], q, whole, False) for each in earned)
        return Part(text, "partial", share, " and ".join(similar) or None, common, inner)

    def _range(self, label: int) -> Concept | None:
        return self._extension.values[label] if label in self._question.ranges.labels.values() else None

    def _property(self, restriction: co.DataSome) -> str:
        return self._reasoner.vocabulary.spell_with_label(Kind.DATA_PROPERTY, restriction.property)

    def _number(self, restriction: co.DataSome, q: int) -> str | None:
        """The element's nearest number, and how far off that is."""
        return nearest_in_words(self._other.values, q, restriction, self._extension)

    def _successor(
        self, conjunct: co.Some, p: int, q: int, share: float, is_written: bool
    ) -> tuple[str, tuple[str, ...], tuple[Part, ...]]:
        by = self._wording.successor(q)
        if not (is_written and isinstance(conjunct.filler, (co.And, co.Some, co.DataSome))):
            return by, self._wording.names(set(self._own.model.names_of(p)) & set(self._other.model.names_of(q))), ()
        task = self._run.task
        inner = task.weighting.discount * float(task.table[task.row_starts[p] + q])
        inner_share = share * inner / (1 - task.weighting.discount + inner)
        link = Part(self._reasoner.show(co.Some(conjunct.role, THING), labels=True), "met", share - inner_share)
        return by, (), (link, *self.parts(conjunct.filler, p, q, inner_share))
