"""Files that hold queries: a batch, phenopackets, and a query file of the Elastiq system."""

from __future__ import annotations

import dataclasses
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from elasp.errors import InputError, ParameterError
from elasp.formats import elastiq_spec, phenopackets
from elasp.formats.elastiq_spec import SpecFile
from elasp.formats.tables import batch
from elasp.notes import Notes
from elasp.results import Query, Spec
from elasp.similarity.parameters import Measure


def read_queries(path: str | os.PathLike[str]) -> list[Query]:
    """Reads a table with `id` and `query` or `terms`, or phenopackets. A bad row is kept, with its `fault`."""
    warnings: list[str] = []
    queries = batch.read_queries(Path(path), warnings)
    Notes().warn_all(warnings)
    return queries


def read_cases(given: str | os.PathLike[str] | Mapping[str, Any], notes: Notes) -> list[Query]:
    """The phenopackets of a file, of a folder, or of JSON that was parsed already."""
    warnings: list[str] = []
    if isinstance(given, Mapping):
        cases = phenopackets.parse_phenopackets(given, "phenopacket", warnings)
    elif isinstance(given, (str, os.PathLike)):
        cases = phenopackets.read_phenopackets(Path(given), warnings)
    else:
        raise ParameterError("give a phenopacket as its path, or as a dictionary")
    notes.warn_all(warnings)
    return cases


def read_case(given: str | os.PathLike[str] | Mapping[str, Any], notes: Notes) -> Query:
    first, *others = read_cases(given, notes)
    if others:
        cause = f"these are {len(others) + 1:,} phenopackets; run them as a batch, with --queries or relax_many"
        raise InputError(cause, None if isinstance(given, Mapping) else str(given))
    return first


def read_spec(path: str | os.PathLike[str]) -> Spec:
    """Reads a query file of the Elastiq system."""
    spec = elastiq_spec.read_spec(Path(path))
    measure = _spec_measure(spec, Path(path))
    Notes().warn_all(spec.warnings)
    return Spec(spec.ontology, tuple(spec.queries), spec.query_file, measure, spec.threshold, spec.top)


def _spec_measure(spec: SpecFile, path: Path) -> Measure:
    measure = Measure()
    for line, key, value in spec.settings:
        try:
            alone = Measure(**{key: value})  # type: ignore[arg-type]
        except ParameterError as error:
            raise ParameterError(f"{path}:{line}: {error}") from None
        merged: dict[str, Any] = {
            key: value,
            "weights": {**measure.weights, **alone.weights},
            "similar": (*measure.similar, *alone.similar),
        }
        measure = dataclasses.replace(measure, **merged)
    return measure
