import random
import re
import shutil
import zipfile

import pytest
from support import ROOT, SAMPLES, hierarchy, owl_api, shared

import elasp

SAMPLE = SAMPLES / "snomed"
IRI = "http://snomed.info/id/"
OWL = "sct2_sRefset_OWLExpression"
MEMBER = "refsetId\treferencedComponentId"


def put(folder, name, form, headings, rows, date="20250101"):
    """Each row is its id, its time, whether it is active, and the cells after the module."""
    path = folder / form / f"{name}{form}_XX_{date}.txt"
    path.parent.mkdir(parents=True, exist_ok=True)
    lines = ["\t".join(map(str, [*row[:3], 9900001, *row[3:]])) for row in rows]
    path.write_bytes("\r\n".join([f"id\teffectiveTime\tactive\tmoduleId\t{headings}", *lines, ""]).encode())
    return path


def axioms(folder, form, rows, **options):
    rows = [(*row[:3], 733073007, re.search("[0-9]+", row[3])[0], row[3]) for row in rows]
    return put(folder, OWL, form, f"{MEMBER}\towlExpression", rows, **options)


def concepts(folder, form, rows):
    return put(folder, "sct2_Concept_", form, "definitionStatusId", [(*row, 900000000000074008) for row in rows])


def labels(kb):
    return {each.id: each.label for each in kb.classify().classes}


@pytest.fixture
def copy(tmp_path):
    return shutil.copytree(SAMPLE, tmp_path / "release")


def test_a_folder_and_its_zip_give_the_same(tmp_path):
    kb, zipped = elasp.load(SAMPLE), elasp.load(shutil.make_archive(tmp_path / "release", "zip", SAMPLES, "snomed"))
    assert hierarchy(kb)[0]["1100004"] == (("1100002", "1100003"), ())
    assert kb.classify() == zipped.classify()
    assert kb.complete and not kb.warnings


@pytest.mark.parametrize("seed", range(8))
def test_the_latest_row_wins_in_any_order(seed, tmp_path):
    rng, latest, folders = random.Random(seed), {}, [tmp_path / name for name in "abc"]
    rows = {folder: [("root", 20200101, 1, "SubClassOf(:100000 :200000)")] for folder in folders}
    for member in range(100001, 100012):
        for time in sorted(rng.sample([20200101, 20210131, 20220731, 20230101, 99999999], 3)):
            is_active, parent = latest[str(member)] = rng.randrange(2), str(rng.randrange(200000, 200004))
            row = (
                f"m{member}" + "-0" * (seed % 2 * member % 7 + seed % 2),
                "" if time == 99999999 else time,
                is_active,
                f"SubClassOf(:{member} :{parent})",
            )
            rows[rng.choice(folders)].append(row)
    for folder, form in zip(folders, ("Full", "Snapshot", "Delta"), strict=True):
        axioms(folder, form, rng.sample(rows[folder], len(rows[folder])))
    found = hierarchy(elasp.load(*rng.sample(folders, 3)))[0]
    expected = {name: (parent,) for name, (is_active, parent) in latest.items() if is_active}
    assert {name: parents for name, (parents, _) in found.items() if parents} == expected | {"100000": ("200000",)}


def test_a_delta_wins_between_equal_times(tmp_path):
    concepts(tmp_path, "Delta", [(1100006, 20240101, 0)])
    for inputs in ((SAMPLE, tmp_path), (tmp_path, SAMPLE)):
        kb = elasp.load(*inputs)
        assert "1100006" not in labels(kb)
        assert list(kb.warnings) == ["snomed: left out 1 active axiom of inactive concepts: 1100006"]


def test_only_the_snapshot_of_a_whole_release_is_read(copy):
    for form in ("Full", "Delta"):
        (copy / form / "Terminology").mkdir(parents=True)
        (copy / form / "Terminology" / f"{OWL}{form}_XX_20240101.txt").write_text("not read")
    assert elasp.load(copy).classify() == elasp.load(SAMPLE).classify()


def test_the_cache_notices_changed_and_added_files(copy):
    assert not elasp.load(copy).entails("1100006 SubClassOf 1100002")
    path = axioms(copy, "Delta", [("new", "", 1, "SubClassOf(:1100006 :1100002)")])
    assert elasp.load(copy).entails("1100006 SubClassOf 1100002")
    path.write_text(path.read_text().replace(":1100002", ":1100003"))
    assert not elasp.load(copy).entails("1100006 SubClassOf 1100002")


def test_labels_follow_the_language(tmp_path):
    described = [(7000001, "", 1, 1200002, "sv", 900000000000013009, 'Vinge "å"', 900000000000448009)]
    put(tmp_path, "sct2_Description_", "Snapshot", "conceptId\tlanguageCode\ttypeId\tterm\tcase", described)
    preferred = [("m", "", 1, 8000001, 7000001, 900000000000548007)]
    put(tmp_path, "der2_cRefset_Language", "Snapshot", f"{MEMBER}\tacceptabilityId", preferred)
    for language, expected in {
        None: ("Wing", "Gray scale"),
        "en-gb": ("Wing", "Grey scale"),
        "8000001": ('Vinge "å"', "Gray scale"),
        "sv, en-GB": ('Vinge "å"', "Grey scale"),
    }.items():
        found = labels(elasp.load(SAMPLE, tmp_path, language=language))
        assert (found["1200002"], found["1100006"]) == expected
    with pytest.raises(elasp.ParameterError, match=r"no language reference set `fr`.*sv \(8000001\)"):
        elasp.load(SAMPLE, tmp_path, language="fr")
    with pytest.raises(elasp.ParameterError, match="only for a SNOMED CT release"):
        elasp.load(SAMPLES / "servers.el", language="sv")


def test_an_inactive_concept_does_not_hide_a_synonym(tmp_path):
    described = [(7000001, "", 1, 1100004, "en", 900000000000013009, "Burnt wing", 900000000000448009)]
    put(tmp_path, "sct2_Description_", "Delta", "conceptId\tlanguageCode\ttypeId\tterm\tcase", described)
    assert elasp.load(SAMPLE, tmp_path).entails("'Burnt wing' EquivalentTo 1100004")


@pytest.mark.parametrize("suffix", [None, "ofn", "ttl", "el"])
def test_all_spellings_name_one_concept(suffix, tmp_path, write):
    source = SAMPLE
    if suffix:
        elasp.load(SAMPLE).convert(source := tmp_path / f"out.{suffix}")
    assert hierarchy(elasp.load(source)) == hierarchy(elasp.load(SAMPLE))
    spellings = ["1100004", "SCTID:1100004", f"<{IRI}1100004>"]
    typed = write("a.el", "".join(f"e{place} Type {each}\n" for place, each in enumerate(spellings)))
    cells = [*spellings, "1100007", "SCTID:1100007"]
    table = write("b.tsv", "individual\tclass\n" + "".join(f"t{place}\t{each}\n" for place, each in enumerate(cells)))
    kb = elasp.load(source, typed, table)
    for each in (*spellings, "'Singed wing'", "'Scorched wing (disorder)'"):
        assert len(kb.instances(each)) == 8
    assert any("moved 2 rows" in each for each in kb.warnings)
    with pytest.raises(elasp.UnknownNameError, match=r"obsolete; use 1100004 \(Scorched wing\)"):
        kb.instances("SCTID:1100007")
    plain, *weighted = (
        kb.similarity("1100005", "1100002", measure=elasp.Measure(weights=weights))
        for weights in ({}, *({each: 9} for each in spellings))
    )
    assert len(set(weighted)) == 1 and plain not in weighted


@pytest.mark.parametrize("words", ["SCTID:1100004", f"{IRI}1100004", "singed", "scorched wing disorder", "1100007"])
def test_find(words):
    assert elasp.load(SAMPLE).find(words)[0].id == "1100004"


def test_an_owl_file_needs_no_prefix(write):
    kb = elasp.load(write("a.ofn", f"Ontology(SubClassOf(<{IRI}100001> <{IRI}100002>))"))
    assert kb.entails("SCTID:100001 SubClassOf 100002") and list(labels(kb)) == ["100001", "100002"]


def test_a_column_of_ids_holds_concepts(write):
    kb = elasp.load(SAMPLE, write("cases.csv", "id,ailment,age\nd1,1100005,300\nd2,1100006,1100006\nd3,1100005,20\n"))
    assert [each.id for each in kb.instances("ailment = 1100002, age >= 100")] == ["d1"]


def test_why_cites_the_row(cli):
    (cited,) = cli("entails", SAMPLE, "-a", "1200004 SubClassOf 1200001", "--why", "--format", "json").json["why"]
    (path,) = SAMPLE.rglob(f"{OWL}*")
    assert cited["file"].endswith(path.name)
    assert "SubClassOf(:1200004 :1200001)" in path.read_text().splitlines()[cited["line"] - 1]


def test_no_output_replaces_a_file_of_the_release(copy):
    with pytest.raises(elasp.ParameterError, match="is an input file"):
        elasp.load(copy).convert(next(copy.rglob(f"{OWL}*")), syntax="ofn")


def test_what_is_no_whole_release_is_refused(tmp_path):
    stated = [(1, 20180131, 1, 100001, 100002)]
    put(tmp_path / "old", "sct2_StatedRelationship_", "Snapshot", "sourceId\tdestinationId", stated)
    concepts(tmp_path / "bare", "Snapshot", [(100001, "", 1)])
    lone = axioms(tmp_path / "delta", "Delta", [("m", "", 1, "SubClassOf(:100001 :100002)")])
    (tmp_path / "empty").mkdir()
    for name, cause in {
        "old": "only stated relationships",
        "bare": "no active OWL axiom",
        "delta": "RF2 delta.*give that release too",
        lone: "one file of an RF2 release",
        "empty": "holds no SNOMED CT release",
    }.items():
        with pytest.raises(elasp.InputError, match=cause):
            elasp.load(tmp_path / name)
    for name, gap in {"old": "stated relationships of 1 concept", "delta": "2 concepts that no concept file"}.items():
        kb = elasp.load(SAMPLE, tmp_path / name)
        assert not kb.complete and gap in "".join(kb.warnings)


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        (("m", "", 1, "SubClassOf(:100001 :100002"), "no whole axiom"),
        (("m", "", 1, "SubClassOf(:100001 x:100002)"), "prefix `x:` is not declared"),
        (("m", "", 1, "SubClassOf(:100001)"), "not a well-formed"),
        (("m", "", 1, "SubClassOf(:100001\t:100002)"), "8 cells"),
        (("m", "", 2, "SubClassOf(:100001 :100002)"), "active is `2`"),
        (("m", "2024-01-31", 1, "SubClassOf(:100001 :100002)"), "effectiveTime is `2024-01-31`"),
    ],
)
def test_faults_have_their_file_and_line(row, cause, tmp_path):
    good = [(name, "", is_active, "SubClassOf(:100003 :100002)") for name, is_active in (("a", 0), ("b", 1))]
    path = axioms(tmp_path, "Snapshot", [good[0], row, good[1]])
    with pytest.raises(elasp.InputError, match=cause) as caught:
        elasp.load(tmp_path)
    assert (caught.value.source, caught.value.line) == (str(path), 3)


@pytest.mark.parametrize(
    "resave",
    [
        lambda text: text.encode("utf-16"),
        lambda text: text.encode("utf-8-sig"),
        lambda text: f"# a note\n\n{text}\n\n".encode(),
        lambda text: text.replace("\t", " \t").encode(),
        lambda text: re.sub(r'[^\t\n]*".*', lambda cell: '"' + cell[0].replace('"', '""') + '"', text).encode(),
        lambda text: text.replace("\n", " \n").encode().replace(b" \n", b"\n", 1),
    ],
)
def test_resaved_files_read_alike(resave, copy):
    for path in copy.rglob("*.txt"):
        path.write_bytes(resave(path.read_text()))
    assert elasp.load(copy).classify() == elasp.load(SAMPLE).classify()


def test_a_zip_keeps_to_the_size_limit(tmp_path):
    with zipfile.ZipFile(tmp_path / "big.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(f"{OWL}Snapshot_XX_20240101.txt", bytes(65 << 20))
    with pytest.raises(elasp.InputError, match="unpacks to more than"):
        elasp.load(tmp_path / "big.zip")


def _latest(folders, pattern):
    rows = []
    for path in (path for folder in folders for path in folder.rglob(pattern)):
        rows += [line.split("\t") for line in path.read_text().splitlines() if line[:1] not in ("", "#")][1:]
    return {row[0]: row for row in sorted(rows, key=lambda row: row[1] or "9")}.values()


def test_the_toolkits_releases_classify_as_in_elk(tmp_path):
    """Each edition gets a namespace of its own, so that ELK starts once."""
    base = shared("data/rf2/Base_CompleteOwl_snapshot")
    stated, others = base.with_name("Base_snapshot"), [each for each in sorted(base.parent.iterdir()) if each.is_dir()]
    editions = [[base, each] for each in others] + [[stated, each] for each in others if "GCI" in each.name]
    lines, found = [], set()
    for place, folders in enumerate(editions):
        inactive = {row[0] for row in _latest(folders, "sct2_Concept_*") if row[2] == "0"}
        rows = [row for row in _latest(folders, "*OWLAxiom*") if row[2] == "1" and row[5] not in inactive]
        lines += [re.sub(r"(?<!\w):(\w+)", rf"<urn:{place}:\1>", row[6]) for row in rows]
        for each in elasp.load(*folders[::-1]).classify().classes:
            found |= {f"urn:{place}:{each.id}\turn:{place}:{parent}" for parent in each.parents}
            found |= {f"urn:{place}:{each.id}\t=\turn:{place}:{other}" for other in each.equivalent}
    (tmp_path / "all.ofn").write_text("\n".join(["Ontology(", *lines, ")"]))
    owl_api(ROOT / "benchmarks" / "peers" / "Elk.java", "classify", tmp_path / "all.ofn", tmp_path / "elk.tsv")
    assert len(found) > 70 and found == set((tmp_path / "elk.tsv").read_text().splitlines())
