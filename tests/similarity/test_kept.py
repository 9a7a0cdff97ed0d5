"""What is kept between queries is bounded and changes no answer, and the short ways of reading equal the long ones."""

import itertools
import pickle
import random
import sys
import threading
import warnings
from concurrent.futures import ThreadPoolExecutor

import generators
import pytest
from reference import text

import elasp
from elasp.common import kept
from elasp.knowledge_base import reasoner_of
from elasp.models import user_text
from elasp.models.asking import term_lists, terms
from elasp.runtime import workers
from elasp.similarity.coverage.conditions import Conditions
from elasp.similarity.fixpoint import leaves

pytestmark = pytest.mark.filterwarnings("ignore::elasp.ElaspWarning")

ONTOLOGY = """
Prefix: ex: <http://example.org/>
Class: ex:A Annotations: rdfs:label "Fever"
Class: Old Annotations: owl:deprecated true
Datatype: Small EquivalentTo: xsd:integer[< 5]
ex:A SubClassOf B
HP:1 SubClassOf B and 'some' and 'Class' and 'between' and 'in' and 'Thing' and 12
one Type r some ex:A and has_part some HP:1 and 'not' some B and age value 3
two Type r some HP:1 and ex:s some B and B
"""
ROLES = ["r", "has_part", "ex:s", "R", "age", "not", "inverse", "B", "q", "owl:topObjectProperty", "Facts:r", "in"]
CLASSES = [
    *("B", "ex:A", "HP:1", "Fever", "fever", "Old", "Small", "xsd:integer", "Thing", "owl:Thing", "Nothing", "Self"),
    *("some", "Class", "class:B", "between", "in", "12", "New", "one", "r", "HP:", "HP:1.5", "B#", "Größe", "o"),
]


def _outcome(kb, *query, **options):
    try:
        answers = kb.relax(*query, **options)
    except elasp.ElaspError as error:
        return type(error), str(error)
    return list(answers), answers.exact_count, answers.query, answers.built_query


def _question(rng):
    parts = [
        rng.choice([name, f"r some {name}", f"s some {name}", f"r some {name}", f"inverse r some {name}"])
        for name in rng.sample(["A", "B", "C", "D", "Thing", rng.choice(["New", "Newer"])], rng.randint(1, 3))
    ]
    parts += [text(generators.concept(rng, 2, True))] * (rng.random() < 0.3)
    weight = "^3" * (rng.random() < 0.2)
    query = " and ".join([f"({parts[0]}){weight}" if weight else parts[0], *parts[1:]])
    settings = generators.settings(rng)
    settings = {key: settings[key] for key in rng.sample(sorted(settings), rng.randint(0, 2))}
    measure = elasp.Measure("coverage" if weight else rng.choice(["coverage", "elastiq"]), **settings)
    asked = {"query": query} if rng.random() < 0.8 else {"terms": rng.sample("ABCD", 2)}
    return asked | {"measure": measure, "threshold": 0, "explain": rng.random() < 0.3}


@pytest.mark.parametrize(("seed", "room"), [(seed, 64 << 20 if seed % 3 else 10_000) for seed in range(6)])
def test_earlier_queries_change_no_answer(seed, room, monkeypatch):
    monkeypatch.setattr(leaves, "COLUMNS_WORTH_AN_INDEX", 0)
    rng, axioms = generators.case(seed)
    questions = [_question(rng) for _ in range(25)]
    with monkeypatch.context() as patch:
        patch.setattr(kept, "MOST_BYTES", 0)
        patch.setattr(
            Conditions,
            "are_instances",
            lambda own, root, _, places: own.individuals.are_instances(places, root.concept, own.extension),
        )
        expected = [_outcome(elasp.loads(str(axioms), allow_new_names=True), **each) for each in questions]
    monkeypatch.setattr(kept, "MOST_BYTES", room)
    kb = elasp.loads(str(axioms), allow_new_names=True)
    assert [_outcome(kb, **each) for each in questions] == expected
    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(lambda each: _outcome(kb, **each), questions)) == expected
    assert sum(len(each) > 2 for each in expected) > 15


def test_a_term_is_worked_out_once(monkeypatch):
    kb = elasp.loads(ONTOLOGY)
    first = kb.relax("r some B and r some HP:1", measure="coverage")
    monkeypatch.setattr(Conditions, "_addend", None)
    monkeypatch.setattr(term_lists, "restriction", None)
    assert kb.relax("r some HP:1 and r some B", measure="coverage") == first


def test_the_store_stays_within_its_bytes_among_threads(monkeypatch):
    monkeypatch.setattr(kept, "MOST_BYTES", 100_000)
    store = kept.Kept(0.5)

    def use(seed):
        rng = random.Random(seed)
        for key in rng.choices(range(60), k=2000):
            assert store.get(key) in (None, str(key))
            store.put(key, str(key), 1000 * key)

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(4) as pool:
            list(pool.map(use, range(4)))
    finally:
        sys.setswitchinterval(interval)
    held = [key for key in range(60) if store.get(key)]
    assert held and 1000 * sum(held) < store.bytes <= 50_000
    assert pickle.loads(pickle.dumps(store)).bytes == 0


def _reading(kb, read, *arguments):
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return read(reasoner_of(kb), *arguments)
    except elasp.ElaspError as error:
        return type(error), str(error)


@pytest.mark.parametrize("allow_new_names", [False, True])
def test_lists_are_read_as_the_parser_reads_them(allow_new_names, monkeypatch):
    kb, rng = elasp.loads(ONTOLOGY, allow_new_names=allow_new_names), random.Random(0)
    items = [f"{role} some {name}" for role, name in itertools.product(ROLES, CLASSES)]
    usual = [f"{role} some {name}" for role, name in itertools.product(ROLES[:3], CLASSES[:4])]
    texts = items + [
        rng.choice([" and ", " and ", ", ", " or ", " AND "]).join(rng.choices(rng.choice([usual, items]), k=3))
        for _ in range(200)
    ]
    texts += [f"{each} and r some B" for each in items]
    lists = [terms.TermList.of(rng.choices(rng.choice([CLASSES[:4], CLASSES]), k=2)) for _ in range(150)]

    def readings():
        return [_reading(kb, user_text.read_question, each) for each in texts] + [
            _reading(kb, terms.read_terms, each) for each in lists
        ]

    texts = [each for each in texts if term_lists.listed_restrictions(reasoner_of(kb), each)]
    lists = [each for each in lists if term_lists.listed_classes(reasoner_of(kb), each.terms)]
    assert len(texts) > 80 and len(lists) > 50
    short = readings()
    monkeypatch.setattr(user_text, "listed_restrictions", lambda *_: [])
    monkeypatch.setattr(terms, "listed_classes", lambda *_: [])
    assert short == readings()


def test_slow_queries_of_a_batch_run_side_by_side_and_keep_their_order(monkeypatch):
    rng, axioms = generators.case(1)
    queries = [text(generators.concept(rng, 3)) for _ in range(12)]
    queries.insert(7, "r some Unknown")
    expected = list(elasp.loads(str(axioms)).relax_many(queries, jobs=1))
    monkeypatch.setattr(workers, "_SECONDS_WORTH_THREADS", -1)
    monkeypatch.setattr(workers, "core_count", lambda: 2)
    found = list(elasp.loads(str(axioms)).relax_many(queries))
    assert str(found.pop(7)) == str(expected.pop(7))
    assert found == expected
    both = threading.Barrier(2, timeout=20)
    assert workers.side_by_side(lambda n: (n > 1 and both.wait(), n)[1], range(4), 2, int) == [0, 1, 2, 3]
