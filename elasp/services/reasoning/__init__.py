"""The questions that any EL reasoner answers."""
