"""The measures: one interface, one table, and a folder for each family."""
