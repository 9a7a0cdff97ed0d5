"""Files that hold queries: a batch, and a query file of the Elastiq system."""

from __future__ import annotations

import dataclasses
import os
from pathlib import Path
from typing import Any

from elasp.errors import ParameterError
from elasp.formats import elastiq_spec
from elasp.formats.elastiq_spec import SpecFile
from elasp.formats.tables import batch
from elasp.notes import Notes
from elasp.results import Query, Spec
from elasp.similarity.parameters import Measure


def read_queries(path: str | os.PathLike[str]) -> list[Query]:
    """Reads a table with the columns `id` and `query`. A bad row is kept, with its `fault`."""
    warnings: list[str] = []
    queries = batch.read_queries(Path(path), warnings)
    Notes().warn_all(warnings)
    return queries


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
