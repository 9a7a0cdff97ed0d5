import pickle

import pytest
from support import scores, shared

import elasp

ONTOLOGY = "Red SubClassOf Colour\nBlue SubClassOf Colour\nOak SubClassOf Wood\nClass: Steel"
CHAIRS = "c1 Type painted some Red and madeOf some Oak\nc2 Type painted some Blue and madeOf some Steel"
LAMPS = "\n".join(f"l{number} Type tagged some Red" for number in range(3)) + "\nl0 Type tagged some Oak"


@pytest.fixture
def files(write):
    return write("o.el", ONTOLOGY), write("chairs.el", CHAIRS), write("lamps.el", LAMPS)


def _exact(answers):
    return [each.id for each in answers if each.exact]


def test_the_shared_case():
    kb = elasp.load(
        *(shared(f"cases/evidence/{name}") for name in ("hp.obo", "diseases.hpoa", "genes_to_phenotype.txt"))
    )
    answers = kb.relax(terms="HP:0001166, HP:0000006")
    assert _exact(answers) == ["OMIM:1", "NCBIGene:2200"] and "has_inheritance some HP:0000006" in answers.query


@pytest.mark.parametrize("measure", ["elastiq", "pairing", "homomorphism", "coverage"])
def test_each_file_is_asked_with_its_own_roles(files, measure):
    kb = elasp.load(*files)
    answers = kb.relax(terms="Red, Oak", measure=measure, explain=True)
    assert answers.query == elasp.load(*files[:2]).relax(terms="Red, Oak").query
    assert _exact(answers) == ["c1", "l0"] and len(answers) == 5
    assert [each.score for each in answers] == sorted(scores(answers).values(), reverse=True)
    for query, initial in ((answers.query, "c"), ("tagged some Red and tagged some Oak", "l")):
        typed = kb.relax(query, measure=measure, explain=True)
        assert [each for each in answers if each.id[0] == initial] == [each for each in typed if each.id[0] == initial]
    assert any("lamps.el" in each and "tagged some Red" in each for each in kb.warnings)


def test_only_the_queries_of_the_answers_are_shown(files):
    kb = elasp.load(*files)
    assert _exact(kb.relax(terms="Red", top=1)) == ["c1"]
    assert kb.relax(terms="Red", require="tagged some Thing").query == "tagged some Red"
    assert kb.relax(terms="Steel").query == "madeOf some Steel"
    assert not kb.relax(terms="Red", require="Steel")
    assert len(kb.warnings) == 1 and "madeOf some Steel" in kb.warnings[0]


def test_types_in_another_file_spoil_nothing(files):
    kb = elasp.load(*files[:2]).extended("swatch Type Red")
    assert _exact(kb.relax(terms="Red")) == ["c1", "swatch"]
    kb = kb.extended("Red DisjointWith Blue")
    assert [each.id for each in kb.relax(terms="Red, Blue")] == ["c1", "c2"]
    assert "left out the individuals of text, as `Red and Blue`" in kb.warnings[-1]


def test_additions_the_cache_and_workers_agree(files):
    expected = elasp.load(*files, cache=False).relax(terms="Red, Oak")
    added = elasp.load(*files[:2]).extended(LAMPS)
    for kb in (added, elasp.load(*files), elasp.load(*files)):
        assert kb.relax(terms="Red, Oak") == expected
    kb = elasp.load(*files, cache=False)
    assert list(kb.relax_many(["Red"], jobs=1))
    # As a worker gets it, before any terms have been asked.
    kb._reasoner = pickle.loads(pickle.dumps(kb._reasoner))
    assert kb.relax(terms="Red, Oak") == expected
