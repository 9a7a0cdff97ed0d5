"""Scores with numbers, against brute force. For that, a value or a range is a name such as `p=3` or `p:2:5`."""

import itertools
import math
import random
import re
import statistics

import generators
import pytest
from reference import Axioms, Chase, Similarity, TooLargeError, named_individuals, text
from support import scores, shared

import elasp
from elasp.models.reasoner import Reasoner

RENTS = "DataProperty: rent\n" + "".join(f"f{n} Type Flat and rent value {n}\n" for n in (700, 800, 810, 900, 5000))


def _el(written):
    def as_range(found):
        facets = [f"{sign} {bound}" for sign, bound in ((">=", found[2]), ("<=", found[3])) if "inf" not in bound]
        return f"({found[1]} some xsd:decimal[{', '.join(facets)}])"

    written = re.sub(r"([pq])=(\d+)", r"(\1 value \2)", written)
    return re.sub(r"([pq]):(-inf|\d+):(inf|\d+)", as_range, written)


def _bounds(name):
    return tuple(map(float, name.split(":")[1:]))


def _is_within(name, other):
    return name[0] == other[0] and _bounds(other)[0] <= _bounds(name)[0] and _bounds(name)[1] <= _bounds(other)[1]


class WithNumbers(Similarity):
    def __init__(self, left, right, settings, pairing, tolerances):
        def tightest(names):
            """Without a tolerance, the values of an individual that the query names are no conditions."""
            names, ranges = [each for each in names if "=" not in each], [each for each in names if ":" in each]
            return [a for a in names if ":" not in a or not any(a != b and _is_within(b, a) for b in ranges)]

        left = {element: (tightest(names), edges) for element, (names, edges) in left.items()}
        super().__init__(left, dict(right), settings, pairing, True)
        self.whole, self.tolerances = right, tolerances

    def weight(self, feature):
        return super().weight(feature[0] if isinstance(feature, str) and ":" in feature else feature)

    def primitive(self, x, y):
        return float(y.partition("~")[2]) * y.startswith(x + "~") if "~" in y else super().primitive(x, y)

    def _equation(self, p, q):
        names, edges = self.whole[q]
        against = []
        for wanted in (each for each in self.left[p][0] if ":" in each):
            (low, high), tolerance = _bounds(wanted), self.tolerances[wanted[0]]
            if values := [float(each[2:]) for each in names if each.startswith(wanted[0] + "=")]:
                distance = min(max(low - value, value - high, 0) for value in values)
                against.append(f"{wanted}~{0.5 ** (distance / tolerance) if tolerance else float(not distance)}")
        self.right[q] = [each for each in names if "=" not in each] + against, edges
        return super()._equation(p, q)


def _case(seed):
    rng, axioms = generators.case(seed, rich=seed % 3 == 0)
    ranges = []

    def value():
        return f"{rng.choice('pq')}={rng.randint(0, 9)}"

    def wanted():
        low = rng.randint(0, 8)
        low, high = rng.choice([(low, math.inf), (-math.inf, low), (low, low), (low, low + 2)])
        ranges.append(f"{rng.choice('ppq')}:{low}:{high}")
        return ranges[-1]

    def holding(part):
        return "some", rng.choice("rs"), ("and", rng.choice("AB"), part())

    axioms.types += [(individual, value()) for individual in rng.choices("abc", k=4)]
    axioms.types += [(individual, holding(value)) for individual in rng.choices("abc", k=3)]
    axioms.types = list(dict.fromkeys(axioms.types))
    parts = [wanted(), *(rng.choice([wanted, lambda: holding(wanted)])() for _ in range(2))]
    return rng, axioms, ("and", generators.concept(rng, 1, True), *parts), ranges


def _default_tolerance(axioms, name):
    values = list(map(int, re.findall(rf"{name}=(\d+)", str(axioms.types))))
    if len(values) < 2:
        return 1
    first, _, third = statistics.quantiles(values, method="inclusive")
    return third - first or max(values) - min(values) or 1


@pytest.mark.parametrize("name", ["elastiq", "pairing"])
def test_scores_agree_with_brute_force(name):
    compared = 0
    for seed in range(120):
        rng, axioms, query, ranges = _case(seed)
        settings = generators.settings(rng)
        settings["weights"] |= {"p": rng.choice((5, 6))} if seed % 2 else {}
        marks = set().union(*map(named_individuals, [query, *itertools.chain(*axioms.inclusions)]))
        chosen = {} if marks else {"q": rng.choice((0, 0.5, 3))}
        tolerances = {each: _default_tolerance(axioms, each) for each in "pq"} | chosen
        nested = [pair for pair in itertools.permutations(ranges, 2) if _is_within(*pair)]
        own = Chase(Axioms(**vars(axioms) | {"inclusions": axioms.inclusions + nested}), query).normal_form(marks)
        truth = WithNumbers(own, Chase(axioms).normal_form(marks), settings, name == "pairing", tolerances)
        try:
            expected = {individual: truth.of("root", individual) for individual in generators.INDIVIDUALS}
        except TooLargeError:
            continue
        kb = elasp.loads(_el(f"DataProperty: p, q\n{axioms}"))
        measure = elasp.Measure(name, **settings, tolerances=chosen)
        answers = kb.relax(_el(text(query)), threshold=0, measure=measure, explain=True)
        assert scores(answers) == pytest.approx(expected, abs=1e-9), seed
        for answer in answers:
            assert math.fsum(part.share for part in answer.explanation) == pytest.approx(answer.score), seed
        compared += 1
    assert compared >= 30


def test_named_individuals_among_many_siblings():
    """One knowledge base answers all the queries, so each gets a view of the same detailed model."""
    for seed in range(25):
        rng = random.Random(seed)
        people = [f"i{n}" for n in range(9)]
        axioms = Axioms(
            inclusions=[(rng.choice("AB"), generators.concept(rng, 1))],
            types=[(each, rng.choice("AB")) for each in people],
            links=[
                (people[n], "r", people[m])
                for n in range(9)
                for m in range(9)
                if rng.random() < 0.25 * (n < m + seed % 2)
            ],
        )
        kb = elasp.loads(str(axioms))
        for target in rng.sample(people, 3):
            query = ("and", "C", ("some", "r", ("and", "A", ("value", "r", target))), ("some", "r", "B"))
            own, others = (Chase(axioms, each).normal_form({target}) for each in (query, "Thing"))
            truth = Similarity(own, others, {"discount": 0.8}, False, True)
            expected = {each: truth.of("root", each) for each in people}
            assert scores(kb.relax(text(query), threshold=0)) == pytest.approx(expected, abs=1e-9), seed


def test_the_model_is_built_once(write, monkeypatch):
    path = write("flats.el", RENTS + "f700 in dresden\nf800 in leipzig\nf800 in paris")
    elasp.load(path).relax("rent <= 750")
    monkeypatch.setattr(Reasoner, "_build_model", None)
    kb = elasp.load(path)
    for query, exact in (("rent > 850", 2), ("in value paris", 1), ("in value dresden and rent value 700", 1)):
        assert len(kb.relax(query, threshold=1, require="rent >= 0")) == exact


def test_closeness():
    kb = elasp.loads(RENTS)
    by_default = scores(kb.relax("rent <= 800"))
    assert by_default["f900"] == pytest.approx(0.5) and by_default["f810"] == pytest.approx(0.5**0.1)
    assert scores(kb.relax("rent value 800"))["f810"] == 0 < scores(kb.relax("rent = 800"))["f810"]
    strict, wide = (elasp.Measure(tolerances={"rent": each}) for each in (0, 10))
    assert scores(kb.relax("rent value 800", measure=wide))["f810"] == pytest.approx(0.5)
    assert scores(kb.relax("rent <= 800", measure=strict)) == {"f700": 1, "f800": 1, "f810": 0, "f900": 0, "f5000": 0}
    on_the_bound = kb.relax("rent < 800")[1]
    assert (on_the_bound.id, on_the_bound.exact) == ("f800", False) and 0.999999 < on_the_bound.score < 1
    assert list(scores(kb.relax("rent < 800", threshold=1))) == ["f700"]


def test_a_definitions_range_counts():
    kb = elasp.loads(RENTS + "Cheap EquivalentTo rent <= 800")
    answer = kb.relax("Cheap", explain=True)[2]
    assert answer.id == "f810" and answer.score == pytest.approx(2 * 0.5**0.1 / 3)
    assert answer.explanation[0].by == "rent 810, which is 10 over"


@pytest.mark.parametrize(
    ("value", "query", "said"),
    [
        ("3095", "p <= 3000", "3,095, which is 95 over"),
        ("0.7", "p >= 1", "0.7, which is 0.3 under"),
        ("5", "p < 5", "5, which is the excluded bound"),
        ("5.5", "p some xsd:integer[>= 5]", "5.5, which is of another datatype"),
        ('"0.3"^^xsd:double', "p <= 0.1", "0.3, which is 0.2 over"),
        ('"0.1"^^xsd:float', "p <= 0.1", "0.1"),
    ],
)
def test_an_explanation_says_by_how_much(value, query, said):
    kb = elasp.loads(f"DataProperty: p\na p {value}\nb r a")
    measure = elasp.Measure(tolerances={"p": 100})
    assert kb.relax(query, explain=True, measure=measure)[0].explanation[0].by == said
    assert kb.relax(f"r some ({query})", explain=True, measure=measure)[0].explanation[0].parts[1].by == said


def test_similarity_of_ranges():
    kb, measure = elasp.loads(RENTS), elasp.Measure(tolerances={"rent": 100})
    assert kb.similarity("rent <= 800", "rent some xsd:decimal[<= 800]") == 1
    assert kb.similarity("rent <= 800", "rent <= 900", measure=measure) == pytest.approx(0.75)
    assert kb.similarity("rent value 900", "rent <= 800") == pytest.approx(0.5)
    assert kb.similarity("rent value 900", "rent value 800") == 0


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("-q", "rent some xsd:decimal[> 900, < 800]"), "the range in `rent some xsd:decimal[> 900, < 800]` is empty"),
        (("-q", "street <= 5"), "street has no numbers"),
        (("-q", "in <= 5"), "it names a role"),
        (("-q", "rent <= cheap"), "rent has numbers, and `cheap` is not one"),
        (("-q", "rent <= $5"), "rent has numbers, and `$5` is not one"),
        (("-q", "Flat", "--tolerance", "rent=-1"), "tolerance of rent must be at least 0"),
        (("-q", "Flat", "--tolerance", "Flat=1"), "it names a class"),
    ],
)
def test_bad_ranges(cli, write, arguments, message):
    result = cli("relax", write("flats.el", RENTS + 'f700 street "Elm"\nf700 in dresden'), *arguments)
    assert result.status == 2 and message in result.err


def test_like_uses_numbers_and_links_and_msc_says_that_it_does_not():
    kb = elasp.load(shared("cases/sheets/like.el"))
    assert [(each.id, each.exact) for each in kb.relax(like="f1", top=2)] == [("f1", True), ("f2", False)]
    assert kb.relax(like="f1").query == "Loft and rent = 810 and in value dresden" and not kb.warnings
    assert kb.msc("f1", values=True).concept == 'Loft and rent value "810"^^xsd:integer and in value dresden'
    assert kb.msc("f1").concept == "Loft and in some Thing" and "leaves out numbers" in kb.warnings[0]
