"""`cache`."""

import time
from enum import StrEnum
from typing import Annotated

from typer import Argument, Option

from elasp.cli import options as opt
from elasp.cli.options import Format
from elasp.cli.output import lines_text, rows_text, to_json
from elasp.cli.targets import emit
from elasp.logic.wording import count
from elasp.models import cache as store


class Action(StrEnum):
    SHOW = "show"
    CLEAR = "clear"


def cache(
    action: Annotated[Action, Argument(help="What to do.")] = Action.SHOW,
    clear: Annotated[bool, Option("--clear", help="The same as `clear`.")] = False,
    form: opt.FormatOption = Format.TABLE,
) -> None:
    """Show or clear the cache. ELASP_CACHE_DIR moves it, and ELASP_CACHE_MB bounds it."""
    removed = store.clear() if clear or action == Action.CLEAR else None
    entries, header = store.entries(), ("files", "content", "bytes", "last_used")
    rows = [
        (
            ", ".join((store.read(entry.path.stem, is_use=False) or {}).get("files", ["(damaged)"])),
            entry.path.stem.partition(".")[2],
            entry.size,
            time.strftime("%Y-%m-%d %H:%M", time.localtime(entry.used)),
        )
        for entry in entries
    ]
    size = sum(entry.size for entry in entries)
    if form == Format.JSON:
        listed = [dict(zip(header, row, strict=True)) for row in rows]
        emit(
            to_json({"path": str(store.folder()), "bytes": size, "limit": store.limit_bytes(), "entries": listed})
            + "\n"
        )
    elif form != Format.TABLE:
        emit(rows_text(form, header, rows))
    elif removed is not None:
        emit(
            lines_text(
                [
                    f"{store.folder()}: removed {count(len(removed), 'file')}, "
                    f"{sum(entry.size for entry in removed) / 2**20:,.1f} MB"
                ]
            )
        )
    else:
        emit(
            lines_text([f"{store.folder()}: {size / 2**20:,.1f} of {store.limit_bytes() >> 20:,} MB"])
            + rows_text(form, header, rows, "empty")
        )
