"""What all measures have in common."""

import pytest
from support import SAMPLES, scores

import elasp
from elasp.results import Comparison
from elasp.similarity import table
from elasp.similarity.built_in import BuiltInMeasure
from elasp.similarity.interface import Ranking

SERVERS = SAMPLES / "servers.el"


def halfway(_first, _second):
    return 0.5


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda kb: kb.teach("Server", measure="homomorphism"), "`homomorphism` cannot be shown in a lesson; use"),
        (lambda kb: kb.teach("Server", measure=halfway), "a custom measure cannot be shown in a lesson; use"),
        (lambda kb: kb.align(kb, measure="homomorphism"), "cannot align ontologies; use"),
        (lambda kb: kb.align(kb, measure=elasp.Measure(weighting="ic")), "cannot align ontologies by information"),
        (lambda kb: kb.compare("Low", "High", measure=halfway, explain=True), "cannot split its score"),
        (lambda kb: kb.relax("Low", measure=halfway, explain=True), "cannot split its score"),
    ],
)
def test_every_measure_refuses_in_one_way(ask, message):
    with pytest.raises(elasp.UnsupportedError, match=message) as refusal:
        ask(elasp.load(SERVERS))
    assert isinstance(refusal.value, elasp.ParameterError)


class Alphabetical(BuiltInMeasure):
    def compare(self, first, second, explain):
        return Comparison(float(first == second), float(first == second))

    def rank(self, query, candidates, cutoff, explain, depth):
        values = 1 / (1.0 + candidates)
        chosen = cutoff.select(values)
        return Ranking(candidates[chosen], values[chosen], values[chosen], values[chosen] == 1, 1)


def test_a_new_measure_needs_only_its_entry(monkeypatch, cli):
    monkeypatch.setattr(table, "Alphabetical", Alphabetical, raising=False)
    monkeypatch.setitem(table.MEASURES, "alphabetical", table.Entry("table:Alphabetical", ()))
    assert scores(elasp.load(SERVERS).relax("Low", measure="alphabetical", top=2)) == {"atlas": 1, "birch": 0.5}
    result = cli("sim", "-c", "A", "-c", "A", "--measure", "alphabetical", "--discount", "0.5", "--format", "json")
    assert result.json["similarity"] == 1 and "has no use for discount" in result.err
    assert "`alphabetical` cannot fill a matrix" in cli("matrix", SERVERS, "--measure", "alphabetical").err


def test_kinds_get_their_article():
    with pytest.raises(elasp.ParameterError, match="one is an individual name and the other a class name"):
        elasp.load(SERVERS).relax("Low", measure=elasp.Measure(similar=[("atlas", "Low", 0.5)]))
