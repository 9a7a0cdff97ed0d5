"""Reads HPO's annotations of diseases and of genes."""

from __future__ import annotations

import operator
import re

from elasp.errors import InputError
from elasp.formats.annotations.evidence import EvidenceFilter
from elasp.formats.annotations.reader import (
    AnnotationReader,
    BadRowError,
    Layout,
    Statement,
    aspect_role,
    check_id,
    shown,
    too_short,
)
from elasp.formats.tables.rows import heading
from elasp.logic.ontology import Document

_ROLES = {
    "P": "has_phenotype",
    "I": "has_inheritance",
    "C": "has_clinical_course",
    "M": "has_modifier",
    "H": "has_history",
}
_DISEASE_COLUMNS = {"database_id": 0, "disease_name": 1, "qualifier": 2, "hpo_id": 3, "frequency": 7, "aspect": 10}
_EVIDENCE_COLUMN = {"evidence": 5}
_GENE_COLUMNS = {"ncbi_gene_id": 0, "gene_symbol": 1, "hpo_id": 2, "frequency": 4}
_ABSENT = re.compile(r"0+\s*/\s*\d+|0+([.,]0*)?\s*%|HP:0040285")
# A spreadsheet may have added a decimal point.
_GENE = re.compile(r"(?:NCBIGene:)?([0-9]+)(?:\.0+)?")
_ABSENCE = "whose frequency states absence"


def read_hpoa(text: str, source: str, without_evidence: EvidenceFilter) -> Document:
    return _DiseaseReader(
        source, _DISEASE_COLUMNS | (_EVIDENCE_COLUMN if without_evidence else {}), without_evidence
    ).read(text)


def read_genes_to_phenotype(text: str, source: str, without_evidence: EvidenceFilter) -> Document:
    return _GeneReader(source, _GENE_COLUMNS, without_evidence).read(text)


class _HpoReader(AnnotationReader):
    def __init__(self, source: str, columns: dict[str, int], without_evidence: EvidenceFilter) -> None:
        super().__init__(source, without_evidence)
        self._names = list(columns)
        self._use(list(columns.values()))

    def _use(self, columns: list[int]) -> None:
        self._pick, term = operator.itemgetter(*columns), columns[self._names.index("hpo_id")]
        # The id and the label come first.
        self.layout = Layout(max(columns) + 1, tuple(columns[:2]), tuple(set(columns[2:]) - {term}), term)

    def _fields(self, cells: list[str], line: int) -> tuple[str, ...]:
        """Empty for a comment or a header. Files that were joined have several headers."""
        width = self.layout.width
        has_term = len(cells) >= width and ":" in cells[self.layout.term]
        if not has_term and self._read_header(cells, line):
            return ()
        if len(cells) < width:
            raise too_short(cells, width)
        return () if cells[0].startswith(("#", "!")) else self._pick(cells)

    def _read_header(self, cells: list[str], line: int) -> bool:
        headings = [heading(cell) for cell in cells]
        if "hpoid" not in headings:
            return False
        if missing := [name for name in self._names if heading(name) not in headings]:
            if cells[0].startswith("#") or self.assertions.individuals:
                return False
            raise InputError(f"the header lacks the column `{missing[0]}`", self.source, line)
        self._use([headings.index(heading(name)) for name in self._names])
        return True


class _DiseaseReader(_HpoReader):
    def read_row(self, cells: list[str], line: int) -> Statement | None:
        if not (fields := self._fields(cells, line)):
            return None
        disease, label, qualifier, term, frequency, aspect = fields[:6]
        role = aspect_role(_ROLES, aspect)
        self.check_term(term)
        check_id(disease, "disease")
        if "\x1b" in qualifier or "\x1b" in frequency:
            raise BadRowError("its qualifier or frequency holds a control character")
        individual = self.assertions.individual(disease, label)
        if qualifier.upper() == "NOT":
            self.assertions.left_out["with NOT"] += 1
        elif _ABSENT.fullmatch(frequency):
            self.assertions.left_out[_ABSENCE] += 1
        elif not (self.without_evidence and self.leaves_out(fields[6])):
            return self.state(individual, role, term, line)
        return None


class _GeneReader(_HpoReader):
    def read_row(self, cells: list[str], line: int) -> Statement | None:
        if not (fields := self._fields(cells, line)):
            return None
        gene, symbol, term, frequency = fields
        self.check_term(term)
        check_id(gene, "gene")
        if not (number := _GENE.fullmatch(gene)):
            raise BadRowError(f"{shown(gene)} is not an NCBI gene id")
        individual = self.assertions.individual(f"NCBIGene:{number[1]}", "" if symbol == "-" else symbol)
        # Older releases give a frequency term in a column of its own, after the count.
        if _ABSENT.fullmatch(frequency) or cells[5:6] == ["HP:0040285"]:
            self.assertions.left_out[_ABSENCE] += 1
        else:
            self.assertions.add(individual, _ROLES["P"], term, line)
        # With that column, the layout does not settle what becomes of a row.
        return None
