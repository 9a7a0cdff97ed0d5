"""Files of rows. Data goes from `sources` to a grid, through `guesses` to a description, and on to `building`."""
