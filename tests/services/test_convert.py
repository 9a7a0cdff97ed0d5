"""`convert`, on what has gone wrong in some syntax."""

import generators
import pytest
from support import hierarchy

import elasp

SYNTAXES = list(elasp.syntaxes())


@pytest.mark.parametrize("syntax", SYNTAXES)
def test_el_to_owl_and_back(syntax, tmp_path):
    for seed in range(12):
        _, axioms = generators.case(seed, clashes=True)
        original = elasp.loads(f"{axioms}\n'two words' Type 'it\\'s <odd>/#%'")
        original.convert(tmp_path / f"there.{syntax}")
        elasp.load(tmp_path / f"there.{syntax}").convert(tmp_path / "back.el")
        back = elasp.load(tmp_path / "back.el")
        assert (hierarchy(back), back.realize()) == (hierarchy(original), original.realize())
        assert all(back.entails(line) for line in axioms.lines()[2:])


def test_the_inferred_hierarchy_as_owl(cli, write, tmp_path):
    source = write("k.el", "A EquivalentTo r some B\nC SubClassOf r some B\nD EquivalentTo C\nE SubClassOf Nothing")
    assert cli("classify", source, "-o", tmp_path / "inferred.owl").status == 0
    assert hierarchy(elasp.load(tmp_path / "inferred.owl")) == hierarchy(elasp.load(source))
    assert "someValuesFrom" not in (tmp_path / "inferred.owl").read_text()


def _converted(kb, path):
    kb.convert(path)
    return elasp.load(path)


@pytest.mark.parametrize("syntax", SYNTAXES)
@pytest.mark.parametrize(
    "text",
    [
        "DisjointClasses: Red, Green, Blue, Grey\nwall Type Green and Grey",
        "DisjointClasses: Red, Green, Red\nwall Type Red",
        "DifferentIndividuals: p, q, r\nq SameAs r",
        "DisjointClasses: has some Red, has some Red\nwall Type has some Red",
        "DifferentIndividuals: p, q, p",
    ],
)
def test_an_inconsistency_stays(syntax, text, tmp_path):
    assert not _converted(elasp.loads(text), tmp_path / f"clash.{syntax}").check().consistent


@pytest.mark.parametrize("syntax", SYNTAXES)
def test_roles_that_are_no_xml_names(syntax, tmp_path):
    facts = ["p <http://x.org/id/42> q", "p знает q", "p <http://x.org/end/> q", "p rdfs:subClassOf q"]
    back = _converted(elasp.loads("\n".join(facts)), tmp_path / f"roles.{syntax}")
    assert all(back.entails(fact) for fact in facts) and back.complete


@pytest.mark.parametrize("syntax", SYNTAXES)
def test_anonymous_individuals_keep_their_links(syntax, tmp_path, write):
    source = write("pets.ofn", "Ontology(ObjectPropertyAssertion(<has> <kim> _:pet) ClassAssertion(<Cat> _:pet))")
    assert _converted(elasp.load(source), tmp_path / f"out.{syntax}").entails("kim Type has some Cat")
    assert "urn:elasp:name#_" not in (tmp_path / f"out.{syntax}").read_text()


@pytest.mark.parametrize(
    ("text", "syntax", "cause"),
    [
        ('Class: A Annotations: rdfs:label "ring\x07"', "owx", r"XML cannot hold the character U\+0007 in 'ring"),
        ('Class: A Annotations: rdfs:label "ring\x07"', "rdf", r"U\+0007"),
        ('Class: A Annotations: rdfs:label "a\\rb"', "ofn", r"U\+000D"),
        ("A SubClassOf A some B", "omn", "cannot tell the Class A from the ObjectProperty"),
        ('a p b\na p "text"', "ttl", "cannot tell the ObjectProperty p from the DataProperty"),
        ("a Type owl:Class", "rdf", "RDF reserves"),
        ("Class: <http://x.org/1%>", "ttl", "Turtle cannot hold"),
        ("<http://x.org/a|b> SubClassOf <http://x.org/a%7Cb>", "ofn", "would both become"),
    ],
)
def test_what_a_syntax_cannot_hold_is_refused(text, syntax, cause, tmp_path):
    with pytest.raises(elasp.UnsupportedError, match=f"cannot write .*out.{syntax}: .*{cause}"):
        elasp.loads(text).convert(tmp_path / f"out.{syntax}")
    assert list(tmp_path.iterdir()) == []


def test_el_avoids_prefixes_that_are_headings(write, tmp_path):
    source = write("k.ofn", "Prefix(class:=<http://x.org/>) Ontology(SubClassOf(class:A <B>))")
    assert _converted(elasp.load(source), tmp_path / "k.el").entails("<http://x.org/A> SubClassOf B")


@pytest.mark.parametrize(
    ("axioms", "cause"),
    [
        ("SubObjectPropertyOf(<p> <q>) FunctionalDataProperty(<p>)", "the role p from the data property"),
        ('SubClassOf(<Cat> <urn:x:7>) AnnotationAssertion(rdfs:label <urn:x:7> "Cat")', "which has that label"),
    ],
)
def test_what_el_would_misread_is_refused(axioms, cause, write, tmp_path):
    with pytest.raises(elasp.UnsupportedError, match=cause):
        elasp.load(write("k.ofn", f"Ontology({axioms})")).convert(tmp_path / "k.el")


def test_changed_iris_and_lost_axioms_are_counted(tmp_path):
    kb = elasp.loads("<http://x.org/a|b> SubClassOf <http://x.org/c|d>\nIrreflexive: r\nAsymmetric: r")
    kb.convert(tmp_path / "out.ofn")
    assert [sum(part in each for each in kb.warnings) for part in ("2 IRIs held", "lacks 2 axioms")] == [1, 1]
