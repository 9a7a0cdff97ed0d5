"""Each JSON file here records a release, under its commit. All that it holds must still hold."""

import copy
import json
from pathlib import Path

import pytest
from describe import describe

RELEASES = sorted(Path(__file__).parent.glob("*.json"))


def _breaks(old, new, place=""):
    """Additions are no break, unless they are parameters that a caller must give."""
    if isinstance(old, list) and old[1:] == ["required"] and new[:1] == old[:1]:
        return []  # a parameter may gain a default
    if isinstance(old, list) and (old[:1], new[:1]) == (["one"], ["many"]) and old[1:] == new[1:]:
        return []  # a flag may become repeatable
    if not (isinstance(old, dict) and isinstance(new, dict)):
        return [f"{place}: was {old}, is {new}"] * (old != new)
    found = [each for key in old for each in _breaks(old[key], new.get(key, "missing"), f"{place}/{key}")]
    if place.endswith("/parameters"):
        found += [
            f"{place}/{key}: newly required"
            for key in new.keys() - old.keys()
            if new[key][1] == "required" and not new[key][0].startswith("VAR_")
        ]
    return found


@pytest.fixture(scope="module")
def current():
    return describe()


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.stem)
def test_nothing_that_was_released_has_changed(release, current):
    assert _breaks(json.loads(release.read_text(encoding="utf-8")), current) == []


def test_the_comparison_notices_each_kind_of_break(current):
    changed = copy.deepcopy(current)
    del changed["names"]["loads"], changed["json"]["msc shop.el -i luna"]["exact"]
    changed["names"]["load"]["parameters"]["strict"] = ["KEYWORD_ONLY", "required"]
    changed["commands"]["lcs"]["parameters"]["-k"] = ["one", "3"]
    changed["el files"]["shop.el"]["axioms"].popitem()
    assert RELEASES and len(_breaks(current, changed)) == 5
