"""`cache`."""

import time
from enum import StrEnum
from typing import Annotated

from typer import Argument, Option

import elasp
from elasp.cli import options as opt
from elasp.cli.options import Format
from elasp.cli.output.targets import emit
from elasp.cli.rendering.text import lines_text, rows_text
from elasp.common.json_text import to_json
from elasp.common.wording import count


class Action(StrEnum):
    SHOW = "show"
    CLEAR = "clear"


def cache(
    action: Annotated[Action, Argument(help="What to do.")] = Action.SHOW,
    clear: Annotated[bool, Option("--clear", help="The same as `clear`.")] = False,
    form: opt.FormatOption = Format.TABLE,
) -> None:
    """Show or clear the cache. ELASP_CACHE_DIR moves it, and ELASP_CACHE_MB bounds it."""
    removed = elasp.clear_cache() if clear or action == Action.CLEAR else None
    info, header = elasp.cache_info(), ("files", "content", "bytes", "last_used")
    rows = [
        (
            ", ".join(entry.files) or "(damaged)",
            entry.content,
            entry.bytes,
            time.strftime("%Y-%m-%d %H:%M", time.localtime(entry.last_used)),
        )
        for entry in info.entries
    ]
    size = sum(entry.bytes for entry in info.entries)
    if form == Format.JSON:
        listed = [dict(zip(header, row, strict=True)) for row in rows]
        emit(to_json({"path": str(info.path), "bytes": size, "limit": info.limit, "entries": listed}) + "\n")
    elif form != Format.TABLE:
        emit(rows_text(form, header, rows))
    elif removed is not None:
        emit(lines_text([f"{info.path}: removed {count(removed[0], 'file')}, {removed[1] / 2**20:,.1f} MB"]))
    else:
        emit(lines_text([f"{info.path}: {size / 2**20:,.1f} of {info.limit >> 20:,} MB"]))
        emit(rows_text(form, header, rows, "empty"))
