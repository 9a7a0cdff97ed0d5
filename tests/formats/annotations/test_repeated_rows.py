"""Rows whose parts were all seen before skip the checks. That changes nothing that is read or said."""

import random

import pytest

from elasp.formats.annotations import go, hpo
from elasp.formats.annotations.evidence import EvidenceFilter
from elasp.formats.annotations.reader import AnnotationReader

_TERMS = ["GO:1", "GO:2", " GO:2", '"GO:3"', "", "none"]
_QUALIFIERS = ["", "", "enables", "NOT", "NOT|enables", "enables|part_of", "unheard_of"]
_HPOA = {
    "database_id": ["OMIM:1", "OMIM:2", "OMIM:2 ", "#OMIM:1", ""],
    "disease_name": ["", "One", "Two"],
    "qualifier": ["", "", "NOT"],
    "hpo_id": _TERMS,
    "evidence": ["TAS", "IEA"],
    "frequency": ["", "1/2", "0/2"],
    "aspect": ["P", "p", "I", "?"],
}
_GAF = [
    ["DB", "DB", "!DB"],
    ["1", "2", ""],
    ["", "A"],
    _QUALIFIERS,
    _TERMS,
    [""],
    ["TAS", "IEA"],
    [""],
    "PFx",
    *[[""]] * 4,
]
_GPAD = [["DB", "DB:1", "DB:2", "!DB"], ["", "", "1", "NOT"], _QUALIFIERS, _TERMS, [""], ["ECO:0000501", "ECO:0000304"]]


def _rows(rng, columns):
    rows = [[rng.choice(each) for each in columns] for _ in range(600)]
    return ["\t".join(row[: -1 if rng.random() < 0.05 else None]) for row in rows]


def _joined_hpoa(rng):
    orders = list(_HPOA), rng.sample(list(_HPOA), len(_HPOA))
    return [line for order in orders for line in ("\t".join(order), *_rows(rng, [_HPOA[each] for each in order]))]


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize(
    ("read", "make"),
    [
        (hpo.read_hpoa, _joined_hpoa),
        (go.read_gaf, lambda rng: _rows(rng, _GAF)),
        (go.read_gpad, lambda rng: _rows(rng, _GPAD)),
    ],
)
def test_they_give_what_checking_each_row_does(read, make, seed, monkeypatch):
    text, checked = "\n".join(make(random.Random(seed))), AnnotationReader._checked

    def outcome():
        document = read(text, "rows", EvidenceFilter(["IEA"] if seed == 0 else []))
        table = document.table
        columns = [(each.property, each.objects, each.rows.tolist(), each.codes.tolist()) for each in table.columns]
        return table.individuals, columns, document.labels, document.term_rows, document.warnings, document.gaps

    quick = outcome()
    monkeypatch.setattr(AnnotationReader, "_checked", lambda *arguments: checked(*arguments) and None)
    assert quick[1] and quick == outcome()
