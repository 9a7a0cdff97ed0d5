"""How often the true diagnosis of a published case is ranked first, or in the top 10, among the OMIM diseases."""

import functools
import multiprocessing
import warnings

import data
import numpy as np
from timing import Result

import elasp
from elasp.similarity import information

_POWERS = (1, 2, 3, 4)
_FOLDS = 5
_RESAMPLES = 2000
_TIED = 1e-9


def _rank(scores, truth):
    """The mean rank among ties."""
    return (scores > truth + _TIED).sum() + ((abs(scores - truth) <= _TIED).sum() + 1) / 2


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
    if top and scores.get(diagnosis, 0) <= answers[-1].score + _TIED:
        return top  # a tie that reaches the twentieth has a mean rank above 10
    return _rank(np.array(list(scores.values())), scores[diagnosis])


def _read_annotations():
    """Each term's ancestors, and each disease's phenotypes, read without elasp."""
    ontology, annotations = data.omim()
    parents, ancestors, diseases = {}, {}, {}
    for stanza in ontology.read_text(encoding="utf-8").split("[Term]")[1:]:
        pairs = [line.split()[:2] for line in stanza.split("\n\n")[0].splitlines() if len(line.split()) > 1]
        term = next(value for tag, value in pairs if tag == "id:")
        parents[term] = [value for tag, value in pairs if tag == "is_a:"]

    def above(term):
        if term not in ancestors:
            ancestors[term] = {term}.union(*map(above, parents[term]))
        return ancestors[term]

    for row in (
        line.split("\t") for line in annotations.read_text(encoding="utf-8").splitlines() if line.startswith("OMIM:")
    ):
        is_absent = row[2] == "NOT" or row[7].startswith("0/") or row[7] in ("0%", "HP:0040285")
        diseases.setdefault(row[0], set()).update([row[3]] if row[10] == "P" and not is_absent else [])
    return {term: above(term) for term in parents}, diseases


def _resnik_ranks(patients):
    """One-way Resnik, and its best-match average."""
    ancestors, diseases = _read_annotations()
    numbers = {term: number for number, term in enumerate(ancestors)}
    descendants, counts = [[] for _ in numbers], np.zeros(len(numbers))
    for term, above in ancestors.items():
        for each in above:
            descendants[numbers[each]].append(numbers[term])
    for terms in diseases.values():
        counts[[numbers[each] for each in set().union(*(ancestors[term] for term in terms))]] += 1
    content = np.log(len(diseases) / np.maximum(counts, 1))
    owners = np.array([place for place, terms in enumerate(diseases.values()) for _ in terms])
    annotated = np.array([numbers[term] for terms in diseases.values() for term in terms])
    sizes, places = np.maximum(np.bincount(owners, minlength=len(diseases)), 1), list(diseases)
    one_way, both_ways = [], []
    for diagnosis, terms in patients:
        resnik, best = np.zeros((len(terms), len(numbers))), np.zeros((len(terms), len(diseases)))
        for row, term in enumerate(terms):
            for common in sorted((numbers[each] for each in ancestors[term]), key=content.__getitem__):
                resnik[row, descendants[common]] = content[common]
            np.maximum.at(best[row], owners, resnik[row, annotated])
        forward = best.mean(axis=0)
        backward = np.bincount(owners, resnik[:, annotated].max(axis=0), len(diseases)) / sizes
        for ranks, scores in ((one_way, forward), (both_ways, forward + backward)):
            ranks.append(_rank(scores, scores[places.index(diagnosis)]))
    return np.array(one_way), np.array(both_ways)


def _with_interval(values, groups, sign=""):
    """A 95% bootstrap interval. Cases of one disease resemble each other, so whole diseases are resampled."""
    sums, sizes = np.bincount(groups, values), np.bincount(groups)
    draws = np.random.default_rng(0).integers(len(sizes), size=(_RESAMPLES, len(sizes)))
    low, high = np.quantile(sums[draws].sum(axis=1) / sizes[draws].sum(axis=1), [0.025, 0.975])
    return f"{values.mean():{sign}.3f} ({low:{sign}.3f} to {high:{sign}.3f})"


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
    one_way, both_ways = _resnik_ranks(patients)
    with multiprocessing.get_context("spawn").Pool() as pool:

        def ranks_of(name, weighting="uniform", power=shipped):
            rank = functools.partial(_rank_of_diagnosis, elasp.Measure(name, weighting=weighting), power)
            return np.array(pool.map(rank, patients, 10))

        by_power = {power: ranks_of("elastiq", "ic", power) for power in _POWERS}
        held_out, chosen = _cross_validated(by_power, groups)
        methods = {
            "Resnik, one way": one_way,
            "Resnik, best-match average": both_ways,
            "elastiq, uniform": ranks_of("elastiq"),
            **{f"elastiq, ic, power {power}{' (shipped)' * (power == shipped)}": by_power[power] for power in _POWERS},
            f"elastiq, ic, power cross-validated (chose {', '.join(map(str, chosen))})": held_out,
            "pairing, uniform": ranks_of("pairing"),
            "pairing, ic": ranks_of("pairing", "ic"),
            "homomorphism": ranks_of("homomorphism"),
        }
    for name, ranks in methods.items():
        rates = (
            f"top-1 {_with_interval(1.0 * (ranks <= 1), groups)}, top-10 {_with_interval(1.0 * (ranks <= 10), groups)}"
        )
        gain = 1.0 * (ranks <= 10) - (one_way <= 10)
        target = ("one-way Resnik's top-10", bool(gain.mean() >= 0)) if "shipped" in name else ()
        yield Result(name, rates, f"top-10 minus one-way Resnik's: {_with_interval(gain, groups, '+')}", *target)
