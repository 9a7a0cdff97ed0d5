"""Turns cells, as they were described, into the columns that the reasoner takes."""
