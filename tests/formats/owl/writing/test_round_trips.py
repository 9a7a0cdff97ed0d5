"""What elasp writes means the same when elasp or the OWL API reads it back, or else it is refused."""

import dataclasses
import itertools
import os
import random
from pathlib import Path

import pytest
from generators import AWKWARD_NAMES
from support import owl_api

import elasp
from elasp.formats.linking import link
from elasp.formats.table import FORMATS, read_documents
from elasp.formats.text import decode
from elasp.logic import axioms as ax
from elasp.logic import concepts as co
from elasp.logic.names import BOTTOM_ROLE, BUILT_IN, NOTHING, OBO, RDFS, THING, TOP_ROLE, XSD, Kind
from elasp.logic.ontology import Document, Ontology
from elasp.logic.values.data_ranges import Datatype, Literal
from elasp.logic.values.literals import data_value

SEEDS = range(int(os.environ.get("ELASP_TEST_ROUND_TRIPS", 40)))
OWL_SYNTAXES = [each for each in elasp.syntaxes() if each != "el"]
NAMES = [
    *AWKWARD_NAMES,
    *("plain", "7", "Thing", "e\u0301", "a\nb", "a:b", "50%", "дружит"),
    *(f"http://x.org/a#{local}" for local in ("Big", "some", "9", "x.", "é", "o\u0308", "a-b", "Self")),
    *("http://x.org/b/Big", "http://x.org/id/4711", "http://x.org/end/", "http://x.org/?a=1&b='2'", "urn:x:(y),z"),
    *("http://x.org/%C3%A9", "http://x.org/😀", OBO + "T_1", OBO + "my_own#_2", OBO + "t#r", "mailto:a@x.org"),
    *("doi:10.1/x", OBO + "Class_1", OBO + "Facts_2"),
]
TEXTS = [
    *AWKWARD_NAMES,
    *("", " ", " padded ", "two\nlines", "tab\t", "end\\", '"', "\\n", "]]>", "a@en", "😀", "\x85\u2028", "\u202e"),
    *("\n[Term]\nOntology:\nClass: X\n", "# no comment"),
]
# Some syntaxes have no way to write these.
UNWRITABLE = ["a\rb", "a\x01b", "a\ufeffb"]


class Generator:
    def __init__(self, seed):
        self.rng = rng = random.Random(seed)
        names = rng.sample(NAMES, 12)
        self.classes = [*names[:4] * 3, THING, NOTHING]
        self.roles = [*names[4:7] * 4, TOP_ROLE, BOTTOM_ROLE]
        self.properties = names[7:9]
        self.individuals = [*names[9:], names[0]]
        self.texts = TEXTS + UNWRITABLE * 3 * (seed % 5 == 0)

    def literal(self):
        text = self.rng.choice(self.texts)
        typed = [("-3", "integer"), ("2.5", "decimal"), ("true", "boolean"), ("2001-02-03T04:05:06Z", "dateTime")]
        options = [(text, XSD + "string"), (text, "@de-ch"), *((value, XSD + name) for value, name in typed)]
        value = data_value("", *self.rng.choice(options + options[:2]))
        return Literal(value.lexical, value.datatype)

    def data_range(self):
        rng = self.rng
        bounds = (rng.choice((">", ">=")), Literal("-1", XSD + "integer")), ("<", Literal("2.5", XSD + "decimal"))
        parts = [
            *(Datatype(iri) for iri in (XSD + "integer", RDFS + "Literal", "http://x.org/types#small", "tiny")),
            Datatype(XSD + "decimal", bounds[: rng.randint(1, 2)]),
            Datatype(XSD + "integer", (("<=", Literal("9", XSD + "integer")),)),
            self.literal(),
        ]
        return tuple(rng.sample(parts, rng.choice((1, 1, 2))))

    def concept(self, depth=2):
        pick = self.rng.choice
        if depth == 0 or self.rng.random() < 0.4:
            return pick(self.classes)
        role, first, second = pick(self.roles), self.concept(depth - 1), self.concept(depth - 1)
        nominal = co.Nominal(pick(self.individuals))
        return pick(
            [
                *(co.conjunction([first, second]), co.disjunction([first, second]), co.Not(first)),
                *(co.Some(role, first), co.Only(role, first), co.Some(role, nominal), nominal, co.HasSelf(role)),
                co.Cardinality(role, pick(("min", "max", "exactly")), pick((0, 2)), first),
                data_value(pick(self.properties), *self.literal()),
                co.DataSome(pick(self.properties), self.data_range()),
            ]
        )

    def axiom(self):
        rng, pick, concept = self.rng, self.rng.choice, self.concept
        role, name, individual = pick(self.roles), pick(self.properties), pick(self.individuals)
        size = rng.randint(2, 3)
        concepts, individuals = tuple(concept() for _ in range(size)), tuple(rng.sample(self.individuals, size))
        return pick(
            [
                *(ax.SubClassOf(concept(), concept()) for _ in range(3)),
                *(ax.EquivalentClasses(concepts), ax.DisjointClasses(concepts)),
                ax.SubPropertyOf(tuple(rng.choices(self.roles, k=rng.randint(1, 3))), role),
                ax.SubPropertyOf((role, role), role),
                ax.EquivalentProperties(tuple(rng.sample(self.roles[:3], size))),
                ax.InverseProperties(role, pick(self.roles)),
                *(ax.Reflexive(role), ax.Domain(role, concept()), ax.Range(role, concept())),
                *(ax.SubDataPropertyOf(*self.properties), ax.EquivalentDataProperties(tuple(self.properties))),
                *(ax.DataDomain(name, concept()), ax.DataPropertyRange(name, self.data_range())),
                ax.FunctionalDataProperty(name),
                ax.DatatypeDefinition("http://x.org/types#own", self.data_range()),
                ax.HasKey(concept(rng.random() < 0.2), tuple(self.roles[: size - 2]), (name,)),
                ax.ClassAssertion(individual, concept()),
                ax.ClassAssertion(individual, data_value(name, *self.literal())),
                ax.RoleAssertion(individual, role, pick(self.individuals)),
                *(ax.SameIndividual(individuals), ax.DifferentIndividuals(individuals)),
            ]
        )

    def document(self):
        document = Document("random")
        for _ in range(12):
            document.add(axiom := self.axiom())
            for kind, name in ax.axiom_signature(axiom):
                document.names[kind][name] = None
        # Bare names then stand for what they would in a knowledge base.
        document.naming = FORMATS["ofn"].naming
        link(Ontology([document]))
        for names in document.names.values():
            for name in sorted(names.keys() - BUILT_IN)[:2]:
                document.labels[name] = self.rng.choice(self.texts)
        return document


def _unordered(value):
    """Equal for concepts and data ranges that differ only in the order of their parts."""
    if isinstance(value, (co.And, co.Or)):
        parts = frozenset(map(_unordered, co.conjuncts(value) if isinstance(value, co.And) else co.disjuncts(value)))
        return (type(value), parts) if len(parts) > 1 else min(parts)
    if isinstance(value, co.DataSome) and [type(part) for part in value.range] == [Literal]:
        return _unordered(data_value(value.property, *value.range[0]))
    if isinstance(value, Datatype):
        return value.iri, frozenset(value.facets)
    if type(value) is tuple:
        return frozenset(map(_unordered, value))
    if dataclasses.is_dataclass(value):
        return type(value), *(_unordered(getattr(value, field.name)) for field in dataclasses.fields(value))
    return value


def _inclusions(sub, sup):
    lows = co.disjuncts(sub)
    for low, high in itertools.product(lows, co.conjuncts(sup)):
        own = set(map(_unordered, (low, *co.conjuncts(low))))
        if low != NOTHING and not own & set(map(_unordered, (high, *co.disjuncts(high)))):
            yield "below", _unordered(low), _unordered(high)


def _facts(axiom):
    """The axiom in small parts, which are the same for all the ways in which a syntax may put it."""
    match axiom:
        case ax.SubClassOf(sub, sup):
            yield from _inclusions(sub, sup)
        case ax.EquivalentClasses(members):
            for pair in itertools.permutations(members, 2):
                yield from _inclusions(*pair)
        case ax.DisjointClasses(members):
            for one, other in itertools.combinations(members, 2):
                is_repeat = _unordered(one) == _unordered(other)
                yield from _inclusions(one, NOTHING) if is_repeat else [("disjoint", _unordered((one, other)))]
        case ax.RoleAssertion(subject, role, target):
            yield from _facts(ax.ClassAssertion(subject, co.Some(role, co.Nominal(target))))
        case ax.SubPropertyOf(chain, sup):
            yield chain, sup
        case ax.InverseProperties(first, second):
            yield "inverse", frozenset((first, second))
        case ax.SameIndividual(members) | ax.EquivalentProperties(members):
            yield from ((type(axiom), frozenset(pair)) for pair in itertools.combinations(members, 2))
        case _:
            yield _unordered(axiom)


def _joined(axioms):
    """Joins the equalities that share a member, as a syntax may state one by any pairs that connect it."""
    kinds = (ax.EquivalentClasses, ax.SameIndividual, ax.EquivalentProperties)
    groups = []
    for axiom in axioms:
        if not isinstance(axiom, kinds):
            yield axiom
            continue
        members = {(type(axiom), _unordered(each)): each for each in getattr(axiom, axiom.__match_args__[0])}
        touching = [group for group in groups if group.keys() & members.keys()]
        groups = [group for group in groups if group not in touching]
        groups.append({key: each for group in (*touching, members) for key, each in group.items()})
    yield from (next(iter(group))[0](tuple(group.values())) for group in groups)


def _statements(document):
    facts = {fact for axiom in document.axioms for fact in _facts(axiom)}
    names = {(kind, name) for kind in Kind for name in document.names[kind] if name not in BUILT_IN}
    return facts | names | set(document.labels.items())


def _difference(first, second):
    """What one document states that does not follow from the other."""

    def consequences(document):
        return _statements(document) | {fact for axiom in _joined(document.axioms) for fact in _facts(axiom)}

    return (_statements(first) - consequences(second)) | (_statements(second) - consequences(first))


def _written(syntax):
    """The seeds that can be written, each with its document and its text."""
    written = []
    for seed in SEEDS:
        document = Generator(seed).document()
        try:
            written.append((seed, document, FORMATS[syntax].write(document)))
        except elasp.UnsupportedError as error:
            assert any(cause in str(error) for cause in ("character U+", "keys of a named class", "that label", "tell"))
    assert len(written) >= 0.7 * len(SEEDS)
    return written


@pytest.mark.parametrize("syntax", elasp.syntaxes())
def test_elasp_reads_back_what_it_wrote(syntax):
    for seed, document, text in _written(syntax):
        [back] = read_documents(decode(text.encode(), "written", []), "written")
        link(Ontology([back]))
        assert _difference(back, document) == set(), seed


def test_the_owl_api_reads_what_elasp_wrote(tmp_path):
    documents = {}
    for syntax in OWL_SYNTAXES:
        for seed, document, text in _written(syntax):
            (tmp_path / f"{seed}.{syntax}").write_bytes(text.encode())
            documents[f"{seed}.{syntax}"] = document
    owl_api(Path(__file__).with_name("Resave.java"), tmp_path)
    differences = {}
    for name, document in documents.items():
        text = (tmp_path / f"{name}.resaved").read_bytes().decode()
        if text.startswith("refused"):
            differences[name] = text[:700]
        elif difference := _difference(FORMATS["ofn"].read(text, name)[0], document):
            differences[name] = difference
    assert differences == {}
