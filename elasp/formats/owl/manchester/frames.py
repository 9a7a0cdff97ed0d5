"""The axioms of Manchester syntax's frames and their sections."""

from __future__ import annotations

import contextlib
from collections.abc import Callable
from typing import Any

from elasp.errors import InputError
from elasp.formats.owl.context import OwlDocument, owl_reader
from elasp.formats.owl.manchester.expressions import Expressions
from elasp.formats.owl.manchester.tokens import Tokens, is_literal, is_name, keyword
from elasp.formats.owl.opaque import CHARACTERISTICS
from elasp.formats.owl.terms import Builder, Term
from elasp.logic.concepts import MAX_NESTING

_ENTITIES = {
    **{name: name for name in ("Class", "ObjectProperty", "DataProperty", "AnnotationProperty", "Datatype")},
    "Individual": "NamedIndividual",
}
_CHARACTERISTICS = {name.lower(): name for name in (*CHARACTERISTICS, "Transitive", "Reflexive")}


def _property_sections(family: str, target: str) -> dict[str, tuple[str, str]]:
    return {
        "SubPropertyOf": (f"Sub{family}PropertyOf", "property"),
        "SuperPropertyOf": (f"Sub{family}PropertyOf", "property"),
        "EquivalentTo": (f"Equivalent{family}Properties", "property"),
        "DisjointWith": (f"Disjoint{family}Properties", "property"),
        "Domain": (f"{family}PropertyDomain", "concept"),
        "Range": (f"{family}PropertyRange", target),
    }


# The sections whose entries each make an axiom with the frame's subject: its head, and what an entry is.
_PAIRS = {
    "Class": {
        "SubClassOf": ("SubClassOf", "concept"),
        "SuperClassOf": ("SubClassOf", "concept"),
        "EquivalentTo": ("EquivalentClasses", "concept"),
        "DisjointWith": ("DisjointClasses", "concept"),
        "Individuals": ("ClassAssertion", "name"),
    },
    "ObjectProperty": {
        **_property_sections("Object", "concept"),
        **dict.fromkeys(("InverseOf", "Inverses"), ("InverseObjectProperties", "property")),
        "SubPropertyChain": ("SubObjectPropertyOf", "chain"),
    },
    "DataProperty": _property_sections("Data", "range"),
    "AnnotationProperty": dict.fromkeys(
        ("SubPropertyOf", "SuperPropertyOf", "Domain", "Range"), ("Annotation", "name")
    ),
    "Datatype": {"EquivalentTo": ("DatatypeDefinition", "range")},
    "Individual": {
        "Types": ("ClassAssertion", "concept"),
        "SameAs": ("SameIndividual", "name"),
        "DifferentFrom": ("DifferentIndividuals", "name"),
    },
}
_SUBJECT_LAST = frozenset({"SuperClassOf", "SuperPropertyOf", "SubPropertyChain", "Types"})
_GROUPS = {
    **dict.fromkeys(("EquivalentClasses", "DisjointClasses"), "concept"),
    **dict.fromkeys(("EquivalentProperties", "DisjointProperties"), "property"),
    **dict.fromkeys(("SameIndividual", "DifferentIndividuals"), "name"),
}
_FRAMES = frozenset({*_ENTITIES, *_GROUPS, "Rule", "Import", "Ontology", "Prefix"})


@owl_reader
def read_manchester(text: str, document: OwlDocument) -> None:
    document.uses_declare = False
    _Reader(text, document).read()


class _Reader:
    def __init__(self, text: str, document: OwlDocument) -> None:
        self._document = document
        self._builder = Builder(document)
        self._tokens = tokens = Tokens(text, document)
        self._parts = parts = Expressions(tokens)
        self._entries: dict[str, Callable[[], Any]] = {
            "concept": parts.concept,
            "property": parts.property,
            "range": parts.data_range,
            "name": tokens.name,
            "chain": self._chain,
        }

    def read(self) -> None:
        tokens = self._tokens
        self._declare()
        while word := tokens.peek():
            frame = keyword(word)
            if frame not in _FRAMES and frame != "Annotations":
                raise tokens.unexpected("a frame such as `Class:`, or a section of one")
            line = tokens.line()
            tokens.index += 1
            if frame in _ENTITIES:
                self._frame(frame, line)
            elif frame in _GROUPS:
                self._group(frame, line)
            elif frame == "Rule":
                self._skip_annotations()
                self._builder.add(self._parts.rule(), line)
            elif frame == "Import":
                self._builder.add(["Import", tokens.name("an <IRI>")], line)
            elif frame == "Annotations":
                self._annotations()
            elif frame == "Prefix":
                tokens.index += 2
            else:
                # The ontology's IRI, and that of its version.
                self._document.iris += [tokens.name() for _ in range(2) if is_name(tokens.peek())]
        self._builder.finish()

    def _declare(self) -> None:
        """Declarations count wherever they stand, as they tell how to read each use."""
        tokens = self._tokens
        openers = {word: frame for word in set(tokens.words) if (frame := keyword(word)) in (*_ENTITIES, "Prefix")}
        places = [(index + 1, openers[word]) for index, word in enumerate(tokens.words) if word in openers]
        for tokens.index, frame in places:
            if frame == "Prefix":
                prefix, iri = tokens.peek(), tokens.peek(1)
                if not (prefix.endswith(":") and iri.startswith("<") and iri.endswith(">")):
                    raise tokens.error("expected `Prefix: name: <IRI>`")
                self._document.prefixes[prefix[:-1]] = iri[1:-1]
        for tokens.index, frame in places:
            # A fault is reported when the reading gets there, so that the first one is.
            with contextlib.suppress(InputError):
                self._skip_annotations()
                if frame in _ENTITIES and (not tokens.peek(1) or keyword(tokens.peek(1))):
                    self._document.declared_here.names[_ENTITIES[frame]].add(tokens.name())
        tokens.index = 0

    def _annotations(self, subject: Any = None, depth: int = 0) -> None:
        tokens = self._tokens
        if depth > MAX_NESTING:
            raise tokens.error(f"the annotations are nested more than {MAX_NESTING} levels deep")
        while True:
            self._skip_annotations(depth + 1)
            annotation = tokens.name("an annotation property")
            value = tokens.literal() if is_literal(tokens.peek()) else tokens.name("a value")
            if isinstance(subject, str):
                self._builder.annotate(annotation, subject, value)
            if not tokens.take(","):
                return

    def _skip_annotations(self, depth: int = 0) -> None:
        while self._tokens.take("annotations:"):
            self._annotations(None, depth)

    def _group(self, frame: str, line: int) -> None:
        self._skip_annotations()
        members = self._parts.listed(self._entries[_GROUPS[frame]])
        if _GROUPS[frame] == "property":
            family = "Data" if any(map(self._parts.is_data_property, members)) else "Object"
            frame = frame.replace("Properties", f"{family}Properties")
        self._builder.add([frame, *members], line)

    def _frame(self, frame: str, line: int) -> None:
        tokens = self._tokens
        self._skip_annotations()
        subject = self._entries[{"Class": "concept", "ObjectProperty": "property"}.get(frame, "name")]()
        if isinstance(subject, str):
            self._builder.add(["Declaration", [_ENTITIES[frame], subject]], line)
        while (section := keyword(tokens.peek())) and section not in _FRAMES:
            if tokens.take("annotations:"):
                self._annotations(subject)
                continue
            read_entry = self._entry_reader(frame, section, subject)
            if read_entry is None:
                raise tokens.error(f"`{section}:` does not apply to the `{frame}:` of line {line}")
            tokens.index += 1
            while True:
                self._skip_annotations()
                entry_line = tokens.line()
                self._builder.add(read_entry(), entry_line)
                if not tokens.take(","):
                    break

    def _entry_reader(self, frame: str, section: str, subject: Any) -> Callable[[], Term] | None:
        if section in _PAIRS[frame]:
            head, kind = _PAIRS[frame][section]
            entry = self._entries[kind]
            return lambda: [head, entry(), subject] if section in _SUBJECT_LAST else [head, subject, entry()]
        match frame, section:
            case "Class", "DisjointUnionOf":
                return lambda: ["DisjointUnion", subject, *self._parts.listed(self._parts.concept)]
            case "Class", "HasKey":
                return lambda: self._key(subject)
            case (("ObjectProperty" | "DataProperty"), "Characteristics"):
                return lambda: [self._characteristic(frame), subject]
            case "Individual", "Facts":
                return lambda: self._fact(subject)
        return None

    def _chain(self) -> Term:
        chain = ["ObjectPropertyChain", self._parts.property()]
        while self._tokens.take("o"):
            chain.append(self._parts.property())
        return chain

    def _key(self, subject: Any) -> Term:
        """The specification parts the properties by spaces, and the OWL API by commas."""
        tokens = self._tokens
        keys = [self._parts.property()]
        while is_name(tokens.peek()) or (tokens.peek() == "," and is_name(tokens.peek(1))):
            if not tokens.take(",") and keyword(f"{tokens.peek()}:") and tokens.peek()[0].isupper():
                raise tokens.unexpected("a property, or a colon after this word")
            keys.append(self._parts.property())
        data = [each for each in keys if self._parts.is_data_property(each)]
        return ["HasKey", subject, ["", *(each for each in keys if each not in data)], ["", *data]]

    def _characteristic(self, frame: str) -> str:
        name = _CHARACTERISTICS.get(self._tokens.peek().lower())
        if name is None or (frame == "DataProperty" and name != "Functional"):
            raise self._tokens.unexpected("a characteristic, such as `Functional`")
        self._tokens.index += 1
        return name + frame

    def _fact(self, subject: str) -> Term:
        tokens = self._tokens
        sign = "Negative" if tokens.take("not") else ""
        role = self._parts.property()
        if self._parts.at_literal(role):
            return [f"{sign}DataPropertyAssertion", role, subject, tokens.literal()]
        return [f"{sign}ObjectPropertyAssertion", role, subject, tokens.name("an individual")]
