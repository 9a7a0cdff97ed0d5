"""Readers and writers between files and the logic's values."""
