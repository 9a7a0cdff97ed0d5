"""The model of all individuals: built from their representatives and columns, and viewed for each question."""
