"""What the search page needs besides the public API: the data in view, completion, and a question read in parts."""
