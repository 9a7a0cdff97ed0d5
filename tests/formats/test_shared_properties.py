"""An `.el` file sees the data properties of the files beside it."""

import pytest

import elasp

RULES = "rent Domain Flat\nrent SubPropertyOf cost\nFunctional: rent\nf9 rent 700\n"
OWL = 'Prefix(:=<http://x.org/>) Ontology(DataPropertyAssertion(:rent :f1 "550"^^xsd:%s))'


def _ids(kb, query):
    return [each.id for each in kb.instances(query)]


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("prefix", ["", "Prefix: : <http://x.org/>\n"])
@pytest.mark.parametrize(
    "data",
    ["id,rent\nf1,550", "individual,role,object\nf1,rent,550", OWL % "integer", "DataProperty: rent\nf1 rent 550"],
)
def test_lines_that_could_be_about_a_role(write, data, prefix, order):
    files = [write("data", data), write("rules.el", prefix + RULES), write("more.el", "cost Domain Priced")]
    kb = elasp.load(*files[::order])
    assert _ids(kb, "Flat and Priced and cost >= 500") == ["f1", "f9"]
    assert _ids(kb, "rent value 700") == ["f9"]
    assert not kb.check().unsupported
    assert not elasp.load(*files, write("clash.el", "f1 rent 551")).check().consistent


@pytest.mark.parametrize("datatype", ["double", "float", "integer"])
def test_a_comparison_is_about_the_numbers_that_there_are(write, datatype):
    definition = "Cheap EquivalentTo rent <= 600"
    assert _ids(elasp.load(write("a.ofn", OWL % datatype), write("b.el", definition)), "Cheap") == ["f1"]
    assert _ids(elasp.loads(f'{definition}\nf1 rent "550"^^xsd:{datatype}'), "Cheap") == ["f1"]


def test_a_role_stays_one(write):
    kb = elasp.load(write("staff.csv", "id,boss\n1,\n2,1"), write("b.el", "boss Range Manager"))
    assert kb.entails("'1' Type Manager")
