"""OBO files, by the specification and beside the OWL API."""

from pathlib import Path

import pytest
from obo_samples import OBO
from support import hierarchy, owl_api, shared

import elasp
from elasp.formats.loading import load_ontology
from elasp.logic import axioms as ax
from elasp.logic import concepts as co


def test_obo(write, tmp_path):
    elasp.load(write("t.obo", OBO)).convert(tmp_path / "t.el")
    for kb in (elasp.load(tmp_path / "t.obo"), elasp.load(tmp_path / "t.el")):
        assert hierarchy(kb)[0]["T:2"] == (("T:4",), ())
        assert (
            kb.entails("T:20 EquivalentTo größer")
            and kb.entails("T:1 and T:3 SubClassOf Nothing")
            and kb.entails("Transitive: part_of")
        )
        with pytest.raises(elasp.UnknownNameError, match="obsolete; use T:2"):
            kb.instances("T:5")


AWKWARD = """format-version: 1.4
ontology: t

[Term]
id: T:1
is_a: MY_ONTO:0001 ! {gci_relation="T:r", gci_filler="T:9"}
is_a: T:with_underscore
is_a: OTHER_ONTO:abc
is_a: bare
relationship: T:r T:2 {source="a ! b, cardinality=0"} ! all_only=true
relationship: T:r T:3 ! {cardinality=0}
relationship: lacks T:2
relationship: RO:1 T:2
relationship: note T:3
relationship: both T:4 {gci_relation="T:r", gci_filler="T:5"}
relationship: T:r T:6 {all_only="true"}
is_a: T:7 ! ends in a backslash \\
is_a: T:8

[Term]
id: T:10
intersection_of: T:2

[Typedef]
id: lacks
is_class_level: true

[Term]
id: T:10
intersection_of: T:r T:3
disjoint_from: T:1

[Term]
id: T:11
union_of: T:2
union_of: T:3

[Typedef]
id: note
xref: RO:1

[Typedef]
id: both
xref: X:1
xref: BFO:2
xref: RO:2
transitive_over: T:r
holds_over_chain: T:r T:r
domain: T:2

[Typedef]
id: note
is_metadata_tag: true
"""


def _axioms(path):
    def unordered(value):
        if isinstance(value, (ax.EquivalentClasses, ax.DisjointClasses)):
            return type(value), frozenset(map(unordered, value.concepts))
        if isinstance(value, ax.SubClassOf):
            return unordered(value.sub), unordered(value.sup)
        return (type(value), frozenset(value.operands)) if isinstance(value, (co.And, co.Or)) else value

    return set(map(unordered, load_ontology([(str(path), path.read_bytes())]).axioms()))


def test_the_owl_api_reads_the_same_axioms(write):
    plain = OBO.replace(" [bad xref", " []")
    paths = [write("awkward.obo", AWKWARD), write("plain.obo", plain)]
    owl_api(Path(__file__).with_name("OboToFunctional.java"), *paths)
    for path in paths:
        assert _axioms(path) == _axioms(Path(f"{path}.ofn")) != set()


def test_ids_with_underscores_print_and_are_typed_as_written(write, tmp_path):
    kb = elasp.load(write("t.obo", AWKWARD), write("more.el", "T:with_underscore and MY_ONTO:0001 SubClassOf T:20"))
    assert {"MY_ONTO:0001", "OTHER_ONTO:abc", "T:with_underscore", "T:20"} <= set(hierarchy(kb)[0]["T:1"][0])
    for name in ("t.ofn", "t.el"):
        kb.convert(tmp_path / name)
        back = elasp.load(tmp_path / name)
        assert back.entails("T:1 SubClassOf MY_ONTO:0001 and OTHER_ONTO:abc and T:with_underscore and T:20")
        assert {"MY_ONTO:0001", "T:with_underscore"} <= hierarchy(back)[0].keys()


def test_intersections_and_unions_of_relations(write):
    relations = "[Typedef]\nid: f\nintersection_of: a\nintersection_of: b\n[Typedef]\nid: u\nunion_of: b\nunion_of: c"
    kb = elasp.load(write("t.obo", f"[Term]\nid: T:1\nrelationship: f \\\n  T:2\n{relations}"))
    assert kb.entails("T:1 SubClassOf a some T:2 and u some T:2")
    assert not kb.entails("T:1 SubClassOf c some T:2") and not kb.complete


def test_consider_is_only_a_hint(write, tmp_path):
    kb = elasp.load(write("t.obo", "[Term]\nid: T:1\nis_obsolete: true\nconsider: T:2"))
    with pytest.raises(elasp.UnknownNameError, match="no replacement, but consider T:2"):
        kb.instances("T:1")
    kb.convert(tmp_path / "t.ofn")
    assert "IAO_0100001" not in (tmp_path / "t.ofn").read_text()


@pytest.mark.parametrize("line", ["\x1b[1mis_a: T:2", "is_a: T:2\x1b[0m"])
def test_colour_codes_are_refused(write, line):
    with pytest.raises(elasp.InputError, match=r":3: .*control character"):
        elasp.load(write("t.obo", f"[Term]\nid: T:1\n{line}"))


def test_doubtful_stanzas_are_reported(write):
    kb = elasp.load(write("t.obo", "[Term]\nid: T:1\nintersection_of: T:2\n[Trem]\nid: T:3"))
    assert "single `intersection_of`" in " ".join(kb.warnings)
    assert "unknown heading: line 4" in " ".join(kb.warnings) and not kb.complete


@pytest.mark.parametrize(
    ("files", "axiom", "follows"),
    [
        ("obo/class-level.obo", "T:1 SubClassOf lacks_part some T:3", False),
        ("obo/class-level.obo", "T:4 SubClassOf RO:0002161 some T:2", False),
        ("obo/comment-qualifier.obo", "T:1 SubClassOf T:r some T:2", True),
        ("obo/split-stanza.obo", "T:2 SubClassOf T:1", False),
        ("obo/typedef-intersection.obo", "T:1 SubClassOf T:a some T:2", True),
        ("obo/underscore-ids.obo obo/underscore-ids.ofn", "T:1 or T:2 SubClassOf T:9", True),
        ("hpo/hp.json", "HP:0000118 SubClassOf HP:0000001", True),
        ("manchester/looks-like-obo.omn", "A SubClassOf B", True),
    ],
)
def test_reported_obo_cases(files, axiom, follows):
    kb = elasp.load(*(shared(f"cases/{name}") for name in files.split()), allow_new_names=True)
    assert bool(kb.entails(axiom)) == follows
