"""Following links backwards, and inverse and symmetric roles. `test_beside_hermit.py` has more."""

import ast
import json
import os
import random

import clingo
import pytest
from support import scores

import elasp
from elasp.formats.el.reader import read_el
from elasp.logic.printing import show_axiom

SEEDS = range(*map(int, os.environ.get("ELASP_INVERSE_SEEDS", "0-12").split("-")))
PEOPLE, CLASSES = "abcdef", "ABC"
BOOKS = """DataProperty: year
b1 by ann
b2 by ann
b3 by bob
b1 Type Novel and year value 1975
b2 Type Poem and year value 1990
b3 Type Novel and year value 1960
"""


def _ids(kb, query):
    return {each.id for each in kb.instances(query)}


def _query(rng, depth):
    """As a class, or a list of conjuncts, or a role with whether it is followed backwards and its filler."""
    if not depth or rng.random() < 0.2:
        return rng.choice([*CLASSES, "Thing", "{a}", "n >= 3"])
    if rng.random() < 0.3:
        return [_query(rng, depth), _query(rng, depth - 1)]
    return rng.choice("rst"), rng.random() < 0.65, _query(rng, depth - 1)


def _text(query, backward="inverse {}"):
    if isinstance(query, str):
        return query
    if isinstance(query, list):
        return " and ".join(_text(each, backward) for each in query)
    role, is_backward, filler = query
    return f"{backward.format(role) if is_backward else role} some ({_text(filler, backward)})"


def _meaning(query, members, links):
    if isinstance(query, str):
        return members[query]
    if isinstance(query, list):
        return set.intersection(*(_meaning(each, members, links) for each in query))
    role, is_backward, filler = query
    ends = _meaning(filler, members, links)
    pairs = [(y, x) if is_backward else (x, y) for x, each, y in links if each == role]
    return {x for x, y in pairs if y in ends}


def _world(rng, with_axioms):
    """Its text, and all that follows from it by brute force."""
    links = {(rng.choice(PEOPLE), rng.choice("rst"), rng.choice(PEOPLE)) for _ in range(rng.randint(3, 10))}
    numbers = {each: rng.randrange(6) for each in rng.sample(PEOPLE, 4)}
    members = {name: set(rng.sample(PEOPLE, 2)) for name in CLASSES}
    lines = [
        f"ObjectProperty: r, s, t\nDataProperty: n\nIndividual: {', '.join(PEOPLE)}",
        *map(" ".join, sorted(links)),
    ]
    lines += [f"{each} n {number}" for each, number in numbers.items()]
    lines += [f"{each} Type {name}" for name in CLASSES for each in sorted(members[name])]
    members |= {"Thing": set(PEOPLE), "{a}": {"a"}, "n >= 3": {each for each in numbers if numbers[each] >= 3}}
    forms = ["{0} InverseOf {1}", "Symmetric: {0}", "{0} SubPropertyOf {1}", "{0} o {1} SubPropertyOf {1}"]
    forms += ["{0} some {2} SubClassOf {3}", "{0} Domain {3}", "{0} Range {3}", "{2} SubClassOf {0} value a"]
    axioms = [
        (rng.choice([0, 0, 1, *range(len(forms))]), *rng.choices("rst", k=2), *rng.choices(CLASSES, k=2))
        for _ in range(rng.randint(1, 5) * with_axioms)
    ]
    known = None
    while known != (known := (len(links), sum(map(len, members.values())))):
        for form, one, other, sub, sup in axioms:
            first, second = ([(x, y) for x, role, y in links if role == each] for each in (one, other))
            links |= {
                0: {(y, other, x) for x, y in first} | {(y, one, x) for x, y in second},
                1: {(y, one, x) for x, y in first},
                2: {(x, other, y) for x, y in first},
                3: {(x, other, z) for x, y in first for start, z in second if start == y},
                7: {(x, one, "a") for x in members[sub]},
            }.get(form, set())
            members[sup] |= {
                4: {x for x, y in first if y in members[sub]},
                5: {x for x, _ in first},
                6: {y for _, y in first},
            }.get(form, set())
    return "\n".join([*lines, *(forms[form].format(*names) for form, *names in axioms), ""]), members, links


@pytest.mark.parametrize("seed", SEEDS)
def test_exact_answers_are_those_of_brute_force(seed):
    rng = random.Random(seed)
    text, members, links = _world(rng, True)
    kb = elasp.loads(text)
    for query in [*CLASSES, *(_query(rng, 3) for _ in range(4))]:
        expected, typed = _meaning(query, members, links), _text(query)
        assert _ids(kb, typed) == expected, (text, typed)
        assert set(scores(kb.relax("Thing", require=typed))) == expected
        assert set(scores(kb.relax("Thing", exclude=typed))) == set(PEOPLE) - expected
        for measure in ("elastiq", "coverage"):
            answers = kb.relax(typed, measure=measure, explain=True)
            assert {each.id for each in answers if each.exact} == expected, (text, typed, measure)
            assert {each.id for each in answers if each.score > 1 - 1e-9} == expected, (text, typed, measure)
    for link in [(rng.choice(PEOPLE), rng.choice("rst"), rng.choice(PEOPLE)), *rng.sample(sorted(links), 2)]:
        result = kb.entails(" ".join(link), why=True)
        assert bool(result) == (link in links), (text, link)
        if result:
            assert elasp.loads("\n".join(each.axiom for each in result.why)).entails(" ".join(link))


@pytest.mark.parametrize("seed", SEEDS)
def test_scores_are_those_of_reversed_links_written_out(seed):
    rng = random.Random(seed)
    text, _, links = _world(rng, False)
    text += "A SubClassOf B\n" * (seed % 2)
    query = [("r", True, _query(rng, 2)), _query(rng, 2)]
    # An individual that a query names brings only its own links along, and none that lead to it.
    query = ast.literal_eval(repr(query).replace("{a}", "C"))
    used = [role for role in "rst" if f"inverse {role}" in _text(query)]
    reversed_links = "".join(f"{y} back_{role} {x}\n" for x, role, y in sorted(links) if role in used)
    kb, written = elasp.loads(text), elasp.loads(f"{text}ObjectProperty: back_r, back_s, back_t\n{reversed_links}")
    for name in ("elastiq", "coverage"):
        found = kb.relax(_text(query), measure=elasp.Measure(name, weights={"r": 3}))
        expected = written.relax(_text(query, "back_{}"), measure=elasp.Measure(name, weights={"r": 3, "back_r": 3}))
        assert scores(found) == pytest.approx(scores(expected), abs=1e-7), (text, _text(query), name)


@pytest.mark.parametrize("measure", ["elastiq", "coverage"])
def test_spellings_and_explanations(measure):
    kb = elasp.loads(BOOKS)
    assert _ids(kb, "inverse by some Novel") == _ids(kb, "INVERSE('by') some Novel") == {"ann", "bob"}
    assert _ids(kb, "by some inverse (by) value b2") == {"b1", "b2"}
    answers = kb.relax("inverse by some (Novel and year >= 1970)", measure=measure, explain=True, top=2)
    assert kb.relax(answers.query, measure=measure, explain=True, top=2) == answers
    part = answers[1].explanation[0]
    assert (answers[1].id, part.concept, part.by) == ("bob", "inverse by some (Novel and year >= 1970)", "b3")
    assert part.parts[-1].by == "1,960, which is 10 under" and "\0" not in repr(list(answers))
    assert kb.complete


@pytest.mark.parametrize(
    "line",
    [
        *("inverse SubClassOf value some C", "inverse some (value some C) SubClassOf D", "inverse r b"),
        *("a inverse b", "inverse(a)", "inverse(a, b)", "A SubClassOf inverse and value some B"),
    ],
)
def test_inverse_is_still_a_name(line):
    assert "'inverse'" in show_axiom(read_el(line, "").axioms[0])


def test_what_cannot_step_back_says_so():
    kb, query = elasp.loads(BOOKS), "inverse by some Novel"
    for ask in (
        lambda: kb.similarity(query, "Novel"),
        lambda: kb.mimic(query, "ann"),
        lambda: kb.relax(query, measure="pairing"),
        lambda: kb.relax(query, measure="homomorphism"),
        lambda: kb.entails(f"ann Type {query}"),
        lambda: kb.facts(query),
    ):
        with pytest.raises(elasp.UnsupportedError, match="`inverse`"):
            ask()
    with pytest.raises(elasp.InputError, match="`inverse` takes a role with `some` or `value`"):
        kb.instances("inverse by only Novel")
    kb = elasp.loads(f"{BOOKS}Novelist EquivalentTo {query}")
    assert not kb.complete and [each.line for each in kb.check().unsupported] == [8]


@pytest.mark.parametrize(
    ("more", "query", "is_complete"),
    [
        ("Symmetric: by", "Novel", True),
        ("Symmetric: by\nNovel SubClassOf by some Poem", "Novel", False),
        ("b1 Type cites some (by value bob)", "inverse by some Poem", False),
    ],
)
def test_links_with_an_unnamed_end_are_not_turned(more, query, is_complete):
    kb = elasp.loads(BOOKS + more)
    assert kb.instances(query) and kb.complete == is_complete


def test_inverse_roles_are_converted_proved_and_embedded(tmp_path):
    kb = elasp.loads(BOOKS + "wrote InverseOf by\nSymmetric: knows\nann knows bob\nwrote some Poem SubClassOf Poet")
    for suffix in ("el", "owl", "ttl", "ofn", "owx", "omn"):
        kb.convert(tmp_path / f"out.{suffix}")
        again = elasp.load(tmp_path / f"out.{suffix}", cache=False)
        assert _ids(again, "knows some Poet") == {"bob"} and (again.complete or suffix == "omn")
    assert "wrote InverseOf by" in repr(kb.proof("ann Type Poet"))
    control = clingo.Control(["--warn=none"])
    kb.add_to(control)
    control.add("base", [], 'elasp_related("cy", "knows", "ann").')
    control.ground([("base", [])])
    atoms = {str(each.symbol) for each in control.symbolic_atoms}
    assert {'elasp_relation("ann","knows","cy")', 'elasp_instance("ann","Poet")'} <= atoms
    assert "elasp_incomplete" not in atoms


def test_a_reflexive_role_links_each_individual_to_itself():
    kb = elasp.loads("Reflexive: r\nIndividual: a, d\nb r c")
    assert _ids(kb, "r value a") == _ids(kb, "inverse r value a") == {"a"}
    assert _ids(kb, "inverse r value b") == {"b", "c"} and _ids(kb, "inverse r some Thing") == set("abcd")


def test_obo_files_give_inverse_roles(write):
    obo = "format-version: 1.4\n\n[Typedef]\nid: X:1\ninverse_of: X:2\n\n[Typedef]\nid: X:3\nis_symmetric: true\n"
    graph = json.dumps({"graphs": [{"edges": [{"sub": "X:1", "pred": "inverseOf", "obj": "X:2"}]}]})
    links = write("links.el", "a X:1 b\na X:3 c")
    assert elasp.load(write("x.obo", obo), links).entails("b X:2 a\nc X:3 a")
    assert elasp.load(write("x.json", graph), links).entails("b X:2 a")
