"""Published ontologies and annotations, against other reasoners' results."""

import gzip
import json

import pytest
from support import SHARED, scores, shared

import elasp


@pytest.mark.parametrize(
    ("expected", "files"),
    [
        ("hpo-scores.json", ("hp.obo.gz", "phenotype.hpoa.gz")),
        ("go-scores.json", ("go.obo.gz", "goa_human.gaf.gz")),
    ],
)
def test_scores(expected, files):
    kb = elasp.load(*(shared(f"data/{name}") for name in files))
    for case in json.loads(shared(f"expected/{expected}").read_text()):
        everyone = kb.relax(case["query"], threshold=0)
        found = scores(everyone)
        assert {name: found[name] for name in case["scores"]} == pytest.approx(case["scores"], abs=1e-6)
        for threshold, number in case.get("at_least", {}).items():
            assert len(kb.relax(case["query"], threshold=float(threshold))) == number
        assert kb.relax(case["query"], top=40) == everyone[:40]


@pytest.mark.parametrize("name", ["go.obo", "cl-edit.owl", "kidney_upper_slim.owl"])
def test_taxonomies(name):
    classes = elasp.load(shared(f"data/{name}.gz")).classify().classes
    iris = {each.id: each.iri for each in classes}
    edges = {(each.iri, iris[parent]) for each in classes for parent in each.parents}
    edges |= {frozenset((each.iri, iris[other])) for each in classes for other in each.equivalent}
    with gzip.open(shared(f"expected/{name.rpartition('.')[0]}.taxonomy.tsv.gz"), "rt") as lines:
        rows = [line.split() for line in lines]
    assert edges == {tuple(row) if len(row) == 2 else frozenset(row[::2]) for row in rows}


def test_awkward_published_files_load():
    paths = [path for path in shared("data/obo").iterdir() if ".obo" in path.name] + list(
        (SHARED / "data/elastiq").glob("*.ofn")
    )
    assert len(paths) >= 3
    for path in paths:
        assert elasp.load(path).classify().classes, path


def test_coverage_on_the_omim_diseases(write):
    with gzip.open(shared("data/phenotype.hpoa.gz"), "rt", encoding="utf-8") as lines:
        omim = write("omim.hpoa", "".join(line for line in lines if not line.startswith(("ORPHA:", "DECIPHER:"))))
    kb = elasp.load(shared("data/hp.obo.gz"), omim)
    for case in json.loads(shared("expected/coverage-hpo.json").read_text()):
        found = scores(
            kb.relax(" and ".join(f"has_phenotype some {term}" for term in case["terms"]), measure="coverage")
        )
        assert found == pytest.approx(case["top"], abs=1e-6) and list(found) == list(case["top"])


@pytest.mark.parametrize("name", ["mpg.csv", "diamonds.csv.gz"])
def test_sheet_scores(name):
    case = next(each for each in json.loads(shared("expected/sheet-scores.json").read_text()) if each["file"] == name)
    found = scores(elasp.load(shared(f"data/{name}")).relax(case["query"], threshold=0))
    assert {row: found[row] for row in case["scores"]} == pytest.approx(case["scores"], abs=1e-6)
    assert sum(score == 1 for score in found.values()) == case["exact"]
