"""The questions that any EL reasoner answers."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence

import numpy as np

from elasp.arrays import Flags, Ints, ints
from elasp.asp.completion import confirm
from elasp.asp.entailment import Goal, attempt, goals_of, undecidable_part, unsatisfiability_of
from elasp.logic import axioms as ax
from elasp.logic.concepts import Concept
from elasp.logic.names import THING, Kind, is_iri
from elasp.logic.printing import show_axiom
from elasp.logic.profile import beyond_el, is_plain_el, unsupported_kind
from elasp.models import taxonomy
from elasp.models.reasoner import Reasoner
from elasp.models.satisfaction import satisfy
from elasp.results import Check, CitedAxiom, Classification, ClassifiedClass, Entailment, RealizedIndividual

MOST_CLASSES_EXPLAINED = 10


def _grouped_ids(reasoner: Reasoner, pairs: Ints) -> defaultdict[int, tuple[str, ...]]:
    grouped: defaultdict[int, tuple[str, ...]] = defaultdict(tuple)
    for first, second in pairs[np.argsort(pairs[:, 1], kind="stable")].tolist():
        grouped[first] += (reasoner.vocabulary.ids[second],)
    return grouped


def _iri(name: str) -> str | None:
    return name if is_iri(name) else None


def classify(reasoner: Reasoner) -> Classification:
    found, vocabulary = taxonomy.classify(reasoner), reasoner.vocabulary
    parents, equivalents = _grouped_ids(reasoner, found.parents), _grouped_ids(reasoner, found.equivalents)
    empty = dict.fromkeys(found.unsatisfiable.tolist())
    classes = [
        ClassifiedClass(
            vocabulary.ids[node],
            _iri(vocabulary.names[node]),
            vocabulary.labels[node],
            parents[node],
            equivalents[node],
        )
        for node in vocabulary.span(Kind.CLASS)
        if node not in empty
    ]
    return Classification(tuple(classes), tuple(vocabulary.ids[node] for node in empty))


def realize(reasoner: Reasoner) -> list[RealizedIndividual]:
    types, vocabulary = _grouped_ids(reasoner, taxonomy.realize(reasoner)), reasoner.vocabulary
    return [
        RealizedIndividual(vocabulary.ids[node], vocabulary.labels[node], _iri(vocabulary.names[node]), types[node])
        for node in reasoner.individuals
    ]


def note_undecidable(reasoner: Reasoner, query: Concept) -> None:
    _note_construct(reasoner, beyond_el(query, False))


def _note_construct(reasoner: Reasoner, construct: str | None) -> None:
    if construct:
        reasoner.notes.gap(
            f"the question uses {construct}, which is outside OWL 2 EL, so more may follow than was found"
        )


def instances(reasoner: Reasoner, concept: Concept) -> Ints:
    """The places, among all individuals, of the concept's instances."""
    if is_plain_el(concept):
        individuals = reasoner.individual_model()
        elements, places = np.unique(individuals.roots, return_inverse=True)
        holds = satisfy(individuals.model, elements, concept, reasoner.extension())[places]
    else:
        holds = _by_completion(reasoner, concept)
    if not holds.any() and is_entailed(reasoner, unsatisfiability_of(concept), quietly=True):
        reasoner.refuse_unsatisfiable(concept)
    return ints(np.flatnonzero(holds))


def _by_completion(reasoner: Reasoner, concept: Concept) -> Flags:
    reasoner.require_consistent()
    note_undecidable(reasoner, concept)
    extension = reasoner.extension()
    node = extension.tested(concept)
    problem, stand_ins = reasoner.individual_problem(extension, ints(list(extension.values)))
    completion = confirm(problem, [(each, node) for each in np.unique(stand_ins).tolist()])
    reasoner.note_gaps(completion)
    return np.isin(stand_ins, completion.atoms["confirmed"][:, 0])


def is_entailed(reasoner: Reasoner, goal: Goal, quietly: bool = False) -> bool:
    reached, completion = attempt(reasoner.vocabulary, reasoner.base, goal)
    if not reached and not quietly:
        _note_construct(reasoner, undecidable_part(goal))
        if completion:
            reasoner.note_gaps(completion)
    return reached


def entails(reasoner: Reasoner, axioms: Sequence[ax.Axiom], why: bool, labels: bool) -> Entailment:
    goals = [goal for axiom in axioms for goal in goals_of(axiom)]
    if not reasoner.is_consistent():
        reasoner.notes.warn("the knowledge base is inconsistent, so it entails every axiom")
        goals = (
            goals if all(is_entailed(reasoner, goal, quietly=True) for goal in goals) else [reasoner.inconsistency()]
        )
    elif not all(is_entailed(reasoner, goal) for goal in goals):
        return Entailment(False)
    return Entailment(True, tuple(reasoner.justify(goals, labels)) if why else None)


def check(reasoner: Reasoner, labels: bool) -> Check:
    assert reasoner.sources is not None
    vocabulary, ontology = reasoner.vocabulary, reasoner.sources.ontology()
    unsupported = [
        CitedAxiom(
            show_axiom(axiom, vocabulary.spell_with_label if labels else vocabulary.spell),
            source,
            line or None,
            kind,
        )
        for axiom, source, line in ontology.located_axioms()
        if (kind := unsupported_kind(axiom))
    ]
    assertions = Counter(isinstance(axiom, ax.ASSERTIONS) for axiom in ontology.axioms())
    counts = {
        "classes": len(vocabulary.span(Kind.CLASS)),
        "roles": len(vocabulary.span(Kind.ROLE)),
        "individuals": len(reasoner.individuals),
        "axioms": assertions[False],
        "assertions": assertions[True],
    }
    if not reasoner.is_consistent():
        why = {reasoner.show(THING): tuple(reasoner.justify([reasoner.inconsistency()], labels))}
        return Check(False, counts, (), tuple(unsupported), why)
    empty = taxonomy.classify(reasoner).unsatisfiable.tolist()
    why = {
        vocabulary.ids[node]: tuple(reasoner.justify([unsatisfiability_of(vocabulary.names[node])], labels))
        for node in _causes_first(reasoner, empty)[:MOST_CLASSES_EXPLAINED]
    }
    return Check(True, counts, tuple(vocabulary.ids[node] for node in empty), tuple(unsupported), why)


def _causes_first(reasoner: Reasoner, empty: list[int]) -> list[int]:
    """A class that is told to be, or to need, an unsatisfiable one is only a symptom."""
    known = set(empty)
    return sorted(empty, key=lambda node: not known.isdisjoint(reasoner.base.triggered(node)[:, 2:].ravel().tolist()))
