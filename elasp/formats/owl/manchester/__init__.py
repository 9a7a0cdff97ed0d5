"""Reads Manchester syntax, as it is specified and as the OWL API writes it."""
