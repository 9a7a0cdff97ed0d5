Ontology: <http://example.org/frames>
Prefix: : <http://example.org/frames#>

Class: Parent
    Annotations: rdfs:label "a \"parent\""@en
    EquivalentTo: Person and hasChild some Person
    SubClassOf: hasChild min 1 Person, hasPet only Animal
    DisjointWith: Child
Class: Animal  DisjointUnionOf: Cat, Dog
Class: Unicorn  SubClassOf: Cat, Dog
Class: Old  Annotations: owl:deprecated "true", IAO:0100001 "EX:1"
ObjectProperty: hasChild
    SubPropertyOf: hasRelative
    Domain: Person
    Range: Person
    InverseOf: hasParent
ObjectProperty: hasRelative
    Characteristics: Transitive, Reflexive, Symmetric
    SubPropertyChain: hasParent o hasChild
DataProperty: age
    Domain: Person
    Range: xsd:integer
    Characteristics: Functional
Individual: ann
    Types: Parent
    Facts: hasChild bob, age 41, not hasChild ann, nickname "Annie", height 1.70, balance -3
    SameAs: anna
    DifferentFrom: bob
