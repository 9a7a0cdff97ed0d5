"""The signs by which each format is told from a file's content. `table.py` says in which order they are tried."""

from __future__ import annotations

import functools
import re
from pathlib import Path

from elasp.formats.tables.rows import find_delimiter, heading, sample_rows

_HEAD_CHARACTERS = 1 << 16
_COMMENTS = re.compile(r"(?:\s++|#[^\n]*+)*+")
_XML = re.compile(r"<(?:\?xml|!DOCTYPE|!--|[\w.-]+(?::[\w.-]+)?\s+[\w:]+\s*=|(?:\w+:)?(?:RDF|Ontology|html)>)", re.I)
_XML_PROLOGUE = re.compile(r"(?:\s++|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^\[>]*+(?:\[.*?\]\s*)?>)*+<([\w:.-]+)", re.S | re.I)
_FUNCTIONAL = re.compile(r"Prefix\s*\(\s*[^\s()]*:\s*=|Ontology\s*\((?!\s*[\w-]+\s*\))")
_TURTLE = re.compile(r"@prefix\s|@base\s|(?i:prefix)\s+[\w.-]*:\s*<|(?i:base)\s+<")
_TRIPLE = re.compile(r"(?:<[^<>\s]*>|_:\S+)\s+(?:<[^<>\s]*>|a)\s+[^\n]*[.;,\[]\s*$", re.M)
_OBO = re.compile(r"^\s*(?:format-version:|\[(?:Term|Typedef|Instance)\])", re.M)
_MANCHESTER = re.compile(r"^\s*Ontology:", re.M)
_EL_WORD = re.compile(
    r"\b(?:SubClassOf|EquivalentTo|DisjointWith|SubPropertyOf|SameAs|DifferentFrom)\b|[≡⊑⊓∃]"
    r"|^\s*[A-Za-z]+:\s|\S +(?:Types?|Domain|Range):? +\S|\w\(.*\)\s*$",
    re.I,
)


class Sample:
    """The start of a file, in the forms that the signs are looked for in."""

    def __init__(self, text: str, source: str) -> None:
        self.source = source
        self._text = text
        self.head = text[:_HEAD_CHARACTERS]
        comments = _COMMENTS.match(text)
        start = comments.end() if comments else 0
        # The head from where the comments end.
        self.body = text[start : start + _HEAD_CHARACTERS]

    @functools.cached_property
    def xml_root(self) -> str | None:
        """The root element's local name, which is empty where the XML is too broken to tell."""
        if not _XML.match(self.body):
            return None
        root = _XML_PROLOGUE.match(self._text)
        return root[1].rpartition(":")[2] if root else ""

    @functools.cached_property
    def rows(self) -> list[list[str]]:
        return sample_rows(self.head, find_delimiter(self.head))


def is_web_page(sample: Sample) -> bool:
    return (sample.xml_root or "").lower() == "html"


def is_owl_xml(sample: Sample) -> bool:
    return sample.xml_root == "Ontology"


def is_xml(sample: Sample) -> bool:
    return sample.xml_root is not None


def is_json(sample: Sample) -> bool:
    return sample.body.startswith(("{\n", '{"', '{ "', "[{", "[ {", "[\n"))


def is_functional(sample: Sample) -> bool:
    return bool(_FUNCTIONAL.match(sample.body))


def is_turtle(sample: Sample) -> bool:
    return bool(_TURTLE.match(sample.body) or _TRIPLE.match(sample.body))


def is_obo(sample: Sample) -> bool:
    return bool(_OBO.search(sample.body))


def is_manchester(sample: Sample) -> bool:
    return bool(_MANCHESTER.search(sample.body))


def is_gaf(sample: Sample) -> bool:
    return "!gaf-version" in sample.head or any(len(row) > 12 and row[8] in ("P", "F", "C") for row in sample.rows)


def is_hpoa(sample: Sample) -> bool:
    return any(
        {"hpoid", "aspect"} <= set(map(heading, row)) or (len(row) > 10 and row[3].startswith("HP:"))
        for row in sample.rows[:20]
    )


def is_table(sample: Sample) -> bool:
    rows, body = sample.rows, sample.body
    split = sum(len(row) > 1 for row in rows)
    axioms = sum(_EL_WORD.search(line) is not None for line in body.split("\n")[: len(rows)])
    # A line such as `a<TAB>r<TAB>b` is both; only then does the file's name decide.
    suffixes = Path(sample.source.lower()).suffixes
    if {".csv", ".tsv", ".tab"}.intersection(suffixes):
        return split >= axioms
    if ".el" in suffixes and (axioms or "\t" in body or not split):
        return False
    return 2 * split >= len(rows) and split > 2 * axioms


def is_anything(_sample: Sample) -> bool:
    return True
