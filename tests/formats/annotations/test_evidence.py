import pytest
from support import shared

import elasp

ECO = """format-version: 1.2
ontology: eco

[Term]
id: ECO:0000314
is_a: ECO:0000269

[Term]
id: ECO:9100001
alt_id: ECO:9100002
is_a: ECO:9100000

[Term]
id: ECO:9100000
is_a: ECO:0007669

[Term]
id: ECO:9100003
intersection_of: ECO:9100009
intersection_of: used_in ECO:0000203

[Term]
id: ECO:9100004
is_a: ECO:0000314
is_a: ECO:0000269
"""


def _gpad(write, *evidence):
    rows = (f"D:{id}\t\tRO:0002327\tGO:1\tR:1\t{eco}\t\t\t2020-01-01\tD\t\t\n" for id, eco in enumerate(evidence))
    return write("a.gpad", "!gpad-version: 2.0\n" + "".join(rows))


def _kept(*files, without):
    kb = elasp.load(*files, without_evidence=without)
    return [each.id for each in kb.instances("enables some Thing")], "\n".join(kb.warnings)


def test_the_shared_case():
    files = shared("cases/evidence/go.obo"), shared("cases/evidence/electronic.gpad")
    assert _kept(*files, without="IEA") == (["UniProtKB:P1"], "electronic.gpad: left out 5 rows with the evidence IEA")


def test_ids_are_known_without_eco_and_the_rest_are_counted(write):
    gpad = _gpad(write, "ECO:0008006", "eco_0000313", "ECO:0001225", "ECO:9100001", "ECO:9100001", "")
    kept, warnings = _kept(gpad, without="IEA")
    assert kept == ["D:2", "D:3", "D:4", "D:5"]
    assert "kept 3 rows whose evidence cannot be placed under a code: (empty), ECO:9100001. A current" in warnings
    assert "D:2" not in _kept(gpad, without="IMP")[0]
    kept, warnings = _kept(gpad, without="ECO:9100001")
    assert kept == ["D:0", "D:1", "D:2", "D:5"] and "cannot be placed" not in warnings


@pytest.mark.parametrize("suffix", ["obo", "el", "ofn", "owl", "ttl"])
def test_eco_places_newer_ids_wherever_it_stands(cli, write, suffix):
    eco = write("eco.obo", ECO)
    if suffix != "obo":
        original, eco = eco, eco.with_suffix(f".{suffix}")
        assert cli("convert", original, "-o", eco).status == 0
    gpad = _gpad(write, "ECO:9100001", "ECO:9100003", "ECO:9100004", "ECO:9100009")
    for files in ((eco, gpad), (gpad, eco)):
        kept, warnings = _kept(*files, without="IEA,EXP")
        assert kept == ["D:2", "D:3"] and "kept 1 row whose evidence cannot be placed" in warnings
    assert _kept(eco, gpad, without="IDA")[0] == _kept(eco, gpad, without="ECO:0000269")[0] == ["D:0", "D:1", "D:3"]


def test_a_file_added_to_cached_ones_is_read_with_their_eco(write):
    gaf = write("b.gaf", "!gaf-version: 2.2\nD\tb\tb\tenables\tGO:1\tR:1\tIDA\t\tF\t\t\tprotein\ttaxon:1\t1\tD\n")
    files = write("eco.obo", ECO), write("go.el", "Class: GO:1"), gaf
    assert _kept(*files, without="IEA")[0] == ["D:b"]
    assert _kept(*files, _gpad(write, "ECO:9100002", "ECO:9100004"), without="IEA")[0] == ["D:1", "D:b"]
