"""Data values and named individuals in models. They count only for the questions that speak of them."""
