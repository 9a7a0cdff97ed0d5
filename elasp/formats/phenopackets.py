"""Reads the phenotypic features of GA4GH phenopackets in JSON."""

from __future__ import annotations

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from elasp.common.wording import count, listing
from elasp.errors import InputError
from elasp.formats.text import read_text
from elasp.logic.printing import quoted
from elasp.results import Query

_SUFFIXES = (".json", ".json.gz")
_SIGNS = ("phenotypicFeatures", "phenotypic_features", "subject", "metaData", "meta_data")


class _Case(NamedTuple):
    query: Query
    excluded: int


def read_phenopackets(path: Path, warnings: list[str]) -> list[Query]:
    """Of a file, or of a folder's files in the order of their names. There, a bad one is kept with its `fault`."""
    if not path.is_dir():
        return parse_phenopackets(read_text(path, warnings), str(path), warnings)
    entries = [each for each in sorted(path.rglob("*")) if not each.is_dir() and not _is_hidden(each, path)]
    files = [each for each in entries if each.name.lower().endswith(_SUFFIXES)]
    if not files:
        raise InputError("the folder has no .json files", str(path))
    if others := [each.name for each in sorted(set(entries) - set(files))]:
        warnings.append(f"{path}: passed over {count(len(others), 'file')} not ending in .json: {listing(others, 3)}")
    cases = []
    for file in files:
        try:
            cases += _cases(_content(read_text(file, warnings), str(file)), str(file))
        except InputError as error:
            cases.append(_Case(Query(_stem(str(file)), "", str(file), error.line or 0, error.cause, "phenopacket"), 0))
    return _counted(cases, str(path), warnings)


def parse_phenopackets(content: str | Mapping[str, Any], source: str, warnings: list[str]) -> list[Query]:
    """A phenopacket, a family's proband, or a cohort's members."""
    parsed = _content(content, source) if isinstance(content, str) else content
    return _counted(_cases(parsed, source), Path(source).name, warnings)


def _is_hidden(file: Path, folder: Path) -> bool:
    return any(part.startswith(".") for part in file.relative_to(folder).parts)


def _stem(source: str) -> str:
    return Path(Path(source).name.removesuffix(".gz")).stem


def _counted(cases: list[_Case], place: str, warnings: list[str]) -> list[Query]:
    if excluded := sum(case.excluded for case in cases):
        warnings.append(f"{place}: {count(excluded, 'excluded feature')} not used")
    return [case.query for case in cases]


def _content(text: str, source: str) -> Any:
    try:
        return json.loads(text, strict=False)
    except json.JSONDecodeError as error:
        cause = f"a phenopacket must be JSON, and this is not or is cut off: {error.msg}"
        raise InputError(cause, source, error.lineno, error.colno) from None
    except (RecursionError, ValueError):
        raise InputError("the JSON is nested too deeply, or holds too long a number", source) from None


def _cases(content: Any, source: str) -> list[_Case]:
    members = content.get("members") if isinstance(content, Mapping) else content
    if isinstance(members, list) and members:
        return [_case(each, source, f"{_stem(source)}_{place}") for place, each in enumerate(members, 1)]
    return [_case(content.get("proband", content) if isinstance(content, Mapping) else content, source, _stem(source))]


def _case(packet: Any, source: str, default_id: str) -> _Case:
    if not isinstance(packet, Mapping) or not any(key in packet for key in _SIGNS):
        raise InputError("this is not a phenopacket: it has no `phenotypicFeatures`", source)
    features = packet.get("phenotypicFeatures") or packet.get("phenotypic_features") or []
    if not isinstance(features, list):
        raise InputError("`phenotypicFeatures` must be a list", source)
    observed = []
    for place, feature in enumerate(features, 1):
        match feature:
            case {"type": {"id": str(term)}} if term.strip():
                # Version 1 calls it `negated`.
                is_excluded = feature.get("excluded", feature.get("negated"))
            case _:
                raise InputError(f"feature {place} has no `type` with an `id`", source)
        if is_excluded not in (None, True, False, "true", "false"):
            raise InputError(f"in feature {place}, `excluded` must be true or false", source)
        if is_excluded not in (True, "true"):
            observed.append(quoted(term) if "," in term else term.strip())
    # JSON can escape half of a character, which no output could hold.
    identifier, text = (
        each.encode(errors="replace").decode() for each in (str(packet.get("id") or default_id), ", ".join(observed))
    )
    fault = None if observed else "the phenopacket has no observed features"
    return _Case(Query(identifier, text, source, 0, fault, "phenopacket"), len(features) - len(observed))
