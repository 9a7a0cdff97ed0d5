"""Keys that are not called `id`, and matches that are no links."""

import pandas as pd
import pytest

import elasp

pytestmark = pytest.mark.filterwarnings("ignore::elasp.ElaspWarning")


def _ids(kb, query):
    return [each.id for each in kb.instances(query)]


@pytest.mark.parametrize("key", ["pilot_number", "PilotNo", "pilot_nr", "pilotnum", "pilot_code", "PilotKey"])
def test_a_key_named_after_its_table(key, write):
    pilots = pd.DataFrame({"base": ["Oslo", "Bern"], key: [70, 41], "age": [30, 50], "hours": [5, 6]})
    trips = pd.DataFrame({"id": ["a", "b", "c"], f"chief{key}": [41, 70, 41], "km": [1, 2, 3], "fuel": [4, 4, 4]})
    files = [write(f"{name}.csv", each.to_csv(index=False)) for name, each in (("pilots", pilots), ("trips", trips))]
    for sources in (*([{"pilots": each, "trips": trips}] for each in (pilots, pilots.set_index(key))), files):
        kb = elasp.load(*sources)
        assert _ids(kb, "age = 50 and base some Bern") == ["pilots_41"]
        assert _ids(kb, f"chief{key} some (age = 50)") == ["a", "c"]
    assert _ids(elasp.load({"pilots": pilots}), "age = 50") == ["pilots_41"]
    assert _ids(elasp.load(files[0]), "age = 50") == ["Bern"]


def test_an_index_yields_to_a_column_of_ids():
    frame = pd.DataFrame({"mail": ["x", "y"], "pilot_id": [7, 9], "age": [30, 50]}).set_index("mail")
    assert _ids(elasp.load({"pilots": frame}), "age = 50") == ["pilots_9"]


def test_a_heading_that_ends_in_a_year_is_no_link():
    seasons = pd.DataFrame({"year": [1990, 1991], "races": [3, 4]}).set_index("year")
    pilots = pd.DataFrame({"id": ["a", "b"], "birth_year": [1990, 1991]})
    assert _ids(elasp.load({"seasons": seasons, "pilots": pilots}), "birth_year > 1990") == ["b"]


@pytest.mark.parametrize("heading", ["tags", "tag_ids", "tagIds", "extra_tag_ids"])
def test_a_list_of_ids_links(heading):
    posts = pd.DataFrame({"id": ["a", "b"], heading: [[1, 2], [1]]})
    kb = elasp.load({"tags": pd.DataFrame({"id": [1, 2], "weight": [5, 6]}), "posts": posts})
    assert _ids(kb, f"{heading} some (weight = 6)") == ["a"]


@pytest.mark.parametrize(("contact", "is_link"), [("Firm 3", False), ("F0", False), ("F3", True)])
def test_a_chance_match_is_no_link(contact, is_link, write):
    rows = [f"F{n},Firm {n},{f'Person {n}' if n else contact},{n}" for n in range(12)]
    kb = elasp.load(write("firms.csv", "\n".join(["id,name,contact,size", *rows])))
    assert bool(kb.check().links) == is_link
    assert _ids(kb, "contact some (size = 3)" if is_link else f"contact some '{contact}'") == ["F0"]
