"""Dates, times, durations and ordered values, which are read both as names and as values."""

import datetime
import io

import openpyxl
import pytest
from support import shared

import elasp
from elasp.formats.loading import RowOptions, load_ontology
from elasp.logic.columns import Says
from elasp.logic.values.orders import datatype_of

CUTS = "id,cut\na,Good\nb,Ideal\nc,Fair\nd,\n"


def _values(data, orders=None, beside=""):
    """The datatype and the cells of the last column of values, and the notes."""
    files = [("s.csv", data if isinstance(data, bytes) else data.encode())] + [("o.el", beside.encode())] * bool(beside)
    document = load_ontology(files, RowOptions.of((), (), orders)).documents[0]
    notes = "\n".join(document.warnings + document.gaps)
    for column in reversed(document.table.columns):
        if column.says is Says.VALUE:
            return " ".join([column.datatype.rpartition("#")[2], *(column.objects[c] for c in column.codes)]), notes
    return "", notes


@pytest.mark.parametrize(
    ("cells", "values", "note"),
    [
        ("2021-01-31|2021/2/3|2021.02.04", "date 2021-01-31 2021-02-03 2021-02-04", ""),
        (
            "31 Jan 2021|Feb 3, 2021|Mon, 1st March 2021|04-APR-2021",
            "date 2021-01-31 2021-02-03 2021-03-01 2021-04-04",
            "",
        ),
        ("31/01/2021|01/02/2021", "date 2021-01-31 2021-02-01", ""),
        ("1/31/2021|1/2/2021", "date 2021-01-31 2021-01-02", ""),
        (
            "01/02/2021|03/03/2021",
            "date 2021-01-02 2021-03-03",
            "s.csv:2: `01/02/2021` in `n` was read as 2021-01-02, not",
        ),
        ("01.02.2021|3.3.2021", "date 2021-02-01 2021-03-03", "day and month could be swapped"),
        ("31/01/2021|01/31/2021", "", "s.csv:3: `01/31/2021` in `n` has the month first"),
        ("1/31/99|1/31/05", "date 1999-01-31 2005-01-31", "has no century"),
        ("2021-01-31 00:00:00|2021-02-01 00:00", "date 2021-01-31 2021-02-01", ""),
        ("2021-01-31T00:30:00+01:00|2021-01-31", "dateTime 2021-01-30T23:30:00Z 2021-01-31T00:00:00Z", ""),
        ("1/31/2021 12:05 AM|2021-01-31 05:00:00.250", "dateTime 2021-01-31T00:05:00Z 2021-01-31T05:00:00.25Z", ""),
        ("2021-01-31|2021-02-01|2021-02-30", "date 2021-01-31 2021-02-01", "s.csv:4: `2021-02-30` in `n` is no date"),
        ("5:00|17:30:05|12:30 pm", "time 05:00:00 17:30:05 12:30:00", ""),
        ("PT90M|5h 30m|2 days 1 hour|PT0S", "dayTimeDuration PT1H30M PT5H30M P2DT1H PT0S", ""),
        ("5:30:00|30:00:00.5|-1 day, 22:00:00", "dayTimeDuration PT5H30M P1DT6H0.5S -PT2H", ""),
        ("5:30|45:10", "dayTimeDuration PT5H30M P1DT21H10M", "was read as hours and minutes"),
        ("1:27.452|0:59.1", "dayTimeDuration PT1M27.452S PT59.1S", ""),
        ("22.5|23.25|1:04.7", "decimal 22.5 23.25 64.7", "was read as a number of seconds"),
        ("1.2.10|1.3.11|2.0.12", "", ""),
        ("2D|3D|4D", "", ""),
        ("2021-01-31|soon|never", "", ""),
    ],
)
def test_spellings(cells, values, note):
    found, notes = _values("id\tn\n" + "".join(f"r{row}\t{cell}\n" for row, cell in enumerate(cells.split("|"))))
    assert found == values
    assert note in notes if note else not notes


def test_another_column_tells_whether_the_day_is_first():
    assert _values("id,a,b\nx,31/01/2021,01/02/2021\n")[0] == "date 2021-02-01"


def test_a_heading_tells_a_duration_from_a_time_of_day():
    assert _values("id,duration\nx,1:30:00\n") == ("dayTimeDuration PT1H30M", "")


def test_a_table_of_assertions_has_dates_too():
    assert _values("x,opened,31.01.2021\nx,type,Shop\n")[0] == "date 2021-01-31"


def test_a_declared_range_holds():
    sheet = "id,opened\nx,31.01.2021\n"
    assert _values(sheet, beside="DataProperty: opened Range: xsd:dateTime")[0] == "dateTime 2021-01-31T00:00:00"
    assert _values(sheet, beside="DataProperty: opened")[0] == "string 31.01.2021"


@pytest.mark.parametrize(
    ("cell", "values"),
    [
        (datetime.timedelta(hours=2), "dayTimeDuration PT2H"),
        (datetime.time(2), "time 02:00:00"),
        (datetime.datetime(2021, 2, 1, 5), "dateTime 2021-02-01T05:00:00Z"),
    ],
)
def test_workbooks(cell, values):
    workbook, data = openpyxl.Workbook(), io.BytesIO()
    workbook.active.append(["id", "n"])
    workbook.active.append(["x", cell])
    workbook.save(data)
    assert _values(data.getvalue()) == (values, "")


def test_a_date_is_still_a_name(write):
    sheet = write("s.csv", "id,opened\nx,31.01.2021\ny,01.02.2021\n")
    kb = elasp.load(sheet, write("o.el", "opened SubPropertyOf dated\n"))
    assert [each.id for each in kb.instances("dated some '31.01.2021'")] == ["x"]


@pytest.mark.parametrize("text", [CUTS, "a,cut,Good\nb,cut,Ideal\nc,cut,Fair\n"])
def test_an_order(text):
    order = ["Fair", "Good", "Ideal"]
    assert _values(text, {"cut": order})[0] == f"{datatype_of(order)} Good Ideal Fair"


@pytest.mark.parametrize(
    ("order", "message"),
    [
        ("cut=Fair,Good", "s.csv:3: `Ideal` is not in the order of `cut`, which is Fair, Good"),
        ("Cut=Fair,Good,Ideal", "no column is called so; did you mean `cut`?"),
        ("cut=Fair,Good,Fair", "has `Fair` twice"),
        ("cut=", "two or more values"),
        ("Fair,Good", "as in cut=Fair,Good,Ideal"),
    ],
)
def test_bad_orders(cli, write, order, message):
    assert message in cli("check", write("s.csv", CUTS), "--order", order).err


@pytest.mark.parametrize("orders", [["cut"], {"cut": "Fair,Good"}, {"cut": {"Fair", "Good"}}])
def test_orders_of_the_wrong_type(write, orders):
    with pytest.raises(elasp.ParameterError, match="a list of its values"):
        elasp.load(write("s.csv", CUTS), orders=orders)


def _ids(kb, query):
    return " ".join(each.id for each in kb.instances(query))


def test_an_order_is_part_of_the_knowledge_base(write):
    sheet, order = write("s.csv", CUTS), ["Fair", "Good", "Ideal"]
    assert _ids(elasp.load(sheet, orders={"cut": order[::-1]}), "cut >= Good") == "a c"
    kb = elasp.load(sheet, orders={"cut": order})
    assert (_ids(kb, "cut >= Good"), _ids(kb, "cut some Good")) == ("a b", "a")
    assert _ids(kb.extended("cut some Ideal SubClassOf Best"), "Best and cut >= Good") == "b"


@pytest.mark.parametrize("frame", ["", "DataProperty: opened\n"])
def test_an_axiom_may_compare_a_column_of_dates(write, frame):
    sheet = write("s.csv", "id,opened\nx,31.01.2021\ny,01.02.2021\n")
    kb = elasp.load(sheet, write("o.el", f"{frame}New EquivalentTo opened >= 2021-02-01\n"))
    assert (_ids(kb, "New"), _ids(kb, "opened some '31.01.2021'")) == ("y", "x")


@pytest.mark.parametrize("cells", [("4:00:00", "6:00:00"), ("4:00:00", "26:00:00"), ("4h 5m", "6h 5m")])
def test_an_axiom_may_compare_times_and_durations(write, cells):
    sheet = write("s.csv", "id,n\nx,{}\ny,{}\n".format(*cells))
    assert _ids(elasp.load(sheet, write("o.el", "Low EquivalentTo n <= 5:00\n")), "Low") == "x"


def test_an_axiom_may_compare_an_ordered_column(write):
    files = write("s.csv", CUTS), write("o.el", "Fine EquivalentTo cut >= Good\n")
    assert _ids(elasp.load(*files, orders={"cut": ["Fair", "Good", "Ideal"]}), "Fine") == "a b"


def test_reference_cases():
    assert _ids(elasp.load(shared("cases/saved/dates.csv")), "opened >= 2021-01-01") == "a b"
    assert _ids(elasp.load(shared("cases/saved/durations.xlsx")), "trip <= PT5H") == "b c"
