"""How well the similarity of two proteins follows the proxies of kgsim-benchmark, beside its published baselines."""

import csv
import functools
import gzip
import statistics
import warnings

import data
import numpy as np
from timing import REPEATS, Result, elasp_command, require, run, timed

import elasp

_SPECIES = {"EC": "ecocyc.gaf.gz", "DM": "goa_fly.gaf.gz"}
# The proxy that each kind of set was made for. All sets also have the similarity of the sequences.
_PROXIES = {"MF": "Sim(Pfam)", "PPI": "Interaction"}
_SEQUENCE = "Sim(Seq)"
_BASELINES = ("BMA Resnik", "BMA Seco", "GIC Resnik", "GIC Seco")
_MEASURE = elasp.Measure("coverage", combine="geometric")


def _file(name):
    return data.reference(f"data/kgsim/{name}")


def _sources(species):
    return _file("go-basic.obo.gz"), _file(_SPECIES[species])


@functools.cache
def _loaded(species):
    warnings.simplefilter("ignore", elasp.ElaspWarning)
    return elasp.load(*_sources(species), propagate=["part_of"])


def _scores(species, path, measure=_MEASURE):
    return np.concatenate([block.scores for block in _loaded(species).matrix(pairs=path, measure=measure).blocks()])


def _rows(path):
    with gzip.open(path, "rt", encoding="utf-8") as lines:
        return list(csv.DictReader(lines, delimiter=";"))


def _ranks(values):
    """Ties share their mean rank."""
    _, places, counts = np.unique(values, return_inverse=True, return_counts=True)
    return (np.cumsum(counts) - (counts - 1) / 2)[places]


def _spearman(first, second):
    return np.corrcoef(_ranks(first), _ranks(second))[0, 1]


def _result(work, own, baselines, least=None):
    beside = ", ".join(f"{name} {value:.3f}" for name, value in baselines.items())
    return Result(work, f"{own:.4f}", beside, *((f"{least}", bool(own >= least)) if least else ()))


def correlations():
    found = {"own proxy": [], "sequence": []}
    for kind, species, size in ((kind, each, size) for kind in _PROXIES for each in _SPECIES for size in (1, 3)):
        name = f"{kind}_{species}{size}"
        rows, scores = _rows(path := _file(f"{name}.csv.gz")), _scores(species, path)
        require(len(scores) == len(rows) and not np.isnan(scores).any(), f"some pairs of {name} have no score")
        columns = {key: [float(row[key]) for row in rows] for key in (*_BASELINES, _PROXIES[kind], _SEQUENCE)}
        for results, proxy in zip(found.values(), (_PROXIES[kind], _SEQUENCE), strict=True):
            baselines = {each: _spearman(columns[each], columns[proxy]) for each in _BASELINES}
            results.append((_spearman(scores, columns[proxy]), baselines | {"best": max(baselines.values())}))
            yield _result(f"Spearman with {proxy}, {len(rows):,} pairs of {name}", *results[-1])
    for (proxy, results), least in zip(found.items(), (0.72, None), strict=True):
        means = {key: statistics.mean(each[key] for _, each in results) for key in results[0][1]}
        yield _result(f"Mean of the eight sets, {proxy}", statistics.mean(own for own, _ in results), means, least)


def warm():
    path = _file("MF_DM1.csv.gz")
    scores, rows = _scores("DM", path), _rows(path)
    for row, score in list(zip(rows, scores, strict=True))[::10_000]:
        concepts = (_loaded("DM").msc(f"UniProtKB:{row[f'Uniprot ID{side}']}", depth=1).concept for side in (1, 2))
        require(abs(_loaded("DM").similarity(*concepts, measure=_MEASURE) - score) < 1e-9, f"the score of {row}")
    seconds = statistics.median(timed(_scores, "DM", path)[0] for _ in range(REPEATS))
    yield Result(f"{len(rows):,} pairs from their file, warm", f"{seconds:.2f} s", "", "2 s", seconds < 2)
    options = "--propagate", "part_of", "--measure", "coverage", "--combine", "geometric", "--format", "tsv"
    yield Result(
        "The same as a command, second run",
        str(run(elasp_command("matrix", *_sources("DM"), *options, "--pairs", path))),
    )
