"""Lines longer than any sample or buffer, and the limits on conjunctions and lists."""

import random

import pytest

import elasp
from elasp.formats.loading import load_ontology
from elasp.formats.owl.graph import lists
from elasp.logic import concepts as co
from elasp.logic.names import OWL, RDF, RDFS, Kind, local_name

LONG = "so, very; long " * 10_000 + "end"
TURTLE = f"@prefix : <http://z.org/> . @prefix owl: <{OWL}> .\n@prefix rdfs: <{RDFS}> .\n"
GAF_ROW = "DB\t{}\tS\t\tGO:1\tPMID:1\tIDA\t\tP\t{}\t\tprotein\ttaxon:1\t20200101\tDB\n"


def _read(text):
    return load_ontology([("in.txt", text.encode())]).documents[0]


@pytest.mark.parametrize(
    "template",
    [
        'Class: A  Annotations: rdfs:label "{}"\n',
        "! {0}\nformat-version: 1.4\n[Term]\nid: X:1\nname: {0}\n",
        'Prefix: : <http://z.org/>\n# {0}\nOntology:\nClass: A Annotations: rdfs:label "{0}"\n',
        f'<http://z.org/A> <{RDFS}label> "{{}}" .\n<http://z.org/A> <{RDF}type> <{OWL}Class> .\n',
        'id,label,colour,size\na,"{}",red,1\nb,other,blue,2\n',
    ],
    ids=["el", "obo", "manchester", "triples", "sheet"],
)
def test_a_long_label_is_read_whole(template):
    assert LONG in _read(template.format(LONG)).labels.values()


def test_a_long_first_row_does_not_hide_the_format():
    assert _read(GAF_ROW.format("P1", LONG) + GAF_ROW.format("P2", "short")).table.size == 2
    assert set(_read(f'"{LONG}";A\nb;B\nc;B\n').names[Kind.INDIVIDUAL]) == {LONG, "b", "c"}
    assert LONG in _read(f"'{LONG}' SubClassOf A\n").names[Kind.CLASS]


def test_a_value_goes_on_over_many_lines():
    document = _read('[Term]\nid: X:1\nsynonym: "' + "a! \\\n" * 20_000 + '" EXACT [] ! ends\\\nis_a: X:2\n')
    assert [text for _, _, text in document.synonyms] == ["a! " * 20_000]
    assert document.lines == [20_004]


# Each has its conjunction in line 3.
CONJUNCTIONS = {
    "el": ("\n\nA SubClassOf {}\n", "{}", " and "),
    "el, left": ("\n\n{} SubClassOf A\n", "{}", " and "),
    "el, nested": ("\n\nA SubClassOf {}\n", "(B and {})", " and "),
    "obo": ("[Term]\nid: A\n{}\n", "intersection_of: {}", "\n"),
    "functional": ("Ontology(\n\nSubClassOf(:A ObjectIntersectionOf({})))", ":{}", " "),
    "manchester": ("Ontology: <http://z.org/o>\nClass: A\nSubClassOf: {}\n", "{}", " and "),
    "manchester, left": ("Ontology: <http://z.org/o>\nClass: A\nSuperClassOf: {}\n", "{}", " and "),
    "owl/xml": (
        f'<Ontology xmlns="{OWL}">\n\n<SubClassOf><Class IRI="A"/><ObjectIntersectionOf>{{}}</ObjectIntersectionOf>'
        "</SubClassOf></Ontology>",
        '<Class IRI="{}"/>',
        "",
    ),
    "turtle": (TURTLE + ":A rdfs:subClassOf [ owl:intersectionOf ({}) ] .\n:A a owl:Class .\n", ":{}", " "),
    "rdf/xml": (
        f'<r:RDF xmlns="{OWL}" xmlns:r="{RDF}">\n\n<Class r:about="A"><intersectionOf r:parseType="Collection">{{}}'
        "</intersectionOf></Class>\n</r:RDF>",
        '<Class r:about="{}"/>',
        "",
    ),
    "obo graphs": (
        '{{"graphs": [{{"logicalDefinitionAxioms": [{{"definedClassId": "A", "genusIds": [{}]}}]}}]}}',
        '"{}"',
        ",",
    ),
}


def _conjunction(syntax, names):
    template, operand, separator = CONJUNCTIONS[syntax]
    return _read(template.format(separator.join(map(operand.format, names))))


@pytest.mark.parametrize("syntax", CONJUNCTIONS)
def test_only_different_operands_count_towards_the_limit(syntax, monkeypatch):
    monkeypatch.setattr(co, "MAX_OPERANDS", 4)
    assert set(map(local_name, _conjunction(syntax, "BCDE" * 3).names[Kind.CLASS])) == set("ABCDE")
    with pytest.raises(elasp.InputError, match="a conjunction passes the limit") as caught:
        _conjunction(syntax, "BCDEF")
    assert (caught.value.source, caught.value.line) == ("in.txt", None if syntax == "obo graphs" else 3)


def test_a_query_has_the_same_limit(monkeypatch):
    monkeypatch.setattr(co, "MAX_OPERANDS", 2)
    with pytest.raises(elasp.InputError, match="a conjunction passes the limit"):
        elasp.load().instances("A and B and C")


@pytest.mark.parametrize("syntax", ["turtle", "rdf/xml"])
def test_a_long_list_is_refused_with_its_line(syntax, monkeypatch):
    monkeypatch.setattr(lists, "MAX_MEMBERS", 6)
    assert len(_conjunction(syntax, "BC" * 3).axioms) == 1
    with pytest.raises(elasp.InputError, match=r"in\.txt:3: a list passes the limit of 6 members"):
        _conjunction(syntax, "BC" * 3 + "B")


def test_a_list_is_measured_in_any_order():
    links = [(f"cell{number}", RDF + "rest", f"cell{number + 1}") for number in range(49)]
    random.Random(0).shuffle(links)
    assert list(lists.with_short_lists(links, 50)) == links
    with pytest.raises(elasp.LimitError):
        list(lists.with_short_lists(links, 49))
