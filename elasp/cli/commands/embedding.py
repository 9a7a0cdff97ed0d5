"""`facts` and `encodings`."""

from typing import Annotated

from typer import Argument, Option

import elasp
from elasp.cli import options as opt
from elasp.cli.options import Loading, with_groups
from elasp.cli.output.targets import emit


@with_groups
def facts(loading: Loading, files: opt.Files, query: opt.OptionalQuery = None) -> None:
    """Print the knowledge base as ASP facts for the encodings."""
    emit(loading.load(files).facts(query))


def encodings(
    names: Annotated[
        list[str] | None, Argument(metavar="NAME", help="Only these encodings.", show_default=False)
    ] = None,
    path: Annotated[bool, Option("--path", help="Print their folder instead.")] = False,
) -> None:
    """Print the ASP encodings."""
    emit(f"{elasp.encodings_path()}\n" if path else elasp.encodings_text(*names or ()))
