"""The k-lcs of concepts and individuals, and so the k-msc of one individual (Peñaloza and Turhan, 2011)."""

from __future__ import annotations

import functools
import itertools
import math
from collections.abc import Sequence

from elasp.asp.completion import simulation
from elasp.asp.facts.forms import Node
from elasp.common.arrays import ints
from elasp.common.limits import MAX_DEPTH, checked_depth
from elasp.errors import LimitError
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.models.canonical.model import Model, assemble, side_by_side
from elasp.models.reasoner import Reasoner
from elasp.runtime.progress import stage
from elasp.services.generalisation.particulars import particulars
from elasp.similarity.trees.algebra import Tree, TreeAlgebra
from elasp.similarity.trees.shortening import Shortener
from elasp.similarity.trees.unravelling import Unravelling

MAX_PRODUCT_EDGES = 200_000
_FIRST_TRIAL_DEPTH = 4


def generalise(
    reasoner: Reasoner, concepts: Sequence[Concept], individuals: Sequence[int], depth: int, values: bool
) -> tuple[Concept, bool]:
    """The concept, and whether it is exact. Without `values`, numbers and named individuals are left out."""
    own = [particulars(reasoner, individual, depth) for individual in individuals]
    shared = [each for each in own[0] if all(each in others for others in own[1:])] if own else []
    if shared and not values and not concepts:
        reasoner.notes.warn(
            "the description leaves out numbers and the names of linked individuals. "
            "`msc --values` has them, and `--like` uses them under a measure that can"
        )
    return Generaliser(reasoner, concepts, individuals, shared if values else ()).generalise(depth)


class Generaliser:
    def __init__(
        self,
        reasoner: Reasoner,
        concepts: Sequence[Concept],
        individuals: Sequence[int],
        values: Sequence[Concept] = (),
    ) -> None:
        """`values` are named individuals and data values that the result may mention, besides those in the concepts."""
        self._reasoner = reasoner
        self._extension = reasoner.extension()
        self._marks = reasoner.marks(self._extension, [*concepts, *values])
        self._shortener = Shortener(reasoner)
        self._has_individuals = bool(individuals)
        self._inputs: list[tuple[Model, int]] = []
        if concepts:
            rooted = reasoner.model_of_concepts(self._extension, concepts, self._marks)
            self._inputs += [(rooted.model, root) for root in rooted.roots.tolist()]
        if individuals:
            rooted = reasoner.normal_model(self._extension, [*concepts, *values])
            self._inputs += [(rooted.model, root) for root in dict.fromkeys(rooted.roots[list(individuals)].tolist())]

    def generalise(self, depth: int) -> tuple[Concept, bool]:
        """The concept, and whether no greater depth could change it. Depths double, to stop early where they can."""
        fits, trial = -1, min(depth, _FIRST_TRIAL_DEPTH)
        with stage("Generalising"):
            while (concept := self._within_limits(trial)) is not None:
                is_exact = self._is_exact(concept, trial)
                if is_exact or trial == depth:
                    if is_exact is None:
                        self._reasoner.notes.warn(
                            "the product is too large to tell whether a greater depth would add anything"
                        )
                    return concept, bool(is_exact)
                # A greater depth is allowed only as a way to ask for a result that is exact within the limit.
                fits, trial = trial, min(depth, 2 * trial, MAX_DEPTH) if trial < MAX_DEPTH else checked_depth(depth)
            while trial - fits > 1:
                middle = (fits + trial) // 2
                fits, trial = (fits, middle) if self._within_limits(middle) is None else (middle, trial)
        raise LimitError(
            f"at depth {depth} the result would pass the limit of {co.MAX_PRINTED_SIZE:,} names and roles, "
            "or take too long to work out; " + (f"depth {fits} would fit" if fits >= 0 else "no depth would fit")
        )

    def _tree(self, depth: int, algebra: TreeAlgebra) -> Tree:
        unravellings = {id(model): Unravelling(model, self._extension, algebra) for model, _ in self._inputs}
        unravel = Unravelling.of_individual if self._has_individuals else Unravelling.of
        trees = [unravel(unravellings[id(model)], root, depth) for model, root in self._inputs]
        return functools.reduce(algebra.least_common_subsumer, trees)

    def _within_limits(self, depth: int) -> Concept | None:
        try:
            (concept,) = self._shortener.shorten([self._tree(depth, TreeAlgebra())])
        except LimitError:
            return None
        return concept if co.printed_size(concept) <= co.MAX_PRINTED_SIZE else None

    def _is_exact(self, concept: Concept, depth: int) -> bool | None:
        """It is where the concept's canonical model simulates the whole product. None where that is too large."""
        own = self._reasoner.model_of_concepts(self._extension, [concept], self._marks)
        root, algebra = int(own.roots[0]), TreeAlgebra()
        try:
            deeper = self._tree(depth + 1, algebra)
            if not algebra.subsumes(deeper, Unravelling(own.model, self._extension, algebra).of(root, depth + 1)):
                return False
            if deeper.height <= depth:
                return True
            both, (_, shift) = side_by_side([self._product(), own.model])
        except LimitError:
            return None
        return simulates(both, root + shift, 0)

    def _product(self) -> Model:
        """Its element 0 is the root. The root has a copy of its own, as it goes without individuals' names."""
        models = [model for model, _ in self._inputs]
        elements = [tuple(root for _, root in self._inputs)]
        numbers: dict[tuple[int, ...], int] = {}
        names: list[tuple[int, int]] = []
        edges: list[tuple[int, int, int]] = []
        for number, parts in enumerate(elements):  # grows as successors are found
            shared = set.intersection(*(set(model.names_of(part)) for model, part in zip(models, parts, strict=True)))
            if number == 0 and self._has_individuals:
                shared = {name for name in shared if self._extension.kind_of(name) != Node.INDIVIDUAL}
            names += [(number, name) for name in shared]
            own_edges = [model.edges_of(part) for model, part in zip(models, parts, strict=True)]
            for role in dict.fromkeys(role for role, _ in own_edges[0]):
                ends = [[target for other, target in each if other == role] for each in own_edges]
                if len(edges) + math.prod(map(len, ends)) > MAX_PRODUCT_EDGES:
                    raise LimitError("the product is too large")
                for successor in itertools.product(*ends):
                    if successor not in numbers:
                        numbers[successor] = len(elements)
                        elements.append(successor)
                    edges.append((number, role, numbers[successor]))
        return assemble(ints(range(len(elements))), ints(names).reshape(-1, 2), ints(edges).reshape(-1, 3))


def simulates(model: Model, simulating: int, simulated: int) -> bool:
    question = {"compare": ints([[simulated, simulating]])}
    found = simulation(model.name_rows(), model.edge_rows(), question, {"simulates": 2})
    return [simulating, simulated] in found["simulates"].tolist()
