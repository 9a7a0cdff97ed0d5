"""Rows of individual, role and object as columns, one for each role."""

from __future__ import annotations

import numpy as np

from elasp.common.arrays import Ints, first_of_each, numbered
from elasp.formats.tables.building.meanings import enter
from elasp.formats.tables.cells.cells import cell_name, names_of
from elasp.formats.tables.cells.texts import Texts
from elasp.logic.columns import Column, Says
from elasp.logic.ontology import Document


def add_statements(document: Document, role: str, rows: Ints, individuals: Texts, terms: Texts) -> None:
    """Adds each distinct `individual Type role some term` of the rows once. With no role, the term is a class."""
    terms = terms.take(rows).compact()
    terms = terms.respelled(names_of(terms.values, in_sheet=False))
    names = list(map(str, terms.values))
    for name, number in zip(names, terms.counts(), strict=True):
        document.term_rows[name] = document.term_rows.get(name, 0) + number
    pairs = numbered(individuals.codes[rows] * np.int64(len(names)) + terms.codes)[1]
    is_first = first_of_each(pairs) == np.arange(len(rows))
    says = Says.SOME if role else Says.TYPE
    enter(document, Column(says, role and cell_name(role), names, rows[is_first], terms.codes[is_first]))
