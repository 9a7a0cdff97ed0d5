"""Axioms that can be switched off inside an answer set, and the searches that stand on them."""
