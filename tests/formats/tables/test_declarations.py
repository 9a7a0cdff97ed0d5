"""What a source declares of a table holds."""

import pytest

from elasp.errors import InputError
from elasp.formats.linking import link
from elasp.formats.tables.description import Declaration, DeclaredColumn, DeclaredLink, Field, Reading
from elasp.formats.tables.document import TableDocument
from elasp.formats.tables.reader import read_cells
from elasp.formats.tables.sources.grid import Grid
from elasp.logic.axioms import RoleAssertion
from elasp.logic.ontology import Ontology


def _table(name, text, **declared):
    grid = Grid.of([(line, row.split(",")) for line, row in enumerate(text.split("/"), 1)])
    return read_cells(grid, TableDocument("shop.db", part=name), declared=Declaration(name, True, **declared))


def _links(*documents):
    link(ontology := Ontology(list(documents)))
    return {f"{e.subject} {e.role} {e.object}" for e in ontology.axioms() if isinstance(e, RoleAssertion)}


def test_a_link_leads_to_a_key_of_another_name_in_its_own_table():
    staff = _table("staff", "nr,boss/1,/2,1/3,2", key=("nr",), links=(DeclaredLink(("boss",), "staff"),))
    assert _links(staff) == {"staff_2 boss staff_1", "staff_3 boss staff_2"}


def test_a_link_leads_to_a_unique_column_that_is_not_the_key():
    lands = _table("lands", "id,code/1,NA/2,PL", columns={"code": DeclaredColumn(missing=())}, owns_numbered_ids=True)
    towns = _table(
        "towns",
        "id,in/a,NA/b,PL",
        columns={"in": DeclaredColumn(missing=())},
        links=(DeclaredLink(("in",), "lands", ("code",)),),
    )
    assert _links(towns, lands) == {"a in lands_1", "b in lands_2"}


def test_keys_and_links_have_several_columns():
    rooms = _table("rooms", "house,nr/A,1/A,2/B,1", key=("house", "nr"))
    stays = _table("stays", "id,h,n/x,B,1/y,A,2/z,B,2/w,A,", links=(DeclaredLink(("h", "n"), "rooms"),))
    assert _links(stays, rooms) == {"x rooms rooms_B_1", "y rooms rooms_A_2"}
    assert "`B, 2` in `rooms` is no key" in stays.warnings[0]


def test_a_key_that_repeats_is_refused_with_its_table():
    with pytest.raises(InputError, match=r"db:3: in `rooms`, the id `A, 1` is also in line 2"):
        _table("rooms", "house,nr/A,1/A,1", key=("house", "nr"))


def test_a_link_to_values_that_repeat_is_reported():
    towns = _table("towns", "id,in/a,x", links=(DeclaredLink(("in",), "lands", ("code",)),))
    assert _links(towns, _table("lands", "id,code/p,x/q,x")) == set()
    assert "read no link from `in` to lands" in towns.warnings[0]


def test_declared_text_is_just_text():
    text = DeclaredColumn(Field(Reading.TEXT), "", ())
    table = _table("t", "id,zip,note/a,10,NA/b,20,a|b/c,30,-", columns={"zip": text, "note": text})
    _links(table)
    read = {summary.name: (summary.reading, own[0].objects) for summary, own in table.columns if own}
    assert read == {"zip": ("text", ["10", "20", "30"]), "note": ("text", ["NA", "a|b", "-"])}
    assert table.warnings == []


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        ("id,title/a,Big Sky/b,Dune", {"a": "Big Sky", "b": "Dune"}),
        ("id,productName,title/a,Green Tea,x/b,Jam,y", {"a": "Green Tea", "b": "Jam"}),
        ("id,title/a,Clerk/b,Clerk/c,Boss", {}),
    ],
)
def test_a_title_gives_the_label_and_stays_a_column(text, labels):
    table = _table("products", text)
    assert (_links(table), table.labels) == (set(), labels)
    assert table.columns[1][0].reading == "text"
