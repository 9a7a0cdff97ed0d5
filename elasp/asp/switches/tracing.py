"""A translation that remembers which axioms state each fact, and which concept each node stands for."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence

from elasp.asp.facts.fact_base import FactBase
from elasp.asp.facts.forms import Fact, Form, fact_array
from elasp.asp.facts.translator import Background, Translator
from elasp.asp.problems.slicing import Extension
from elasp.common.arrays import Ints
from elasp.logic import axioms as ax
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.vocabulary import Vocabulary

_CONJUNCTION = int(Form.CONJUNCTION)


class _Tracer(Translator):
    def __init__(self, vocabulary: Vocabulary, first_node: int, background: Background) -> None:
        super().__init__(vocabulary, first_node, background)
        self.concepts: dict[int, Concept] = {}
        self.stated: list[tuple[ax.Axiom, list[Fact]]] = []
        # These only give a helper its meaning, and several axioms may share them.
        self.defining: set[Fact] = set()

    def _defined(self, start: int, node: int, concept: Concept) -> int:
        self.defining.update(self.facts[start:])
        self.concepts.setdefault(node, concept)
        return node

    def atom(self, concept: Concept) -> int:
        return self._defined(len(self.facts), super().atom(concept), concept)

    def implied(self, concept: Concept, role: str | None = None) -> int:
        return self._defined(len(self.facts), super().implied(concept, role), concept)

    def tested(self, concept: Concept) -> int:
        return self._defined(len(self.facts), super().tested(concept), concept)

    def _data_restriction(self, concept: co.DataValue | co.DataSome, is_implied: bool) -> int:
        return self._defined(len(self.facts), super()._data_restriction(concept, is_implied), concept)

    def _conjunction(self, first: int, second: int) -> int:
        both = co.conjunction([self.concepts[first], self.concepts[second]])
        return self._defined(len(self.facts), super()._conjunction(first, second), both)

    def _data_property(self, name: str) -> int:
        start, node = len(self.facts), super()._data_property(name)
        self.defining.update(self.facts[start:])
        return node

    def add(self, axiom: ax.Axiom) -> None:
        start = len(self.facts)
        super().add(axiom)
        self.stated.append((axiom, self.facts[start:]))


class TracedExtension(Extension, _Tracer):
    """A question's facts, with the concepts of its nodes."""

    # Each assertion may be switched off on its own.
    has_representatives = False


def _key(fact: Sequence[int]) -> Fact:
    """A fact base may swap the operands of a conjunction."""
    form, first, second, third = fact
    return (form, second, first, third) if form == _CONJUNCTION and first > second else (form, first, second, third)


class Traced:
    """The facts of some axioms. An axiom is known by its position among them."""

    def __init__(self, vocabulary: Vocabulary, axioms: Sequence[ax.Axiom]) -> None:
        tracers: list[_Tracer] = []

        def tracer(vocabulary: Vocabulary, first_node: int, background: Background) -> _Tracer:
            tracers.append(_Tracer(vocabulary, first_node, background))
            return tracers[0]

        self.vocabulary, self.base = vocabulary, FactBase.of(vocabulary, axioms, (), tracer)
        self.concepts = tracers[0].concepts
        positions: defaultdict[int, list[int]] = defaultdict(list)
        for position, axiom in enumerate(axioms):
            positions[id(axiom)].append(position)
        self._owners: dict[Fact, list[int]] = {}
        for axiom, facts in tracers[0].stated:
            for fact in facts if id(axiom) in positions else ():
                self._owners.setdefault(_key(fact), []).extend(positions[id(axiom)])
        for fact in tracers[0].defining:
            self._owners.pop(_key(fact), None)

    def extension(self) -> TracedExtension:
        return TracedExtension(self.vocabulary, self.base)

    def split(self, facts: Ints, assumed: Iterable[Fact]) -> tuple[Ints, list[tuple[int, Form, list[int]]]]:
        """The facts that always hold, and the others as an axiom's position, a form and its arguments."""
        given = set(map(_key, assumed))
        fixed, switched = [], []
        for fact in facts.tolist():
            key = _key(fact)
            if key in given or key not in self._owners:
                fixed.append(fact)
            else:
                form = Form(fact[0])
                switched += [(owner, form, fact[1 : 1 + form.arity]) for owner in dict.fromkeys(self._owners[key])]
        return fact_array(fixed), switched
