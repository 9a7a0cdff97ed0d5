"""Why an axiom does not follow: what its left side lacks, and the axioms that would supply it."""
