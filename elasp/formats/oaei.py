"""Writes the alignment format of the Ontology Alignment Evaluation Initiative."""

from __future__ import annotations

import html
import re
from collections.abc import Sequence
from urllib.parse import quote

from elasp.logic.names import RDF, XSD, to_iri

_ALIGNMENT = "http://knowledgeweb.semanticweb.org/heterogeneity/alignment#"
_NOT_IN_XML = re.compile("[\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def _resource(name: str) -> str:
    iri = _NOT_IN_XML.sub(lambda found: quote(found[0], errors="surrogatepass"), to_iri(name))
    return f'rdf:resource="{html.escape(iri)}"'


def write_oaei(cells: Sequence[tuple[str, str, float]]) -> str:
    """Each cell is two names, and the confidence that they are equivalent."""
    is_one_to_one = len({cell[0] for cell in cells}) == len({cell[1] for cell in cells}) == len(cells)
    lines = [
        '<?xml version="1.0" encoding="utf-8"?>',
        f'<rdf:RDF xmlns="{_ALIGNMENT}" xmlns:rdf="{RDF}">',
        "<Alignment>",
        "  <xml>yes</xml>",
        "  <level>0</level>",
        f"  <type>{'??' if is_one_to_one else '**'}</type>",
    ]
    for first, second, confidence in cells:
        lines += [
            "  <map>",
            "    <Cell>",
            f"      <entity1 {_resource(first)}/>",
            f"      <entity2 {_resource(second)}/>",
            "      <relation>=</relation>",
            f'      <measure rdf:datatype="{XSD}float">{float(confidence)}</measure>',
            "    </Cell>",
            "  </map>",
        ]
    return "\n".join([*lines, "</Alignment>", "</rdf:RDF>", ""])
