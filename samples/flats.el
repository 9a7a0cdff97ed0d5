# A hierarchy for the values in flats.csv.

Flat SubClassOf Home
Loft SubClassOf Flat
Studio SubClassOf Flat
Attic SubClassOf Flat
Maisonette SubClassOf Flat
Penthouse SubClassOf Flat
House SubClassOf Home
Cottage SubClassOf House
Townhouse SubClassOf House

OldTown SubClassOf Central
Northside SubClassOf Central
Riverside SubClassOf Waterfront
Harbour SubClassOf Waterfront
Hillcrest SubClassOf Suburb

Raised SubClassOf OutdoorSpace
Balcony SubClassOf Raised
RoofTerrace SubClassOf Raised and Terrace
Terrace SubClassOf OutdoorSpace
GroundLevel SubClassOf OutdoorSpace
Garden SubClassOf GroundLevel
Courtyard SubClassOf GroundLevel

Cheap EquivalentTo rent <= 600
