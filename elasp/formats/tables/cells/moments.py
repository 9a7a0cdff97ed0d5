"""Dates, times of day and durations, as people and programs write them."""

from __future__ import annotations

import contextlib
import datetime
import re
from decimal import Decimal
from typing import NamedTuple

from elasp.logic.names import XSD

DATE, DATE_TIME, TIME, DURATION = (XSD + name for name in ("date", "dateTime", "time", "dayTimeDuration"))
DATATYPES = (DATE, DATE_TIME, TIME, DURATION)

_LONGEST = 60
# As in C's strptime, a year of two digits lies between 1969 and 2068.
_FIRST_SHORT_YEAR = 69
_MONTH_NAMES = "january february march april may june july august september october november december"
_MONTHS = {
    name[:length]: number for number, name in enumerate(_MONTH_NAMES.split(), 1) for length in (3, len(name))
} | {"sept": 9}
_FLAGS = re.ASCII | re.IGNORECASE
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? )?"
_CLOCK = (
    r"(?P<hour>\d\d?)(?=:| ?[ap])(?::(?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,](?P<fraction>\d+))?)?)?"
    r"(?: ?(?P<half>[ap])\.?m\.?)?"
)
# The unit of a column in which some time states its zone.
UTC = "UTC"
_ZONE = r"(?P<zone> ?(?:Z|UTC|GMT|(?:UTC|GMT)?(?P<sign>[-+])(?P<hours>\d\d)(?::?(?P<minutes>\d\d))?))?"
_DAYS = [
    re.compile(rf"{day}(?:(?:T|,? +| at ){_CLOCK}{_ZONE})?", _FLAGS)
    for day in (
        r"(?P<year>\d{4})(?P<mark>[-/.])(?P<month>\d\d?)(?P=mark)(?P<day>\d\d?)",
        r"(?P<first>\d\d?)(?P<mark>[-/]|\. ?)(?P<other>\d\d?)(?P=mark)(?P<year>\d{4})",
        # With dots or dashes, 1.2.10 is a version or a code.
        r"(?=\d\d?/|\d\d\.\d\d\.)(?P<first>\d\d?)(?P<mark>[/.])(?P<other>\d\d?)(?P=mark)(?P<year>\d\d)",
        _WEEKDAY + r"(?P<day>\d\d?)(?:st|nd|rd|th|\.)?[- /]?(?P<month>[a-z]{3,9})[.,]?[- /]?(?P<year>\d{4}|\d\d)",
        _WEEKDAY + r"(?P<month>[a-z]{3,9})\.?[- ](?P<day>\d\d?)(?:st|nd|rd|th)?(?:, ?|[- ])(?P<year>\d{4})",
    )
]
_ISO = re.compile(r"\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d:\d\dZ?)?", re.ASCII)
_MIDNIGHT = datetime.time()
_TIME = re.compile(_CLOCK, _FLAGS)
_AMOUNT = r"\d+(?:\.\d+)?"
# As Python and pandas write them: the days have the sign, and the clock counts forwards from there.
_CLOCKED = re.compile(r"(?:([-+]?\d+) days?,? )?([-+]?)(\d+):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?", _FLAGS)
# Lap times. The fraction shows that the last part is seconds.
_LAP = re.compile(r"([0-9]{1,6}):([0-5][0-9]\.[0-9]{1,9})")
_COUNTED = [
    re.compile(pattern, _FLAGS)
    for pattern in (
        rf"(-?)P(?=T?\d)(?:({_AMOUNT})W)?(?:({_AMOUNT})D)?(?:T(?:({_AMOUNT})H)?(?:({_AMOUNT})M)?(?:({_AMOUNT})S)?)?",
        # Alone, `5m` may be metres, `3d` a film and `1990s` a decade.
        r"(?!-?[\d.]+ ?[wdms]$)(-?)(?=\d)"
        + "".join(
            rf"(?:({_AMOUNT}) ?(?:{unit}),? ?)?"
            for unit in ("weeks?|w", "days?|d", "hours?|hrs?|h", "minutes?|mins?|m", "seconds?|secs?|s")
        ),
    )
]
_SECONDS = (604_800, 86_400, 3_600, 60, 1)


class Elapsed(str):
    """A duration that a workbook holds as one, and so no time of day."""


class Day(NamedTuple):
    """Its instant in UTC, with the day first and with the month first. One that does not exist is None."""

    day_first: datetime.datetime | None
    month_first: datetime.datetime | None
    has_time: bool = False
    # What separates a day and a month that are both numbers.
    mark: str = ""
    lacks_century: bool = False

    def lexical(self, datatype: str, is_day_first: bool) -> str | None:
        instant = self.day_first if is_day_first else self.month_first
        if instant is None:
            return None
        return instant.date().isoformat() if datatype == DATE else _trimmed(instant.isoformat()) + "Z"


def _trimmed(lexical: str) -> str:
    return lexical.rstrip("0") if "." in lexical else lexical


def _clock(found: re.Match[str]) -> datetime.timedelta:
    hour, minute, second = (int(each or 0) for each in found.group("hour", "minute", "second"))
    if half := found["half"]:
        if not 1 <= hour <= 12:
            raise ValueError
        hour = hour % 12 + 12 * (half in "pP")
    if minute > 59 or second > 59 or (hour, minute, second) > (24, 0, 0):
        raise ValueError
    return datetime.timedelta(0, 3600 * hour + 60 * minute + second, int((found["fraction"] or "")[:6].ljust(6, "0")))


def _instant(found: re.Match[str], month: str, day: str) -> datetime.datetime | None:
    year = int(found["year"])
    if len(found["year"]) == 2:
        year += 1900 if year >= _FIRST_SHORT_YEAR else 2000
    with contextlib.suppress(ValueError, OverflowError, KeyError):
        instant = datetime.datetime(year, int(month) if month.isdigit() else _MONTHS[month.lower()], int(day))
        if found["hour"]:
            instant += _clock(found)
        if found["sign"]:
            ahead = datetime.timedelta(hours=int(found["hours"]), minutes=int(found["minutes"] or 0))
            instant += ahead if found["sign"] == "-" else -ahead
        return instant
    return None


def _spaced(cell: str) -> str:
    return cell.replace("\u00a0", " ").replace("\u202f", " ") if len(cell) <= _LONGEST else ""


def day(cell: str) -> Day | None:
    # Long columns are written by programs, and so mostly in this form.
    if _ISO.fullmatch(cell):
        try:
            moment = datetime.datetime.fromisoformat(cell[:19])
            return Day(moment, moment, cell[-1] == "Z" or moment.time() != _MIDNIGHT)
        except ValueError:
            pass
    cell = _spaced(cell)
    for pattern in _DAYS:
        if found := pattern.fullmatch(cell):
            break
    else:
        return None
    if "first" in pattern.groupindex:
        first, other, mark = found.group("first", "other", "mark")
        one, swapped = _instant(found, other, first), _instant(found, first, other)
    else:
        one = swapped = _instant(found, found["month"], found["day"])
        mark = ""
    if (instant := one or swapped) is None:
        return None
    has_time = bool(found["zone"]) or instant.time() != _MIDNIGHT
    return Day(one, swapped, has_time, mark, len(found["year"]) == 2)


def time_of_day(cell: str) -> str | None:
    found = None if isinstance(cell, Elapsed) else _TIME.fullmatch(_spaced(cell))
    with contextlib.suppress(ValueError):
        if found and not (clock := _clock(found)).days:
            return _trimmed((datetime.datetime.min + clock).time().isoformat())
    return None


def duration(cell: str) -> str | None:
    cell = _spaced(cell)
    if found := _CLOCKED.fullmatch(cell):
        days, sign, *clock = found.groups("0")
        return _duration(int(days) * _SECONDS[1] + _seconds(clock) * (-1 if sign == "-" else 1))
    if (seconds := lap_seconds(cell)) is not None:
        return _duration(seconds)
    if found := _COUNTED[0].fullmatch(cell) or _COUNTED[1].fullmatch(cell):
        sign, *amounts = found.groups("0")
        return _duration(_seconds(amounts) * (-1 if sign else 1))
    return None


def lap_seconds(cell: str) -> Decimal | None:
    found = _LAP.fullmatch(cell)
    return _seconds(list(found.groups())) if found else None


def _seconds(amounts: list[str]) -> Decimal:
    return sum((Decimal(each) * unit for each, unit in zip(amounts[::-1], _SECONDS[::-1], strict=False)), Decimal())


def _duration(seconds: Decimal) -> str:
    minutes, whole = divmod(int(abs(seconds)), 60)
    hours, minutes = divmod(minutes, 60)
    days, hours = divmod(hours, 24)
    rest = (abs(seconds) - int(abs(seconds)) + whole).normalize()
    clock = f"{hours}H" * bool(hours) + f"{minutes}M" * bool(minutes) + f"{rest:f}S" * bool(rest or not seconds)
    return "-" * (seconds < 0) + "P" + f"{days}D" * bool(days) + f"T{clock}" * bool(clock)


def lexical(cell: str, datatype: str, is_day_first: bool) -> str | None:
    """The cell as a value of one of the `DATATYPES`, if it is one."""
    if datatype in (TIME, DURATION):
        return time_of_day(cell) if datatype == TIME else duration(cell)
    found = day(cell)
    return found.lexical(datatype, is_day_first) if found else None
