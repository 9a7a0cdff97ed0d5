"""Concepts. A class name is a plain string; every other concept is an interned immutable node.

Interning makes equality and hashing take constant time, even where a concept shares structure.
"""

from __future__ import annotations

import sys
import threading
import weakref
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any, TypeAlias

from elasp.errors import LimitError
from elasp.logic.names import NOTHING, THING, Kind, inverted
from elasp.logic.values.data_ranges import DataRange, Literal

MAX_NESTING = 250
MAX_OPERANDS = 200_000
MAX_PRINTED_SIZE = 10_000
NESTING_MESSAGE = f"the concept is nested more than {MAX_NESTING} levels deep"
OPERANDS_MESSAGE = f"a conjunction passes the limit of {MAX_OPERANDS:,} different operands"
_FRAMES_FOR_MAX_NESTING = 40 * MAX_NESTING

_interned: weakref.WeakValueDictionary[tuple[Any, ...], Any] = weakref.WeakValueDictionary()
_interning = threading.Lock()


class _Interned(type):
    def __call__(cls, *fields: Any) -> Any:
        key = (cls, *fields)
        node = _interned.get(key)
        if node is None:
            node = type.__call__(cls, *fields)
            object.__setattr__(node, "nesting", _nesting(node))
            with _interning:
                node = _interned.setdefault(key, node)
        return node


class _Node(metaclass=_Interned):
    __slots__ = ("__weakref__", "nesting")
    __match_args__: tuple[str, ...] = ()
    nesting: int

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), tuple(getattr(self, name) for name in self.__match_args__)


@dataclass(frozen=True, slots=True, eq=False)
class And(_Node):
    operands: tuple[Concept, ...]


@dataclass(frozen=True, slots=True, eq=False)
class Or(_Node):
    operands: tuple[Concept, ...]


@dataclass(frozen=True, slots=True, eq=False)
class Not(_Node):
    operand: Concept


@dataclass(frozen=True, slots=True, eq=False)
class Some(_Node):
    role: str
    filler: Concept


@dataclass(frozen=True, slots=True, eq=False)
class Only(_Node):
    role: str
    filler: Concept


@dataclass(frozen=True, slots=True, eq=False)
class Cardinality(_Node):
    role: str
    bound: str  # "min", "max" or "exactly"
    count: int
    filler: Concept


@dataclass(frozen=True, slots=True, eq=False)
class Nominal(_Node):
    """`{a}`. `r value a` is `Some(r, Nominal(a))`."""

    individual: str


@dataclass(frozen=True, slots=True, eq=False)
class HasSelf(_Node):
    role: str


@dataclass(frozen=True, slots=True, eq=False)
class DataValue(_Node):
    """Made by `literals.data_value`, which gives equal values one spelling."""

    property: str
    lexical: str
    datatype: str  # an IRI, or "@en" for a language


@dataclass(frozen=True, slots=True, eq=False)
class Listed(DataValue):
    """The individuals that a question picked by what is known of them, such as those with `cut != Fair`.

    To the measures it is a value like any other. Its `lexical` is the text of the question.
    """

    # Their nodes, in order, as 32-bit numbers.
    members: bytes


@dataclass(frozen=True, slots=True, eq=False)
class DataSome(_Node):
    """Whatever has a value in the range."""

    property: str
    range: DataRange


@dataclass(frozen=True, slots=True, eq=False)
class Comparison(DataSome):
    """A range of numbers in its short form, such as `rent <= 900`. It has one bound, or two that are equal."""


@dataclass(frozen=True, slots=True, eq=False)
class Opaque(_Node):
    """A construct with no node of its own, such as an inverse role. Equal texts mean equal concepts."""

    construct: str
    text: str


Concept: TypeAlias = (
    str | And | Or | Not | Some | Only | Cardinality | Nominal | HasSelf | DataValue | DataSome | Opaque
)
Renamer: TypeAlias = Callable[[Kind, str], str]


def children(concept: Concept) -> tuple[Concept, ...]:
    if isinstance(concept, (And, Or)):
        return concept.operands
    if isinstance(concept, (Some, Only, Cardinality)):
        return (concept.filler,)
    return (concept.operand,) if isinstance(concept, Not) else ()


def _nesting(node: Concept) -> int:
    depth = 0
    if type(node) is Some:
        depth = 1 if isinstance(node.filler, str) else node.filler.nesting + 1
    elif type(node) is And or type(node) is Or:
        for child in node.operands:
            if not isinstance(child, str) and child.nesting >= depth:
                depth = child.nesting + (type(child) is And or type(child) is Or)
    else:
        for child in children(node):
            depth = 1 if isinstance(child, str) else child.nesting + 1
    if depth > MAX_NESTING:
        raise LimitError(NESTING_MESSAGE)
    make_room(depth)
    return depth


def make_room(depth: int) -> None:
    """Concepts are walked recursively, so the first deep one makes room for the deepest allowed."""
    if depth > 20 and sys.getrecursionlimit() < _FRAMES_FOR_MAX_NESTING:
        sys.setrecursionlimit(_FRAMES_FOR_MAX_NESTING)


def conjuncts(concept: Concept) -> tuple[Concept, ...]:
    if isinstance(concept, And):
        return concept.operands
    return () if concept == THING else (concept,)


def is_term(concept: Concept) -> bool:
    """A class, alone or under one role. Such conjuncts come up in query after query."""
    return type(concept.filler if type(concept) is Some else concept) is str


def lists_terms(concept: Concept) -> bool:
    """Whether it is a term or a conjunction of terms, and so has no value, choice or deeper part to look for."""
    parts = concept.operands if type(concept) is And else (concept,)
    return {type(each.filler if type(each) is Some else each) for each in parts} == {str}


def conjunction(operands: Iterable[Concept]) -> Concept:
    """The flat conjunction without repeats; `Thing` for none."""
    distinct: dict[Concept, None] = {}
    for operand in operands:
        if type(operand) is And:
            distinct.update(dict.fromkeys(operand.operands))
        else:
            distinct[operand] = None
    distinct.pop(THING, None)
    flat = tuple(distinct)
    return And(flat) if len(flat) > 1 else flat[0] if flat else THING


def written_conjunction(operands: Iterable[Concept]) -> Concept:
    """One that a file or a query spells out."""
    concept = conjunction(operands)
    check_operands(len(conjuncts(concept)))
    return concept


def check_operands(count: int) -> None:
    if count > MAX_OPERANDS:
        raise LimitError(OPERANDS_MESSAGE)


def disjunction(operands: Iterable[Concept]) -> Concept:
    """Without repeats; `Nothing` for none. A union inside stays whole, as it may be all that is known of something."""
    distinct = tuple(dict.fromkeys(operands))
    return Or(distinct) if len(distinct) > 1 else distinct[0] if distinct else NOTHING


def disjuncts(concept: Concept) -> tuple[Concept, ...]:
    """Those of unions inside it too."""
    if isinstance(concept, Or):
        return tuple(dict.fromkeys(part for operand in concept.operands for part in disjuncts(operand)))
    return (concept,)


def range_of(restriction: DataValue | DataSome) -> DataRange:
    if isinstance(restriction, DataValue):
        return (Literal(restriction.lexical, restriction.datatype),)
    return restriction.range


def subconcepts(concept: Concept) -> Iterator[Concept]:
    """The concept and each distinct concept inside it."""
    seen = {concept}
    pending = [concept]
    while pending:
        current = pending.pop()
        yield current
        if type(current) is not str:
            for child in (current.filler,) if type(current) is Some else reversed(children(current)):
                if child not in seen:
                    seen.add(child)
                    pending.append(child)


def signature(concept: Concept) -> Iterator[tuple[Kind, str]]:
    for part in subconcepts(concept):
        if isinstance(part, str):
            yield Kind.CLASS, part
        elif isinstance(part, (Some, Only, Cardinality, HasSelf)):
            yield Kind.ROLE, part.role
        elif isinstance(part, Nominal):
            yield Kind.INDIVIDUAL, part.individual
        elif isinstance(part, (DataValue, DataSome)):
            yield Kind.DATA_PROPERTY, part.property


def steps_back(concept: Concept) -> bool:
    """Whether it follows some role backwards."""
    parts = conjuncts(concept) if lists_terms(concept) else subconcepts(concept)
    return any(inverted(role) is not None for role in {part.role for part in parts if isinstance(part, Some)})


def is_looked_up(concept: Concept) -> bool:
    """Whether it has a part that means something only among the named individuals."""
    return steps_back(concept) or any(isinstance(part, Listed) for part in subconcepts(concept))


def role_depth(concept: Concept) -> int:
    depths: dict[Concept, int] = {}

    def depth(part: Concept) -> int:
        if part not in depths:
            below = max(map(depth, children(part)), default=0)
            depths[part] = below + isinstance(part, (Some, Only, Cardinality))
        return depths[part]

    return depth(concept)


def rename_outermost(concept: Concept, renamer: Renamer, inner: Callable[[Concept], Concept]) -> Concept:
    """Renames what the outermost construct names itself, and passes its children through `inner`."""
    match concept:
        case str():
            return renamer(Kind.CLASS, concept)
        case Some(role, filler) | Only(role, filler):
            return type(concept)(renamer(Kind.ROLE, role), inner(filler))
        case And(operands):
            return conjunction([inner(operand) for operand in operands])
        case Or(operands):
            return disjunction([inner(operand) for operand in operands])
        case Not(operand):
            return Not(inner(operand))
        case Cardinality(role, bound, count, filler):
            return Cardinality(renamer(Kind.ROLE, role), bound, count, inner(filler))
        case Nominal(individual):
            return Nominal(renamer(Kind.INDIVIDUAL, individual))
        case HasSelf(role):
            return HasSelf(renamer(Kind.ROLE, role))
        case DataValue(data_property, lexical, datatype) if not isinstance(concept, Listed):
            return DataValue(renamer(Kind.DATA_PROPERTY, data_property), lexical, datatype)
        case DataSome(data_property, data_range):
            return type(concept)(renamer(Kind.DATA_PROPERTY, data_property), data_range)
    return concept


def rename(concept: Concept, renamer: Renamer) -> Concept:
    return rename_outermost(concept, renamer, lambda child: rename(child, renamer))


def construct_name(concept: Concept) -> str:
    """How messages name the concept's outermost construct."""
    match concept:
        case Opaque(construct, _):
            return construct
        case Cardinality():
            return f"`{concept.bound}`"
        case Nominal() | DataValue():
            return "`value`"
        case DataSome():
            return "a data range"
        case HasSelf():
            return "`Self`"
    return f"`{type(concept).__name__.lower()}`"


def printed_size(concept: Concept) -> int:
    """How many names and roles the text has. Shared structure can make that exponential."""
    sizes: dict[Concept, int] = {}

    def size(part: Concept) -> int:
        if part not in sizes:
            sizes[part] = sum(map(size, children(part))) + (not isinstance(part, (And, Or, Not)))
        return sizes[part]

    return size(concept)
