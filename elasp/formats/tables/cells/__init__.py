"""The cells of one column, and what they spell: names, numbers, dates and durations."""
