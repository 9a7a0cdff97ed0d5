"""Ranks, their rates with intervals, and Resnik's ranks to set beside them. None of it uses elasp."""

import numpy as np
from timing import Result

TIED = 1e-9
_RESAMPLES = 2000


def rank(scores, truth):
    """The mean rank among ties."""
    return (scores > truth + TIED).sum() + ((abs(scores - truth) <= TIED).sum() + 1) / 2


def read_ancestors(ontology):
    """By `is_a`, each term among its own."""
    parents, ancestors = {}, {}
    for stanza in ontology.read_text(encoding="utf-8").split("[Term]")[1:]:
        pairs = [line.split()[:2] for line in stanza.split("\n\n")[0].splitlines() if len(line.split()) > 1]
        term = next(value for tag, value in pairs if tag == "id:")
        parents[term] = [value for tag, value in pairs if tag == "is_a:"]

    def above(term):
        if term not in ancestors:
            ancestors[term] = {term}.union(*map(above, parents[term]))
        return ancestors[term]

    return {term: above(term) for term in parents}


def resnik_ranks(ancestors, items, cases):
    """One way, and as best-match average. `items` have their terms, and a case is an item with the terms of a query."""
    numbers = {term: number for number, term in enumerate(ancestors)}
    descendants, counts = [[] for _ in numbers], np.zeros(len(numbers))
    for term, above in ancestors.items():
        for each in above:
            descendants[numbers[each]].append(numbers[term])
    for terms in items.values():
        counts[[numbers[each] for each in set().union(*(ancestors[term] for term in terms))]] += 1
    content = np.log(len(items) / np.maximum(counts, 1))
    owners = np.array([place for place, terms in enumerate(items.values()) for _ in terms])
    annotated = np.array([numbers[term] for terms in items.values() for term in terms])
    sizes, places = np.maximum(np.bincount(owners, minlength=len(items)), 1), list(items)
    one_way, both_ways = [], []
    for truth, terms in cases:
        resnik, best = np.zeros((len(terms), len(numbers))), np.zeros((len(terms), len(items)))
        for row, term in enumerate(terms):
            for common in sorted((numbers[each] for each in ancestors[term]), key=content.__getitem__):
                resnik[row, descendants[common]] = content[common]
            np.maximum.at(best[row], owners, resnik[row, annotated])
        forward = best.mean(axis=0)
        backward = np.bincount(owners, resnik[:, annotated].max(axis=0), len(items)) / sizes
        for ranks, scores in ((one_way, forward), (both_ways, forward + backward)):
            ranks.append(rank(scores, scores[places.index(truth)]))
    return np.array(one_way), np.array(both_ways)


def _with_interval(values, groups, sign=""):
    """A 95% bootstrap interval. Cases of one group resemble each other, so whole groups are resampled."""
    sums, sizes = np.bincount(groups, values), np.bincount(groups)
    draws = np.random.default_rng(0).integers(len(sizes), size=(_RESAMPLES, len(sizes)))
    low, high = np.quantile(sums[draws].sum(axis=1) / sizes[draws].sum(axis=1), [0.025, 0.975])
    return f"{values.mean():{sign}.3f} ({low:{sign}.3f} to {high:{sign}.3f})"


def rates(methods, groups):
    """The first method is one-way Resnik, which the others are paired with."""
    one_way = next(iter(methods.values()))
    for name, ranks in methods.items():
        first, ten = (_with_interval(1.0 * (ranks <= most), groups) for most in (1, 10))
        gain = _with_interval(1.0 * (ranks <= 10) - (one_way <= 10), groups, "+")
        yield Result(name, f"top-1 {first}, top-10 {ten}", f"top-10 minus one-way Resnik's: {gain}")
