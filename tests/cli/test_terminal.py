"""Tables and explanations on a terminal, and what stays plain elsewhere."""

import random
import re
import sys

import pytest
from rich.cells import cell_len
from support import SAMPLES

import elasp
from elasp.cli.output.terminal import Terminal, terminal_for
from elasp.cli.rendering.fitting import bar
from elasp.cli.rendering.text import table_lines

FLATS = """DataProperty: rent
f1 Type Flat and has some Lift and has some Garden and near some Park
f1 rent 3095
f2 Type Flat
f2 rent 500
shed Type Hut
"""


@pytest.fixture
def on_terminal(cli, monkeypatch):
    def call(width, *arguments):
        with monkeypatch.context() as patch:
            patch.setenv("COLUMNS", str(width))
            patch.setattr(sys.stdout, "isatty", lambda: True)
            return cli(*arguments).out

    return call


@pytest.mark.parametrize("width", [60, 80, 120])
def test_random_tables_fit_and_lose_nothing(width):
    chance = random.Random(width)
    words = ["attic", "x" * 70, "東京都渋谷区の広い部屋" * 4, "Größe", "'roof terrace'", "🙂"]
    for _ in range(100):
        ids = [f"Z{'Z' * chance.choice([0, 3, 10, 50])}{row}" for row in range(4)]
        labels = [" ".join(chance.choices(words, k=chance.randrange(6))) for _ in ids]
        rows = [(each, label, chance.random()) for each, label in zip(ids, labels, strict=True)]
        lines = table_lines(("id", "label", "score"), rows, Terminal(width, True))
        assert max(map(cell_len, lines)) <= width
        text = "\n".join(lines[1:])
        assert re.findall(r"Z+\d", text) == ids
        assert re.findall(r"0\.\d{6}", text) == [f"{score:.6f}" for _, _, score in rows]
        assert re.sub(r"[\sZ\d.█-▏]", "", text) == "".join(labels).replace(" ", "")


def test_a_bar_is_full_only_for_one_and_empty_only_for_zero():
    scores = [0, 0.001, 0.5, 0.999, 1]
    assert [bar(each, Terminal(80, True)).strip() for each in scores] == ["", "▏", "█" * 5, "█" * 9 + "▉", "█" * 10]
    assert [bar(each, Terminal(80, False)).count("#") for each in scores] == [0, 1, 5, 9, 10]


def test_a_terminal_without_block_characters_is_told_apart(monkeypatch):
    for encoding, has_blocks in (("utf-8", True), ("latin-1", False), ("cp437", False)):
        monkeypatch.setattr(sys, "stdout", type("Tty", (), {"encoding": encoding, "isatty": lambda _: True})())
        assert terminal_for().has_blocks == has_blocks


def test_explanations_wrap_on_a_narrow_terminal_and_use_a_wide_one(on_terminal):
    command = ("relax", SAMPLES / "servers.el", "-q", "provides some VideoStreaming", "--explain")
    narrow, wide = on_terminal(80, *command), on_terminal(120, *command)
    assert max(map(cell_len, narrow.splitlines())) <= 80 < max(map(cell_len, wide.splitlines())) <= 120
    assert narrow.split() == wide.split()


def test_a_grid_comes_in_blocks(on_terminal, cli):
    fitted, plain = on_terminal(50, "matrix", SAMPLES / "servers.el"), cli("matrix", SAMPLES / "servers.el").out
    assert max(map(len, fitted.splitlines())) <= 50
    assert sorted(re.findall(r"\d\.\d+", fitted)) == sorted(re.findall(r"\d\.\d+", plain))


def test_zeros_are_left_out_only_by_default_on_a_terminal(on_terminal, cli, write, tmp_path):
    command = ("relax", write("flats.el", FLATS + "Class: Castle"), "-q")
    shown = on_terminal(80, *command, "Flat")
    assert "shed" not in shown and "f2" in shown and "-t 0" in shown and "█" in shown
    assert on_terminal(80, *command, "Castle") == "nothing scores above 0; -t 0 lists all\n"
    assert "shed" in on_terminal(80, *command, "Flat", "-t", "0")
    for form in ("tsv", "csv", "json"):
        assert on_terminal(80, *command, "Flat", "--format", form) == cli(*command, "Flat", "--format", form).out
    on_terminal(80, *command, "Flat", "-o", tmp_path / "out.txt")
    piped = cli(*command, "Flat").out
    assert (tmp_path / "out.txt").read_text() == piped and "shed" in piped and piped.isascii()


def test_numbers_and_discounts_read_as_plain_remarks(cli, write):
    path, query = write("flats.el", FLATS), "has some Lift and rent <= 3000"
    text = cli("relax", path, "-q", query, "--explain", "--measure", "coverage").out
    page = elasp.load(path).relax(query, explain=True, measure=elasp.Measure("coverage"))._repr_html_()
    for each in (text, page):
        assert "(3,095, which is 95 over)" in each and "(500)" in each and "by " not in each
    assert re.search(r"^ {7}-0\.\d{6}  less     breadth  \(\d", text, re.MULTILINE)
    assert re.search(r"<li>-0\.\d{3} <b>discount</b> breadth", page)


def test_pairs_cut_their_labels_and_keep_their_ids(on_terminal, write):
    rows = "".join(f"flat{number},{'広い部屋' * 9},Flat,{number}\n" for number in range(3))
    shown = on_terminal(80, "matrix", write("flats.csv", "id,label,type,rent\n" + rows), "--top", "1")
    assert max(map(cell_len, shown.splitlines())) <= 80
    assert len(re.findall(r"flat\d [広い部屋]+\.\.\.", shown)) == 6


def test_a_terminal_has_the_cells_that_fit(on_terminal, write):
    headings = [f"quite a long heading {each}" for each in "abcde"]
    rows = "".join(f"{row},PAL,kind {row},{','.join([str(row)] * 5)}\n" for row in range(5))
    path = write("wide.csv", f"n,study,kind,{','.join(headings)}\n{rows}")
    lines = on_terminal(100, "relax", path, "-q", ", ".join(f"'{each}' >= 4" for each in headings)).splitlines()
    assert lines[0].split()[:4] == ["rank", "id", "kind", "quite"] and lines[1].split()[:5] == [
        "1",
        "wide_5",
        "kind",
        "4",
        "4",
    ]
    assert (
        lines[7].startswith("no room for quite a long heading c") and lines[-1] == "1 exact answer; ranked by elastiq"
    )
    assert "kind 0" in on_terminal(100, "instances", path, "-q", "Thing")
