"""Batches, matrices, alignment and Elastiq's query files."""

import csv
import io
import json
import xml.etree.ElementTree as ElementTree
from collections import Counter

import generators
import pyarrow.parquet
import pytest
from reference import Chase, Similarity
from support import SAMPLES, shared

import elasp
from elasp.cli import relaxing
from elasp.services import distribution, matrix

SERVERS = SAMPLES / "servers.el"
QUERIES = [
    f"{name} and hasLoad some {load}"
    for name in ("Server", "Computer", "MediaServer")
    for load in ("Low", "Medium", "High")
] * 8


@pytest.fixture
def batch(write):
    rows = [f"q{number}\t{query}\n" for number, query in enumerate(QUERIES)]
    rows[3], rows[40] = "bad\tServr\n", "empty\t\n"
    return write("batch.tsv", "id\tquery\n" + "".join(rows))


@pytest.fixture
def crowd(write):
    rng, axioms = generators.case(7)
    axioms.types += [(f"i{n}", ("and", generators.concept(rng), generators.concept(rng))) for n in range(30)]
    return write("crowd.el", str(axioms))


def test_a_batch_goes_on_past_bad_rows(cli, batch):
    result = cli("relax", SERVERS, "--queries", batch, "--format", "json", "--top", "2")
    lines = [json.loads(line) for line in result.out.splitlines()]
    assert [line["query_id"] for line in lines] == [
        f"q{number}" for number in range(len(QUERIES)) if number not in (3, 40)
    ]
    assert (
        lines[-1]["answers"]
        == cli("relax", SERVERS, "-q", QUERIES[-1], "--format", "json", "--top", "2").json["answers"]
    )
    assert result.status == 2
    assert (
        "batch.tsv:5: query bad: unknown class Servr" in result.err
        and "batch.tsv:42:" in result.err
        and "2 of 72" in result.err
    )


@pytest.mark.parametrize(
    "content",
    [
        "Cohort 1\n\nID;Query\nx;Server\n",
        'query,id\r\n"Server",x\r\n',
        "id\tnote\tquery\nx\ta, b; c\tServer\n",
    ],
)
def test_batch_files_as_people_save_them(cli, write, content):
    result = cli("relax", SERVERS, "--queries", write("batch.txt", content.encode("utf-16")), "--format", "json")
    assert (result.status, result.json["query_id"], result.json["query"]) == (0, "x", "Server")


@pytest.mark.parametrize("measure", ["elastiq", "homomorphism"])
def test_worker_processes_give_the_same_answers(monkeypatch, measure):
    monkeypatch.setattr(distribution, "_SECONDS_WORTH_PROCESSES", -1)
    kb = elasp.load(SERVERS)
    *answers, error = kb.relax_many(iter([*QUERIES[:20], "Servr"]), top=3, jobs=2, measure=measure)
    assert answers == [kb.relax(query, top=3, measure=measure) for query in QUERIES[:20]]
    assert isinstance(error, elasp.UnknownNameError)


def _interrupt(monkeypatch, owner, name, after):
    """Gives a list of the calls."""
    original, calls = getattr(owner, name), []

    def counted(*arguments):
        calls.append(arguments)
        if len(calls) == after:
            raise KeyboardInterrupt
        return original(*arguments)

    monkeypatch.setattr(owner, name, counted)
    return calls


@pytest.mark.parametrize("suffix", ["tsv", "json"])
def test_an_interrupted_batch_resumes(cli, batch, tmp_path, monkeypatch, suffix):
    output, command = tmp_path / f"out.{suffix}", ("relax", SERVERS, "--queries", batch)
    expected = cli(*command, "--format", suffix).out
    calls = _interrupt(monkeypatch, relaxing, "answers_text", 30)
    assert cli(*command, "-o", output).status == 130
    assert not output.exists()
    with open(f"{output}.partial", "a") as partial, open(f"{output}.progress", "a") as progress:
        partial.write("half a ro"), progress.write("[99")
    result = cli(*command, "-o", output)
    assert output.read_text() == expected
    assert len(calls) == 71 and result.status == 2 and "2 of 72" in result.err
    assert {path.name for path in tmp_path.iterdir()} == {"batch.tsv", output.name}


def test_a_run_with_other_options_starts_afresh(cli, batch, tmp_path, monkeypatch):
    command = ("relax", SERVERS, "--queries", batch, "--format", "csv")
    _interrupt(monkeypatch, relaxing, "answers_text", 30)
    cli(*command, "-o", tmp_path / "out")
    cli(*command, "-o", tmp_path / "out", "--discount", "0.5")
    assert (tmp_path / "out").read_text() == cli(*command, "--discount", "0.5").out


@pytest.mark.parametrize("suffix", ["tsv", "json", "parquet"])
def test_an_interrupted_matrix_resumes(cli, crowd, tmp_path, monkeypatch, suffix):
    expected = [(each.first, each.second, each.similarity) for each in elasp.load(crowd).matrix(top=3)]
    output = tmp_path / f"out.{suffix}"
    calls = _interrupt(monkeypatch, matrix.Blocks, "__call__", 3)
    assert [cli("matrix", crowd, "--top", "3", "-o", output).status for _ in range(2)] == [130, 0]
    readers = {
        "tsv": lambda: csv.DictReader(io.StringIO(output.read_text()), delimiter="\t"),
        "json": lambda: json.loads(output.read_text())["pairs"],
        "parquet": lambda: pyarrow.parquet.read_table(output).to_pylist(),
    }
    assert [(row["first"], row["second"], float(row["similarity"])) for row in readers[suffix]()] == expected
    assert len(calls) == 6


@pytest.mark.parametrize("seed", range(10))
def test_matrices_agree_with_brute_force(seed, monkeypatch):
    monkeypatch.setattr(matrix, "_CELLS_PER_TABLE", 0 if seed % 2 else 10**6)
    rng, axioms = generators.case(seed, rich=False)
    settings = generators.settings(rng)
    models = {name: (Chase(axioms, name).normal_form(), "root") for name in "AB"} | {
        name: (Chase(axioms).normal_form(), name) for name in "abc"
    }
    kb, measure = elasp.loads(str(axioms)), elasp.Measure(**settings)
    pairs = list(kb.matrix(list(models), measure=measure))
    assert len(pairs) == 25
    for each in pairs:
        (left, p), (right, q) = models[each.first], models[each.second]
        assert each.similarity == pytest.approx(Similarity(left, right, settings, False, False).of(p, q), abs=1e-9)
    others = sorted(
        (each for each in pairs if each.first != each.second),
        key=lambda each: (-each.similarity, each.second),
    )
    assert list(kb.matrix(list(models), top=2, measure=measure)) == [
        each for name in models for each in [e for e in others if e.first == name][:2]
    ]


def test_heat_map_and_name_list(cli, write, tmp_path):
    source = write("odd.el", "'<b>&' SubClassOf A\nB SubClassOf A")
    result = cli("matrix", source, "--names", write("names.txt", "name\n<b>&\nB\n"), "--heatmap", tmp_path / "map.svg")
    texts = [node.text for node in ElementTree.parse(tmp_path / "map.svg").iter("{http://www.w3.org/2000/svg}text")]
    assert result.status == 0 and texts.count("<b>&") == 2 and texts.count("0.50") == 2
    assert "names.txt:2: unknown name" in cli("matrix", source, "--names", write("names.txt", "B\nZebra\n")).err


LEFT = (
    "Prefix: : <http://left.org/>\nCar SubClassOf Vehicle and has some Wheel\nBoat SubClassOf Vehicle\nClass: "
    'Wheel Annotations: rdfs:label "road wheel"'
)
RIGHT = (
    "Prefix: : <http://right.org/>\nAuto SubClassOf Vehicle and has some Rad\nShip SubClassOf Vehicle and Big\n"
    'Class: Rad Annotations: rdfs:label "Road_Wheel"'
)


def test_alignment_keeps_each_side_under_its_own_tbox(write):
    left, right = elasp.loads(LEFT), elasp.loads(RIGHT)

    def best(**options):
        return {
            each.first: (each.second, pytest.approx(each.similarity)) for each in left.align(right, top=1, **options)
        }

    assert best() == {
        "Boat": ("Vehicle", 2 / 3),
        "Car": ("Auto", 2 / 3),
        "Vehicle": ("Vehicle", 1),
        "Wheel": ("Rad", 1),
    }
    assert "Wheel" not in best(match=["names"])
    table = write("pairs.csv", "left;right;similarity\nCar;Auto;1\nBoat;Ship;0,9\nBoat;Big;0,5\n")
    assert best(table=table)["Car"] == ("Auto", 1)
    assert best(table=table)["Boat"] == ("Ship", (1.9 + 2.4) / 5)


def test_sssom(cli, write):
    files = write("left.el", LEFT), write("right.el", RIGHT)
    lines = cli("align", *files, "--top", "1").out.splitlines()
    rows = list(csv.DictReader((line for line in lines if line[0] != "#"), delimiter="\t"))
    assert '#  left: "http://left.org/"' in lines and '#  right: "http://right.org/"' in lines
    assert [rows[-1][key] for key in ("subject_id", "predicate_id", "object_id", "similarity_score")] == [
        "left:Wheel",
        "skos:exactMatch",
        "right:Rad",
        "1",
    ]


BIKES = {
    "aXCross": 1,
    "aRacebike": 0.938462,
    "aMountainbike": 0.830952,
    "aCitybike": 0.385185,
    "aUnicycle": 0,
}
ADJUSTED = {
    "aXCross": 1,
    "aMountainbike": 0.882343,
    "aRacebike": 0.796923,
    "aCitybike": 0.346667,
    "aUnicycle": 0,
}


def _spec_scores(cli, path, *flags):
    return {
        each["id"]: each["score"] for each in cli("relax", "--spec", path, *flags, "--format", "json").json["answers"]
    }


@pytest.mark.parametrize(
    ("name", "expected", "passing"),
    [("01_crisp", BIKES, 1), ("02_threshold", BIKES, 3), ("03_adjusted", ADJUSTED, 3)],
)
def test_elastiq_bikes(cli, name, expected, passing):
    path = shared(f"data/elastiq/bikes{name}.spec")
    assert _spec_scores(cli, path, "-t", "0") == pytest.approx(expected, abs=1e-6)
    assert list(_spec_scores(cli, path)) == list(expected)[:passing]


def test_elastiq_lubm(cli):
    found = _spec_scores(cli, shared("data/elastiq/spec_LUBM.spec"))
    assert Counter(round(score, 6) for score in found.values()) == {1: 255, 0.857143: 423, 0.4: 41}


def test_a_spec_with_a_query_file_and_top_n(cli, write):
    write("queries.txt", "Server\n\nhasLoad some Low\n")
    spec = write("a.spec", f"[ontology]\n{SERVERS}\n[query]\nqueries.txt\n[threshold]\ntop2\n[parameters]\nlog:INFO\n")
    result = cli("relax", "--spec", spec, "--format", "json")
    assert [[each["id"] for each in json.loads(line)["answers"]] for line in result.out.splitlines()] == [
        ["atlas", "birch"],
        ["birch", "cedar"],
    ]
    assert "ignored what has no meaning here: log" in result.err
    assert (
        "a.spec:6: the discount"
        in cli("relax", "--spec", write("a.spec", f"[ontology]\n{SERVERS}\n[query]\nServer\n[discount]\n3")).err
    )
