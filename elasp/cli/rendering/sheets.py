"""How sheets were read, as `check` shows it."""

import itertools
from collections.abc import Iterator, Sequence
from pathlib import Path

from elasp.common.wording import count, listing
from elasp.results import Check, Table


def sheet_lines(result: Check) -> Iterator[str]:
    tables = {(each.file, each.name): each for each in result.tables}
    for place, group in itertools.groupby(result.columns, lambda each: (each.file, each.table)):
        rows = [(each.name or "(row number)", each.reading, count(each.cells, "cell"), each.detail) for each in group]
        widths = [max(map(len, cells)) for cells in zip(*rows, strict=True)]
        yield _title(tables[place])
        for name, reading, cells, detail in rows:
            yield f"    {name:{widths[0]}}  {reading:{widths[1]}}  {cells:>{widths[2]}}  {detail}".rstrip()
    yield from ["The links:"] * bool(result.links)
    for link in result.links:
        strays = f", and {link.unmatched:,} with no row" * bool(link.unmatched)
        yield f"    {link.table}.{link.column} to {link.target}: {count(link.linked, 'value')}{strays}"


def _title(table: Table) -> str:
    """A header in the first line, with only data below it, goes without saying."""
    notes = [f"units in line {table.unit_line}"] * bool(table.unit_line)
    notes += [f"skipped {_lines(table.skipped_lines)}"] * bool(table.skipped_lines)
    if table.header_lines and (notes or max(table.header_lines) > 1):
        notes.insert(0, f"header in {_lines(table.header_lines)}")
    name = Path(table.file).name + f"[{table.part}]" * bool(table.part)
    return f"The columns of {name}" + f" ({'; '.join(notes)})" * bool(notes) + ":"


def _lines(lines: Sequence[int]) -> str:
    runs = [[line for _, line in run] for _, run in itertools.groupby(enumerate(lines), lambda each: each[1] - each[0])]
    spans = [str(run[0]) + f"-{run[-1]}" * (len(run) > 1) for run in runs]
    return ("lines " if len(lines) > 1 else "line ") + listing(spans, 8)
