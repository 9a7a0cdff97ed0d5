"""The signs by which each format is told from a file's content. `table.py` says in which order they are tried."""

from __future__ import annotations

import functools
import json
import re
from collections.abc import Callable
from pathlib import Path

from elasp.formats.tables.rows import annotation_sample, find_delimiter, heading, preamble, sample_rows

_HEAD_CHARACTERS = 1 << 16
_LONGEST_LINE_PASSED = 1 << 24
_COMMENTS = re.compile(r"(?:\s++|#[^\n]*+)*+")
_XML = re.compile(r"<(?:\?xml|!DOCTYPE|!--|[\w.-]+(?::[\w.-]+)?\s+[\w:]+\s*=|(?:\w+:)?(?:RDF|Ontology|html)>)", re.I)
_XML_SKIPPED = r"""<\?.*?\?>|<!--.*?-->"""
_XML_STRING = r"""(?:"[^"]*+"|'[^']*+')"""
_DOCTYPE = rf"""<!DOCTYPE(?:{_XML_STRING}|\[(?:{_XML_SKIPPED}|{_XML_STRING}|[^\]])*+\]|[^>])*+>"""
_XML_PROLOGUE = re.compile(rf"(?:\s++|{_XML_SKIPPED}|{_DOCTYPE})*+<([\w:.-]+)", re.S | re.I)
# An apostrophe or an inch mark opens no string, and a string may outlast the sample.
_FREE_TEXT = re.compile(
    r"""<[^<>\s"]*+>|(?<!\w)(?:"{3}.*?"{3}|"(?:[^"\\]|\\.)*+"?|'(?:[^'\\\n]|\\.)*+')"""
    r"|^[ \t]*+[#!][^\n]*+|(?<=[ .;)>])#(?!\d)[^\n]*+",
    re.S | re.M,
)
# JSON under a comment or a Markdown fence is broken JSON, and no table.
_JSON = re.compile(r'(?:(?://|```)[^\n]*+\s++|/\*[^*]*+\*/\s*+)*+(?:\{\s*(?:"|\}\s*\Z)|\[\s*(?:[{"\[]|\]\s*\Z))')
_VERSION = re.compile(r'^\s*"?!\s*(gaf|gpad?|gpi)-version', re.M | re.I)
_TERM_ID = re.compile(r"[A-Za-z]\w*:\d+")
_FUNCTIONAL = re.compile(r"Prefix\s*\(\s*[^\s()]*:\s*=|Ontology\s*\((?!\s*[\w-]+\s*\))")
_TURTLE = re.compile(r"@prefix\s|@base\s|(?i:prefix)\s+[\w.-]*:\s*<|(?i:base)\s+<")
_TRIPLE = re.compile(r"(?:<[^<>\s]*>|_:\S+)\s+(?:<[^<>\s]*>|a)\s+[^\n]*[.;,\[]\s*$", re.M)
_SUBJECT = r"(?:<>|_:[^\s{]+|\[\s*\])\s*"
_GRAPH = re.compile(rf"(?:\{{\s*\}}\s*)?(?i:graph\s*)?(?:{_SUBJECT})?\{{\s*(?:{_SUBJECT}|\[\s*)(?:<>|a\s)")
_NODE = r"(?:<[^<>\s]*+>|_:[^\s<]+)[ \t]*+"
_LITERAL = r'"(?:[^"\\\n]++|\\.)*+"(?:\^\^<[^<>\s]*+>|@[\w-]++)?[ \t]*+'
_QUAD = re.compile(rf"^[ \t]*+(?>{_NODE}){{2}}(?>{_NODE}|{_LITERAL}){_NODE}\.", re.M)
_LONG_STRING = re.compile(r"""[ \t>](?:"{3}|'{3})""")
_OBO = re.compile(
    r"\A(?:data-version|default-namespace|saved-by|auto-generated-by|subsetdef|synonymtypedef|idspace|remark):\s"
    r"|^[ \t]*(?:format-version:|\[(?i:Term|Typedef|Instance)\])",
    re.M,
)
_MANCHESTER = re.compile(r"(?:^|<>)[ \t]*Ontology:", re.M)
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
        comments = _COMMENTS.match(text)
        start = self._start = comments.end() if comments else 0
        # The start, from where the comments end.
        self.body = text[start : start + _HEAD_CHARACTERS]

    @functools.cached_property
    def xml_root(self) -> str | None:
        """The root element's local name, which is empty where the XML is too broken to tell."""
        if not _XML.match(self.body):
            return None
        root = _XML_PROLOGUE.match(self._text)
        return root[1].rpartition(":")[2] if root else ""

    @functools.cached_property
    def skeleton(self) -> str:
        """The body with its strings and IRIs emptied and its comments gone, as their text must decide nothing."""
        marks = {"<": "<>", '"': '""', "'": "''"}
        head, cut = self.body, self._start + len(self.body)
        # One long string or comment must not hide what follows it.
        if (end := self._text.find("\n", cut, cut + _LONGEST_LINE_PASSED)) >= 0 and "\n" not in head[-4096:]:
            head = self._text[self._start : end + _HEAD_CHARACTERS]
        return _FREE_TEXT.sub(lambda found: marks.get(found[0][0], ""), head).lstrip()[:_HEAD_CHARACTERS]

    @functools.cached_property
    def rows(self) -> list[list[str]]:
        """The first rows, split as those of an annotation file are."""
        rows = sample_rows(*annotation_sample(self._text))
        return [row for row in rows if not row[0].startswith(("#", "!"))]

    @functools.cached_property
    def declared(self) -> str:
        """The format that GO's version line names. Those of a file's sources may follow it."""
        found = _VERSION.search(preamble(self._text))
        return found[1].lower() if found else ""

    @functools.cached_property
    def _headers(self) -> list[set[str]]:
        return [set(map(heading, row)) for row in self.rows[:20]]

    def has_header(self, *headings: str) -> bool:
        return any(each.issuperset(headings) for each in self._headers)

    def has_row(self, width: int, fits: Callable[[list[str]], object]) -> bool:
        return any(len(row) >= width and fits(row) for row in self.rows)

    def has_line(self, pattern: re.Pattern[str]) -> bool:
        """Anywhere in the text before a long string, whose lines must decide nothing."""
        found = pattern.search(self._text, self._start)
        return found is not None and not _LONG_STRING.search(self._text, self._start, found.start())

    def has_top_list(self, *keys: str) -> bool:
        """Whether this JSON has a list of objects under one of the keys, at its top. If it is broken, it may."""
        try:
            content = json.loads(self._text, strict=False)
        except (ValueError, RecursionError):
            return True
        values = [content.get(key) for key in keys] if isinstance(content, dict) else []
        return any(isinstance(each, list) and all(isinstance(item, dict) for item in each) for each in values)

    def has_key(self, key: str) -> bool:
        """Whether this is JSON with that key. Inside a string, its quotes would be escaped."""
        return is_json(self) and re.search(rf'"{key}"\s*:', self._text) is not None


def is_web_page(sample: Sample) -> bool:
    return (sample.xml_root or "").lower() == "html"


def is_owl_xml(sample: Sample) -> bool:
    return sample.xml_root == "Ontology"


def is_xml(sample: Sample) -> bool:
    return sample.xml_root is not None


def is_json(sample: Sample) -> bool:
    return bool(_JSON.match(sample.body))


def is_obo_graph(sample: Sample) -> bool:
    has_keys = sample.has_key("graphs") or (sample.has_key("nodes") and sample.has_key("(?:lbl|pred)"))
    # OBO Graphs may have a context, and JSON-LD may have any key.
    return has_keys and (not is_json_ld(sample) or sample.has_top_list("graphs", "nodes"))


def is_json_ld(sample: Sample) -> bool:
    return sample.has_key("@(?:context|graph|id)")


def is_phenopacket(sample: Sample) -> bool:
    in_yaml = re.search(r"^[ -]*+phenotypicFeatures:\s+- ", sample.skeleton, re.M)
    return bool(in_yaml) or sample.has_key("(?:phenotypicFeatures|phenopacketSchemaVersion)")


def is_obo_graph_yaml(sample: Sample) -> bool:
    return bool(re.match(r"(?:---\s+)?graphs:\s+- ", sample.skeleton))


def is_krss(sample: Sample) -> bool:
    return bool(
        re.match(r"(?:;.*+\s++)*+\((?:define-(?:primitive-)?(?:concept|role)|in-tbox)\s", sample.skeleton, re.I)
    )


def is_lfs_pointer(sample: Sample) -> bool:
    return sample.body.startswith("version https://git-lfs.github.com/spec/")


def is_functional(sample: Sample) -> bool:
    return bool(_FUNCTIONAL.match(sample.skeleton))


def is_turtle(sample: Sample) -> bool:
    return bool(_TURTLE.match(sample.skeleton) or _TRIPLE.match(sample.skeleton))


def is_trig(sample: Sample) -> bool:
    return bool(_GRAPH.match(sample.skeleton) or (is_turtle(sample) and re.search(r"\{(?!\|)", sample.skeleton)))


def is_n_quads(sample: Sample) -> bool:
    """Any number of plain triples may come before the first quad."""
    return bool(_QUAD.match(sample.body) or (_TRIPLE.match(sample.skeleton) and sample.has_line(_QUAD)))


def is_obo(sample: Sample) -> bool:
    return bool(_OBO.search(sample.skeleton))


def is_manchester(sample: Sample) -> bool:
    return bool(_MANCHESTER.search(sample.skeleton))


def is_gaf(sample: Sample) -> bool:
    has_rows = sample.has_row(13, lambda row: row[8] in ("P", "F", "C") and _TERM_ID.fullmatch(row[4]))
    return has_rows or (sample.declared == "gaf" and not _has_gpad_rows(sample))


def _has_gpad_rows(sample: Sample) -> bool:
    return sample.has_row(9, lambda row: _TERM_ID.fullmatch(row[3]) and row[5].startswith("ECO:"))


def is_gpad(sample: Sample) -> bool:
    return sample.declared in ("gpa", "gpad") or _has_gpad_rows(sample)


def is_gpi(sample: Sample) -> bool:
    return sample.declared == "gpi"


def is_gene2go(sample: Sample) -> bool:
    return sample.has_row(8, lambda row: row[0].isdigit() and row[1].isdigit() and row[2].startswith("GO:"))


def is_hpoa(sample: Sample) -> bool:
    has_rows = sample.has_row(11, lambda row: row[3].startswith("HP:") and len(row[10]) == 1 and ":" in row[0])
    return has_rows or sample.has_header("hpoid", "aspect")


def is_old_hpo_annotation(sample: Sample) -> bool:
    return sample.has_row(12, lambda row: row[4].startswith("HP:") and row[6] in ("IEA", "PCS", "TAS"))


def is_genes_to_phenotype(sample: Sample) -> bool:
    has_rows = sample.has_row(6, lambda row: row[0].isdigit() and row[2].startswith("HP:") and _names_disease(row[-1]))
    return has_rows or sample.has_header("ncbigeneid", "hpoid", "frequency")


def is_phenotype_to_genes(sample: Sample) -> bool:
    has_rows = sample.has_row(5, lambda row: row[0].startswith("HP:") and row[2].isdigit() and _names_disease(row[-1]))
    return has_rows or sample.has_header("hpoid", "hponame", "ncbigeneid", "genesymbol")


def _names_disease(cell: str) -> bool:
    return cell.startswith(("OMIM:", "ORPHA:", "DECIPHER:"))


def is_genes_to_disease(sample: Sample) -> bool:
    return sample.has_header("ncbigeneid", "associationtype", "diseaseid")


def is_maxo_annotation(sample: Sample) -> bool:
    return sample.has_header("diseaseid", "maxoid", "hpoid")


def is_sssom(sample: Sample) -> bool:
    return sample.has_header("subjectid", "predicateid", "objectid")


def is_sssom_json(sample: Sample) -> bool:
    return sample.has_key("mapping_set_id")


def is_rf2(sample: Sample) -> bool:
    return sample.has_header("id", "effectivetime", "active", "moduleid")


def is_table(sample: Sample) -> bool:
    # A row of quoted cells is not a blank one.
    body = sample.skeleton.replace('""', '"_"')
    rows = sample_rows(body, find_delimiter(body))
    split = sum(len(row) > 1 for row in rows)
    lines = [line for line in body.split("\n") if line.strip()]
    axioms = sum(_EL_WORD.search(line) is not None for line in lines[: len(rows)])
    # A line such as `a<TAB>r<TAB>b` is both; only then does the file's name decide.
    suffixes = Path(sample.source.lower()).suffixes
    if {".csv", ".tsv", ".tab"}.intersection(suffixes):
        return split >= axioms
    if ".el" in suffixes and (axioms or "\t" in body or not split):
        return False
    return 2 * split >= len(rows) and split > 2 * axioms


def is_anything(_sample: Sample) -> bool:
    return True
