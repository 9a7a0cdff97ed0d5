"""Dates, times of day, durations and ordered words, as values with closeness."""

import operator
import random
from datetime import UTC, date, datetime, timedelta, timezone

import pytest
from support import scores

import elasp
from elasp.logic.values.orders import datatype_of

CUT = f"<{datatype_of(['Fair', 'Good', 'Very Good', 'Premium', 'Ideal'])}>"
ROWS = {
    "a": ("2021-01-01", "2021-01-01T12:00:00Z", "05:00:00", "PT4H", "Good"),
    "b": ("2021-01-04", "2021-01-02T06:00:00", "05:30:00", "PT5H", "Very Good"),
    "c": ("2020-12-30", "2021-01-01T01:00:00+02:00", "23:15:30", "P1DT90M", "Ideal"),
}
TYPES = {"opened": "xsd:date", "at": "xsd:dateTime", "start": "xsd:time", "trip": "xsd:dayTimeDuration", "cut": CUT}
DATA = 'a note "x"\na rent 5.5\na tone "x"\na colour b\n' + "".join(
    f'{row} {column} "{cell}"^^{datatype}\n'
    for row, cells in ROWS.items()
    for (column, datatype), cell in zip(TYPES.items(), cells, strict=True)
)
SIGNS = {"<": operator.lt, "<=": operator.le, "=": operator.eq, ">=": operator.ge, ">": operator.gt}


def _ids(kb, query):
    return "".join(each.id for each in kb.instances(query))


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        *(("opened >= 2021-01-01", "ab"), ("opened>2021-01-01", "b"), ("opened <2021-01-01", "c")),
        *(("at <= 2021-01-01", "ac"), ("at = 2021-01-01", "a"), ("at < 2021-01-01T12:00", "c")),
        *(("at <= 2021-01-01 12:00", "ac"), ('at > "2021-01-01 12:00"', "b"), ("at = '2020-12-31T23:00Z'", "c")),
        *(("start >= 05:30", "bc"), ("start < 5:30:00", "a"), ("start = 06:00+01:00", "a")),
        *(("trip <= 5h", "ab"), ("trip < 5:00:00", "a"), ('trip >= "PT5H"', "bc"), ("trip = 240min", "a")),
        *(("trip = 25h30m", "c"), ("trip > 4.5h", "bc"), ("trip >= 25:30", "c"), ("trip < '1 day'", "ab")),
        *(("cut >= Premium", "c"), ("cut > 'Very Good'", "c"), ("cut = Good", "a"), ("cut <premium", "ab")),
        ("cut < Premium and opened > 2021-01-01", "b"),
        ("opened some xsd:date[>= 2021-01-01, < 2021-01-04]", "a"),
    ],
)
def test_bounds_in_queries_and_axioms(query, expected, tmp_path):
    kb = elasp.loads(f"{DATA}Hit EquivalentTo {query}\n{query} SubClassOf Above")
    assert _ids(kb, query) == _ids(kb, "Above") == expected
    for measure in ("elastiq", "coverage", "pairing"):
        answers = kb.relax(query, measure=measure, explain=True)
        assert "".join(sorted(each.id for each in answers if each.score == 1)) == expected
        assert kb.relax(answers.query, measure=measure, explain=True) == answers
        assert {each.id for each in kb.relax("Hit", measure=measure, threshold=1, explain=True)} == set(expected)
    for suffix in ("el", "ofn", "ttl"):
        kb.convert(tmp_path / f"out.{suffix}")
        assert _ids(elasp.load(tmp_path / f"out.{suffix}", cache=False), "Hit") == expected
    assert kb.complete


@pytest.mark.parametrize("seed", range(6))
def test_moments_compare_as_they_do_in_python(seed):
    rng = random.Random(seed)
    origin = datetime(rng.choice([1, 1969, 2020, 9000]), 12, 30, tzinfo=UTC)
    zones = [UTC, timezone(timedelta(hours=-5.5))][: 1 + seed % 2]

    def moment():
        offset = timedelta(hours=12 * rng.randrange(8), microseconds=rng.choice([0, 0, seed // 4, 500_000]))
        return (origin + offset).astimezone(rng.choice(zones))

    values = {f"i{number:02}": moment() for number in range(20)}
    data = "".join(f'{name} at "{value.isoformat()}"^^xsd:dateTime\n' for name, value in values.items())
    for sign, holds in SIGNS.items():
        for bound in (moment(), moment().date()):
            as_bound = (lambda each: each.astimezone(UTC).date()) if type(bound) is date else (lambda each: each)
            expected = "".join(name for name, value in values.items() if holds(as_bound(value), bound))
            kb = elasp.loads(f"{data}at {sign} {bound.isoformat()} SubClassOf Hit")
            assert _ids(kb, "Hit") == _ids(kb, f"at {sign} {bound.isoformat()}") == expected


@pytest.mark.parametrize(
    ("query", "tolerance", "row", "closeness", "words"),
    [
        ("opened <= 2021-01-01", 3, "b", 0.5, "2021-01-04, which is 3 days late"),
        ("opened = 2021-01-01", 1, "c", 0.25, "2020-12-30, which is 2 days early"),
        ("opened <= 2021-01-03", None, "b", 0.5**0.4, "2021-01-04, which is 1 day late"),
        ("at <= 2021-01-01", "3h", "b", 0.25, "2021-01-02T06:00:00, which is 6 hours late"),
        ("start >= 06:30", "90min", "a", 0.5, "05:00:00, which is 1 hour 30 minutes early"),
        ("trip < 4h", 1, "a", 1, "4h, which is the excluded bound"),
        ("trip <= 4h", "1h", "b", 0.5, "5h, which is 1 hour over"),
        ("cut >= Premium", None, "a", 0.25, "Good, which is 2 steps below"),
        ("cut = Good", 2, "b", 0.5**0.5, "'Very Good', which is 1 step above"),
    ],
)
def test_closeness_and_its_words(query, tolerance, row, closeness, words):
    tolerances = {} if tolerance is None else {query.split()[0]: tolerance}
    measure = elasp.Measure("coverage", tolerances=tolerances, breadth_penalty=0)
    (answer,) = (each for each in elasp.loads(DATA).relax(query, measure=measure, explain=True) if each.id == row)
    assert answer.score == pytest.approx(closeness, abs=1e-6) and answer.score < 1
    assert answer.explanation[0].by == words


def test_a_value_that_is_only_bounded_is_told_by_its_bounds():
    (answer,) = elasp.loads("a Type at > 2021-01-01T10:00").relax("at >= 2021-01-01", explain=True)
    assert answer.exact and answer.explanation[0].by == "a value > 2021-01-01T10:00:00"


def test_ties_are_ordered_by_nearness():
    answers = elasp.loads(DATA).relax("opened >= 2030-01-01", measure=elasp.Measure(tolerances={"opened": 0}))
    assert scores(answers) == dict.fromkeys("abc", 0) and [each.id for each in answers] == ["b", "a", "c"]


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ("opened >= 2021", "opened has dates, and `2021` is not one"),
        ("opened >= 2021-02-30", "opened has dates, and `2021-02-30` is not one"),
        ("opened >= 01/02/2021", "as in `opened >= 2021-01-31`"),
        ("opened", "with a date, as in `opened >= 2021-01-31`"),
        ("trip <= 5", "trip has durations"),
        ("start <= 5h", "start has times of day, and `5h` is not one"),
        ("rent <= 2021-01-01", "rent has numbers"),
        ("cut >= Best", "`Best` is not in the order of cut, which is Fair, Good"),
        ("cut >= 3", "not in the order"),
        ("note >= Premium", "--order note="),
        ("colour >= Premium", "--order colour="),
    ],
)
def test_a_bound_of_the_wrong_kind(query, message):
    with pytest.raises(elasp.ElaspError, match=message):
        elasp.loads(DATA).relax(query)


def test_a_bound_of_the_wrong_kind_in_a_file():
    with pytest.raises(elasp.InputError, match=r"text:1: `Best` is not in the order"):
        elasp.loads("cut >= Best SubClassOf A\n" + DATA)
    with pytest.raises(elasp.InputError, match="did you mean `colour some Red`"):
        elasp.loads("A SubClassOf colour = Red")
    with pytest.warns(elasp.ElaspWarning, match="text:1: opened has dates"):
        elasp.loads("opened >= 2021 SubClassOf A\n" + DATA)


def test_what_looks_like_a_date_is_still_a_name():
    kb = elasp.loads("a Type start some 2021-01-01\nb start 2021-01-01\nb <x y> a\n2021-01-01 SubClassOf 5h")
    assert (_ids(kb, "start some 5h"), _ids(kb, "start value 2021-01-01"), _ids(kb, "<x y> value a")) == tuple("abb")


def test_ranges_imply_wider_ones():
    kb = elasp.loads(DATA)
    assert kb.entails("at = 2021-01-01T12:00 SubClassOf at = 2021-01-01")
    assert kb.entails("at > 2021-01-01 EquivalentTo at >= 2021-01-02")
    assert kb.entails("cut > Good EquivalentTo cut >= 'Very Good'")
    assert not kb.entails("at = 2021-01-01 SubClassOf at <= 2021-01-01T23:59")
    # The same instant may be given in any zone.
    assert not kb.entails('at = 2021-01-01T12:00Z SubClassOf at value "2021-01-01T12:00:00Z"^^xsd:dateTime')


SHOPS = "id,opened on,cut,rent\ns1,2021-03-01,Ideal,500\ns2,2020-12-29,Fair,700\ns3,2021-01-01,Very Good,600\n"
ORDERS = {"cut": ["Fair", "Very Good", "Ideal"]}


def test_a_column_is_a_role_and_has_values(write, tmp_path):
    axioms = "'opened on' >= 2021-01-01 SubClassOf New\nFine EquivalentTo cut > Fair\ncut some Ideal SubClassOf Best"
    files = write("shops.csv", SHOPS), write("shops.el", axioms + "\n'opened on' Domain Shop")
    kb = elasp.load(*files, orders=ORDERS, cache=False)
    expected = {"New": "s1s3", "Fine": "s1s3", "Best": "s1", "Shop": "s1s2s3", "cut = 'Very Good'": "s3"}
    expected |= {"'opened on' some '2020-12-29'": "s2", "'opened on' < 2021-01-01": "s2", "cut some Fair": "s2"}
    assert {query: _ids(kb, query) for query in expected} == expected
    for suffix in ("el", "owl", "ttl", "ofn", "owx", "omn"):
        kb.convert(tmp_path / f"out.{suffix}")
        again = elasp.load(tmp_path / f"out.{suffix}", cache=False)
        assert {query: _ids(again, query) for query in expected} == expected, suffix
    for query in ("cut = Ideal and rent >= 700", "cut some Ideal and rent >= 700"):
        for heavy, first in (("cut", "s1"), ("rent", "s2")):
            assert kb.relax(query, measure=elasp.Measure("coverage", weights={heavy: 9}))[0].id == first
    with pytest.raises(elasp.UnknownNameError, match="as in `cut = "):
        kb.relax("cut")
