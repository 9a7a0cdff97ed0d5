"""Bounds that are no numbers, as people type them: `2021-01-31`, `05:30`, `1h30min` and the words of an order."""

from __future__ import annotations

import re
from collections.abc import Collection
from fractions import Fraction

from elasp.common.wording import listing
from elasp.logic.concepts import Comparison
from elasp.logic.names import RDFS, XSD
from elasp.logic.values import orders, times
from elasp.logic.values.data_ranges import Datatype, Literal
from elasp.logic.values.literals import known_value
from elasp.logic.values.value_spaces import NUMBERS, scale_of

# The datatype of a bound that has not been given a meaning.
UNREAD = "urn:elasp:unread"

_CLOCK = r"(\d{1,9}):([0-5]\d)(:[0-5]\d(?:\.\d{1,20})?)?"
_MOMENT = re.compile(rf"(-?\d{{4,}}-\d\d-\d\d)(?:(?:T| +){_CLOCK} ?(Z|[+-]\d\d:\d\d)?)?", re.ASCII)
_TIME = re.compile(rf"(-?){_CLOCK}(Z|[+-]\d\d:\d\d)?", re.ASCII)
_AMOUNT = re.compile(r"(\d{1,15}(?:\.\d{1,20})?) *([a-z]+) *", re.ASCII)
_SECONDS = {
    **dict.fromkeys(("w", "week", "weeks"), 7 * times.SECONDS_A_DAY),
    **dict.fromkeys(("d", "day", "days"), times.SECONDS_A_DAY),
    **dict.fromkeys(("h", "hr", "hrs", "hour", "hours"), 3600),
    **dict.fromkeys(("m", "min", "mins", "minute", "minutes"), 60),
    **dict.fromkeys(("s", "sec", "secs", "second", "seconds"), 1),
}
# What the values of a scale are called, one and several, and a bound for them.
_SCALES = {
    NUMBERS: ("a number", "numbers", "<= 900"),
    times.DATE_TIME: ("a date", "dates", ">= 2021-01-31"),
    times.TIME: ("a time of day", "times of day", ">= 05:30"),
    times.DURATION: ("a duration", "durations", "<= 1h30min"),
}


def duration_in(text: str) -> Fraction | None:
    """In days. The text is like `1h30min`, `1:30:00` or `PT1H30M`."""
    if (clock := _TIME.fullmatch(text)) and not clock[5]:
        seconds = 3600 * int(clock[2]) + 60 * int(clock[3]) + Fraction((clock[4] or ":0")[1:])
    else:
        amounts = _AMOUNT.findall(words := text.removeprefix("-").lower())
        if not amounts or _AMOUNT.sub("", words) or any(unit not in _SECONDS for _, unit in amounts):
            return times.days_of(text, times.DURATION)
        seconds = sum((Fraction(number) * _SECONDS[unit] for number, unit in amounts), Fraction(0))
    return (-seconds if text[0] == "-" else seconds) / times.SECONDS_A_DAY


def _word_of(text: str, order: str) -> Literal | None:
    words = orders.words_of(order)
    number = known_value(Literal(text, XSD + "decimal"))
    alike = [
        word
        for word in words
        if word.casefold() == text.casefold() or (number and known_value(Literal(word, XSD + "decimal")) == number)
    ]
    return Literal(text, order) if text in words else Literal(alike[0], order) if len(alike) == 1 else None


def read_bound(text: str, expected: str) -> Literal | None:
    """`expected` is the datatype of what is bounded. It has the words, and tells `5:00` the duration from the time."""
    if orders.is_order(expected):
        return _word_of(text, expected)
    if moment := _MOMENT.fullmatch(text := text.strip()):
        day, hours, minutes, seconds, zone = moment.groups("")
        timed = Literal(f"{day}T{hours:0>2}:{minutes}{seconds or ':00'}{zone}", times.DATE_TIME)
        return known_value(timed if hours else Literal(day, times.DATE))
    if expected != times.DURATION and (clock := _TIME.fullmatch(text)) and not clock[1] and int(clock[2]) < 24:
        _, hours, minutes, seconds, zone = clock.groups("")
        return known_value(Literal(f"{hours:0>2}:{minutes}{seconds or ':00'}{zone}", times.TIME))
    days = duration_in(text)
    return None if days is None else times.literal_of(days, times.DURATION)


def duration_text(days: Fraction) -> str:
    amounts = zip(map(str, times.parts_of(abs(days))), ("d", "h", "min", "s"), strict=True)
    return "-" * (days < 0) + ("".join(number + unit for number, unit in amounts if number != "0") or "0s")


def example_for(datatype: str) -> tuple[str, str]:
    """What a value of the datatype is called, and a bound for it."""
    if orders.is_order(datatype):
        return "a word of its order", f">= {orders.words_of(datatype)[-1]!r}"
    noun, _, example = _SCALES[scale_of(datatype) or NUMBERS]
    return noun, example


def bound_of(comparison: Comparison) -> Literal:
    (part,) = comparison.range
    assert isinstance(part, Datatype)
    return part.facets[0][1]


def misfit(name: str, bound: Literal, datatypes: Collection[str]) -> str | None:
    """Why no value can be held against the bound, if the property with this name has these datatypes."""
    scales, own = set(filter(None, map(scale_of, datatypes))), scale_of(bound.datatype)
    if own in scales or (own and not set(datatypes) - {RDFS + "Literal"}):
        return None
    text = bound.lexical
    if own == times.DURATION and (days := times.days_of(*bound)) is not None:
        text = duration_text(days)
    if not scales:
        if own:
            noun = _SCALES[own][1] if own in _SCALES else "order"
            return f'{name} has no {noun} to compare with {text}; try `{name} value "..."`'
        return (
            f"`{text}` is no number, date or duration, and the values of {name} have no order; "
            f"give a sheet's column one with `--order {name}=LEAST,...,GREATEST`"
        )
    if orders.is_order(scale := min(scales)):
        return f"`{text}` is not in the order of {name}, which is {listing(list(orders.words_of(scale)), 20)}"
    _, noun, example = _SCALES[scale]
    return f"{name} has {noun}, and `{text}` is not one; write a bound as in `{name} {example}`"
