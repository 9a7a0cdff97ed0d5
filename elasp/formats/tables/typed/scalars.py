"""Typed values as the text of cells."""

from __future__ import annotations

import datetime
import numbers
from collections.abc import Collection
from decimal import Decimal

import numpy as np

from elasp.formats.tables.cells import moments
from elasp.formats.tables.cells.numerals import Stored
from elasp.formats.tables.description import Field, Reading
from elasp.formats.tables.typed.records import NUMBERS, TEXT, TRUTHS
from elasp.formats.text import clean

DATES = Field(Reading.DATES, moments.DATE)
INSTANTS = Field(Reading.DATES, moments.DATE_TIME)
TIMES = Field(Reading.TIMES, moments.TIME)
DURATIONS = Field(Reading.DURATIONS, moments.DURATION)

_MIDNIGHT = "T00:00:00"
_LARGEST_EXPONENT = 400


def texts(cells: Collection[str]) -> list[str]:
    """Trimmed, and as a text file would give them."""
    whole = "".join(cells)
    if whole.isprintable():
        return list(map(str.strip, cells))
    return [clean(each.encode(errors="replace").decode()).replace("\0", "").strip() for each in cells]


def number(written: str) -> str:
    """From the spelling of Python or Arrow. A whole number has no point, so that it is the key that it was."""
    if written.isdigit():
        return Stored(written)
    value = Decimal(written)
    if not value.is_finite() or abs(value.adjusted()) > _LARGEST_EXPONENT:
        return "" if value.is_nan() else written
    return Stored(_trimmed(format(value, "f")) if value else "0")


def _trimmed(written: str) -> str:
    return written.rstrip("0").removesuffix(".") if "." in written else written


def instants(written: list[str], is_zoned: bool) -> tuple[list[str], Field]:
    """From ISO 8601, in UTC where they are zoned. Libraries keep dates as midnights."""
    cells = list(map(_trimmed, written))
    if not is_zoned and all(each.endswith(_MIDNIGHT) for each in cells):
        return [each.removesuffix(_MIDNIGHT) for each in cells], DATES
    return [each + "Z" * is_zoned for each in cells], INSTANTS


def duration(seconds: Decimal) -> str:
    written = f"{'-' * (seconds < 0)}PT{abs(seconds):f}S"
    return moments.duration(written) or written


def spelled(value: object) -> tuple[str, Field | None]:
    """Any value that is no list or object, with its type. A null has none."""
    # pandas has nulls of its own.
    if value is None or type(value).__name__ in ("NAType", "NaTType"):
        return "", None
    if isinstance(value, str):
        return texts([value])[0], TEXT
    if isinstance(value, (bool, np.bool_)):
        return str(value).lower(), TRUTHS
    if isinstance(value, (np.datetime64, np.timedelta64)):
        return spelled(value.astype(f"{value.dtype.kind}8[us]").item())
    if isinstance(value, (int, float, Decimal, numbers.Integral, np.floating)):
        return number(str(value)), NUMBERS
    if isinstance(value, datetime.datetime):
        is_zoned = value.utcoffset() is not None
        moment = value.astimezone(datetime.UTC).replace(tzinfo=None) if is_zoned else value
        [cell], field = instants([moment.isoformat()], is_zoned)
        return cell, field
    if isinstance(value, datetime.date):
        return value.isoformat(), DATES
    if isinstance(value, datetime.time):
        return value.isoformat(), TIMES
    if isinstance(value, datetime.timedelta):
        return duration(Decimal(value // datetime.timedelta(microseconds=1)).scaleb(-6)), DURATIONS
    return texts([str(value)])[0], TEXT
