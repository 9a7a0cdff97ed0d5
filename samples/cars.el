# Car rental: cars, the stations that they wait at, and where those are.

Estate SubClassOf Car
Hatchback SubClassOf Car
Van SubClassOf Car
Estate SubClassOf Roomy
Van SubClassOf Roomy
Battery SubClassOf Drive
Hybrid SubClassOf Drive
Diesel SubClassOf Drive
Battery DisjointWith Diesel
ElectricCar EquivalentTo Car and hasDrive some Battery
FamilyCar EquivalentTo Car and Roomy and hasExtra some ChildSeat

hasDrive Domain Car
hasExtra Range Equipment
Transitive: locatedIn
waitsAt o locatedIn SubPropertyOf availableIn

airport locatedIn dresden
oldTown locatedIn dresden
mainStation locatedIn leipzig
dresden locatedIn saxony
leipzig locatedIn saxony

Individual: car1
    Annotations: rdfs:label "electric hatchback"
    Types: Hatchback, hasDrive some Battery, hasExtra some ChildSeat
    Facts: waitsAt airport
Individual: car2
    Annotations: rdfs:label "hybrid estate"
    Types: Estate, hasDrive some Hybrid, hasExtra some ChildSeat, hasExtra some RoofBox
    Facts: waitsAt oldTown
Individual: car3
    Annotations: rdfs:label "electric van"
    Types: Van, hasDrive some Battery, hasExtra some ChildSeat
    Facts: waitsAt mainStation
Individual: car4
    Annotations: rdfs:label "diesel estate"
    Types: Estate, hasDrive some Diesel
    Facts: waitsAt airport
