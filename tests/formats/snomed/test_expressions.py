import json
import re

import pytest
from support import SAMPLES, shared

import elasp

SAMPLE = SAMPLES / "snomed"
GROUP = "609096000 some"


@pytest.fixture
def kb():
    return elasp.load(SAMPLE)


def meaning(kb, text):
    return kb.extended("someone Type Thing").relax(text).query


@pytest.mark.parametrize(
    ("expression", "concept"),
    [
        ("1100004 |singed  WING|", "1100004"),
        ("=== 1100002+SCTID:1100003 |Scorch (disorder)|", "1100002 and 1100003"),
        ("1100001:2000001=1200002", f"1100001 and {GROUP} (2000001 some 1200002)"),
        (
            "1100001 : 2000001 = 1200002, 2000002 = 1300001",
            f"1100001 and {GROUP} (2000001 some 1200002) and {GROUP} (2000002 some 1300001)",
        ),
        (
            "1100001 :\r\n{2000001 = 1200002, 2000002 = 1300001} {2000001 = 1200004}",
            f"1100001 and {GROUP} (2000001 some 1200002 and 2000002 some 1300001) and {GROUP} (2000001 some 1200004)",
        ),
        (
            "1100001 : 2000001 |Site| = (1200002 : 2000003 = 1400001)",
            f"1100001 and {GROUP} (2000001 some (1200002 and 2000003 some 1400001))",
        ),
        ("1500001 : 2000004 = #-0.50", f'1500001 and {GROUP} (2000004 value "-0.5"^^xsd:decimal)'),
        ('1500001 : 2000004 = "a |\\"b"', f'1500001 and {GROUP} (2000004 value "a |\\"b")'),
        ("1500001 : 2000004 = TRUE", f'1500001 and {GROUP} (2000004 value "true"^^xsd:boolean)'),
    ],
)
def test_meanings(kb, expression, concept):
    assert meaning(kb, expression) == concept


def test_statements(kb):
    assert kb.entails("(1500001 : 2000004 = #3) === (1500002 |Potion of three drops|)")
    assert not kb.entails("(1500001 : 2000004 = #4) <<< (1500002)")
    assert kb.entails("(1100004) <<< (1100001 : 2000001 = 1200002, 2000002 = 1300001)")
    assert not kb.entails("1100001 : 2000001 = 1200002, 2000002 = 1300001 <<< 1100004")
    assert not kb.entails("1100004 === 1100002")
    assert not kb.warnings


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("1200002 |Tail|", "1200002 is |Wing|, not |Tail|"),
        ("1100001 : 2000001 |Side| = 1200002", "2000001 is |Site|, not |Side|"),
        ("<<< 1200002", "which subtype"),
        ("1200002 : {2000003 = 1400001}", "never groups 2000003"),
    ],
)
def test_warnings(kb, text, warning):
    kb.instances(text)
    assert [each for each in kb.warnings if warning in each]


def test_without_an_mrcm_the_guide_tells_the_groups():
    kb = elasp.load()
    assert kb.entails("100001:272741003=100002,100003=100004 <<< 100001:{100003=100004}")
    expected = f"100001 and 272741003 some 100002 and {GROUP} (100003 some 100004)"
    assert meaning(kb, "100001:272741003=100002,100003=100004") == expected
    assert [each for each in kb.warnings if "OWL guide" in each]


@pytest.mark.parametrize(
    "text",
    [
        *("<< 1100001", "< 1100001", "<1100001 |Ailment|", "^ 1100001", ">! 1100001", "* : 2000001 = 1200002"),
        *("1100001 MINUS 1100002", "1100001 |Ailment| OR 1100002", "1100001 AND << 1100002"),
        *("1100001 : 2000001 = << 1200001", "1100001 : [1..2] 2000001 = 1200002", "1500001 : 2000004 >= #3"),
    ],
)
def test_ecl_is_refused_by_name(kb, text):
    with pytest.raises(elasp.InputError, match="ECL"):
        kb.instances(text)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1100001 |Ailment", "query:1:9: this `|` is never closed"),
        ("1100001 :\n2000001 =", "query:2:10: unexpected end"),
        ("1100001 : 2000001 = 12", "unexpected `12`"),
        ("1100001 : 2000001 = 1999999", "unknown class 1999999"),
        ("1100001 : 2000001 = #1", "it names a role"),
        ("1100007 |Burnt wing|", "use 1100004"),
        ("1100001" + " : 2000001 = (1100001" * 500 + ")" * 500, "nested more than"),
    ],
)
def test_faults(kb, text, cause):
    with pytest.raises(elasp.ElaspError, match=re.escape(cause)):
        kb.instances(text)


@pytest.mark.parametrize("allow_new_names", [False, True])
def test_el_keeps_its_meaning(allow_new_names):
    text = "DataProperty: 100001:200001\na 100001:200001 300001\nb Type 100001 and 200001"
    kb = elasp.loads(text, allow_new_names=allow_new_names)
    assert [each.id for each in kb.instances("100001:200001 = 300001")] == ["a"]
    assert [each.id for each in kb.instances("100001 AND 200001 # << 100001")] == ["b"]


def test_batches_and_requirements(cli, write):
    cases = write("cases.el", "d1 Type 1100005\nd2 Type 1100006\nd3 Type 1500002")
    batch = write("batch.tsv", "id\tquery\nq\t1500001 |Potion| : {2000004 = #3}, 2000001 = 1200002\n")
    outcome = cli("relax", SAMPLE, cases, "--queries", batch, "--top", "1", "--format", "json")
    assert [each["id"] for each in outcome.json["answers"]] == ["d3"]
    outcome = cli("relax", SAMPLE, cases, "-q", "1100001", "--require", "1100001:2000001=1200002", "--format", "json")
    assert [each["id"] for each in outcome.json["answers"]] == ["d1"]


def test_the_specifications_examples():
    examples = json.loads(shared("data/rf2/expressions.json").read_text())
    assert len(examples) == 23
    for text in examples.values():
        ids = set(re.findall("[0-9]{6,}", text))
        assert set(re.findall("[0-9]{6,}", meaning(elasp.load(), text))) - {"609096000"} == ids
