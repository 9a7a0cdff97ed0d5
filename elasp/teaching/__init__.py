"""Lessons and drawings."""
