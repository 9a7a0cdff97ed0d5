# Textbook notation, awkward names, and literals.
Man ≡ Human ⊓ ∃gender.Male
Man ⊓ Woman ⊑ ⊥
∃hasChild.⊤ ⊔ Adopter ⊑ Parent
Vegan ⊑ ∀eats.¬Meat
hasSon ⊑ hasChild
hasSon ∘ hasSon ⊑ hasGrandson
∃likes.Self ⊑ Narcissist
Man(adam)
(Human ⊓ ∃likes.Woman)(adam)
hasSon(adam, abel)
Domain SubClassOf 'and' and android and 2nd-hand and Ёж and 猫
HP:0001166 SubClassOf 'it\'s odd' and ‘curly name’
abel livesAt 12
abel mood "calm"@EN
abel born "2001-02-03T04:05:06"^^xsd:dateTime
abel code "007"^^xsd:int
DataProperty: adult
abel adult true
abel a Shepherd
Studio SubclasOf Flat
