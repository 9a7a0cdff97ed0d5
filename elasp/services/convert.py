"""Writes a knowledge base, or its inferred class hierarchy, in another syntax."""

from __future__ import annotations

from pathlib import Path
from urllib.parse import quote

from elasp.common.files import refuse_overwriting, syntax_for, write_text
from elasp.common.wording import count
from elasp.errors import UnsupportedError
from elasp.formats.table import FORMATS, syntaxes
from elasp.logic import axioms as ax
from elasp.logic import concepts as co
from elasp.logic.names import NOTHING, Kind, local_name
from elasp.logic.ontology import Document
from elasp.models.reasoner import Reasoner
from elasp.services.reasoning.hierarchy import hierarchy_of

_VALUES_NAMESPACE = "urn:elasp:values#"


def _named(reasoner: Reasoner, kinds: tuple[Kind, ...], target: Path, only: set[str] | None) -> Document:
    vocabulary = reasoner.vocabulary
    document = Document(str(target), prefixes=vocabulary.prefixes)
    for kind in kinds:
        for number in vocabulary.span(kind):
            name = vocabulary.names[number]
            if only is not None and name not in only:
                continue
            document.names[kind][name] = None
            if label := vocabulary.labels[number]:
                document.labels[name] = label
            if name in vocabulary.obsolete:
                document.obsolete[name] = tuple(vocabulary.obsolete[name])
                document.considered[name] = tuple(vocabulary.considered.get(name, ()))
    synonyms = ((vocabulary.names[number], scope, text) for number, scope, text in vocabulary.lexicon.synonyms())
    document.synonyms = [each for each in dict.fromkeys(synonyms) if document.kinds_of(each[0])]
    # An old id that is a name in use would be read as the other name.
    in_use = {name for names in document.names.values() for name in names if name not in document.obsolete}
    document.aliases = {
        alias: name for alias, name in vocabulary.aliases.items() if document.kinds_of(name) and alias not in in_use
    }
    return document


def _writable(axiom: ax.Axiom) -> bool:
    parts = (part for concept in ax.axiom_concepts(axiom) for part in co.subconcepts(concept))
    return not isinstance(axiom, ax.Unsupported) and not any(isinstance(part, co.Opaque) for part in parts)


def _set_apart(document: Document, columns: set[str]) -> None:
    """A column of dates or ordered words is a role and a data property, which OWL forbids under one IRI.

    The data property gets an IRI that ends alike, so that it is still typed the same.
    """
    both = sorted(columns.intersection(document.names[Kind.ROLE], document.names[Kind.DATA_PROPERTY]))
    iris = {name: _VALUES_NAMESPACE + quote(local_name(name), safe="") for name in both}
    for name, iri in iris.items():
        del document.names[Kind.DATA_PROPERTY][name]
        document.names[Kind.DATA_PROPERTY][iri] = None
        if (label := document.labels.get(name, local_name(name))) != local_name(iri):
            document.labels[iri] = label

    def renamer(kind: Kind, name: str) -> str:
        return iris.get(name, name) if kind == Kind.DATA_PROPERTY else name

    if iris:
        document.prefixes = {"values": _VALUES_NAMESPACE} | document.prefixes
        document.axioms = [ax.rename_axiom(axiom, renamer) for axiom in document.axioms]


def convert(reasoner: Reasoner, target: Path, syntax: str | None, inferred: bool, new: bool = False) -> None:
    syntax = syntax_for(target, syntax, syntaxes())
    assert reasoner.sources is not None
    refuse_overwriting(target, reasoner.sources.all_paths)
    axioms = _hierarchy(reasoner, new) if inferred else list(reasoner.sources.ontology().axioms())
    if new and not axioms:
        reasoner.notes.warn(f"nothing is inferred that is not stated, so {target.name} has no axioms")
    only = {name for axiom in axioms for _, name in ax.axiom_signature(axiom)} if new else None
    document = _named(reasoner, (Kind.CLASS,) if inferred else tuple(Kind), target, only)
    document.axioms = list(filter(_writable, axioms))
    if lost := len(axioms) - len(document.axioms):
        reasoner.notes.gap(
            f"{target.name} lacks {count(lost, 'axiom')} that elasp cannot write; `elasp check` lists them"
        )
    if not inferred:
        tables = reasoner.sources.ontology().tables
        _set_apart(document, {each.property for table in tables for each in table.columns if each.is_echo})
    try:
        text = FORMATS[syntax].write(document)
    except UnsupportedError as error:
        raise UnsupportedError(f"cannot write {target}: {error}") from None
    reasoner.notes.warn_all(document.warnings)
    write_text(target, text)


def _hierarchy(reasoner: Reasoner, new: bool) -> list[ax.Axiom]:
    taxonomy, names = hierarchy_of(reasoner, new), reasoner.vocabulary.names
    equivalent = sorted({tuple(sorted(pair)) for pair in taxonomy.equivalents.tolist()})
    return [
        *(ax.SubClassOf(names[sub], names[sup]) for sub, sup in sorted(taxonomy.parents.tolist())),
        *(ax.EquivalentClasses((names[first], names[second])) for first, second in equivalent),
        *(ax.EquivalentClasses((names[node], NOTHING)) for node in taxonomy.unsatisfiable.tolist()),
    ]
