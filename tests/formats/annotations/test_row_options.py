import pytest
from support import shared

import elasp

ONTOLOGY = "GO:2 SubClassOf part_of some GO:1\nGO:3 SubClassOf part_of some GO:2\nClass: GO:4"
ROWS = [("A", "GO:3", "IEA", "ECO:0007669"), ("B", "GO:1", "IDA", "ECO:0000314"), ("C", "GO:4", "ND", "ECO:0000307")]
FILES = {
    "a.gaf": "!gaf-version: 2.2\n"
    + "".join(
        f"D\t{id}\t{id}\tlocated_in\t{term}\tR:1\t{code}\t\tC\t\t\tprotein\ttaxon:1\t1\tD\n"
        for id, term, code, _ in ROWS
    ),
    "a.gpad": "!gpad-version: 2.0\n"
    + "".join(f"D:{id}\t\tRO:0001025\t{term}\tR:1\t{eco}\t\t\t2020-01-01\tD\t\t\n" for id, term, _, eco in ROWS),
    "a.hpoa": "database_id\tdisease_name\tqualifier\thpo_id\tevidence\tfrequency\taspect\n"
    + "".join(f"D:{id}\t{id}\t\t{term}\t{code}\t\tP\n" for id, term, code, _ in ROWS),
}


def _having(kb, name, term):
    return [each.id for each in kb.instances(f"{'has_phenotype' if 'hpoa' in name else 'located_in'} some {term}")]


@pytest.mark.parametrize("name", FILES)
def test_each_option_changes_the_answers_despite_the_cache(write, name):
    files = write("o.el", ONTOLOGY), write(name, FILES[name])
    assert _having(elasp.load(*files), name, "GO:1") == ["D:B"]
    assert _having(elasp.load(*files, propagate=["part_of"]), name, "GO:1") == ["D:A", "D:B"]
    kb = elasp.load(*files, without_evidence=["iea,ND", "IAE"])
    assert _having(kb, name, "Thing") == ["D:B"]
    assert kb.warnings == (
        f"{name}: left out 1 row with the evidence IEA and 1 row with the evidence ND",
        f"{name}: no row to leave out has the evidence IAE",
    )


def test_an_option_that_cannot_apply_is_refused(cli, write):
    ontology, gaf = write("o.el", ONTOLOGY), write("a.gaf", FILES["a.gaf"])
    assert "unknown role prat_of; did you mean part_of" in cli("check", ontology, gaf, "--propagate", "prat_of").err
    assert "nothing to propagate" in cli("check", ontology, "--propagate", "part_of").err
    assert "give a GAF" in cli("check", ontology, "--without-evidence", "IEA").err


@pytest.mark.parametrize("role", ["part_of", "part of", "BFO:0000050"])
def test_propagation_along_an_obo_relation(role):
    kb = elasp.load(shared("cases/go/go.obo"), shared("cases/go/part-of.gaf"), propagate=role)
    assert [each.id for each in kb.instances("located_in some kernel")] == ["DB:A", "DB:C"]
