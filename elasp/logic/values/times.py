"""Dates, times of day and durations, all as numbers of days."""

from __future__ import annotations

import datetime
import re
from decimal import Decimal, localcontext
from fractions import Fraction

from elasp.logic.names import XSD
from elasp.logic.values.data_ranges import Literal

DATE, DATE_TIME, DATE_TIME_STAMP = XSD + "date", XSD + "dateTime", XSD + "dateTimeStamp"
TIME, DURATION = XSD + "time", XSD + "dayTimeDuration"

SECONDS_A_DAY = 86_400
_MOST_PLACES = 40
_EPOCH = datetime.date(1970, 1, 1).toordinal()
# The calendar repeats after 400 years, which carries Python's dates to any year.
_DAYS_A_CYCLE = 146_097

_DAY = r"(-?\d{4,12})-(\d\d)-(\d\d)"
_FRACTION = rf"(?:\.\d{{1,{_MOST_PLACES}}}?0*+)?"
_CLOCK = rf"(\d\d):([0-5]\d):([0-5]\d{_FRACTION})"
_ZONE = r"(Z|[+-](?:0\d|1[0-4]):[0-5]\d)?"
_DATE, _TIME, _DATE_TIME = (re.compile(each + _ZONE, re.ASCII) for each in (_DAY, _CLOCK, f"{_DAY}T{_CLOCK}"))
_DURATION = re.compile(
    rf"(-?)P(?=.)(?:(\d{{1,20}})D)?(?:T(?=.)(?:(\d{{1,20}})H)?(?:(\d{{1,20}})M)?(?:(\d{{1,20}}{_FRACTION})S)?)?",
    re.ASCII,
)

# OWL 2 keeps one instant in two time zones apart. So a moment is its instant plus a tag, in a unit far below the
# last place of any instant. A date has the tag 0.
_TAGS = 8192
_TAG_UNIT = Fraction(1, SECONDS_A_DAY * 10**_MOST_PLACES * _TAGS)
_WITHOUT_ZONE, _IN_UTC, _PAST_ALL_ZONES = 1, 2048, 4096


def _day(year: str, month: str, day: str) -> int | None:
    cycles, rest = divmod(int(year) - 1, 400)
    try:
        return datetime.date(rest + 1, int(month), int(day)).toordinal() - _EPOCH + cycles * _DAYS_A_CYCLE
    except ValueError:
        return None


def _day_text(day: int) -> str:
    cycles, rest = divmod(day + _EPOCH - 1, _DAYS_A_CYCLE)
    date = datetime.date.fromordinal(rest + 1)
    year = date.year + 400 * cycles
    return f"{'-' * (year < 0)}{abs(year):04}-{date:%m-%d}"


def _clock(hours: str, minutes: str, seconds: str) -> Fraction:
    return (3600 * int(hours or 0) + 60 * int(minutes or 0) + Fraction(Decimal(seconds or 0))) / SECONDS_A_DAY


def _zone_minutes(zone: str) -> int:
    return int(zone[0] + "1") * (60 * int(zone[1:3]) + int(zone[4:])) if len(zone) > 1 else 0


def days_of(lexical: str, datatype: str) -> Fraction | None:
    """None where the text does not fit. A date's zone is ignored, and a time of day is taken to UTC."""
    if datatype == DURATION:
        if (parts := _DURATION.fullmatch(lexical)) is None:
            return None
        sign, days, *clock = parts.groups("")
        return (-1 if sign else 1) * (int(days or 0) + _clock(*clock))
    if (parts := {DATE: _DATE, TIME: _TIME}.get(datatype, _DATE_TIME).fullmatch(lexical)) is None:
        return None
    *fields, zone = parts.groups("")
    day = 0 if datatype == TIME else _day(*fields[:3])
    time = Fraction(0) if datatype == DATE else _clock(*fields[-3:])
    if day is None or time > 1:
        return None
    if datatype == DATE:
        return Fraction(day)
    minutes = _zone_minutes(zone)
    instant = day + time - Fraction(minutes, 1440)
    return instant % 1 if datatype == TIME else instant + (_IN_UTC + minutes if zone else _WITHOUT_ZONE) * _TAG_UNIT


def _tag(moment: Fraction) -> int:
    return int(moment / _TAG_UNIT) % _TAGS


def instant_of(moment: Fraction) -> Fraction:
    return moment - _tag(moment) * _TAG_UNIT


def datatype_of(moment: Fraction) -> str:
    """The narrowest that has it."""
    return {0: DATE, _WITHOUT_ZONE: DATE_TIME}.get(_tag(moment), DATE_TIME_STAMP)


def span_of(moment: Fraction) -> tuple[Fraction, Fraction]:
    """Where the moments begin and end that are neither before nor after it. For a date, that is its whole day."""
    start = instant_of(moment)
    return start, start + (_PAST_ALL_ZONES * _TAG_UNIT if _tag(moment) else 1)


def facet_at(edge: Fraction, is_lower: bool) -> tuple[str, Literal]:
    """The facet whose range begins or ends at an edge that `span_of` gave."""
    if edge.denominator == 1:
        return (">=", literal_of(edge, DATE_TIME)) if is_lower else ("<=", literal_of(edge - 1, DATE_TIME))
    sign = (">" if is_lower else "<=") if _tag(edge) else (">=" if is_lower else "<")
    return sign, literal_of(instant_of(edge) + _WITHOUT_ZONE * _TAG_UNIT, DATE_TIME)


def parts_of(days: Fraction) -> tuple[int, int, int, str]:
    """Of a span that is not negative: its days, hours, minutes and seconds."""
    minutes, seconds = divmod(days * SECONDS_A_DAY, 60)
    with localcontext(prec=_MOST_PLACES + 2):
        text = format((Decimal(seconds.numerator) / seconds.denominator).normalize(), "f")
    return minutes // 1440, minutes // 60 % 24, minutes % 60, text


def _clock_text(days: Fraction) -> str:
    _, hours, minutes, seconds = parts_of(days % 1)
    whole, point, fraction = seconds.partition(".")
    return f"{hours:02}:{minutes:02}:{whole:0>2}{point}{fraction}"


def literal_of(days: Fraction, datatype: str) -> Literal:
    """Undoes `days_of`, and gives each value one spelling."""
    if datatype == TIME:
        return Literal(_clock_text(days), TIME)
    if datatype == DURATION:
        whole, *clock = (f"{n}{unit}" * (str(n) != "0") for n, unit in zip(parts_of(abs(days)), "DHMS", strict=True))
        time = "".join(clock) or "0S" * (not whole)
        return Literal(f"{'-' * (days < 0)}P{whole}{'T' * bool(time)}{time}", DURATION)
    if not (tag := _tag(days)):
        return Literal(_day_text(days // 1), DATE)
    minutes = 0 if tag == _WITHOUT_ZONE else tag - _IN_UTC
    local = instant_of(days) + Fraction(minutes, 1440)
    zone = f"{'-' if minutes < 0 else '+'}{abs(minutes) // 60:02}:{abs(minutes) % 60:02}" if minutes else "Z"
    return Literal(f"{_day_text(local // 1)}T{_clock_text(local)}{zone * (tag != _WITHOUT_ZONE)}", DATE_TIME)
