"""Keys, links and the ids that belong to a table."""

import pytest
from support import shared

import elasp
from elasp.formats.loading import load_ontology
from elasp.logic.axioms import RoleAssertion

CITIES = "id,name,size/1,Old Ulm,12/2,Graz,30/3,Oslo,70"


def _read(**files):
    """Each table's ids, the links between individuals, and the notes."""
    ontology = load_ontology(
        [(name + (".el" if ":" in text else ".csv"), text.replace("/", "\n").encode()) for name, text in files.items()]
    )
    links = {f"{each.subject} {each.object}" for each in ontology.axioms() if isinstance(each, RoleAssertion)}
    notes = "\n".join(note for each in ontology.documents for note in each.warnings + each.gaps)
    return {each.name: " ".join(each.individuals) for each in ontology.tables}, links, notes


@pytest.mark.parametrize("heading", ["city", "city_id", "CityID", "City Id", "cities_id", "homeCityId"])
@pytest.mark.parametrize("cells", [("3", "1"), ("3.0", "1.0")])
def test_a_heading_that_names_a_table_links_to_it(heading, cells):
    ids, links, notes = _read(shops=f"id,{heading},staff/1,{cells[0]},2/2,{cells[1]},3/3,,1", cities=CITIES)
    assert ids == {"shops": "shops_1 shops_2 shops_3", "cities": "cities_1 cities_2 cities_3"}
    assert (links, notes) == ({"shops_1 cities_3", "shops_2 cities_1"}, "")


@pytest.mark.parametrize(
    ("files", "note"),
    [
        ({"shops": "id,staff/a,1/b,2"}, ""),
        ({"shops": "id,cities/a,1/b,2"}, ""),
        ({"shops": "id,city/a,1/b,2", "o": "DataProperty: city"}, ""),
        ({"shops": "id,city_id/a,1/b,8/c,9"}, "was not read as a link to cities, whose keys include only 1 of its 3"),
    ],
)
def test_other_numbers_stay_numbers(files, note):
    ids, links, notes = _read(cities=CITIES, **files)
    assert (ids["cities"], links) == ("1 2 3", set())
    assert note in notes if note else not notes


def test_keys_may_have_a_point():
    assert _read(shops="id,city/1.0,2/2.0,1", cities="id,size/1.0,5/2.0,7")[1] == {
        "shops_1 cities_2",
        "shops_2 cities_1",
    }


def test_a_list_links_to_each_row():
    assert _read(tours="id,cities/a,1|3/b,2", cities=CITIES)[1] == {"a cities_1", "a cities_3", "b cities_2"}


def test_a_table_may_link_to_itself():
    assert _read(staff="id,boss_staff_id,age/1,,50/2,1,30/3,1,20")[1] == {"staff_2 staff_1", "staff_3 staff_1"}


def test_a_table_may_come_in_several_files():
    files = {"cities.north": "id,size/1,5", "cities.south": "id,size/2,7", "shops": "id,city/a,1/b,2"}
    assert _read(**files)[1:] == ({"a cities_1", "b cities_2"}, "")


def test_a_key_named_after_its_table_stays_a_column_until_it_is_linked(write):
    towns = write("towns.csv", "size,TownID,a,b\n5,10,x,y\n5,20,x,y\n")
    assert [each.id for each in elasp.load(towns).instances("TownID >= 20")] == ["towns_20"]
    kb = elasp.load(towns, write("inns.csv", "id,TownID\na,20\nb,10\n"))
    assert [each.id for each in kb.instances("TownID value towns_20")] == ["a"]


def test_a_table_of_pairs():
    ids, links, notes = _read(cities=CITIES, bands="BandId,Name/1,Ash/2,Elm", gigs="BandId,CityId/1,2/1,3/2,2")
    assert (ids["gigs"], notes) == ("gigs_1_2 gigs_1_3 gigs_2_2", "")
    assert {"gigs_1_3 bands_1", "gigs_1_3 cities_3"} < links


def test_a_table_of_pairs_with_keys_of_text():
    ids, links, notes = _read(
        cooks="id,age/ann,3/bob,4", dishes="id,cost/pie,1/stew,2", can="cook,dish/ann,pie/ann,stew"
    )
    assert ids == {"cooks": "ann bob", "dishes": "pie stew", "can": "can_1 can_2"}
    assert (links, notes) == ({"can_1 ann", "can_1 pie", "can_2 ann", "can_2 stew"}, "")


@pytest.mark.parametrize(
    ("files", "ids", "note"),
    [
        ({"shops": "id,staff/1,2/7,3"}, "1 7", "shops.csv: shares 1 whole-number id with cities.csv, so those rows"),
        ({"shops": "shops_id,staff/1,2/7,3"}, "shops_1 shops_7", ""),
        ({"shops": "id,staff/8,2/7,3"}, "8 7", ""),
        ({"shops": "id,staff/1,2", "inns": "id,city/a,1"}, "1", "were read as different individuals"),
        ({"shops": "n,a,b,c/1,2,3,4", "shops.old": "n,a,b,c/5,6,7,8"}, "shops_1", "the same as those of shops.csv"),
    ],
)
def test_unlinked_tables_that_share_ids(files, ids, note):
    found, _, notes = _read(cities=CITIES, **files)
    assert found["shops"] == ids
    assert note in notes if note else not notes


def test_a_namesake_of_a_keyed_row_is_no_link():
    songs = "id,name,city/1,Blue Sky,1/2,Blue Sky,2/3,Red Sun,2"
    links = _read(cities=CITIES, songs=songs, albums="id,title,from/a,Blue Sky,Old Ulm/b,Red Sun,Old Ulm/c,Mud,")[1]
    assert {each for each in links if not each.startswith("songs")} == {"a cities_1", "b cities_1"}


def test_an_ambiguous_name_is_cited_by_its_row():
    with pytest.raises(elasp.InputError, match="`Old Ulm` is ambiguous") as caught:
        _read(towns="id,name,size/a,Old Ulm,1/b,Old Ulm,2", inns="id,place,beds/x,a,3/y,Old Ulm,4")
    assert caught.value.line == 3


def test_check_lists_the_links(cli, write):
    files = (
        write("ports.csv", "code,depth\nHAM,15\nRTM,20\n"),
        write("ships.csv", "id,size\n1,200\n2,300\n"),
        write("trips.csv", "id,ship_id,goal\n1,1,HAM\n2,2,RTM\n3,9,XXX\n4,2,HAM\n"),
    )
    links = cli("check", *files, "--format", "json").json["links"]
    assert [[each[key] for key in ("table", "column", "target", "linked", "unmatched")] for each in links] == [
        ["trips", "ship_id", "ships", 3, 1],
        ["trips", "goal", "ports", 3, 1],
    ]
    shown = cli("check", *files)
    assert "trips.ship_id to ships: 3 values, and 1 with no row\n" in shown.out
    assert "trips.csv:4: `9` in `ship_id` is no key" in shown.err


def test_reference_case():
    kb = elasp.load(*sorted(shared("cases/linked").iterdir()))
    assert kb.check().counts["individuals"] == 5
    assert [each.id for each in kb.instances("publisher_id some (country some Poland)")] == ["books_1", "books_3"]
    assert [each.label for each in kb.instances("inverse publisher_id some (year >= 1970)")] == ["Hilltop Books"]
