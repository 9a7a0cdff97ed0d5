"""Writes a document as `.el` text."""

from __future__ import annotations

import functools
import unicodedata
from collections import Counter, defaultdict

from elasp.errors import InputError, UnsupportedError
from elasp.formats.characters import plain_text
from elasp.formats.el.parser import parse
from elasp.formats.name_annotations import ANNOTATION_PREFIXES, annotations_of
from elasp.logic import axioms as ax
from elasp.logic import concepts as co
from elasp.logic import printing
from elasp.logic.names import BUILT_IN, OBO, STANDARD_PREFIXES, WORD, XSD, Kind, is_iri, local_name, obo_id, to_iri
from elasp.logic.ontology import Document
from elasp.logic.values.data_ranges import Datatype
from elasp.logic.values.value_spaces import is_known_datatype

_HEADINGS = {
    Kind.CLASS: "Class",
    Kind.ROLE: "ObjectProperty",
    Kind.INDIVIDUAL: "Individual",
    Kind.DATA_PROPERTY: "DataProperty",
}
# These look like the axioms about roles.
_DATA_PROPERTY_AXIOMS = (
    *(ax.SubDataPropertyOf, ax.EquivalentDataProperties, ax.DataDomain, ax.DataPropertyRange),
    *(ax.FunctionalDataProperty, ax.HasKey),
)


def _own_datatypes(document: Document) -> list[str]:
    """Those that have to be declared, or they would be read as classes."""
    datatypes, ranges = set(), []
    for axiom in document.axioms:
        parts = [part for concept in ax.axiom_concepts(axiom) for part in co.subconcepts(concept)]
        ranges += [part.range for part in parts if isinstance(part, co.DataSome)]
        datatypes |= {part.datatype for part in parts if isinstance(part, co.DataValue)}
        if isinstance(axiom, (ax.DataPropertyRange, ax.DatatypeDefinition)):
            ranges.append(axiom.range)
        if isinstance(axiom, ax.DatatypeDefinition):
            datatypes.add(axiom.datatype)
    datatypes |= {part.iri if isinstance(part, Datatype) else part.datatype for each in ranges for part in each}
    return sorted(each for each in datatypes if not each.startswith(("@", XSD)) and not is_known_datatype(each))


def _prefixes(document: Document, datatypes: list[str]) -> dict[str, str]:
    """A prefix for each namespace in use. The commonest is the default one, unless bare names need that."""
    names = {name for each in document.names.values() for name in each} - BUILT_IN
    spaces = Counter(name.removesuffix(local_name(name)) for name in sorted(names) if is_iri(name) and not obo_id(name))
    names.update(datatypes)
    taken = {*STANDARD_PREFIXES, *(curie.partition(":")[0] for curie in filter(None, map(obo_id, names)))}
    own = {
        iri: key
        for key, iri in document.prefixes.items()
        if key and key not in taken and printing.is_plain_curie(f"{key}:") and _can_be_prefix(key)
    }
    prefixes = {}
    for rank, (space, _) in enumerate(spaces.most_common()):
        if space != OBO and printing.spell(Kind.CLASS, space) == f"<{space}>":
            key = own.get(space, f"ns{rank}")
            if key not in taken and (space in own or key not in own.values()):
                prefixes[space] = "" if rank == 0 and all(map(is_iri, names)) else key
    return prefixes


def _refuse_names_that_are_labels(document: Document) -> None:
    """In `.el`, a bare name stands for whatever has it as its label."""
    for kind, names in document.names.items():
        for name in names:
            label = document.labels.get(name)
            is_rival = label in names and label != name and name not in document.obsolete
            if label and is_rival and not is_iri(label) and (is_iri(name) or not WORD.fullmatch(label)):
                raise UnsupportedError(
                    f".el would take the {kind.noun} `{label}` for {printing.spell(kind, name)}, which has that label; "
                    "rename it, or use an OWL syntax"
                )


def _refuse_puns(document: Document, datatypes: list[str]) -> None:
    puns = [("class", name, "datatype") for name in datatypes if name in document.names[Kind.CLASS]]
    if both := document.names[Kind.ROLE].keys() & document.names[Kind.DATA_PROPERTY].keys():
        axioms = (axiom for axiom in document.axioms if isinstance(axiom, _DATA_PROPERTY_AXIOMS))
        puns += [
            ("role", name, "data property") for each in axioms for _, name in ax.axiom_signature(each) if name in both
        ]
    if puns:
        one, name, other = puns[0]
        raise UnsupportedError(f".el cannot tell the {one} {name} from the {other} of that name; use .ofn or .owx")


@functools.cache
def _can_be_prefix(key: str) -> bool:
    """`Class:` cannot, as it is read as a heading."""
    try:
        return [each.objects for each in parse(f"Class: {key}:x\n{key}:x SubClassOf {key}:x", "file", "")] == [
            [f"{key}:x"]
        ] * 2
    except InputError:
        return False


def write_el(document: Document) -> str:
    _refuse_names_that_are_labels(document)
    datatypes = _own_datatypes(document)
    _refuse_puns(document, datatypes)
    prefixes = _prefixes(document, datatypes)

    def spell(kind: Kind, name: str) -> str:
        if not unicodedata.is_normalized("NFC", name):
            # Only an <IRI> is read without being normalised.
            return f"<{to_iri(name)}>"
        if (curie := obo_id(name)) and not _can_be_prefix(curie.partition(":")[0]):
            return f"<{to_iri(name)}>"
        local = local_name(name)
        key = prefixes.get(name.removesuffix(local)) if is_iri(name) and local else None
        if key == "" and WORD.fullmatch(local) and local.lower() not in printing.KEYWORDS:
            return local
        return (
            f"{key}:{local}"
            if key is not None and printing.is_plain_curie(f"{key}:{local}")
            else printing.spell(kind, name)
        )

    usable = STANDARD_PREFIXES | ANNOTATION_PREFIXES
    short = {space: key for key, space in usable.items() if key not in prefixes.values()}
    notes: defaultdict[str, list[str]] = defaultdict(list)
    for annotation, name, text in annotations_of(document):
        key = short.get(annotation.removesuffix(local_name(annotation)))
        spelled = f"{key}:{local_name(annotation)}" if key else printing.spell(Kind.ROLE, annotation)
        notes[name].append(spelled + " " + printing.quoted(text, '"'))
    sections = [[f"Prefix: {key}: <{space}>" for space, key in prefixes.items()]]
    sections.append([f"Datatype: {printing.spell(Kind.CLASS, each)}" for each in datatypes])
    sections += [
        [
            f"{_HEADINGS[kind]}: {spell(kind, name)}"
            + (f"  Annotations: {', '.join(notes.pop(name))}" if name in notes else "")
            for name in names
            if name not in BUILT_IN
        ]
        for kind, names in document.names.items()
    ]
    sections.append([printing.show_axiom(axiom, spell) for axiom in document.axioms])
    return plain_text("\n".join("\n".join(lines) + "\n" for lines in sections if lines)) or "# no axioms\n"
