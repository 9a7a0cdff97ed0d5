"""Where a command's results go."""

from __future__ import annotations

import hashlib
import sys
from collections.abc import Iterable
from pathlib import Path

import elasp
from elasp import ParameterError
from elasp.cli.options import Format
from elasp.common.files import refuse_overwriting, write_text

_BY_SUFFIX = {".tsv": Format.TSV, ".csv": Format.CSV, ".json": Format.JSON, ".jsonl": Format.JSON}


def suffix_of(target: Path) -> str:
    return Path(target.name.removesuffix(".gz")).suffix.lower()


def format_for(chosen: Format | None, target: Path | None, otherwise: Format = Format.TABLE) -> Format:
    """Without --format, the output file's suffix decides."""
    if target and target.suffix.lower() == ".parquet":
        raise ParameterError("only `matrix` writes Parquet; end the output's name in .tsv, .csv or .json")
    return chosen or _BY_SUFFIX.get(suffix_of(target) if target else "", otherwise)


def protect(target: Path | None, others: Iterable[Path | None], *kbs: elasp.KnowledgeBase) -> None:
    """Refuses, before any long work, an output that is an input or that has no folder."""
    if target is None:
        return
    inputs = [*filter(None, others), *(path for kb in kbs for path in kb.files)]
    for suffix in ("", ".partial", ".progress"):
        refuse_overwriting(Path(f"{target}{suffix}"), inputs)
    if not target.absolute().parent.is_dir():
        raise ParameterError(f"cannot write {target}: there is no folder {target.parent}")


def emit(text: str, target: Path | None = None) -> None:
    if target is None:
        sys.stdout.write(text)
    else:
        write_text(target, text)


def fingerprint(kb: elasp.KnowledgeBase, *settings: object) -> str:
    """Equal where two runs give equal rows."""
    return hashlib.sha256(ascii((elasp.__version__, kb.fingerprint, settings)).encode()).hexdigest()
