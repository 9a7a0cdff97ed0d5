"""Brute force, written from the definitions and sharing no code with elasp.

A concept is a name, ("and", C, ...), ("some", role, C) or ("value", role, individual).
"""

import itertools
from dataclasses import dataclass, field


def text(concept):
    if isinstance(concept, str):
        return concept
    kind, *parts = concept
    if kind in ("and", "or"):
        return "(" + f" {kind} ".join(map(text, parts)) + ")" if parts else "Thing"
    return f"(not {text(parts[0])})" if kind == "not" else f"({parts[0]} {kind} {text(parts[1])})"


def named_individuals(concept):
    if isinstance(concept, str):
        return set()
    if concept[0] == "value":
        return {concept[2]}
    return set().union(*map(named_individuals, concept[1:]))


@dataclass
class Axioms:
    inclusions: list = field(default_factory=list)
    # (chain, super-role)
    role_inclusions: list = field(default_factory=list)
    ranges: list = field(default_factory=list)
    types: list = field(default_factory=list)
    links: list = field(default_factory=list)

    def lines(self):
        return [
            "Class: A, B, C, D",
            "ObjectProperty: r, s, t",
            *(f"{text(sub)} SubClassOf {text(sup)}" for sub, sup in self.inclusions),
            *(f"{' o '.join(chain)} SubPropertyOf {sup}" for chain, sup in self.role_inclusions),
            *(f"{role} Range {text(concept)}" for role, concept in self.ranges),
            *(f"{individual} Type {text(concept)}" for individual, concept in self.types),
            *(" ".join(link) for link in self.links),
        ]

    def __str__(self):
        return "\n".join(self.lines())


class Chase:
    """The least model of the axioms with an instance of `concept`, which is the element "root"."""

    def __init__(self, axioms, concept="Thing"):
        self.names, self.edges = {}, set()
        for individual, asserted in [*axioms.types, ("root", concept)]:
            self._add(individual, asserted)
        for subject, role, target in axioms.links:
            self._add(subject, ("value", role, target))
        size = None
        while size != (size := (len(self.edges), len(self.names), sum(map(len, self.names.values())))):
            for (sub, sup), element in itertools.product(axioms.inclusions, list(self.names)):
                if self.holds(element, sub):
                    self._add(element, sup)
            for chain, sup in axioms.role_inclusions:
                paths = {(element, element) for element in self.names}
                for step in chain:
                    paths = {(x, z) for x, y in paths for source, role, z in self.edges if (source, role) == (y, step)}
                self.edges |= {(x, sup, z) for x, z in paths}
            for (ranged, demand), (_, role, target) in itertools.product(axioms.ranges, list(self.edges)):
                if role == ranged:
                    self._add(target, demand)
        self.is_consistent = not any("Nothing" in names for names in self.names.values())

    def _add(self, element, concept):
        self.names.setdefault(element, set())
        if isinstance(concept, str):
            self.names[element] |= {concept} - {"Thing"}
        elif concept[0] == "and":
            for part in concept[1:]:
                self._add(element, part)
        else:
            target = concept if concept[0] == "some" else concept[2]
            self.edges.add((element, concept[1], target))
            self._add(target, concept[2] if concept[0] == "some" else "Thing")

    def holds(self, element, concept):
        if isinstance(concept, str):
            return concept == "Thing" or concept in self.names[element]
        if concept[0] == "and":
            return all(self.holds(element, part) for part in concept[1:])
        ends = [end for source, role, end in self.edges if (source, role) == (element, concept[1])]
        return concept[2] in ends if concept[0] == "value" else any(self.holds(end, concept[2]) for end in ends)

    def normal_form(self, marks=()):
        """Each element with its names and successors."""
        names = {each: own | ({each} & set(marks)) for each, own in self.names.items()}
        successors = {each: [(role, end) for source, role, end in self.edges if source == each] for each in names}
        below = {(p, q) for p in names for q in names if names[p] <= names[q]}
        while failing := {
            (p, q)
            for p, q in below
            if not all(any(r == s and (x, y) in below for s, y in successors[q]) for r, x in successors[p])
        }:
            below -= failing
        for edges in successors.values():
            for r, x in sorted(edges, key=repr):
                if any(r == s and x != y and (x, y) in below for s, y in edges):
                    edges.remove((r, x))
        return {each: (sorted(names[each]), successors[each]) for each in names}


def subsumes(axioms, general, specific):
    chase = Chase(axioms, specific)
    return not chase.is_consistent or chase.holds("root", general)


class TooLargeError(Exception):
    pass


def _subsets(items):
    if len(items) > 7:
        raise TooLargeError
    return [subset for size in range(len(items) + 1) for subset in itertools.combinations(items, size)]


class Similarity:
    """Tries every subset and every pairing, and iterates until nothing moves."""

    def __init__(self, left, right, settings, pairing, relaxed):
        self.left, self.right, self.pairing, self.relaxed = left, right, pairing, relaxed
        self.discount, self.base = settings["discount"], settings.get("base_weight", 1)
        self.weights = settings.get("weights", {})
        self.similar = {frozenset(pair): degree for *pair, degree in settings.get("similar", ())}
        self.table = {}

    def weight(self, feature):
        return self.weights.get(feature if isinstance(feature, str) else feature[0], self.base)

    def primitive(self, x, y):
        return 1 if x == y else self.similar.get(frozenset((x, y)), 0)

    def value(self, x, y):
        if isinstance(x, str):
            return self.primitive(x, y)
        degree = self.primitive(x[0], y[0])
        return degree and degree * (1 - self.discount + self.discount * self.table.setdefault((x[1], y[1]), 0))

    def _elastiq(self, xs, ys, _):
        hits = sum(self.weight(x) * max((self.value(x, y) for y in ys), default=0) for x in xs)
        hits += sum(self.weight(y) * max((self.value(x, y) for x in xs), default=0) for y in ys)
        return [(hits, sum(map(self.weight, (*xs, *ys))))]

    def _pairings(self, xs, ys, are_names):
        if are_names:
            xs, ys = xs or ["Thing"], ys or ["Thing"]
        elif xs or ys:
            xs, ys = xs or [("dummy", None)], ys or [("other dummy", None)]
        return [
            (
                sum(max(self.weight(x), self.weight(y)) * self.value(x, y) for x, y in pairs),
                sum(max(self.weight(x), self.weight(y)) for x, y in pairs),
            )
            for pairs in _subsets(list(itertools.product(xs, ys)))
            if {x for x, _ in pairs} == set(xs) and {y for _, y in pairs} == set(ys)
        ]

    def _equation(self, p, q):
        terms = self._pairings if self.pairing else self._elastiq
        names, edges = (
            {
                each
                for ys in (_subsets(own) if self.relaxed else [own])
                for each in terms(self.left[p][side], ys, side == 0)
            }
            for side, own in enumerate(self.right[q])
        )
        return max((a + b) / (c + d) if c + d else 1 for a, c in names for b, d in edges)

    def of(self, p, q):
        self.table.setdefault((p, q), 0)
        before = {}
        while before.keys() != self.table.keys() or any(
            abs(self.table[pair] - before[pair]) > 1e-11 for pair in before
        ):
            before = dict(self.table)
            for pair in reversed(before):
                self.table[pair] = self._equation(*pair)
        return self.table[p, q]
