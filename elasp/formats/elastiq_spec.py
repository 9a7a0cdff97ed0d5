"""Reads the query files of the Elastiq system."""

from __future__ import annotations

import os
import re
from dataclasses import dataclass, field
from pathlib import Path

from elasp.errors import InputError
from elasp.formats.text import read_text
from elasp.results import Query

_BLOCKS = ("ontology", "query", "discount", "weights", "measure", "threshold", "parameters", "output")
_TOP = re.compile(r"top\s*([0-9]{1,18})", re.IGNORECASE)
# A name is an <IRI>, a quoted label, an OBO id or a word.
_TWO_NAMES = re.compile(r"(<[^>]*>|'[^']*'|[^:]+:[0-9]+(?=:)|[^:]+):(.+)")


@dataclass
class SpecFile:
    ontology: Path
    queries: list[Query]
    # The file that lists the queries, if the spec does not hold its query itself.
    query_file: Path | None = None
    threshold: float | None = None
    top: int | None = None
    # The arguments of `Measure`, one at a time, each with its line.
    settings: list[tuple[int, str, object]] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def _blocks(text: str, source: str) -> dict[str, list[tuple[int, str]]]:
    blocks: dict[str, list[tuple[int, str]]] = {}
    current: list[tuple[int, str]] = []
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if line.startswith("[") and line.endswith("]"):
            name = line[1:-1].strip().lower()
            if name not in _BLOCKS or name in blocks:
                fault = "appears twice" if name in blocks else f"is unknown; expected one of {', '.join(_BLOCKS)}"
                raise InputError(f"the block {line} {fault}", source, number)
            current = blocks[name] = []
        elif line and not line.startswith("#"):
            current.append((number, line))
    for name in ("ontology", "query"):
        if not blocks.get(name):
            raise InputError(f"the [{name}] block is missing or empty", source)
    return blocks


def _locate(text: str, spec: Path) -> Path | None:
    """Elastiq looks in the working folder. Beside the spec comes first here, so that a spec runs from anywhere."""
    return next((path for path in (spec.parent / text, Path(text)) if os.path.isfile(path)), None)


def read_spec(path: Path) -> SpecFile:
    source, warnings = str(path), list[str]()
    blocks = _blocks(read_text(path, warnings), source)

    def number(text: str, line: int) -> float:
        try:
            return float(text)
        except ValueError:
            raise InputError(f"expected a number, not `{text}`", source, line) from None

    def split(text: str, line: int, form: str) -> tuple[str, float]:
        head, _, last = text.rpartition(":")
        if not head:
            raise InputError(f"expected `{form}`, not `{text}`", source, line)
        return head.strip(), number(last, line)

    line, text = blocks["ontology"][0]
    if (ontology := _locate(text, path)) is None:
        raise InputError(f"the ontology `{text}` is neither beside the spec nor in the working folder", source, line)
    query = " ".join(text for _, text in blocks["query"])
    spec = SpecFile(
        ontology, [Query("1", query, source, blocks["query"][0][0])], _locate(query, path), warnings=warnings
    )
    if spec.query_file:
        lines = enumerate(map(str.strip, read_text(spec.query_file, warnings).split("\n")), 1)
        kept = [(line, text) for line, text in lines if text and not text.startswith("#")]
        spec.queries = [
            Query(str(index), text, str(spec.query_file), line) for index, (line, text) in enumerate(kept, 1)
        ]

    ignored = [f"line {line}" for name in ("ontology", "discount", "threshold") for line, _ in blocks.get(name, [])[1:]]
    for line, text in blocks.get("discount", [])[:1]:
        spec.settings.append((line, "discount", number(text, line)))
    for line, text in blocks.get("threshold", [])[:1]:
        top = _TOP.fullmatch(text)
        spec.top, spec.threshold = (int(top[1]), None) if top else (None, number(text, line))
        if spec.top == 0 or not 0 <= (spec.threshold or 0) <= 1:
            raise InputError(f"expected a threshold from 0 to 1, or a count such as top10, not `{text}`", source, line)
    for line, text in blocks.get("weights", []):
        spec.settings.append((line, "weights", dict([split(text, line, "name:weight")])))
    measure = blocks.get("measure") or [(0, "DEFAULT")]
    if measure[0][1].upper() not in ("DEFAULT", "PRIMITIVE"):
        raise InputError(f"expected DEFAULT or PRIMITIVE, not `{measure[0][1]}`", source, measure[0][0])
    for line, text in measure[1:]:
        if measure[0][1].upper() == "DEFAULT" or ":" not in text:
            ignored.append(f"line {line}")
            continue
        head, degree = split(text, line, "name:name:degree")
        if (names := _TWO_NAMES.fullmatch(head)) is None:
            raise InputError(f"expected `name:name:degree`, not `{text}`", source, line)
        spec.settings.append((line, "similar", [(names[1].strip(), names[2].strip(), degree)]))
    for line, text in blocks.get("parameters", []):
        key, _, value = text.partition(":")
        if key.strip() == "baseWeight":
            spec.settings.append((line, "base_weight", number(value, line)))
        else:
            ignored.append(key.strip())
    ignored += ["[output]"] * bool(blocks.get("output"))
    if ignored:
        warnings.append(f"{path.name}: ignored what has no meaning here: {', '.join(ignored)}")
    return spec
