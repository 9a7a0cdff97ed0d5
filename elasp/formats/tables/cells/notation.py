"""Values in a notation that their source states. A cell that departs from it is no value."""

from __future__ import annotations

import contextlib
import datetime
import re
from dataclasses import dataclass
from decimal import Decimal

from elasp.formats.tables.cells import moments
from elasp.formats.tables.cells.numerals import Stored

_LONGEST = 100
_NUMBER = re.compile(r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]{1,3})?")
# The sign may stand before a currency.
_SURROUNDED = re.compile(r"([-+]?)[^-+0-9]*?([-+]?[.,]?[0-9](?:.*[0-9])?)[^0-9]*")


@dataclass(frozen=True)
class Notation:
    decimal_mark: str = "."
    group_mark: str = ""
    # Whether nothing stands around a number, such as a unit.
    is_bare: bool = True
    is_whole: bool = False
    trues: tuple[str, ...] = ("true", "True", "TRUE", "1")
    falses: tuple[str, ...] = ("false", "False", "FALSE", "0")
    # Of dates and times, as `strptime` takes it. With none, they follow ISO 8601.
    pattern: str = ""

    def number(self, cell: str) -> str | None:
        if len(cell) > _LONGEST:
            return None
        if not isinstance(cell, Stored):
            cell = cell.replace("−", "-")
            # Brackets may mean a negative number or a note, so they are not stripped.
            if not self.is_bare and cell[0] != "(" and (found := _SURROUNDED.fullmatch(cell)):
                cell = found[1] + found[2]
            cell = cell.replace(self.group_mark, "")
            if self.decimal_mark != "." and "." in cell:
                return None
            cell = cell.replace(self.decimal_mark, ".")
        if not _NUMBER.fullmatch(cell):
            return None
        number = Decimal(cell)
        return None if self.is_whole and number != number.to_integral_value() else format(number, "f")

    def truth(self, cell: str) -> bool | None:
        return True if cell in self.trues else False if cell in self.falses else None

    def fits_pattern(self, cell: str) -> bool:
        with contextlib.suppress(ValueError):
            return bool(datetime.datetime.strptime(cell, self.pattern))
        return False

    def moment(self, cell: str, datatype: str) -> str | None:
        # A workbook's dates come in the standard form, however they are shown.
        for pattern in dict.fromkeys([self.pattern, ""]):
            with contextlib.suppress(ValueError, OverflowError, re.error):
                if pattern:
                    moment = datetime.datetime.strptime(cell, pattern)
                else:
                    moment = datetime.datetime.fromisoformat("2000-01-01T" * (datatype == moments.TIME) + cell)
                if datatype == moments.DATE:
                    return moment.date().isoformat()
                moment = moment.astimezone(datetime.UTC).replace(tzinfo=None) if moment.tzinfo else moment
                return moments.lexical(
                    (moment.time() if datatype == moments.TIME else moment).isoformat(), datatype, True
                )
        return None
