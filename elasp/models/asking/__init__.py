"""Reads questions as people ask them: by headings and cells, in any case, or as a list of words."""
