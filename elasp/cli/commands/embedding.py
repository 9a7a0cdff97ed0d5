"""`facts` and `encodings`."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

import elasp
from elasp import ParameterError
from elasp.cli import options as opt
from elasp.cli.options import Loading, Measuring, with_groups
from elasp.cli.output.targets import emit
from elasp.results import Query


@with_groups
def facts(
    loading: Loading,
    measuring: Measuring,
    files: opt.Files,
    query: opt.OptionalQuery = None,
    switchable: Annotated[bool, Option("--switchable", help="Let a host program switch axioms off.")] = False,
    scores: Annotated[bool, Option("--scores", help="Add each individual's relaxed score for the query.")] = False,
    queries: Annotated[
        Path | None, Option("--queries", metavar="BATCH", help="Add the scores for each query of this table.")
    ] = None,
) -> None:
    """Print the knowledge base as ASP facts for the encodings."""
    if scores and query is None and queries is None:
        raise ParameterError("--scores needs a query; give one with -q, or several with --queries")
    if measuring != Measuring() and not (scores or queries):
        raise ParameterError("a measure's settings are for scores; add --scores or --queries")
    scored: list[str | Sequence[Query]] = [
        *([query] if scores and query else []),
        *([elasp.read_queries(queries)] if queries else []),
    ]
    measure, kb = measuring.build(), loading.load(files)
    # Scoring may find that results are incomplete, which the other facts then say.
    score_facts = "".join(kb.score_facts(each, measure=measure) for each in scored)
    emit(kb.facts(query, switchable=switchable) + score_facts)


def encodings(
    names: Annotated[
        list[str] | None, Argument(metavar="NAME", help="Only these encodings.", show_default=False)
    ] = None,
    path: Annotated[bool, Option("--path", help="Print their folder instead.")] = False,
) -> None:
    """Print the ASP encodings."""
    emit(f"{elasp.encodings_path()}\n" if path else elasp.encodings_text(*names or ()))
