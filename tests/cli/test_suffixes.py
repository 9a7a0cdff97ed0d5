"""A suffix that names a format gets that format or a refusal."""

import csv
import gzip
import json
from xml.etree import ElementTree

import pyarrow.parquet
import pytest
from support import SAMPLES

SERVERS = SAMPLES / "servers.el"
TABLES = {".tsv", ".tab", ".csv", ".CSV", ".csv.gz", ".json", ".jsonl"}
ONTOLOGIES = {".ofn", ".ttl"}
# Each command, with those of the suffixes below that it writes.
COMMANDS = {
    "relax": (("relax", SERVERS, "-q", "Server", "-o"), TABLES),
    "batch": (("relax", SERVERS, "--queries", SAMPLES / "server-queries.tsv", "-o"), TABLES),
    "matrix": (("matrix", SERVERS, "-o"), TABLES - {".jsonl"} | {".parquet", ".svg"}),
    "align": (("align", SERVERS, SERVERS, "-o"), TABLES),
    "classify": (("classify", SERVERS, "-o"), TABLES | ONTOLOGIES),
    "convert": (("convert", SERVERS, "-o"), ONTOLOGIES),
    "model": (("model", SERVERS, "-i", "atlas", "-o"), TABLES | {".svg", ".dot"}),
    "entails": (("entails", SERVERS, "-a", "atlas Type Server", "--proof", "-o"), {".svg", ".dot"}),
    "teach": (("teach", SAMPLES / "cyclic.el", "--html"), {".html"}),
}


def _is_table(path, delimiter):
    text = (gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()).decode()
    widths = {len(row) for row in csv.reader([x for x in text.splitlines() if x[0] != "#"], delimiter=delimiter)}
    return len(widths) == 1 and widths != {1}


IS_VALID = {
    **dict.fromkeys((".tsv", ".tab"), lambda path: _is_table(path, "\t")),
    **dict.fromkeys((".csv", ".CSV", ".csv.gz"), lambda path: _is_table(path, ",")),
    ".json": lambda path: json.loads(path.read_bytes()),
    ".jsonl": lambda path: list(map(json.loads, path.read_bytes().splitlines())),
    ".parquet": lambda path: pyarrow.parquet.read_table(path).num_rows,
    ".svg": lambda path: ElementTree.parse(path).getroot().tag.endswith("svg"),
    ".dot": lambda path: path.read_bytes().startswith(b"digraph"),
    ".ofn": lambda path: b"Ontology(" in path.read_bytes(),
    ".ttl": lambda path: b"@prefix" in path.read_bytes(),
    ".html": lambda path: path.read_bytes().lower().startswith(b"<!doctype html"),
}
NEVER = (".obo", ".obo.gz", ".xlsx", ".png", ".yaml", ".tsv.zip", ".tsv.GZ", ".parquet.gz")


@pytest.mark.parametrize("name", COMMANDS)
def test_a_suffix_gets_its_format_or_a_refusal(cli, tmp_path, name):
    command, written = COMMANDS[name]
    for suffix in (*IS_VALID, *NEVER):
        path = tmp_path / f"out{suffix}"
        result = cli(*command, path)
        if suffix in written:
            # A batch's JSON is one object to a line, under either name.
            is_valid = IS_VALID[".jsonl" if (name, suffix) == ("batch", ".json") else suffix]
            assert result.status == 0 and is_valid(path), suffix
            path.unlink()
        else:
            assert result.status == 2 and "end its name in" in result.err and not path.exists(), suffix


@pytest.mark.parametrize("name", ["relax", "matrix", "align", "classify", "model"])
def test_the_format_may_not_contradict_the_suffix(cli, tmp_path, name):
    command, written = COMMANDS[name]
    for suffix in {".csv", ".obo", ".ttl", ".parquet", ".dot"}:
        result = cli(*command, tmp_path / f"out{suffix}", "--format", "json")
        assert result.status == 2 and ("--format json" in result.err) == (suffix in written), suffix
    for path in (tmp_path / "out.json", tmp_path / "out.txt", tmp_path / "out"):
        assert cli(*command, path, "--format", "json").status == 0 and json.loads(path.read_bytes())
