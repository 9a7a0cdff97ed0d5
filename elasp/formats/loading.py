"""Reads files of any format, with their imports, as one ontology.

A run that finds its files in the cache reads none, so what reading needs is imported late.
"""

from __future__ import annotations

import codecs
import contextlib
import gc
import os
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from elasp.common.wording import count, listing
from elasp.errors import InputError, ParameterError
from elasp.formats.annotations.evidence import NO_FILTER, EvidenceFilter
from elasp.formats.el.reader import read_el
from elasp.formats.snomed.files import Release, release_in_archive, release_in_folder
from elasp.formats.text import OFFICE_MARK, ZIP_MARK, clean, decode, read_bytes, unpacked
from elasp.logic.ontology import Document, Naming, Ontology
from elasp.runtime.progress import counting
from elasp.runtime.threads import meanwhile

if TYPE_CHECKING:
    from elasp.formats.linking import Linking
    from elasp.formats.tables.typed.records import Records

# A file's bytes, the copy of a frame, or the files of a SNOMED CT release.
Content: TypeAlias = "bytes | Records | Release"

_SQLITE_MARK = b"SQLite format 3\0"
# With the byte that follows, as a gene is called PAR1 too.
_PARQUET_MARKS = (b"PAR1\x15", b"PAR1\x00", b"PAR1\x16", b"PAR1\x19")
# A wrong guess from the name costs only time.
_ANNOTATION_SUFFIXES = frozenset({".gaf", ".gpad", ".gpa", ".hpoa"})
_BYTES_WORTH_A_HELPER = 16_000_000
_PACKING = 8


class RowOptions(NamedTuple):
    """How the rows of tables and annotation files are read."""

    propagate: tuple[str, ...] = ()
    without_evidence: tuple[str, ...] = ()
    # Each ordered column with its values, least first.
    orders: tuple[tuple[str, tuple[str, ...]], ...] = ()
    # Of each workbook: their names, or `all`. With none, the first that holds a table.
    sheets: tuple[str, ...] = ()
    # Of text whose bytes do not tell, as Python's codecs name it.
    encoding: str = ""
    # The language reference sets that give a SNOMED CT release its labels, the most wanted first.
    languages: tuple[str, ...] = ()

    @classmethod
    def of(
        cls,
        propagate: Iterable[str],
        without_evidence: Iterable[str],
        orders: Mapping[str, Iterable[str]] | None = None,
        sheets: Iterable[str] = (),
        encoding: str | None = None,
        language: str | None = None,
    ) -> RowOptions:
        """In one order and spelling, as they are part of the cache's key."""
        codes = {code.upper() for code in _listed(without_evidence, "without_evidence")}
        along = tuple(sorted(_listed(propagate, "propagate")))
        names = tuple(dict.fromkeys(_texts(sheets, "sheets")))
        languages = tuple(each.strip() for text in _texts(language, "language") for each in text.split(","))
        return cls(along, tuple(sorted(codes)), _orders(orders), names, _encoding(encoding), languages)


def _encoding(given: str | None) -> str:
    if given is None:
        return ""
    try:
        b"a\0\0\0".decode(given, "replace")
        return codecs.lookup(given).name
    except (LookupError, TypeError, ValueError):
        raise ParameterError(f"`{given}` is no known encoding; examples are cp1250, latin-1 and shift_jis") from None


def _orders(given: Mapping[str, Iterable[str]] | None) -> tuple[tuple[str, tuple[str, ...]], ...]:
    usage = 'orders takes each column with a list of its values, as in {"cut": ["Fair", "Good", "Ideal"]}'
    if not isinstance(given, Mapping | None):
        raise ParameterError(usage)
    if not given:
        return ()
    from elasp.formats.tables.cells.cells import name_of, plain

    orders = {}
    for column, values in given.items():
        is_list = isinstance(values, Iterable) and not isinstance(values, (str, set, frozenset))
        if not (isinstance(column, str) and column.strip() and is_list):
            raise ParameterError(usage)
        order = tuple(plain(each).strip() for each in values)
        if len(order) < 2 or not all(order):
            raise ParameterError(f"the order of `{column}` needs two or more values, and none may be empty")
        if repeated := [each for each, times in Counter(order).items() if times > 1]:
            raise ParameterError(f"the order of `{column}` has `{repeated[0]}` twice")
        orders[name_of(" ".join(column.split()))] = order
    return tuple(sorted(orders.items()))


def _texts(given: Iterable[str] | None, option: str) -> list[str]:
    texts = (
        [] if given is None else [given] if isinstance(given, str) or not isinstance(given, Iterable) else list(given)
    )
    if not all(isinstance(text, str) for text in texts):
        raise ParameterError(f"{option} takes a list of texts")
    return texts


def _listed(given: Iterable[str] | None, option: str) -> set[str]:
    """Each text may list several, with commas."""
    texts = _texts(given, option)
    return {part.strip() for text in texts for part in ([text] if text[:1] in "'<" else text.split(","))} - {""}


def read_content(path: Path) -> bytes | Release:
    """The bytes of a database include what its log holds."""
    if os.path.isdir(path):
        return release_in_folder(path)
    if any(os.path.exists(f"{os.path.realpath(path)}-{each}") for each in ("wal", "journal")):
        from elasp.formats.tables.typed.sqlite import committed_content

        return committed_content(path) or read_bytes(path)
    data = read_bytes(path)
    return release_in_archive(data, str(path)) or data


def read_file(
    source: str, data: bytes | Records, options: RowOptions | None = None, without_evidence: EvidenceFilter = NO_FILTER
) -> list[Document]:
    """A file that holds several tables gives a document for each."""
    from elasp.formats.tables.packages.descriptor import DESCRIPTOR, is_package

    options = options or RowOptions()
    if not isinstance(data, bytes):
        from elasp.formats.tables.typed.documents import documents_of

        return [*documents_of(data, source, source)]
    data = unpacked(data, source)

    def read_part(name: str, part: bytes) -> list[Document]:
        return _read_unpacked(name, unpacked(part, name), options, without_evidence)

    if is_package(data, source):
        from elasp.formats.tables.packages.reader import read_package

        return [*read_package(data, source, read_part, options.encoding)]
    if data.startswith(ZIP_MARK):
        from elasp.formats.tables.sources.zipped import Zipped

        if not (archive := Zipped(data, source)).is_office_document:
            from elasp.formats.tables.packages.reader import read_package

            if name := min(filter(DESCRIPTOR.search, archive.names), key=len, default=None):
                return [
                    *read_package(
                        archive.unpack(name), f"{source}/{name}", read_part, options.encoding, (archive, name)
                    )
                ]
            return archive.read_tables(read_part)
    return _read_unpacked(source, data, options, without_evidence)


def _read_unpacked(source: str, data: bytes, options: RowOptions, without_evidence: EvidenceFilter) -> list[Document]:
    from elasp.formats.table import read_documents

    if data.startswith((ZIP_MARK, OFFICE_MARK)):
        from elasp.formats.tables.sources.workbook import read_workbook

        return [*read_workbook(data, source, options.sheets)]
    if data.startswith(_SQLITE_MARK):
        from elasp.formats.tables.typed.sqlite import read_sqlite

        return [*read_sqlite(data, source, options.encoding)]
    if data.startswith(_PARQUET_MARKS):
        from elasp.formats.tables.typed.parquet import read_parquet

        return [*read_parquet(data, source)]
    warnings: list[str] = []
    text = decode(data, source, warnings, options.encoding)
    try:
        documents = read_documents(text, source, without_evidence)
    except InputError as error:
        # In some code pages, a part of a letter looks like a backslash.
        if warnings and "escape" in error.cause:
            cause = f"{error.cause}. The file is not UTF-8; name its code page with --encoding"
            raise InputError(cause, error.source, error.line) from None
        raise
    documents[0].warnings[:0] = warnings
    return documents


def read_text(text: str, place: int) -> Document:
    """`.el` text. `place` counts the texts before it."""
    return read_el(clean(text), f"text {place + 1}" if place else "text")


@dataclass(kw_only=True)
class Loaded(Ontology):
    linking: Linking
    # How many of the documents were given. The imported ones follow them.
    given: int


def load_ontology(
    files: Sequence[tuple[str, Content]],
    options: RowOptions | None = None,
    texts: Sequence[str] = (),
    keeps_cells: bool = False,
) -> Loaded:
    """`files` holds each path with its content. The `.el` texts count as further files."""
    from elasp.formats.annotations.propagation import propagate
    from elasp.formats.linking import link
    from elasp.formats.owl.annotation_links import settle_annotation_links
    from elasp.formats.owl.context import OwlDocument, read_in_context
    from elasp.formats.tables.document import TableDocument

    options = options or RowOptions()
    evidence = EvidenceFilter(options.without_evidence)
    typed = [read_text(text, place) for place, text in enumerate(texts)]
    ontology = Ontology([])
    # The file that each document came from, and its place among that file's.
    origins: list[tuple[str, Content, int]] = []
    releases = [data for _, data in files if isinstance(data, Release)]
    if options.languages and not releases:
        raise ParameterError("a language can be chosen only for a SNOMED CT release in RF2")
    # A filter remembers what it has judged, which a helper could not tell it.
    with counting(len(files)) as count_one, _reading_ahead(() if evidence else files, options) as ahead:
        for place, (source, data) in enumerate(files):
            if isinstance(data, Release):  # each may change the rows of the others, so they are read together
                documents = _read_releases(releases, options) if data is releases[0] else []
            else:
                documents = (place in ahead and ahead[place]()) or read_file(source, data, options, evidence)
            ontology.documents += documents
            origins += ((source, data, part) for part in range(len(documents)))
            count_one()
    for document in ontology.documents:
        if isinstance(document, TableDocument):
            document.keeps_cells = keeps_cells
            ontology.dependencies += document.dependencies
    if evidence and not any(each.naming is Naming.ANNOTATIONS for each in ontology.documents):
        raise ParameterError("no row can be left out by its evidence: give a GAF, GPAD or HPOA file")
    _follow_imports(ontology)
    ontology.documents[len(origins) : len(origins)] = typed
    ontology.documents = read_in_context(ontology.documents)
    settle_annotation_links(ontology.documents)
    ontology.dependencies += [
        path for each in ontology.documents if isinstance(each, OwlDocument) for path in each.dependencies
    ]
    # ECO may be any of the files, and seldom changes a verdict.
    if evidence and not (with_eco := EvidenceFilter(options.without_evidence, ontology.documents)).agrees_with(
        evidence
    ):
        for place, (source, data, part) in enumerate(origins):
            if ontology.documents[place].naming is Naming.ANNOTATIONS and not isinstance(data, Release):
                ontology.documents[place] = read_file(source, data, options, with_eco)[part]
    linking = link(ontology, dict(options.orders))
    if options.propagate:
        propagate(ontology, options.propagate)
    return Loaded(ontology.documents, ontology.dependencies, linking=linking, given=len(origins) + len(texts))


@contextlib.contextmanager
def _reading_ahead(
    files: Sequence[tuple[str, Content]], options: RowOptions
) -> Iterator[dict[int, Callable[[], list[Document] | None]]]:
    """A helper reads the annotations that follow a large ontology. Unlike axioms, columns are quick to send back."""
    earlier = 0
    for place, (source, data) in enumerate(files):
        suffixes = set(Path(source.lower()).suffixes)
        size = len(data) * (_PACKING if ".gz" in suffixes else 1) if isinstance(data, bytes) else 0
        if suffixes & _ANNOTATION_SUFFIXES and min(size, earlier) > _BYTES_WORTH_A_HELPER:
            with meanwhile(_read_annotations, source, data, options) as result:
                yield {place: result}
            return
        earlier += size
    yield {}


def _read_annotations(source: str, data: bytes, options: RowOptions) -> list[Document] | None:
    """The helper's side."""
    gc.disable()
    documents = read_file(source, data, options)
    return documents if all(each.naming is Naming.ANNOTATIONS for each in documents) else None


def _read_releases(releases: list[Release], options: RowOptions) -> list[Document]:
    from elasp.formats.snomed.release import read_releases

    return read_releases(releases, options.languages, options.encoding)


def _follow_imports(ontology: Ontology) -> None:
    from elasp.formats.owl.context import CATALOG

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
                documents.extend(read_file(str(path), read_bytes(path)))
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
