"""Concepts, axioms, names and their printing: immutable values, no I/O."""
