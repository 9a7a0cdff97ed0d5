"""Where a concept stands among the classes, and which of them are most like it."""

from __future__ import annotations

import numpy as np

from elasp.asp.entailment import unsatisfiability_of
from elasp.asp.facts.forms import Form, Node
from elasp.asp.problems.slicing import Extension
from elasp.common.arrays import Ints, distinct, ints, joined
from elasp.common.numbers import whole_number
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.profile import require_el
from elasp.logic.values.data_ranges import Literal
from elasp.logic.vocabulary import THING_NUMBER
from elasp.models.class_model import ClassModel, Posed, subsuming
from elasp.models.reasoner import Reasoner
from elasp.models.user_text import read_concept
from elasp.results import NamedClass, NearClass, Placement
from elasp.services.reasoning.entailment import is_entailed
from elasp.similarity.binding import AnyMeasure, bind
from elasp.tables import Rows


def place(
    reasoner: Reasoner, query: str, top: int, require: str | None, measure: AnyMeasure, explain: bool
) -> Placement:
    top, bound = whole_number("top", top, 1), bind(reasoner, measure)
    concept = read_concept(reasoner, query)
    branches = () if require is None else co.disjuncts(read_concept(reasoner, require, "require"))
    for each in (concept, *branches):
        require_el(each, "placing a concept", reasoner.vocabulary.spell, ranges=True)
    extension = reasoner.extension()
    posed = Posed(concept, extension, reasoner.model_of_concepts(extension, [concept]))
    classes = reasoner.derived(ClassModel)

    names = posed.rooted.model.names_of(int(posed.rooted.roots[0]))
    above = ints([THING_NUMBER, *(name for name in names if name in classes.span)])
    below = classes.below(concept)
    is_equivalent = np.isin(below, above)
    # As in a classification, Thing is no one's parent.
    parents = classes.most_specific(np.setdiff1d(above[1:], below[is_equivalent]))
    children = classes.most_general(below[~is_equivalent])

    candidates = distinct(joined(_branch(reasoner, each) for each in branches)) if branches else classes.rooted.roots
    candidates = candidates[classes.is_current[candidates] & (candidates != THING_NUMBER)]
    nearest, scores = bound.nearest_classes(posed, candidates, top)
    differences = _differences(reasoner, concept, nearest, above) if explain else [(None, None)] * len(nearest)

    ids, labels = reasoner.vocabulary.ids, reasoner.vocabulary.labels

    def named(nodes: Ints) -> Rows[NamedClass]:
        return Rows(NamedClass, (NamedClass(ids[node], labels[node]) for node in nodes.tolist()))

    rows = zip(nearest.tolist(), scores.tolist(), differences, strict=True)
    near = Rows(NearClass, (NearClass(ids[node], labels[node], score, *parts) for node, score, parts in rows))
    return Placement(reasoner.show(concept), named(below[is_equivalent]), named(parents), named(children), near)


def _branch(reasoner: Reasoner, concept: Concept) -> Ints:
    below = reasoner.derived(ClassModel).below(concept)
    if not len(below) and is_entailed(reasoner, unsatisfiability_of(concept), quietly=True):
        reasoner.refuse_unsatisfiable(concept)
    return below


def _differences(
    reasoner: Reasoner, concept: Concept, nearest: Ints, above: Ints
) -> list[tuple[tuple[str, ...], tuple[str, ...]]]:
    """For each class, its stated conditions that the concept does not imply, and the reverse."""
    classes, extension = reasoner.derived(ClassModel), reasoner.extension()
    own = _conditions(extension, concept)
    meeting = [set(classes.below(each, np.sort(nearest)).tolist()) for each in own]
    stated = [_stated(extension, node) for node in nearest.tolist()]
    implied = set(subsuming(reasoner, concept, list(dict.fromkeys(each for parts in stated for each in parts))))
    subsumed = set(classes.below(concept, np.sort(nearest)).tolist())

    def shown(parts: list[Concept]) -> tuple[str, ...]:
        return tuple(dict.fromkeys(reasoner.show(each, labels=True) for each in parts))

    differences = []
    for node, parts in zip(nearest.tolist(), stated, strict=True):
        # A class without a definition is more than its conditions.
        adds = [each for each in parts if each not in implied] or [extension.name_of(node)] * (node not in above)
        lacks = [each for each, met in zip(own, meeting, strict=True) if node not in met]
        differences.append((shown(adds), shown(lacks or list(co.conjuncts(concept)) * (node not in subsumed))))
    return differences


def _conditions(extension: Extension, concept: Concept) -> list[Concept]:
    """That every other class lacks a class's name would say little, so a name alone gives its stated conditions."""
    if isinstance(concept, str) and (node := extension.atom(concept)) < extension.first_node:
        return _stated(extension, node)
    return list(co.conjuncts(concept))


def _stated(extension: Extension, node: int) -> list[Concept]:
    """What the axioms say of a class or a filler, as far as that has `and`, `some`, `value` and ranges."""
    parts: list[Concept] = []
    for form, first, second, third in extension.base.triggered(node).tolist():
        if first != node:
            continue
        if form == Form.SOME_RIGHT and extension.kind_of(second) == Node.ROLE:
            is_named = extension.kind_of(third) != Node.HELPER
            filler = extension.label_of(third) if is_named else co.conjunction(_stated(extension, third))
            parts.append(co.Some(extension.name_of(second), filler))
        elif form == Form.SUB and extension.kind_of(second) in (Node.CLASS, Node.INDIVIDUAL):
            parts.append(extension.label_of(second))
        elif form == Form.SUB:
            facts = extension.base.triggered(second).tolist()
            parts += [_value(extension, second, each[2]) for each in facts if each[0] == Form.DATA_RIGHT]
    return parts


def _value(extension: Extension, node: int, data_property: int) -> Concept:
    name, data_range = extension.name_of(data_property), extension.range_of(node)
    if len(data_range) == 1 and isinstance(data_range[0], Literal):
        return co.DataValue(name, *data_range[0])
    return co.DataSome(name, data_range)
