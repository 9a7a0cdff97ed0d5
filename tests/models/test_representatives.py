"""Tables answer as their assertions do when clingo sees every individual whole, and as SQL does."""

import os
import re

import numpy as np
import pytest
from linked_tables import DEFINED, LinkedTables
from support import scores

import elasp
from elasp.asp.problems import slicing
from elasp.asp.problems.sight import Sight
from elasp.similarity.fixpoint import ranking
from elasp.similarity.ranking import sums

SEEDS = range(*map(int, os.environ.get("ELASP_TABLE_SEEDS", "0-30").split("-")))


class SeesAll(Sight):
    singles_out_everyone = True

    def __init__(self, base, *others):
        super().__init__(base, *others)
        self.read = self.noticed = self.passed_on = self.read | {each.property for each in base.told}
        self.is_blank = np.zeros_like(self.is_blank)

    def value_codes(self, column):
        return column.objects


def _load(write, tables, ontology):
    return elasp.load(write("axioms.el", ontology), *(write(*each) for each in tables.csv_files()), cache=False)


def _answers(kb, queries, individual):
    def ranked(query, measure):
        return [(each.id, round(each.score, 7), each.exact) for each in kb.relax(query, threshold=0, measure=measure)]

    def outcome(call, *arguments):
        try:
            return call(*arguments)
        except (elasp.InconsistentError, elasp.UnsatisfiableError, elasp.UnsupportedError) as error:
            return type(error)

    found = {"types": outcome(lambda: list(kb.realize())), "msc": outcome(lambda: kb.msc(individual, depth=1).concept)}
    for query in queries:
        found["instances", query] = outcome(lambda query=query: list(kb.instances(query)))
        found["entailed", query] = outcome(lambda query=query: bool(kb.entails(f"{individual} Type {query}")))
        found |= {(measure, query): outcome(ranked, query, measure) for measure in ("elastiq", "coverage")}
    return found | {"complete": kb.complete}


def test_random_ontologies_over_random_tables(write, monkeypatch):
    consistent = 0
    for seed in SEEDS:
        tables = LinkedTables(seed)
        ontology, individual = tables.ontology(), tables.rng.choice(tables.ids)
        queries = [" and ".join(tables.condition(2, DEFINED, size == 2)[0] for _ in range(size)) for size in (1, 2, 3)]
        found = _answers(_load(write, tables, ontology), queries, individual)
        with monkeypatch.context() as plain:
            plain.setattr(slicing, "Sight", SeesAll)
            plain.setattr(slicing.Extension, "has_representatives", False)
            assert found == _answers(elasp.loads(ontology + tables.assertions()), queries, individual), seed
        consistent += isinstance(found["types"], list)
    assert consistent > len(SEEDS) / 2


def test_exact_answers_are_those_of_sql(write):
    with_answers = 0
    for seed in SEEDS:
        tables = LinkedTables(seed)
        kb = _load(write, tables, tables.declarations())
        for text, sql in (tables.condition(backward=True) for _ in range(6)):
            expected = tables.selected(sql)
            assert sorted(each.id for each in kb.instances(text)) == expected, (seed, text)
            try:
                for measure in ("elastiq", "coverage"):
                    assert sorted(scores(kb.relax(text, threshold=1, measure=measure))) == expected, (seed, text)
            except elasp.UnsatisfiableError:
                assert not expected
            with_answers += bool(expected)
    assert with_answers > 2 * len(SEEDS)


@pytest.mark.parametrize("measure", ["elastiq", "coverage"])
def test_a_shortlist_gives_the_best_of_the_whole_ranking(write, monkeypatch, measure):
    for seed in SEEDS:
        tables = LinkedTables(seed)
        kb = _load(write, tables, tables.declarations() + tables.axiom("hierarchy") + "\n" + tables.axiom("links"))
        query = " and ".join(tables.condition(2, DEFINED, backward=True)[0] for _ in range(3))
        options = {"top": 2} if seed % 3 else {"threshold": 0.4}
        options |= {"measure": measure, "table": "items" if seed % 2 else None}
        whole = kb.relax(query, **options)
        with monkeypatch.context() as short:
            short.setattr(sums, "MANY_INDIVIDUALS", 0)
            short.setattr(sums, "SAMPLING", 3)
            short.setattr(ranking, "_SHARE_WORTH_THE_WHOLE", 1)
            screened = kb.relax(query, **options)
        assert [each.id for each in screened] == [each.id for each in whole], seed
        assert scores(screened) == pytest.approx(scores(whole), abs=1e-8), seed


def test_a_justification_cites_the_row_itself(write):
    rows = "".join(f"f{row},{'Loft' if row % 2 else 'Flat'},{500 + row},d{row % 3}\n" for row in range(40))
    files = [
        write("flats.csv", "id,type,rent,district\n" + rows),
        write("districts.csv", "id,noise\nd0,Low\nd1,Low\nd2,High\n"),
        write("axioms.el", "Find EquivalentTo Loft and rent < 600 and district some (noise some Low)"),
    ]
    why = elasp.load(*files).entails("f37 Type Find", why=True).why
    places = {(os.path.basename(each.file), each.line) for each in why}
    assert places == {("flats.csv", 39), ("districts.csv", 3), ("axioms.el", 1)}
    assert {name for each in why for name in re.findall(r"\bf\d+", each.axiom)} == {"f37"}


def test_a_shortlist_may_lead_down_a_long_path(monkeypatch):
    links = "".join(f"a{n} next a{n + 1}\na{n} Type {'AB'[n % 7 == 0]}\n" for n in range(120))
    kb = elasp.loads(links + "Loop SubClassOf A and next some Loop")
    whole = scores(kb.relax("Loop", top=3))
    monkeypatch.setattr(sums, "MANY_INDIVIDUALS", 0)
    monkeypatch.setattr(ranking, "_SHARE_WORTH_THE_WHOLE", 1)
    assert scores(kb.relax("Loop", top=3)) == pytest.approx(whole, abs=1e-8)
