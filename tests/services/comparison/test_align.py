"""Alignment, and its SSSOM."""

import csv

import pytest

import elasp

LEFT = (
    "Prefix: : <http://left.org/>\nCar SubClassOf Vehicle and has some Wheel\nBoat SubClassOf Vehicle\nClass: "
    'Wheel Annotations: rdfs:label "road wheel"'
)
RIGHT = (
    "Prefix: : <http://right.org/>\nAuto SubClassOf Vehicle and has some Rad\nShip SubClassOf Vehicle and Big\n"
    'Class: Rad Annotations: rdfs:label "Road_Wheel"'
)


def test_alignment_keeps_each_side_under_its_own_tbox(write):
    left, right = elasp.loads(LEFT), elasp.loads(RIGHT)

    def best(**options):
        return {
            each.first: (each.second, pytest.approx(each.similarity)) for each in left.align(right, top=1, **options)
        }

    assert best() == {
        "Boat": ("Vehicle", 2 / 3),
        "Car": ("Auto", 2 / 3),
        "Vehicle": ("Vehicle", 1),
        "Wheel": ("Rad", 1),
    }
    assert "Wheel" not in best(match=["names"])
    table = write("pairs.csv", "left;right;similarity\nCar;Auto;1\nBoat;Ship;0,9\nBoat;Big;0,5\n")
    assert best(table=table)["Car"] == ("Auto", 1)
    assert best(table=table)["Boat"] == ("Ship", (1.9 + 2.4) / 5)


def test_sssom(cli, write):
    files = write("left.el", LEFT), write("right.el", RIGHT)
    lines = cli("align", *files, "--top", "1").out.splitlines()
    rows = list(csv.DictReader((line for line in lines if line[0] != "#"), delimiter="\t"))
    assert '#  left: "http://left.org/"' in lines and '#  right: "http://right.org/"' in lines
    assert [rows[-1][key] for key in ("subject_id", "predicate_id", "object_id", "similarity_score")] == [
        "left:Wheel",
        "skos:exactMatch",
        "right:Rad",
        "1",
    ]
