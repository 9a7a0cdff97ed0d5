"""Similarities between many elements, block by block, so that memory stays bounded."""

from __future__ import annotations

import abc
from collections.abc import Generator, Iterator
from dataclasses import dataclass

import numpy as np

from elasp.common.arrays import Ints, ints
from elasp.common.wording import listing
from elasp.errors import ParameterError
from elasp.logic.names import Kind
from elasp.models.reasoner import Reasoner
from elasp.results import Block, Match
from elasp.runtime.cluster import on_cluster
from elasp.services.comparison.members import AnyMembers, are_blank, member, read_members
from elasp.services.comparison.pairs import AnyPairs, PairList
from elasp.similarity.interface import BoundMeasure, MemberScorer, RowScorer
from elasp.similarity.ranking.cutoff import BUDGET_MESSAGE, TOLERANCE, Cutoff

_SCORES_PER_BLOCK = 20_000_000
_MOST_ROWS_PER_BLOCK = 1024
# Small matrices are cut into several blocks too, for the sake of workers and of resuming.
_FEWEST_BLOCKS = 16
# The pairs of a block share much of their work.
_PAIRS_PER_BLOCK = 50_000


class _Work(abc.ABC):
    @abc.abstractmethod
    def pieces(self) -> list[range]: ...

    @abc.abstractmethod
    def __call__(self, places: range) -> Block: ...

    def run(self, reasoner: Reasoner, scheduler: str | None = None, skip: int = 0) -> Iterator[Block]:
        """Here, the scoring threads already use every core."""
        pieces = self.pieces()[skip:]
        for block in on_cluster(self, pieces, scheduler) if scheduler else map(self, pieces):
            if not block.is_exact:
                reasoner.notes.gap(BUDGET_MESSAGE)
            yield block


@dataclass
class Blocks(_Work):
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


@dataclass
class PairBlocks(_Work):
    """A pair that cannot be scored stays, with NaN."""

    scores: MemberScorer
    pairs: Ints
    # By member, its place among those of `scores`, or -1.
    scored_as: Ints
    threshold: float

    def pieces(self) -> list[range]:
        size = len(self.pairs)
        return [range(start, min(size, start + _PAIRS_PER_BLOCK)) for start in range(0, size, _PAIRS_PER_BLOCK)]

    def __call__(self, places: range) -> Block:
        pairs = self.pairs[places.start : places.stop]
        scored, scores, is_exact = self.scored_as[pairs], np.full(len(pairs), np.nan), True
        if (is_usable := (scored >= 0).all(axis=1)).any():
            scores[is_usable], is_exact = self.scores.pairs(ints(scored[is_usable, 0]), ints(scored[is_usable, 1]))
        kept = ~(scores < self.threshold - TOLERANCE)
        return Block(ints(pairs[kept, 0]), ints(pairs[kept, 1]), scores[kept], is_exact)


class Matrix(Iterator[Match]):
    """An iterator of matches. `blocks` gives the same as arrays, for when there are millions."""

    def __init__(
        self,
        measure: BoundMeasure,
        names: AnyMembers,
        pairs: AnyPairs | None,
        cutoff: Cutoff | None,
        scheduler: str | None,
    ) -> None:
        self._reasoner, self._scheduler = measure.reasoner, scheduler
        # The pairs that were listed, as rows of places among the members.
        self.pairs: Ints | None = None
        self._blocks: _Work
        if pairs is None:
            found = read_members(self._reasoner, names)
            self.members = [member(self._reasoner, *each) for each in found]
            order = ints(sorted(range(len(found)), key=lambda place: self.members[place].id))
            self._blocks = Blocks(measure.scorer(found), len(found), order, cutoff, cutoff is not None)
            _mention_blanks(self._reasoner, [name for kind, name in found if kind == Kind.INDIVIDUAL])
        elif names is not None or (cutoff and cutoff.top):
            raise ParameterError("a list of pairs goes with neither names nor top; a threshold keeps the best pairs")
        else:
            listed = PairList(self._reasoner, pairs)
            self.members, self.pairs = listed.members, listed.places
            scored_as = np.full(len(self.members), -1, np.int32)
            scored_as[list(listed.usable)] = np.arange(len(listed.usable))
            scorer = measure.scorer(list(listed.usable.values()))
            self._blocks = PairBlocks(scorer, listed.places, scored_as, cutoff.threshold if cutoff else 0.0)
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


def _mention_blanks(reasoner: Reasoner, individuals: list[str]) -> None:
    nodes = reasoner.vocabulary.numbers_of(Kind.INDIVIDUAL, individuals)
    blank = nodes[are_blank(reasoner, (nodes - reasoner.individuals.start).tolist())].tolist()
    if ids := [reasoner.vocabulary.ids[node] for node in blank]:
        reasoner.notes.warn(f"compared as Thing, for lack of classes, annotations and links: {listing(ids)}")
