import datetime as dt
import io
import subprocess
import sys
import uuid
from decimal import Decimal

import duckdb
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from support import ROOT, SAMPLES

import elasp
from elasp.formats.tables.typed import parquet, records

NURSERY = {each.stem: each for each in sorted((SAMPLES / "nursery").glob("*.csv"))}
PLUS_TWO = dt.timezone(dt.timedelta(hours=2))
TYPED = pa.table(
    {
        "id": ["a", "b", "c"],
        "count": [1, None, 2**53 - 1],
        "weight": [1.234, float("nan"), 1e-7],
        "small": pa.array([0.1, 0.5, None], pa.float32()),
        "price": [Decimal("1.50"), Decimal("1200.00"), None],
        "open": [True, False, None],
        "day": [dt.date(2021, 1, 2), None, dt.date(1850, 12, 31)],
        "seen": [dt.datetime(2021, 1, 1, 0, 30, tzinfo=PLUS_TWO), dt.datetime(2021, 1, 1, 3, tzinfo=PLUS_TWO), None],
        "length": [dt.time(9, 30), dt.time(17, 0, 0, 500_000), None],
        "took": [dt.timedelta(minutes=90), dt.timedelta(days=2), dt.timedelta(seconds=-1.5)],
        "zip": ["10115", "20095", None],
        "region": ["NA", " EMEA ", None],
        "tags": [["x|y", "z"], [], None],
        "sizes": [[1, 2], [3], None],
        "home": [{"city": "Oslo", "at": {"height": 20}}, None, {"city": "Bern", "at": None}],
        "parts": [[{"name": "nut", "n": 1}, {"name": "bolt", "n": 5}], [{"name": "nut", "n": 5}], []],
    }
)
ANSWERS = {
    "count >= 9007199254740991": "c",
    "count <= 1": "a",
    "weight = 1.234": "a",
    "weight < 0.001": "c",
    "small = 0.1": "a",
    "price = 1.5": "a",
    "open": "a",
    "day < 1900-01-01": "c",
    "seen < 2021-01-01T00:00:00Z": "a",
    "length > 17:00:00": "b",
    "took > PT1H": "ab",
    "took < PT0S": "c",
    "zip some '10115'": "a",
    "region some NA": "a",
    "region some EMEA": "b",
    "tags some 'x|y' and tags some z": "a",
    "sizes >= 2": "ab",
    "home some (city some Oslo and at some (height = 20))": "a",
    "home some Thing": "ac",
    "parts some (name some nut and n = 5)": "b",
    "parts some (name some nut) and parts some (n = 5)": "ab",
}


def ids(kb, query):
    return sorted(each.id for each in kb.instances(query))


def saved(table, write, **options):
    pq.write_table(table, file := io.BytesIO(), **options)
    return write("things.parquet", file.getvalue())


@pytest.mark.parametrize("kind", ["arrow", "chunks", "slice", "pandas", "arrow pandas", "polars", "duckdb", "parquet"])
def test_types_nulls_lists_and_objects_carry_over(kind, write):
    make = {
        "arrow": lambda: TYPED,
        "chunks": lambda: pa.concat_tables([TYPED[:1], TYPED[:0], TYPED[1:]]),
        "slice": lambda: pa.concat_tables([TYPED, TYPED]).combine_chunks()[3:],
        "pandas": TYPED.to_pandas,
        "arrow pandas": lambda: TYPED.to_pandas(types_mapper=pd.ArrowDtype),
        "polars": lambda: pl.from_arrow(TYPED),
        "duckdb": lambda: duckdb.from_arrow(TYPED),
        "parquet": lambda: saved(TYPED, write, row_group_size=2),
    }
    kb = elasp.load(make[kind]())
    assert {query: "".join(ids(kb, query)) for query in ANSWERS} == ANSWERS
    assert kb.warnings == ()


@pytest.mark.parametrize("read", [pd.read_csv, pl.read_csv, lambda path: duckdb.read_csv(str(path))])
def test_linked_frames_answer_as_sql_does(read):
    kb = elasp.load({name: read(NURSERY[name]) for name in ("plants", "deliveries")}, NURSERY["growers"])
    rows = duckdb.sql(
        "select delivery_id from '{deliveries}' join '{plants}' using (plant_id) join '{growers}' using (grower_id) "
        "where arrives >= '2025-03-10' and organic and price < 9".format(**NURSERY)
    ).fetchall()
    query = "arrives >= 2025-03-10 and plant_id some (price < 9 and grower_id some organic)"
    assert ids(kb, query) == sorted(f"deliveries_{each}" for (each,) in rows) != []
    assert kb.files == (NURSERY["growers"],)


def test_a_frame_of_a_sheet_says_what_the_sheet_does():
    def scores(source):
        return [(each.id, each.score) for each in elasp.load(source).relax("outdoor some Balcony and rent <= 800")]

    assert scores(pd.read_csv(SAMPLES / "flats.csv")) == scores(SAMPLES / "flats.csv")


def test_whole_numbers_that_became_floats_still_link():
    shelves, jars = pd.DataFrame({"id": [1, 10**15], "height": [5, 9]}), pd.DataFrame({"shelf_id": [None, 10**15]})
    assert jars.shelf_id.dtype == float
    assert ids(elasp.load({"shelves": shelves, "jars": jars}), "shelf_id some (height = 9)") == ["jars_2"]


@pytest.mark.parametrize("kind", ["pandas", "polars", "pandas parquet", "polars parquet"])
def test_ordered_categories_keep_their_order_with_the_unused_ones(kind, tmp_path):
    cells, order = ["high", "low", None, "top"], ["low", "mid", "high", "top"]
    if kind.startswith("pandas"):
        frame = pd.DataFrame({"n": [1, 2, 3, 4], "grade": pd.Categorical(cells, order, ordered=True)})
        frame.to_parquet(tmp_path / "table.parquet", row_group_size=2)
    else:
        frame = pl.DataFrame({"n": [1, 2, 3, 4], "grade": pl.Series(cells, dtype=pl.Enum(order))})
        frame.write_parquet(tmp_path / "table.parquet", row_group_size=2)
    kb = elasp.load(tmp_path / "table.parquet" if "parquet" in kind else frame)
    assert ids(kb, "grade >= mid") == ["table_1", "table_4"]


def test_categories_of_numbers_and_of_intervals():
    frame = pd.DataFrame({"stars": pd.Categorical([5, 1], [1, 3, 5], ordered=True), "bin": pd.cut([9, 2], [0, 5, 10])})
    kb = elasp.load(frame)
    assert ids(kb, "stars > 2.5") == ids(kb, 'bin > "(0, 5]"') == ["table_1"]


@pytest.mark.parametrize("stored", [False, True])
def test_an_index_is_a_column_unless_it_only_counts(stored, write):
    def load(frame):
        return elasp.load(saved(pa.Table.from_pandas(frame), write) if stored else {"things": frame})

    frame = pd.DataFrame({"n": [7, 8, 9], "code": ["p", "q", "r"], "year": [2001, 2001, 2002]})
    assert ids(load(frame.set_index("code")), "n = 8") == ["q"]
    assert ids(load(frame.set_index("code", drop=False)), "n = 8") == ["q"]
    assert ids(load(frame.set_index("code").rename_axis(None)), "n = 8") == ["q"]
    assert ids(load(frame.set_index(["year", "code"])), "year = 2001 and code some q") == ["things_2001_q"]
    assert ids(load(frame.rename_axis("place")), "place = 0") == ["things_0"]
    assert ids(load(frame.set_index("year")), "n = 8") == ["things_2"]
    assert [each.name for each in load(frame.iloc[[2, 0, 1]]).check().columns] == [None, "n", "code", "year"]
    assert "left out the index" in load(frame.set_axis(["x", "x", "y"])).warnings[0]


def test_odd_columns_of_pandas():
    frame = pd.DataFrame(
        {
            0: [1, 2, 3],
            "size": [1.5, "2", "big"],
            "flag": [True, 1, pd.NA],
            "when": [dt.date(2020, 1, 1), dt.datetime(2020, 1, 1, 12), pd.NaT],
            "some": ["a", ["a", "b"], np.nan],
            "month": pd.period_range("2020-01", periods=3, freq="M"),
            "token": [uuid.UUID(int=1), None, None],
            "photo": [b"\0", b"\1", None],
        }
    ).rename(columns={"some": "letters"})
    kb = elasp.load(frame)
    assert ids(kb, "'0' >= 2 and size >= 2 and when > 2020-01-01T06:00:00Z and letters some b") == ["table_2"]
    assert ids(kb, "flag some '1'") == ids(kb, "month some '2020-02'") == ["table_2"]
    assert ids(kb, f"token some '{uuid.UUID(int=1)}'") == ["table_1"]
    assert all(each in "".join(kb.warnings) for each in ("table:3: `big` in `size`", "2 binary values in `photo`"))
    grouped = pd.DataFrame({"k": ["a", "a", "b"], "v": [1, 2, 5]}).groupby("k").agg({"v": ["min", "max"]})
    assert ids(elasp.load(grouped), "v_min = 1 and v_max = 2") == ["a"]


def test_periods_in_a_parquet_file_are_noted(write):
    frame = pd.DataFrame({"month": pd.period_range("2020-01", periods=2, freq="M")})
    assert "`month` holds periods of pandas" in elasp.load(saved(pa.Table.from_pandas(frame), write)).warnings[0]


def test_the_other_types_of_duckdb():
    kb = elasp.load(
        duckdb.sql(
            "select 1::hugeint n, interval 90 minute took, map {'k': 2} m, [1, 2]::int[2] pair, 'a'::enum('a', 'b') e,"
            "union_value(i := 3) u, null::int nothing, 'infinity'::date far, 'inf'::double wide, 10::decimal(4, 1) d"
        )
    )
    query = "n = 1 and took = PT1H30M and m some (key some k) and pair = 2 and e some a and u = 3 and d = 10"
    assert ids(kb, query) == ["table_1"]
    assert "`inf` in `wide`" in "".join(kb.warnings)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        (lambda: [pd.DataFrame([[1, 2]], columns=["a", "a"])], "table: columns 1 and 2 have the same heading, `a`"),
        (lambda: [pd.Series([1])], "one column, and no table; call its to_frame"),
        (lambda: [pl.Series([1])], "one column, and no table; call its to_frame"),
        (lambda: [{"t": pl.LazyFrame({"a": [1]})}], "`t` is a lazy frame; call its collect"),
        (lambda: [{"a": [1, 2]}], "`a` is of type list"),
        (lambda: [{1: TYPED}], "name must be text"),
        (lambda: [TYPED, TYPED], "two frames are called `table`"),
        (lambda: [[TYPED]], "alone or in a dictionary"),
        (lambda: [duckdb.sql("select error('no luck')")], "no luck"),
    ],
)
def test_what_is_no_table_gets_one_message(given, message):
    with pytest.raises(elasp.ElaspError, match=message):
        elasp.load(*given())


@pytest.mark.parametrize("empty", [pd.DataFrame(), pd.DataFrame({"a": []}), pl.DataFrame(), TYPED[:0]])
def test_an_empty_frame_is_noted(empty):
    kb = elasp.load({"none": empty, "things": TYPED})
    assert kb.warnings == ("none: the table has no rows",)
    assert ids(kb, "open") == ["a"]


def test_rows_with_a_faulty_id_are_numbered():
    kb = elasp.load(pa.table({"id": [1, 1], "n": [2, 3]}))
    assert ids(kb, "id = 1") == ["table_1", "table_2"]
    assert kb.warnings == ("table: numbered the rows, as not each has its own `id`",)


def test_the_knowledge_base_and_the_frame_go_their_own_ways():
    sizes = np.array([1.0, 2.0])
    frame = pd.DataFrame({"id": ["a", "b"], "size": sizes}, copy=False)
    before = frame.copy(deep=True)
    kb = elasp.load({"jars": frame})
    pd.testing.assert_frame_equal(frame, before)
    assert elasp.load({"jars": pl.DataFrame(before.to_dict("list"))}).fingerprint == kb.fingerprint
    assert elasp.load({"pots": frame}).fingerprint != kb.fingerprint
    sizes[0] = 9
    assert ids(elasp.load({"jars": frame}), "size > 1.5") == ["a", "b"]
    more = kb.extended("Big EquivalentTo size > 1.5")
    assert ids(more, "Big") == ["b"]
    assert ids(kb.extended("c Type size value 4"), "size > 1.5") == ["b", "c"]
    assert ("jars", 2) in [(each.file, each.line) for each in more.entails("b Type Big", why=True).why]


def test_a_frame_is_cached_by_its_content(monkeypatch):
    elasp.load(TYPED)
    monkeypatch.setattr("elasp.models.sources.load_ontology", None)
    assert ids(elasp.load(pa.concat_tables([TYPED[:1], TYPED[1:]])), "open") == ["a"]


def test_a_batch_on_frames_runs_on_several_cores():
    kb, queries = elasp.load(TYPED), [f"sizes >= {each % 4}" for each in range(40)]
    found = [[each.id for each in answers] for answers in kb.relax_many(queries, top=1, jobs=2)]
    assert found == [[kb.relax(each, top=1)[0].id] for each in queries]


def test_neither_pandas_nor_polars_is_imported(write):
    script = (
        "import sys, elasp, pyarrow.parquet as pq; elasp.load(sys.argv[1], cache=False);"
        "elasp.load(pq.ParquetFile(sys.argv[1]).read(), cache=False); print({'pandas', 'polars'} & set(sys.modules))"
    )
    command = [sys.executable, "-c", script, saved(TYPED, write)]
    assert subprocess.run(command, cwd=ROOT, capture_output=True, text=True).stdout == "set()\n"


def test_a_parquet_file_that_is_damaged_or_past_a_limit_is_refused(write, monkeypatch):
    data = saved(TYPED, write).read_bytes()
    for damaged in (data[:-20], data[:40] + bytes(200) + data[240:]):
        with pytest.raises(elasp.InputError, match=r"bad\.parquet: the Parquet file is damaged"):
            elasp.load(write("bad.parquet", damaged))
    monkeypatch.setattr(parquet, "MAX_CELLS", 100)
    with pytest.raises(elasp.InputError, match="more values than the limit"):
        elasp.load(saved(pa.table({"a": [[0] * 101]}), write))
    monkeypatch.setattr(records, "MAX_CELLS", 10)
    with pytest.raises(elasp.InputError, match="has 3 rows and 16 columns; the limit"):
        elasp.load(TYPED)
