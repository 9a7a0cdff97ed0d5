"""The reasoning services behind the public methods."""
