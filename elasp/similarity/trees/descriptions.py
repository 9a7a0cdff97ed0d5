"""The concepts that individuals stand for, under measures that compare only concepts."""

from __future__ import annotations

from collections.abc import Sequence

from elasp.logic.concepts import Concept
from elasp.models.reasoner import Reasoner
from elasp.models.told_numbers import ToldNumbers
from elasp.runtime.progress import stage
from elasp.similarity.trees.algebra import Tree, TreeAlgebra
from elasp.similarity.trees.shortening import Shortener
from elasp.similarity.trees.unravelling import Unravelling

_TREES_AT_ONCE = 200


def descriptions(reasoner: Reasoner, places: Sequence[int], depth: int) -> list[Concept]:
    """The most specific concept of each, as `msc` writes it. `places` are among the individuals."""
    if not places:
        return []
    extension, shortener = reasoner.extension(), Shortener(reasoner)
    rooted = reasoner.normal_model(extension)
    roots = rooted.roots[list(places)].tolist()
    with stage("Describing the individuals"):
        trees = {
            root: Unravelling(rooted.model, extension, TreeAlgebra()).of_individual(root, depth)
            for root in dict.fromkeys(roots)
        }
        different = list(dict.fromkeys(trees.values()))
        concepts: dict[Tree, Concept] = {}
        for start in range(0, len(different), _TREES_AT_ONCE):
            some = different[start : start + _TREES_AT_ONCE]
            concepts.update(zip(some, shortener.shorten(some), strict=True))
    return [concepts[trees[root]] for root in roots]


def mention_numbers(reasoner: Reasoner) -> None:
    if reasoner.derived(ToldNumbers).has_numbers:
        reasoner.notes.warn("a comparison leaves the individuals' numbers out; `relax --like` uses them")
