"""`elasp serve`: a search page, a playground and their JSON API, as a shell over the public API."""
