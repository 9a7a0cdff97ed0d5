import contextlib
import gzip
import shutil
import sqlite3

import pytest

import elasp

SCRIPT = """
CREATE TABLE Shelf (nr INTEGER PRIMARY KEY AUTOINCREMENT, height REAL, built TEXT, lit BOOLEAN, photo BLOB);
CREATE TABLE "a ""jar"".x" (nr INTEGER PRIMARY KEY, stands REFERENCES shelf, size, zip TEXT, half AS (nr / 2.0));
CREATE TABLE slot (shelf INT, place INT, colour TEXT, PRIMARY KEY (shelf, place)) WITHOUT ROWID;
CREATE INDEX by_colour ON slot (colour);
CREATE TABLE lid (token BLOB PRIMARY KEY, s, p, FOREIGN KEY (S, P) REFERENCES SLOT (Shelf, Place));
CREATE TABLE seal (n INT, fits BLOB REFERENCES lid (token));
CREATE TABLE nothing_yet (a);
CREATE VIEW endless AS WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT i FROM n;
CREATE VIRTUAL TABLE words USING fts5 (body);
INSERT INTO Shelf VALUES (1, 1.234, '2020-05-01 00:00:00', 1, x'00'), (2, 90, '2022-01-31', 0, x'01');
INSERT INTO "a ""jar"".x" VALUES (1, 2, 5, '10115'), (2, 1, '7.5', '20095'), (3, NULL, 'big', NULL);
INSERT INTO slot VALUES (1, 1, 'red'), (1, 2, 'blue');
INSERT INTO lid VALUES (x'ab01', 1, 2), (x'ab02', 1, 1);
INSERT INTO seal VALUES (4, x'ab01'), (5, x'ab02');
"""
JAR = 'a "jar".x'


def ids(kb, query):
    return sorted(each.id for each in kb.instances(query))


def made(path, script=SCRIPT):
    with contextlib.closing(sqlite3.connect(path)) as connection:
        connection.executescript(script)
    return path


def state(folder):
    return {each.name: each.read_bytes() for each in folder.iterdir()}


@pytest.mark.parametrize("form", ["plain", "gzipped", "wal"])
def test_every_table_is_read_with_its_keys_links_and_types(form, tmp_path, write):
    path = made(tmp_path / "shop #1?.db", "PRAGMA journal_mode = WAL;" * (form == "wal") + SCRIPT)
    if form == "gzipped":
        path = write("shop.gz", gzip.compress(path.read_bytes()))
    before = state(tmp_path)
    kb = elasp.load(path)
    assert ids(kb, "lit and height = 1.234 and built < 2021-01-01") == ["Shelf_1"]
    assert [each.strip("'") for each in ids(kb, "stands some lit and size > 7 and zip some '20095'")] == [f"{JAR}_2"]
    assert len(ids(kb, "half = 1.5")) == 1
    assert ids(kb, "fits some (slot some (colour some blue))") == ["seal_1"]
    notes = "\n".join(kb.warnings)
    assert "left out `endless`, `words`" in notes
    assert "[Shelf]: left out 2 binary values in `photo`" in notes
    assert f"[{JAR}]:3: `big` in `size`" in notes
    assert "[nothing_yet]: the table has no rows" in notes
    assert state(tmp_path) == before


def test_a_justification_cites_the_table_and_a_repair_keeps_the_file(tmp_path, write):
    path, axioms = made(tmp_path / "shop.db"), write("tall.el", "Tall EquivalentTo height > 50")
    kb = elasp.load(path, axioms)
    assert (f"{path}[Shelf]", 2) in [(each.file, each.line) for each in kb.entails("Shelf_2 Type Tall", why=True).why]
    repairs = kb.repair("Shelf_2 Type Tall", keep=[path]).repairs
    assert [each.file for repair in repairs for each in repair] == [str(axioms)]


@pytest.mark.parametrize("mode", ["WAL", "DELETE"])
def test_a_database_in_use_gives_just_its_committed_rows(mode, tmp_path):
    path = tmp_path / "live.db"
    with contextlib.closing(sqlite3.connect(path, isolation_level=None, timeout=0)) as writer:
        writer.executescript(f"PRAGMA journal_mode = {mode}; CREATE TABLE t (n); INSERT INTO t VALUES (1)")
        assert ids(elasp.load(path), "n > 0") == ["t_1"]
        writer.executescript("INSERT INTO t VALUES (2); BEGIN; INSERT INTO t VALUES (3)")
        assert ids(elasp.load(path), "n > 0") == ["t_1", "t_2"]
        writer.execute("COMMIT")
        if mode == "WAL":
            (copies := tmp_path / "copies").mkdir()
            for name in ("live.db", "live.db-wal"):
                shutil.copy(tmp_path / name, copies)
            before = state(copies)
            assert ids(elasp.load(copies / "live.db"), "n > 0") == ["t_1", "t_2", "t_3"]
            assert state(copies) == before


def test_a_table_of_nothing_but_text_is_guessed_at_as_a_sheet(tmp_path):
    script = "CREATE TABLE t (id TEXT, n TEXT); INSERT INTO t VALUES ('a', '5'), (CAST(x'62e9' AS TEXT), '12')"
    kb = elasp.load(made(tmp_path / "a.db", script))
    assert ids(kb, "n > 6") == ["bé"]
    assert "not UTF-8 in 1 cell" in kb.warnings[0]


def test_codes_that_are_mostly_digits_stay_text(tmp_path):
    script = "CREATE TABLE n (n INT); CREATE TABLE t (id TEXT, zip TEXT); INSERT INTO t VALUES "
    kb = elasp.load(made(tmp_path / "a.db", script + "('a', '10115'), ('b', '20095'), ('c', 'N1 9GU')"))
    assert ids(kb, "zip some 'N1 9GU'") == ["c"]
    assert kb.complete


def test_a_key_with_nulls_gives_way_to_row_numbers(tmp_path):
    script = "CREATE TABLE t (k TEXT PRIMARY KEY, n); INSERT INTO t VALUES ('a', 1), (NULL, 2)"
    kb = elasp.load(made(tmp_path / "a.db", script))
    assert ids(kb, "n > 0") == ["t_1", "t_2"]
    assert kb.warnings == ("a.db[t]: numbered the rows, as not each has its own `k`",)


def test_a_database_that_is_damaged_or_has_no_tables_is_refused(tmp_path, write):
    with pytest.raises(elasp.InputError, match=r"cut\.db: the database is damaged or cut off"):
        elasp.load(write("cut.db", made(tmp_path / "a.db").read_bytes()[:9000]))
    with pytest.raises(elasp.InputError, match="has no tables, and views are not run"):
        elasp.load(made(tmp_path / "b.db", "CREATE VIEW v AS SELECT 1"))
