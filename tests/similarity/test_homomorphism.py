"""The `homomorphism` measure and ALCH approximation, against the paper's tables and the semantics."""

import csv
import itertools
import random

import generators
import pytest
from reference import Axioms, Chase, subsumes, text
from support import SAMPLES, parsed, shared

import elasp

FAMILY = [
    "Woman",
    "Man",
    "Parent",
    "Mother",
    "Father",
    "MotherNoSon",
    "MotherNoDaughter",
    "FosterFather",
    "NonFosterFather",
]
# Table 3 of Suntisrivaraporn and Tongphu (2016), row by row from the diagonal.
TABLE_3 = """1 .5 .5 .83 .42 .75 .75 .42 .38  1 .5 .42 .83 .38 .38 .83 .75  1 .83 .83 .71 .71 .75 .75
1 .67 .84 .84 .58 .58  1 .55 .55 .92 .88  1 .85 .46 .58  1 .46 .58  1 .79  1"""


def _compare(kb, first, second, **settings):
    return kb.compare(first, second, measure=elasp.Measure("homomorphism", **settings))


def test_family_degrees():
    kb = elasp.load(SAMPLES / "family.el")
    with shared("expected/family-homomorphism.tsv").open() as lines:
        rows = list(csv.DictReader(lines, delimiter="\t"))
    assert len(rows) == 81
    for row in rows:
        assert _compare(kb, row["from"], row["to"]).forward == pytest.approx(float(row["degree"]), abs=1e-6), row


def test_family_similarities():
    kb = elasp.load(SAMPLES / "family.el")
    for pair, printed in zip(itertools.combinations_with_replacement(FAMILY, 2), TABLE_3.split(), strict=True):
        assert _compare(kb, *pair).similarity == pytest.approx(float(printed), abs=0.00501), pair


def test_nu_and_combinations():
    kb, pair = elasp.load(), ("r some A and r only B and C", "r some D and r only D")
    # Only the roles match: (0.4 + 0.4) / 3 one way, and (0.4 + 0.4) / 2 the other.
    forward, backward = 0.8 / 3, 0.4
    for combine, value in (
        ("mean", (forward + backward) / 2),
        ("product", forward * backward),
        ("rms", ((forward**2 + backward**2) / 2) ** 0.5),
    ):
        assert _compare(kb, *pair, combine=combine).similarity == pytest.approx(value)
    assert _compare(kb, *pair, role_nu={"r only": 0.9, "r": 0.2}).forward == pytest.approx(1.1 / 3)


def _unfoldable(rng):
    axioms, lines = Axioms(role_inclusions=[(("r",), "s")] * (rng.random() < 0.5)), []
    for place, name in enumerate("ABC"):
        later = "ABCD"[place + 1 :]
        body = (
            "and",
            *(
                rng.choice([each, ("some", rng.choice("rs"), each)])
                for each in rng.sample(later, rng.randint(1, len(later)))
            ),
        )
        keyword = rng.choice(["EquivalentTo", "SubClassOf"])
        lines.append(f"{name} {keyword} {text(body)}")
        axioms.inclusions += [(name, body)] + [(body, name)] * (keyword == "EquivalentTo")
    return axioms, "\n".join([*Axioms(role_inclusions=axioms.role_inclusions).lines(), *lines])


def test_degree_one_is_subsumption():
    held = 0
    for seed in range(60):
        rng = random.Random(seed)
        axioms, source = _unfoldable(rng)
        kb = elasp.loads(source)
        for _ in range(8):
            general, specific = generators.concept(rng), generators.concept(rng)
            holds = subsumes(axioms, general, specific)
            assert (_compare(kb, text(general), text(specific)).forward == 1) == holds, seed
            held += holds
    assert held > 50


def test_mimics_under_homomorphism():
    for seed in range(25):
        rng = random.Random(seed)
        axioms, source = _unfoldable(rng)
        axioms.types, query = (
            [("a", ("and", generators.concept(rng), generators.concept(rng)))],
            text(generators.concept(rng)),
        )
        kb, chase = elasp.loads(f"{source}\n{axioms.lines()[-1]}"), Chase(axioms)
        mimic = kb.mimic(query, "a", measure="homomorphism")
        assert chase.holds("a", parsed(mimic))
        assert (
            _compare(kb, query, mimic.concept).similarity
            == mimic.similarity
            == kb.relax(query, measure="homomorphism")[0].score
        )
        rivals = [each for each in generators.small_concepts(1) if mimic.optimal and chase.holds("a", each)]
        assert all(_compare(kb, query, text(rival)).similarity <= mimic.similarity for rival in rivals[:60]), seed


@pytest.mark.parametrize(
    ("concept", "approximation", "exact"),
    [
        ("A and B or A and C", "A", False),
        ("A or B", "Thing", False),
        ("(r only B or (r some B and r only A)) and r some A", "r some (A and B)", False),
        ("not (A or r some B)", "not A and r only (not B)", True),
        ("A or not A", "Thing", True),
        ("r some A and r only (not A)", "Nothing", True),
    ],
)
def test_approximations(concept, approximation, exact):
    result = elasp.load().approx(concept)
    assert (result.concept, result.exact) == (approximation, exact)


def _alch(rng, depth):
    kind = rng.choice(["and", "or", "or", "not", "some", "only", "name"] if depth else ["name"])
    if kind in ("some", "only"):
        return kind, rng.choice("rs"), _alch(rng, depth - 1)
    return (
        rng.choice("AB")
        if kind == "name"
        else (kind, *(_alch(rng, depth - 1) for _ in range(1 if kind == "not" else 2)))
    )


def _extension(concept, meaning):
    if isinstance(concept, str):
        return meaning[concept]
    kind, *parts = concept
    if kind in ("some", "only"):
        inside, quantifier = _extension(parts[1], meaning), any if kind == "some" else all
        return {
            x for x in meaning["Thing"] if quantifier(y in inside for source, y in meaning[parts[0]] if source == x)
        }
    sets = [_extension(part, meaning) for part in parts]
    return (
        meaning["Thing"] - sets[0] if kind == "not" else set.intersection(*sets) if kind == "and" else set.union(*sets)
    )


def test_an_approximation_subsumes_its_input_in_finite_interpretations():
    kb, rng, domain = elasp.loads("r SubPropertyOf s\nClass: A, B"), random.Random(0), {0, 1, 2}
    meanings = []
    for _ in range(150):
        r, s = ({pair for pair in itertools.product(domain, repeat=2) if rng.random() < 0.25} for _ in "rs")
        meanings.append(
            {"Thing": domain, "Nothing": set(), "r": r, "s": r | s}
            | {name: set(rng.sample(sorted(domain), rng.randint(0, 3))) for name in "AB"}
        )
    informative = 0
    for _ in range(120):
        concept = ("and", _alch(rng, 3), _alch(rng, 2))
        result = kb.approx(text(concept))
        approximation = parsed(result)
        assert " or " not in result.concept
        for meaning in meanings:
            own, outer = _extension(concept, meaning), _extension(approximation, meaning)
            assert own == outer if result.exact else own <= outer, text(concept)
        informative += not result.exact and result.concept != "Thing"
    assert informative > 20


def test_sim_mentions_an_approximation(cli):
    result = cli("sim", "-c", "A and B or A and C", "-c", "A", "--measure", "homomorphism", "--format", "json")
    assert (result.json["similarity"], result.json["forward"], result.json["backward"]) == (1, 1, 1)
    assert "approximation `A`" in result.err
    assert cli("sim", SAMPLES / "family.el", "-c", "Man", "-c", "Woman", "--measure", "homomorphism").err == ""


@pytest.mark.parametrize(
    ("axioms", "fault"),
    [
        ("A SubClassOf r some B\nB SubClassOf A", "cycle: [AB] -> [AB] -> [AB]"),
        ("Class: A\nr some B SubClassOf A", "text:2: .*`r some B SubClassOf A`"),
        ("A EquivalentTo r some B\nA SubClassOf C", "text:2: .*`A SubClassOf C`"),
        ("Transitive: r\nA SubClassOf r some B", "`Transitive: r`"),
        ("A SubClassOf r value b", "uses `value`"),
    ],
)
def test_what_cannot_be_unfolded_is_named(axioms, fault):
    with pytest.raises(elasp.UnsupportedError, match=fault):
        _compare(elasp.loads(axioms), "A", "A")


def test_a_chain_matters_only_once_its_role_is_used():
    kb = elasp.loads("Transitive: r\nA SubClassOf B")
    assert _compare(kb, "A", "B").similarity == 0.75
    with pytest.raises(elasp.UnsupportedError, match="Transitive"):
        _compare(kb, "A", "r some B")


def test_unfolding_shares_structure():
    kb = elasp.loads("\n".join(f"A{n} EquivalentTo r some A{n + 1} and s some A{n + 1}" for n in range(100)))
    assert _compare(kb, "A0", "A1").backward == pytest.approx(1 - 0.6**99)
    with pytest.raises(elasp.LimitError):
        kb.approx("A0")
