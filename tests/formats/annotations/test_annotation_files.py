"""Annotation files of GO and HPO."""

from obo_samples import GAF, HPOA, OBO
from support import scores

import elasp


def test_hpoa(write):
    kb = elasp.load(write("t.obo", OBO), write("a.hpoa", HPOA))
    assert [(each.id, each.label) for each in kb.instances("has_phenotype some Thing")] == [("OMIM:1", "Sjögren")]
    assert kb.entails("OMIM:2 Type has_inheritance some T:2")
    assert not kb.entails("OMIM:1 Type has_phenotype some T:3")
    assert "left out 1 row whose frequency states absence and 1 row with NOT" in kb.warnings[0]


def test_gaf(write):
    kb = elasp.load(write("t.obo", OBO), write("a.gaf", GAF))
    assert scores(kb.relax("involved_in some T:2 and contributes_to some T:1")) == {"DB:P1": 1, "DB:P2": 0}
    assert [
        each in " ".join(kb.warnings) for each in ("1 row with NOT", "1 unknown term", "T:99", "1 obsolete term")
    ] == [True] * 4
