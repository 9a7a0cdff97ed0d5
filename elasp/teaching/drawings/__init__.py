"""Drawings of canonical models."""
