"""Dublin Core and SKOS as data and as annotations, and `--propagate` along them."""

import pytest
from support import shared

import elasp

PREFIXES = """@prefix : <http://z.org/> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix dct: <http://purl.org/dc/terms/> .
@prefix skos: <http://www.w3.org/2004/02/skos/core#> .
"""
SUBJECT = "<http://purl.org/dc/terms/subject>"
MUSIC = """:jazz a skos:Concept; skos:broader :music . :bebop skos:broader :jazz; skos:exactMatch :bop .
:music skos:narrower :jazz; skos:broader :arts . :bop skos:broader :styles .
:lp dct:subject :bebop . :score dct:subject :music ."""


@pytest.fixture
def turtle(write):
    return lambda *bodies: [write(f"{place}.ttl", PREFIXES + body) for place, body in enumerate(bodies)]


def _ids(kb, query):
    return sorted(each.id for each in kb.instances(query))


def test_links_are_roles_with_or_without_types(turtle):
    kb = elasp.load(*turtle(MUSIC + " :tape dct:subject [ skos:broader :jazz ] ."))
    assert _ids(kb, "subject some (broader value jazz)") == ["lp", "tape"]
    assert _ids(kb, "subject value music") == ["score"]
    assert not kb.warnings


def test_literals_are_values_unless_they_document(turtle):
    kb = elasp.load(*turtle(':lp dct:issued 1959; skos:prefLabel "Blue"; skos:definition "An LP"; rdfs:seeAlso :x .'))
    assert _ids(kb, "issued < 1960") == _ids(kb, "Thing") == ["lp"]
    with pytest.raises(elasp.UnknownNameError):
        kb.instances('definition value "An LP"')


@pytest.mark.parametrize(
    "bodies",
    [
        [':o a owl:Ontology; dct:license :cc; dct:creator [ dct:title "Al" ] . :cc dct:title "CC" .'],
        [":A a owl:Class; skos:broader :B; skos:definition [ dct:source [ dct:creator :al ] ] ."],
        [":A rdfs:subClassOf :B . :B dct:source :paper ."],
        [":A rdfs:subClassOf [ owl:onProperty :r; owl:someValuesFrom :B; dct:source :x ] . :r dct:source :x ."],
        ["[] owl:annotatedSource :A; owl:annotatedProperty rdfs:subClassOf; owl:annotatedTarget :B; dct:source :x ."],
        [":B dct:source :paper .", ":A rdfs:subClassOf :B ."],
        [":B a owl:Class .", ":B skos:exactMatch :C . dct:source rdfs:domain :B ."],
    ],
)
def test_annotations_of_an_ontology_stay_annotations(turtle, bodies):
    kb = elasp.load(*turtle(*bodies))
    assert _ids(kb, "Thing") == [] and not kb.warnings


def test_one_property_serves_as_both(turtle):
    kb = elasp.load(*turtle(":A a owl:Class; dct:source :x . :a dct:source :x . :x dct:source :y ."))
    assert _ids(kb, "source some Thing") == ["a", "x"]


@pytest.mark.parametrize("joined", [True, False])
def test_axioms_apply_to_a_property_that_is_in_use(turtle, joined):
    schema = "dct:subject rdfs:range :Topic . :genre rdfs:subPropertyOf dct:type . dct:issued rdfs:domain :Work ."
    data = ":lp dct:subject :bebop; :genre :jazz; dct:issued 1959 ."
    kb = elasp.load(*(turtle(schema + data) if joined else turtle(schema, data)))
    assert _ids(kb, "Work and subject some Topic and 'type' value jazz") == ["lp"]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.ttl", PREFIXES + "dct:subject a owl:AnnotationProperty . :lp a :Record; dct:subject :jazz ."),
        ("a.ttl", PREFIXES + "dct:subject a owl:AnnotationProperty . :lp dct:subject :jazz ."),
        ("a.ttl", PREFIXES + ":lp a owl:Class, :Format; dct:subject :jazz ."),
        ("a.ofn", f"Prefix(:=<http://z.org/>) Ontology(AnnotationAssertion({SUBJECT} :lp :jazz))"),
        ("a.omn", f"Prefix: : <http://z.org/>\nOntology:\nIndividual: lp Annotations: {SUBJECT} jazz"),
        (
            "a.owx",
            '<Ontology xmlns="http://www.w3.org/2002/07/owl#"><AnnotationAssertion>'
            f'<AnnotationProperty IRI="{SUBJECT[1:-1]}"/><IRI>http://z.org/lp</IRI><IRI>http://z.org/jazz</IRI>'
            "</AnnotationAssertion></Ontology>",
        ),
    ],
    ids=range(6),
)
def test_links_that_stay_annotations_are_counted_and_the_advice_works(write, name, text):
    (warning,) = elasp.load(write(name, text)).warnings
    assert warning.startswith(f"{name}: 1 link read as annotation and not used: subject (1)")
    kb = elasp.load(write(name, text), write("roles.el", warning.split("`")[1]))
    assert _ids(kb, "subject value jazz") == ["lp"] and not kb.warnings


def test_an_added_declaration_is_not_lost_to_the_cache(write):
    data = write("a.ofn", f"Prefix(:=<http://z.org/>) Ontology(AnnotationAssertion({SUBJECT} :lp :jazz))")
    elasp.load(data).instances("Thing")
    assert _ids(elasp.load(data, write("b.el", f"cd {SUBJECT} pop")), "subject some Thing") == ["cd", "lp"]


def test_a_list_as_a_value_is_counted(turtle):
    assert "RDF list or container as a value (1)" in elasp.load(*turtle(":lp dct:creator (:al :bo) .")).warnings[0]


def test_propagation(turtle, write):
    files = [*turtle(MUSIC), write("more.tsv", "individual\trole\tclass\ncd\tabout\tbebop\n")]
    for given in (files[:1], files):
        kb = elasp.load(*given, propagate=["broader"])
        assert _ids(kb, "subject value music") == ["lp", "score"]
        assert _ids(kb, "broader value music") == ["bebop", "jazz"]
        assert _ids(kb, "narrower value music") == _ids(kb, "exactMatch value styles") == []
    assert _ids(kb, "about value arts") == ["cd"]


def test_a_role_is_not_propagated_along_its_inverse(turtle):
    body = ":side dct:isPartOf :lp . :lp dct:hasPart :side; dct:isPartOf :box . :al :playsOn :side ."
    kb = elasp.load(*turtle(body), propagate=["dct:isPartOf"])
    assert _ids(kb, "playsOn value box") == ["al"] and _ids(kb, "hasPart value box") == []
    assert kb.warnings == ("0.ttl: not propagated along isPartOf, as they run against it: hasPart",)


def test_the_shared_case():
    path = shared("cases/rdf/skos.ttl")
    kb = elasp.load(path)
    assert _ids(kb, "broader value birds") == ["owls"] and _ids(kb, "subject value owls") == ["b1"]
    assert _ids(elasp.load(path, propagate=["broader"]), "subject value birds") == ["b1"]


def test_a_preferred_label_is_the_label_where_there_is_no_other(turtle):
    names = (
        """ :jazz skos:prefLabel "Jatz"@de, "Jazz music"@en . :bebop skos:prefLabel "Bop"; rdfs:label "Bebop"@fr ."""
    )
    found = elasp.load(*turtle(MUSIC + names)).instances("broader some Thing")
    assert {each.id: each.label for each in found if each.label} == {"jazz": "Jazz music", "bebop": "Bebop"}
