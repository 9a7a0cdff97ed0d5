"""Elastiq's query files."""

import json
from collections import Counter

import pytest
from support import SAMPLES, shared

SERVERS = SAMPLES / "servers.el"


BIKES = {
    "aXCross": 1,
    "aRacebike": 0.938462,
    "aMountainbike": 0.830952,
    "aCitybike": 0.385185,
    "aUnicycle": 0,
}
ADJUSTED = {
    "aXCross": 1,
    "aMountainbike": 0.882343,
    "aRacebike": 0.796923,
    "aCitybike": 0.346667,
    "aUnicycle": 0,
}


def _spec_scores(cli, path, *flags):
    return {
        each["id"]: each["score"] for each in cli("relax", "--spec", path, *flags, "--format", "json").json["answers"]
    }


@pytest.mark.parametrize(
    ("name", "expected", "passing"),
    [("01_crisp", BIKES, 1), ("02_threshold", BIKES, 3), ("03_adjusted", ADJUSTED, 3)],
)
def test_elastiq_bikes(cli, name, expected, passing):
    path = shared(f"data/elastiq/bikes{name}.spec")
    assert _spec_scores(cli, path, "-t", "0") == pytest.approx(expected, abs=1e-6)
    assert list(_spec_scores(cli, path)) == list(expected)[:passing]


def test_elastiq_lubm(cli):
    found = _spec_scores(cli, shared("data/elastiq/spec_LUBM.spec"))
    assert Counter(round(score, 6) for score in found.values()) == {1: 255, 0.857143: 423, 0.4: 41}


def test_a_spec_with_a_query_file_and_top_n(cli, write):
    write("queries.txt", "Server\n\nhasLoad some Low\n")
    spec = write("a.spec", f"[ontology]\n{SERVERS}\n[query]\nqueries.txt\n[threshold]\ntop2\n[parameters]\nlog:INFO\n")
    result = cli("relax", "--spec", spec, "--format", "json")
    assert [[each["id"] for each in json.loads(line)["answers"]] for line in result.out.splitlines()] == [
        ["atlas", "birch"],
        ["birch", "cedar"],
    ]
    assert "ignored what has no meaning here: log" in result.err
    assert (
        "a.spec:6: the discount"
        in cli("relax", "--spec", write("a.spec", f"[ontology]\n{SERVERS}\n[query]\nServer\n[discount]\n3")).err
    )
