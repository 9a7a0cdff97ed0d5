"""The similarity measures and their fixpoint."""
