"""Cells that are spelled in two ways, or left out."""

import unicodedata

import pytest

import elasp

DECOMPOSED = unicodedata.normalize("NFD", "Café")


def _ids(kb, query):
    return [each.id for each in kb.instances(query)]


@pytest.mark.parametrize("header", ["individual,role,object\n{},near,{}", "id,near\n{},{}"])
@pytest.mark.parametrize("cell", ["Café", DECOMPOSED], ids=["composed", "decomposed"])
@pytest.mark.parametrize(
    "ontology",
    [
        "Café SubClassOf Place",
        f"Ontology(SubClassOf(<http://x.org/{DECOMPOSED}> <http://x.org/Place>))",
        f"[Term]\nid: T:1\nname: {DECOMPOSED}\nis_a: T:2\n\n[Term]\nid: T:2\nname: Place",
    ],
    ids=["el", "iri", "label"],
)
def test_an_accent_is_the_same_however_it_is_stored(write, header, cell, ontology):
    kb = elasp.load(write("ontology", ontology), write("t.csv", header.format("f1", cell)))
    assert _ids(kb, "near some Place") == ["f1"]


@pytest.mark.parametrize("other", ["TOP FLOOR", "Top floor.", "Top  floor", "\uff34op floor"])
def test_values_that_look_alike_are_named(write, other):
    kb = elasp.load(write("s.csv", f"id,level,rent\na,Top floor,1\nb,Cellar,2\nc,{other},3\n"))
    assert _ids(kb, "level some 'Top floor'") == ["a"]
    assert f"s.csv:4: `{other}` in `level` is not the same as `Top floor`" in kb.warnings[0]


def test_roles_that_look_alike_are_named(write):
    kb = elasp.load(write("t.csv", "individual,role,object\na,has,Yard\nb,HAS,Yard\n"))
    assert "t.csv:3: `HAS` in `role` is not the same as `has`" in "\n".join(kb.warnings)


def test_short_codes_other_columns_and_equal_names_are_no_doubt(write):
    sheet = f"id,unit,near,far\na,mW,Café,CAFÉ\nb,MW,{DECOMPOSED},Park\n"
    assert not elasp.load(write("s.csv", sheet)).warnings


@pytest.mark.parametrize("header", ["individual,role,object\n", ""])
def test_a_role_without_its_object_is_no_class(write, header):
    kb = elasp.load(write("t.csv", f"{header}f1,rent,810\nf1,Loft,\nf2,rent,\nf2,Flat\n"))
    assert {each.id: each.types for each in kb.realize()} == {"f1": ("Loft",), "f2": ("Flat",)}
    assert not kb.complete
    assert f"t.csv:{3 + bool(header)}: the role `rent` has no object" in "\n".join(kb.warnings)
