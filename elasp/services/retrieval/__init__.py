"""Relaxed queries, one at a time or in batches."""
