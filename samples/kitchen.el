# A small ontology of dishes. It has classes and no individuals, as most ontologies do.

Soup SubClassOf Dish
Salad SubClassOf Dish
Tomato SubClassOf Vegetable
Leek SubClassOf Vegetable
Potato SubClassOf Vegetable
Feta SubClassOf Cheese

VegetableDish EquivalentTo Dish and contains some Vegetable
VegetableSoup EquivalentTo Soup and contains some Vegetable
TomatoSoup EquivalentTo Soup and contains some Tomato
ColdDish EquivalentTo Dish and served some Cold
Gazpacho SubClassOf TomatoSoup and served some Cold
Vichyssoise SubClassOf Soup and contains some Leek and contains some Potato and served some Cold
GreekSalad SubClassOf Salad and contains some Tomato and contains some Feta and served some Cold
