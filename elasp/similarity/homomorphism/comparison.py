"""Compares a user's concepts by their unfolded trees, and explains the result."""

from __future__ import annotations

from collections.abc import Iterator

from elasp.errors import UnsupportedError
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import Kind
from elasp.models.reasoner import Reasoner
from elasp.models.user_text import read_name
from elasp.results import Comparison, Part
from elasp.similarity.homomorphism.aleh import Unfolding
from elasp.similarity.homomorphism.degree import Homomorphism, size
from elasp.similarity.homomorphism.terminology import Terminology, beyond_alch, terminology_of
from elasp.similarity.parameters import Measure
from elasp.similarity.ranking.cutoff import DIGITS
from elasp.similarity.trees.algebra import BOTTOM, TOP, Tree, label_key, tree

_LONGEST_MENTION = 30


def terminology(reasoner: Reasoner) -> Terminology:
    return reasoner.derived(_terminology)


def _terminology(reasoner: Reasoner) -> Terminology:
    assert reasoner.sources is not None
    return terminology_of(reasoner.sources.ontology(), reasoner.vocabulary.spell)


def require_alch(reasoner: Reasoner, concept: Concept, service: str) -> None:
    if construct := beyond_alch(concept):
        raise UnsupportedError(
            f"{service} cannot use {construct}, as in `{reasoner.show(concept)}`; it takes `and`, `or`, "
            "`not`, `some` and `only`"
        )
    terminology(reasoner).require_usable(co.signature(concept))


class TreeComparer(Homomorphism):
    """For one question, as its work counts against a limit."""

    def __init__(self, reasoner: Reasoner, measure: Measure) -> None:
        self._reasoner = reasoner
        role_nu = {}
        for key in sorted(measure.role_nu, key=lambda each: each.endswith((" some", " only"))):
            text, _, last = key.rpartition(" ")
            text, quantifiers = (text, [last]) if text and last in ("some", "only") else (key, ["some", "only"])
            role = read_name(reasoner, text, (Kind.ROLE,), reasoner.allow_new_names)[Kind.ROLE]
            role_nu.update({(role, quantifier): measure.role_nu[key] for quantifier in quantifiers})
        super().__init__(Unfolding(terminology(reasoner)), measure.nu, role_nu, measure.combine)
        reasoner.require_consistent()

    def tree_of(self, concept: Concept) -> tuple[Tree, bool]:
        """The tree of a user's concept, and whether it is equivalent. An approximation is mentioned."""
        reasoner = self._reasoner
        require_alch(reasoner, concept, "the measure `homomorphism`")
        normal = self.unfolding.normalise(concept)
        is_exact = self.unfolding.is_equivalent(concept, normal)
        if not is_exact:
            reasoner.notes.warn(
                f"`{reasoner.show(concept)}` is outside ALEH, so its approximation `{self._mention(normal)}` was used"
            )
        return normal, is_exact

    def _mention(self, node: Tree) -> str:
        concept = self.unfolding.readable(node)
        return self._reasoner.show(concept, labels=True) if co.printed_size(concept) <= _LONGEST_MENTION else "..."

    def compare(self, first: Concept, second: Concept, explain: bool) -> Comparison:
        (one, _), (other, _) = self.tree_of(first), self.tree_of(second)
        forward, backward = self.degree(one, other), self.degree(other, one)
        value = round(self.combined(forward, backward), DIGITS)
        degrees = round(forward, DIGITS), round(backward, DIGITS)
        if not explain:
            return Comparison(value, value, *degrees)
        scale = value / (forward + backward) if value else 0.0
        return Comparison(
            value,
            value,
            *degrees,
            self.parts(first, other, forward * scale),
            self.parts(second, one, backward * scale),
        )

    def _features(self, source: Tree, target: Tree) -> Iterator[tuple[Tree, float, Tree | None]]:
        """Each label and edge as a tree of its own, with how well it is matched, and by which edge."""
        for label in sorted(source.labels, key=label_key):
            yield tree([label]), float(label in target.labels), None
        for edge in source.some:
            value, partner = self.best_match(edge, target.some, "some")
            yield tree(some=[edge]), value, partner and tree(some=[partner])
        for edge in source.only:
            value, partner = self.best_match(edge, target.only, "only")
            yield tree(only=[edge]), value, partner and tree(only=[partner])

    def parts(self, concept: Concept, target: Tree, share: float) -> tuple[Part, ...]:
        """Divides `share` among the concept's conjuncts, as they contribute to its degree into `target`."""
        source = self.unfolding.normalise(concept)
        if source is TOP or target is BOTTOM:
            return (Part(self._reasoner.show(concept, labels=True), "met", share),)
        own = {conjunct: self.unfolding.normalise(conjunct) for conjunct in co.conjuncts(concept)}
        earned: dict[Concept, list[tuple[float, Tree | None]]] = {conjunct: [] for conjunct in own}
        for feature, value, partner in self._features(source, target):
            owner = max(own, key=lambda each: (own[each] is feature, self.degree(feature, own[each])))
            earned[owner].append((value, partner))
        total = self.degree(source, target) * size(source)
        parts = []
        for conjunct, matches in earned.items():
            part_share = share * sum(value for value, _ in matches) / total if total else 0.0
            degree = self.degree(own[conjunct], target)
            partners = [self._mention(partner) for _, partner in matches if partner]
            by = partners[0] if partners and isinstance(conjunct, (co.Some, co.Only)) else None
            text = self._reasoner.show(conjunct, labels=True)
            if degree == 1 or part_share:
                parts.append(Part(text, "met" if degree == 1 else "partial", part_share, by))
            else:
                parts.append(Part(text, "missing", part_share))
        return tuple(parts)
