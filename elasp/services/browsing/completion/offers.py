"""What might be typed at a place, best first. Whether it is understood there is yet to be seen."""

from __future__ import annotations

import bisect
import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from elasp.common.arrays import Floats, Ints, ints
from elasp.common.word_index import WordIndex
from elasp.logic.names import Kind
from elasp.models.asking.schema import Schema, loosely
from elasp.models.reasoner import Reasoner
from elasp.services.browsing.branches import terms_for
from elasp.services.browsing.completion.caret import Place
from elasp.services.browsing.facets import DataFacet, Facet, NamesFacet, Sort
from elasp.services.browsing.histograms import Axis
from elasp.services.browsing.scopes import Scope
from elasp.similarity.information import individuals_with_each_name

# Scores of `WordIndex`: from where on each word begins a word of the text, and below which only the whole is alike.
_BEGUN, LOOSE = 0.8, 0.55
_WORTH_OF_USE, _COST_OF_A_LINK, _WORTH_OF_A_HEADING = 0.2, 0.05, 0.3
_POOL, _CLASS_POOL = 40, 100
_LINKS_SEARCHED, _MOST_SCOPES_SEARCHED = 2, 12
_LONGEST_TEXT = 120
_TYPICAL_SHARES = (0.1, 0.25, 0.5, 0.75, 0.9)
_EQUALITIES = ("=", "==", "!=", "<>", "≠", "in", "some", "value", "is", "is not")


@dataclass(frozen=True)
class Offer:
    text: str
    kind: str
    detail: str
    # The plainest first.
    spellings: list[str]
    score: float = 1
    # For a column or a link, which is no condition yet: how many rows have something there.
    filled: int | None = None


def offers_at(place: Place) -> Iterator[Offer]:
    if place.facet:
        yield from _after_column(place, place.facet)
        return
    if sibling := place.alternative and _column_of(place.alternative):
        scope, facet = sibling
        found = [_cell(place, scope, facet, code, score) for code, score in _matching(facet, place.typed)]
        yield from (each for each in found if each.score > LOOSE)
        if found and not place.typed:
            return
    cells, columns = list(_cells(place)), list(_columns(place))
    if place.typed:
        yield from sorted([*columns, *cells, *_classes(place)], key=lambda each: -each.score)
    else:
        yield from cells or columns


# ---- Values of one column


def _matching(facet: Facet, typed: str) -> list[tuple[int, float]]:
    """Codes with their scores. The text itself comes first and slips last, and else the commonest."""
    codes = facet.commonest
    if not typed:
        codes = facet.ascending if isinstance(facet, DataFacet) and facet.sort is Sort.ORDERED else codes
        return [(code, 1.0) for code in codes[:_POOL].tolist()]
    if facet.is_measured or not any(map(str.isalnum, typed)):
        begun = (code for code in codes.tolist() if facet.text(code).startswith(typed))
        found = [(code, 1.0) for code in itertools.islice(begun, _POOL)]
    else:
        scores = facet.words.scores(typed, np.ones(len(codes), bool), 1)
        places = np.flatnonzero(scores >= _BEGUN if scores.max(initial=0) >= _BEGUN else scores)
        places = np.union1d(places[:_POOL], places[np.argsort(-scores[places])[:1]])
        found = list(zip(codes[places].tolist(), scores[places].tolist(), strict=True))
    return sorted(found, key=lambda each: loosely(facet.text(each[0])) != loosely(typed))


def _after_column(place: Place, facet: Facet) -> Iterator[Offer]:
    sign = "" if place.sign else "= "
    if isinstance(facet, DataFacet) and facet.is_measured and place.sign not in _EQUALITIES and not place.typed:
        yield from (Offer(each, "value", facet.heading, [each]) for each in _bounds(facet, place.sign))
        return
    for code, score in _matching(facet, place.typed):
        spellings = [sign + each for each in facet.spellings(code)]
        yield Offer(facet.text(code), _kind(facet), facet.heading, spellings, score)
    if isinstance(facet, NamesFacet) and place.typed:
        for offer in _classes(place):
            yield replace(offer, spellings=[sign + offer.spellings[-1]])


def _bounds(facet: DataFacet, sign: str) -> list[str]:
    """Round ones near the quartiles and the ends."""
    if not len(facet.ascending):
        return []
    axis = Axis(facet)
    typical = list(dict.fromkeys(axis.text(axis.round_near(each)) for each in _TYPICAL_SHARES))
    if sign == "between":
        return [f"{low} and {high}" for low, high in itertools.combinations(typical, 2)]
    middle = len(typical) // 2
    both_ways = [*(f"<= {each}" for each in typical[: middle + 1]), *(f">= {each}" for each in typical[middle:])]
    return typical if sign else both_ways


def _kind(facet: Facet) -> str:
    return "row" if facet.sort in (Sort.ID, Sort.LABEL, Sort.LINK) else "value"


# ---- The start of a condition


class _Cells:
    """The words in a scope's columns, and in those that its links lead to."""

    def __init__(self, scope: Scope) -> None:
        scopes, level = [scope], [scope]
        for _ in range(_LINKS_SEARCHED):
            links = ((each, link) for each in level for link in each.forward.values() if link.table != each.table)
            level = [each.after(link) for each, link in itertools.islice(links, _MOST_SCOPES_SEARCHED - len(scopes))]
            scopes += level
        self._facets: list[tuple[Scope, Facet]] = []
        self._starts, self._codes, texts, worth = list[int](), list[int](), list[str](), [np.zeros(0)]
        for own in scopes:
            for facet in own.facets:
                codes = _searched(own, facet, own is scope)
                self._facets.append((own, facet))
                self._starts.append(len(texts))
                self._codes += codes
                texts += map(facet.search_text, codes)
                use = np.log1p(facet.counts[ints(codes)]) / math.log1p(max(scope.reach.rows, 1))
                worth.append(_WORTH_OF_USE * use - _COST_OF_A_LINK * (len(own.links) - len(scope.links)))
        self._words, self._worth = WordIndex(texts), np.concatenate(worth)

    def best(self, typed: str) -> Iterator[tuple[Scope, Facet, int, float]]:
        scores = self._words.scores(typed, np.ones(len(self._worth), bool), 1) if typed else np.ones(len(self._worth))
        found = np.flatnonzero(scores)
        scores = _with_worth(scores, self._worth)
        for entry in found[np.argsort(-scores[found], kind="stable")][:_POOL].tolist():
            scope, facet = self._facets[bisect.bisect_right(self._starts, entry) - 1]
            yield scope, facet, self._codes[entry], float(scores[entry])


def _with_worth(scores: Floats, worth: Floats) -> Floats:
    """A loose match stays one."""
    return np.where(scores > LOOSE, np.maximum(scores + worth, LOOSE + 0.01), scores)


def _searched(scope: Scope, facet: Facet, is_own: bool) -> list[int]:
    """A link has the labels of the rows that it leads to, and an ontology's classes are found by their synonyms too."""
    if facet.is_measured or facet.sort is Sort.TRUTHS or (facet.sort in (Sort.ID, Sort.LABEL) and not is_own):
        return []
    codes = facet.commonest
    if isinstance(facet, NamesFacet) and not facet.column.places:
        codes = codes[facet.nodes[codes] >= scope.reasoner.individuals.start]
    if facet.sort is Sort.ID and facet.text(codes[0]).isdigit():
        return []
    return [code for code in codes.tolist() if len(facet.text(code)) <= _LONGEST_TEXT]


def _cell(place: Place, scope: Scope, facet: Facet, code: int, score: float) -> Offer:
    subjects = scope.subjects(facet, skipped=len(place.scope.links))
    spellings = [f"{subject} = {each}" for subject in subjects for each in facet.spellings(code)]
    detail = ".".join([*(each.step for each in scope.links[len(place.scope.links) :]), facet.heading])
    return Offer(facet.text(code), _kind(facet), detail, spellings, score)


def _cells(place: Place) -> Iterator[Offer]:
    if place.typed or place.is_joined:
        yield from itertools.starmap(lambda *found: _cell(place, *found), place.scope.derived(_Cells).best(place.typed))


def _column_of(place: Place) -> tuple[Scope, Facet] | None:
    """That of a condition or of a cell's text."""
    if place.facet:
        return place.scope, place.facet
    found = place.scope.derived(_Cells).best(place.typed)
    return next(
        ((scope, own) for scope, own, code, _ in found if loosely(own.text(code)) == loosely(place.typed)), None
    )


def _headings(scope: Scope) -> tuple[list[Offer], WordIndex]:
    offers = []
    for facet in scope.facets:
        typed, rows = facet.column.typed, facet.values.rows
        opening = f"{typed} " if facet.is_measured else f"{typed} = "
        offers.append(Offer(facet.heading, "column", facet.sort.value, [opening], filled=rows))
        if link := scope.forward.get(facet.heading):
            offers.append(Offer(f"{facet.heading}.", "link", link.table or "", [link.opening], filled=rows))
    for link in scope.backward:
        if rows := scope.extent(link)[1]:
            offers.append(Offer(link.step, "link", link.table or "", [link.opening], filled=rows))
    return offers, WordIndex([each.text for each in offers])


def _columns(place: Place) -> Iterator[Offer]:
    offers, words = place.scope.derived(_headings)
    if not place.typed:
        yield from sorted(offers, key=lambda each: each.kind == "link" or each.detail == Sort.ID)
        return
    scores = words.scores(place.typed, np.ones(len(offers), bool), 1)
    scores += _WORTH_OF_A_HEADING * (scores >= _BEGUN)
    yield from (replace(each, score=score) for each, score in zip(offers, scores.tolist(), strict=True) if score)


def _class_uses(reasoner: Reasoner) -> Ints:
    return individuals_with_each_name(reasoner)


def _cell_classes(reasoner: Reasoner) -> set[int]:
    """Those that only a sheet's cell gives, and that are offered with their column."""
    schema, vocabulary = reasoner.derived(Schema), reasoner.vocabulary
    headings = [each for sheet in schema.sheets for each in sheet.headings]
    nodes = {node for each in headings if each.role for node in schema.ends(each.role).tolist()}
    nodes.update(vocabulary.numbers(Kind.CLASS)[name] for each in headings for name in each.classes)
    return {node for node in nodes if node in vocabulary.span(Kind.CLASS) and not vocabulary.labels[node]}


def _classes(place: Place) -> Iterator[Offer]:
    """By id, label or synonym. Those in use come first."""
    reasoner, vocabulary = place.scope.reasoner, place.scope.reasoner.vocabulary
    cells = reasoner.derived(_cell_classes)
    # One letter begins too many names to tell any apart.
    if len(cells) == len(vocabulary.span(Kind.CLASS)) or (len(place.typed) == 1 and place.typed.isascii()):
        return
    hits = [
        each
        for each in vocabulary.lexicon.search(place.typed, [Kind.CLASS], _CLASS_POOL, 1)
        if each.number not in cells
    ]
    if not hits:
        return
    uses = reasoner.derived(_class_uses)[[each.number for each in hits]]
    scores = WordIndex([each.text for each in hits]).scores(place.typed, np.ones(len(hits), bool), 1)
    worth = _WORTH_OF_USE * np.where(uses > 0, np.log1p(uses) / math.log1p(len(reasoner.individuals)), -1)
    # The lexicon also knows an id by its IRI.
    scores = _with_worth(np.where(scores > 0, scores, LOOSE), worth)
    for at in np.argsort(-scores, kind="stable").tolist():
        node, _, text = hits[at]
        identifier, label = vocabulary.ids[node], vocabulary.labels[node]
        detail = f"{identifier}, also {text}" if text not in (identifier, label) else identifier if label else ""
        yield Offer(label or identifier, "class", detail, terms_for(reasoner, node), float(scores[at]))
