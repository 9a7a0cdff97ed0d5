"""The `.el` syntax."""
