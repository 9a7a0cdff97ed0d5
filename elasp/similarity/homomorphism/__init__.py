"""The `homomorphism` measure, on unfolded ALEH concepts."""
