"""The branches of the class hierarchy that are in use, as types or under each role."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from elasp.asp.facts.forms import Form, rows_of
from elasp.common.arrays import Flags, Floats, Ints, distinct, ints, joined
from elasp.common.graphs import components
from elasp.errors import UnknownNameError
from elasp.logic.concepts import Some
from elasp.logic.names import Kind
from elasp.logic.printing import quoted
from elasp.models.asking.schema import Schema
from elasp.models.canonical.elements import Elements, Step
from elasp.models.reasoner import Reasoner
from elasp.models.usage import Usage
from elasp.services.browsing.facets import NamesFacet, classes_of
from elasp.services.browsing.reach import Reach
from elasp.services.browsing.scopes import Scope

# A class that this share of the rows has tells nothing, and gives way to those below it.
_NEARLY_ALL = 0.95
_MOST_UNDER_A_ROLE = 60
_ROUNDS_OF_PRUNING = 10
_PLAIN_WORDS = re.compile(r"[^\W\d][\w-]*(?: [\w-]+)*")


@dataclass(frozen=True)
class Branch:
    id: str
    label: str
    # None for a type.
    role: str | None
    count: int
    condition: str
    # What to pass back for the branches below it, if some are in use.
    branch: str | None


class _Hierarchy:
    """The told one, which needs no classification. One class stands for those that are equivalent."""

    def __init__(self, reasoner: Reasoner) -> None:
        classes, pairs = reasoner.vocabulary.span(Kind.CLASS), rows_of(reasoner.base.facts, Form.SUB)[:, :2]
        pairs = pairs[((pairs >= classes.start) & (pairs < classes.stop)).all(axis=1)]
        above: defaultdict[int, list[int]] = defaultdict(list)
        for child, parent in _without_dead_ends(pairs, classes.stop).tolist():
            above[child].append(parent)
        firsts = np.arange(classes.stop)
        for cycle in (each for each in components(list(above), lambda node: above.get(node, ())) if len(each) > 1):
            firsts[list(cycle)] = min(cycle)
        self.are_shown: Flags = firsts == np.arange(classes.stop)
        pairs = ints(firsts[pairs])
        self.children, self.parents = pairs[pairs[:, 0] != pairs[:, 1]].T


def _without_dead_ends(pairs: Ints, size: int) -> Ints:
    """All cycles stay. Most hierarchies vanish, and quicker than a search would find that they have none."""
    for _ in range(_ROUNDS_OF_PRUNING):
        is_child, is_parent = (np.bincount(each, minlength=size) > 0 for each in pairs.T)
        pairs = pairs[is_parent[pairs[:, 0]] & is_child[pairs[:, 1]]]
    return pairs


class _Use(NamedTuple):
    """Of the classes under one role, or as types."""

    facet: NamesFacet | None
    # By node.
    counts: Floats
    rows: int


def _uses(scope: Scope) -> dict[str, _Use]:
    """By role, for those under which some class is more than a cell's own."""
    reasoner, uses = scope.reasoner, {}
    size = reasoner.vocabulary.span(Kind.CLASS).stop

    def note(role: str, facet: NamesFacet | None, elements: Elements, reach: Reach, pairs: tuple[Ints, Ints]) -> None:
        counts = reach.counts_after(Step(len(elements), *pairs, size)) * reasoner.derived(_Hierarchy).are_shown
        uses[role] = _Use(facet, counts, reach.rows)

    note("", None, scope.elements, scope.reach, classes_of(reasoner, scope.elements))
    for facet in scope.facets:
        if isinstance(facet, NamesFacet) and (role := facet.column.role):
            step, ends = scope.elements.after(reasoner.vocabulary.numbers(Kind.ROLE)[role])
            places, names = classes_of(reasoner, ends)
            if (ends.rooted.model.nodes[ends.members[places]] != names).any():
                note(role, facet, ends, scope.reach.after(step), (places, names))
    return uses


def _class_cells(reasoner: Reasoner) -> Ints:
    names = [name for sheet in reasoner.derived(Schema).sheets for each in sheet.headings for name in each.classes]
    return reasoner.vocabulary.numbers_of(Kind.CLASS, names)


def _have_children(hierarchy: _Hierarchy, use: _Use) -> Flags:
    flags = np.zeros(len(use.counts), bool)
    flags[hierarchy.parents[use.counts[hierarchy.children] > 0]] = True
    return flags


def _top(scope: Scope, use: _Use) -> Ints:
    reasoner, hierarchy = scope.reasoner, scope.reasoner.derived(_Hierarchy)
    have_children = _have_children(hierarchy, use)
    is_top = (use.counts > 0) & ~(have_children & (use.counts >= _NEARLY_ALL * use.rows))
    is_top[hierarchy.children[is_top[hierarchy.parents]]] = False
    nodes = ints(np.flatnonzero(is_top))
    # The columns show these already.
    has_cells = use.facet and (use.facet.column.places or not have_children[nodes].any())
    cells = joined([reasoner.derived(_class_cells), use.facet.nodes if use.facet and has_cells else ints([])])
    if not use.facet and scope.links and scope.links[-1].column.places:
        # A cell that names no row is a class.
        cells = joined([cells, reasoner.derived(Schema).ends(scope.links[-1].column.role)])
    is_idle = np.isin(nodes, cells) | ((use.counts[nodes] == use.rows) & bool(len(cells)))
    return ints(nodes[have_children[nodes] | ~is_idle])


def branches_of(scope: Scope, branch: str | None) -> tuple[list[Branch], int]:
    """The top ones, or those just below one, commonest first under each role. Also gives how many more there are."""
    reasoner, uses = scope.reasoner, scope.derived(_uses)
    if branch is None:
        chosen = [(role, _top(scope, use)) for role, use in uses.items()]
        chosen.sort(key=lambda each: (bool(each[0]), -uses[each[0]].rows))
    else:
        role, node = _read(reasoner, branch, uses)
        hierarchy = reasoner.derived(_Hierarchy)
        below = distinct(hierarchy.children[hierarchy.parents == node])
        chosen = [(role, below[uses[role].counts[below] > 0])]
    found = [each for role, nodes in chosen for each in _branches(scope, uses[role], nodes)]
    return found, sum(len(nodes) for _, nodes in chosen) - len(found)


def _token(reasoner: Reasoner, role: str, node: int) -> str:
    return f"{reasoner.vocabulary.id(Kind.ROLE, role) if role else ''}/{reasoner.vocabulary.ids[node]}"


def _read(reasoner: Reasoner, branch: str, uses: dict[str, _Use]) -> tuple[str, int]:
    vocabulary = reasoner.vocabulary
    for role in uses:
        typed = branch.removeprefix(f"{vocabulary.id(Kind.ROLE, role) if role else ''}/")
        for name in vocabulary.named(Kind.CLASS, vocabulary.name_of_id(typed)):
            if _token(reasoner, role, node := vocabulary.numbers(Kind.CLASS)[name]) == branch:
                return role, node
    raise UnknownNameError(f"no branch is called `{branch}`")


def _branches(scope: Scope, use: _Use, nodes: Ints) -> Iterator[Branch]:
    reasoner, vocabulary, facet = scope.reasoner, scope.reasoner.vocabulary, use.facet
    have_children = _have_children(reasoner.derived(_Hierarchy), use)
    for node in nodes[np.argsort(-use.counts[nodes], kind="stable")][:_MOST_UNDER_A_ROLE].tolist():
        count = int(use.counts[node])
        conditions = (each for each in _conditions(scope, facet, node) if scope.counter.count(each) == count)
        if condition := next(conditions, None):
            identifier, label = vocabulary.ids[node], vocabulary.labels[node]
            below = _token(reasoner, facet.column.role if facet else "", node) if have_children[node] else None
            yield Branch(identifier, label or identifier, facet.heading if facet else None, count, condition, below)


def terms_for(reasoner: Reasoner, node: int) -> list[str]:
    """How a class may be typed alone, the plainest first. The last also stands inside a condition."""
    vocabulary = reasoner.vocabulary
    name, label = vocabulary.names[node], vocabulary.labels[node] or vocabulary.ids[node]
    spelled = vocabulary.spell_with_label(Kind.CLASS, name)
    return [label, spelled] if spelled == quoted(label) and _PLAIN_WORDS.fullmatch(label) else [spelled]


def _conditions(scope: Scope, facet: NamesFacet | None, node: int) -> Iterator[str]:
    reasoner, terms = scope.reasoner, terms_for(scope.reasoner, node)
    if not scope.links and (facet is None or _is_meant_alone(reasoner, facet, node)):
        yield from terms
    if facet is None:
        yield scope.along(terms[-1], is_class=True)
    else:
        signs = ("=", "some") if facet.column.places else ("some",)
        yield from (f"{subject} {sign} {terms[-1]}" for subject in scope.subjects(facet) for sign in signs)


def _is_meant_alone(reasoner: Reasoner, facet: NamesFacet, node: int) -> bool:
    """A sheet's conditions name their columns."""
    name = reasoner.vocabulary.names[node]
    return not facet.column.places and reasoner.derived(Usage).condition(name) == Some(facet.column.role, name)
