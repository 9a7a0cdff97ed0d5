"""Reads files of any format, with their imports, as one ontology."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from elasp.common.wording import count, listing
from elasp.formats.linking import link
from elasp.formats.owl.context import read_in_context
from elasp.formats.table import read_document
from elasp.formats.text import decode, read_bytes
from elasp.logic.ontology import Document, Ontology

CATALOG = "catalog-v001.xml"


def _read(source: str, data: bytes) -> Document:
    warnings: list[str] = []
    document = read_document(decode(data, source, warnings), source)
    document.warnings[:0] = warnings
    return document


def load_ontology(files: Sequence[tuple[str, bytes]]) -> Ontology:
    """`files` holds each path with its content."""
    ontology = Ontology([_read(source, data) for source, data in files])
    _follow_imports(ontology)
    ontology.documents = read_in_context(ontology.documents)
    link(ontology)
    return ontology


def _follow_imports(ontology: Ontology) -> None:
    documents = ontology.documents
    loaded = {Path(document.source).resolve() for document in documents}
    locations: dict[str, Path] = {}
    unresolved: list[tuple[Document, str]] = []
    for document in documents:  # grows as imports are read
        catalog = Path(document.source).absolute().with_name(CATALOG)
        if document.imports and str(catalog) not in ontology.dependencies:
            ontology.dependencies.append(str(catalog))
            if catalog.is_file():
                from elasp.formats.owl.catalog import read_catalog

                locations = read_catalog(catalog) | locations
        for iri, _ in document.imports:
            if _is_provided(iri, documents):
                continue
            path = locations.get(iri)
            if path is not None:
                ontology.dependencies.append(str(path))
            if path is None or not path.is_file():
                unresolved.append((document, iri))
            elif path.resolve() not in loaded:
                loaded.add(path.resolve())
                documents.append(_read(str(path), read_bytes(path)))
    for document in documents:
        missing = [iri for owner, iri in unresolved if owner is document and not _is_provided(iri, documents)]
        if missing:
            document.gaps.append(
                f"{Path(document.source).name}: {count(len(missing), 'import')} not found among the files given "
                f"or through {CATALOG}, so results may be incomplete: {listing(missing, 3)}"
            )


def _is_provided(iri: str, documents: list[Document]) -> bool:
    return any(
        iri.rstrip("/#") in (each.rstrip("/#") for each in document.iris) or iri == Path(document.source).name
        for document in documents
    )
