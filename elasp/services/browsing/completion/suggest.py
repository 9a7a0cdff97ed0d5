"""Chooses among the offers for the caret's place. Each is read where it would stand, and counted there."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterable
from dataclasses import dataclass

from elasp.errors import ParameterError
from elasp.models.reasoner import Reasoner, may_clash
from elasp.services.browsing.completion.caret import Caret, Place
from elasp.services.browsing.completion.offers import LOOSE, Offer, offers_at
from elasp.services.browsing.facets import NamesFacet
from elasp.services.browsing.scopes import Scopes

_MOST_OPTIONS, _MOST_COLUMNS, _MOST_TRIED = 8, 40, 16
_LONGEST_PART = 1000
_LAST_CONNECTIVES = re.compile(r"(?:(?<!\S)(?:no|not|without|or|and|with|but|an?)\s+)*\Z", re.IGNORECASE)
_LAST_DENIAL = re.compile(r"(?<!\S)(no|not|without)\s+\Z", re.IGNORECASE)


@dataclass(frozen=True)
class Option:
    text: str
    insert: str
    kind: str
    detail: str
    # The exact answers of `condition`, which is the caret's part up to here once this is inserted. A column or a link
    # has no condition yet, and counts the rows that have something there.
    count: int
    condition: str | None


@dataclass(frozen=True)
class Suggestions:
    start: int
    end: int
    options: list[Option]


def suggest(reasoner: Reasoner, text: str, caret: int, table: str | None = None) -> Suggestions:
    if not 0 <= caret <= len(text):
        raise ParameterError(f"the caret must be from 0 to the length of the text, {len(text)}, not {caret}")
    at = Caret(reasoner.derived(Scopes).at(table), text, caret)
    loose = []
    for place in at.places() if caret - at.part_start <= _LONGEST_PART else ():
        offers = list(offers_at(place))
        close = [each for each in offers if each.score > LOOSE]
        if options := _options(text, at, place, close):
            return Suggestions(place.start, at.end, options)
        loose += [(place, offers)] * (not close)
    for place, offers in loose:
        if options := _options(text, at, place, offers):
            return Suggestions(place.start, at.end, options)
    return Suggestions(caret, at.end, [])


def _options(text: str, at: Caret, place: Place, offers: list[Offer]) -> list[Option]:
    before_it = text[at.part_start : place.opening].lstrip()
    earlier = _LAST_CONNECTIVES.sub("", before_it).strip()
    if not offers or (earlier and not at.closing and place.scope.counter.count(earlier) is None):
        return []
    before, found = text[at.part_start : place.start].lstrip(), dict[str, Option]()
    most = _MOST_COLUMNS if all(each.filled for each in offers) else _MOST_OPTIONS
    for offer in itertools.islice(_not_yet_named(offers, before, place), max(most, _MOST_TRIED)):
        if option := _option(at, place, before, offer):
            found.setdefault(option.condition or option.insert, option)
        if len(found) == most:
            break
    # The classes below a value add to its count, and so may change the order.
    is_by_count = isinstance(place.facet, NamesFacet) and place.sign in ("=", "some") and not (place.typed or before_it)
    return sorted(found.values(), key=lambda each: -each.count if is_by_count else not each.count)


def _not_yet_named(offers: list[Offer], before: str, place: Place) -> Iterable[Offer]:
    """A value that a list or an `or` has already."""
    if place.sign != "in" and not place.alternative:
        return offers
    marks = r"""(?:\A|[(,=]|\sor\s)\s*['"]?{}['"]?(?:\s*,|\s+or\s)"""
    return (each for each in offers if not re.search(marks.format(re.escape(each.text)), before, re.IGNORECASE))


def _option(at: Caret, place: Place, before: str, offer: Offer) -> Option | None:
    if offer.filled:
        return Option(offer.text, offer.spellings[0], offer.kind, offer.detail, offer.filled, None)
    unmet = None
    for spelling in offer.spellings:
        insert = " " * before.endswith(tuple("=<>≤≥≠,")) + spelling
        condition = before + insert + at.closing
        if (count := place.scope.counter.count(condition)) is not None:
            denial = _LAST_DENIAL.search(before)
            text = f"{denial[1]} {offer.text}" if denial else offer.text
            option = Option(text, insert + at.missing, offer.kind, offer.detail, count, condition)
            if count:
                return option
            unmet = unmet or option
    # What nobody meets still has near misses, unless it cannot be met.
    is_stray = offer.kind == "class" and bool(place.facet or place.scope.links)
    return None if is_stray or place.scope.reasoner.derived(may_clash) else unmet
