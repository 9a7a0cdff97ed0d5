"""Reads the disease annotations of HPO."""

from __future__ import annotations

import operator
import re

from elasp.errors import InputError
from elasp.formats.annotations.assertions import Assertions, aspect_role, is_title, too_short
from elasp.formats.tables.rows import heading, read_rows
from elasp.logic.ontology import Document

HPOA_ROLES = {
    "P": "has_phenotype",
    "I": "has_inheritance",
    "C": "has_clinical_course",
    "M": "has_modifier",
    "H": "has_history",
}

_HPOA_COLUMNS = {"databaseid": 0, "diseasename": 1, "qualifier": 2, "hpoid": 3, "frequency": 7, "aspect": 10}
_ABSENT = re.compile(r"0+\s*/\s*\d+|0+([.,]0*)?\s*%|HP:0040285")


def read_hpoa(text: str, source: str) -> Document:
    assertions = Assertions(source)
    pick, width = operator.itemgetter(*_HPOA_COLUMNS.values()), max(_HPOA_COLUMNS.values()) + 1
    for line, cells in read_rows(text, source):
        if not assertions.document.axioms and "hpoid" in (headings := [heading(cell) for cell in cells]):
            if missing := [name for name in _HPOA_COLUMNS if name not in headings]:
                raise InputError(f"the header lacks the column `{missing[0]}`", source, line)
            columns = [headings.index(name) for name in _HPOA_COLUMNS]
            pick, width = operator.itemgetter(*columns), max(columns) + 1
            continue
        if cells[0].startswith("#") or is_title(cells, assertions):
            continue
        if len(cells) < width:
            raise too_short(cells, width, source, line)
        disease, label, qualifier, term, frequency, aspect = pick(cells)
        role = aspect_role(HPOA_ROLES, aspect, term, source, line)
        if not disease:
            raise InputError("the row names no disease", source, line)
        individual = assertions.individual(disease, label)
        if qualifier.upper() == "NOT":
            assertions.left_out["with NOT"] += 1
        elif _ABSENT.fullmatch(frequency):
            assertions.left_out["whose frequency states absence"] += 1
        else:
            assertions.add(individual, role, term, line)
    return assertions.finish()
