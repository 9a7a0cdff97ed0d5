"""Consistency, unsatisfiable classes with their causes, and the axioms that are not used in full."""

from __future__ import annotations

from collections import Counter

from elasp.asp.entailment import unsatisfiability_of
from elasp.asp.facts.forms import can_clash
from elasp.formats.tables.document import is_sheet
from elasp.logic import axioms as ax
from elasp.logic.names import THING, Kind
from elasp.logic.printing import show_axiom
from elasp.models import taxonomy
from elasp.models.gaps import why_not_used
from elasp.models.reasoner import Reasoner
from elasp.results import Check, CitedAxiom

MOST_CLASSES_EXPLAINED = 10


def check(reasoner: Reasoner, labels: bool) -> Check:
    assert reasoner.sources is not None
    vocabulary, ontology = reasoner.vocabulary, reasoner.sources.ontology()
    reason = why_not_used(vocabulary, reasoner.base)
    unsupported = [
        CitedAxiom(
            show_axiom(axiom, vocabulary.speller(labels)),
            source,
            line or None,
            kind,
        )
        for axiom, source, line in ontology.located_axioms(())
        if (kind := reason(axiom))
    ]
    assertions = Counter(isinstance(axiom, ax.ASSERTIONS) for axiom in ontology.written_axioms())
    counts = {
        "classes": len(vocabulary.span(Kind.CLASS)),
        "roles": len(vocabulary.span(Kind.ROLE)),
        "individuals": len(reasoner.individuals),
        "axioms": assertions[False],
        "assertions": assertions[True] + sum(each.size for each in ontology.tables),
    }
    columns = tuple(column for each in ontology.documents if is_sheet(each) for column, _ in each.columns)
    links = tuple(link for each in ontology.documents if is_sheet(each) for link in each.links)
    tables = tuple(each.summary for each in ontology.documents if is_sheet(each) and each.summary)
    read = columns, links, tables, tuple(language for each in ontology.documents for language in each.languages)
    if not reasoner.is_consistent():
        why = {reasoner.show(THING): tuple(reasoner.justify([reasoner.inconsistency()], labels))}
        return Check(False, counts, (), tuple(unsupported), why, *read)
    empty = taxonomy.classify(reasoner).unsatisfiable.tolist() if can_clash(reasoner.base.facts) else []
    why = {
        vocabulary.ids[node]: tuple(reasoner.justify([unsatisfiability_of(vocabulary.names[node])], labels))
        for node in _causes_first(reasoner, empty)[:MOST_CLASSES_EXPLAINED]
    }
    return Check(True, counts, tuple(vocabulary.ids[node] for node in empty), tuple(unsupported), why, *read)


def _causes_first(reasoner: Reasoner, empty: list[int]) -> list[int]:
    """A class that is told to be, or to need, an unsatisfiable one is only a symptom."""
    known = set(empty)
    return sorted(empty, key=lambda node: not known.isdisjoint(reasoner.base.triggered(node)[:, 2:].ravel().tolist()))
