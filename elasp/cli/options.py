"""The arguments and options that commands share."""

from __future__ import annotations

import csv
import dataclasses
import functools
import inspect
import re
import sys
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any, TypeVar, get_type_hints

from typer import Argument, Option

import elasp
from elasp import ParameterError
from elasp.common.limits import checked_depth
from elasp.common.numbers import fraction, whole_number
from elasp.runtime.lifetime import keep_to_the_end

_Result = TypeVar("_Result")
_TWO_NAMES = re.compile(r"\s*('(?:[^'\\]|\\.)*'|<[^>]*>|[^,]+?)\s*,(.+)", re.DOTALL)
_FILES_HELP = "Tables, ontologies and annotation files, read as one knowledge base."


class Format(StrEnum):
    TABLE = "table"
    TSV = "tsv"
    CSV = "csv"
    JSON = "json"


def _if_given(check: Callable[[Any], object]) -> Callable[[Any], object]:
    """An option's callback, which refuses a bad value before any file is loaded."""
    return lambda value: None if value is None else check(value)


def at_least(least: int, what: str) -> Callable[[Any], object]:
    return _if_given(lambda value: whole_number(what, value, least))


check_depth = _if_given(checked_depth)
_check_threshold = _if_given(lambda value: fraction("the threshold", value))

Files = Annotated[list[Path], Argument(metavar="FILE", help=_FILES_HELP, show_default=False)]
OptionalFiles = Annotated[list[Path] | None, Argument(metavar="FILE", help=_FILES_HELP, show_default=False)]
FormatOption = Annotated[Format, Option("--format", case_sensitive=False, help="The form of the results.")]
FormatForFile = Annotated[
    Format | None,
    Option(
        "--format",
        case_sensitive=False,
        help="The form of the results. [default: table, or by the output's suffix]",
    ),
]
Labels = Annotated[bool, Option("--labels", help="Write names as their labels, as on a terminal.")]
Explain = Annotated[bool, Option("--explain", help="Show each part's share of the score.")]
Threshold = Annotated[
    float | None, Option("--threshold", "-t", metavar="T", callback=_check_threshold, help="Keep scores of at least T.")
]
Top = Annotated[int | None, Option("--top", metavar="K", callback=at_least(1, "top"), help="Keep the K best.")]
Scheduler = Annotated[str | None, Option("--scheduler", metavar="ADDRESS", help="Run on this dask scheduler.")]
OptionalQuery = Annotated[str | None, Option("--query", "-q", metavar="CONCEPT", help="The query.")]
Query = Annotated[str, Option("--query", "-q", metavar="CONCEPT", help="The query.")]
Show = Annotated[
    list[str] | None,
    Option("--show", metavar="COLUMNS", help="Add these cells, as in price,publisher_id.country, or `all`."),
]
FromTable = Annotated[str | None, Option("--from", metavar="TABLE", help="Answer only with the rows of this table.")]
Individuals = Annotated[list[str] | None, Option("--individual", "-i", metavar="ID", help="An individual. Repeatable.")]


@dataclass
class Loading:
    allow_new_names: Annotated[bool, Option("--allow-new-names", help="Accept names that the files lack.")] = False
    no_cache: Annotated[bool, Option("--no-cache", help="Neither read nor write the cache.")] = False
    propagate: Annotated[
        list[str] | None,
        Option("--propagate", metavar="ROLE", help="Pass annotations along this role, such as part_of. Repeatable."),
    ] = None
    without_evidence: Annotated[
        list[str] | None,
        Option("--without-evidence", metavar="CODES", help="Leave out annotations with this evidence, as in IEA,ND."),
    ] = None
    order: Annotated[
        list[str] | None,
        Option("--order", metavar="COLUMN=VALUES", help="Order a column, as in cut=Fair,Good,Ideal. Repeatable."),
    ] = None
    sheet: Annotated[
        list[str] | None, Option("--sheet", metavar="NAME", help="Read this sheet of a workbook, or all. Repeatable.")
    ] = None
    encoding: Annotated[
        str | None, Option("--encoding", metavar="NAME", help="The code page of text that is not UTF-8, as in cp1250.")
    ] = None
    language: Annotated[
        str | None, Option("--language", metavar="REFSET", help="The terms of a SNOMED CT release, as in en-GB.")
    ] = None

    def load(self, files: list[Path] | None, unfolds: bool = False) -> elasp.KnowledgeBase:
        """A service that `unfolds` uses every axiom or refuses it, so a warning of those outside EL would be untrue."""
        with warnings.catch_warnings():
            if unfolds:
                warnings.simplefilter("ignore", elasp.OutsideELWarning)
            keep_to_the_end(kb := elasp.load(*files or (), **self.options()))
            return kb

    def options(self) -> dict[str, Any]:
        """As arguments of `elasp.load`."""
        return {
            "cache": not self.no_cache,
            "allow_new_names": self.allow_new_names,
            "propagate": self.propagate or (),
            "without_evidence": self.without_evidence or (),
            "orders": self._orders(),
            "sheets": self.sheet or (),
            "encoding": self.encoding,
            "language": self.language,
        }

    def _orders(self) -> dict[str, list[str]]:
        """The values are a row of CSV, so one that holds a comma is quoted."""
        orders: dict[str, list[str]] = {}
        for text in self.order or ():
            column, is_split, row = text.partition("=")
            if not (is_split and column.strip()):
                raise ParameterError(f"--order takes a column and its values, as in cut=Fair,Good,Ideal, not `{text}`")
            values = next(csv.reader([" ".join(row.splitlines())], skipinitialspace=True))
            if orders.setdefault(column.strip(), values) != values:
                raise ParameterError(f"--order gives two orders for `{column.strip()}`")
        return orders

    def flags(self) -> list[str]:
        """As they are typed."""
        return [
            *["--allow-new-names"] * self.allow_new_names,
            *["--no-cache"] * self.no_cache,
            *(f"--propagate={each}" for each in self.propagate or ()),
            *(f"--without-evidence={each}" for each in self.without_evidence or ()),
            *(f"--sheet={each}" for each in self.sheet or ()),
            *[f"--encoding={self.encoding}"] * bool(self.encoding),
            *[f"--language={self.language}"] * bool(self.language),
            *(f"--order={each}" for each in self.order or ()),
        ]


@dataclass
class Measuring:
    measure: Annotated[
        str | None,
        Option(
            "--measure",
            metavar="NAME",
            help=f"One of {', '.join(elasp.measures())}. [default: {elasp.measures()[0]}, or what the query needs]",
        ),
    ] = None
    discount: Annotated[
        float | None,
        Option("--discount", metavar="W", help="How much a successor's own features count. [default: 0.8]"),
    ] = None
    weight: Annotated[
        list[str] | None,
        Option("--weight", metavar="NAME=G", help="The weight of a class or property. Repeatable."),
    ] = None
    similar: Annotated[
        list[str] | None, Option("--similar", metavar="A,B=S", help="How similar two names are. Repeatable.")
    ] = None
    tolerance: Annotated[
        list[str] | None,
        Option("--tolerance", metavar="NAME=T", help="How far off a number is when it counts half. Repeatable."),
    ] = None
    weighting: Annotated[
        str | None,
        Option("--weighting", metavar="NAME", help="uniform (the default), or ic to favour rare classes."),
    ] = None
    base_weight: Annotated[
        float | None, Option("--base-weight", metavar="G", help="The weight of other names. [default: 1]")
    ] = None
    nu: Annotated[
        list[str] | None,
        Option(
            "--nu",
            metavar="[ROLE[ some| only]=]V",
            help="homomorphism: a shared role's worth. [default: 0.4]",
        ),
    ] = None
    combine: Annotated[
        str | None,
        Option(
            "--combine",
            metavar="NAME",
            help="coverage, homomorphism: mean (default), geometric, product or rms.",
        ),
    ] = None
    breadth_penalty: Annotated[
        float | None,
        Option("--breadth-penalty", metavar="B", help="coverage: the discount for having very much. [default: 0.25]"),
    ] = None
    params: Annotated[
        Path | None,
        Option("--params", metavar="FILE", help="A TOML file of these settings, which flags override."),
    ] = None

    def build(self, base: elasp.Measure | None = None) -> elasp.Measure:
        base = elasp.Measure.load(self.params) if self.params else base or elasp.Measure()
        plain = {
            "name": self.measure,
            "discount": self.discount,
            "weighting": self.weighting,
            "base_weight": self.base_weight,
            "combine": self.combine,
            "breadth_penalty": self.breadth_penalty,
        }
        settings: dict[str, Any] = {key: value for key, value in plain.items() if value is not None}
        similar = []
        for text in self.similar or ():
            names, degree = _assignment("--similar", text, "Low,Medium=0.5")
            if (pair := _TWO_NAMES.fullmatch(names)) is None:
                raise ParameterError(f"--similar takes a form like Low,Medium=0.5, not `{text}`")
            similar.append((pair[1], pair[2].strip(), degree))
        role_nu = dict(
            _assignment("--nu", text if "=" in text else f"*={text}", "0.4 or hasChild=0.4") for text in self.nu or ()
        )
        return dataclasses.replace(
            base,
            **settings,
            weights={
                **base.weights,
                **dict(_assignment("--weight", text, "hasColor=2") for text in self.weight or ()),
            },
            tolerances={
                **base.tolerances,
                **dict(map(_tolerance, self.tolerance or ())),
            },
            similar=(*base.similar, *similar),
            nu=role_nu.pop("*", base.nu),
            role_nu={**base.role_nu, **role_nu},
        )


def shown(columns: list[str] | None, is_for_people: bool) -> str | bool | None:
    """A table on a terminal has the columns that the query names."""
    return ",".join(columns) if columns else is_for_people or None


def _assignment(flag: str, text: str, example: str) -> tuple[str, float]:
    name, _, value = text.rpartition("=")
    try:
        if name.strip():
            return name.strip(), float(value)
    except ValueError:
        pass
    raise ParameterError(f"{flag} takes a form like {example}, not `{text.removeprefix('*=')}`")


def _tolerance(text: str) -> tuple[str, Any]:
    """A duration such as `90min` is for the measure to read."""
    name, _, value = text.rpartition("=")
    try:
        return _assignment("--tolerance", text, "rent=100 or trip=30min")
    except ParameterError:
        if name.strip() and any(map(str.isdigit, value)):
            return name.strip(), value.strip()
        raise


def with_groups(command: Callable[..., _Result]) -> Callable[..., _Result]:
    """Shows typer the fields of a `Loading` or `Measuring` parameter as options. A terminal gets labels unasked."""
    hints = _hints(command)
    groups = {name: hint for name, hint in hints.items() if hint in (Loading, Measuring)}
    parameters = [
        parameter.replace(kind=parameter.KEYWORD_ONLY, annotation=_hints(owner)[name])
        for owner in (command, *groups.values())
        for name, parameter in inspect.signature(owner).parameters.items()
        if owner is not command or name not in groups
    ]

    def flat(**values: Any) -> _Result:
        if "labels" in values and values["form"] in (None, Format.TABLE) and not values.get("output"):
            values["labels"] = values["labels"] or sys.stdout.isatty()
        built = {
            name: group(**{field.name: values.pop(field.name) for field in dataclasses.fields(group)})
            for name, group in groups.items()
        }
        return command(**values, **built)

    flat.__name__, flat.__doc__ = command.__name__, command.__doc__
    flat.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    flat.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return flat


@functools.cache
def _hints(owner: Callable[..., object]) -> dict[str, Any]:
    return get_type_hints(owner, include_extras=True)
