"""Completion of a normalised knowledge base, as a sequence of single inferences."""

from __future__ import annotations

import heapq
from collections import defaultdict
from collections.abc import Iterable

from elasp.asp.facts.forms import Node
from elasp.asp.problems.slicing import Extension
from elasp.asp.textbook import Inference, Membership, inferences
from elasp.logic import axioms as ax
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import Kind
from elasp.logic.vocabulary import NOTHING_NUMBER, THING_NUMBER
from elasp.teaching.phases.normalisation import Normalisation

# Each rule of textbook.lp, with its name and statement.
RULES = {
    "cr1": ("CR1", "If C is in S(X) and C ⊑ D, then D joins S(X)."),
    "cr2": ("CR2", "If C₁ and C₂ are in S(X) and C₁ ⊓ C₂ ⊑ D, then D joins S(X)."),
    "cr3": ("CR3", "If C is in S(X) and C ⊑ ∃r.D, then D joins S(X, r)."),
    "cr4": ("CR4", "If Y is in S(X, r), C is in S(Y) and ∃r.C ⊑ D, then D joins S(X)."),
    "nothing": ("CR⊥", "If Y is in S(X, r) and ⊥ is in S(Y), then ⊥ joins S(X)."),
    "role": ("CR⊑", "If Y is in S(X, r) and r ⊑ s, then Y joins S(X, s)."),
    "chain": ("CR∘", "If Y is in S(X, r), Z is in S(Y, s) and r ∘ s ⊑ t, then Z joins S(X, t)."),
}


class Derivation:
    """Concepts and roles are numbered by `extension`, so that a measure's weights apply to them."""

    def __init__(self, normalisation: Normalisation, extension: Extension, declared: Iterable[int]) -> None:
        self.extension = extension
        self._basics = dict.fromkeys(declared)
        shaped = [(place, *self._shape(normalisation.axioms[place])) for place in normalisation.normal]
        is_filler = {nodes[2] for _, shape, nodes in shaped if shape == "right"}
        # S(⊤) and S(⊥) teach nothing unless something depends on them.
        needed = is_filler | {nodes[0] for _, shape, nodes in shaped if shape != "left"}
        self.contexts = [
            node
            for node in self._basics
            if node in is_filler
            or (node not in (THING_NUMBER, NOTHING_NUMBER) and extension.kind_of(node) != Node.DATA_VALUE)
        ] + [THING_NUMBER] * (THING_NUMBER in needed - is_filler)
        self.start: list[Membership] = list(
            dict.fromkeys((node, member) for node in self.contexts for member in (node, THING_NUMBER))
        )
        self.inferences = inferences(self.contexts, shaped)
        self.steps = self._ordered()

    def _node(self, concept: Concept) -> int:
        node = self.extension.atom(concept)
        self._basics[node] = None
        return node

    def _shape(self, axiom: ax.Axiom) -> tuple[str, list[int]]:
        def role(name: str) -> int:
            return self.extension.name(Kind.ROLE, name)

        match axiom:
            case ax.SubPropertyOf(chain, sup):
                return "role" if len(chain) == 1 else "chain", [*map(role, chain), role(sup)]
            case ax.SubClassOf(co.And(operands), sup):
                return "both", [*map(self._node, operands), self._node(sup)]
            case ax.SubClassOf(co.Some(name, filler), sup):
                return "left", [role(name), self._node(filler), self._node(sup)]
            case ax.SubClassOf(sub, co.Some(name, filler)):
                return "right", [self._node(sub), role(name), self._node(filler)]
        return "sub", list(map(self._node, ax.axiom_concepts(axiom)))

    def _ordered(self) -> list[Inference]:
        """One inference for each conclusion. Among those that are ready, the earliest set's goes first."""
        rank = {node: place for place, node in enumerate(self.contexts)}
        known = set(self.start)
        waiting: defaultdict[Membership, list[Inference]] = defaultdict(list)
        ready: list[tuple[int, int, Inference]] = []

        def offer(inference: Inference) -> None:
            missing = [premise for premise in inference.premises if premise not in known]
            if missing:
                waiting[missing[0]].append(inference)
            else:
                heapq.heappush(ready, (rank[inference.conclusion[0]], inference.axiom, inference))

        for inference in self.inferences:
            offer(inference)
        steps = []
        while ready:
            inference = heapq.heappop(ready)[2]
            if inference.conclusion not in known:
                known.add(inference.conclusion)
                steps.append(inference)
                for other in waiting.pop(inference.conclusion, ()):
                    offer(other)
        return steps

    def memberships(self) -> list[Membership]:
        return self.start + [step.conclusion for step in self.steps]
