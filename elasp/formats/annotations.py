"""Reads annotation files: HPOA and GAF 2.x."""

from __future__ import annotations

import operator
import re
from collections import Counter
from pathlib import Path

from elasp.errors import InputError
from elasp.formats.rows import heading, read_rows
from elasp.logic.axioms import ClassAssertion
from elasp.logic.concepts import Concept, Some
from elasp.logic.names import Kind, expand, from_iri
from elasp.logic.ontology import Document
from elasp.logic.wording import count

HPOA_ROLES = {
    "P": "has_phenotype",
    "I": "has_inheritance",
    "C": "has_clinical_course",
    "M": "has_modifier",
    "H": "has_history",
}
GAF_ROLES = {"P": "involved_in", "F": "enables", "C": "located_in"}
GAF_COLUMNS = 13

_HPOA_COLUMNS = {"databaseid": 0, "diseasename": 1, "qualifier": 2, "hpoid": 3, "frequency": 7, "aspect": 10}
_ABSENT = re.compile(r"0+\s*/\s*\d+|0+([.,]0*)?\s*%|HP:0040285")
_TERM = re.compile(r"\w+:\S+")


class Assertions:
    """Collects each distinct `individual Type role some term` once."""

    def __init__(self, source: str) -> None:
        self.document = Document(source)
        self.left_out: Counter[str] = Counter()
        self._seen: set[tuple[str, str, str]] = set()
        self.individuals: dict[str, str] = {}
        self._concepts: dict[tuple[str, str], Concept] = {}
        self._terms: list[str] = []

    def individual(self, cell: str, label: str) -> str:
        name = self.individuals.get(cell)
        if name is None:
            name = self.individuals[cell] = cell_name(cell)
            self.document.names[Kind.INDIVIDUAL][name] = None
        if label and name not in self.document.labels:
            self.document.labels[name] = label
        return name

    def add(self, individual: str, role: str, term: str, line: int) -> None:
        """With no role, the term is the individual's class."""
        self._terms.append(term)
        if (individual, role, term) in self._seen:
            return
        self._seen.add((individual, role, term))
        concept = self._concepts.get((role, term))
        if concept is None:
            concept = name = cell_name(term)
            self.document.names[Kind.CLASS][name] = None
            if role:
                self.document.names[Kind.ROLE][cell_name(role)] = None
                concept = Some(cell_name(role), name)
            self._concepts[role, term] = concept
        self.document.add(ClassAssertion(individual, concept), line)

    def finish(self) -> Document:
        document = self.document
        if not self.individuals:
            raise InputError("the file has no data rows", document.source)
        for term, rows in Counter(self._terms).items():
            name = cell_name(term)
            document.term_rows[name] = document.term_rows.get(name, 0) + rows
        if self.left_out:
            reasons = " and ".join(f"{count(rows, 'row')} {why}" for why, rows in sorted(self.left_out.items()))
            document.warnings.append(f"{Path(document.source).name}: left out {reasons}")
        return document


def cell_name(cell: str) -> str:
    if len(cell) > 2 and cell[0] + cell[-1] in ("<>", "''"):
        return from_iri(cell[1:-1])
    return expand(cell)


def _is_title(cells: list[str], assertions: Assertions) -> bool:
    return not assertions.individuals and sum(map(bool, cells)) < 4


def _aspect_role(roles: dict[str, str], aspect: str, term: str, source: str, line: int) -> str:
    role = roles.get(aspect.upper())
    if role is None:
        raise InputError(f"the aspect is `{aspect}`; expected one of {', '.join(roles)}", source, line)
    if not _TERM.fullmatch(term):
        raise InputError(f"`{term}` is not a term id", source, line)
    return role


def _too_short(cells: list[str], width: int, source: str, line: int) -> InputError:
    cause = f"the row has {count(len(cells), 'column')} and needs at least {width}; is the file cut off?"
    return InputError(cause, source, line)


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
        if cells[0].startswith("#") or _is_title(cells, assertions):
            continue
        if len(cells) < width:
            raise _too_short(cells, width, source, line)
        disease, label, qualifier, term, frequency, aspect = pick(cells)
        role = _aspect_role(HPOA_ROLES, aspect, term, source, line)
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


def read_gaf(text: str, source: str) -> Document:
    assertions = Assertions(source)
    for line, cells in read_rows(text, source):
        if cells[0].startswith("!") or _is_title(cells, assertions):
            continue
        if len(cells) < GAF_COLUMNS:
            raise _too_short(cells, GAF_COLUMNS, source, line)
        database, identifier, symbol, qualifier, term, _, _, _, aspect = cells[:9]
        if len(aspect) > 1 and heading(aspect) == "aspect":
            continue
        role = _aspect_role(GAF_ROLES, aspect, term, source, line)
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
