import xml.etree.ElementTree as ElementTree

import generators
import pytest
from reference import Chase, text
from support import SAMPLES, scores

import elasp
from elasp.asp.completion import subsumers
from elasp.logic.names import Kind
from elasp.logic.vocabulary import NOTHING_NUMBER
from elasp.similarity.fixpoint.measure import Elastiq
from elasp.teaching.teacher import Teacher


def _teachable(seed):
    rng, axioms = generators.case(seed, clashes=seed % 3 == 0)
    axioms.ranges = [] if "value" in str(axioms) else axioms.ranges
    return rng, axioms, elasp.loads(str(axioms))


@pytest.mark.parametrize("seed", range(60))
def test_the_textbook_encoding_equals_the_fast_one(seed):
    reasoner = _teachable(seed)[2]._reasoner
    classes = reasoner.vocabulary.span(Kind.CLASS)
    named = [*classes, *reasoner.individuals]
    derivation = Teacher(Elastiq(reasoner, elasp.Measure()), None).derivation
    fast = subsumers(reasoner.extension().problem(named), named).atoms["subsumer_of"].tolist()

    def among_names(pairs):
        empty = {pair for pair in pairs if pair[1] == NOTHING_NUMBER and pair[0] in named}
        return empty | {(x, a) for x, a in pairs if x in named and a in classes and (x, NOTHING_NUMBER) not in empty}

    assert among_names({each for each in derivation.memberships() if len(each) == 2}) == among_names(
        set(map(tuple, fast))
    )
    known = set(derivation.start)
    for step in derivation.steps:
        assert known >= set(step.premises) and step.conclusion not in known
        known.add(step.conclusion)


@pytest.mark.parametrize("seed", range(25))
def test_the_bounds_close_on_the_real_scores(seed):
    rng, axioms, kb = _teachable(seed)
    while not Chase(axioms, query := generators.concept(rng)).is_consistent:
        pass
    measure = elasp.Measure(("elastiq", "pairing")[seed % 2], **generators.settings(rng))
    shown, expected = (
        kb.teach(text(query), measure=measure)._data["similarity"],
        scores(kb.relax(text(query), measure=measure)),
    )
    assert dict(zip(shown["columns"], shown["scores"], strict=False)) == pytest.approx(expected)
    for lower, upper in shown["iterations"]:
        assert all(
            low - 1e-3 <= score <= high + 1e-3
            for low, score, high in zip(lower[0], shown["scores"], upper[0], strict=False)
        )
    assert upper[0] == pytest.approx(lower[0], abs=2e-3)


def test_the_terminal_lesson(cli, write):
    source = write(
        "all.el",
        "r some (A and B) and C SubClassOf s some (A and D) and E\nx Type C and r some (A and B) and r some A",
    )
    result = cli("teach", source, "-q", "E and r some D")
    for expected in (
        "NF1:",
        "NF2:",
        "NF3:",
        "NF4:",
        "NF5:",
        "CR1:",
        "CR2:",
        "CR3:",
        "CR4:",
        "E ∈ S({x})",
        "A redundant edge",
        "Iteration 1",
    ):
        assert expected in result.out
    assert "No model" in cli("teach", write("clash.el", "A DisjointWith B\nx Type r some (A and B)")).out


def test_what_cannot_be_taught_is_refused_with_advice(cli, write):
    large = cli("teach", write("large.el", "".join(f"A{n} SubClassOf A{n + 1}\n" for n in range(150))))
    assert large.status == 2 and "too big to teach with" in large.err and "dozen axioms" in large.err
    assert "do not cover keys" in cli("teach", write("key.el", "A HasKey: r")).err
    assert "family.el:5: the lesson's rules do not cover `not`" in cli("teach", SAMPLES / "family.el").err


def test_drawings_keep_text_as_text(cli, write, tmp_path):
    label = '<b>&amp;"\\N\\'
    source = write("odd.el", 'a r b\nb r c\nIndividual: a Annotations: rdfs:label "<b>&amp;\\"\\\\N\\\\"')
    assert cli("model", source, "-i", "a", "-k", "1", "-o", tmp_path / "a.svg").status == 0
    texts = [node.text for node in ElementTree.parse(tmp_path / "a.svg").iter("{http://www.w3.org/2000/svg}text")]
    assert sorted(texts) == ["'" + label.replace("\\", "\\\\") + "'", "b", "r"]
    assert cli("model", source).out.count("->") == 2


def test_a_large_drawing_stops_and_says_so():
    kb = elasp.loads("".join(f"a{n} r a{n + 1}\n" for n in range(400)))
    assert len(kb.model(individuals=["a0"]).elements) == 150
    assert "stops at 150" in kb.warnings[0]


def test_notebook_display():
    kb = elasp.loads("'<i>' Type A and r some B")
    assert "&lt;i&gt;" in kb.relax("A", explain=True)._repr_html_()
    assert "&lt;i&gt;" in kb.model()._repr_svg_()
    assert kb.teach()._repr_html_().startswith("<iframe")
