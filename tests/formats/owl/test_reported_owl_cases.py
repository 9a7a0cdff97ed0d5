"""OWL files on which elasp or another tool has gone wrong."""

import pytest
from support import shared

import elasp


@pytest.mark.parametrize(
    ("pattern", "axiom"),
    [
        ("imported-declarations/*", "c Type Car"),
        ("owx-base/*", "<http://ex.org/onto/A> SubClassOf <http://ex.org/onto/Z>"),
        ("manchester/th.omn", "A SubClassOf HasR"),
        ("manchester/th.omn", "Bad SubClassOf Nothing"),
        ("manchester/looks-like-obo.omn", "A SubClassOf B"),
        ("manchester/float.*", "a Type T"),
    ],
)
def test_reported_owl_cases(pattern, axiom):
    assert elasp.load(*sorted(shared("cases").glob(pattern))).entails(axiom)
