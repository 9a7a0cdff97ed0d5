"""Data Packages, which say how tables are to be read. `reader` follows one, and `writer` puts the guesses into one."""
