"""The annotations that elasp uses: labels, obsolete names with their replacements, and other ids."""

from __future__ import annotations

from collections.abc import Iterator

from elasp.logic.names import OBO, OWL, RDFS, expand, has_scheme, is_iri, obo_id
from elasp.logic.ontology import Document

_OBO_IN_OWL = "http://www.geneontology.org/formats/oboInOwl#"
LABEL = RDFS + "label"
DEPRECATED = OWL + "deprecated"
REPLACED_BY = OBO + "IAO_0100001"
ALTERNATIVE_ID = _OBO_IN_OWL + "hasAlternativeId"
SHORTHAND = _OBO_IN_OWL + "shorthand"
USED_ANNOTATIONS = frozenset({LABEL, DEPRECATED, REPLACED_BY, ALTERNATIVE_ID, SHORTHAND})
_VOCABULARIES = (_OBO_IN_OWL, "http://purl.org/dc/", "http://www.w3.org/2004/02/skos/core#")
_BUILT_IN = frozenset(
    [RDFS + name for name in ("comment", "seeAlso", "isDefinedBy")]
    + [OWL + name for name in ("versionInfo", "priorVersion", "incompatibleWith", "backwardCompatibleWith")]
)


def is_known_annotation(name: str) -> bool:
    """Whether a property that no file declares is taken for an annotation."""
    return name in USED_ANNOTATIONS or name in _BUILT_IN or name.startswith(_VOCABULARIES)


def annotations_of(document: Document) -> Iterator[tuple[str, str, str]]:
    """Each as its property, its subject and its text."""
    yield from ((LABEL, name, label) for name, label in document.labels.items())
    for name, replacements in document.obsolete.items():
        yield DEPRECATED, name, "true"
        yield from ((REPLACED_BY, name, obo_id(replacement) or replacement) for replacement in replacements)
    for alias, name in document.aliases.items():
        yield ALTERNATIVE_ID if is_iri(alias) else SHORTHAND, name, obo_id(alias) or alias


def annotate(document: Document, annotation: str, subject: str, text: str) -> None:
    if annotation == LABEL:
        document.labels.setdefault(subject, text)
    elif annotation == DEPRECATED and text in ("true", "1"):
        document.obsolete.setdefault(subject, ())
    elif annotation == REPLACED_BY and subject in document.obsolete:
        document.obsolete[subject] += (expand(text),)
    elif annotation in (ALTERNATIVE_ID, SHORTHAND) and has_scheme(subject):
        document.aliases[expand(text)] = subject
