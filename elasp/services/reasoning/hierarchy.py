"""Classification and realisation, in the user's ids."""

from __future__ import annotations

import itertools
from collections import defaultdict
from collections.abc import Container

import numpy as np

from elasp.common.arrays import Ints, ints, starts_run
from elasp.common.wording import count, listing
from elasp.logic import axioms as ax
from elasp.logic.concepts import Concept, conjuncts
from elasp.logic.names import NOTHING, SNOMED, Kind, has_scheme
from elasp.models import taxonomy
from elasp.models.reasoner import Reasoner
from elasp.results import Classification, ClassifiedClass, RealizedIndividual

_NAMED = 5


def _grouped_ids(reasoner: Reasoner, pairs: Ints) -> defaultdict[int, tuple[str, ...]]:
    grouped: defaultdict[int, tuple[str, ...]] = defaultdict(tuple)
    firsts, seconds = pairs[np.lexsort(pairs.T[::-1])].T
    ids = tuple(map(reasoner.vocabulary.ids.__getitem__, seconds.tolist()))
    starts = np.flatnonzero(starts_run(firsts))
    groups = (ids[start:end] for start, end in itertools.pairwise([*starts.tolist(), len(ids)]))
    grouped.update(zip(firsts[starts].tolist(), groups, strict=True))
    return grouped


def _iri(name: str) -> str | None:
    return name if has_scheme(name) else None


def hierarchy_of(reasoner: Reasoner, new: bool) -> taxonomy.Taxonomy:
    """It warns of unsatisfiable classes, which have no place in it."""
    found, names = taxonomy.classify(reasoner), reasoner.vocabulary.names
    if empty := found.unsatisfiable.tolist():
        shown = [reasoner.mention(names[node]) for node in empty[:_NAMED]] + [""] * (len(empty) - _NAMED)
        amount = count(len(empty), "class is", "classes are")
        reasoner.notes.warn(f"{amount} unsatisfiable: {listing(shown, _NAMED)}. `elasp check` says why")
    return _unstated(reasoner, found) if new else found


def _unstated(reasoner: Reasoner, found: taxonomy.Taxonomy) -> taxonomy.Taxonomy:
    """`A SubClassOf B and C` states both parents, and so does a definition."""
    assert reasoner.sources is not None
    names, subsumptions, equivalences = reasoner.vocabulary.names, set[tuple[Concept, Concept]](), set[object]()
    for axiom in reasoner.sources.ontology().written_axioms():
        if isinstance(axiom, ax.SubClassOf):
            subsumptions.update((axiom.sub, each) for each in conjuncts(axiom.sup))
        elif isinstance(axiom, ax.EquivalentClasses):
            equivalences.update(pairs := list(itertools.permutations(axiom.concepts, 2)))
            subsumptions.update((sub, each) for sub, sup in pairs for each in conjuncts(sup))

    def without(pairs: Ints, stated: Container[object]) -> Ints:
        return ints([pair for pair in pairs.tolist() if (names[pair[0]], names[pair[1]]) not in stated]).reshape(-1, 2)

    empty = [node for node in found.unsatisfiable.tolist() if (names[node], NOTHING) not in subsumptions]
    return taxonomy.Taxonomy(
        without(found.parents, subsumptions), without(found.equivalents, equivalences), ints(empty)
    )


def classify(reasoner: Reasoner, new: bool = False) -> Classification:
    found, vocabulary = hierarchy_of(reasoner, new), reasoner.vocabulary
    parents, equivalents = _grouped_ids(reasoner, found.parents), _grouped_ids(reasoner, found.equivalents)
    empty = dict.fromkeys(found.unsatisfiable.tolist())
    # SNOMED CT's many inactive concepts would all stand at the top of its hierarchy.
    numbers = vocabulary.numbers(Kind.CLASS)
    inactive = {numbers.get(name) for name in vocabulary.obsolete if name.startswith(SNOMED)}
    inactive.difference_update(found.parents[:, 1].tolist() if inactive else ())
    classes = [
        ClassifiedClass(
            vocabulary.ids[node],
            _iri(vocabulary.names[node]),
            vocabulary.labels[node],
            parents.get(node, ()),
            equivalents.get(node, ()),
        )
        for node in vocabulary.span(Kind.CLASS)
        if node not in empty and (not (new or node in inactive) or node in parents or node in equivalents)
    ]
    return Classification(tuple(classes), tuple(vocabulary.ids[node] for node in empty))


def realize(reasoner: Reasoner) -> list[RealizedIndividual]:
    types, vocabulary = _grouped_ids(reasoner, taxonomy.realize(reasoner)), reasoner.vocabulary
    return [
        RealizedIndividual(vocabulary.ids[node], vocabulary.labels[node], _iri(vocabulary.names[node]), types[node])
        for node in reasoner.individuals
    ]
