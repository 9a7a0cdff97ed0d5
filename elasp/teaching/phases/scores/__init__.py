"""The similarity phase: the cells that scores depend on, and each one worked out."""
