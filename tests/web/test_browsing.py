"""The routes of the overview and the completion."""

import pytest
from server_process import serving
from support import SAMPLES
from test_api import send


@pytest.fixture(scope="module")
def nursery():
    with serving(*sorted((SAMPLES / "nursery").glob("*.csv"))) as address:
        yield address


def test_a_click_along_a_link_gives_as_many_answers_as_it_showed(nursery):
    start = send(nursery, "/api/overview", {})[1]
    assert (start["table"], len(start["tables"])) == ("plants", 3)
    (link,) = (each["link"] for each in start["columns"] if "link" in each)
    growers = send(nursery, "/api/overview", {"table": "plants", "path": [link["step"]]})[1]
    (country,) = (each for each in growers["columns"] if each["heading"] == "country")
    assert "histogram" not in country and country["values"]
    for value in country["values"]:
        answers = send(nursery, "/api/relax", {"terms": value["condition"], "table": "plants"})[1]
        assert answers["exact_count"] == value["count"]


def test_offsets_are_in_code_points(nursery):
    found = send(nursery, "/api/suggest", {"text": "🌱🌱, light = sha", "caret": 14, "table": "plants"})[1]
    assert (found["start"], found["end"], found["options"][0]["insert"]) == (12, 15, "Shade")


@pytest.mark.parametrize(
    ("route", "body", "status"),
    [
        ("overview", {"path": ["nope"]}, 400),
        ("overview", {"path": ["grower_id"] * 7}, 422),
        ("suggest", {"text": "a", "caret": -1}, 400),
        ("suggest", {"text": "a", "caret": 1, "table": "nope"}, 400),
    ],
)
def test_bad_requests_get_a_message(nursery, route, body, status):
    code, content, _ = send(nursery, f"/api/{route}", body)
    assert code == status and content["error"]
