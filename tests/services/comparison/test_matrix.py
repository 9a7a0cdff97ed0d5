"""Similarity matrices."""

import csv
import io
import json
import xml.etree.ElementTree as ElementTree

import generators
import pyarrow.parquet
import pytest
from reference import Chase, Similarity
from support import interrupt

import elasp
from elasp.services.comparison import matrix
from elasp.similarity.fixpoint import matrix as fixpoint_matrix


@pytest.fixture
def crowd(write):
    rng, axioms = generators.case(7)
    axioms.types += [(f"i{n}", ("and", generators.concept(rng), generators.concept(rng))) for n in range(30)]
    return write("crowd.el", str(axioms))


@pytest.mark.parametrize("suffix", ["tsv", "json", "parquet"])
def test_an_interrupted_matrix_resumes(cli, crowd, tmp_path, monkeypatch, suffix):
    expected = [(each.first, each.second, each.similarity) for each in elasp.load(crowd).matrix(top=3)]
    output = tmp_path / f"out.{suffix}"
    calls = interrupt(monkeypatch, matrix.Blocks, "__call__", 3)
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
    monkeypatch.setattr(fixpoint_matrix, "_CELLS_PER_TABLE", 0 if seed % 2 else 10**6)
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
