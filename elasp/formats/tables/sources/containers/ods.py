"""An OpenDocument workbook. The library reads all its sheets at once, and spells out each repeated row and cell."""

from __future__ import annotations

from xml.parsers import expat

from elasp.errors import InputError
from elasp.formats.tables.sources.containers.container import Archive, Findings, Place

_CONTENT = "content.xml"
_MANIFEST = "meta-inf/manifest.xml"
_CELLS = ("table:table-cell", "table:covered-table-cell")
_VALUES = tuple(f"office:{each}value" for each in ("", "string-", "date-", "time-", "boolean-"))


def is_ods(data: bytes, source: str) -> bool:
    archive = Archive(data, source)
    return "mimetype" in archive.members and b"opendocument.spreadsheet" in archive.unpack("mimetype")


class Ods(Archive):
    def __init__(self, data: bytes, source: str) -> None:
        super().__init__(data, source)
        for name in ("mimetype", _MANIFEST, _CONTENT):
            if name not in self.members:
                raise self.damaged(f"its part {name} is missing")
            self.unpack(name)
        if b"encryption-data" in self.parts[_MANIFEST]:
            raise InputError("the workbook is encrypted; save it with no password", source)
        self._sheets = _Scan(self).run(self.parts[_CONTENT])

    def admit(self, sheet: str) -> Findings:
        return self._sheets.get(sheet, Findings())


class _Scan:
    """Elements are known by their prefixes, as they are in the library."""

    def __init__(self, workbook: Archive) -> None:
        self._workbook = workbook
        self._sheets: dict[str, Findings] = {}
        self._name, self._findings = "", Findings()
        self._row = self._column = self._height = self._width = self._depth = 0
        # How often the open row and the open cell stand there.
        self._rows = self._columns = 1
        self._errors: list[Place] = []

    def run(self, xml: bytes) -> dict[str, Findings]:
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler, parser.EntityDeclHandler = self._text, self._refuse_entity
        try:
            parser.Parse(xml, True)
        except (expat.ExpatError, LookupError, ValueError) as error:
            raise self._workbook.damaged(str(error)) from None
        return self._sheets

    def _refuse_entity(self, *_: object) -> None:
        raise ValueError("it declares an entity")

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in _CELLS:
            self._columns = _times(attributes, "table:number-columns-repeated")
            self._cell(attributes)
        elif tag == "table:table-row":
            self._column, self._rows = 0, _times(attributes, "table:number-rows-repeated")
        elif tag == "text:s":
            self._workbook.count_bytes(_times(attributes, "text:c") * self._rows * self._columns)
        elif tag == "table:table":
            self._depth += 1
            if self._depth == 1:
                self._name = attributes.get("table:name", "")
                self._findings = self._sheets[self._name] = Findings()
                self._row = self._height = self._width = 0

    def _cell(self, attributes: dict[str, str]) -> None:
        row, column = self._row, self._column
        self._column += self._columns
        down, across = (_times(attributes, f"table:number-{each}-spanned") for each in ("rows", "columns"))
        if down * across > 1:
            self._findings.merges.append(((row, column), (row + down - 1, column + across - 1)))
        has_value = "office:value-type" in attributes or any(each in attributes for each in _VALUES)
        if not has_value and "table:formula" not in attributes:
            return
        self._height, self._width = row + self._rows, max(self._width, self._column)
        self._workbook.check_extent(self._name, self._height, self._width)
        self._text(attributes.get("office:string-value", "") + attributes.get("table:formula", ""))
        if not has_value or attributes.get("calcext:value-type") == "error":
            places = [(row + each, own) for each in range(self._rows) for own in range(column, self._column)]
            if has_value:
                self._errors = places
            else:
                self._findings.unsaved += places

    def _text(self, text: str) -> None:
        if text := text.strip():
            self._workbook.count_bytes(len(text) * (self._rows * self._columns - 1))
        if self._errors and text:
            self._findings.errors.update(dict.fromkeys(self._errors, text if text.startswith("#") else "#VALUE!"))

    def _end(self, tag: str) -> None:
        if tag in _CELLS:
            self._columns, self._errors = 1, []
        elif tag == "table:table-row":
            self._row, self._rows = self._row + self._rows, 1
        elif tag == "table:table":
            self._depth -= 1
            if not self._depth:
                self._workbook.count_cells(self._name, self._height, self._width)


def _times(attributes: dict[str, str], name: str) -> int:
    if (times := int(attributes.get(name, 1))) < 0:
        raise ValueError(f"{name} is negative")
    return times
