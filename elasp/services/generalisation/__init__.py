"""Concepts that subsume others."""
