"""Seeded ontologies in functional syntax that mix all the constructs which elasp reasons with."""

import random

CLASSES, INDIVIDUALS = ("A", "B", "C", "D"), ("a", "b", "c")
_PREFIXES = (
    "Prefix(:=<urn:x#>) Prefix(owl:=<http://www.w3.org/2002/07/owl#>) Prefix(xsd:=<http://www.w3.org/2001/XMLSchema#>) "
    "Prefix(rdfs:=<http://www.w3.org/2000/01/rdf-schema#>) Prefix(rdf:=<http://www.w3.org/1999/02/22-rdf-syntax-ns#>) "
)
_DECLARED = {"Class": CLASSES, "NamedIndividual": INDIVIDUALS, "ObjectProperty": "rstu", "DataProperty": "pqf"}
_NUMBERS = [
    *('"0"^^xsd:integer', '"1"^^xsd:integer', '"01"^^xsd:int', '"1.0"^^xsd:decimal', '"2"^^xsd:integer'),
    *('"3"^^xsd:integer', '"-1"^^xsd:integer', '"1.5"^^xsd:decimal', '"3/2"^^owl:rational', '"1/3"^^owl:rational'),
]
_OTHER_LITERALS = [
    *('"x"', '"x"^^xsd:token', '"x y"', '"x"@en', '"1"', '"1"^^xsd:double', '"1.00"^^xsd:double', '"1"^^xsd:float'),
    *('"true"^^xsd:boolean', '"0"^^xsd:boolean', '"0a"^^xsd:hexBinary', '"0A"^^xsd:hexBinary', '"x"^^xsd:anyURI'),
    *('"2020-01-01T00:00:00Z"^^xsd:dateTime', '"2020-01-01T00:00:00+00:00"^^xsd:dateTimeStamp'),
]
_NUMBER_TYPES = ["xsd:integer", "xsd:integer", "xsd:decimal", "xsd:decimal", "xsd:nonNegativeInteger", "owl:real"]
_OTHER_TYPES = ["rdfs:Literal", "xsd:string", "xsd:token", "xsd:NCName", "rdf:PlainLiteral", "xsd:dateTime"]
_OTHER_TYPES += ["xsd:boolean", "xsd:double", "owl:rational"]
_FACETS = ("minInclusive", "minExclusive", "maxInclusive", "maxExclusive")


def document(axioms):
    declarations = (f"Declaration({kind}(:{name}))" for kind, names in _DECLARED.items() for name in names)
    return f"{_PREFIXES} Ontology({' '.join([*declarations, *axioms])})"


class Generator:
    """Each ontology stresses a few features, so that they meet often."""

    def __init__(self, seed):
        self._rng = rng = random.Random(seed)
        self._has = {
            feature: rng.random() < chance
            for feature, chance in {
                "nominals": 0.5,
                "self": 0.25,
                "top": 0.15,
                "clashes": 0.5,
                "data": 0.5,
                "facets": 0.6,
                "texts": 0.35,
                "keys": 0.3,
                "unions": 0.25,
            }.items()
        }
        # OWL 2 forbids Self on a role above the top role. HermiT takes it, and misses what follows.
        self._has["self"] &= not self._has["top"]

    def _one(self, options):
        """`options` are (weight, template). A template is filled from left to right by the methods that it names."""
        (template,) = self._rng.choices([text for _, text in options], [weight for weight, _ in options])
        first, *rest = template.split("$")
        return first + "".join(getattr(self, f"_{part[0]}")() + part[1:] for part in rest)

    def _A(self):
        return ":" + self._rng.choice(CLASSES)

    def _a(self):
        return ":" + self._rng.choice(INDIVIDUALS)

    def _r(self):
        special = 0.5 * self._has["top"]
        return self._one([(3, ":r"), (2, ":s"), (1, ":t"), (0.5, ":u"), (special, "owl:topObjectProperty")])

    def _p(self):
        return self._one([(4, ":p"), (2, ":q"), (1, ":f"), (0.03, "owl:bottomDataProperty")])

    def _n(self):
        return self._rng.choice(_NUMBERS)

    def _v(self):
        return self._rng.choice(_OTHER_LITERALS) if self._has["texts"] and self._rng.random() < 0.6 else self._n()

    def _f(self):
        return "xsd:" + self._rng.choice(_FACETS)

    def _T(self):
        return self._rng.choice(_NUMBER_TYPES + _OTHER_TYPES * self._has["texts"])

    def _D(self):
        base, facets = self._rng.choice(_NUMBER_TYPES), self._has["facets"]
        return self._one(
            [
                (3, "$T"),
                (0.5, "DataOneOf($v)"),
                (1, "DataIntersectionOf($D $D)"),
                (4 * facets, f"DatatypeRestriction({base} $f $n)"),
                (2 * facets, f"DatatypeRestriction({base} $f $n $f $n)"),
            ]
        )

    def _concept(self, own, *more):
        has = self._has
        return self._one(
            [
                (7, "$A"),
                (0.4, "owl:Thing"),
                (2, f"ObjectIntersectionOf(${own} ${own})"),
                (3.5, f"ObjectSomeValuesFrom($r ${own})"),
                (has["nominals"], "ObjectOneOf($a)"),
                (has["nominals"], "ObjectHasValue($r $a)"),
                (has["self"], "ObjectHasSelf(:r)"),
                (2 * has["data"], "DataHasValue($p $v)"),
                (3 * has["data"], "DataSomeValuesFrom($p $D)"),
                *more,
            ]
        )

    def _E(self):
        """May stand on both sides."""
        return self._concept("E")

    def _L(self):
        return self._concept("L", (self._has["unions"], "ObjectUnionOf($L $L)"))

    def _R(self):
        clashes = self._has["clashes"]
        return self._concept("R", (0.5 * clashes, "ObjectComplementOf($L)"), (0.15 * clashes, "owl:Nothing"))

    def _axiom(self):
        has = self._has
        data, clashes, keys = has["data"], has["clashes"], has["keys"]
        return self._one(
            [
                *((4, "SubClassOf($A $R)"), (3, "SubClassOf($L $A)"), (2, "SubClassOf($L $R)")),
                *((2, "EquivalentClasses($A $E)"), (4, "ClassAssertion($R $a)")),
                *(
                    (0.7 * clashes, "DisjointClasses($A ObjectSomeValuesFrom($r $L))"),
                    (0.2 * clashes, "DisjointClasses(:A :B :D)"),
                ),
                *(
                    (2.5, "ObjectPropertyAssertion($r $a $a)"),
                    (0.3 * clashes, "NegativeObjectPropertyAssertion($r $a $a)"),
                ),
                *((1.2, "SubObjectPropertyOf($r $r)"), (0.2, "EquivalentObjectProperties(:s :t)")),
                *((has["top"], "SubObjectPropertyOf(owl:topObjectProperty $r)"), (0.3, "ReflexiveObjectProperty($r)")),
                (0.1 * clashes, "SubObjectPropertyOf($r owl:bottomObjectProperty)"),
                *((0.3, "TransitiveObjectProperty(:s)"), (0.3, "TransitiveObjectProperty(:t)")),
                *(
                    (0.7, "SubObjectPropertyOf(ObjectPropertyChain($r $r) :t)"),
                    (0.3, "SubObjectPropertyOf(ObjectPropertyChain(:s :r) :s)"),
                ),
                (0.3, "SubObjectPropertyOf(ObjectPropertyChain($r $r $r) :u)"),
                *((0.8, "ObjectPropertyDomain($r $R)"), (1.2, "ObjectPropertyRange($r $R)")),
                *((0.3, "SameIndividual(:a :b)"), (0.4 * clashes, "DifferentIndividuals(:b :c)")),
                *(
                    (3 * data, "DataPropertyAssertion($p $a $v)"),
                    (0.3 * data * clashes, "NegativeDataPropertyAssertion($p $a $v)"),
                ),
                *((1.5 * data, "SubDataPropertyOf($p $p)"), (0.2 * data, "EquivalentDataProperties(:p :q)")),
                *((0.7 * data, "DataPropertyDomain($p $R)"), (data, "DataPropertyRange($p $D)")),
                (1.5 * data, "FunctionalDataProperty($p)"),
                *((2 * keys * data, "HasKey($L () ($p))"), (1.5 * keys, "HasKey($L (:r) ())")),
                *((0.5 * keys * data, "HasKey(owl:Thing (:r) ($p))"), (keys * data, "HasKey(owl:Thing () (:p))")),
            ]
        )

    def axioms(self):
        return [self._axiom() for _ in range(self._rng.randint(3, 11))]

    def tested_concept(self):
        return self._L()

    def question(self):
        return self._one(
            [
                *((3, "SubClassOf($E $L)"), (2, "SubClassOf($A $L)"), (1, "ObjectPropertyAssertion($r $a $a)")),
                *((1, "ClassAssertion(ObjectOneOf($a) $a)"), (0.5, "ObjectPropertyDomain($r $A)")),
                *((0.5, "ObjectPropertyRange($r $A)"), (self._has["data"], "DataPropertyRange($p $D)")),
                *(
                    (0.5 * self._has["data"], "FunctionalDataProperty($p)"),
                    (self._has["data"], "DataPropertyAssertion($p $a $v)"),
                ),
            ]
        )


class WithInverses(Generator):
    """Also with inverse and symmetric roles, and with questions that follow a role backwards, as `:r-back`."""

    def __init__(self, seed):
        super().__init__(seed)
        self._has |= {feature: False for feature in ("data", "keys", "top", "self") if seed % 4}

    def axioms(self):
        rng, inverses = self._rng, [(2, "InverseObjectProperties(:r :s)"), (1, "InverseObjectProperties($r $r)")]
        own = [self._one([*inverses, (2, "SymmetricObjectProperty($r)")]) for _ in range(rng.randint(0, 2))]
        links = [self._one([(1, "ObjectPropertyAssertion($r $a $a)")]) for _ in range(rng.randint(1, 4))]
        return [*super().axioms()[:7], *own, *links]

    def _b(self):
        return self._rng.choice([":r", ":r", ":s", ":t"]) + "-back"

    def _B(self):
        inner = [(1, "ObjectSomeValuesFrom($b $B)"), (1, "ObjectSomeValuesFrom(:r $B)"), (0.5, "ObjectHasValue($b $a)")]
        return self._one([(2, "$A"), (2, "owl:Thing"), (0.5, "ObjectIntersectionOf($B $B)"), *inner])

    def tested_concept(self):
        backward = [(3, "ObjectSomeValuesFrom($b $B)"), (1, "ObjectSomeValuesFrom(:r ObjectSomeValuesFrom($b $B))")]
        return self._one([*backward, (1, "ObjectHasValue($b $a)")])


class WithMoments(Generator):
    """With dates and times in place of numbers. All have a zone, as OWL 2 leaves the order of the others open."""

    def __init__(self, seed):
        super().__init__(seed)
        self._has |= {"data": True, "facets": True, "texts": False, "keys": False}

    def _n(self):
        times = ("01T00:00:00Z", "01T01:00:00+01:00", "01T12:00:00Z", "01T12:00:00.5Z", "01T19:00:00-05:00")
        return f'"2020-01-{self._rng.choice(times)}"^^xsd:dateTime'

    def _D(self):
        restrictions = [(4, "DatatypeRestriction(xsd:dateTime $f $n)"), (2, "DatatypeRestriction($T $f $n $f $n)")]
        return self._one([(1, "$T"), (0.5, "DataOneOf($n)"), *restrictions])

    def _T(self):
        return self._rng.choice(["xsd:dateTime", "xsd:dateTimeStamp"])
