"""The part of the facts that one run of clingo gets, and ways to make it smaller."""
