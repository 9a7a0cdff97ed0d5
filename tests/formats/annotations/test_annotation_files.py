"""Annotation files of GO and HPO."""

import pytest
from obo_samples import GAF, HPOA, OBO
from support import scores, shared

import elasp


def test_hpoa(write):
    kb = elasp.load(write("t.obo", OBO), write("a.hpoa", HPOA))
    assert [(each.id, each.label) for each in kb.instances("has_phenotype some Thing")] == [("OMIM:1", "Sjögren")]
    assert kb.entails("OMIM:2 Type has_inheritance some T:2")
    assert not kb.entails("OMIM:1 Type has_phenotype some T:3")
    assert "left out 1 row whose frequency states absence and 1 row with NOT" in kb.warnings[0]


def test_gaf(write):
    kb = elasp.load(write("t.obo", OBO), write("a.gaf", GAF))
    assert scores(kb.relax("involved_in some T:2 and contributes_to some T:1")) == {"DB:P1": 1, "DB:P2": 0}
    assert [each in " ".join(kb.warnings) for each in ("1 row with NOT", "1 unknown term", "T:99", "moved 1 row")] == [
        True
    ] * 4


def _gaf(*rows):
    """Each row is an id and a qualifier, and maybe a term."""
    lines = [
        f"DB\t{name}\ts, t\t{qualifier}\t{''.join(term) or 'T:2'}\tPMID:1\tIDA\t\tP\t\t\tgene\ttaxon:1\t2020\tX\t\t\n"
        for name, qualifier, *term in rows
    ]
    return "!gaf-version: 2.2\n" + "".join(lines)


@pytest.fixture
def load(write):
    return lambda *contents: elasp.load(*(write(f"file{n}", each) for n, each in enumerate((OBO, *contents))))


def _found(kb, query):
    return [each.id for each in kb.instances(query)]


def test_relations_in_any_spelling_are_their_ro_properties(load, tmp_path):
    spellings = ["contributes_to", "Contributes To", " CONTRIBUTES-TO ", "RO:0002326"]
    negations = ["NOT|contributes_to", "not | contributes to", "NOT contributes_to", "contributes_to|Not"]
    kb = load(_gaf(*enumerate(spellings + negations)), "contributes_to Domain Helper")
    assert list(kb.warnings) == ["file1: left out 4 rows with NOT"]
    kb.convert(tmp_path / "all.ofn")
    kb.convert(tmp_path / "all.el")
    for each in (kb, elasp.load(tmp_path / "all.ofn"), elasp.load(tmp_path / "all.el")):
        for query in ("contributes_to some T:1", "RO:0002326 some T:1", "Helper"):
            assert _found(each, query) == ["DB:0", "DB:1", "DB:2", "DB:3"]
    assert "contributes_to some" in str(kb.msc("DB:0").concept)


def test_an_ontologys_own_relation_is_still_met(load):
    kb = load(_gaf(("a", "part_of")))
    assert _found(kb, "part_of some T:3") == _found(kb, "BFO:0000050 some T:3") == ["DB:a"]


def test_the_hierarchy_of_relations(load):
    effect = _gaf(("a", "acts_upstream_of_negative_effect"), ("b", "involved_in"), ("c", "is_active_in"))
    kb = load(effect, _gaf(("d", "acts_upstream_of_or_within")))
    assert _found(kb, "acts_upstream_of_or_within some T:2") == ["DB:a", "DB:b", "DB:d"]
    assert _found(kb, "located_in some T:2") == ["DB:c"]
    for declaration in ("ObjectProperty: acts_upstream_of", "[Typedef]\nid: RO:0002263"):
        assert _found(load(effect, declaration), "RO:0002263 some T:2") == ["DB:a"]
    with pytest.raises(elasp.UnknownNameError):
        load(effect).instances("acts_upstream_of some T:2")


def test_an_unknown_relation_is_a_warning(load):
    kb = load(_gaf(("a", "enables"), ("b", "enabels"), ("c", "enabels")))
    assert list(kb.warnings) == ["file1:3: 1 unknown relation in 2 rows, kept as written: `enabels`"]
    assert _found(kb, "enabels some T:2") == ["DB:b", "DB:c"]


def test_bad_rows_are_skipped_and_counted(load):
    rows = [("", "enables"), ("a", "enables"), ("\x1b[31mb\x1b[0m", "enables"), ("c", "enables", "T:\x1b[1m2")]
    kb = load(_gaf(*rows, ("d", "enables", "none"), ("e", "\x1b[1mNOT\x1b[0m")) + "DB\tf\tcut")
    assert [each.id for each in kb.realize()] == ["DB:a"]
    (warning,) = kb.warnings
    assert "skipped 6 bad rows: line 2 (" in warning and "line 4 (" in warning and "\x1b" not in warning
    assert not kb.complete
    assert "skipped 1 bad row: line 6 (it has" in " ".join(load(HPOA[:-30]).warnings)
    with pytest.raises(elasp.InputError, match=":2: no row can be read"):
        load(_gaf(rows[0]))


def test_commas_in_comments_and_cells_do_not_separate(load):
    assert _found(load("!one, two\n" * 9 + _gaf(("a", ""))), "involved_in some T:2") == ["DB:a"]


def test_ids_of_gene_products(load):
    kb = load(_gaf(("DB:1", ""), ("locus:2", ""), ("X_3", "")))
    assert _found(kb, "involved_in some T:2") == ["DB:1", "DB:X_3", "DB:locus:2"]
    assert kb.msc("DB:locus:2").concept and kb.entails("'DB:locus:2' Type involved_in some T:2")


def test_rows_follow_a_single_replacement(load):
    old = {6: "replaced_by: T:5", 7: "consider: T:2", 8: "replaced_by: T:1\nreplaced_by: T:2", 9: "replaced_by: T:9"}
    terms = "".join(f"[Term]\nid: T:{number}\nis_obsolete: true\n{tags}\n" for number, tags in old.items())
    kb = load(terms, _gaf(*((number, "", f"T:{number}") for number in range(5, 10))))
    assert _found(kb, "involved_in some T:1") == ["DB:5", "DB:6"]
    assert "moved 2 rows" in kb.warnings[0] and "3 obsolete terms in 3 rows" in kb.warnings[1]


@pytest.mark.parametrize("header", [True, False])
@pytest.mark.parametrize(
    ("version", "rows"),
    [
        ("!gpa-version: 1.1", ["DB\ta\tenables", "DB\tb\tNOT|enables", "DB\tDB:c\tenables", "DB\td\t"]),
        ("!gpad-version: 2.0", ["DB:a\t\tRO:0002327", "DB:b\tNOT\tRO:0002327", "DB:DB:c\t\tRO:0002327", "DB:d\t?\tx"]),
    ],
)
def test_gpad(load, header, version, rows):
    kb = load(f"{version}\n" * header + "".join(f"{row}\tT:2\tPMID:1\tECO:1\t\t\t2020\tX\t\t\n" for row in rows))
    assert _found(kb, "enables some T:1") == ["DB:a", "DB:c"]
    assert "1 row with NOT" in " ".join(kb.warnings) and "1 bad row" in " ".join(kb.warnings)


@pytest.mark.parametrize("header", ["ncbi_gene_id\tgene_symbol\thpo_id\thpo_name\tfrequency\tdisease_id\n", ""])
def test_genes_to_phenotype(load, header):
    rows = [(1.0, "-"), (2, "0/4"), (3, "HP:0040285"), (4, "10/20"), ("x", "-")]
    content = header + "".join(f"{gene}\tG{gene}\tHP:1\tTall, thin\t{often}\tOMIM:1\n" for gene, often in rows)
    kb = load("[Term]\nid: HP:1", content)
    found = kb.instances("has_phenotype some HP:1")
    assert [(each.id, each.label) for each in found] == [("NCBIGene:1", "G1.0"), ("NCBIGene:4", "G4")]
    assert "2 rows whose frequency" in " ".join(kb.warnings) and "1 bad row" in " ".join(kb.warnings)


@pytest.mark.parametrize(
    ("files", "query", "expected"),
    [
        ("go/go.obo go/spelling.gaf", "contributes_to some cutting", ["DB:A", "DB:B", "DB:C"]),
        ("go/go.obo go/empty-id.gaf", "enables some cutting", ["DB:A"]),
        ("go/go.obo go/active-in.gaf", "located_in some kernel", ["DB:B"]),
        ("go/ro.obo go/upstream.gaf", "RO:0002263 some GO:0000001", ["MGI:97490", "TAIR:locus:2005496"]),
        ("go/one-protein.gaf", "involved_in some GO:0000303", ["UniProtKB:P04179"]),
        ("go/go.obo go/v1.gpad", "enables some cutting", ["DB:A"]),
        ("go/go.obo go/v2.gpad", "enables some cutting", ["DB:A"]),
        ("hpo/hp.obo hpo/replaced.hpoa", "has_phenotype some HP:0000011", ["OMIM:4"]),
        ("hpo/hp.obo hpo/genes_to_phenotype.txt", "has_phenotype some HP:0000011", ["NCBIGene:7"]),
    ],
)
def test_reported_annotation_cases(files, query, expected):
    assert _found(elasp.load(*(shared(f"cases/{name}") for name in files.split())), query) == expected
