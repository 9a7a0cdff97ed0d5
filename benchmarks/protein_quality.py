"""Whether a ranking finds a protein by annotations that have been hidden from it."""

import random
from collections import defaultdict

import data
import numpy as np
from ranks import rank, rates, read_ancestors, resnik_ranks
from timing import in_child

import elasp

_SAMPLE = 500
_FEWEST_ANNOTATIONS = 4


def ranks_by_method():
    ancestors, annotations, rng = read_ancestors(data.released("go.obo")), defaultdict(list), random.Random(0)
    for protein, role, term in data.gaf_assertions():
        if len(ancestors.get(term, ())) > 1:  # neither obsolete, nor a root that says "unknown"
            annotations[protein].append((role, term))
    hidden = {}
    for protein in rng.sample([each for each in annotations if len(annotations[each]) >= _FEWEST_ANNOTATIONS], _SAMPLE):
        own = annotations[protein]
        rng.shuffle(own)
        hidden[protein], annotations[protein] = own[: len(own) // 2], own[len(own) // 2 :]
    rows = (f"{protein}\t{role}\t{term}\n" for protein, own in annotations.items() for role, term in own)
    kb = elasp.load(data.released("go.obo"), data.made("halved.tsv", lambda path: path.write_text("".join(rows))))

    def rank_of(protein, measure):
        query = " and ".join(f"{role} some {term}" for role, term in hidden[protein])
        scores = {answer.id: answer.score for answer in kb.relax(query, threshold=0, measure=measure)}
        return rank(np.array(list(scores.values())), scores[protein])

    terms = {protein: {term for _, term in own} for protein, own in annotations.items()}
    cases = [(protein, [term for _, term in own]) for protein, own in hidden.items()]
    methods = dict(
        zip(("Resnik, one way", "Resnik, best-match average"), resnik_ranks(ancestors, terms, cases), strict=True)
    )
    measures = {"coverage": "coverage", "elastiq, uniform": "elastiq", "elastiq, ic": elasp.Measure(weighting="ic")}
    return methods | {name: np.array([rank_of(protein, each) for protein in hidden]) for name, each in measures.items()}


def hidden_halves():
    return rates(in_child(ranks_by_method).output, np.arange(_SAMPLE))
