"""Reads the page's box part by part, so that one part that cannot be placed does not stop the others."""

from __future__ import annotations

import functools
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from elasp.common.arrays import Ints
from elasp.errors import ElaspError, InputError
from elasp.formats.el.parser import in_brief
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import Kind
from elasp.logic.printing import quoted
from elasp.models.asking.asked import Asked, UnknownWordError
from elasp.models.asking.items import alternatives_in, enclosed, items_in, terms_in, weighted
from elasp.models.asking.paths import through_links
from elasp.models.asking.roles import by_columns
from elasp.models.asking.schema import Schema
from elasp.models.asking.terms import Piece, TermList, pieces_of
from elasp.models.asking.values import spell_value
from elasp.models.reasoner import Reasoner
from elasp.services.browsing.search.detours import detours, other_tables
from elasp.services.browsing.search.spelling import plainly, sole_class
from elasp.services.reasoning.instances import instances
from elasp.services.retrieval.by_file import queries_by_file
from elasp.similarity.coverage.definitions import unusable_part

_REMEMBERED = 512
_MOST_FIXES = 3
_DID_YOU_MEAN = re.compile(r"; did you mean .*", re.DOTALL)


@dataclass(frozen=True)
class Condition:
    """One part of the box, as the page shows it."""

    # Without its weight and its mark.
    text: str
    weight: float = 1
    required: bool = False
    # How it was understood, how many candidates meet it, and the id of its class if it has just one.
    reading: str | None = None
    count: int | None = None
    id: str | None = None
    # For each alternative, its own text and then other ways to write it.
    choices: list[list[str]] = field(default_factory=list)
    # Why it was left out, the texts that might take its place, and the tables that it could be asked of.
    fault: str | None = None
    fixes: list[str] = field(default_factory=list)
    tables: list[str] = field(default_factory=list)

    @property
    def as_term(self) -> str:
        return self.text if self.weight == 1 else f"({self.text})^{self.weight:.12g}"


class Read(NamedTuple):
    condition: Condition
    # With its roles and links. Files may differ in the roles, and there is none for a fault.
    meanings: Sequence[Asked] = ()
    notes: Sequence[str] = ()


class Box:
    """Get it through `reasoner.derived`. A click or a key changes one item, so the others are remembered."""

    def __init__(self, reasoner: Reasoner) -> None:
        self._reasoner, self._schema = reasoner, reasoner.derived(Schema)
        self._item = functools.lru_cache(_REMEMBERED)(self._read_item)

    def read(self, text: str, table: str | None) -> list[Read]:
        """As a list of terms, in which `(A)!` and `(A)^2!` are required."""
        found = []
        for item in items_in(text):
            marked = item.removesuffix("!")
            inner, weight = weighted(marked) or ((marked != item and enclosed(marked)) or item, 1)
            for own, meanings, notes in (each for text in items_in(inner) for each in self._item(text, table)):
                own = replace(own, weight=weight * own.weight, required=marked != item != inner)
                found.append(Read(own, meanings, notes))
        return found

    def conjuncts(self, asked: Asked) -> list[Read]:
        """Those of a logical query, which has been read as a whole."""
        found = []
        for concept in co.conjuncts(asked.concept):
            text = asked.show(self._reasoner, concept, labels=True)
            part = replace(asked, concept=concept)
            choices = [[text, plainly(self._reasoner, part)]]
            found.append(Read(Condition(text, asked.weights.get(concept, 1), reading=text, choices=choices), [part]))
        return found

    def _pieces(self, item: str, table: str | None) -> list[Piece]:
        try:
            return pieces_of(self._reasoner, TermList.of(item), table)
        except ElaspError as error:
            return [Piece(item, error)]

    def _meaning(self, text: str, table: str | None) -> Asked | None:
        """Where it is one piece that can be placed."""
        meanings = [each.meaning for each in self._pieces(text, table)]
        return meanings[0] if len(meanings) == 1 and isinstance(meanings[0], Asked) else None

    def _read_item(self, item: str, table: str | None) -> list[Read]:
        pieces, found = self._pieces(item, table), list[Read]()
        for text, meaning in pieces:
            text = item if terms_in(item)[0] == text else text if items_in(text) == [text] else quoted(text)
            if isinstance(meaning, Asked):
                found += (self._placed(*each, table) for each in self._apart(text, meaning, table))
            else:
                found.append(self._unplaced(text, meaning, table))
        return found

    def _apart(self, text: str, asked: Asked, table: str | None) -> list[tuple[str, Asked]]:
        """`A and B` is two conditions, if each can be written alone."""
        conjuncts = list(co.conjuncts(asked.concept))
        if len(conjuncts) < 2:
            return [(text, asked)]
        parts = [(asked.show(self._reasoner, each, labels=True), replace(asked, concept=each)) for each in conjuncts]
        if all((again := self._meaning(own, table)) and again.concept == part.concept for own, part in parts):
            return parts
        return [(text, replace(asked, weights={}))]

    def _placed(self, text: str, asked: Asked, table: str | None) -> Read:
        reasoner, weight = self._reasoner, asked.weights.get(asked.concept, 1)
        if weight != 1 and (inner := weighted(text)):
            text = inner[0]
        meanings, count = [], 0
        try:
            for group in queries_by_file(reasoner, replace(asked, weights={}), self._schema.places(table)):
                meant = through_links(reasoner, group.asked, table) or by_columns(reasoner, group.asked)
                meanings.append(meant)
                count += self._count(meant.concept, group.candidates)
        except ElaspError as error:
            return self._unplaced(text, error, table)
        if table and not count and (tables := other_tables(self._schema, meanings[0].concept, table)):
            ways = detours(reasoner, meanings[0], table, tables)
            fixes = [each for each in ways if self._meaning(each, table)]
            fault = f"it is about {' or '.join(tables)}"
            return Read(Condition(text, choices=[[text]], fault=fault, fixes=fixes, tables=tables))
        reading, choices = plainly(reasoner, meanings[0]), self._choices(text, meanings[0], table)
        own = Condition(text, weight, False, reading, count, sole_class(reasoner, meanings[0].concept), choices)
        return Read(own, meanings, asked.slips)

    def _count(self, concept: Concept, candidates: Ints) -> int:
        """The model is quick to ask. Only reasoning can tell that a condition is impossible, and then it raises."""
        reasoner = self._reasoner
        if not unusable_part(concept):
            meets = reasoner.model_of_individuals().everyone.satisfy(concept, reasoner.extension())
            if meets.any():
                return int(meets[candidates].sum())
        return int(np.isin(candidates, instances(reasoner, concept)).sum())

    def _choices(self, text: str, meant: Asked, table: str | None) -> list[list[str]]:
        plain = plainly(self._reasoner, meant)
        for texts in map(alternatives_in, (text, plain)):
            if len(texts) > 1 and all(self._meaning(each, table) for each in texts):
                return [choice for each in texts for own in self._item(each, table) for choice in own.condition.choices]
        return [[text, plain, *filter(None, [sole_class(self._reasoner, meant.concept)])]]

    def _unplaced(self, text: str, error: ElaspError, table: str | None) -> Read:
        cause = in_brief(error.cause) if isinstance(error, InputError) else str(error)
        fixes = [each for each in dict.fromkeys(self._guesses(text, error)) if self._is_whole(each, table)]
        cause = _DID_YOU_MEAN.sub("", cause) if fixes else cause
        cause = re.sub(r"^unknown class .*?(?=[;.] |$)", "nothing has this name", cause)
        return Read(Condition(text, choices=[[text]], fault=cause, fixes=fixes[:_MOST_FIXES]))

    def _is_whole(self, text: str, table: str | None) -> bool:
        return all(isinstance(each.meaning, Asked) for each in self._pieces(text, table))

    def _guesses(self, text: str, error: ElaspError) -> Iterator[str]:
        vocabulary = self._reasoner.vocabulary
        is_phrase = " " in text and getattr(error, "word", "") == text
        if isinstance(error, UnknownWordError) and not is_phrase and (word := re.escape(error.word.strip("'\""))):
            found = [*re.finditer(rf"""(['"]){word}\1|(?<![\w-]){word}(?![\w-])""", text)]
            for each in error.replacements if found else ():
                yield text[: found[-1].start()] + each + text[found[-1].end() :]
        # A message may offer whole conditions.
        for offer in _DID_YOU_MEAN.findall(str(error)) if not getattr(error, "replacements", ()) else ():
            yield from re.findall(r"`([^`\n]+)`", offer)
        if not re.search("[<>=]", text):
            kinds = [Kind.CLASS, *[Kind.INDIVIDUAL] * bool(self._schema.sheets)]
            # Of `very friendly`, the longer word tells more than a name that has only the other.
            whole, longest = text.strip("'\""), max(text.strip("'\"").split(), key=len, default="")
            tries = (whole, 1), (longest, 1), (whole, 0.5)
            for hit in (
                hit for words, share in tries for hit in vocabulary.lexicon.search(words, kinds, _MOST_FIXES, share)
            ):
                # As a term, a label stands for all the rows that have it.
                label = vocabulary.labels[hit.number] if hit.kind == Kind.INDIVIDUAL else None
                yield (
                    spell_value(label) if label else vocabulary.spell_with_label(hit.kind, vocabulary.names[hit.number])
                )
