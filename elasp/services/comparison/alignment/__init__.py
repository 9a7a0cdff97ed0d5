"""Matches the classes of two ontologies: the `nearest` for each class, or the `best` one-to-one mapping."""
