"""Translates axioms into normal-form facts.

A concept gets one node for where it is implied (`implied`) and another for where it is tested (`tested`).
So completion never takes apart what it has put together, and a construct outside EL keeps its sound half.
"""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable, Sequence

from elasp.asp.facts.forms import Fact, Form, Node
from elasp.logic import axioms as ax
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import THING, Kind
from elasp.logic.printing import show
from elasp.logic.profile import in_el_terms
from elasp.logic.vocabulary import NOTHING_NUMBER, THING_NUMBER, TOP_ROLE_NUMBER, Vocabulary

_SUB, _CONJUNCTION, _SOME_RIGHT, _SOME_LEFT = map(int, (Form.SUB, Form.CONJUNCTION, Form.SOME_RIGHT, Form.SOME_LEFT))


class Translator:
    """Numbers new nodes from `first_node` on, so that a query can extend a knowledge base's facts."""

    def __init__(
        self,
        vocabulary: Vocabulary,
        first_node: int,
        has_range: Callable[[str], bool],
        atoms: dict[str, int],
    ) -> None:
        self.facts: list[Fact] = []
        self.first_node = first_node
        self.node_kinds: list[int] = []
        # Names that the vocabulary lacks, and concepts that are only compared by their text.
        self.new_names: dict[tuple[Kind, str], int] = {}
        self.new_atoms: dict[str, int] = {}
        # The nominals and data values that have been translated.
        self.values: dict[int, Concept] = {}
        self._vocabulary = vocabulary
        self._classes = vocabulary.numbers(Kind.CLASS)
        self._links: dict[Concept, tuple[int, int]] = {}
        self._has_range = has_range
        self._atoms = atoms
        self._implied: dict[tuple[Concept, str | None], int] = {}
        self._tested: dict[Concept, int] = {}
        self._conjunctions: dict[tuple[int, int], int] = {}

    def new_node(self, kind: int = Node.HELPER) -> int:
        self.node_kinds.append(kind)
        return self.first_node + len(self.node_kinds) - 1

    def name(self, kind: Kind, name: str) -> int:
        number = self._vocabulary.numbers(kind).get(name)
        if number is None:
            number = self.new_names.get((kind, name))
        if number is None:
            number = self.new_names[kind, name] = self.new_node(kind)
        return number

    def _role(self, name: str) -> int:
        return self.name(Kind.ROLE, name)

    def atom(self, concept: Concept) -> int:
        """The node of a name, a nominal, or a concept that is treated as a name."""
        if type(concept) is str:
            return self._classes.get(concept) or self.name(Kind.CLASS, concept)
        if isinstance(concept, co.Nominal):
            individual = self.name(Kind.INDIVIDUAL, concept.individual)
            self.values[individual] = concept
            return individual
        text = show(_sorted(concept))
        node = self._atoms.get(text) or self.new_atoms.get(text)
        if node is None:
            kind = Node.DATA_VALUE if isinstance(concept, co.DataValue) else Node.HELPER
            node = self.new_atoms[text] = self.new_node(kind)
        if isinstance(concept, co.DataValue):
            self.values[node] = concept
        return node

    def implied(self, concept: Concept, role: str | None = None) -> int:
        """A node that is subsumed by the concept, and by nothing that does not follow from it.

        Ranges are added to a role's fillers, so a role that has some gets fillers of its own.
        """
        key = concept, role
        node = self._implied.get(key)
        if node is None:
            if role is not None and not self._has_range(role):
                node = self.implied(concept)
            elif role is None and isinstance(concept, (str, co.Nominal)):
                node = self.atom(concept)
            else:
                node = self.new_node()
                self.below(node, concept)
            self._implied[key] = node
        return node

    def below(self, node: int, concept: Concept) -> None:
        """States `node ⊑ concept`."""
        if type(concept) is co.Some:
            if concept not in self._links:
                self._links[concept] = self._role(concept.role), self.implied(concept.filler, concept.role)
            self.facts.append((_SOME_RIGHT, node, *self._links[concept]))
        elif isinstance(concept, co.And):
            for operand in concept.operands:
                self.below(node, operand)
        elif isinstance(concept, co.HasSelf):
            self.facts.append((Form.SELF_RIGHT, node, self._role(concept.role), 0))
        elif isinstance(concept, co.Not):
            self.facts.append((_CONJUNCTION, node, self.tested(concept.operand), NOTHING_NUMBER))
            self.facts.append((_SUB, node, self.atom(concept), 0))
        elif (exact := in_el_terms(concept)) is not concept:
            self.below(node, exact)
        else:
            self.facts.append((_SUB, node, self.atom(concept), 0))
            if isinstance(concept, co.Cardinality) and concept.bound != "max":
                self.below(node, co.Some(concept.role, concept.filler))

    def tested(self, concept: Concept) -> int:
        """A node that subsumes the concept."""
        if isinstance(concept, (str, co.Nominal, co.DataValue)):
            return self.atom(concept)
        node = self._tested.get(concept)
        if node is None:
            node = self._tested[concept] = self.new_node()
            self.above(concept, node)
        return node

    def above(self, concept: Concept, node: int) -> None:
        """States `concept ⊑ node`."""
        if isinstance(concept, co.And):
            *first, last = sorted([self.tested(operand) for operand in concept.operands])
            rest = first[0]
            for operand in first[1:]:
                rest = self._conjunction(rest, operand)
            self.facts.append((_CONJUNCTION, rest, last, node))
        elif isinstance(concept, co.Some):
            self.facts.append((_SOME_LEFT, self._role(concept.role), self.tested(concept.filler), node))
        elif isinstance(concept, co.HasSelf):
            self.facts.append((Form.SELF_LEFT, self._role(concept.role), node, 0))
        elif (exact := in_el_terms(concept)) is not concept:
            self.above(exact, node)
        else:
            self.facts.append((_SUB, self.atom(concept), node, 0))
            for case in concept.operands if isinstance(concept, co.Or) else ():
                self.above(case, node)

    def _conjunction(self, first: int, second: int) -> int:
        node = self._conjunctions.get((first, second))
        if node is None:
            node = self._conjunctions[first, second] = self.new_node()
            self.facts.append((_CONJUNCTION, first, second, node))
        return node

    def _include(self, sub: Concept, sup: Concept) -> None:
        if type(sup) is str and type(sub) is str:
            self.facts.append((_SUB, self.atom(sub), self.atom(sup), 0))
        elif type(sup) is str:
            self.above(sub, self.atom(sup))
        else:
            self.below(self.tested(sub), sup)

    def _disjoint(self, members: Sequence[int]) -> None:
        if len(members) == 2:
            self.facts.append((_CONJUNCTION, members[0], members[1], NOTHING_NUMBER))
            return
        group, seen = self.new_node(), set()
        for member in members:
            self.facts.append(
                (_SUB, member, NOTHING_NUMBER, 0) if member in seen else (Form.DISJOINT, member, group, 0)
            )
            seen.add(member)

    def _chain(self, chain: Sequence[int], sup: int) -> None:
        if sup == TOP_ROLE_NUMBER:
            return
        first, *rest = chain
        if not rest:
            self.facts.append((Form.ROLE_SUB, first, sup, 0))
        for position, role in enumerate(rest, 1):
            composed = sup if position == len(rest) else self.new_node(Node.HELPER_ROLE)
            self.facts.append((Form.CHAIN, first, role, composed))
            first = composed

    def _individuals(self, names: Iterable[str]) -> list[int]:
        return [self.name(Kind.INDIVIDUAL, name) for name in names]

    def add(self, axiom: ax.Axiom) -> None:
        match axiom:
            case ax.ClassAssertion():
                subject = self.name(Kind.INDIVIDUAL, axiom.individual)
                for part in axiom.concept.operands if type(axiom.concept) is co.And else (axiom.concept,):
                    if type(part) is co.Some and type(part.filler) is co.Nominal:
                        self.add(ax.RoleAssertion(axiom.individual, part.role, part.filler.individual))
                    else:
                        self.below(subject, part)
            case ax.SubClassOf():
                self._include(axiom.sub, axiom.sup)
            case ax.RoleAssertion():
                subject, target = self._individuals((axiom.subject, axiom.object))
                self.facts.append((_SOME_RIGHT, subject, self._role(axiom.role), target))
            case ax.EquivalentClasses(concepts):
                first, *others = sorted(concepts, key=lambda concept: type(concept) is not str)
                for other in others:
                    self._include(first, other)
                    self._include(other, first)
            case ax.DisjointClasses(concepts):
                self._disjoint([self.tested(concept) for concept in concepts])
            case ax.SubPropertyOf(chain, sup):
                self._chain([self._role(role) for role in chain], self._role(sup))
            case ax.EquivalentProperties(roles):
                for sub, sup in itertools.pairwise((*roles, roles[0])):
                    self._chain([self._role(sub)], self._role(sup))
            case ax.Reflexive(role):
                self.below(THING_NUMBER, co.HasSelf(role))
            case ax.Domain(role, concept):
                self._include(co.Some(role, THING), concept)
            case ax.Range(role, concept):
                self.facts.append((Form.RANGE, self._role(role), self.implied(concept), 0))
            case ax.SameIndividual(names):
                first_node, *other_nodes = self._individuals(names)
                for node in other_nodes:
                    self.facts += [(_SUB, first_node, node, 0), (_SUB, node, first_node, 0)]
            case ax.DifferentIndividuals(names):
                self._disjoint(self._individuals(names))


def _sorted(concept: Concept) -> Concept:
    """One spelling for concepts that differ only in the order of operands."""
    if isinstance(concept, (co.And, co.Or)):
        return type(concept)(tuple(sorted([_sorted(each) for each in concept.operands], key=show)))
    return co.rename_outermost(concept, lambda _, name: name, _sorted)
