"""Writes an alignment as SSSOM TSV."""

from __future__ import annotations

import hashlib
import json
import re
from collections.abc import Iterable, Mapping

from elasp.common.delimited import delimited
from elasp.logic.names import OBO, local_name, obo_id, to_iri

_PREFIXES = {"skos": "http://www.w3.org/2004/02/skos/core#", "semapv": "https://w3id.org/semapv/vocab/"}
_PREFIX = re.compile(r"[A-Za-z_][A-Za-z0-9_.-]*")
_COLUMNS = (
    *("subject_id", "subject_label", "predicate_id", "object_id", "object_label"),
    *("mapping_justification", "similarity_score", "similarity_measure"),
)


def write_sssom(
    mappings: Iterable[tuple[str, str | None, str, str | None, float]],
    measure: str,
    prefixes: Mapping[str, str],
) -> str:
    """Each mapping is a name and its label, another name and its label, and their similarity."""
    declared = {iri: key for key, iri in prefixes.items() if _PREFIX.fullmatch(key)}
    used = {iri: key for key, iri in _PREFIXES.items()}

    def curie(name: str, side: str) -> str:
        iri, short = to_iri(name), obo_id(name)
        local = short.partition(":")[2] if short else local_name(iri)
        space = iri.removesuffix(local)
        if space not in used:
            key = short.partition(":")[0] if short else declared.get(space, "obo" if space == OBO else side)
            used[space] = f"{key}{len(used)}" if key in used.values() else key
        return f"{used[space]}:{local}"

    rows = [
        (
            curie(first, "left"),
            first_label,
            "skos:exactMatch" if score == 1 else "skos:closeMatch",
            curie(second, "right"),
            second_label,
            "semapv:SemanticSimilarityThresholdMatching",
            score,
            measure,
        )
        for first, first_label, second, second_label, score in mappings
    ]
    table = delimited([_COLUMNS, *rows], "\t")
    metadata = [
        "curie_map:",
        *(f"  {key}: {json.dumps(space)}" for space, key in sorted(used.items(), key=lambda item: item[1])),
        f"mapping_set_id: urn:elasp:alignment:{hashlib.sha256(table.encode()).hexdigest()[:16]}",
        "license: https://w3id.org/sssom/license/unspecified",
        "mapping_tool: elasp",
    ]
    return "".join(f"#{line}\n" for line in metadata) + table
