"""A knowledge base that was extended, by text or by a file, answers like one that is loaded afresh."""

import gc
import os
import pickle
import random
import weakref
from collections import Counter

import pytest
from support import SAMPLES, scores

import elasp
from elasp.asp import completion
from elasp.models import cache, sources
from elasp.models.reasoner import Reasoner
from elasp.models.reuse import sections

SEEDS = range(*map(int, os.environ.get("ELASP_REUSE_SEEDS", "0-30").split("-")))


@pytest.fixture(autouse=True)
def _own_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("ELASP_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def ways(monkeypatch):
    """Counts the models that were made from an origin's."""
    taken, grafted = Counter(), sections.grafted
    monkeypatch.setattr(sections, "grafted", lambda *given: taken.update(["grafted"]) or grafted(*given))
    return taken


def _outcome(call, *arguments, **options):
    try:
        return call(*arguments, **options)
    except elasp.ElaspError as error:
        return repr(error)


def _ranking(kb, query, measure):
    answers = kb.relax(query, threshold=0, measure=measure)
    return [(each.id, each.label, round(each.score, 9), each.exact) for each in answers]


def _verdict(kb):
    found = kb.check()
    return found.consistent, found.counts, found.unsatisfiable, found.unsupported, sorted(found.why)


def _everything(kb, queries):
    found = {"notes at first": (kb.warnings, kb.complete)}
    for query in queries:
        found["instances", query] = _outcome(lambda query=query: list(kb.instances(query)))
        for measure in ("elastiq", "coverage"):
            found[measure, query] = _outcome(_ranking, kb, query, measure)
    found |= {"check": _verdict(kb), "classes": _outcome(kb.classify), "types": _outcome(lambda: list(kb.realize()))}
    return found | {"notes": (kb.warnings, kb.complete)}


class _Generator:
    def __init__(self, seed):
        self.rng = rng = random.Random(seed)
        rare = ("nominal", "key", "top", "self", "numbers", "bounds", "beyond")
        self.has = {each: rng.random() < 0.13 for each in rare}
        self.has |= {each: rng.random() < 0.4 for each in ("range", "chain", "disjoint", "value")}
        self.classes, self.roles, self.individuals = list("BDFH"), list("rt"), [f"i{n}" for n in range(1, 12, 2)]

    def concept(self, depth=2, values=False):
        pick, chance = self.rng.choice, self.rng.random()
        if depth == 0 or chance < 0.35:
            return pick(self.classes)
        if values and chance < 0.47:
            return f"({pick(self.roles)} value {pick(self.individuals)})"
        if chance < 0.8:
            return f"({pick(self.roles)} some {self.concept(depth - 1, values)})"
        return f"({self.concept(depth - 1, values)} and {self.concept(depth - 1, values)})"

    def axiom(self, feature):
        pick = self.rng.choice
        one, other, role, who = pick(self.classes), pick(self.classes), pick(self.roles), pick(self.individuals)
        options = {
            "plain": [f"{self.concept()} SubClassOf {self.concept()}", f"{one} EquivalentTo {self.concept()}"],
            "nominal": [f"{one} SubClassOf {{{who}}}", f"{who} SameAs {pick(self.individuals)}"],
            "value": [f"{one} SubClassOf {role} value {who}", f"{role} value {who} SubClassOf {one}"],
            "key": [f"Class: {one}\n    HasKey: {role}"],
            "top": [f"owl:topObjectProperty some {one} SubClassOf {other}", f"Thing SubClassOf {one}"],
            "self": [f"{role} Self SubClassOf {one}", f"{one} SubClassOf {role} Self", f"Reflexive: {role}"],
            "numbers": [f"{who} Type size value {self.rng.randrange(9)}", f"{one} SubClassOf size value 4"],
            "bounds": [f"size > 3 SubClassOf {one}", f"{one} SubClassOf size < 7"],
            "beyond": [f"{one} SubClassOf {role} only {other}", f"{who} Type not {self.concept(1, True)}"],
            "range": [f"{role} Range {one}", f"{role} Domain {other}"],
            "chain": [f"Transitive: {role}", f"{role} o {pick(self.roles)} SubPropertyOf r", "r SubPropertyOf t"],
            "disjoint": [f"{one} and {role} some {other} SubClassOf Nothing", f"{one} DisjointWith Z"],
        }
        return pick(options[feature])

    def assertion(self):
        pick, chance = self.rng.choice, self.rng.random()
        if chance < 0.35:
            return f"{pick(self.individuals)} {pick(self.roles)} {pick(self.individuals)}"
        return f"{pick(self.individuals)} Type {'Z' if chance < 0.42 else self.concept(self.rng.randrange(3), True)}"

    def start(self):
        features = ["plain"] * 3 + [each for each, has in self.has.items() if has for _ in range(2)]
        lines = [*map(self.axiom, features), *(self.assertion() for _ in range(self.rng.randrange(7)))]
        alike = [f"{each} Type r some B" for each in self.rng.sample(self.individuals, 3)]
        frames = [*(f"Class: {each}" for each in self.classes), "ObjectProperty: r", "ObjectProperty: t"]
        return "\n".join([*lines, *alike, *frames, "DataProperty: size"])

    def addition(self):
        rng = self.rng
        self.individuals.append(f"i{rng.randrange(0, 14, 2)}")
        self.classes += rng.sample("ACEG", rng.random() < 0.3)
        self.roles += rng.sample("qs", rng.random() < 0.2)
        lines = [self.assertion() for _ in range(rng.randint(1, 3))]
        return "\n".join(lines + [self.axiom(rng.choice(["plain", *self.has]))] * (rng.random() < 0.2))

    def queries(self):
        last = [f"size <= 4 and {self.concept(1)}"] * (self.has["numbers"] or self.has["bounds"])
        return [f"{self.concept()} and {self.concept()}", self.concept(2, values=True), *last]


def test_random_additions(write, ways, monkeypatch):
    monkeypatch.setattr(Reasoner, "justify", lambda *_: [])  # it would take most of the time
    for seed in SEEDS:
        make = _Generator(seed)
        files = [write("start.el", make.start()).name]
        first = kb = elasp.load(*files, cache=False, allow_new_names=True)
        own_queries = make.queries()
        before = _everything(first, own_queries) if seed % 4 == 0 else None
        for name in ("text", "text 2")[: 1 + seed % 2]:
            text = make.addition()
            kb = kb.extended(text)
            files.append(write(name, text).name)
        queries = make.queries()
        found = _everything(kb, queries)
        assert found == _everything(elasp.load(*files, cache=False, allow_new_names=True), queries), seed
        ways.update(["whole"] * (kb._sources.addition is None) + ["inconsistent"] * (not found["check"][0]))
        if before:
            assert _everything(first, own_queries) | {"notes at first": 0} == before | {"notes at first": 0}, seed
    assert ways["grafted"] > len(SEEDS) / 10 and ways["whole"] and ways["inconsistent"]


_OBO = """format-version: 1.2
[Term]\nid: T:1\nname: Sign\nsynonym: "Finding" EXACT []\n
[Term]\nid: T:2\nname: High fever\nalt_id: T:20\nis_a: T:1\n
[Term]\nid: T:3\nname: Cough\nis_a: T:1\nrelationship: part_of T:2\n
[Term]\nid: T:4\nname: Cough\n
[Term]\nid: T:5\nname: Ague\nis_obsolete: true\nreplaced_by: T:2\n
[Typedef]\nid: part_of\nname: part of\nxref: BFO:0000050\n
[Typedef]\nid: R:1\nname: shows sign\n"""
_TURTLE = """@prefix ex: <http://example.org/> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
ex:onto a owl:Ontology ; owl:imports <http://example.org/missing> .
ex:Patient a owl:Class . ex:ann a ex:Patient ; ex:knows ex:bob . ex:ghost rdfs:label "Spirit" ."""
_CLASSES = ["T:1", "T:2", "T:2", "T:20", "T:5", "T:9", "Sign", "'High fever'", "T_3", "Cough", "Patient", "Finding"]
_CLASSES += ["ex:Patient", "Thing", "New", "ann", "12"]
_ROLES = ["shows", "shows", "R:1", "part_of", "shows_sign", "'shows sign'", "knows", "involved_in", "RO:0002331", "age"]
_INDIVIDUALS = [
    "ann",
    "bob",
    "cy",
    "dee",
    "ex:ann",
    "ex:cy",
    "D:1",
    "D:2",
    "D_1",
    "ghost",
    "Sign",
    "Gene",
    "12",
    "A_B:1",
]


def _random_file(rng, size):
    def pick(options):
        return rng.choice(options[: rng.choice([3, len(options)])])

    def lines(*makers):
        return "".join(rng.choice(makers)() + "\n" for _ in range(size))

    def gaf_row():
        cells = ["D", pick("123"), pick(["Gene", "Spirit", "ann", "Sign"]), pick(["", "", "", "part_of", "NOT"])]
        return "\t".join(
            [*cells, pick(_CLASSES[:6]), "P:1", "IEA", "", "P", "", "", "protein", "taxon:1", "20200101", "X"]
        )

    who, role, term = (lambda options=options: pick(options) for options in (_INDIVIDUALS, _ROLES, _CLASSES))
    chance = rng.random()
    if chance < 0.15:
        return ".gaf", "!gaf-version: 2.1\n" + lines(gaf_row)
    if chance < 0.4:
        rows = lines(lambda: f"{who()},{role()},{term()}", lambda: f"{who()},type,{term()}")
        return ".csv", "individual,role,class\n" + rows + f"{who()},{role()},{who()}\n" * (chance < 0.22)
    usual = [lambda: f"{who()} Type {term()}", lambda: f"{who()} Type {role()} some {term()}"] * 4
    return ".el", lines(
        *usual,
        lambda: f"{who()} {pick([*_ROLES, 'isa'])} {who()}",
        lambda: f'Individual: {who()}\n    Annotations: rdfs:label "{pick(["Ann B", "cy", "Gene", "Cough"])}"',
        lambda: rng.choice(["Prefix: ex: <http://example.org/>", "DataProperty: age", "ObjectProperty: isa"]),
    )


def _reading(*files, **options):
    """All that reading decides."""
    kb = elasp.load(*files, **options)
    vocabulary = kb._reasoner.vocabulary
    axioms = list(kb._sources.ontology().located_axioms())
    found = vocabulary, list(vocabulary.lexicon.synonyms()), axioms, kb.warnings, kb.complete, kb.files, kb.fingerprint
    return found, kb._sources.addition is not None


def test_random_files_whose_names_bear_on_each_other(write):
    added = Counter()
    for seed in range(SEEDS.start * 5, SEEDS.stop * 5):
        rng = random.Random(seed)
        files = [write("t.obo", _OBO), *[write("o.ttl", _TURTLE)] * (rng.random() < 0.3)]
        for place, size in enumerate([3] * rng.randint(0, 2) + [rng.randint(1, 2) for _ in range(2)]):
            _outcome(elasp.load, *files)
            suffix, content = _random_file(rng, size)
            files.append(write(f"{place}{suffix}", content))
        reused, afresh = _outcome(_reading, *files), _outcome(_reading, *files, cache=False)
        assert reused[0] == afresh[0] if isinstance(afresh, tuple) else reused == afresh, seed
        added[files[-1].suffix] += reused[1] is True
        cache.clear()
    assert added[".el"] > len(SEEDS) / 2 and added[".csv"]


def _forbid_reading(monkeypatch):
    monkeypatch.setattr(sources, "load_ontology", None)


def test_only_the_affected_individuals_go_to_clingo(monkeypatch):
    people = "\n".join(f"p{number} Type likes some Food{number}" for number in range(30))
    kb = elasp.loads(f"knows some Cook SubClassOf Fed\np1 knows p2\np2 knows p3\np4 knows p5\n{people}")
    assert not kb.instances("Fed")
    more, problems, complete = kb.extended("p2 Type Cook\nnew knows p2"), [], completion.complete
    monkeypatch.setattr(completion, "complete", lambda *given: problems.append(given[0]) or complete(*given))
    assert [each.id for each in more.instances("Fed")] == ["new", "p1"]
    ids = more._reasoner.vocabulary.ids
    assert [{ids[node] for node in each.roots} for each in problems] == [{"Thing", "new", "p1", "p2"}]
    assert not kb.instances("Fed")


def test_a_look_alike_keeps_its_name_when_its_twin_changes():
    kb = elasp.loads("a1 Type A\na2 Type A\nx r a2\ny r a1").extended("a1 Type B")
    assert [each.id for each in kb.instances("r some B")] == ["y"]
    assert "a2" in kb.model(individuals=["x"]).dot and "a1" not in kb.model(individuals=["x"]).dot


def test_a_further_file_is_added_to_the_cached_ones(cli, write, monkeypatch):
    files = SAMPLES / "servers.el", write("more.el", "fern Type Server and hasLoad some Low")
    question = "-q", "Server and hasLoad some Low", "--format", "json"
    expected = cli("relax", *files, *question, "--no-cache")
    cli("relax", files[0], *question)
    _forbid_reading(monkeypatch)
    assert cli("relax", *files, *question) == cli("relax", *files, *question) == expected
    assert "fern" in expected.out


def test_large_files_are_cached_apart_from_a_small_one_that_changes(write, monkeypatch):
    monkeypatch.setattr(sources, "_BYTES_OF_A_LONG_READ", 100)
    elasp.load(SAMPLES / "servers.el", write("more.el", "fern Type Server")).relax("Server")
    _forbid_reading(monkeypatch)
    found = scores(elasp.load(SAMPLES / "servers.el", write("more.el", "moss Type Server")).relax("Server", top=99))
    assert found["moss"] == 1 and "fern" not in found


def test_a_file_that_is_also_imported_counts_once(write):
    write("catalog-v001.xml", '<catalog><uri name="http://example.org/missing" uri="more.el"/></catalog>')
    files = write("o.ttl", _TURTLE), write("more.el", "zed Type Patient")
    elasp.load(files[0])
    assert _reading(*files) == _reading(*files, cache=False)


def test_added_assertions_are_not_stored_and_keep_no_other_addition_alive():
    kb = elasp.load(SAMPLES / "servers.el")
    kb.relax("Server")
    entries = {each.path for each in cache.entries()}
    between = kb.extended("fern Type Server")
    last, gone = between.extended("moss Type Server"), weakref.ref(between._sources)
    del between
    assert scores(last.relax("Server", top=99))["fern"] == 1
    assert {each.path for each in cache.entries()} == entries
    gc.collect()
    assert gone() is None
    assert pickle.loads(pickle.dumps(last._reasoner)).vocabulary.named(2, "moss") == ["moss"]
    assert len({kb.fingerprint, last.fingerprint}) == 2 and last.files == (SAMPLES / "servers.el",)


def test_a_clash_cites_the_addition():
    kb = elasp.loads("A DisjointWith B\nx Type A")
    (causes,) = kb.extended("y Type A\nx Type B").check().why.values()
    assert {(each.file, each.line) for each in causes} == {("text", 1), ("text", 2), ("text 2", 2)}
    assert kb.check().consistent


def test_a_fault_in_the_text_is_placed():
    kb = elasp.loads("A SubClassOf B")
    with pytest.raises(elasp.InputError) as error:
        kb.extended("x Type A\ny Type (A")
    assert (error.value.source, error.value.line) == ("text 2", 2)
    with pytest.raises(elasp.ParameterError, match="must be text"):
        kb.extended(None)
    assert kb.extended("").entails("A SubClassOf B")
