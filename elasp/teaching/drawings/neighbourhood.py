"""The part of a canonical model around some elements, ready to be drawn."""

from __future__ import annotations

from collections.abc import Sequence

from elasp.asp.facts.forms import Node
from elasp.common.arrays import matches
from elasp.common.wording import count
from elasp.errors import UnsupportedError
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import Kind
from elasp.models.canonical.model import Model
from elasp.models.reasoner import Reasoner
from elasp.models.told import ToldHierarchy
from elasp.teaching.drawings.drawing import Drawing, Element

MAX_ELEMENTS = 150
MAX_EDGES = 400
_LONGEST_TITLE = 6


def neighbourhood(
    reasoner: Reasoner, concept: Concept | None, individuals: Sequence[int], depth: int | None
) -> Drawing:
    """With neither a concept nor individuals: all individuals, or all classes where there are none."""
    vocabulary, extension = reasoner.vocabulary, reasoner.extension()
    concepts = [] if concept is None else [concept]
    if concepts:
        rooted = reasoner.model_of_concepts(extension, concepts)
    elif reasoner.individuals:
        chosen = individuals or range(len(reasoner.individuals))
        nodes = [reasoner.individuals[place] for place in chosen[: MAX_ELEMENTS + 1]]
        rooted = reasoner.model_of_names(extension, nodes, reasoner.base.marks)
    elif classes := vocabulary.span(Kind.CLASS):
        rooted = reasoner.model_of_names(extension, list(classes[: MAX_ELEMENTS + 1]), reasoner.base.marks)
    else:
        raise UnsupportedError(
            "there is nothing to draw: no concept was given, and there are no individuals or classes"
        )
    model, told = rooted.model, ToldHierarchy(reasoner)
    roots = [root for root in dict.fromkeys(rooted.roots.tolist()) if root >= 0]
    queue = [(root, 0) for root in roots[:MAX_ELEMENTS]]
    places = {root: place for place, (root, _) in enumerate(queue)}
    is_too_large = len(roots) > MAX_ELEMENTS
    elements, edges = [], list[tuple[int, str, int]]()
    for element, distance in queue:  # grows
        is_cut_off = False
        for role, target in model.edges_of(element):
            is_too_far = target not in places and distance == depth
            if is_too_far or len(edges) == MAX_EDGES or (target not in places and len(places) == MAX_ELEMENTS):
                is_cut_off, is_too_large = True, is_too_large or not is_too_far
                continue
            if target not in places:
                places[target] = len(places)
                queue.append((target, distance + 1))
            edges.append(
                (
                    places[element],
                    vocabulary.spell_with_label(Kind.ROLE, extension.name_of(role)),
                    places[target],
                )
            )
        node = int(model.nodes[element])
        if concept is not None and element == roots[0]:
            title, kind = (
                reasoner.show(concept, labels=True) if co.printed_size(concept) <= 4 * _LONGEST_TITLE else "the query",
                "query",
            )
        elif extension.kind_of(node) == Node.INDIVIDUAL:
            title, kind = vocabulary.spell_with_label(Kind.INDIVIDUAL, extension.name_of(node)), "individual"
        else:
            described = extension.told_concept(node)
            title, kind = (
                reasoner.show(described, labels=True) if co.printed_size(described) <= _LONGEST_TITLE else "a filler",
                "concept",
            )
        labels = {extension.label_of(name) for name in model.names_of(element)}
        specific = told.most_specific(labels)
        names = sorted((label not in specific, reasoner.show(label, labels=True)) for label in labels)
        elements.append(Element(title, kind, tuple(name for _, name in names), is_cut_off))
    if concept is None and (covered := _links_left_out(reasoner, model, list(places))):
        reasoner.notes.warn(
            f"the drawing leaves out {count(covered, 'link')} between individuals, where another link of the same "
            "role says at least as much"
        )
    if is_too_large:
        reasoner.notes.warn(
            f"the drawing stops at {MAX_ELEMENTS} elements or {MAX_EDGES} edges, and dashed elements have more; "
            "choose one element with -i or -q, or lower the depth"
        )
    return Drawing(elements, edges, reasoner.sources.all_paths if reasoner.sources else ())


def _links_left_out(reasoner: Reasoner, model: Model, elements: list[int]) -> int:
    nodes = model.nodes[elements]
    kept = {
        (int(model.nodes[each]), role, int(model.nodes[end])) for each in elements for role, end in model.edges_of(each)
    }
    stated = (column.only(matches(column.subjects, nodes)[0]) for column in reasoner.base.links)
    return sum(
        (subject, column.property, end) not in kept
        for column in stated
        for subject, end in zip(column.subjects.tolist(), column.objects.tolist(), strict=True)
    )
