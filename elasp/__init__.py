"""Relaxed queries over EL ontologies."""
