"""How large a lesson may be."""

from elasp.errors import LimitError

MAX_NAMES_IN_AXIOMS = 400
MAX_STEPS = 1000
MAX_EDGES = 300
MAX_CELLS = 2000
_ADVICE = (
    "A lesson is best with about a dozen axioms: copy those that matter into a file of their own. "
    "The proof of a conclusion shows which they are"
)


def refuse_above(limit: int, amount: int, what: str) -> None:
    if amount > limit:
        raise LimitError(
            f"this is too big to teach with: it has {amount:,} {what}, and the limit is {limit:,}. {_ADVICE}"
        )
