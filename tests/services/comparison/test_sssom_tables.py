"""SSSOM as the table of `align`."""

import pytest
from support import shared

import elasp

LEFT = "Prefix: : <http://left.org/>\nClass: Car\nClass: Boat\nClass: Same"
RIGHT = "Prefix: : <http://right.org/>\nClass: Auto\nClass: Ship\nClass: Same"
METADATA = '# curie_map:\n#   l: http://left.org/\n#   NO: "http://right.org/"\n# comment: a: b, "c\n'
HEADER = "subject_id\tpredicate_id\tobject_id\tpredicate_modifier\tconfidence\tsimilarity_score\n"


def _table(*rows):
    return HEADER + "".join(row.replace(" ", "\t").replace("-", "") + "\n" for row in rows)


def _aligned(table):
    left = elasp.loads(LEFT)
    matches = left.align(elasp.loads(RIGHT), table=table)
    return {(each.first, each.second): pytest.approx(each.similarity) for each in matches}, left.warnings


@pytest.mark.parametrize(
    ("row", "degree"),
    [
        ("skos:exactMatch NO:Auto", 1),
        ("owl:equivalentClass NO:Auto - 0.9", 0.9),
        ("http://www.w3.org/2004/02/skos/core#exactMatch http://right.org/Auto", 1),
        ("skos:closeMatch NO:Auto - 1", 0.8),
        ("skos:closeMatch NO:Auto - - 1", 0.8),
        ("skos:closeMatch NO:Auto - - 0.95", 0.95),
        ("skos:broadMatch NO:Auto - 0.5", 0.25),
        ("rdfs:subClassOf NO:Auto", 0.5),
        ("oboInOwl:hasDbXref NO:Auto", 0.3),
        ("owl:differentFrom NO:Auto - 1 1", None),
        ("skos:exactMatch NO:Auto Not 1", None),
        ("skos:exactMatch sssom:NoTermFound", None),
    ],
)
def test_the_degree_of_a_row(write, row, degree):
    scores, warnings = _aligned(write("m.tsv", METADATA + _table(f"l:Car {row}")))
    assert (scores.get(("Car", "Auto")), scores["Same", "Same"], warnings) == (degree, 1, ())


def test_a_denial_beats_names_and_other_rows(write):
    rows = ["l:Same skos:exactMatch NO:Same Not", "l:Same skos:exactMatch NO:Same"]
    rows += ["NO:Ship skos:exactMatch l:Boat - 0.7", "l:Boat skos:relatedMatch NO:Ship"]
    assert _aligned(write("m.tsv", METADATA + _table(*rows)))[0] == {("Boat", "Ship"): 0.7}


@pytest.mark.parametrize(
    ("rows", "degree"),
    [
        (["l:Same skos:broadMatch NO:Same Not"], 1),
        (["l:Same owl:differentFrom NO:Same Not"], 1),
        (["l:Same skos:exactMatch NO:Same Not", "l:Same skos:closeMatch NO:Same"], 0.8),
        (["l:Same skos:closeMatch NO:Same", "NO:Same skos:closeMatch l:Same Not", "l:Same rdfs:seeAlso NO:Same"], 0.3),
        (["l:Same skos:broadMatch NO:Same", "NO:Same skos:broadMatch l:Same Not"], 0.5),
        (["l:Same skos:broadMatch NO:Same", "NO:Same skos:narrowMatch l:Same Not", "l:Same rdfs:seeAlso NO:Same"], 0.3),
        (["l:Same skos:exactMatch NO:Same", "l:Same owl:differentFrom NO:Same"], None),
    ],
)
def test_not_denies_only_its_own_predicate(write, rows, degree):
    scores, warnings = _aligned(write("m.tsv", METADATA + _table(*rows)))
    assert (scores.get(("Same", "Same")), [each for each in warnings if "m.tsv" in each]) == (degree, [])


@pytest.mark.parametrize(
    ("table", "beside", "metadata"),
    [
        ("m.tsv", "m.sssom.yml", METADATA.replace("# ", "")),
        ("m.v2.sssom.tsv", "m.v2.yaml", METADATA),
        ("m.sssom.tsv", "m.sssom.yaml", '---\n{"curie_map": {"l": "http://left.org/", "NO": "http://right.org/"}}'),
    ],
)
def test_external_metadata(write, table, beside, metadata):
    write(beside, metadata)
    table = write(table, "# The curie_map is elsewhere.\n" + _table("l:Car skos:exactMatch NO:Auto"))
    assert _aligned(table) == ({("Car", "Auto"): 1, ("Same", "Same"): 1}, ())
    write(beside, "license: none")
    assert _aligned(table)[1][0].startswith(f"{beside}: has no curie_map")
    write(beside, "curie_map:\n  l: http://left.org/\n  l: http://right.org/")
    with pytest.raises(elasp.InputError, match=f"{beside}:3: the key `l` is given twice"):
        _aligned(table)


@pytest.mark.parametrize("table", ["not-broad.sssom.tsv", "ext.tsv"])
def test_the_shared_cases(table):
    folder = shared("cases/sssom/modifiers")
    left = elasp.load(folder / "l.el")
    left.align(right := elasp.load(folder / "r.el"), table=folder / table)
    assert not left.warnings
    # Their parents have nothing in common, and so must not count.
    measure = elasp.Measure(similar=[("a:Thingy", "b:Ding", 1)])
    assert left.align(right, table=folder / table, measure=measure, top=1)[0].similarity == 1


def test_rows_that_cannot_be_used_are_counted(write):
    rows = ["l:Car skos:exactMatch NO:Auto", "l:Bike skos:exactMatch NO:Auto", "l:Car skos:exactMatch Z:1"]
    rows += ["l:Boat x:eats NO:Ship", "l:Car x:eats NO:Ship", "- skos:exactMatch NO:Ship"]
    scores, warnings = _aligned(write("m.tsv", METADATA + _table(*rows)))
    assert scores == {("Car", "Auto"): 1, ("Same", "Same"): 1}
    assert "2 rows with the unknown predicate x:eats, 1 row without two ids" in warnings[0]
    assert "2 rows whose terms" in warnings[1] and "lines 7, 8" in warnings[1]


def test_as_people_save_it(write):
    table = _table("l:Car skos:exactMatch NO:Auto - 0.5")
    sheet = '#curie_map:;;\n"#  l: ""http://left.org/""";;\n#  NO: http://right.org/;;\n# A note\n' + table.replace(
        "\t", ";"
    )
    noted = "comment\t" + table.replace("l:Car", '"two\nlines\tof it"\tl:Car')
    write("beside.sssom.yml", METADATA.replace("# ", ""))
    savings = {"a.csv": sheet, "b.tsv": (METADATA + noted).encode("utf-16"), "beside.sssom.tsv": table}
    for name, content in savings.items():
        assert _aligned(write(name, content)) == ({("Car", "Auto"): 0.5, ("Same", "Same"): 1}, ()), name


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (METADATA + _table("l:Car skos:exactMatch NO:Auto - 90"), ":6: the confidence must be from 0 to 1"),
        (METADATA + _table("l:Car skos:exactMatch NO:Auto maybe"), ":6: the predicate_modifier"),
        ("#curie_map:\n#  l http://left.org/\n" + HEADER, ":1: .*curie_map"),
        ("subject_label\tpredicate_id\tobject_id\n", ":1: .*needs the columns"),
    ],
)
def test_bad_files(write, content, message):
    with pytest.raises(elasp.InputError, match=message):
        _aligned(write("m.tsv", content))


@pytest.mark.parametrize("suffix", ["tsv", "csv", "json", "tsv.gz"])
@pytest.mark.parametrize("match", ["labels", "none"])
def test_the_output_of_align_loads_back(cli, write, tmp_path, suffix, match):
    def side(file, *names):
        labels = ('=a,\\t\\"b', "#x\\ny", "z")
        frames = (f'Class: {name} Annotations: rdfs:label "{text}"\n' for name, text in zip(names, labels, strict=True))
        return write(file, "".join(frames))

    files = side("l.el", "'@one two'", "X:1", "<http://l.org/é/7>"), side("r.el", "Größe", "<urn:r:a>", "'#b'")
    output = tmp_path / f"pairs.{suffix}"
    first = cli("align", *files, "--match", match, "--format", "json").json["matches"]
    assert cli("align", *files, "--match", match, "-o", output).status == 0
    again = cli("align", *files, "--match", "none", "--table", output, "--format", "json")
    assert again.json["matches"] == first and len(first) == (3 if match == "labels" else 0)
