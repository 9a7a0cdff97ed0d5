"""From axioms to facts, through clingo, to integer arrays."""
