"""What both kinds of alignment need to know of the two sides, such as the pairs that the user gives."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from elasp.common.wording import count, listing
from elasp.errors import InputError, ParameterError, UnknownNameError
from elasp.formats.tables.similar_pairs import read_similar_pairs
from elasp.logic.names import Kind
from elasp.models.reasoner import Reasoner
from elasp.models.user_text import read_name
from elasp.similarity.parameters import Measure

MATCHES = ("names", "labels")
KINDS = (Kind.CLASS, Kind.ROLE, Kind.INDIVIDUAL)

Pairs = dict[tuple[int, int], float]


def nodes_of(reasoner: Reasoner, text: str) -> dict[Kind, int]:
    if not reasoner.vocabulary.kinds(reasoner.vocabulary.name_of_id(text)):
        return {}
    return {
        kind: reasoner.vocabulary.numbers(kind)[name] for kind, name in read_name(reasoner, text, KINDS, False).items()
    }


def _known_pairs(left: Reasoner, right: Reasoner, first: str, second: str) -> list[tuple[int, int]]:
    """The first name is looked for on the left, and failing that on the right."""
    for one, other in ((first, second), (second, first)):
        own, others = nodes_of(left, one), nodes_of(right, other)
        if pairs := [(own[kind], others[kind]) for kind in own.keys() & others.keys()]:
            return pairs
    return []


def _stated_pairs(left: Reasoner, right: Reasoner, first: str, second: str) -> list[tuple[int, int]]:
    if pairs := _known_pairs(left, right, first, second):
        return pairs
    read_name(left, first, KINDS, False), read_name(right, second, KINDS, False)
    raise ParameterError(f"{first} and {second} cannot be similar, as they are of different kinds")


def _table_pairs(left: Reasoner, right: Reasoner, table: Path) -> Pairs:
    """Of several mappings of one pair the strongest counts, unless one denies it."""
    warnings: list[str] = []
    pairs: Pairs = {}
    denied: list[tuple[int, int]] = []
    unknown = []
    for row in read_similar_pairs(table, warnings):
        try:
            found = (_known_pairs if row.is_mapping else _stated_pairs)(left, right, row.first, row.second)
        except (UnknownNameError, ParameterError) as error:
            if not row.is_mapping:
                raise InputError(str(error), str(table), row.line) from None
            found = []
        unknown += [str(row.line)] * (not found)
        denied += found if row.is_denial else []
        pairs |= {pair: max(row.degree, pairs.get(pair, 0)) if row.is_mapping else row.degree for pair in found}
    if unknown:
        warnings.append(
            f"{table.name}: left out {count(len(unknown), 'row')} whose terms are not both in use in the two "
            f"ontologies, in line{'s' * (len(unknown) > 1)} {listing(unknown)}"
        )
    left.notes.warn_all(warnings)
    return pairs | dict.fromkeys(denied, 0.0)


def given_pairs(left: Reasoner, right: Reasoner, measure: Measure, table: Path | None) -> Pairs:
    """A degree of 0 says that the two differ."""
    pairs = _table_pairs(left, right, table) if table else {}
    for first, second, degree in measure.similar:
        pairs.update(dict.fromkeys(_stated_pairs(left, right, first, second), degree))
    return pairs


def check_match(match: Sequence[str]) -> None:
    if unknown := sorted(set(match) - set(MATCHES)):
        raise ParameterError(f"names can be matched by {' and '.join(MATCHES)}, not by {', '.join(unknown)}")


def title_of(reasoner: Reasoner) -> str:
    return listing([Path(path).name for path in reasoner.sources.paths] if reasoner.sources else []) or "an ontology"


def with_classes_intact(reasoner: Reasoner) -> Reasoner:
    """A published ontology may have a faulty assertion, such as a date of the wrong type. Its classes still serve."""
    if reasoner.is_consistent() or not reasoner.sources:
        return reasoner
    rest = Reasoner(reasoner.sources.without_assertions(), reasoner.allow_new_names, quiet=True)
    if not rest.is_consistent():
        return reasoner
    rest.notes = reasoner.notes
    rest.notes.gap(f"{title_of(reasoner)} is inconsistent, so its assertions were left out. `elasp check` says why")
    return rest


def note_left_out(reasoner: Reasoner, unsatisfiable: Sequence[int]) -> None:
    if ids := [reasoner.vocabulary.ids[node] for node in unsatisfiable]:
        classes = count(len(ids), "unsatisfiable class", "unsatisfiable classes")
        reasoner.notes.gap(f"{title_of(reasoner)}: left out {classes}: {listing(ids)}")
