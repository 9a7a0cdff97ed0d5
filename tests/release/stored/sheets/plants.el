Herb SubClassOf Plant
Tree SubClassOf Plant
Clay SubClassOf Earthenware
Glazed SubClassOf Earthenware
Tall EquivalentTo height > 1
companion Range Welcome
