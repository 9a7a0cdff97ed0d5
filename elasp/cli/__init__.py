"""Commands and their rendering; no reasoning."""
