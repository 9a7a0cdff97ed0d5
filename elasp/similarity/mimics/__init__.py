"""The concept nearest to a query that an individual really satisfies, and ranking by it."""
