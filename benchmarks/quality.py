"""How often the true diagnosis of a published case is ranked first, or in the top 10, among the OMIM diseases."""

import functools
import multiprocessing
import warnings

import data
import numpy as np
from ranks import TIED, rank, rates, read_ancestors, resnik_ranks

import elasp
from elasp.similarity import information

_POWERS = (1, 2, 3, 4)
_FOLDS = 5


@functools.lru_cache(maxsize=1)
def _knowledge_base(power):
    """A knowledge base keeps its weights, so each power needs its own."""
    information.POWER = power
    warnings.simplefilter("ignore", elasp.ElaspWarning)
    return elasp.load(*data.omim())


def _rank_of_diagnosis(measure, power, patient):
    diagnosis, terms = patient
    # Under `homomorphism` each answer costs a mimic. Only ranks up to 10 matter, so the top 20 are enough.
    top = 20 if measure.name == "homomorphism" else None
    answers = _knowledge_base(power).relax(data.phenotype_query(terms), threshold=0, top=top, measure=measure)
    scores = {answer.id: answer.score for answer in answers}
    if top and scores.get(diagnosis, 0) <= answers[-1].score + TIED:
        return top  # a tie that reaches the twentieth has a mean rank above 10
    return rank(np.array(list(scores.values())), scores[diagnosis])


def _diseases():
    """Each disease's phenotypes, read without elasp."""
    diseases = {}
    for line in data.omim()[1].read_text(encoding="utf-8").splitlines():
        if line.startswith("OMIM:"):
            row = line.split("\t")
            is_absent = row[2] == "NOT" or row[7].startswith("0/") or row[7] in ("0%", "HP:0040285")
            diseases.setdefault(row[0], set()).update([row[3]] if row[10] == "P" and not is_absent else [])
    return diseases


def _cross_validated(by_power, groups):
    """Each fold of diseases is ranked with the power that has the best mean log rank on the other folds."""
    folds = np.random.default_rng(0).permutation(groups.max() + 1)[groups] % _FOLDS
    chosen = [
        min(by_power, key=lambda power, fold=fold: np.log(by_power[power][folds != fold]).mean())
        for fold in range(_FOLDS)
    ]
    return np.choose(folds, [by_power[power] for power in chosen]), chosen


def diagnoses():
    patients, shipped = data.patients(), information.POWER
    groups = np.unique([diagnosis for diagnosis, _ in patients], return_inverse=True)[1]
    one_way, both_ways = resnik_ranks(read_ancestors(data.omim()[0]), _diseases(), patients)
    with multiprocessing.get_context("spawn").Pool() as pool:

        def ranks_of(name, weighting="uniform", power=shipped):
            rank_of = functools.partial(_rank_of_diagnosis, elasp.Measure(name, weighting=weighting), power)
            return np.array(pool.map(rank_of, patients, 10))

        by_power = {power: ranks_of("elastiq", "ic", power) for power in _POWERS}
        held_out, chosen = _cross_validated(by_power, groups)
        methods = {
            "Resnik, one way": one_way,
            "Resnik, best-match average": both_ways,
            "coverage, whose constants were chosen on these cases": ranks_of("coverage"),
            "elastiq, uniform": ranks_of("elastiq"),
            **{f"elastiq, ic, power {power}{' (shipped)' * (power == shipped)}": by_power[power] for power in _POWERS},
            f"elastiq, ic, power cross-validated (chose {', '.join(map(str, chosen))})": held_out,
            "pairing, uniform": ranks_of("pairing"),
            "pairing, ic": ranks_of("pairing", "ic"),
            "homomorphism": ranks_of("homomorphism"),
        }
    return rates(methods, groups)
