"""Finds the classes and individuals that a user names for comparing."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TypeAlias

from elasp.errors import InputError, ParameterError, UnknownNameError
from elasp.formats.tables.name_list import read_names
from elasp.logic.names import Kind
from elasp.models.reasoner import Reasoner
from elasp.models.user_text import read_individual, read_name, text_of
from elasp.results import Member

# A list, the path of a file that holds one, or None for all individuals.
AnyMembers: TypeAlias = Sequence[str | Member] | os.PathLike[str] | None

_KINDS = (Kind.CLASS, Kind.INDIVIDUAL)


def members(reasoner: Reasoner, names: AnyMembers) -> list[Member]:
    return [member(reasoner, *each) for each in read_members(reasoner, names)]


def member(reasoner: Reasoner, kind: Kind, name: str) -> Member:
    return Member(*reasoner.vocabulary.id_and_label(kind, name), "class" if kind == Kind.CLASS else "individual")


def read_members(reasoner: Reasoner, names: AnyMembers) -> list[tuple[Kind, str]]:
    if names is None:
        reasoner.require_individuals()
        return [(Kind.INDIVIDUAL, reasoner.vocabulary.names[number]) for number in reasoner.individuals]
    if isinstance(names, os.PathLike):
        return list(dict.fromkeys(_read_file(reasoner, Path(names))))
    if isinstance(names, str) or not names:
        raise ParameterError("the names must be a list of at least one class or individual")
    return list(dict.fromkeys(read_member(reasoner, each) for each in names))


def _accessions(reasoner: Reasoner) -> dict[str, list[str]]:
    """The individuals by their ids without the prefix."""
    found: dict[str, list[str]] = {}
    for number in reasoner.individuals:
        identifier = reasoner.vocabulary.ids[number]
        if ":" in identifier and not identifier.startswith("<"):
            found.setdefault(identifier.partition(":")[2], []).append(reasoner.vocabulary.names[number])
    return found


def _by_accession(reasoner: Reasoner, text: str) -> str | None:
    """An id comes before an accession. One that is also another's label is ambiguous."""
    vocabulary, found = reasoner.vocabulary, reasoner.derived(_accessions).get(text.strip())
    if not found:
        return None
    named = vocabulary.named(Kind.INDIVIDUAL, text := text.strip())
    if any(vocabulary.id(Kind.INDIVIDUAL, each) == text for each in named):
        return None
    return vocabulary.choose(Kind.INDIVIDUAL, text, list(dict.fromkeys(found + named)), False)


def is_known(reasoner: Reasoner, text: str) -> bool:
    """Whether the text names anything, if only ambiguously. It spends no time on suggestions."""
    vocabulary = reasoner.vocabulary
    if not text or text in reasoner.derived(_accessions):
        return bool(text)
    typed = vocabulary.name_of_id(text)
    return any(vocabulary.named(kind, typed) for kind in _KINDS)


def read_member(reasoner: Reasoner, name: str | Member) -> tuple[Kind, str]:
    if isinstance(name, Member) and name.kind != "unknown":
        text, kinds = name.id, tuple(each for each in _KINDS if each.noun == name.kind)
    else:
        text, kinds = name.id if isinstance(name, Member) else text_of(name, "name"), _KINDS
        if not reasoner.vocabulary.named(Kind.CLASS, text.strip()) and (found := _by_accession(reasoner, text)):
            return Kind.INDIVIDUAL, found
    return next(iter(read_name(reasoner, text, kinds, reasoner.allow_new_names).items()))


def read_place(reasoner: Reasoner, text: str) -> int:
    """An individual's place among all."""
    if found := _by_accession(reasoner, text_of(text, "individual")):
        return reasoner.vocabulary.numbers(Kind.INDIVIDUAL)[found] - reasoner.individuals.start
    return read_individual(reasoner, text)


def are_blank(reasoner: Reasoner, places: Sequence[int]) -> list[bool]:
    """Whether each of these individuals has neither a class nor a successor."""
    if not places:
        return []
    individuals = reasoner.model_of_individuals()
    roots, model = individuals.roots[list(places)], individuals.model
    names, edges = (starts[roots + 1] - starts[roots] for starts in (model.name_starts, model.edge_starts))
    blank: list[bool] = (names + edges == 0).tolist()
    return blank


def _read_file(reasoner: Reasoner, path: Path) -> Iterator[tuple[Kind, str]]:
    warnings: list[str] = []
    listed = read_names(path, warnings)
    if not listed:
        raise InputError("the file lists no names", str(path))
    for line, name in listed:
        try:
            yield read_member(reasoner, name)
        except UnknownNameError as error:
            raise InputError(str(error), str(path), line) from None
    reasoner.notes.warn_all(warnings)
