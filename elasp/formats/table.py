"""The table of formats. A new format is one entry here, a sign in `recognition.py`, and its reader."""

from __future__ import annotations

import pkgutil
from collections.abc import Callable
from dataclasses import dataclass

from elasp.errors import InputError
from elasp.formats import recognition as signs
from elasp.formats.annotations.evidence import NO_FILTER, EvidenceFilter
from elasp.logic.concepts import OPERANDS_MESSAGE
from elasp.logic.ontology import Document, Naming


@dataclass(frozen=True)
class Format:
    """A reader or a writer is `module:function` below this package, so that only those in use are imported."""

    name: str
    is_recognised: Callable[[signs.Sample], bool]
    # Takes the text and the file's name, and gives one document or a list. For annotations, it takes evidence codes.
    reader: str
    naming: Naming = Naming.EXACT
    # Takes a document, and gives text.
    writer: str | None = None
    # The endings of an output's name that ask for this format.
    suffixes: tuple[str, ...] = ()
    # A format that can look the same, and is tried where this one's reader fails.
    fallback: str | None = None

    def read(self, text: str, source: str, without_evidence: EvidenceFilter = NO_FILTER) -> list[Document]:
        options = [without_evidence] if self.naming is Naming.ANNOTATIONS else []
        found = pkgutil.resolve_name(f"{__package__}.{self.reader}")(text, source, *options)
        documents: list[Document] = [found] if isinstance(found, Document) else found
        for document in documents:
            document.naming = self.naming
        return documents

    def write(self, document: Document) -> str:
        text: str = pkgutil.resolve_name(f"{__package__}.{self.writer}")(document)
        return text


@dataclass(frozen=True)
class Refused:
    """Something that users give by mistake."""

    is_recognised: Callable[[signs.Sample], bool]
    advice: str


def _owl(
    name: str,
    sign: Callable[[signs.Sample], bool],
    reader: str,
    writer: str,
    *more_suffixes: str,
    fallback: str | None = None,
) -> Format:
    suffixes = (f".{name}", *more_suffixes)
    return Format(name, sign, f"owl.{reader}", Naming.EXACT, f"owl.writing.{writer}", suffixes, fallback)


def _unread(sign: Callable[[signs.Sample], bool], name: str, remedy: str) -> Refused:
    return Refused(sign, f"this is {name}, which elasp does not read; {remedy}")


_MAPPINGS = "this is an SSSOM mapping set, not an ontology or an annotation file"

# The first that recognises a file gets it.
_TABLE = (
    Refused(signs.is_web_page, "this is a web page, not an ontology; download the raw file"),
    _owl("owx", signs.is_owl_xml, "xml:read_owl_xml", "xml:write_owl_xml"),
    _owl("rdf", signs.is_xml, "rdf:read_rdf_xml", "rdf:write_rdf_xml", ".owl", ".xml"),
    Format("obograph", signs.is_obo_graph, "obo.graphs:read_obo_graphs"),
    Refused(signs.is_phenopacket, "this is a phenopacket, not an ontology; give it with --phenopacket"),
    Refused(signs.is_sssom_json, _MAPPINGS),
    Format("jsonld", signs.is_json_ld, "owl.json_ld:read_json_ld"),
    Format("records", signs.is_json, "tables.typed.json_records:read_json_records", Naming.TABLE),
    _unread(signs.is_obo_graph_yaml, "OBO Graphs in YAML", "use the JSON, OBO or OWL release"),
    _unread(signs.is_krss, "KRSS", "save it as OWL"),
    Refused(signs.is_lfs_pointer, "this is a Git LFS pointer, not the file itself; run `git lfs pull`"),
    _owl("ofn", signs.is_functional, "functional:read_functional", "functional:write_functional"),
    Format("nq", signs.is_n_quads, "owl.rdf:read_n_quads"),
    Format("trig", signs.is_trig, "owl.rdf:read_trig"),
    _owl("ttl", signs.is_turtle, "rdf:read_turtle", "rdf:write_turtle"),
    Format("obo", signs.is_obo, "obo.reader:read_obo"),
    _owl("omn", signs.is_manchester, "manchester.frames:read_manchester", "manchester:write_manchester", fallback="el"),
    Format("gaf", signs.is_gaf, "annotations.go:read_gaf", Naming.ANNOTATIONS),
    Format("gpad", signs.is_gpad, "annotations.go:read_gpad", Naming.ANNOTATIONS),
    Format("hpoa", signs.is_hpoa, "annotations.hpo:read_hpoa", Naming.ANNOTATIONS),
    Format("genes", signs.is_genes_to_phenotype, "annotations.hpo:read_genes_to_phenotype", Naming.ANNOTATIONS),
    _unread(signs.is_gpi, "a GPI file", "use the GPAD or GAF file that goes with it"),
    _unread(signs.is_gene2go, "NCBI's gene2go", "use the organism's GAF or GPAD file"),
    _unread(signs.is_phenotype_to_genes, "HPO's phenotype_to_genes.txt", "use genes_to_phenotype.txt"),
    _unread(signs.is_genes_to_disease, "HPO's genes_to_disease.txt", "use genes_to_phenotype.txt or phenotype.hpoa"),
    _unread(signs.is_old_hpo_annotation, "HPO's old phenotype_annotation.tab", "use phenotype.hpoa"),
    _unread(signs.is_maxo_annotation, "a MAxO annotation file", "make it a table of individual, role and class"),
    Refused(signs.is_rf2, "this is one file of an RF2 release; give the release's whole folder or zip archive"),
    Refused(signs.is_sssom, _MAPPINGS),
    Format("table", signs.is_table, "tables.reader:read_table", Naming.TABLE),
    Format("el", signs.is_anything, "el.reader:read_el", Naming.TYPED, "el.writer:write_el", (".el",)),
)
FORMATS = {each.name: each for each in _TABLE if isinstance(each, Format)}


def syntaxes() -> dict[str, tuple[str, ...]]:
    """Each syntax that can be written, with the endings of a file's name that ask for it."""
    return {name: FORMATS[name].suffixes for name in sorted(FORMATS) if FORMATS[name].writer}


def read_documents(text: str, source: str, without_evidence: EvidenceFilter = NO_FILTER) -> list[Document]:
    sample = signs.Sample(text, source)
    found = next(each for each in _TABLE if each.is_recognised(sample))
    if isinstance(found, Refused):
        raise InputError(found.advice, source)
    try:
        return found.read(text, source, without_evidence)
    except InputError as error:
        if found.fallback is None or error.cause == OPERANDS_MESSAGE:
            raise
        try:
            return FORMATS[found.fallback].read(text, source)
        except InputError as other:
            # The reader that got further knows the fault.
            raise (other if (other.line or 0) >= (error.line or 0) else error) from None
