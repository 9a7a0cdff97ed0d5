"""Reads the phenotypic features of GA4GH phenopackets in JSON or YAML."""

from __future__ import annotations

import json
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from elasp.common.wording import count, listing
from elasp.errors import InputError
from elasp.formats.plain_yaml import LinedMapping, read_yaml
from elasp.formats.text import read_text
from elasp.logic.printing import quoted
from elasp.results import Query

_YAML_SUFFIXES = (".yaml", ".yml", ".yaml.gz", ".yml.gz")
_SUFFIXES = (".json", ".json.gz", *_YAML_SUFFIXES)
_SIGNS = ("phenotypicFeatures", "phenotypic_features", "subject", "metaData", "meta_data")
# The keys under which a file may hold its content.
_WRAPPERS = ("cohort", "family", "proband", "phenopacket")
_JSON = re.compile(r'\s*(?:\[\s*)?\{\s*"')
_YAML = re.compile(r"^[ -]*+phenotypic(?:F|_f)eatures *:", re.M)
_NO_PACKET = "this is not a phenopacket: it has no `phenotypicFeatures`"
_TRUTH = {"true": True, "yes": True, "false": False, "no": False}


class _Case(NamedTuple):
    query: Query
    excluded: int


def holds_phenopackets(text: str, source: str) -> bool:
    """Tells them from a table."""
    return source.lower().endswith(_SUFFIXES) or bool(_JSON.match(text) or _YAML.search(text))


def read_phenopackets(path: Path, warnings: list[str]) -> list[Query]:
    """Of a file, or of a folder's files in the order of their names. There, a bad one is kept with its `fault`."""
    if not path.is_dir():
        return parse_phenopackets(read_text(path, warnings), str(path), warnings)
    entries = [each for each in sorted(path.rglob("*")) if not each.is_dir() and not _is_hidden(each, path)]
    files = [each for each in entries if each.name.lower().endswith(_SUFFIXES)]
    if not files:
        raise InputError("the folder has no .json, .yaml or .yml files", str(path))
    if others := [each.name for each in sorted(set(entries) - set(files))]:
        passed = f"{count(len(others), 'file')} not ending in .json, .yaml or .yml"
        warnings.append(f"{path}: passed over {passed}: {listing(others, 3)}")
    cases = []
    for file in files:
        try:
            cases += _cases(_content(read_text(file, warnings), str(file)), str(file))
        except InputError as error:
            cases.append(_Case(Query(_stem(str(file)), "", str(file), error.line or 0, error.cause, "phenopacket"), 0))
    return _counted(cases, str(path), warnings)


def parse_phenopackets(content: str | Mapping[str, Any], source: str, warnings: list[str]) -> list[Query]:
    """A phenopacket, a family's proband, or a cohort's members. A bad one is kept with its `fault`."""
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
    # JSON is nearly YAML too, but its own parser is faster, and allows tabs.
    may_be_yaml = source.lower().endswith(_YAML_SUFFIXES) and not _JSON.match(text)
    if may_be_yaml or not text.lstrip().startswith(("{", "[")):
        documents = read_yaml(text, source)
        return documents[0] if len(documents) == 1 else documents
    try:
        return json.loads(text, strict=False)
    except json.JSONDecodeError as error:
        cause = f"a phenopacket must be JSON or YAML, and this is not or is cut off: {error.msg}"
        raise InputError(cause, source, error.lineno, error.colno) from None
    except (RecursionError, ValueError):
        raise InputError("the JSON is nested too deeply, or holds too long a number", source) from None


def _unwrapped(content: Any) -> Any:
    for key in _WRAPPERS:
        if isinstance(content, Mapping) and isinstance(content.get(key), Mapping):
            content = content[key]
    return content


def _members(content: Any) -> list[Any]:
    """Of a cohort or a list. Anything else has none."""
    members = content.get("members") if isinstance(content, Mapping) else content
    return list(map(_unwrapped, members)) if isinstance(members, list) else []


def _cases(content: Any, source: str) -> list[_Case]:
    content = _unwrapped(content)
    if members := _members(content):
        # The documents of a YAML file may be cohorts in their turn.
        packets = [packet for each in members for packet in _members(each) or [each]]
        return [_case(each, source, f"{_stem(source)}_{place}") for place, each in enumerate(packets, 1)]
    if not _is_packet(content):
        raise InputError(_NO_PACKET, source)
    return [_case(content, source, _stem(source))]


def _is_packet(content: Any) -> bool:
    return isinstance(content, Mapping) and any(key in content for key in _SIGNS)


def _case(packet: Any, source: str, default_id: str) -> _Case:
    given = packet.get("id") if isinstance(packet, Mapping) else None
    identifier = _encodable(str(given)).strip() if isinstance(given, (str, int, float)) else ""
    identifier = identifier or default_id
    try:
        observed, excluded = _features(packet)
    except InputError as error:
        return _Case(Query(identifier, "", source, error.line or _line(packet), error.cause, "phenopacket"), 0)
    text = _encodable(", ".join(quoted(term) if "," in term else term for term in observed))
    fault = None if observed else "the phenopacket has no observed features"
    return _Case(Query(identifier, text, source, _line(packet), fault, "phenopacket"), excluded)


def _features(packet: Any) -> tuple[list[str], int]:
    """The observed terms, and how many are excluded."""
    if not _is_packet(packet):
        raise InputError(_NO_PACKET)
    features = packet.get("phenotypicFeatures") or packet.get("phenotypic_features") or []
    if not isinstance(features, list):
        raise InputError("`phenotypicFeatures` must be a list")
    observed = []
    for place, feature in enumerate(features, 1):
        match feature:
            case {"type": {"id": str(term)} as kind} if term.strip():
                # Version 1 calls it `negated`.
                flag = feature.get("excluded", feature.get("negated"))
            case _:
                raise InputError(f"feature {place} has no `type` with an `id`", line=_line(feature))
        # One indent too many would turn an excluded feature into an observed one.
        if "excluded" in kind or "negated" in kind:
            raise InputError(f"in feature {place}, `excluded` must stand beside `type`, not in it", line=_line(feature))
        is_excluded = _TRUTH.get(flag.strip().lower(), flag) if isinstance(flag, str) else flag
        if is_excluded not in (None, True, False):
            raise InputError(f"in feature {place}, `excluded` must be true or false", line=_line(feature))
        if not is_excluded:
            observed.append(term.strip())
    return observed, len(features) - len(observed)


def _line(content: Any) -> int:
    """JSON's parser tells none."""
    return content.line if isinstance(content, LinedMapping) else 0


def _encodable(text: str) -> str:
    """An escape can give half of a character, which no output could hold."""
    return text.encode(errors="replace").decode()
