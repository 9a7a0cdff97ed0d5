"""What one request may ask for."""

BODY_BYTES = 256_000
TEXT_CHARACTERS = 50_000
QUERY_CHARACTERS = 20_000
ANSWERS = 1000
LINKS = 6
SECONDS = 20.0
# For an axiom that does not follow.
ADDITIONS = 5
SECONDS_FOR_ADDITIONS = 4.0
# A request waits for its turn at most this many times as long as one may work.
TURNS_WAITED = 3
# The search and the playground may each have this many workers. Two for the search are kept ready.
WORKERS = 4
READY_SEARCHERS = 2
