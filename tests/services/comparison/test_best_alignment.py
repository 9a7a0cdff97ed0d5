"""The one-to-one mapping, on small ontologies without labels."""

import csv
import json
import random
from xml.etree import ElementTree

import pytest

import elasp


def _kb(side, text):
    return elasp.loads(f"Prefix: : <http://{side}.org/>\n" + text.replace("<", "SubClassOf").replace("; ", "\n"))


def _best(left, right, **options):
    return _kb("left", left).align(_kb("right", right), best=True, **options)


def _pairs(matches):
    return {(each.first, each.second) for each in matches}


SAME = """Menus=Menu ProgramCommitteeChair=Program_committee_chair PC_Chair=ProgramCommitteeChair
    SessionChair=Chair_of_a_session
    Organisation=Organization Libraries=Library Boxes=Box Webpage=Web_Page FirstFloor=Floor_1 Centre=Center
    Accommodation=Accomodation Programme=Program Courses=Course Buses=Bus HTMLPage=Html_pages Café=Cafe"""
DIFFERENT = """Paper=PaperAuthor AcceptedPaper=RejectedPaper Review=Reviewer Employer=Employee Level1=Level2
    Member=NonMember Paper=ShortPaper CheckIn=CheckOut TypeA=TypeB RegisteredUser=UnregisteredUser"""


@pytest.mark.parametrize("pair", SAME.split() + DIFFERENT.split())
def test_siblings_are_paired_only_where_their_names_mean_the_same(pair):
    one, other = pair.split("=")
    expected = {("Root", "Root"), *[(one, other)] * (pair in SAME.split())}
    assert _pairs(_best(f"{one} < Root", f"{other} < Root")) == expected


def test_structure_decides_among_equal_labels():
    labels = '; Class: X1 Annotations: rdfs:label "bank"; Class: X2 Annotations: rdfs:label "bank"'
    for link in ("", "near some "):
        matches = _best(f"X1 < {link}River; X2 < {link}Firm{labels}", f"X2 < {link}River; X1 < {link}Firm{labels}")
        assert {("X1", "X2"), ("X2", "X1")} < _pairs(matches)
        assert "River = River" in next(each.reason for each in matches if each.first == "X1")


CLASHING = (
    "Guest < Person; Host < Person; Chair < Person; Table < Furniture; Person DisjointWith Furniture",
    "Guest < Person; Host < Person; Chair < Furniture; Table < Furniture; Stool < Furniture",
)


def test_the_weakest_pair_of_a_conflict_is_dropped():
    with pytest.warns(elasp.ElaspWarning, match="dropped Chair = Chair .*Furniture = Furniture.* unsatisfiable"):
        matches = _best(CLASHING[0], CLASHING[1] + "; Person DisjointWith Furniture")
    assert _pairs(matches.dropped) == {("Chair", "Chair")} and len(matches) == 5


def test_a_pair_may_not_make_the_individuals_clash():
    matches = _best("ann Type Guest and Host", "Guest DisjointWith Host")
    assert len(matches) == 1 and "inconsistent" in matches.dropped[0].reason


@pytest.mark.parametrize("seed", range(6))
def test_the_choice_is_that_of_trying_each_pair_in_turn(seed):
    draw, names = random.Random(seed), ["Ash", "Birch", "Cedar", "Elm", "Fir", "Oak", "Pine"]

    def tree(side):
        order = [f"{name}{side}" for name in draw.sample(names, len(names))]
        links = (f"{order[n]} SubClassOf {draw.choice(['', '', 'r some '])}{order[(n - 1) // 2]}" for n in range(1, 7))
        return "\n".join([*links, f"{order[1]} DisjointWith {order[2]}", f"{order[3]} DisjointWith {order[4]}", ""])

    left, right = tree("L"), tree("R")
    similar = [(f"{name}L", f"{name}R", 1 - place / 100) for place, name in enumerate(names)]
    taken = []
    for one, other, _ in similar:
        merged = left + right + "".join(f"{a} EquivalentTo {b}\n" for a, b in [*taken, (one, other)])
        taken += [(one, other)] * (not elasp.loads(merged).classify().unsatisfiable)
    options = {"best": True, "match": (), "measure": elasp.Measure(similar=similar)}
    assert _pairs(elasp.loads(left).align(elasp.loads(right), **options)) == set(taken)


def test_tables_thresholds_and_settings(write):
    sides = "Car < Vehicle; Boat < Vehicle", "Auto < Vehicle; Boat < Vehicle"
    table = write("pairs.csv", "left,right,similarity\nCar,Auto,0.7\nBoat,Boat,0\n")
    assert _pairs(_best(*sides, table=table)) == {("Car", "Auto"), ("Vehicle", "Vehicle")}
    assert _pairs(_best(*sides, table=table, threshold=0.75)) == {("Vehicle", "Vehicle")}
    assert not _best(*sides, match=["labels"])
    for options in ({"top": 2}, {"measure": "pairing"}, {"match": ["sound"]}):
        with pytest.raises(elasp.ParameterError):
            _best(*sides, **options)


def test_formats(cli, write, tmp_path):
    files = [write(f"{x}.ofn", f"Ontology(Declaration(Class(<http://{x}.org/a&b#Car>)))") for x in ("left", "right")]
    (match,) = json.loads(cli("align", *files, "--best", "--format", "json").out)["matches"]
    lines = cli("align", *files, "--best").out.splitlines()
    (row,) = csv.DictReader((line for line in lines if line[0] != "#"), delimiter="\t")
    assert (row["predicate_id"], row["confidence"], row["comment"]) == ("skos:exactMatch", "1", match["reason"])
    assert cli("align", *files, "--best", "-o", tmp_path / "out.rdf").status == 0
    cell = ElementTree.parse(tmp_path / "out.rdf").find(".//{*}Cell")
    expected = ["http://left.org/a&b#Car", "http://right.org/a&b#Car", "=", "1.0"]
    assert [each.text or next(iter(each.attrib.values())) for each in cell] == expected
    assert cli("align", *files, "--format", "oaei", "-o", tmp_path / "out.tsv").status == 2
    assert cli("align", *files, "--format", "tsv", "-o", tmp_path / "other.rdf").status == 2


CAR, NOTE = "<http://x.org/Car>", "<http://x.org/n1>"
SYNONYM, LABEL = "<http://www.geneontology.org/formats/oboInOwl#hasExactSynonym>", "rdfs:label"
TURTLE = f"@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . {CAR} a <http://www.w3.org/2002/07/owl#Class> ;"
LINKED = {
    "named.ttl": f'{TURTLE} {SYNONYM} {NOTE} . {NOTE} {LABEL} "motor" .',
    "blank.ttl": f'{TURTLE} {SYNONYM} [ {LABEL} "motor" ] .',
    "blank.ofn": f"Ontology(Declaration(Class({CAR})) AnnotationAssertion({SYNONYM} {CAR} _:n) "
    f'AnnotationAssertion({LABEL} _:n "motor"))',
    "named.omn": f"Ontology: <http://x.org/>\nClass: {CAR} Annotations: {SYNONYM} {NOTE}\n"
    f'Individual: {NOTE} Annotations: {LABEL} "motor"',
    "named.owx": '<Ontology xmlns="http://www.w3.org/2002/07/owl#">'
    f'<Declaration><Class IRI="{CAR[1:-1]}"/></Declaration><AnnotationAssertion>'
    f'<AnnotationProperty IRI="{SYNONYM[1:-1]}"/><IRI>{CAR[1:-1]}</IRI><IRI>{NOTE[1:-1]}</IRI></AnnotationAssertion>'
    f'<AnnotationAssertion><AnnotationProperty abbreviatedIRI="{LABEL}"/><IRI>{NOTE[1:-1]}</IRI>'
    "<Literal>motor</Literal></AnnotationAssertion></Ontology>",
}


@pytest.mark.parametrize("name", LINKED)
def test_a_synonym_may_point_to_a_labelled_resource(write, name):
    kb = elasp.load(write(name, LINKED[name]))
    assert [each.id for each in kb.find("motor", kind="class")] == ["Car"]
    assert _pairs(kb.align(elasp.loads("Motor SubClassOf Machine"), best=True)) == {("Car", "Motor")}


@pytest.mark.parametrize("best", [True, False])
def test_a_faulty_assertion_does_not_stop_an_alignment(best):
    axioms = "Novel SubClassOf Book\nBook DisjointWith Film\n"
    faulty = elasp.loads(axioms + "dune Type Novel and Film")
    pairs = [(each.first, each.second) for each in elasp.loads(axioms).align(faulty, best=best, top=1)]
    assert pairs == [(each, each) for each in ("Book", "Film", "Novel")]
    assert "its assertions were left out" in faulty.warnings[-1] and not faulty.check().consistent
