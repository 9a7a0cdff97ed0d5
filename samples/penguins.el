# A modelling mistake: with these axioms, there can be no penguins.

Bird SubClassOf Animal and hasPart some Wing
Flier EquivalentTo Animal and hasPart some Wing
Seabird SubClassOf Bird
Penguin SubClassOf Seabird
Penguin SubClassOf Animal and hasPart some Flipper
Flipper SubClassOf Wing
Penguin DisjointWith Flier
