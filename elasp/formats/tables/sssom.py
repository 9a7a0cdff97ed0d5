"""SSSOM TSV: writes an alignment, and says what the prefixes and predicates of a file mean."""

from __future__ import annotations

import hashlib
import json
import re
from collections.abc import Iterable, Mapping

from elasp.common.delimited import delimited
from elasp.errors import InputError
from elasp.formats.plain_yaml import read_yaml
from elasp.logic.names import OBO, STANDARD_PREFIXES, expand, local_name, obo_id, to_iri

_PREFIXES = {"skos": "http://www.w3.org/2004/02/skos/core#", "semapv": "https://w3id.org/semapv/vocab/"}
_PREFIX = re.compile(r"[A-Za-z_][A-Za-z0-9_.-]*")
_COLUMNS = ("subject_id", "subject_label", "predicate_id", "object_id", "object_label")
BUILT_IN_PREFIXES = {
    **STANDARD_PREFIXES,
    **_PREFIXES,
    "sssom": "https://w3id.org/sssom/",
}
NO_TERM_FOUND = BUILT_IN_PREFIXES["sssom"] + "NoTermFound"
# The block ends at a line that is indented less than its first entry.
_CURIE_MAP = re.compile(r"^( *)curie_map *:.*(?:\n *$)*(?:\n(\1 +)\S.*(?:\n(?:\2.*|\1}.*| *$))*)?", re.MULTILINE)
# By the predicate's local name, without case or marks.
_DEGREES = {
    name: degree
    for degree, names in {
        1.0: ("exactmatch", "equivalentclass", "equivalentproperty", "sameas"),
        0.8: ("closematch", "crossspeciesexactmatch"),
        0.5: ("broadmatch", "narrowmatch", "subclassof", "superclassof", "subpropertyof"),
        0.3: ("relatedmatch", "hasdbxref", "seealso"),
        0.0: ("differentfrom", "disjointwith", "propertydisjointwith"),
    }.items()
    for name in names
}
_DEGREES |= {f"crossspecies{kind}match": 0.5 for kind in ("close", "broad", "narrow")}
# The other predicates hold in both directions.
_DIRECTED = ("broadmatch", "subclassof", "subpropertyof", "crossspeciesbroadmatch")
_INVERSES = {
    "narrowmatch": "broadmatch",
    "superclassof": "subclassof",
    "crossspeciesnarrowmatch": "crossspeciesbroadmatch",
}


def read_curie_map(metadata: str, source: str) -> dict[str, str] | None:
    """None where the metadata has none."""
    block = _CURIE_MAP.search(metadata.expandtabs(2))
    line = block.string.count("\n", 0, block.start()) + 1 if block else 1
    if block is None and not re.search(r"curie_map[\"']? *:", metadata):
        return None
    # Where the block can be told, only it is parsed, so that a fault elsewhere does no harm.
    match read_yaml("\n" * (line - 1) + block[0] if block else metadata, source):
        case [{"curie_map": None}]:
            return {}
        case [{"curie_map": dict(prefixes)}] if all(isinstance(iri, str) for iri in prefixes.values()):
            return {prefix: iri.strip() for prefix, iri in prefixes.items()}
        case _ if block:
            raise InputError("expected a line of the form `prefix: IRI` for each entry of the curie_map", source, line)
    return None


def _predicate_name(predicate: str) -> str:
    return "".join(filter(str.isalpha, re.split("[:#/]", predicate.lower())[-1]))


def statement(first: str, predicate: str, second: str) -> tuple[str, ...]:
    """The same for all rows that say the same: `a narrowMatch b` is `b broadMatch a`."""
    name = _predicate_name(predicate)
    one, other = (expand(each.strip("<>")) for each in (first, second))
    if name in _INVERSES:
        return _INVERSES[name], other, one
    return (name, one, other) if name in _DIRECTED else (name, *sorted((one, other)))


def mapping_degree(predicate: str, score: float | None, confidence: float | None) -> float | None:
    """How similar a mapping makes its names, or None for an unknown predicate. Only equivalence gives 1."""
    degree = _DEGREES.get(_predicate_name(predicate)) if predicate else 1.0
    if not degree:
        return degree
    if score is not None and (score < 1 or degree == 1):
        return score
    return degree if confidence is None else degree * confidence


def similarity_columns(score: float, measure: str) -> dict[str, object]:
    return {
        "predicate_id": "skos:exactMatch" if score == 1 else "skos:closeMatch",
        "mapping_justification": "semapv:SemanticSimilarityThresholdMatching",
        "similarity_score": score,
        "similarity_measure": measure,
    }


def curated_columns(confidence: float, reason: str) -> dict[str, object]:
    """For a pair that is held to be equivalent."""
    return {
        "predicate_id": "skos:exactMatch",
        "mapping_justification": "semapv:CompositeMatching",
        "confidence": confidence,
        "similarity_score": confidence,
        "comment": reason,
    }


def write_sssom(
    mappings: Iterable[tuple[str, str | None, str, str | None, Mapping[str, object]]],
    columns: Iterable[str],
    prefixes: Mapping[str, str],
) -> str:
    """Each mapping is a name and its label, another name and its label, and its cells in the `columns`."""
    further = [column for column in columns if column not in _COLUMNS]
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
            cells["predicate_id"],
            curie(second, "right"),
            second_label,
            *(cells[column] for column in further),
        )
        for first, first_label, second, second_label, cells in mappings
    ]
    table = delimited([(*_COLUMNS, *further), *rows], "\t")
    metadata = [
        "curie_map:",
        *(
            f"  {key}: {json.dumps(space, ensure_ascii=False)}"
            for space, key in sorted(used.items(), key=lambda item: item[1])
        ),
        f"mapping_set_id: urn:elasp:alignment:{hashlib.sha256(table.encode()).hexdigest()[:16]}",
        "license: https://w3id.org/sssom/license/unspecified",
        "mapping_tool: elasp",
    ]
    return "".join(f"#{line}\n" for line in metadata) + table
