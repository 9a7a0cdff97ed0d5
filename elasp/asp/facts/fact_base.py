"""All facts of a knowledge base, indexed by the premise that triggers each."""

from __future__ import annotations

import functools
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from elasp.asp.facts import data
from elasp.asp.facts.forms import Fact, Form, Node, fact_array, places_in_use
from elasp.asp.facts.operands import put_rarer_operand_first
from elasp.asp.facts.told import Told, merged, needs_axioms, told_in, told_of
from elasp.asp.facts.translator import Background, Translator, is_unnamed
from elasp.common.arrays import Ints, ints, offsets
from elasp.logic import axioms as ax
from elasp.logic.columns import Table
from elasp.logic.concepts import Nominal
from elasp.logic.names import Kind
from elasp.logic.vocabulary import (
    BOTTOM_ROLE_NUMBER,
    NOTHING_NUMBER,
    THING_NUMBER,
    TOP_ROLE_NUMBER,
    Vocabulary,
)


@dataclass
class FactBase:
    facts: Ints
    # The facts that node n triggers are `facts[starts[n] : starts[n + 1]]`.
    starts: Ints
    kinds: Ints
    # The individuals that the TBox names.
    marks: Ints
    atoms: dict[str, int]
    ranged_roles: list[str]
    # Data ranges by the number of their node, as text; datatypes by their IRI; and those that OWL 2 lacks.
    ranges: dict[str, data.Stored]
    datatypes: dict[str, data.Stored]
    foreign_datatypes: list[str]
    has_keys: bool
    # Whether what holds of an individual can depend on more than it and its successors.
    entangled: bool
    # What the rows of tables assert. That is not among the `facts`.
    columns: list[Told]

    def __post_init__(self) -> None:
        # The cache gives plain lists.
        self.columns = [Told(*each) for each in self.columns]

    @functools.cached_property
    def told(self) -> list[Told]:
        """Every assertion of a type, a link or a value, whether a row or an axiom makes it."""
        written = [each for each in told_in(self.facts, self.kinds, self.ranges) if len(each.subjects)]
        return merged([*self.columns, *written]) if written else self.columns

    @functools.cached_property
    def links(self) -> list[Told]:
        """Those of the told links that lead to an individual."""
        links = (each for each in self.told if each.form == Form.SOME_RIGHT)
        found = (each.only(self.kinds[each.objects] == Node.INDIVIDUAL) for each in links)
        return [each for each in found if len(each.subjects)]

    @property
    def has_values(self) -> bool:
        return bool(self.ranges) or any(each.form == Form.DATA_RIGHT for each in self.columns)

    @classmethod
    def of(
        cls,
        vocabulary: Vocabulary,
        axioms: Iterable[ax.Axiom],
        tables: Sequence[tuple[Table, Ints]] = (),
        translating: Callable[[Vocabulary, int, Background], Translator] = Translator,
    ) -> FactBase:
        """Each table comes with the node of each of its rows."""
        terminology: list[ax.Axiom] = []
        assertions: list[ax.Axiom] = []
        for axiom in axioms:
            (assertions if isinstance(axiom, ax.ASSERTIONS) else terminology).append(axiom)
        ranged = _ranged_roles(terminology)
        definitions = (each for each in terminology if isinstance(each, ax.DatatypeDefinition))
        datatypes = {each.datatype: data.stored(each.range) for each in definitions}
        has_keys = any(isinstance(each, ax.HasKey) for each in terminology)
        translator = translating(vocabulary, len(vocabulary.names), Background(ranged, datatypes, has_keys, {}))
        for individual in vocabulary.span(Kind.INDIVIDUAL) if has_keys else ():
            if is_unnamed(vocabulary.names[individual]):
                translator.exempt_from_keys(individual)
        for axiom in terminology:
            translator.add(axiom)
        marks = ints(sorted(node for node, value in translator.values.items() if isinstance(value, Nominal)))
        for axiom in assertions:
            translator.add(axiom)
        columns = merged(each for table in tables for each in _translated(*table, translator))
        facts = fact_array(list(dict.fromkeys(translator.facts)))
        facts = np.concatenate([facts, fact_array(built_in_facts(facts))])
        kinds = ints(np.concatenate([_name_kinds(vocabulary), ints(translator.node_kinds)]))
        put_rarer_operand_first(facts, len(kinds))
        triggers = triggers_of(facts)
        return cls(
            facts[np.argsort(triggers, kind="stable")],
            offsets(triggers, len(kinds)),
            kinds,
            marks,
            translator.new_atoms,
            sorted(ranged),
            {str(node): data.stored(each) for node, each in translator.ranges.items()},
            datatypes,
            sorted(translator.foreign_datatypes),
            has_keys,
            _entangle(facts, facts, kinds, columns),
            columns,
        )

    def renumbered(self, vocabulary: Vocabulary, numbers: Ints) -> FactBase:
        """For a vocabulary with more names. `numbers` has the new number of each node, and keeps their order."""
        facts = np.column_stack([self.facts[:, 0], numbers[self.facts[:, 1:]]])
        kinds = np.concatenate([_name_kinds(vocabulary), self.kinds[len(vocabulary.names) - len(vocabulary.added) :]])
        return replace(
            self,
            facts=facts,
            starts=offsets(triggers_of(facts), len(kinds)),
            kinds=kinds,
            marks=numbers[self.marks],
            atoms={text: int(numbers[node]) for text, node in self.atoms.items()},
            ranges={str(numbers[int(node)]): each for node, each in self.ranges.items()},
            columns=[
                each._replace(
                    property=int(numbers[each.property]),
                    subjects=numbers[each.subjects],
                    objects=each.objects if each.form == Form.DATA_RIGHT else numbers[each.objects],
                )
                for each in self.columns
            ],
        )

    def with_assertions(self, vocabulary: Vocabulary, assertions: Iterable[ax.Axiom]) -> tuple[FactBase, Ints]:
        """Also gives the new facts. The assertions use only names, `and`, `some` and `value`, and no built-in role."""
        background = Background(self.ranged_roles, self.datatypes, self.has_keys, self.atoms)
        translator = Translator(vocabulary, len(self.kinds), background)
        for node in vocabulary.added:
            if node in vocabulary.span(Kind.INDIVIDUAL) and is_unnamed(vocabulary.names[node]):
                translator.exempt_from_keys(node)
        for axiom in assertions:
            translator.add(axiom)
        subjects = {fact[1] for fact in translator.facts if fact[1] < len(self.kinds)}
        known = {tuple(fact) for node in subjects for fact in self.triggered(node).tolist()}
        new = fact_array([fact for fact in dict.fromkeys(translator.facts) if fact not in known])
        new = new[np.argsort(triggers_of(new), kind="stable")]
        kinds = np.concatenate([self.kinds, ints(translator.node_kinds)])
        starts = np.pad(self.starts, (0, len(translator.node_kinds)), "edge")
        base = replace(
            self,
            facts=np.insert(self.facts, starts[triggers_of(new) + 1], new, axis=0),
            starts=starts + offsets(triggers_of(new), len(kinds)),
            kinds=kinds,
            entangled=self.entangled or _entangle(self.facts, new, kinds, []),
        )
        return base, new

    def triggered(self, node: int) -> Ints:
        return self.facts[self.starts[node] : self.starts[node + 1]]


def _translated(table: Table, individuals: Ints, translator: Translator) -> Iterator[Told]:
    for axiom, _ in replace(table, columns=list(filter(needs_axioms, table.columns))).axioms():
        translator.add(axiom)
    return (told_of(each, individuals, translator) for each in table.columns if not needs_axioms(each))


def triggers_of(facts: Ints) -> Ints:
    return ints(np.where(facts[:, 0] == Form.SOME_LEFT, facts[:, 2], facts[:, 1]))


def built_in_facts(facts: Ints) -> list[Fact]:
    """What the top and bottom roles mean, where the facts use them."""
    used = places_in_use(facts)
    meanings: list[Fact] = []
    if TOP_ROLE_NUMBER in used:
        meanings.append((Form.SELF_RIGHT, THING_NUMBER, TOP_ROLE_NUMBER, 0))
    if BOTTOM_ROLE_NUMBER in used:
        meanings.append((Form.SOME_LEFT, BOTTOM_ROLE_NUMBER, THING_NUMBER, NOTHING_NUMBER))
    return meanings


def narrows_to_individuals(facts: Ints, kinds: Ints) -> bool:
    """Whether some fact concludes that something is a given individual."""
    forms = facts[:, 0]
    last = facts[(forms == Form.CONJUNCTION) | (forms == Form.SOME_LEFT), 3]
    second = facts[(forms == Form.SUB) | (forms == Form.SELF_LEFT) | (forms == Form.RANGE), 2]
    return bool((kinds[np.concatenate([second, last])] == Node.INDIVIDUAL).any() or (forms == Form.KEY_START).any())


def links_individuals(facts: Ints, kinds: Ints) -> bool:
    """Whether some link may end in an individual."""
    ends = facts[facts[:, 0] == Form.SOME_RIGHT, 3]
    return bool((kinds[ends] == Node.INDIVIDUAL).any()) or narrows_to_individuals(facts, kinds)


def _entangle(axioms: Ints, facts: Ints, kinds: Ints, columns: list[Told]) -> bool:
    """A range or an inverse role lets an individual learn from those that link to it."""
    if not np.isin(axioms[:, 0], (Form.RANGE, Form.INVERSE)).any():
        return narrows_to_individuals(facts, kinds)
    ends = (each.objects for each in columns if each.form == Form.SOME_RIGHT)
    return links_individuals(facts, kinds) or any((kinds[each] == Node.INDIVIDUAL).any() for each in ends)


def _name_kinds(vocabulary: Vocabulary) -> Ints:
    built_in = [Node.CONSTANT, Node.CONSTANT, Node.HELPER_ROLE, Node.HELPER_ROLE]
    return ints(np.concatenate([built_in, np.repeat(list(Kind), np.diff(vocabulary.bounds))]))


def _ranged_roles(axioms: list[ax.Axiom]) -> set[str]:
    below = defaultdict(list)
    pending = []
    for axiom in axioms:
        if isinstance(axiom, ax.Range):
            pending.append(axiom.role)
        elif isinstance(axiom, ax.SubPropertyOf) and len(axiom.chain) == 1:
            below[axiom.sup].append(axiom.chain[0])
        elif isinstance(axiom, ax.EquivalentProperties):
            for role in axiom.roles:
                below[role] += axiom.roles
    ranged = set()
    while pending:
        if (role := pending.pop()) not in ranged:
            ranged.add(role)
            pending += below[role]
    return ranged
