"""Similarities between many elements, block by block, so that memory stays bounded."""

from __future__ import annotations

import os
from collections.abc import Generator, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias

import numpy as np

from elasp.common.arrays import Ints, ints
from elasp.errors import InputError, ParameterError, UnknownNameError
from elasp.formats.tables.name_list import read_names
from elasp.logic.names import Kind
from elasp.models.reasoner import Reasoner
from elasp.models.user_text import read_name
from elasp.results import Block, Match, Member
from elasp.runtime.cluster import on_cluster
from elasp.similarity.interface import BoundMeasure, RowScorer
from elasp.similarity.ranking.cutoff import BUDGET_MESSAGE, Cutoff

# A list, the path of a file that holds one, or None for all individuals.
AnyMembers: TypeAlias = Sequence[str | Member] | os.PathLike[str] | None

_KINDS = (Kind.CLASS, Kind.INDIVIDUAL)
_SCORES_PER_BLOCK = 20_000_000
_MOST_ROWS_PER_BLOCK = 1024
# Small matrices are cut into several blocks too, for the sake of workers and of resuming.
_FEWEST_BLOCKS = 16


@dataclass
class Blocks:
    """With a cutoff, each row keeps its best columns. Ties among them follow `column_order`."""

    scores: RowScorer
    rows: int
    column_order: Ints
    cutoff: Cutoff | None
    without_diagonal: bool

    def pieces(self) -> list[range]:
        size = max(
            1,
            min(
                _MOST_ROWS_PER_BLOCK,
                _SCORES_PER_BLOCK // max(1, len(self.column_order)),
                max(8, self.rows // _FEWEST_BLOCKS),
            ),
        )
        return [range(start, min(self.rows, start + size)) for start in range(0, self.rows, size)]

    def __call__(self, places: range) -> Block:
        scores, is_exact = self.scores(places)
        if self.without_diagonal:
            scores[np.arange(len(places)), places] = -1
        if self.cutoff is None:
            rows, columns = np.indices(scores.shape, np.int32).reshape(2, -1)
        else:
            chosen = [self.column_order[self.cutoff.select(row[self.column_order])] for row in scores]
            rows, columns = np.repeat(np.arange(len(chosen)), list(map(len, chosen))), np.concatenate(chosen)
        return Block(ints(rows + places.start), ints(columns), scores[rows, columns], is_exact)

    def run(self, reasoner: Reasoner, scheduler: str | None = None, skip: int = 0) -> Iterator[Block]:
        """Here, the scoring threads already use every core."""
        pieces = self.pieces()[skip:]
        for block in on_cluster(self, pieces, scheduler) if scheduler else map(self, pieces):
            if not block.is_exact:
                reasoner.notes.gap(BUDGET_MESSAGE)
            yield block


class Matrix(Iterator[Match]):
    """An iterator of matches. `blocks` gives the same as arrays, for when there are millions."""

    def __init__(self, measure: BoundMeasure, names: AnyMembers, cutoff: Cutoff | None, scheduler: str | None) -> None:
        self._reasoner, self._scheduler = measure.reasoner, scheduler
        found = _read(self._reasoner, names)
        self.members = [_member(self._reasoner, *each) for each in found]
        order = ints(sorted(range(len(found)), key=lambda place: self.members[place].id))
        self._blocks = Blocks(measure.row_scorer(found), len(found), order, cutoff, cutoff is not None)
        self.block_count = len(self._blocks.pieces())
        self._matches = self._all_matches()

    def blocks(self, start: int = 0) -> Iterator[Block]:
        """From the block `start` on."""
        return self._blocks.run(self._reasoner, self._scheduler, start)

    def _all_matches(self) -> Generator[Match, None, None]:
        named = [(member.id, member.label) for member in self.members]
        for block in self.blocks():
            yield from (Match(*named[row], *named[column], score) for row, column, score in block.tuples())

    def __next__(self) -> Match:
        return next(self._matches)

    def close(self) -> None:
        """Ends the iteration early, and lets go of the cluster."""
        self._matches.close()


def members(reasoner: Reasoner, names: AnyMembers) -> list[Member]:
    return [_member(reasoner, *each) for each in _read(reasoner, names)]


def _member(reasoner: Reasoner, kind: Kind, name: str) -> Member:
    return Member(*reasoner.vocabulary.id_and_label(kind, name), "class" if kind == Kind.CLASS else "individual")


def _read(reasoner: Reasoner, names: AnyMembers) -> list[tuple[Kind, str]]:
    if names is None:
        reasoner.require_individuals()
        return [(Kind.INDIVIDUAL, reasoner.vocabulary.names[number]) for number in reasoner.individuals]
    if isinstance(names, os.PathLike):
        return list(dict.fromkeys(_read_file(reasoner, Path(names))))
    if isinstance(names, str) or not names:
        raise ParameterError("the names must be a list of at least one class or individual")
    return list(dict.fromkeys(_read_one(reasoner, each) for each in names))


def _read_one(reasoner: Reasoner, name: str | Member) -> tuple[Kind, str]:
    text, kinds = (name.id, (Kind[name.kind.upper()],)) if isinstance(name, Member) else (name, _KINDS)
    return next(iter(read_name(reasoner, text, kinds, reasoner.allow_new_names).items()))


def _read_file(reasoner: Reasoner, path: Path) -> Iterator[tuple[Kind, str]]:
    warnings: list[str] = []
    listed = read_names(path, warnings)
    if not listed:
        raise InputError("the file lists no names", str(path))
    for line, name in listed:
        try:
            yield _read_one(reasoner, name)
        except UnknownNameError as error:
            raise InputError(str(error), str(path), line) from None
    reasoner.notes.warn_all(warnings)
