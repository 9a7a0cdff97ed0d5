"""What each OWL syntax allows, or real files hold, beyond what the OWL API writes."""

from pathlib import PurePosixPath, PureWindowsPath

import pytest

import elasp
from elasp.formats.owl.catalog import local_path
from elasp.formats.table import FORMATS
from elasp.logic import axioms as ax
from elasp.logic.names import Kind, to_iri
from elasp.logic.printing import show_axiom

OWL = "http://www.w3.org/2002/07/owl#"
TURTLE = f"""@prefix : <http://z.org/> . @prefix owl: <{OWL}> . @prefix dc: <http://purl.org/dc/terms/> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
"""
FRAMES = {
    "ttl": TURTLE + "{}",
    "ofn": "Prefix(:=<http://z.org/>) Prefix(dc:=<http://purl.org/dc/terms/>) Ontology({})",
    "omn": "Prefix: : <http://z.org/>\nOntology:\n{}",
    "owx": f'<Ontology xmlns="{OWL}" {{}}</Ontology>',
    "rdf": f'<r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:o="{OWL}" xmlns="http://z.org/" '
    'xmlns:s="http://www.w3.org/2000/01/rdf-schema#" xml:base="http://z.org/">{}</r:RDF>',
    "el": "{}",
}


def _read(syntax, body):
    return FORMATS[syntax].read(FRAMES[syntax].format(body), f"in.{syntax}")[0]


def _shown(syntax, body):
    axioms = _read(syntax, body).axioms
    return [show_axiom(each, lambda _, name: name.removeprefix("http://z.org/").removeprefix(OWL)) for each in axioms]


@pytest.mark.parametrize(
    ("syntax", "body", "expected"),
    [
        (
            "ofn",
            'SubClassOf(DataSomeValuesFrom(:d DataIntersectionOf(xsd:int DataOneOf("1"^^xsd:int "x"))) :A)',
            ['d some (xsd:int and {"1"^^xsd:int}) or d some (xsd:int and {"x"}) SubClassOf A'],
        ),
        ("ofn", "SubClassOf(:A DataMinCardinality(1 :d))", ["A SubClassOf d some rdfs:Literal"]),
        ("ofn", "NegativeObjectPropertyAssertion(ObjectInverseOf(:r) :a :b)", ["b Type not (r value a)"]),
        ("omn", "Class: r some Thing SubClassOf: Nothing", ["r some Thing SubClassOf Nothing"]),
        ("omn", "Class: A SubClassOf: not r some not B", ["A SubClassOf not (r some (not B))"]),
        (
            "omn",
            "Class: a/b SubClassOf: Self, Not, r some Self",
            [f"a/b SubClassOf {n}" for n in ("Self", "Not", "r Self")],
        ),
        ("omn", "Class: Self Class: A SubClassOf: r some Self", ["A SubClassOf r some Self"]),
        ("omn", "Class: A SubClassOf: d some integer[>1,<5]", ["A SubClassOf d some xsd:integer[> 1, < 5]"]),
        ("omn", "Class: A SubClassOf: r onlysome [B, C]", ["A SubClassOf r some B and r some C and r only (B or C)"]),
        ("omn", "Class: A HasKey: d r DataProperty: d", ["A HasKey: r, d"]),
        ("omn", "Individual: a Facts: r 7 ObjectProperty: r", ["a r 7"]),
        (
            "omn",
            'Class: A Annotations: rdfs:comment "( SubClassOf: B" # SubClassOf: C\nSubClassOf:D',
            ["A SubClassOf D"],
        ),
        ("ttl", ":A owl:unionOf (:B :C); owl:complementOf :D .", ["A EquivalentTo B or C", "A EquivalentTo not D"]),
        (
            "ttl",
            "[ owl:onProperty :r; owl:someValuesFrom :B; owl:allValuesFrom :C ] rdfs:subClassOf :A .",
            ["r some B and r only C SubClassOf A"],
        ),
        (
            "ttl",
            "[] a owl:Axiom; owl:annotatedSource :A; owl:annotatedProperty rdfs:subClassOf; owl:annotatedTarget :B .",
            ["A SubClassOf B"],
        ),
        (
            "ttl",
            ':d a owl:FunctionalProperty; rdfs:subPropertyOf :e . :e rdfs:domain :A . :a :d "x" .',
            ["Functional: d", "d SubPropertyOf e", "e Domain A", 'a Type d value "x"'],
        ),
        (
            "ttl",
            ":T owl:onDatatype xsd:int; owl:withRestrictions ([xsd:minInclusive 3]) .",
            ["Datatype: <http://z.org/T> EquivalentTo: xsd:int[>= 3]"],
        ),
        ("ttl", '[] a owl:AllDisjointClasses; owl:members (:A :B); :why "so" .', ["A DisjointWith B"]),
        (
            "rdf",
            '<o:Class r:ID="2nd"><s:subClassOf r:ID="3" r:nodeID="4"/></o:Class><o:Class r:ID="2nd"/>'
            '<o:Class r:nodeID="4"><o:unionOf r:parseType="Collection"><o:Class ID="5%"/><o:Class about="B"/>'
            "</o:unionOf></o:Class>",
            ["#2nd SubClassOf #5% or B"],
        ),
        (
            "owx",
            'xml:base="http://z.org/o"><SubClassOf><Class IRI="/A"/><Class IRI="_B"/></SubClassOf>'
            '<SubClassOf xml:base="p/"><Class IRI="C"/><Class IRI="isbn:1"/></SubClassOf>',
            ["o/A SubClassOf o_B", "p/C SubClassOf isbn:1"],
        ),
    ],
)
def test_readings(syntax, body, expected):
    assert _shown(syntax, body) == expected


@pytest.mark.parametrize(
    "triples",
    [
        ":A rdfs:subclassOf :B .",
        "[ owl:onProperty :r; owl:someValuesFrom :A; rdfs:subclassOf :B ] .",
        ":r a owl:TransitivProperty .",
        ":A rdfs:subClassOf [ owl:onProperty :r; owl:hasSelf false ] .",
        ":T a rdfs:Datatype; rdfs:subClassOf xsd:int .",
        "[] owl:members (:A :B) .",
    ],
)
def test_triples_with_no_meaning_are_counted(triples):
    (axiom,) = _read("ttl", triples).axioms
    assert axiom.kind == "RDF that is not OWL"


def test_what_has_no_form_keeps_its_names():
    document = _read("ofn", "DisjointDataProperties(:d :e) HasKey(ObjectHasValue(:s :a) (ObjectInverseOf(:r)) (:f))")
    assert [type(each) for each in document.axioms] == [ax.Unsupported] * 2
    assert [sorted(name[-1] for name in document.names[kind]) for kind in Kind] == [[], ["r", "s"], ["a"], list("def")]


def test_axioms_under_an_ontology_heading_are_not_taken_for_its_iris(write):
    assert elasp.load(write("mixed.txt", "Ontology: <http://z.org/o>\nA SubClassOf B\nClass: C")).entails(
        "A SubClassOf B"
    )


def test_manchester_has_lines():
    assert _read("omn", 'Class: A\nAnnotations: rdfs:label "a\nb"\nSubClassOf: B,\n C').lines == [6, 7]


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("Class: A\nSubClassOf: r some", r":4:\d+: the file ends early"),
        ("Class: A\nFacts: r b", r":4:1: `Facts:` does not apply"),
        ('Class: A\nAnnotations: rdfs:label "a', r":4:\d+: this string is never closed"),
        ("Class: A HasKey: r\nSubClassOf B", r":4:1: .*a colon"),
        ("Class: y:A", r":3:8: the prefix `y:`"),
        ("Class: A SubClassOf: " + "(" * 5000, "nested more than"),
        ("Class: A SubClassOf: " + "r some " * 300 + "B", "nested more than"),
        ("Class: A " + "Annotations: " * 5000, "nested more than"),
    ],
    ids=range(8),
)
def test_faults_in_manchester(body, message):
    with pytest.raises(elasp.InputError, match=message):
        _read("omn", body)


@pytest.mark.parametrize(
    ("syntax", "body"),
    [
        ("ttl", ":{0} :owns [ a :{1} ] ."),
        ("ofn", "ObjectPropertyAssertion(:owns :{0} _:x) ClassAssertion(:{1} _:x)"),
        ("omn", "Individual: {0} Facts: owns _:x Class: {1} Individuals: _:x"),
    ],
)
def test_blank_nodes_belong_to_their_file(syntax, body, tmp_path):
    paths = [tmp_path / name for name in ("a/data.1", "b/data.1", "b/data.2")]
    for number, path in enumerate(paths):
        path.parent.mkdir(exist_ok=True)
        path.write_text(FRAMES[syntax].format(body.format(f"owner{number}", f"Kind{number}")))
    kb = elasp.load(*paths)
    for number in range(3):
        assert [each.id for each in kb.instances(f"owns some Kind{number}")] == [f"owner{number}"]
        assert [each.id[:2] for each in kb.instances(f"Kind{number}")] == ["_:"]


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(
    ("syntax", "body"),
    [
        ("ttl", "dc:source a owl:ObjectProperty . :size a owl:DatatypeProperty ."),
        ("ofn", "SubClassOf(ObjectSomeValuesFrom(dc:source :A) DataSomeValuesFrom(:size xsd:int))"),
        ("omn", "ObjectProperty: <http://purl.org/dc/terms/source> DataProperty: size"),
        ("el", "ObjectProperty: <http://purl.org/dc/terms/source>\nDataProperty: size"),
    ],
)
def test_declarations_type_the_triples_of_all_files(syntax, body, order, write):
    files = [
        write("uses.ttl", TURTLE + ":a dc:source :b . :size rdfs:domain :Sized ."),
        write(f"declares.{syntax}", FRAMES[syntax].format(body)),
        write("more.omn", FRAMES["omn"].format("Individual: c Types: size min 1")),
    ]
    kb = elasp.load(*files[::order])
    assert kb.entails("a Type source value b") and kb.entails("c Type Sized")


def test_an_import_declares_an_annotation(write):
    main = write("main.ttl", TURTLE + ":o owl:imports :base . :a :cites :b; a :A . :cites rdfs:range :B .")
    write("base.ofn", FRAMES["ofn"].format("Declaration(AnnotationProperty(:cites))"))
    write("catalog-v001.xml", '<catalog><uri name="http://z.org/base" uri=".\\base.ofn"/></catalog>')
    assert [each.id for each in elasp.load(main).realize()] == ["a"]


def test_any_scheme_is_kept(write, tmp_path):
    elasp.load(write("in.ofn", "Ontology(SubClassOf(<isbn:0-1> <ark:/13/x>))")).convert(tmp_path / "out.ofn")
    assert "SubClassOf(<isbn:0-1> <ark:/13/x>)" in (tmp_path / "out.ofn").read_text()
    assert [to_iri(name) for name in ("a: b", "50%:x")] == ["urn:elasp:name#a%3A%20b", "urn:elasp:name#50%25%3Ax"]


@pytest.mark.parametrize(
    ("folder", "references", "expected"),
    [
        (r"C:\My Work", ["imports/a%20b.owl"], r"C:\My Work\imports\a b.owl"),
        (r"C:\My Work", ["sub/", r"..\é.owl"], r"C:\My Work\é.owl"),
        *((r"C:\w", [uri], r"D:\x\a.owl") for uri in ("file:/D:/x/a.owl", "file://D:/x/a.owl", r"D:\x\a.owl")),
        (r"C:\w", ["file://localhost/D:/a.owl"], r"D:\a.owl"),
        (r"\\box\share\w", ["a.owl"], r"\\box\share\w\a.owl"),
        (r"\\box\share\w", ["file:///D:/a.owl"], r"D:\a.owl"),
        *((r"C:\w", [uri], None) for uri in ("file://box/s/a", "file:////box/s/a", r"\\box\s\a", "http://box/a")),
        (r"C:\w", ["file:/%5Cbox/s/a"], None),
        ("/w #1", ["a.owl"], "/w #1/a.owl"),
        ("/w", ["file:/x/a.owl"], "/x/a.owl"),
        ("/w", ["http://box/", "a.owl"], None),
    ],
)
def test_catalog_paths(folder, references, expected):
    pure = PurePosixPath if folder.startswith("/") else PureWindowsPath
    assert local_path(pure(folder, "catalog-v001.xml"), *references) == (expected and pure(expected))
