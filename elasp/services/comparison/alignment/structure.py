"""How alike the places of two classes are, each in its own ontology."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from elasp.logic import axioms as ax
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import THING, Kind
from elasp.logic.vocabulary import THING_NUMBER
from elasp.models import taxonomy
from elasp.models.reasoner import Reasoner

# In place of a role, for the link from a class to its parent.
IS_A = -1
# What a neighbour counts for where it is a step further off, or linked by another role.
_DISCOUNT = 0.8
_MOST_FURTHER_OFF = 200

# The role by which each neighbour is linked.
Links = dict[int, int]


def _restrictions(concept: Concept) -> Iterator[tuple[str, Concept]]:
    for part in co.conjuncts(concept):
        if isinstance(part, (co.Some, co.Only)) or (isinstance(part, co.Cardinality) and part.count):
            yield part.role, part.filler


def _classes_in(concept: Concept) -> list[str]:
    parts = (part for case in co.disjuncts(concept) for part in co.conjuncts(case))
    return [part for part in parts if isinstance(part, str) and part != THING]


def _stated_links(reasoner: Reasoner) -> Iterator[tuple[str, str, str]]:
    """Axioms outside EL say as much about a class's place as the others, and so do domains and ranges."""
    assert reasoner.sources is not None
    domains, ranges = defaultdict[str, list[str]](list), defaultdict[str, list[str]](list)
    for axiom in reasoner.sources.ontology().written_axioms():
        if isinstance(axiom, (ax.Domain, ax.Range)):
            (domains if isinstance(axiom, ax.Domain) else ranges)[axiom.role] += _classes_in(axiom.concept)
        elif isinstance(axiom, (ax.SubClassOf, ax.EquivalentClasses)):
            concepts = ax.axiom_concepts(axiom)
            subjects = concepts[:1] if isinstance(axiom, ax.SubClassOf) else concepts
            for role, filler in (each for concept in concepts for each in _restrictions(concept)):
                yield from ((a, role, b) for a in subjects if isinstance(a, str) for b in _classes_in(filler))
    yield from ((a, role, b) for role in domains for a in domains[role] for b in ranges[role])


class Neighbours:
    """`above` has each class's parents and the classes that it links to, and `below` the reverse."""

    def __init__(self, reasoner: Reasoner) -> None:
        self.above: defaultdict[int, Links] = defaultdict(dict)
        self.below: defaultdict[int, Links] = defaultdict(dict)
        classes, roles = map(reasoner.vocabulary.numbers, (Kind.CLASS, Kind.ROLE))
        links = sorted((classes[a], roles[role], classes[b]) for a, role, b in _stated_links(reasoner))
        links += [(child, IS_A, parent) for child, parent in taxonomy.classify(reasoner).parents.tolist()]
        for source, role, target in links:
            if source != target and THING_NUMBER not in (source, target):
                self.above[source][target] = self.below[target][source] = role


class Support(NamedTuple):
    degree: float
    # The most alike neighbours, and what they are to the classes.
    example: tuple[str, int, int] | None


class _Hit(NamedTuple):
    degree: float
    own: int
    other: int


def _hits(
    links: Mapping[int, Links],
    other_links: Mapping[int, Links],
    pair: tuple[int, int],
    alike: Mapping[int, Mapping[int, float]],
    roles: set[tuple[int, int]],
) -> Iterator[_Hit]:
    """For each neighbour of the first class, its best match near the second."""
    near = other_links[pair[1]]
    further = {each for step in near for each in other_links[step]} if len(near) <= _MOST_FURTHER_OFF else set()
    for node, role in links[pair[0]].items():
        best = _Hit(0.0, node, node)
        for other, degree in alike.get(node, {}).items():
            if other in near or other in further:
                degree *= 1.0 if other in near and (role, near[other]) in roles else _DISCOUNT
                best = _Hit(degree, node, other) if degree > best.degree else best
        yield best


class Structure:
    def __init__(
        self, left: Neighbours, right: Neighbours, classes: Mapping[tuple[int, int], float], roles: set[tuple[int, int]]
    ) -> None:
        """`classes` has the likeness of their names, and `roles` those that correspond."""
        self._left, self._right = left, right
        self._forward: defaultdict[int, dict[int, float]] = defaultdict(dict)
        self._backward: defaultdict[int, dict[int, float]] = defaultdict(dict)
        for (node, other), degree in classes.items():
            self._forward[node][other] = self._backward[other][node] = degree
        self._roles = roles | {(IS_A, IS_A)}
        self._reversed_roles = {(other, role) for role, other in self._roles}

    def support(self, node: int, other: int) -> Support | None:
        """`(hit(p, q) + hit(q, p)) / (size(p) + size(q))`, as in `elastiq`, for the better of the two directions.

        None where neither class has a neighbour.
        """
        left, right, found = self._left, self._right, []
        for own, others, relatives in ((left.above, right.above, "parents"), (left.below, right.below, "children")):
            if not own[node] or not others[other]:
                found += [Support(0.0, None)] * bool(own[node] or others[other])
                continue
            hits = [*_hits(own, others, (node, other), self._forward, self._roles)]
            back = _hits(others, own, (other, node), self._backward, self._reversed_roles)
            hits += [_Hit(hit.degree, hit.other, hit.own) for hit in back]
            best = max(hits, key=lambda hit: hit.degree)
            are_relatives = own[node].get(best.own) == others[other].get(best.other) == IS_A
            example = (relatives if are_relatives else "neighbours", best.own, best.other) if best.degree else None
            found.append(Support(sum(hit.degree for hit in hits) / len(hits), example))
        return max(found, key=lambda each: each.degree, default=None)
