"""Dates that a workbook holds as bare numbers of days, as it does once a cell has lost its format."""

from __future__ import annotations

import datetime
import re
from dataclasses import replace

from elasp.formats.tables.cells import moments
from elasp.formats.tables.cells.cells import Cells
from elasp.formats.tables.description import Reading
from elasp.formats.tables.remarks import Remark, Remarks

# The days from 1954 to 2064.
SERIAL = re.compile(r"[2-5][0-9]{4}(?:\.[0-9]+)?")
_DATED = re.compile(
    r"(?i:(?<![a-z])(?:dat(?:e|um)|born|opened|closed|created|updated)(?![a-z]))|Date|(?:^|_)(?:on|at)$"
)
_SO_FAR = re.compile(r"(?i:(?<![a-z])to.?date)|ToDate")
_NUMBER = re.compile(r"[0-9]{1,7}(?:\.[0-9]+)?")
_ORIGINS = {1900: datetime.datetime(1899, 12, 30), 1904: datetime.datetime(1904, 1, 1)}
# Before March 1900, spreadsheets disagree.
_POSSIBLE = range(61, 2_958_465)
# Up to 2099. A smaller number may be a year.
_PLAUSIBLE = range(3_000, 73_051)


def names_dates(heading: str) -> bool:
    return bool(_DATED.search(heading)) and not _SO_FAR.search(heading)


def with_dates(cells: Cells, epoch: int, remarks: Remarks) -> Cells:
    """With a date in the place of each number of days, if the column is one of dates."""
    declared = cells.declared
    if declared and declared.reading is not Reading.DATES:
        return cells
    span, notation = _POSSIBLE if declared else _PLAUSIBLE, declared and declared.notation
    serials = [each for each in cells.texts.values if _NUMBER.fullmatch(each) and int(float(each)) in span]
    serials = [each for each in serials if each in cells.parts and not (notation and notation.fits_pattern(each))]
    if not serials or not (declared or _are_dates(cells, serials)):
        return cells
    dates = {each: _date(each, epoch) for each in serials}
    if not declared:
        remarks.count(Remark.SERIAL, cells, serials, f"the day {dates[serials[0]]}")
    texts = cells.texts.respelled([dates.get(each, each) for each in cells.texts.values])
    return replace(cells, texts=texts, had_serials=True)


def _are_dates(cells: Cells, serials: list[str]) -> bool:
    """One cell that was formatted as a date by mistake makes no dates of a column of salaries."""
    dates = cells.count([each for each in cells.telling if not _NUMBER.fullmatch(each) and moments.day(each)])
    total = cells.count(cells.telling)
    if 5 * (dates + cells.count(serials)) < 4 * total:
        return False
    if not names_dates(cells.heading):
        return 5 * dates >= total
    return bool(dates) or 2 * sum(SERIAL.fullmatch(each) is not None for each in serials) > len(serials)


def _date(serial: str, epoch: int) -> str:
    moment = _ORIGINS[epoch] + datetime.timedelta(seconds=round(float(serial) * 86_400))
    return moment.isoformat().removesuffix("T00:00:00")
