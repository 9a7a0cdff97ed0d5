"""What the user is told about a file's cells, with one note for each kind of remark."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection
from enum import StrEnum

from elasp.common.wording import count
from elasp.formats.tables.cells.cells import Cells
from elasp.formats.tables.document import TableDocument


class Remark(StrEnum):
    LEFT_OUT = "some cells were left out, so results may be incomplete"
    AS_TEXT = "some columns with numbers were read as text"
    DOUBT = "some numbers can be read in two ways"
    DOUBTFUL_DATE = "some dates or durations can be read in two ways. Write them as 2021-01-31 or 1:30:00 to settle it"
    SERIAL = "some numbers were read as dates, as a spreadsheet stores those as numbers of days"
    ONLY_TEXT = "some cells were read as text alone, so no comparison finds them"
    NO_KEY = "some links lead to no row, and were read as text"
    SPLIT = "some columns were read as lists"
    UNSPLIT = "some cells may be lists, but were kept whole, as too few of their parts recur"
    EMPTY = "some cells were taken as empty"
    CODE = "some cells that often mean a gap were kept"
    SPELLING = "some values look alike, but were read as different names"


class Remarks:
    """Call `report` at the end."""

    def __init__(self, document: TableDocument) -> None:
        self._document = document
        self._places: defaultdict[Remark, list[str]] = defaultdict(list)

    def add(self, remark: Remark, column: Cells, parts: Collection[str], words: str) -> None:
        """The words follow the first cell that holds one of the parts."""
        line, part = column.first_of(parts)
        self.note(remark, line, f"`{part[:40]}` in `{column.heading}` {words}")

    def note(self, remark: Remark, line: int, words: str) -> None:
        self._places[remark].append(f"{self._document.place(line)}: {words}")

    def count(self, remark: Remark, column: Cells, parts: Collection[str], fault: str) -> None:
        if parts:
            more = column.count(parts) - 1
            self.add(remark, column, parts, f"is {fault}" + f", and {count(more, 'more cell')} there" * bool(more))

    def report(self) -> None:
        document = self._document
        for remark in Remark:
            if places := self._places[remark]:
                notes = document.gaps if remark is Remark.LEFT_OUT else document.warnings
                notes.append("\n    ".join([f"{document.place()}: {remark}", *places]))
                if remark is Remark.SPELLING:
                    document.facts.add(notes[-1])
