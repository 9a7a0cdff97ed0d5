"""The phases of a lesson, in the order normalisation, derivation, model and iteration."""
