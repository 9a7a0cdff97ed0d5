"""Small tools that know nothing of ontologies. Every package may use them."""
