"""Reads a list of terms: names in any case, conditions, `no TERM`, and words without commas."""

from __future__ import annotations

import contextlib
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from elasp.common.wording import count
from elasp.errors import ElaspError, InputError, ParameterError, UnknownNameError
from elasp.formats.el.parser import in_brief
from elasp.formats.tables.description import Reading
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import Kind, has_scheme
from elasp.logic.printing import quoted, spell
from elasp.logic.vocabulary import Vocabulary
from elasp.models.asking.asked import Asked
from elasp.models.asking.conditions import understood
from elasp.models.asking.fillers import FILLING, JOINING, LONGEST_LEAD_IN, is_lead_in
from elasp.models.asking.items import QUOTED, terms_in, weighted
from elasp.models.asking.look_up import unknown
from elasp.models.asking.near_terms import near_term
from elasp.models.asking.rewording import reworded
from elasp.models.asking.schema import Column, Schema, loosely, spell_heading
from elasp.models.asking.term_lists import listed_classes
from elasp.models.asking.values import spell_value
from elasp.models.reasoner import Reasoner

_WORD = re.compile(rf"{QUOTED}(?=\s|\Z)|\S+")
_BETWEEN_IDS = re.compile(r"[\s;|]+")
_HAS_OPERATOR = re.compile(r"[<>=≤≥≠(]|\s(?:some|value|between)\s|\w\.\w", re.IGNORECASE)
_SIGN = re.compile(r"[<>=≤≥≠]+")
_AMOUNT = re.compile(
    r"(?<!\S)(?P<bound>(?:over|under|above|below|at least|at most|(?:more|less) than) [0-9][0-9.]*)"
    r" ?(?P<unit>[^\W\d]+)",
    re.IGNORECASE,
)
_DENYING = ("no", "not", "without")
_MOST_WORDS_IN_A_NAME, _MOST_WORDS = 14, 60
_SHOWN_FAULTS = 5


@dataclass(frozen=True)
class TermList:
    terms: tuple[str, ...]

    @classmethod
    def of(cls, terms: str | Iterable[str]) -> TermList:
        """From text with commas, or from the single terms."""
        if isinstance(terms, str):
            terms = terms_in(terms)
        listed = list(terms) if isinstance(terms, Iterable) else [terms]
        if not all(isinstance(term, str) for term in listed):
            raise ParameterError("the terms must be text, or a list of texts")
        return cls(tuple(filter(None, map(str.strip, listed))))


class Piece(NamedTuple):
    """A stretch of the list, with what it was read as or why it was not."""

    text: str
    meaning: Asked | ElaspError


def read_terms(reasoner: Reasoner, listed: TermList, table: str | None = None) -> Asked:
    """Its classes are still bare. `roles.with_roles` puts them under their roles."""
    if classes := listed_classes(reasoner, listed.terms):
        return Asked(co.conjunction(classes))
    pieces = pieces_of(reasoner, listed, table)
    if not pieces:
        raise ParameterError("the list has no terms")
    faults = [
        f"term {place} of {len(pieces)}: {in_brief(meaning.cause) if isinstance(meaning, InputError) else meaning}"
        for place, (_, meaning) in enumerate(pieces, 1)
        if isinstance(meaning, ElaspError)
    ]
    if faults:
        if (more := len(faults) - _SHOWN_FAULTS) > 0:
            faults[_SHOWN_FAULTS:] = [f"{count(more, 'more term')} could not be placed"]
        raise UnknownNameError("\n    ".join(faults))
    return _together([meaning for _, meaning in pieces if isinstance(meaning, Asked)], co.conjunction)


def pieces_of(reasoner: Reasoner, listed: TermList, table: str | None) -> list[Piece]:
    reader, pieces, faults = _Reader(reasoner, table), list[Piece](), 0
    for term in (each for item in listed.terms for each in ids_apart(reasoner.vocabulary, item)):
        # Finding near names is slow, and only the first few faults are shown.
        reader.suggests = faults < _SHOWN_FAULTS
        pieces += (own := reader.pieces(term))
        faults += sum(isinstance(each.meaning, ElaspError) for each in own)
    return pieces


def _together(parts: list[Asked], join: Callable[[Iterable[Concept]], Concept]) -> Asked:
    whole = Asked(join(each.concept for each in parts), denies=any(each.denies for each in parts))
    for each in parts:
        whole.weights |= each.weights
        whole.typed |= each.typed
        whole.slips += each.slips
    return whole


class _Reader:
    def __init__(self, reasoner: Reasoner, table: str | None) -> None:
        self._reasoner, self._vocabulary, self._schema = reasoner, reasoner.vocabulary, reasoner.derived(Schema)
        self._table = table
        self.suggests = True

    def pieces(self, item: str) -> list[Piece]:
        if found_weight := weighted(item):
            inner, weight = found_weight
            if terms := TermList.of(inner).terms:
                return [_weighed(piece, weight) for term in terms for piece in self.pieces(term)]
        try:
            if whole := self._term(item) or self._condition(item):
                return [Piece(item, whole)]
            item = _AMOUNT.sub(self._with_column, item) if self._schema.sheets else item
            words = _WORD.findall(reworded(item) if self._has_a_column(item) else item)
            found = list(self._split(words)) if len(words) <= _MOST_WORDS else []
        except UnknownNameError as error:
            return [Piece(item, error)]
        if self.suggests:
            found = [own for place, each in enumerate(found) for own in self._guessed(*each, is_first=place == 0)]
        found = list(self._without_lead_ins(found))
        if found and all(meaning is not None for _, meaning in found):
            return self._connected([Piece(text, meaning) for text, meaning in found if meaning])
        if self._reasoner.allow_new_names:
            return [Piece(item, Asked(self._vocabulary.name_of_id(item)))]
        near_whole = self.suggests and len(found) > 1 and self._vocabulary.lexicon.search(item, [Kind.CLASS], 1, 1)
        if len(found) <= 1 or near_whole or self._is_one_condition(words):
            return [Piece(item, self._fault(item))]
        return self._connected([Piece(text, meaning or self._fault(text)) for text, meaning in found])

    def _guessed(self, text: str, meaning: Asked | None, is_first: bool) -> list[tuple[str, Asked | None]]:
        """Unknown words may be near a term, or end in one."""
        words = text.split()
        for cut in range(min(len(words), LONGEST_LEAD_IN + 1)) if meaning is None else ():
            lead_in, rest = " ".join(words[:cut]), " ".join(words[cut:])
            may_go = not cut or is_lead_in(self._reasoner, words[:cut], is_first)
            if may_go and (near := near_term(self._reasoner, rest, self._table)):
                return [(lead_in, None), (rest, near)] if cut else [(rest, near)]
        return [(text, meaning)]

    def _without_lead_ins(self, found: list[tuple[str, Asked | None]]) -> Iterator[tuple[str, Asked | None]]:
        notes: list[str] = []
        for place, (text, meaning) in enumerate(found):
            may_go = meaning is None and place + 1 < len(found) and not self._reasoner.allow_new_names
            if may_go and found[place + 1][1] and is_lead_in(self._reasoner, text.split(), place == 0):
                notes = [f"`{text}` was left out, as the data has nothing of that name"]
                continue
            yield text, replace(meaning, slips=notes + meaning.slips) if meaning and notes else meaning
            notes = []

    def _with_column(self, amount: re.Match[str]) -> str:
        """`under 100 minutes` is about the one column that has that unit or heading. A mistyped one goes first too."""
        columns = filter(None, map(self._schema.column, self._schema.headings))
        own = [each for each in columns if loosely(amount["unit"]) in map(loosely, (each.text, *each.units))]
        before = amount.string[: amount.start()].split()[-1:]
        if any(map(self._column, before)):
            return amount[0]
        if len(own) == 1 and own[0].data_property:
            return f"{own[0].typed} {amount['bound']}"
        is_mistyped = not own and amount[0] == amount.string and self._schema.columns_near(amount["unit"])
        return f"{amount['unit']} {amount['bound']}" if is_mistyped else amount[0]

    def _has_a_column(self, item: str) -> bool:
        words = [*_WORD.findall(item)[:_MOST_WORDS], *re.findall(r"[\w.-]+", item)[:_MOST_WORDS]]
        return any(map(self._column, words)) or bool(self._heading_at(item.split()))

    def _column(self, word: str) -> Column | None:
        word = word.strip("'").partition(".")[0] if not self._schema.column(word) else word
        return (self._schema.column(word) or self._schema.column_ignoring_case(word)) if word else None

    def _is_one_condition(self, words: list[str]) -> bool:
        return len(re.findall(r"[<>=!]+|\sbetween\s", " ".join(words))) == 1 and self._starts_a_condition(words)

    def _starts_a_condition(self, words: list[str]) -> bool:
        return bool(
            self._heading_at(words) or re.match(r"\S+\s*[<>=!]|\S+ (?:between|in|some|value) ", " ".join(words))
        )

    def _heading_at(self, words: list[str]) -> int:
        """How many of the first words are a heading of several."""
        spans = range(min(len(words), _MOST_WORDS_IN_A_NAME), 1, -1)
        return next((end for end in spans if self._schema.column_ignoring_case(" ".join(words[:end]))), 0)

    def _split(self, words: list[str]) -> Iterator[tuple[str, Asked | None]]:
        """Longest first. Words that are no name stay together."""
        start, stray = 0, list[str]()
        while start < len(words):
            end, meaning = self._longest(words, start)
            word = words[start].lower()
            if meaning is None and word in _DENYING and start + 1 < len(words):
                end, denied = self._longest(words, start + 1 + (words[start + 1].lower() in ("a", "an")))
                meaning = denied and replace(denied, concept=co.Not(denied.concept), weights={})
            if meaning is None and word == "or" and not stray and 0 < start < len(words) - 1:
                end, meaning = start + 1, _OR
            if meaning is None:
                stray += [words[start]] * bool(stray or word not in FILLING)
                start += 1
                continue
            yield from [(" ".join(stray), None)] * bool(stray)
            yield " ".join(words[start:end]), meaning
            start, stray = end, []
        yield from [(" ".join(stray), None)] * bool(stray)

    def _longest(self, words: list[str], start: int) -> tuple[int, Asked | None]:
        for end in range(min(len(words), start + _MOST_WORDS_IN_A_NAME), start, -1):
            text = " ".join(words[start:end])
            # A letter of a column's values should not stand for the word `a`.
            if text not in FILLING and (meaning := self._term(text.strip("\"'") or text) or self._condition(text)):
                return end, meaning
        return start, None

    def _connected(self, pieces: list[Piece]) -> list[Piece]:
        joined: list[Piece] = []
        for piece in pieces:
            if len(joined) > 1 and joined[-1].meaning is _OR:
                (text, first), second = joined[-2], piece.meaning
                if isinstance(first, Asked):
                    first = _together([first, second], _either) if isinstance(second, Asked) else second
                piece = Piece(f"{text} or {piece.text}", first)
                del joined[-2:]
            joined.append(piece)
        return [each for each in joined if each.meaning is not _OR]

    def _term(self, text: str) -> Asked | None:
        vocabulary = self._vocabulary
        # A cell may be written as OldTown.
        found = meanings(vocabulary, text) or (
            meanings(vocabulary, text.replace(" ", "")) if self._schema.sheets else []
        )
        if not found:
            return self._row(text)
        name = vocabulary.choose(Kind.CLASS, vocabulary.name_of_id(text), found, self._reasoner.allow_new_names)
        columns = self._schema.columns_with(name)
        typed = [f"`{each.typed} = {spell_value(vocabulary.id(Kind.CLASS, name))}`" for each in columns]
        note = f"`{text}` stands in several columns, and the commonest was taken. To choose, type {' or '.join(typed)}"
        return Asked(name, slips=[note] * (len(columns) > 1))

    def _row(self, text: str) -> Asked | None:
        """A table, or an individual under the roles that lead to it."""
        vocabulary, schema = self._vocabulary, self._schema
        if schema.sheets and "." not in text and schema.table(text):
            return self._read(spell(Kind.CLASS, text))
        found = vocabulary.named(Kind.INDIVIDUAL, vocabulary.name_of_id(text))
        found = found or (vocabulary.lexicon.ignoring_case(text, Kind.INDIVIDUAL) if schema.sheets else [])
        # A bare number is far more likely a quantity than the id of a row.
        if not found or text.isdigit():
            return None
        labelling = (each for sheet in schema.sheets for each in sheet.headings if each.reading == Reading.LABEL)
        for heading in labelling if len(found) > 1 else ():
            if by_label := self._condition(f"{spell_heading(heading.text)} = {quoted(text)}"):
                return by_label
        nodes, roles = [vocabulary.numbers(Kind.INDIVIDUAL)[name] for name in found], vocabulary.numbers(Kind.ROLE)
        leading = [role for role in roles if any(schema.leads_to(role, node) for node in nodes)]
        if not (leading or schema.sheets):
            return None
        ends = co.disjunction(map(co.Nominal, found))
        return Asked(co.disjunction(co.Some(role, ends) for role in leading) if leading else ends)

    def _condition(self, text: str) -> Asked | None:
        with contextlib.suppress(InputError, UnknownNameError):
            if (text := self._as_condition(text)) and _HAS_OPERATOR.search(text):
                return self._read(text)
        return None

    def _as_condition(self, text: str) -> str:
        """With quotes around a heading of several words, and `=` between a heading and its value."""
        words = _WORD.findall(text)
        if len(words) > _MOST_WORDS or not self._schema.sheets:
            return text
        size = self._heading_at(words)
        first, rest = (quoted(" ".join(words[:size])), words[size:]) if size else (words[0], words[1:])
        # As in `fare of over 50`. A value may begin with such a word too.
        is_joined = len(rest) > 1 and rest[0] in JOINING and (size or self._column(first)) and rest[1][0] != "("
        if is_joined and not self._term(" ".join(rest)):
            rest, size = rest[1:], size or 1
        is_pair = rest and not _HAS_OPERATOR.search(f" {' '.join(rest)} ") and (size or self._column(first))
        return " ".join([first, *["="] * bool(is_pair), *rest]) if size or is_pair else text

    def _read(self, text: str, suggests: bool = False) -> Asked:
        return understood(self._reasoner, text, "terms", self._table, suggests)

    def _fault(self, text: str) -> ElaspError:
        name, condition = self._vocabulary.name_of_id(text), self._as_condition(reworded(text))
        if not self.suggests:
            return UnknownNameError(f"unknown class {spell(Kind.CLASS, name)}")
        if _SIGN.search(condition) or (_HAS_OPERATOR.search(condition) and self._has_a_column(text)):
            try:
                self._read(condition, suggests=True)
            except (InputError, UnknownNameError) as error:
                return error
        return unknown(self._reasoner, Kind.CLASS, name)


_OR = Asked("")


def _weighed(piece: Piece, weight: float) -> Piece:
    if not isinstance(asked := piece.meaning, Asked):
        return piece
    weights = {each: weight * asked.weights.get(each, 1) for each in co.conjuncts(asked.concept)}
    return Piece(piece.text, replace(asked, weights=weights))


def _either(concepts: Iterable[Concept]) -> Concept:
    return co.disjunction(part for each in concepts for part in co.disjuncts(each))


def ids_apart(vocabulary: Vocabulary, term: str) -> list[str]:
    """Ids need no comma between them."""
    parts = list(filter(None, _BETWEEN_IDS.split(term)))
    if len(parts) == 1:
        return parts
    if all(has_scheme(part.strip("<>")) for part in parts) and not vocabulary.named(Kind.CLASS, term):
        return parts
    if vocabulary.named(Kind.CLASS, term) or vocabulary.lexicon.ignoring_case(term):
        return [term]
    meant = [vocabulary.named(Kind.CLASS, vocabulary.name_of_id(part)) for part in parts]
    ids = [vocabulary.id(Kind.CLASS, names[0]) for names in meant if names]
    return parts if ids == parts else [term]


def meanings(vocabulary: Vocabulary, term: str) -> list[str]:
    found = vocabulary.named(Kind.CLASS, vocabulary.name_of_id(term)) or vocabulary.lexicon.ignoring_case(term)
    if len(found) > 1:
        # Letter case may tell synonyms apart, as it does ASD and Asd.
        return [name for name in vocabulary.lexicon.with_synonym(term) if name in found] or found
    return found
