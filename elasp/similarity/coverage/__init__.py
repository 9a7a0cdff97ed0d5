"""The `coverage` measure: the share of a query's information that an individual has."""
