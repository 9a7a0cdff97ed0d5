"""OBO files, by the specification and beside the OWL API."""

import pytest
from obo_samples import OBO
from support import hierarchy

import elasp


def test_obo(write, tmp_path):
    elasp.load(write("t.obo", OBO)).convert(tmp_path / "t.el")
    for kb in (elasp.load(tmp_path / "t.obo"), elasp.load(tmp_path / "t.el")):
        assert hierarchy(kb)[0]["T:2"] == (("T:4",), ())
        assert (
            kb.entails("T:20 EquivalentTo größer")
            and kb.entails("T:1 and T:3 SubClassOf Nothing")
            and kb.entails("Transitive: part_of")
        )
        with pytest.raises(elasp.UnknownNameError, match="obsolete; use T:2"):
            kb.instances("T:5")
