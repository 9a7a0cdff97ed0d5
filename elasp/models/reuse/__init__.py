"""Adds assertions to a knowledge base without reading it again, and keeps the results that they cannot affect."""
