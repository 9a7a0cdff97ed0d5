"""The inputs of a knowledge base, and their vocabulary and facts, from the cache where it has them."""

from __future__ import annotations

import contextlib
import dataclasses
import gc
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from elasp.asp.facts.fact_base import FactBase
from elasp.errors import ElaspError, IncompleteWarning
from elasp.formats.loading import Content, Loaded, RowOptions, load_ontology, read_content, read_file, read_text
from elasp.formats.snomed.files import Release
from elasp.formats.text import read_bytes
from elasp.logic.lexicon import Lexicon, synonym_columns
from elasp.logic.ontology import Document, Naming, Ontology
from elasp.logic.vocabulary import Vocabulary
from elasp.models import cache
from elasp.models.gaps import note_gaps
from elasp.models.named import Named
from elasp.models.reuse.outline import Outline
from elasp.notes import Notes
from elasp.runtime.progress import stage

if TYPE_CHECKING:
    from elasp.models.reuse.addition import Addition

# Few services need the axioms, so a large ontology is let go and read again on demand.
_AXIOMS_WORTH_KEEPING = 20_000
_BYTES_OF_A_LONG_READ = 2_000_000
# An addition that is turned down is read twice, so only small ones are tried.
_BYTES_OF_AN_ADDITION = 250_000
_OBJECTS_WORTH_AGEING = 50_000

_Stored = TypeVar("_Stored", Vocabulary, FactBase, Outline)


@contextlib.contextmanager
def without_garbage_collection() -> Iterator[None]:
    """Reading makes millions of objects and no cycles, so collecting would only take time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            if gc.get_count()[0] > _OBJECTS_WORTH_AGEING and not gc.get_freeze_count():
                # This makes them old at once, or each generation's next collection would visit them all.
                gc.freeze()
                gc.unfreeze()
            gc.enable()


class Sources:
    def __init__(
        self,
        files: Sequence[tuple[str, Content]],
        use_cache: bool,
        options: RowOptions | None = None,
        texts: Sequence[str] = (),
        digests: Sequence[str] | None = None,
    ) -> None:
        """Each file is a path or a frame's name, with its content. The texts follow. `digests` spares hashing."""
        self.paths = [path for path, _ in files]
        self._imported: list[str] = []
        self._files, self._texts = files, texts
        self._options = options or RowOptions()
        self._digests = digests or [_digest(*each) for each in files]
        parts = [repr(self._options), "".join(self._digests), *texts]
        # That of the content. It is also the name of the cache's entries, unless they come from an origin's.
        self.key = self._entry = cache.digest([cache.code_version(), *map(_encoded, parts)])
        self._use_cache = self._is_stored = use_cache
        self._ontology: Loaded | None = None
        self._indexed: tuple[Vocabulary, FactBase] | None = None
        self._imports_state = ""
        self._has_assertions = True
        self._kept: dict[str, dict[str, Any]] = {}
        # Where the last inputs only add assertions: the sources without them, and what they add.
        self.origin: Sources | None = None
        self.addition: Addition | None = None

    @classmethod
    def read(
        cls, inputs: Sequence[Path | tuple[str, object]], use_cache: bool, options: RowOptions | None = None
    ) -> Sources:
        """Each input is a path, or a frame with its name."""
        distinct = {each.resolve() if isinstance(each, Path) else each[0]: each for each in inputs}.values()
        return cls(list(map(_with_content, distinct)), use_cache and bool(inputs), options=options)

    @property
    def all_paths(self) -> list[str]:
        """Those of the files, and of the files that they import. A frame has none."""
        in_releases = [path for _, data in self._files if isinstance(data, Release) for path in data.paths]
        return [path for path, data in self._files if isinstance(data, bytes)] + in_releases + self._imported

    def ontology(self) -> Ontology:
        if self.origin and self.addition:
            return self.addition.ontology(self.origin._load())
        return self._load()

    def _load(self) -> Loaded:
        if self._ontology is None:
            with stage("Reading " + (", ".join(self._names()) or "text")), without_garbage_collection():
                self._ontology = load_ontology(self._files, self._options, self._texts)
            for document in () if self._has_assertions else self._ontology.documents:
                document.drop_assertions()
        return self._ontology

    def without_assertions(self) -> Sources:
        """Nothing of them is cached."""
        rest = Sources(self._files, False, self._options, self._texts, self._digests)
        rest._has_assertions = False
        return rest

    def with_cells(self) -> tuple[Loaded, dict[str, bytes], str]:
        """Read anew, into tables that keep their cells. With each file's content, and the given encoding."""
        with stage("Reading the cells"), without_garbage_collection():
            ontology = load_ontology(self._files, self._options, self._texts, keeps_cells=True)
        return ontology, {path: data for path, data in self._files if isinstance(data, bytes)}, self._options.encoding

    def stored(self, section: str) -> dict[str, Any] | None:
        """What was computed before, in this process or in another."""
        if section not in self._kept and self._is_stored and (values := cache.read(f"{self._entry}.{section}")):
            self._kept[section] = values
        return self._kept.get(section)

    def cached(self, section: str, notes: Notes, compute: Callable[[Notes], dict[str, Any]]) -> dict[str, Any]:
        """What `compute` gives, which is stored together with its notes."""
        values = self.stored(section)
        if values is None:
            own = Notes(quiet=True)
            values = self._kept[section] = compute(own) | {"notes": own.issued}
            if self._is_stored:
                cache.write(f"{self._entry}.{section}", values | {"files": self._names()})
        notes.keep(values["notes"])
        return values

    def _names(self) -> list[str]:
        return [Path(path).name for path in self.paths]

    def index(self, notes: Notes) -> tuple[Vocabulary, FactBase]:
        """Call this before `cached`: it makes the key depend on imported files too."""
        if self._indexed is None and not self._adopt_known_imports() and not self._add_last_files():
            self._follow_imports()
        if self._indexed is None:
            values = self.cached("facts", Notes(quiet=True), self._translate)
            self._set_index(_restore(Vocabulary, values), _restore(FactBase, values))
        assert self._indexed is not None
        notes.keep(self._kept["facts"]["notes"])
        return self._indexed

    def _set_index(self, vocabulary: Vocabulary, base: FactBase) -> None:
        vocabulary.lexicon = Lexicon(vocabulary, lambda: self._synonyms(vocabulary))
        self._indexed = vocabulary, base

    def _synonyms(self, vocabulary: Vocabulary) -> dict[str, Any]:
        """They have an entry of their own, which most runs never open."""
        if self.origin and self.addition:
            earlier = self.origin._synonyms(self.addition.origin.vocabulary)
            return earlier | {"numbers": self.addition.numbers[earlier["numbers"]]}
        return self.cached("synonyms", Notes(), lambda _: synonym_columns(self.ontology(), vocabulary))

    def _outline(self, vocabulary: Vocabulary) -> Outline:
        return _restore(
            Outline, self.cached("outline", Notes(), lambda _: _fields(Outline.of(self._load(), vocabulary)))
        )

    def individuals_by_file(self) -> list[Named]:
        """For each file, text or table."""
        if self.origin and self.addition:
            numbers = self.addition.numbers
            named = [each._replace(individuals=numbers[each.individuals]) for each in self.origin.individuals_by_file()]
            given = self.origin._kept["facts"]["given"]
            named[given:given] = (Named.of(each.document, self.addition.vocabulary) for each in self.addition.documents)
            return named
        return [Named.restored(each) for each in self._kept["facts"]["named"]]

    # ---- Imports

    def _local_imports_entry(self) -> str:
        # Which files are imported depends on the folder that the inputs are in.
        places = [self.key.encode(), *(_encoded(str(Path(path).absolute())) for path in self.paths)]
        return f"{cache.digest(places)}.imports"

    def _adopt_known_imports(self) -> bool:
        """Whether the imports are settled without reading the files."""
        if not self._imports_state and self._use_cache:
            known = cache.read(f"{self.key}.imports") or cache.read(self._local_imports_entry())
            if known and known["state"] == _state_of(known["paths"]):
                self._adopt_imports(known["paths"], known["state"])
        return bool(self._imports_state)

    def _follow_imports(self) -> None:
        imported = self.ontology().dependencies
        state = _state_of(imported)
        if self._use_cache:
            name = self._local_imports_entry() if imported else f"{self.key}.imports"
            cache.write(name, {"paths": imported, "state": state, "files": self._names()})
        self._adopt_imports(imported, state)

    def _adopt_imports(self, paths: list[str], state: str) -> None:
        self.key = self._entry = cache.digest([self.key.encode(), state.encode()])
        self._imported, self._imports_state = paths, state

    # ---- Additions

    def extended(self, text: str) -> Sources:
        from elasp.models.reuse.reading import only_asserts

        more = Sources(self._files, self._use_cache, self._options, [*self._texts, text], self._digests)
        document = read_text(text, len(self._texts))
        # What a program adds is seldom asked for again, and would crowd out the entries that are.
        if only_asserts(document) and more._add_to(self, [document]):
            more._is_stored = False
        return more

    def _add_last_files(self) -> bool:
        """Whether small files at the end could be added to the others, which are cached or worth caching alone."""
        documents: list[Document] = []
        earlier = None
        with contextlib.suppress(ElaspError):  # a full load finds the first fault, or what the others lack alone
            for document in self._last_assertions():
                documents.insert(0, document)
                earlier = Sources(
                    self._files[: -len(documents)], True, self._options, (), self._digests[: -len(documents)]
                )
                if earlier._adopt_known_imports():
                    return self._add_to(earlier, documents)
            if earlier and _size(earlier._files) > _BYTES_OF_A_LONG_READ:
                return self._add_to(earlier, documents)
        return False

    def _last_assertions(self) -> Iterator[Document]:
        """The files at the end that only assert, from the last one backwards."""
        for place in range(len(self._files) - 1, 0, -1) if self._use_cache and not self._texts else ():
            path, data = self._files[place]
            if isinstance(data, Release) or _size(self._files[place:]) > _BYTES_OF_AN_ADDITION:
                return
            from elasp.models.reuse.reading import only_asserts

            document, *others = read_file(path, data, self._options)
            # Which rows are left out depends on whether ECO is among the other files.
            if self._options.without_evidence and document.naming is Naming.ANNOTATIONS:
                return
            has_options = self._options.propagate or self._options.orders
            if others or (has_options and document.naming.has_rows) or not only_asserts(document):
                return
            yield document

    def _add_to(self, earlier: Sources, documents: Sequence[Document]) -> bool:
        """Whether the documents, with which these sources go beyond the earlier ones, could be added to them."""
        from elasp.models.reuse.addition import Addition, Index

        vocabulary, base = earlier.index(Notes(quiet=True))
        origin = earlier.origin or earlier
        imported = origin._imported
        if {Path(path).resolve() for path in imported} & {
            Path(path).resolve() for path in self.paths[len(earlier.paths) :]
        }:
            return False
        grown: Index | Addition | None = earlier.addition or Index(vocabulary, base, earlier._outline(vocabulary))
        for document in documents:
            grown = grown and Addition.to(grown, document)
        if not isinstance(grown, Addition):
            return False
        self.origin, self.addition = origin, grown
        self._adopt_imports(imported, origin._imports_state)
        # Its helper nodes have other numbers than those of a full load.
        self._entry = cache.digest([self.key.encode(), origin.key.encode()])
        self._kept["facts"] = {"notes": grown.notes(origin._kept["facts"]["notes"])}
        self._set_index(grown.vocabulary, grown.base)
        return True

    # ---- Translation

    def _translate(self, notes: Notes) -> dict[str, Any]:
        ontology = self.ontology()
        with stage("Translating axioms"), without_garbage_collection():
            for document in ontology.documents:
                notes.warn_all(document.warnings)
                notes.warn_all(document.gaps, IncompleteWarning)
            vocabulary = Vocabulary.of(ontology)
            named = [Named.of(each, vocabulary) for each in ontology.documents]
            tables = [
                (each.table, own.individuals) for each, own in zip(ontology.documents, named, strict=True) if each.table
            ]
            base = FactBase.of(vocabulary, ontology.written_axioms(), tables)
            note_gaps(ontology, vocabulary, base, notes)
            if self._files:  # while the axioms are at hand
                self._synonyms(vocabulary)
                self._outline(vocabulary)
            if self._is_stored:
                self._kept.pop("synonyms", None)
        if self._files and sum(len(each.axioms) for each in ontology.documents) > _AXIOMS_WORTH_KEEPING:
            self._ontology = None
        given = ontology.given if isinstance(ontology, Loaded) else len(named)
        return _fields(vocabulary) | _fields(base) | {"named": named, "given": given}


def _with_content(given: Path | tuple[str, object]) -> tuple[str, Content]:
    if isinstance(given, Path):
        return str(given), read_content(given)
    from elasp.formats.tables.typed.frames import read_frame

    return given[0], read_frame(*given)


def _digest(path: str, data: Content) -> str:
    if isinstance(data, bytes):
        return cache.digest([_encoded(Path(path).name), data])
    return cache.digest([_encoded(path), *data.content()])


def _size(files: Sequence[tuple[str, Content]]) -> int:
    """In bytes, or in cells."""
    return sum(len(data) if isinstance(data, bytes | Release) else data.length * len(data.columns) for _, data in files)


def _encoded(text: str) -> bytes:
    return text.encode(errors="backslashreplace")


def _state_of(paths: list[str]) -> str:
    return cache.digest(read_bytes(path) if path.is_file() else b"" for path in map(Path, paths))


def _fields(value: _Stored) -> dict[str, Any]:
    return {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}


def _restore(kind: type[_Stored], values: dict[str, Any]) -> _Stored:
    return kind(**{field.name: values[field.name] for field in dataclasses.fields(kind)})
