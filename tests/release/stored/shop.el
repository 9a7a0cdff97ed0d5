# Axioms one to a line, in each form that version 1 of the syntax has.
Prefix: ex: <http://example.org/>

Café EquivalentTo Shop and sells some Coffee   # a comment after an axiom
Espresso SubClassOf: Coffee, ex:Hot
Tea subclassof Drink that ex:Hot
Coffee SubClassOf Drink and
    <http://example.org/Brewed>
Kiosk SubClassOf Shop
    and (opens some (Morning and
         Weekday))
Coffee DisjointWith Shop
DisjointClasses: Tea, Coffee, Town
EquivalentClasses: Shop, Store, 'corner shop'
Kiosk or Stall SubClassOf Shop and not Town
Kiosk SubClassOf owns Self and locatedIn value lyon
brews SubPropertyOf sells
EquivalentProperties: sells, offers
locatedIn o partOf SubPropertyOf locatedIn
Transitive: partOf
sells Domain Seller
brews Range Drink
luna Type Kiosk and brews some Espresso
lyon partOf france
luna SameAs moon
lyon DifferentFrom france
DifferentIndividuals: luna, lyon, rome
Capital EquivalentTo {rome}
Class: Unused
ObjectProperty: unusedRole
