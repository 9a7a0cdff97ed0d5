"""Lines of an `.el` file that load, but most likely mean something else."""

import pytest
from support import shared

import elasp

FLATS = "Loft SubClassOf Flat\nBalcony SubClassOf Outdoor\n"


@pytest.mark.parametrize(
    ("line", "meant"),
    [
        ("Studio SubclasOf Flat", "Studio SubClassOf Flat"),
        ("Studio rdfs:subClassOf Room", "Studio SubClassOf Room"),
        ("Attic equivalentClass Loft", "Attic EquivalentTo Loft"),
        ("Loft DisjiontWith Cellar", "Loft DisjointWith Cellar"),
        ("owns sub_property_of has", "owns SubPropertyOf has"),
        ("has Rnage Outdoor", "has Range Outdoor"),
        ("f1 a Loft", "f1 Type Loft"),
        ("f1 Tpye Villa", "f1 Type Villa"),
        ("Loft is_a Home", "Loft SubClassOf Home"),
        ("f1 has Balcony", "f1 Type has some Balcony"),
        ("Loft has Balcony", "Loft SubClassOf has some Balcony"),
        ("Loft Type Home", "Loft SubClassOf Home"),
        ("Nice EquivalentTo has value Balcony", "Nice EquivalentTo has some Balcony"),
        ("Loft SameAs Flat", "Loft EquivalentTo Flat"),
    ],
)
def test_the_line_and_the_likely_intent(line, meant):
    kb = elasp.loads(FLATS + line)
    (warning,) = kb.warnings
    assert f"text:3: did you mean `{meant}`?" in warning
    assert kb.entails(line) and kb.complete


@pytest.mark.parametrize(
    "lines",
    [
        "f1 near f2\nf1 rate r1\nf1 names f2\ndoor hasKey key1",
        "Individual: Loft\nLoft Type Style",
        "ObjectProperty: a\nf1 a f2",
        "Transitive: is_a\nx is_a y",
    ],
)
def test_what_is_meant_gets_no_warning(lines):
    assert elasp.loads(FLATS + lines).warnings == ()


def test_a_class_of_another_file(write):
    ontology = write("flats.ofn", "Ontology(Declaration(Class(<http://example.org/Balcony>)))")
    (warning,) = elasp.load(ontology, write("mine.el", "f1 has Balcony")).warnings
    assert "mine.el:1: did you mean `f1 Type has some Balcony`?" in warning


def test_slips_of_one_kind_are_one_message():
    (warning,) = elasp.loads("".join(f"f{n} a Loft\n" for n in range(25))).warnings
    assert "text:10:" in warning and warning.endswith("and 15 more")
    said = " ".join(elasp.load(shared("cases/mistakes/keyword-typo.el")).warnings)
    assert [line for line in range(1, 8) if f".el:{line}:" in said] == [2, 3, 6]
