"""Reads GO annotation files, GAF 2.x."""

from __future__ import annotations

from elasp.errors import InputError
from elasp.formats.annotations.assertions import Assertions, aspect_role, is_title, too_short
from elasp.formats.tables.rows import heading, read_rows
from elasp.logic.ontology import Document

GAF_ROLES = {"P": "involved_in", "F": "enables", "C": "located_in"}
GAF_COLUMNS = 13


def read_gaf(text: str, source: str) -> Document:
    assertions = Assertions(source)
    for line, cells in read_rows(text, source):
        if cells[0].startswith("!") or is_title(cells, assertions):
            continue
        if len(cells) < GAF_COLUMNS:
            raise too_short(cells, GAF_COLUMNS, source, line)
        database, identifier, symbol, qualifier, term, _, _, _, aspect = cells[:9]
        if len(aspect) > 1 and heading(aspect) == "aspect":
            continue
        role = aspect_role(GAF_ROLES, aspect, term, source, line)
        if not (database and identifier):
            raise InputError("the row names no database or no object id", source, line)
        individual = assertions.individual(f"{database}:{identifier}", symbol)
        relations = qualifier.split("|") if qualifier else [role]
        if qualifier and "NOT" in qualifier.upper().split("|"):
            assertions.left_out["with NOT"] += 1
        else:
            for relation in relations:
                assertions.add(individual, relation, term, line)
    return assertions.finish()
