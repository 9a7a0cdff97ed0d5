"""Canonical models as arrays, and what is read off them."""
