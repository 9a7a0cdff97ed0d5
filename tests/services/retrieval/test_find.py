import json
import pickle
import sys

import pytest

import elasp
from elasp.models import sources

OBO = r"""format-version: 1.2
ontology: t

[Term]
id: T:0001
name: Sign

[Term]
id: T:0002
name: Cardiac infarct
alt_id: T:0092
synonym: "Heart attack" EXACT layperson [X:1]
synonym: "The \"big\" one" RELATED []
synonym: "CI" EXACT []
is_a: T:0001

[Term]
id: T:0003
name: Panic attack
synonym: "CI" EXACT []
synonym: "Sign" EXACT []
synonym: "Fright" BROAD []
narrow_synonym: "Stage fright" []
is_a: T:0001

[Term]
id: T:0004
name: Ménière disease

[Term]
id: T:0005
name: obsolete Spell
is_obsolete: true
consider: T:0003
"""
PEOPLE = "ann Type showsSign some T:0002\nbob Type showsSign some T:0003 and showsSign some T:0002\ncy Type T:0004"


@pytest.fixture
def files(write):
    return write("t.obo", OBO), write("people.el", PEOPLE)


def _synonyms(kb):
    vocabulary = kb._reasoner.vocabulary
    return {(vocabulary.ids[number], scope.name, text) for number, scope, text in vocabulary.lexicon.synonyms()}


@pytest.mark.parametrize(
    ("words", "first", "matched"),
    [
        *((words, "T:0002", "Heart attack") for words in ("heart attack", "attack, HEART", "hea att", "haert atack")),
        *((words, "T:0002", "T:0002") for words in ("T:0002", "t:2", "<http://purl.obolibrary.org/obo/T_0002>")),
        ("heartattack", "T:0002", "Heart attack"),
        ("infrac", "T:0002", "Cardiac infarct"),
        ("T:0092", "T:0002", "T:0092"),
        ("big", "T:0002", 'The "big" one'),
        ("sign", "T:0001", "Sign"),
        ("fright", "T:0003", "Fright"),
        ("meniere", "T:0004", "Ménière disease"),
        ("shows sign", "showsSign", "showsSign"),
    ],
)
def test_the_best_match_is_first(files, words, first, matched):
    best = elasp.load(*files).find(words)[0]
    assert (best.id, best.matched) == (first, matched)


def test_nothing_is_found_for_other_words_or_obsolete_names(files):
    kb = elasp.load(*files)
    assert [kb.find(words) for words in ("", " ,", "zebra", "spell", "T:7777")] == [[]] * 5
    assert elasp.load().find("x") == []


def test_the_command_counts_individuals(cli, files):
    names = cli("find", *files, "-q", "attack", "--format", "json").json["names"]
    assert [(each["id"], each["kind"], each["individuals"], each["text"]) for each in names] == [
        ("T:0003", "class", 1, "'Panic attack'"),
        ("T:0002", "class", 2, "'Cardiac infarct'"),
    ]
    kb = elasp.load(*files)
    assert [each.individuals for each in kb.find("sign", top=1) + kb.find("meniere") + kb.find("bob")] == [2, 1, None]
    assert [each.id for each in kb.find("sign", kind="role")] == ["showsSign"]
    assert cli("find", *files, "-q", "sign", "--kind", "verb").status == 2


def test_names_are_found_in_an_inconsistent_knowledge_base():
    kb = elasp.loads("a Type Apple\nApple SubClassOf Nothing")
    assert [(each.id, each.individuals) for each in kb.find("appl")] == [("Apple", None)]


def test_only_an_exact_synonym_of_one_class_stands_for_it(files):
    kb = elasp.load(*files)
    assert kb.relax("showsSign some 'Heart attack'").query == "showsSign some T:0002"
    assert kb.relax("Sign").query == "T:0001"
    with pytest.raises(elasp.UnknownNameError, match=r"ambiguous: it may be T:0002 .*, T:0003"):
        kb.relax("CI")
    with pytest.raises(elasp.UnknownNameError, match=r"did you mean 'Panic attack' \(T:0003, also 'Fright'\)\?"):
        kb.relax("Fright")
    assert kb.relax("'heart attack'").query == "T:0002"
    assert "`heart attack` was read as `'Cardiac infarct'`" in kb.warnings


@pytest.mark.parametrize("syntax", elasp.syntaxes())
def test_conversion_keeps_synonyms_and_hints(files, tmp_path, syntax):
    kb = elasp.load(files[0])
    kb.convert(tmp_path / f"out.{syntax}")
    again = elasp.load(tmp_path / f"out.{syntax}")
    assert _synonyms(again) == _synonyms(kb) and len(_synonyms(kb)) == 7
    assert {("T:0003", "NARROW", "Stage fright"), ("T:0003", "BROAD", "Fright")} < _synonyms(again)
    with pytest.raises(elasp.UnknownNameError, match="no replacement, but consider T:0003"):
        again.entails("T:0005 SubClassOf T:0001")


def test_synonyms_of_skos_obo_graphs_and_el(write):
    turtle = """@prefix skos: <http://www.w3.org/2004/02/skos/core#> .
        <http://e.org/Sofa> a <http://www.w3.org/2002/07/owl#Class> ; skos:altLabel "couch"@en, <http://e.org/x> ."""
    node = {"id": "T:1", "type": "CLASS", "meta": {"synonyms": [{"pred": "hasBroadSynonym", "val": "seat"}]}}
    kb = elasp.load(
        write("a.ttl", turtle),
        write("b.json", json.dumps({"graphs": [{"nodes": [node]}]})),
        write("c.el", 'Class: Sofa\n  Annotations: oboInOwl:hasExactSynonym "settee", skos:hiddenLabel "soffa"'),
    )
    assert _synonyms(kb) == {
        *(("Sofa", "EXACT", "couch"), ("Sofa", "EXACT", "settee"), ("Sofa", "RELATED", "soffa")),
        ("T:1", "BROAD", "seat"),
    }


def test_a_synonym_without_quotes_is_counted(write):
    [warning] = elasp.load(write("t.obo", OBO.replace('"Fright"', "Fright"))).warnings
    assert "skipped a synonym that is not quoted in 1 stanza: line 17" in warning


def test_a_cached_run_opens_the_synonyms_only_when_it_needs_them(files, monkeypatch):
    elasp.load(*files)
    opened, read = [], sources.cache.read
    monkeypatch.setattr(sources.cache, "read", lambda name: opened.append(name.partition(".")[2]) or read(name))
    monkeypatch.setattr(sources, "load_ontology", None)
    kb = elasp.load(*files)
    kb.relax("showsSign some 'Panic attack'"), kb.relax(like="ann")
    assert "synonyms" not in opened
    assert pickle.loads(pickle.dumps(kb._reasoner.vocabulary)).lexicon.with_synonym("Heart attack")


def test_results_convert_to_tables(files, monkeypatch):
    kb = elasp.load(*files)
    answers = kb.relax("showsSign some T:0003", top=2, explain=True)
    for table in (answers.to_arrow().to_pydict(), answers.to_pandas().to_dict("list")):
        assert (table["rank"], table["id"], table["exact"]) == ([1, 2], ["bob", "ann"], [True, False])
        assert table["score"] == [each.score for each in answers] and table["explanation"][0][0]["status"] == "met"
    assert kb.realize().to_arrow()["types"].to_pylist() == [[], [], ["T:0004"]]
    assert kb.instances("T:0004").to_pandas()["id"].tolist() == ["cy"]
    assert list(kb.find("zebra").to_pandas())[:4] == ["id", "label", "kind", "matched"]
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(elasp.ElaspError, match="pip install pandas"):
        answers.to_pandas()


def test_an_iri_of_any_scheme_is_shown_as_one(write):
    kb = elasp.load(write("s.ofn", "Ontology # a note\n(SubClassOf # another\n(<sct:12> <isbn:3>))"))
    assert [(each.id, each.iri, each.parents) for each in kb.classify().classes] == [
        ("<isbn:3>", "isbn:3", ()),
        ("<sct:12>", "sct:12", ("<isbn:3>",)),
    ]
    assert kb.entails(f"{kb.lcs('<sct:12>')} EquivalentTo <sct:12>") and "<sct:12>" in kb.lcs("<sct:12>").concept


def test_a_numbered_name_may_have_a_typo():
    assert [each.id for each in elasp.loads("server123 Type Host").find("sever123")] == ["server123"]


def test_lookup_takes_only_an_exact_id_or_label():
    kb = elasp.loads("""Class: A Annotations: rdfs:label "an apple"\n'two words' SubClassOf A\nA Type B""")
    assert kb.lookup("an apple", kind="class").id == "A" and kb.lookup("two words").text == "'two words'"
    assert kb.lookup("A", kind="individual").kind == "individual"
    assert kb.lookup("A") is None and kb.lookup("an appel") is None
