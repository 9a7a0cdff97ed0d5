"""Similarities among many: matrices and alignments."""
