"""The pages' messages give the cause, and no advice about flags."""

import re

import openpyxl
import pytest
from support import SAMPLES

import elasp
from elasp.web.messages import for_the_page

A_COMMAND = re.compile(r"--[a-z]|`elasp |Python")


def _messages(files, query, **options):
    kb = elasp.load(*files, cache=False)
    try:
        kb.relax(query, **options)
    except elasp.ElaspError as error:
        return [str(error)]
    return kb.warnings


@pytest.mark.parametrize(
    ("query", "options", "kept"),
    [
        ("Balcony", {}, "outdoor = Balcony"),
        ("district > 3", {}, "Ask for one value"),
        ("Loft or Studio", {"measure": "elastiq"}, "`or`"),
    ],
)
def test_a_question_keeps_its_other_advice(query, options, kept):
    (message,) = _messages([SAMPLES / "flats.csv"], query, **options)
    assert A_COMMAND.search(message)
    assert kept in for_the_page(message) and not A_COMMAND.search(for_the_page(message))


def test_notes_about_files_keep_their_causes(tmp_path):
    book = openpyxl.Workbook()
    for sheet in (book.active, book.create_sheet("more")):
        for row in (["name", "size"], ["a", 1], ["b", 2]):
            sheet.append(row)
    book.save(tmp_path / "book.xlsx")
    (tmp_path / "old.el").write_bytes("Café SubClassOf r only Shop\nc Type Café\n".encode("cp1252"))
    messages = _messages([tmp_path / "book.xlsx", tmp_path / "old.el"], "Thing")
    assert sum(bool(A_COMMAND.search(each)) for each in messages) == 3
    shown = "\n".join(map(for_the_page, messages))
    assert not A_COMMAND.search(shown)
    assert all(each in shown for each in ("left out 1 other", "Windows-1252", "may be incomplete"))


@pytest.mark.parametrize(
    "message",
    ["no row has `--top`", "no row has `a`; did you mean `note = 'x. y --dry'`?", "a.b:3: one; two.\n  three", ""],
)
def test_the_users_text_stays(message):
    assert for_the_page(message) == message
