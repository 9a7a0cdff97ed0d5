import itertools
import re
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

EDGE = re.compile(r"\S+ = (?:(\S+) × \()?(\S+) \+ (\S+) × ([^\s),]+)")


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


def _check_sums(shown, entries, values_read):
    """Redoes the arithmetic from the figures that a reader sees, which have four digits."""

    def near(number):
        return pytest.approx(float(number), rel=2e-3)

    for name, (value, place) in zip(shown["cells"], entries, strict=True):
        sums, _, result = shown["sums"][place]
        hit = size = 0
        for _, lines, total in sums:
            terms = [[float(each) for each in re.split(" [×=] ", line.product)] for line in lines]
            for line, (weight, match, product) in zip(lines, terms, strict=True):
                assert weight * match == near(product)
                if line.reads is not None:
                    degree, rest, discount, read = EDGE.match(line.reason).groups("1")
                    assert f"from {shown['cells'][line.reads]}" in line.reason
                    assert float(read) == pytest.approx(values_read[line.reads][0], abs=1e-3)
                    assert float(degree) * (float(rest) + float(discount) * float(read)) == near(match)
            own = sum(term[2] for term in terms), sum(term[0] for term in terms)
            assert list(own) == [near(each) for each in re.fullmatch("hit = (.*), size = (.*)", total).groups()]
            hit, size = hit + own[0], size + own[1]
        assert result.startswith(name) and float(result.split(" = ")[-1]) == pytest.approx(value, abs=1e-4)
        assert (hit / size if sums else 1) == pytest.approx(value, abs=1e-3)


@pytest.mark.parametrize("seed", range(60))
def test_the_worked_figures_give_each_cell_and_close_on_the_real_scores(seed):
    rng, axioms, kb = _teachable(seed)
    while not Chase(axioms, query := generators.concept(rng)).is_consistent:
        pass
    measure = elasp.Measure(("elastiq", "pairing")[seed % 2], **generators.settings(rng))
    shown = kb.teach(text(query), measure=measure)._data["similarity"]
    expected = scores(kb.relax(text(query), measure=measure))
    assert dict(zip(shown["answers"], shown["scores"], strict=True)) == pytest.approx(expected)
    final = [value for value, _ in shown["final"]]
    assert final[: len(expected)] == pytest.approx(shown["scores"], abs=1e-6)
    _check_sums(shown, shown["final"], shown["final"])
    for before, (lower, upper) in itertools.pairwise(shown["iterations"]):
        _check_sums(shown, lower, before[0])
        _check_sums(shown, upper, before[1])
        assert all(
            low[0] - 1e-5 <= value <= high[0] + 1e-5 for low, value, high in zip(lower, final, upper, strict=True)
        )
    assert [high for high, _ in upper] == pytest.approx(final, abs=1e-3)


@pytest.mark.parametrize(
    ("measure", "result"),
    # The successors share A, and B is missing: 2/3 for elastiq, and 1/2 for pairing.
    [("elastiq", "(2.467 + 2.467) / (4 + 3) = 0.7048"), ("pairing", "2.2 / 4 = 0.55")],
)
def test_the_text_works_out_the_top_answer_from_only_the_cells_it_needs(measure, result):
    kb = elasp.loads("Class: B, D\nx Type C and r some A and s some E\ny Type E")
    lesson = kb.teach("C and D and r some (A and B)", measure=elasp.Measure(measure, weights={"r": 2}))
    assert lesson._data["similarity"]["cells"] == ["cell(Q, x)", "cell(Q, y)", "cell(N₁, A)"]
    assert "Q ≡ C ⊓ D ⊓ ∃r.(A ⊓ B)" in str(lesson)
    assert f"cell(Q, x) = {result}" in str(lesson).partition("The score of x")[2]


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
    ranged = cli("teach", write("range.el", "r Range A\nx r y"), "-q", "r value y")
    assert ranged.status == 2 and "query: the lesson's rules do not cover `value` on a role with a range" in ranged.err


def test_values_appear_as_people_write_them():
    kb = elasp.loads(
        'x Type size value 60 and rent value "7.5"^^xsd:double and in value dresden\n'
        "x Type not (size value 61)\nDataProperty: size"
    )
    lesson = kb.teach("size value 60 and in value dresden")
    for shown in (str(lesson), lesson._drawings["model"].dot):
        assert "size value 60" in shown and "{dresden}" in shown
        assert "^^" not in shown and "{{" not in shown


WHOLE = """Class: A, B, C, D, E
A EquivalentTo B and not C
D or E SubClassOf r some (B and (C or A))
B and r Self SubClassOf E
x Type A and r Self
y Type D
x SameAs y
A HasKey: r"""
PART = "Class: A, B, C, D, E\nA SubClassOf B\nD SubClassOf r some B\nE SubClassOf r some B\nx Type A\ny Type D"


@pytest.mark.parametrize("weighting", ["uniform", "ic"])
def test_the_el_part_is_taught_with_its_own_scores(weighting):
    kb, query, measure = elasp.loads(WHOLE), "A and E and r some B", elasp.Measure(weighting=weighting)
    before = scores(kb.relax(query, measure=measure))
    lesson = kb.teach(query, measure=measure)
    shown, expected = lesson._data["similarity"], scores(elasp.loads(PART).relax(query, measure=measure))
    assert dict(zip(shown["answers"], shown["scores"], strict=True)) == pytest.approx(expected)
    assert expected != pytest.approx(before)
    assert scores(kb.relax(query, measure=measure)) == before
    assert "what is kept is A ⊑ B" in str(lesson) and "the scores in the EL part" in str(lesson)
    assert re.findall(r":(\d) \(", kb.warnings[-1]) == ["2", "3", "4", "5", "7", "8"]


def test_the_command_names_what_is_left_out(cli, write):
    result = cli("teach", SAMPLES / "family.el")
    assert result.status == 0 and "family.el:5 (`not`), family.el:9 (`only`)" in result.err
    assert "family.el:5: Man ≡ ¬Female ⊓ Person" in result.out
    # The clash needs what is left out, so the part that is taught has a model.
    clash = cli("teach", write("clash.el", "x Type A and not A"))
    assert "the model of the EL part" in clash.out and "No model" not in clash.out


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
