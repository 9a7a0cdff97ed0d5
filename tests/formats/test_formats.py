"""Every reader and writer, on files as people really save them, and on broken ones."""

import codecs
import gzip

import pytest
from obo_samples import GAF, HPOA, OBO

import elasp

SYNTAXES = ["el", "ofn", "owx", "omn", "rdf", "ttl"]
ONTOLOGY = """Prefix: : <http://example.org/shop#>
Class: Café  Annotations: rdfs:label "café \\"Größe\\" & <bar>"
DataProperty: seats
Café EquivalentTo Shop and sells some Coffee
Espresso SubClassOf Coffee
Coffee DisjointWith Shop
DisjointClasses: Tea, Coffee, Town
Kiosk or Stall SubClassOf Shop and not Town
Kiosk SubClassOf owns Self and locatedIn value lyon
seats value 4 SubClassOf Small
brews SubPropertyOf sells
locatedIn o partOf SubPropertyOf locatedIn
Transitive: partOf
Reflexive: knows
sells Domain Seller
brews Range Drink
luna Type Kiosk and brews some Espresso
luna seats 4
lyon partOf france
luna SameAs moon
lyon DifferentFrom france
"""
QUERY = "Café and Small and Seller and locatedIn value france and sells some (Drink and Tea)"
TABLE = "individual,role,object\nzoë,,T:2\nzoë,likes,T:3\nzoë,knows,al\nal,,T:1\n"
SAVINGS = {
    "bom": lambda content: codecs.BOM_UTF8 + content.encode(),
    "utf-16": lambda content: content.encode("utf-16"),
    "utf-16 without a mark": lambda content: content.encode("utf-16-le"),
    "windows-1252": lambda content: content.encode("cp1252"),
    "crlf": lambda content: content.replace("\n", "\r\n").encode(),
    "gzip": lambda content: gzip.compress(content.encode()),
}


def _meaning(kb, query=QUERY):
    return kb.classify(), kb.realize(), list(kb.relax(query, threshold=0)), kb.complete


@pytest.mark.parametrize("syntax", SYNTAXES)
def test_every_syntax_gives_the_same_answers(syntax, tmp_path, write):
    original = elasp.loads(ONTOLOGY)
    assert original.entails("luna Type Café and Small and Seller and locatedIn value france")
    # The name says nothing, so the content has to tell the syntax.
    original.convert(tmp_path / "shop.owl", syntax=syntax)
    assert _meaning(elasp.load(tmp_path / "shop.owl")) == _meaning(original)
    content = (tmp_path / "shop.owl").read_text(encoding="utf-8")
    for saving, save in SAVINGS.items():
        assert _meaning(elasp.load(write("saved.owl", save(content)))) == _meaning(original), saving


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize(("name", "content"), [("a.hpoa", HPOA), ("a.gaf", GAF), ("a.csv", TABLE)])
def test_obo_and_annotations_as_people_save_them(write, saving, name, content):
    clean = _meaning(elasp.load(write("clean.obo", OBO), write(name, content)), "T:4")
    assert (
        _meaning(elasp.load(write("saved", SAVINGS[saving](OBO)), write("data", SAVINGS[saving](content))), "T:4")
        == clean
    )


@pytest.mark.parametrize(
    "content",
    [
        TABLE.replace(",", ";"),
        TABLE.replace(",", "\t"),
        TABLE.replace("\n", "\n\n,,\n"),
        "Our people\n\n" + TABLE,
        "Our people;;\n" + TABLE.replace(",", ";"),
        "zoë,T:2\nzoë,likes,T:3\nzoë,knows,al\nal,T:1\n",
    ],
)
def test_tables(write, content):
    kb = elasp.load(write("t.obo", OBO), write("table.txt", content))
    assert [each.id for each in kb.realize()] == ["al", "zoë"]
    assert kb.entails("zoë Type T:4 and likes some T:3 and knows value al and knows some T:1")


def _importing(iri, name, parent):
    imports = f"Import(<{iri}>)" if iri else ""
    return f"Prefix(:=<http://x.org/>)\nOntology(<http://x.org/{name}> {imports}\nSubClassOf(:{name} :{parent}))"


def test_imports(write):
    main = write("main.owl", _importing("http://x.org/B", "A", "B"))
    alone = elasp.load(main)
    assert not alone.complete and "http://x.org/B" in alone.warnings[0]
    other = write("other.owl", _importing(None, "B", "C"))
    assert elasp.load(main, other).complete
    write(
        "catalog-v001.xml",
        '<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog"><uri name="http://x.org/B" '
        'uri="other.owl"/></catalog>',
    )
    assert elasp.load(main).entails("A SubClassOf C")
    write("other.owl", _importing(None, "B", "D"))
    assert elasp.load(main).entails("A SubClassOf D")
    with pytest.raises(elasp.ParameterError, match="is an input"):
        elasp.load(main).convert(other)


def test_relative_iris(write):
    assert elasp.load(write("r.ofn", "Ontology(SubClassOf(<A> ObjectSomeValuesFrom(<r> <B>)))")).entails(
        "A SubClassOf r some B"
    )


def _rdf(doctype, label):
    return f"""<?xml version="1.0"?><!DOCTYPE rdf:RDF [<!ENTITY x "http://x.org/">{doctype}]>
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:owl="http://www.w3.org/2002/07/owl#" xmlns:rdfs="http://www.w3.org/2000/01/rdf-schema#">
<owl:Class rdf:about="&x;A"><rdfs:label>{label}</rdfs:label><rdfs:subClassOf rdf:resource="&x;B"/>
</owl:Class></rdf:RDF>"""


def test_xml_entities(write):
    assert elasp.load(write("plain.owl", _rdf("", "a &amp; b"))).entails("'a & b' SubClassOf B")
    growing = "".join(f'<!ENTITY e{n} "{f"&e{n - 1};" * 10}">' for n in range(1, 11))
    with pytest.raises(elasp.InputError, match=r"bomb\.owl.*entit"):
        elasp.load(write("bomb.owl", _rdf('<!ENTITY e0 "ha">' + growing, "&e10;")))
    secret = write("secret.txt", "hidden")
    with pytest.raises(elasp.InputError, match="external"):
        elasp.load(write("external.owl", _rdf(f'<!ENTITY s SYSTEM "{secret.as_uri()}">', "&s;")))


@pytest.mark.parametrize("syntax", ["ofn", "owx", "rdf", "ttl"])
def test_a_truncated_file_names_its_place(syntax, tmp_path, write):
    elasp.loads(ONTOLOGY).convert(tmp_path / "whole", syntax=syntax)
    content = (tmp_path / "whole").read_text(encoding="utf-8")
    with pytest.raises(elasp.InputError, match=r"cut\.owl:\d+"):
        elasp.load(write("cut.owl", content[: content.rindex("shop#") + 2]))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "is empty"),
        (gzip.compress(OBO.encode())[:-30], "cut off"),
        (gzip.compress(b"A" * (70 << 20), 9), "the limit for its size"),
        (b"A\xff SubClassOf B\n" + "é SubClassOf ü".encode(), ":1: .*not valid UTF-8"),
        (b"PK\x03\x04rest", "zip archive"),
        (b"\x7fELF\x00\x01\x02 binary data", "not a text file"),
        (b"<!DOCTYPE html><html></html>", "web page"),
        (HPOA[: HPOA.index("PMID")].encode(), r":3: .*cut off"),
        (b'a,B\nb,"C\n', r":2: .*never closed"),
        (b"Ontology: <http://x.org/>\nClass: A SubClassOf: r some some some\n", r":2:"),
    ],
    ids=range(10),
)
def test_bad_files(write, content, message):
    with pytest.raises(elasp.InputError, match=f"input.*{message}"):
        elasp.load(write("input", content))


def test_manchester_as_the_owl_api_writes_it(write):
    source = (
        "Prefix: : <http://x.org/>\nOntology: <http://x.org/>\nObjectProperty: r\nClass: A\n  SubClassOf: "
        "r some  Self \n"
    )
    assert elasp.load(write("api.omn", source)).entails("A SubClassOf r Self")
