"""Translates axioms into normal-form facts.

A concept gets one node for where it is implied (`implied`) and another for where it is tested (`tested`).
So completion never takes apart what it has put together, and a construct outside EL keeps its sound half.
"""

from __future__ import annotations

import itertools
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass

from elasp.asp.facts import data
from elasp.asp.facts.forms import Fact, Form, Node
from elasp.logic import axioms as ax
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import THING, Kind
from elasp.logic.printing import show
from elasp.logic.profile import in_el_terms
from elasp.logic.values.data_ranges import ANY_LITERAL, BOTTOM_DATA_PROPERTY, DataRange, Literal
from elasp.logic.values.value_spaces import region_of
from elasp.logic.vocabulary import NOTHING_NUMBER, THING_NUMBER, TOP_ROLE_NUMBER, Vocabulary

_SUB, _CONJUNCTION, _SOME_RIGHT, _SOME_LEFT = map(int, (Form.SUB, Form.CONJUNCTION, Form.SOME_RIGHT, Form.SOME_LEFT))


@dataclass
class Background:
    """What translation must know of a knowledge base besides the axiom at hand."""

    ranged_roles: Collection[str]
    datatypes: Mapping[str, data.Stored]
    has_keys: bool
    # The nodes of concepts that have been translated by their text.
    atoms: Mapping[str, int]


class Translator:
    """Numbers new nodes from `first_node` on, so that a query can extend a knowledge base's facts."""

    def __init__(self, vocabulary: Vocabulary, first_node: int, background: Background) -> None:
        self.facts: list[Fact] = []
        self.first_node = first_node
        self.node_kinds: list[int] = []
        # Names that the vocabulary lacks, and concepts that are only compared by their text.
        self.new_names: dict[tuple[Kind, str], int] = {}
        self.new_atoms: dict[str, int] = {}
        # The nominals, data values and data ranges that have been translated.
        self.values: dict[int, Concept] = {}
        # The data range of each node that has one, and the datatypes among them that OWL 2 lacks.
        self.ranges: dict[int, DataRange] = {}
        self.foreign_datatypes: set[str] = set()
        self._vocabulary = vocabulary
        self._classes = vocabulary.numbers(Kind.CLASS)
        self._roles = vocabulary.numbers(Kind.ROLE)
        self._background = background
        self._implied: dict[Concept | tuple[Concept, str | None], int] = {}
        self._tested: dict[Concept, int] = {}
        self._restrictions: dict[tuple[Concept, bool], int] = {}
        self._conjunctions: dict[tuple[int, int], int] = {}
        self._is_bottom_unexplained = True

    def new_node(self, kind: int = Node.HELPER) -> int:
        self.node_kinds.append(kind)
        return self.first_node + len(self.node_kinds) - 1

    def name(self, kind: Kind, name: str) -> int:
        number = self._vocabulary.numbers(kind).get(name)
        if number is None:
            number = self.new_names.get((kind, name))
        if number is None:
            number = self.new_names[kind, name] = self.new_node(kind)
            if kind == Kind.INDIVIDUAL and is_unnamed(name):
                self.exempt_from_keys(number)
        return number

    def exempt_from_keys(self, individual: int) -> None:
        if self._background.has_keys:
            self.facts.append((Form.UNNAMED, individual, 0, 0))

    def _role(self, name: str) -> int:
        return self._roles.get(name) or self.name(Kind.ROLE, name)

    def atom(self, concept: Concept) -> int:
        """The node of a name, a nominal, or a concept that is treated as a name."""
        if type(concept) is str:
            return self._classes.get(concept) or self.name(Kind.CLASS, concept)
        if isinstance(concept, co.Nominal):
            individual = self.name(Kind.INDIVIDUAL, concept.individual)
            self.values[individual] = concept
            return individual
        text = show(_sorted(concept))
        node = self._background.atoms.get(text) or self.new_atoms.get(text)
        if node is None:
            kind = Node.DATA_VALUE if isinstance(concept, co.DataValue) else Node.HELPER
            node = self.new_atoms[text] = self.new_node(kind)
        if isinstance(concept, (co.DataValue, co.DataSome)):
            self.values[node] = concept
        return node

    def implied(self, concept: Concept, role: str | None = None) -> int:
        """A node that is subsumed by the concept, and by nothing that does not follow from it.

        Ranges are added to a role's fillers, so a role that has some gets fillers of its own.
        """
        is_ranged = role is not None and role in self._background.ranged_roles
        if not is_ranged and (type(concept) is str or type(concept) is co.Nominal):
            return self.atom(concept)
        key = (concept, role) if is_ranged else concept
        node = self._implied.get(key)
        if node is None:
            node = self.new_node()
            self.below(node, concept)
            self._implied[key] = node
        return node

    def below(self, node: int, concept: Concept) -> None:
        """States `node ⊑ concept`."""
        if type(concept) is co.Some:
            role = concept.role
            self.facts.append((_SOME_RIGHT, node, self._role(role), self.implied(concept.filler, role)))
        elif type(concept) is str:
            self.facts.append((_SUB, node, self.atom(concept), 0))
        elif type(concept) is co.And:
            for operand in concept.operands:
                self.below(node, operand)
        elif isinstance(concept, (co.DataValue, co.DataSome)):
            self.facts.append((_SUB, node, self._data_restriction(concept, is_implied=True), 0))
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
        if type(concept) is str or type(concept) is co.Nominal:
            return self.atom(concept)
        node = self._tested.get(concept)
        if node is None:
            if type(concept) is not co.Some and isinstance(concept, (co.DataValue, co.DataSome)):
                return self._data_restriction(concept, is_implied=False)
            node = self._tested[concept] = self.new_node()
            self.above(concept, node)
        return node

    def above(self, concept: Concept, node: int) -> None:
        """States `concept ⊑ node`."""
        if type(concept) is co.And:
            *first, last = sorted([self.tested(operand) for operand in concept.operands])
            rest = first[0]
            for operand in first[1:]:
                rest = self._conjunction(rest, operand)
            self.facts.append((_CONJUNCTION, rest, last, node))
        elif type(concept) is co.Some:
            self.facts.append((_SOME_LEFT, self._role(concept.role), self.tested(concept.filler), node))
        elif isinstance(concept, (co.DataValue, co.DataSome)):
            self.facts.append((_SUB, self.tested(concept), node, 0))
        elif isinstance(concept, co.HasSelf):
            self.facts.append((Form.SELF_LEFT, self._role(concept.role), node, 0))
        elif (exact := in_el_terms(concept)) is not concept:
            self.above(exact, node)
        else:
            self.facts.append((_SUB, self.atom(concept), node, 0))
            for case in concept.operands if isinstance(concept, co.Or) else ():
                self.above(case, node)

    def _data_restriction(self, concept: co.DataValue | co.DataSome, is_implied: bool) -> int:
        node = self._restrictions.get((concept, is_implied))
        if node is not None:
            return node
        node = self._restrictions[concept, is_implied] = self.atom(concept)
        data_property = self._data_property(concept.property)
        is_whole, is_empty = self._note_range(node, co.range_of(concept))
        if is_implied:
            self.facts.append(
                (_SUB, node, NOTHING_NUMBER, 0) if is_empty else (Form.DATA_RIGHT, node, data_property, 0)
            )
        elif is_whole and not is_empty:
            self.facts.append((Form.DATA_LEFT, data_property, node, 0))
        return node

    def value_node(self, value: co.DataValue) -> int:
        """The node of a cell's value. The caller states the facts about it."""
        node = self.atom(value)
        if node not in self.ranges:
            self._note_range(node, co.range_of(value))
        return node

    def _note_range(self, node: int, written: DataRange) -> tuple[bool, bool]:
        """Keeps the usable parts. Says whether those are all, and whether they are empty."""
        parts = data.unfolded(written, self._background.datatypes)
        self.foreign_datatypes.update(data.foreign_datatypes(parts))
        usable = tuple(filter(data.is_usable, parts))
        self.ranges[node] = usable or ANY_LITERAL
        is_one_value = len(usable) == 1 and isinstance(usable[0], Literal)
        return usable == parts, not is_one_value and region_of(self.ranges[node]) is None

    def _data_property(self, name: str) -> int:
        if name == BOTTOM_DATA_PROPERTY and self._is_bottom_unexplained:
            self._is_bottom_unexplained = False
            self.above(co.DataSome(name, ANY_LITERAL), NOTHING_NUMBER)
        return self.name(Kind.DATA_PROPERTY, name)

    def _add_data_axiom(self, axiom: ax.Axiom) -> None:
        match axiom:
            case ax.SubDataPropertyOf(sub, sup):
                self.facts.append((Form.ROLE_SUB, self._data_property(sub), self._data_property(sup), 0))
            case ax.EquivalentDataProperties(properties):
                for sub, sup in itertools.pairwise((*properties, properties[0])):
                    self._add_data_axiom(ax.SubDataPropertyOf(sub, sup))
            case ax.DataDomain(name, concept):
                self._include(co.DataSome(name, ANY_LITERAL), concept)
            case ax.DataPropertyRange(name, data_range):
                node = self.new_node()
                if self._note_range(node, data_range)[1]:
                    self.above(co.DataSome(name, ANY_LITERAL), NOTHING_NUMBER)
                else:
                    self.facts.append((Form.DATA_RANGE, self._data_property(name), node, 0))
            case ax.FunctionalDataProperty(name):
                self.facts.append((Form.FUNCTIONAL, self._data_property(name), 0, 0))
            case ax.HasKey(concept, roles, properties):
                stage = self.new_node()
                self.facts.append((Form.KEY_START, self.tested(concept), stage, 0))
                for part in [*map(self._role, roles), *map(self._data_property, properties)]:
                    self.facts.append((Form.KEY_PART, stage, part, stage := self.new_node()))
                self.facts.append((Form.KEY_END, stage, 0, 0))

    def _conjunction(self, first: int, second: int) -> int:
        node = self._conjunctions.get((first, second))
        if node is None:
            node = self._conjunctions[first, second] = self.new_node()
            self.facts.append((_CONJUNCTION, first, second, node))
        return node

    def _include(self, sub: Concept, sup: Concept) -> None:
        if type(sup) is str and type(sub) is not str:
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
            case ax.SubClassOf():
                self._include(axiom.sub, axiom.sup)
            case ax.ClassAssertion():
                subject = self.name(Kind.INDIVIDUAL, axiom.individual)
                for part in axiom.concept.operands if type(axiom.concept) is co.And else (axiom.concept,):
                    if type(part) is co.Some and type(part.filler) is co.Nominal:
                        self.add(ax.RoleAssertion(axiom.individual, part.role, part.filler.individual))
                    else:
                        self.below(subject, part)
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
            case ax.InverseProperties():
                one, back = self._role(axiom.first), self._role(axiom.second)
                self.facts += [(Form.INVERSE, one, back, 0), (Form.INVERSE, back, one, 0)]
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
            case _:
                self._add_data_axiom(axiom)


def is_unnamed(individual: str) -> bool:
    """A blank node, or an individual that a question only assumes."""
    return individual.startswith(("_:", "\0"))


def _sorted(concept: Concept) -> Concept:
    """One spelling for concepts that differ only in the order of operands."""
    if isinstance(concept, (co.And, co.Or)):
        operands = co.disjuncts(concept) if isinstance(concept, co.Or) else concept.operands
        return type(concept)(tuple(sorted([_sorted(each) for each in operands], key=show)))
    return co.rename_outermost(concept, lambda _, name: name, _sorted)
