"""One database gives SQL's answers, in whichever form it comes."""

import gzip
import sqlite3

import polars
import pytest
import xlsxwriter
from support import shared

import elasp

TRACKS = "Track join Album using (AlbumId) join Artist using (ArtistId) join Genre using (GenreId)"
SALES = "InvoiceLine join Invoice using (InvoiceId) join Customer using (CustomerId) join Track using (TrackId)"
# The table of the answers, the query, and what follows `from` in SQL.
QUESTIONS = [
    ("Track", "Milliseconds > 1500000 and UnitPrice > 1", "Track where Milliseconds > 1500000 and UnitPrice > 1"),
    ("Track", "AlbumId some (ArtistId value Artist_22)", f"{TRACKS} where ArtistId = 22"),
    ("Album", "inverse AlbumId some (Milliseconds >= 600000)", f"{TRACKS} where Milliseconds >= 600000"),
    (
        "Artist",
        "inverse ArtistId some (inverse AlbumId some (GenreId value Genre_2))",
        f"{TRACKS} where GenreId = 2",
    ),
    ("Genre", "inverse GenreId some (AlbumId some (ArtistId value Artist_90))", f"{TRACKS} where ArtistId = 90"),
    (
        "Customer",
        "inverse CustomerId some (InvoiceDate >= 2011-06-01 and Total > 14)",
        f"{SALES} where InvoiceDate >= '2011-06-01' and Total > 14",
    ),
    (
        "Customer",
        "inverse CustomerId some (inverse InvoiceId some (TrackId some (Bytes > 500000000)))",
        f"{SALES} where Bytes > 500000000",
    ),
    (
        "Track",
        "inverse TrackId some (InvoiceId some (CustomerId some (Country some Norway)))",
        f"{SALES} where Country = 'Norway'",
    ),
    (
        "InvoiceLine",
        "TrackId some (AlbumId some (Title some Facelift)) and InvoiceId some (Total > 5)",
        f"{SALES} join Album using (AlbumId) where Title = 'Facelift' and Total > 5",
    ),
    (
        "Playlist",
        "inverse PlaylistId some (TrackId some (AlbumId some (ArtistId value Artist_1)))",
        f"{TRACKS} join PlaylistTrack using (TrackId) where ArtistId = 1",
    ),
]


@pytest.fixture(scope="module")
def chinook(tmp_path_factory):
    """Its folder, its tables, and SQL's answers."""
    folder = tmp_path_factory.mktemp("chinook")
    (folder / "chinook.sqlite").write_bytes(gzip.decompress(shared("data/chinook.sqlite.gz").read_bytes()))
    database = sqlite3.connect(folder / "chinook.sqlite")
    names = [name for (name,) in database.execute("select name from sqlite_master where type = 'table'")]
    frames = {name: polars.read_database(f"select * from {name}", database, infer_schema_length=None) for name in names}
    answers = [
        {f"{table}_{key}" for (key,) in database.execute(f"select {table}Id from {rest}")}
        for table, _, rest in QUESTIONS
    ]
    database.close()
    assert all(0 < len(each) < len(frames[table]) for each, (table, _, _) in zip(answers, QUESTIONS, strict=True))
    return folder, frames, answers


def _load(form, folder, frames):
    if form == "frames":
        return elasp.load(frames)
    if form == "sqlite":
        return elasp.load(folder / "chinook.sqlite")
    if form == "xlsx":
        with xlsxwriter.Workbook(folder / "chinook.xlsx", {"strings_to_formulas": False}) as book:
            for name, frame in frames.items():
                sheet = book.add_worksheet(name)
                for number, row in enumerate([frame.columns, *frame.rows()]):
                    sheet.write_row(number, 0, row)
        return elasp.load(folder / "chinook.xlsx", sheets="all")
    if form == "package":
        _load("csv", folder, frames).describe(folder / "datapackage.json")
        return elasp.load(folder / "datapackage.json")
    for name, frame in frames.items():
        getattr(frame, f"write_{form}")(folder / f"{name}.{form}")
    return elasp.load(*(folder / f"{name}.{form}" for name in frames))


@pytest.mark.parametrize("form", ["sqlite", "csv", "parquet", "xlsx", "frames", "package"])
def test_the_answers_are_those_of_sql(chinook, form):
    folder, frames, answers = chinook
    kb = _load(form, folder, frames)
    assert [{each.id for each in kb.instances(query)} for _, query, _ in QUESTIONS] == answers
