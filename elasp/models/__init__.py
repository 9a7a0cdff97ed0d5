"""Canonical models as arrays, and their cache."""
