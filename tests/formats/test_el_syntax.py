import random

import generators
import pytest
from generators import AWKWARD_NAMES
from reference import text
from support import parsed, scores

import elasp
from elasp.formats.el.reader import read_el
from elasp.logic.printing import quoted, show_axiom


def _axioms(source):
    return [show_axiom(axiom) for axiom in read_el(source, "test.el").axioms]


@pytest.mark.parametrize(
    ("source", "meaning"),
    [
        ("Man ≡ Human ⊓ ∃gender.Male", "Man EquivalentTo Human and gender some Male"),
        ("A ⊑ ∀r.¬B ⊔ ⊥", "A SubClassOf r only (not B) or Nothing"),
        ("Server(web1)\nrunsOn(web1, rack7)", "web1 Type Server\nweb1 runsOn rack7"),
        ("A subclassof r SOME B AND C Or D", "A SubClassOf (r some B and C) or D"),
        ("A SubClassOf: B and  # why\n  C\n  and (D\n  and E)", "A SubClassOf B and C and D and E"),
        (
            "Class: Man\n  SubClassOf: Human, r some A\nIndividual: a\n  Types: Man\n  Facts: r b",
            "Man SubClassOf Human\nMan SubClassOf r some A\na Type Man\na r b",
        ),
        ("r Domain Domain\nDomain SubClassOf 'and'", "r Domain 'Domain'\n'Domain' SubClassOf 'and'"),
        (
            "Prefix: ex: <http://example.org/>\nex:A SubClassOf HP:0001166",
            "<http://example.org/A> SubClassOf HP:0001166",
        ),
        ("<http://purl.obolibrary.org/obo/HP_1> SubClassOf non-smoker", "HP:1 SubClassOf non-smoker"),
        (
            "r o s SubPropertyOf r\nTransitive: s\nt ⊑ s",
            "r o s SubPropertyOf r\nTransitive: s\nt SubPropertyOf s",
        ),
        ("android SubClassOf order\nandy Type android", "android SubClassOf order\nandy Type android"),
    ],
)
def test_spellings(source, meaning):
    assert _axioms(source) == _axioms(meaning) == meaning.split("\n")


def test_printed_concepts_parse_back():
    rng, kb = random.Random(0), elasp.loads("a Type A", allow_new_names=True)
    for _ in range(60):
        concept = text(generators.concept(rng, 3, True))
        assert parsed(kb.relax(concept).query) == parsed(concept)


@pytest.mark.parametrize("name", AWKWARD_NAMES)
def test_awkward_names_stay_names(name):
    spelled = quoted(name)
    kb = elasp.loads(f"{spelled} SubClassOf {spelled} some B\n{spelled} Type {spelled}\nb Type B")
    answers = kb.relax(spelled, measure=elasp.Measure(weights={name: 2}))
    assert scores(answers) == {name: 1, "b": 0}
    assert kb.relax(answers.query) == kb.relax(kb.msc(name).concept) == answers


def test_a_syntax_error_shows_its_place_and_what_was_expected(cli, write):
    result = cli("check", write("bad.el", "A SubClassOf B\n\nC SubClassOf r some )\n"))
    assert result.status == 2
    assert "bad.el:3:21: unexpected `)`; expected a name" in result.err
    assert result.err.endswith("    C SubClassOf r some )\n" + " " * 24 + "^\n")


def test_an_axiom_that_runs_on_is_traced_to_its_start():
    with pytest.raises(elasp.InputError, match=r"(?s)text:3:.*began in line 1"):
        elasp.loads("A SubClassOf r some\n\nC SubClassOf D")


@pytest.mark.parametrize("opening", ["r some (", "(", "not ", "r some ", "(A and (B or "])
def test_nesting_is_limited(opening):
    def nested(levels):
        return "a Type " + opening * levels + "A" + ")" * opening.count("(") * levels

    assert elasp.loads(nested(200 // max(1, opening.count("(")))).realize()[0].id == "a"
    with pytest.raises(elasp.InputError, match="nested more than 250"):
        elasp.loads(nested(20_000))
