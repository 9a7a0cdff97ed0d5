"""The inputs of a knowledge base, and their vocabulary and facts, from the cache where it has them."""

from __future__ import annotations

import contextlib
import dataclasses
import gc
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any, TypeVar

from elasp.asp.facts.fact_base import FactBase
from elasp.asp.facts.forms import Form
from elasp.common.wording import count, listing
from elasp.errors import IncompleteWarning, OutsideELWarning
from elasp.formats.loading import RowOptions, load_ontology
from elasp.formats.text import read_bytes
from elasp.logic.data_ranges import Datatype
from elasp.logic.lexicon import Lexicon, synonym_columns
from elasp.logic.ontology import Ontology
from elasp.logic.printing import show_range
from elasp.logic.profile import unsupported_kind
from elasp.logic.vocabulary import Vocabulary
from elasp.models import cache
from elasp.notes import Notes
from elasp.runtime.progress import stage

# Few services need the axioms, so a large ontology is let go and read again on demand.
_AXIOMS_WORTH_KEEPING = 20_000
_BYTES_OF_A_LONG_READ = 2_000_000

_Stored = TypeVar("_Stored", Vocabulary, FactBase)


@contextlib.contextmanager
def without_garbage_collection() -> Iterator[None]:
    """Reading makes millions of objects and no cycles, so collecting would only take time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


class Sources:
    def __init__(
        self,
        files: Sequence[tuple[str, bytes]],
        use_cache: bool,
        ontology: Ontology | None = None,
        text: str = "",
        options: RowOptions | None = None,
    ) -> None:
        """Either `files`, each a path with its content, or an `ontology` with the `text` that it was read from."""
        self.paths = [path for path, _ in files]
        # With the files that these import.
        self.all_paths = self.paths
        self._files = files
        self._ontology = ontology
        self._options = options or RowOptions()
        self._synonyms: dict[str, Any] | None = None
        self.key = cache.digest(
            [
                cache.code_version(),
                _encoded(text),
                _encoded(repr(self._options)),
                *(part for path, data in files for part in (_encoded(Path(path).name), data)),
            ]
        )
        self._use_cache = use_cache
        # Called where the cache cannot spare a large ontology and its data from being read.
        self.on_long_read: Callable[[], None] = lambda: None

    @classmethod
    def read(cls, paths: Sequence[Path], use_cache: bool, options: RowOptions | None = None) -> Sources:
        distinct = {path.resolve(): path for path in paths}.values()
        return cls([(str(path), read_bytes(path)) for path in distinct], use_cache and bool(paths), options=options)

    def ontology(self) -> Ontology:
        if self._ontology is None:
            if len(self._files) > 1 and sum(len(data) for _, data in self._files) > _BYTES_OF_A_LONG_READ:
                self.on_long_read()
            with (
                stage("Reading " + ", ".join(Path(path).name for path in self.paths)),
                without_garbage_collection(),
            ):
                self._ontology = load_ontology(self._files, self._options)
        return self._ontology

    def cached(self, section: str, notes: Notes, compute: Callable[[Notes], dict[str, Any]]) -> dict[str, Any]:
        """What `compute` gives, which is stored together with its notes."""
        values = cache.read(f"{self.key}.{section}") if self._use_cache else None
        if values is None:
            own = Notes(quiet=True)
            values = compute(own) | {"notes": own.issued}
            if self._use_cache:
                cache.write(f"{self.key}.{section}", values | {"files": self._names()})
        notes.repeat(values["notes"])
        return values

    def _names(self) -> list[str]:
        return [Path(path).name for path in self.paths]

    def index(self, notes: Notes) -> tuple[Vocabulary, FactBase]:
        """Call this before `cached`: it makes the key depend on imported files too."""
        self._follow_imports()
        values = self.cached("facts", notes, self._translate)
        vocabulary = _restore(Vocabulary, values)
        vocabulary.lexicon = Lexicon(vocabulary, lambda: self._synonyms or self._stored_synonyms(vocabulary))
        return vocabulary, _restore(FactBase, values)

    def _stored_synonyms(self, vocabulary: Vocabulary) -> dict[str, Any]:
        """They have an entry of their own, which most runs never open."""
        return self.cached("synonyms", Notes(), lambda _: synonym_columns(self.ontology(), vocabulary))

    def _follow_imports(self) -> None:
        # Which files are imported depends on the folder that the inputs are in.
        places = [self.key.encode(), *(_encoded(str(Path(path).absolute())) for path in self.paths)]
        local = f"{cache.digest(places)}.imports"
        known = (cache.read(f"{self.key}.imports") or cache.read(local)) if self._use_cache else None
        if known is None or known["state"] != _state_of(known["paths"]):
            imported = self.ontology().dependencies
            known = {"paths": imported, "state": _state_of(imported), "files": self._names()}
            if self._use_cache:
                cache.write(local if imported else f"{self.key}.imports", known)
        self.key = cache.digest([self.key.encode(), known["state"].encode()])
        self.all_paths = self.paths + known["paths"]

    def _translate(self, notes: Notes) -> dict[str, Any]:
        ontology = self.ontology()
        with stage("Translating axioms"), without_garbage_collection():
            for document in ontology.documents:
                notes.warn_all(document.warnings)
                notes.warn_all(document.gaps, IncompleteWarning)
            _note_unsupported(ontology, notes)
            vocabulary = Vocabulary.of(ontology)
            base = FactBase.of(vocabulary, ontology.axioms())
            _note_foreign_datatypes(base, notes)
            synonyms = self._stored_synonyms(vocabulary)
            self._synonyms = None if self._use_cache else synonyms
        if self._files and sum(len(each.axioms) for each in ontology.documents) > _AXIOMS_WORTH_KEEPING:
            self._ontology = None
        return {
            field.name: getattr(each, field.name) for each in (vocabulary, base) for field in dataclasses.fields(each)
        }


def _encoded(text: str) -> bytes:
    return text.encode(errors="backslashreplace")


def _state_of(paths: list[str]) -> str:
    return cache.digest(read_bytes(path) if path.is_file() else b"" for path in map(Path, paths))


def _restore(kind: type[_Stored], values: dict[str, Any]) -> _Stored:
    return kind(**{field.name: values[field.name] for field in dataclasses.fields(kind)})


def _note_unsupported(ontology: Ontology, notes: Notes) -> None:
    kinds = Counter(filter(None, map(unsupported_kind, ontology.axioms())))
    if kinds:
        notes.warn(
            f"{count(kinds.total(), 'axiom')} outside OWL 2 EL {'was' if kinds.total() == 1 else 'were'} used only "
            "in part or not at all, so results may be incomplete: "
            + ", ".join(f"{kind} ({number:,})" for kind, number in kinds.most_common())
            + ". `elasp check` lists them",
            OutsideELWarning,
        )


def _note_foreign_datatypes(base: FactBase, notes: Notes) -> None:
    """Such a literal matches an equal text, which is all that matters until axioms speak of values."""
    has_ranges = any(not isinstance(second, str) for parts in base.ranges.values() for _, second in parts)
    if base.foreign_datatypes and (has_ranges or base.has_keys or (base.facts[:, 0] == Form.FUNCTIONAL).any()):
        notes.gap(
            "some values are compared only by their text, so results may be incomplete. OWL 2 lacks their datatype, "
            f"or they do not fit it: {listing([show_range((Datatype(iri),)) for iri in base.foreign_datatypes])}"
        )
