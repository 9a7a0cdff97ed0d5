"""N-Quads, TriG and JSON-LD."""

import json

import pytest
from support import shared

import elasp

A, R, B, G = (f"<http://z.org/{name}>" for name in "arbg")
PREFIX = "@prefix : <http://z.org/> .\n"
REMOTE = "https://contexts.invalid/shop"
LAMP = {"@id": "http://z.org/a", "@type": "Lamp"}


def _ids(kb, query):
    return sorted(each.id for each in kb.instances(query))


@pytest.mark.parametrize(
    "text",
    [
        f"{A} {R} {B} {G} .",
        f'# c\n_:x {R} "a \\" {{"@en _:g .\n{A}{R}{B}{G}.',
        f"{B} {R} {A} .\n" * 3000 + f"{A} {R} {B} {G} .",
        f'{A} {R} {B} .\n{B} {G} """\n{A} {R} {B} {G} .\n""" .',
        PREFIX + ":g { :a :r :b } :h { :b :r :c }",
        PREFIX + ":b :r :a .\n" * 9000 + "GRAPH :g { :a :r :b }",
        f"{G} {{\n{A} {R} {B}\n}}",
        f"graph _:g {{ {A} {R} {B} }}",
        f"{{ {A} {R} {B} . }}",
        '[{"@id": "http://z.org/a", "http://z.org/r": [{"@id": "http://z.org/b"}]}]',
        '{"@id": "g", "@graph": {"@id": "a", "r": {"@id": "b"}}, "@context": {"@vocab": "http://z.org/"}}',
        '{"@context": {"@vocab": "http://z.org/"}, "@id": "a", "r": {"@id": "b", "graphs": []}, "r": {"@id": "c"}}',
    ],
    ids=range(12),
)
def test_each_is_told_by_its_content(write, text):
    kb = elasp.load(write("file", text))
    assert _ids(kb, "r value b") == ["a"] and not kb.warnings


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"{A} {R} {B} {G} .\n{A} {R} .", r"file:2:\d+: malformed N-Quads"),
        (PREFIX + ":g {\n:a :r }", r"file:3:\d+: malformed TriG"),
        ('{"@id": "a",\n"r": }', r"file:2:\d+: the JSON is broken"),
        ('{"@context": {},\n"@id": 5,\n"r": 1\n}', "file:2: malformed JSON-LD: @id"),
        ('{"@id": "a", "r": ' + '{"r": ' * 5000 + "1" + "}" * 5001, "nested too deeply"),
        ('{"@id": "a",\n"@context": "terms.json"}', r"file:2: .* there is no file .*terms\.json"),
        ('{"@context": "file"}', "includes itself"),
        ('// saved, by hand\n{"@id": "a", "r": 1}', "file:1:1: the JSON is broken"),
        ('```json\n{"@id": "a"}\n```', "file:1:1: the JSON is broken"),
    ],
    ids=range(9),
)
def test_faults(write, text, message):
    with pytest.raises(elasp.InputError, match=message):
        elasp.load(write("file", text))


def test_a_remote_context_is_named_and_the_advice_works(write):
    data = write("a.jsonld", json.dumps({"@context": REMOTE} | LAMP))
    with pytest.raises(elasp.InputError, match=f"a.jsonld:1: the context {REMOTE} is needed") as raised:
        elasp.load(data)
    write("catalog-v001.xml", raised.value.cause[raised.value.cause.index("<catalog>") :])
    for kind in ("Light", "Torch"):  # the cache must notice the change
        write("context.jsonld", json.dumps({"@context": {"Lamp": f"http://z.org/{kind}"}}))
        assert _ids(elasp.load(data), kind) == ["a"]


@pytest.mark.parametrize(
    "context",
    [
        "outer.json",
        [{"x": "http://x.org/"}, REMOTE + "/"],
        {"@version": 1.1, "@import": "terms.json"},
        {"Lamp": {"@id": "http://z.org/Lamp", "@context": "terms.json"}},
    ],
)
def test_contexts_refer_to_others(write, context):
    terms = {"z": "http://z.org/", "Lamp": "z:Lamp", "by": {"@id": "z:maker", "@type": "@id"}, "unused": "z:u"}
    write("terms.json", json.dumps({"@context": terms}))
    write("outer.json", json.dumps({"@context": ["terms.json", {"@base": "http://x.org/"}]}))
    write("catalog-v001.xml", f'<catalog><uri name="{REMOTE}" uri="terms.json"/></catalog>')
    kb = elasp.load(write("a.jsonld", json.dumps([{"@context": context, **LAMP, "by": "z:al"}] * 60, indent=1)))
    assert _ids(kb, "<http://z.org/Lamp> and <http://z.org/maker> value <http://z.org/al>") == ["a"]
    assert not kb.warnings


def test_nothing_is_dropped_in_silence(write):
    kb = elasp.load(write("a.jsonld", json.dumps(LAMP | {"watts": 40, "@Type": "Light"})))
    assert _ids(kb, "watts value 40") == ["a"]
    assert [each.rpartition(": ")[2] for each in kb.warnings] == ["watts", "@Type"]
    assert "catalog-v001.xml" in elasp.load(write("c.jsonld", '{"@context": {}}')).warnings[0]


def test_whole_numbers_and_fractions_compare(write):
    nodes = [{"@id": name, "http://z.org/kg": kg} for name, kg in zip("abc", (2, 2.5, 30.25), strict=True)]
    assert _ids(elasp.load(write("a.jsonld", json.dumps(nodes))), "kg <= 2.5") == ["a", "b"]


@pytest.mark.parametrize("suffix", ["nq", "trig", "jsonld"])
def test_the_shared_cases(suffix):
    assert _ids(elasp.load(shared(f"cases/rdf/shop.{suffix}")), "Product") == ["p1"]
