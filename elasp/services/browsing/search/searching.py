"""One search of the page: from the box to an ordinary relaxed query, and from its answers to rows."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from elasp.answers import Answers
from elasp.common.arrays import ints
from elasp.logic import concepts as co
from elasp.logic.names import BUILT_IN, Kind, inverted
from elasp.logic.values.numbers import is_number_range
from elasp.models.asking.schema import Schema
from elasp.models.reasoner import Reasoner
from elasp.models.user_text import read_individual, read_question
from elasp.services.browsing.search.detours import mergers
from elasp.services.browsing.search.reading import Box, Read
from elasp.services.browsing.search.rows import Grid
from elasp.services.browsing.search.spelling import plainly
from elasp.similarity.table import MEASURE_FOR_CHOICES

_EVERYONE = "Thing"


class Search:
    def __init__(self, reasoner: Reasoner, text: str, is_logical: bool, table: str | None) -> None:
        self._reasoner, self._schema = reasoner, reasoner.derived(Schema)
        self._table = table = None if table is None else self._schema.required_table(table)
        self._query = text if is_logical and text.strip() else None
        box = reasoner.derived(Box)
        self._box = box.conjuncts(read_question(reasoner, text, table=table)) if self._query else box.read(text, table)
        self._placed = [each for each in self._box if each.meanings]
        self.conditions, self.is_ranked = [each.condition for each in self._box], bool(self._placed)
        reasoner.notes.warn_all(note for each in self._placed for note in each.notes)

    def question(self, measure: str | None, require: str | None) -> dict[str, str]:
        """Arguments of `relax`. The page's answers come from these, so a command or a download gives the same."""
        terms = ", ".join(each.condition.as_term for each in self._placed)
        asking = {"query": self._query or _EVERYONE} if self._query or not terms else {"terms": terms}
        required = [self._requirement(each) for each in self._placed if each.condition.required]
        is_plain_logic = self._query and not self._schema.sheets
        others = {
            "measure": measure or (None if is_plain_logic else MEASURE_FOR_CHOICES),
            # The user's own comes first, so that an error's place in it holds.
            "require": ", ".join([require, *required] if require and require.strip() else required),
            "table": self._table,
            "show": "all" if self._schema.sheets else None,
        }
        return asking | {key: value for key, value in others.items() if value}

    def _requirement(self, read: Read) -> str:
        return " or ".join(dict.fromkeys(each.show(self._reasoner, each.concept) for each in read.meanings))

    def reading(self) -> dict[str, object]:
        meanings = [each.meanings[0] if each.meanings else None for each in self._box]
        return {
            "mergers": [each._asdict() for each in mergers(self._reasoner, meanings, self._table)],
            "names": list({each["name"]: each for each in _names(self._reasoner, self._placed)}.values()),
        }

    def result(self, answers: Answers) -> dict[str, object]:
        reasoner = self._reasoner
        nodes = ints([read_individual(reasoner, each.id) + reasoner.individuals.start for each in answers])
        grid = Grid(reasoner, nodes, (asked for each in self._placed for asked in each.meanings))
        rows = grid.rows([each.explanation or () if self._placed else () for each in answers])
        # An explanation says `cut some Ideal` for the term `ideal`.
        wording = [
            (text, plainly(reasoner, asked))
            for asked in (asked for read in self._placed for asked in read.meanings)
            for text in (reasoner.show(asked.concept, True), asked.show(reasoner, asked.concept, True))
        ]
        return {"columns": grid.columns, "rows": [each._asdict() for each in rows], "wording": wording}


def _names(reasoner: Reasoner, box: Sequence[Read]) -> Iterator[dict[str, object]]:
    """Those that can have a weight. Numbers can have a tolerance too."""
    vocabulary = reasoner.vocabulary
    for part in (part for each in box for asked in each.meanings for part in co.subconcepts(asked.concept)):
        if isinstance(part, co.Some):
            kind, name = Kind.ROLE, inverted(part.role) or part.role
        else:
            kind, name = (
                (Kind.CLASS, part) if isinstance(part, str) else (Kind.DATA_PROPERTY, getattr(part, "property", ""))
            )
        if name in vocabulary.numbers(kind) and name not in BUILT_IN:
            identifier, label = vocabulary.id_and_label(kind, name)
            is_number = isinstance(part, co.DataSome) and is_number_range(part)
            yield {"name": vocabulary.spell(kind, name), "label": label or identifier, "numeric": is_number}
