"""Completion of a normalised knowledge base, as a sequence of single inferences."""

from __future__ import annotations

import heapq
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from elasp.asp.facts.forms import Node
from elasp.asp.problems.slicing import Extension
from elasp.asp.textbook import Inference, Membership, inferences
from elasp.logic import axioms as ax
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import Kind
from elasp.logic.vocabulary import NOTHING_NUMBER, THING_NUMBER
from elasp.teaching.phases.normalisation import Normalisation


class Rule(NamedTuple):
    name: str
    statement: str
    # For the list of rules.
    short: str


# Each rule of textbook.lp.
RULES = {
    "cr1": Rule("CR1", "If C is in S(X) and C ⊑ D, then D joins S(X).", "C ∈ S(X), C ⊑ D ⟹ D ∈ S(X)"),
    "cr2": Rule(
        "CR2",
        "If C₁ and C₂ are in S(X) and C₁ ⊓ C₂ ⊑ D, then D joins S(X).",
        "C₁, C₂ ∈ S(X), C₁ ⊓ C₂ ⊑ D ⟹ D ∈ S(X)",
    ),
    "cr3": Rule("CR3", "If C is in S(X) and C ⊑ ∃r.D, then D joins S(X, r).", "C ∈ S(X), C ⊑ ∃r.D ⟹ D ∈ S(X, r)"),
    "cr4": Rule(
        "CR4",
        "If Y is in S(X, r), C is in S(Y) and ∃r.C ⊑ D, then D joins S(X).",
        "Y ∈ S(X, r), C ∈ S(Y), ∃r.C ⊑ D ⟹ D ∈ S(X)",
    ),
    "nothing": Rule(
        "CR⊥", "If Y is in S(X, r) and ⊥ is in S(Y), then ⊥ joins S(X).", "Y ∈ S(X, r), ⊥ ∈ S(Y) ⟹ ⊥ ∈ S(X)"
    ),
    "role": Rule("CR⊑", "If Y is in S(X, r) and r ⊑ s, then Y joins S(X, s).", "Y ∈ S(X, r), r ⊑ s ⟹ Y ∈ S(X, s)"),
    "chain": Rule(
        "CR∘",
        "If Y is in S(X, r), Z is in S(Y, s) and r ∘ s ⊑ t, then Z joins S(X, t).",
        "Y ∈ S(X, r), Z ∈ S(Y, s), r ∘ s ⊑ t ⟹ Z ∈ S(X, t)",
    ),
}


class Derivation:
    """Concepts and roles are numbered by `extension`, so that a measure's weights apply to them."""

    def __init__(self, normalisation: Normalisation, extension: Extension, declared: Iterable[int]) -> None:
        self.extension = extension
        self._basics = dict.fromkeys(declared)
        # Each axiom in normal form: its place, its shape in textbook.lp, and its arguments.
        self.shaped = shaped = [(place, *self._shape(normalisation.axioms[place])) for place in normalisation.normal]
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

    def rules(self) -> list[Rule]:
        """The four of every course, and those that the axioms call for."""
        called_for = {shape for _, shape, _ in self.shaped}
        called_for |= {"nothing" for _, _, nodes in self.shaped if NOTHING_NUMBER in nodes}
        return [rule for key, rule in RULES.items() if key.startswith("cr") or key in called_for]

    def memberships(self) -> list[Membership]:
        return self.start + [step.conclusion for step in self.steps]
