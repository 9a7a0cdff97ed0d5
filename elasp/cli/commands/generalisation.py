"""`lcs`, `msc`, `mimic` and `approx`."""

from typing import Annotated

from typer import Option

from elasp.cli import options as opt
from elasp.cli.options import Format, Loading, Measuring, with_groups
from elasp.cli.output.targets import emit
from elasp.cli.rendering.text import record_text
from elasp.results import Generalisation

DEFAULT_DEPTH = 2

Depth = Annotated[int, Option("--depth", "-k", metavar="K", callback=opt.check_depth, help="The greatest role depth.")]
Values = Annotated[bool, Option("--values", help="Also give numbers, and the names of linked individuals.")]
Individual = Annotated[str, Option("--individual", "-i", metavar="ID", help="The individual.")]


def _emit_generalisation(form: Format, result: Generalisation, depth: int) -> None:
    # As a comment, so that the whole output is still a concept.
    note = (
        "# exact: no greater depth would change it"
        if result.exact
        else f"# cut off at depth {depth}: a greater one may say more"
    )
    emit(record_text(form, result, [result.concept, note]))


@with_groups
def lcs(
    loading: Loading,
    files: opt.OptionalFiles = None,
    concepts: Annotated[
        list[str] | None, Option("--concept", "-c", metavar="CONCEPT", help="A concept. Repeatable.")
    ] = None,
    individuals: opt.Individuals = None,
    depth: Depth = DEFAULT_DEPTH,
    labels: opt.Labels = False,
    values: Values = False,
    form: opt.FormatOption = Format.TABLE,
) -> None:
    """Find what concepts and individuals have in common: their least common subsumer."""
    kb = loading.load(files)
    _emit_generalisation(
        form, kb.lcs(*concepts or (), individuals=individuals or (), depth=depth, labels=labels, values=values), depth
    )


@with_groups
def msc(
    loading: Loading,
    files: opt.Files,
    individual: Individual,
    depth: Depth = DEFAULT_DEPTH,
    labels: opt.Labels = False,
    values: Values = False,
    form: opt.FormatOption = Format.TABLE,
) -> None:
    """Describe an individual by its most specific concept."""
    kb = loading.load(files)
    _emit_generalisation(form, kb.msc(individual, depth=depth, labels=labels, values=values), depth)


@with_groups
def mimic(
    loading: Loading,
    measuring: Measuring,
    files: opt.Files,
    query: opt.Query,
    individual: Individual,
    depth: Annotated[
        int | None,
        Option(
            "--depth", "-k", metavar="K", callback=opt.check_depth, help="Search only concepts up to this role depth."
        ),
    ] = None,
    labels: opt.Labels = False,
    form: opt.FormatOption = Format.TABLE,
) -> None:
    """Find the concept nearest to a query that an individual really satisfies."""
    measure = measuring.build()
    kb = loading.load(files)
    result = kb.mimic(query, individual, measure=measure, depth=depth, labels=labels)
    if result.optimal:
        verdict = "proven optimal" + ("" if depth is None else f" up to depth {depth}")
    else:
        verdict = "not proven optimal: the search was " + (
            f"exhaustive up to depth {result.depth}" if result.exhaustive else "not exhaustive"
        )
    emit(record_text(form, result, [result.concept, f"# similarity {result.similarity:.6f}, {verdict}"]))


@with_groups
def approx(
    loading: Loading,
    concept: Annotated[str, Option("--concept", "-c", metavar="CONCEPT", help="An ALCH concept.")],
    files: opt.OptionalFiles = None,
    labels: opt.Labels = False,
    form: opt.FormatOption = Format.TABLE,
) -> None:
    """Approximate a concept with `or` and `not` by its most specific ALEH subsumer."""
    kb = loading.load(files, unfolds=True)
    result = kb.approx(concept, labels=labels)
    note = "# exact: equivalent to the input" if result.exact else "# an approximation from above"
    emit(record_text(form, result, [result.concept, note]))
