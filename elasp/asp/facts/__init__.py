"""Axioms as rows of integers."""
