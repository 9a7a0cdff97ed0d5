"""Tells a file's format from its content."""

from __future__ import annotations

import re
from pathlib import Path

from elasp.errors import InputError
from elasp.formats.rows import find_delimiter, heading, sample_rows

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


def detect(text: str, source: str) -> str:
    """One of el, obo, ofn, owx, omn, rdf, ttl, hpoa, gaf and table."""
    start = _COMMENTS.match(text)
    body = text[start.end() if start else 0 :][:_HEAD_CHARACTERS]
    if _XML.match(body):
        return _xml_format(text, source)
    if body.startswith(("{\n", '{"', '{ "', "[{", "[ {", "[\n")):
        raise InputError("JSON is not a format that elasp reads; use the OBO or OWL release", source)
    if _FUNCTIONAL.match(body):
        return "ofn"
    if _TURTLE.match(body) or _TRIPLE.match(body):
        return "ttl"
    if _OBO.search(body):
        return "obo"
    if _MANCHESTER.search(body):
        return "omn"
    return _tabular_format(text[:_HEAD_CHARACTERS], body, source) or "el"


def _xml_format(text: str, source: str) -> str:
    root = _XML_PROLOGUE.match(text)
    name = root[1].rpartition(":")[2] if root else ""
    if name.lower() == "html":
        raise InputError("this is a web page, not an ontology; download the raw file", source)
    return "owx" if name == "Ontology" else "rdf"


def _tabular_format(head: str, body: str, source: str) -> str | None:
    rows = sample_rows(head, find_delimiter(head))
    if "!gaf-version" in head or any(len(row) > 12 and row[8] in ("P", "F", "C") for row in rows):
        return "gaf"
    for row in rows[:20]:
        if {"hpoid", "aspect"} <= set(map(heading, row)) or (len(row) > 10 and row[3].startswith("HP:")):
            return "hpoa"
    split = sum(len(row) > 1 for row in rows)
    axioms = sum(_EL_WORD.search(line) is not None for line in body.split("\n")[: len(rows)])
    # A line such as `a<TAB>r<TAB>b` is both; only then does the file's name decide.
    suffixes = Path(source.lower()).suffixes
    if {".csv", ".tsv", ".tab"}.intersection(suffixes):
        return "table" if split >= axioms else None
    if ".el" in suffixes and (axioms or "\t" in body or not split):
        return None
    return "table" if 2 * split >= len(rows) and split > 2 * axioms else None
