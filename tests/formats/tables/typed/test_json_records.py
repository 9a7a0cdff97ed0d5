import json
import random

import pytest

import elasp

RECORDS = [
    {"id": "a", "name": {"en": "Oak"}, "size": 1.234, "tags": ["x", "y"], "new": True, "made": "2020-01-31"},
    {"id": "b", "size": None, "tags": "x", "maker": {"id": 7, "city": "Oslo"}, "parts": [{"n": 1}, {"n": 2}, "spare"]},
    {"id": "c", "size": 2, "tags": [], "maker": {"id": 7, "city": "Oslo"}, "grid": [[1], [2, 3]], "more": {}},
]
FORMS = {
    "list.json": json.dumps(RECORDS, indent=1),
    "lines.jsonl": "\r\n\r\n".join(map(json.dumps, RECORDS)),
    "api.json": json.dumps({"count": 3, "next": None, "results": RECORDS}),
    "deep.json": json.dumps({"data": {"page": {"items": RECORDS}}}),
    "keyed.json": json.dumps({each["id"]: {k: v for k, v in each.items() if k != "id"} for each in RECORDS}),
}


def ids(kb, query):
    return "".join(sorted(each.id for each in kb.instances(query)))


@pytest.mark.parametrize("name", FORMS)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_each_form_gives_the_same_table(name, encoding, write):
    kb = elasp.load(write(name, FORMS[name].encode(encoding)))
    assert ids(kb, "name some (en some Oak) and size = 1.234 and new and made < 2021-01-01 and tags some y") == "a"
    assert ids(kb, "tags some x") == "ab"
    assert ids(kb, "maker some (id = 7 and city some Oslo)") == "bc"
    assert len(kb.instances("city some Oslo")) == 1
    assert ids(kb, "parts some (n = 2) and parts some spare") == "b"
    assert ids(kb, "grid = 3") == "c"
    assert len(kb.instances("Thing", table=name.partition(".")[0])) == 3


def test_several_lists_are_tables_that_may_link(write):
    content = {"v": 2, "shelves": [{"id": 1, "height": 5}, {"id": 2, "height": 9}], "jars": [{"id": 1, "shelf_id": 2}]}
    kb = elasp.load(write("shop.json", json.dumps(content)))
    assert ids(kb, "shelf_id some (height = 9)") == "jars_1"
    assert kb.warnings == ("shop.json: read the records in `shelves`, `jars`; left out `v`",)


def test_one_line_is_a_record_and_a_repeated_key_is_counted(write):
    kb = elasp.load(write("a.jsonl", '{"n": 1, "n": 2, "": 4, "parts": [{"m": 3}], "odd": "\\ud800\\u0000"}'))
    assert ids(kb, "n = 2 and _ = 4 and parts some (m = 3)") == "a_1"
    assert not kb.complete
    assert "left out 1 value whose key comes again" in kb.warnings[0]


def test_a_code_page_that_breaks_the_syntax_is_named_as_the_cause(write):
    path = write("a.json", '[{"id": "表示", "n": 1}]'.encode("cp932"))
    with pytest.raises(elasp.InputError, match="name its code page with --encoding"):
        elasp.load(path)
    assert ids(elasp.load(path, encoding="cp932"), "n = 1") == "表示"


@pytest.mark.parametrize("seed", range(5))
def test_nested_conditions_find_what_a_walk_through_the_records_does(seed, write):
    rng = random.Random(seed)

    def record(depth):
        found = {"n": rng.choice([None, 1, 2, [1, 3], []])}
        if depth:
            found["has"] = rng.choice([None, record(depth - 1), [record(depth - 1) for _ in range(rng.randrange(4))]])
        return found

    def listed(value):
        return value if isinstance(value, list) else [] if value is None else [value]

    def holds(found, numbers):
        return numbers[0] in listed(found["n"]) and (
            len(numbers) == 1 or any(holds(each, numbers[1:]) for each in listed(found["has"]))
        )

    records = [record(2) for _ in range(200)]
    kb = elasp.load(write("t.json", json.dumps(records)))
    for numbers in ([1, 1, 1], [2, 3, 1], [3, 1, 2]):
        found = kb.instances("n = {} and has some (n = {} and has some (n = {}))".format(*numbers), table="t")
        assert {each.id for each in found} == {f"t_{n}" for n, each in enumerate(records, 1) if holds(each, numbers)}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"a": 1}\n{"a": 2,}\n{"a": 3}', "a.json:2: this is not valid JSON"),
        ('[{"a": 1},\n{"a": ', "a.json:2: the JSON is cut off"),
        ('{"a": 1}\n\n[2]', "a.json:3: record 2 is no object"),
        ('{"a": [{"b": 1}, 5], "c": [{"d": 1}]}', "in `a`, record 2 is no object with keys, but `5`"),
        ('{"a": 1}', "lists of records, and this is none of them"),
        ("[[1, 2], [3, 4]]", "lists of records, and this is none of them"),
        ('[{"a": ' + "9" * 5000 + "}]", "too many digits"),
        ("[" + '{"a":' * 30 + "1" + "}" * 30 + "]", "deeper than the limit of 20"),
        ("[" * 100_000, "deeper than the limit of 20"),
        (json.dumps([{f"k{each}": 1} for each in range(10_001)]), "has 10,001 columns; the limit"),
    ],
    ids=range(10),
)
def test_bad_json_gets_one_message(text, message, write):
    with pytest.raises(elasp.InputError, match=message):
        elasp.load(write("a.json", text))
