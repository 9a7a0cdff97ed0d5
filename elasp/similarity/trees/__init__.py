"""Description trees: taken from models, compared, and written as short concepts."""
