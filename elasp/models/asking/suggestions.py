"""Says what a question that cannot be read was probably meant to be. It offers only what it has read itself."""

from __future__ import annotations

import contextlib
import itertools
import re
from collections.abc import Iterator

from elasp.errors import ElaspError, InputError
from elasp.formats.el.corrections import corrections, did_you_mean
from elasp.formats.tables.description import Reading
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import Kind
from elasp.models.asking.asked import Asked, UnknownWordError
from elasp.models.asking.conditions import understood
from elasp.models.asking.hints import as_meant
from elasp.models.asking.rewording import rewordings
from elasp.models.asking.schema import Schema
from elasp.models.asking.snomed import is_snomed
from elasp.models.asking.terms import TermList, read_terms
from elasp.models.asking.values import Values, spell_value
from elasp.models.reasoner import Reasoner

_MOST_WORDS_MENDED = 4
_MOST_GUESSES = 16
_LONGEST = 2000
_OFFERED = 2


def advice(reasoner: Reasoner, text: str, table: str | None, error: ElaspError) -> str:
    """The end of the error's message. It is empty where there is nothing to add."""
    if is_snomed(reasoner, text):
        return ""
    meant = [each for each in _working(reasoner, text, table) if f"`{each}`" not in str(error)]
    if "did you mean" in str(error):
        return f"\n    Try `{meant[0]}`" if meant and len(text.split()) > 1 else ""
    schema = reasoner.derived(Schema)
    is_syntax = isinstance(error, InputError) and error.column is not None
    if meant or not schema.sheets or not (is_syntax or schema.overview() in str(error)):
        return did_you_mean(meant)
    examples = "".join(f"\n    For example: `{each}`" for each in example(reasoner, table))
    return f"\n    {schema.overview()}." * is_syntax + examples


def _working(reasoner: Reasoner, text: str, table: str | None) -> list[str]:
    found: dict[Concept, str] = {}
    guesses = dict.fromkeys(_guesses(reasoner, text)) if 0 < len(text.strip()) <= _LONGEST else {}
    # One that needs no name mended is closer to what was typed.
    for mends in (0, _MOST_WORDS_MENDED):
        for guess in itertools.islice(guesses, _MOST_GUESSES) if not found else ():
            if tried := _mended(reasoner, guess, table, mends):
                found.setdefault(*tried)
        if not found and not mends and guesses and text.split()[-1].lower() not in ("and", "or"):
            with contextlib.suppress(ElaspError):
                asked = read_terms(reasoner, TermList.of(text), table)
                found |= [tried] if (tried := _mended(reasoner, asked.text(reasoner, True), table, 0)) else []
    return [each for each in found.values() if each.split() != text.split()][:_OFFERED]


def _guesses(reasoner: Reasoner, text: str) -> Iterator[str]:
    schema = reasoner.derived(Schema)

    def kinds(name: str) -> set[Kind]:
        return reasoner.vocabulary.kinds(name) or ({Kind.ROLE} if name in schema.headings else set())

    reworded = [each for each in rewordings(text) if each != text]
    in_concepts = list(corrections(text, False, kinds))
    yield from reworded + in_concepts if schema.sheets else in_concepts + reworded
    yield text


def _mended(reasoner: Reasoner, text: str, table: str | None, mends: int) -> tuple[Concept, str] | None:
    """What the text means once that many unknown words are replaced, and the text then."""
    for _ in range(mends + 1):
        try:
            asked = understood(reasoner, text, table=table, suggests=mends > 0)
            if asked.slips:
                return None
            meant = as_meant(reasoner, asked, table)
            if meant.concept != asked.concept or reasoner.derived(Schema).sheets:
                asked, text = meant, meant.text(reasoner, True)
            return (asked.concept, " ".join(text.split())) if _can_be_ranked(reasoner, asked) else None
        except UnknownWordError as error:
            if not error.replacements:
                return None
            word = re.escape(error.word.strip("'"))
            text = re.sub(rf"'{word}'|(?<![\w-]){word}(?![\w-])", error.replacements[0].replace("\\", "\\\\"), text)
        except ElaspError:
            return None
    return None


def _can_be_ranked(reasoner: Reasoner, asked: Asked) -> bool:
    extension = reasoner.extension()
    for part in co.subconcepts(asked.concept):
        if isinstance(part, co.DataSome) and extension.region_of(part) is None:
            return False
        if isinstance(part, (co.Cardinality, co.HasSelf, co.Opaque)) and reasoner.derived(Schema).sheets:
            return False
    return True


def example(reasoner: Reasoner, table: str | None = None) -> list[str]:
    """A question that the table, or else the first sheet, can answer, if there is one."""
    schema, parts = reasoner.derived(Schema), []
    sheet = next((each for each in schema.sheets if each.table == table), schema.sheets[0])
    for readings, sign in (((Reading.TEXT, Reading.CLASSES), "="), ((Reading.NUMBERS, Reading.DATES), ">=")):
        headings = (each.text for each in sheet.headings if each.reading in readings)
        for column in itertools.islice(filter(None, map(schema.column, headings)), 1):
            parts += [f"{column.typed} {sign} {spell_value(each)}" for each in Values(reasoner, column).commonest(1)]
    tried = _mended(reasoner, ", ".join(parts), None, 0) if parts else None
    return [tried[1]] if tried else []
