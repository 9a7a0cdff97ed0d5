"""Writes how the tables were read as a Data Package."""

from __future__ import annotations

from pathlib import Path

from elasp.common.files import refuse_overwriting, write_text
from elasp.common.wording import listing
from elasp.errors import ParameterError
from elasp.formats.tables.document import TableDocument
from elasp.models.reasoner import Reasoner


def describe(reasoner: Reasoner, target: Path | None) -> str:
    from elasp.formats.tables.packages.writer import write_package

    sources = reasoner.sources
    assert sources is not None
    if target:
        refuse_overwriting(target, sources.all_paths)
        if target.suffix.lower() != ".json":
            raise ParameterError(f"a Data Package is JSON, so {target} needs a name such as datapackage.json")
    ontology, files, encoding = sources.with_cells()
    given = ontology.documents[: ontology.given]
    tables = [each for each in given if isinstance(each, TableDocument)]
    if packages := [each.place() for each in tables if each.is_described]:
        raise ParameterError(f"{packages[0]} is a Data Package already; edit it, or describe its files")
    if not (filled := [each for each in tables if each.filled]):
        raise ParameterError("there is nothing to describe: give a sheet, a table or a database")
    text = write_package(filled, files, target.parent if target else Path(), encoding)
    if others := [Path(each.source).name for each in given if not isinstance(each, TableDocument)]:
        reasoner.notes.warn(f"the package holds only the tables; load it together with {listing(others)}")
    if target:
        write_text(target, text)
    return text
