"""What an output's suffix asks for. One that names a format gets that format or a refusal."""

from __future__ import annotations

from collections.abc import Collection
from pathlib import Path

import elasp
from elasp import ParameterError
from elasp.cli.options import Format
from elasp.common.files import DRAWING_SYNTAXES, suffix_of

TABLES = {".tsv": Format.TSV, ".tab": Format.TSV, ".csv": Format.CSV, ".json": Format.JSON, ".jsonl": Format.JSON}
DRAWINGS = {suffix: name for name, suffixes in DRAWING_SYNTAXES.items() for suffix in suffixes}
PAGES = (".html", ".htm")
# Other suffixes, such as .txt and .out, promise nothing.
_OTHER_FORMATS = (
    *(".obo", ".obographs", ".nt", ".nq", ".n3", ".trig", ".jsonld", ".rdfs", ".krss", ".gaf", ".gpad", ".hpoa"),
    *(".parquet", ".arrow", ".feather", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".sqlite", ".db", ".h5"),
    *(".npy", ".npz", ".pkl", ".ndjson", ".yaml", ".yml", ".toml", ".lp", ".md", ".tex", ".docx", ".graphml", ".gml"),
    *(".pdf", ".ps", ".eps", ".png", ".jpg", ".jpeg", ".gif", ".webp", ".tif", ".tiff", ".bmp", ".svgz"),
    *(".zip", ".tar", ".tgz", ".gz", ".bz2", ".xz", ".zst", ".7z"),
)


def ontology_suffixes() -> list[str]:
    return [suffix for suffixes in elasp.syntaxes().values() for suffix in suffixes]


def refuse_other_formats(target: Path | None, written: Collection[str]) -> None:
    """`written` has the suffixes of what the command can write."""
    if target is None or (suffix := suffix_of(target)) in written:
        return
    if suffix in (*TABLES, *DRAWINGS, *PAGES, *_OTHER_FORMATS, *ontology_suffixes()):
        fault = "only `matrix` writes Parquet" if suffix == ".parquet" else f"this command does not write {suffix}"
        raise ParameterError(f"cannot write {target}: {fault}; end its name in one of {', '.join(written)}")


def refuse_contradiction(chosen: str | None, target: Path | None, written: Collection[str]) -> None:
    if chosen and target and (suffix := suffix_of(target)) in written and (TABLES | DRAWINGS).get(suffix) != chosen:
        raise ParameterError(f"--format {chosen} does not write {suffix}; leave it out, or give {target} another name")


def format_for(
    chosen: Format | None, target: Path | None, otherwise: Format = Format.TABLE, written: Collection[str] = TABLES
) -> Format:
    """Without --format, the output file's suffix decides."""
    refuse_other_formats(target, written)
    refuse_contradiction(chosen, target, written)
    return chosen or TABLES.get(suffix_of(target) if target else "", otherwise)
