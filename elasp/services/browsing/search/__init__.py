"""One search of the page: its box read in parts, and its answers as rows."""
