"""Writes a document as `.el` text."""

from __future__ import annotations

from collections import Counter, defaultdict

from elasp.formats.name_annotations import annotations_of
from elasp.logic import printing
from elasp.logic.names import BUILT_IN, OBO, STANDARD_PREFIXES, WORD, Kind, is_iri, local_name, obo_id
from elasp.logic.ontology import Document

_HEADINGS = {
    Kind.CLASS: "Class",
    Kind.ROLE: "ObjectProperty",
    Kind.INDIVIDUAL: "Individual",
    Kind.DATA_PROPERTY: "DataProperty",
}


def _prefixes(document: Document) -> dict[str, str]:
    """A prefix for each namespace in use. The commonest is the default one, unless bare names need that."""
    names = {name for each in document.names.values() for name in each} - BUILT_IN
    spaces = Counter(name.removesuffix(local_name(name)) for name in sorted(names) if is_iri(name) and not obo_id(name))
    taken = {*STANDARD_PREFIXES, *(curie.partition(":")[0] for curie in filter(None, map(obo_id, names)))}
    own = {
        iri: key
        for key, iri in document.prefixes.items()
        if key and key not in taken and printing.is_plain_curie(f"{key}:")
    }
    prefixes = {}
    for rank, (space, _) in enumerate(spaces.most_common()):
        if space != OBO and printing.spell(Kind.CLASS, space) == f"<{space}>":
            key = own.get(space, f"ns{rank}")
            if key not in taken and (space in own or key not in own.values()):
                prefixes[space] = "" if rank == 0 and all(map(is_iri, names)) else key
    return prefixes


def write_el(document: Document) -> str:
    prefixes = _prefixes(document)

    def spell(kind: Kind, name: str) -> str:
        local = local_name(name)
        key = prefixes.get(name.removesuffix(local)) if is_iri(name) and local else None
        if key == "" and WORD.fullmatch(local) and local.lower() not in printing.KEYWORDS:
            return local
        return (
            f"{key}:{local}"
            if key is not None and printing.is_plain_curie(f"{key}:{local}")
            else printing.spell(kind, name)
        )

    notes: defaultdict[str, list[str]] = defaultdict(list)
    for annotation, name, text in annotations_of(document):
        spelled = (
            "rdfs:label" if annotation == STANDARD_PREFIXES["rdfs"] + "label" else printing.spell(Kind.ROLE, annotation)
        )
        notes[name].append(spelled + " " + printing.quoted(text, '"'))
    sections = [[f"Prefix: {key}: <{space}>" for space, key in prefixes.items()]]
    sections += [
        [
            f"{_HEADINGS[kind]}: {spell(kind, name)}"
            + (f"  Annotations: {', '.join(notes[name])}" if name in notes else "")
            for name in names
            if name not in BUILT_IN
        ]
        for kind, names in document.names.items()
    ]
    sections.append([printing.show_axiom(axiom, spell) for axiom in document.axioms])
    return "\n".join("\n".join(lines) + "\n" for lines in sections if lines) or "# no axioms\n"
