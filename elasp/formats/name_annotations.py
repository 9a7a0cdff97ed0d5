"""The annotations that elasp uses: labels, synonyms, obsolete names with their replacements, and other ids."""

from __future__ import annotations

from collections.abc import Iterator

from elasp.logic.names import OBO, OWL, RDFS, expand, has_scheme, is_iri, obo_id
from elasp.logic.ontology import Document, Scope

_OBO_IN_OWL = "http://www.geneontology.org/formats/oboInOwl#"
SKOS = "http://www.w3.org/2004/02/skos/core#"
_DUBLIN_CORE = "http://purl.org/dc/"
LABEL = RDFS + "label"
PREFERRED_LABEL = SKOS + "prefLabel"
DEPRECATED = OWL + "deprecated"
REPLACED_BY = OBO + "IAO_0100001"
ALTERNATIVE_ID = _OBO_IN_OWL + "hasAlternativeId"
SHORTHAND = _OBO_IN_OWL + "shorthand"
CONSIDER = _OBO_IN_OWL + "consider"
_SYNONYM_OF_SCOPE = {scope: f"{_OBO_IN_OWL}has{scope.name.title()}Synonym" for scope in Scope}
SYNONYM_SCOPES = {annotation: scope for scope, annotation in _SYNONYM_OF_SCOPE.items()} | {
    _OBO_IN_OWL + "hasSynonym": Scope.RELATED,
    OBO + "IAO_0000118": Scope.RELATED,  # alternative label
    PREFERRED_LABEL: Scope.EXACT,
    SKOS + "altLabel": Scope.EXACT,
    SKOS + "hiddenLabel": Scope.RELATED,
}
# Those that an `.el` file may use without declaring them.
ANNOTATION_PREFIXES = {"oboInOwl": _OBO_IN_OWL, "skos": SKOS}
USED_ANNOTATIONS = frozenset({LABEL, DEPRECATED, REPLACED_BY, CONSIDER, ALTERNATIVE_ID, SHORTHAND, *SYNONYM_SCOPES})
_VOCABULARIES = (_OBO_IN_OWL, _DUBLIN_CORE, SKOS)
_SKOS_NOTES = frozenset(
    SKOS + name for name in ("note", "changeNote", "definition", "editorialNote", "example", "historyNote", "scopeNote")
)
_BUILT_IN = frozenset(
    [RDFS + name for name in ("comment", "seeAlso", "isDefinedBy")]
    + [OWL + name for name in ("versionInfo", "priorVersion", "incompatibleWith", "backwardCompatibleWith")]
)


def is_known_annotation(name: str) -> bool:
    """Whether a property that no file declares is taken for an annotation."""
    return name in USED_ANNOTATIONS or name in _BUILT_IN or name.startswith(_VOCABULARIES)


def is_documentation(name: str) -> bool:
    """Whether the property only names or describes its subject, even where that is an individual."""
    return name in USED_ANNOTATIONS or name in _BUILT_IN or name in _SKOS_NOTES


def may_state_facts(name: str) -> bool:
    """Whether a known annotation is data where its subject is an individual."""
    return name.startswith((_DUBLIN_CORE, SKOS)) and not is_documentation(name)


def annotations_of(document: Document) -> Iterator[tuple[str, str, str]]:
    """Each as its property, its subject and its text."""
    yield from ((LABEL, name, label) for name, label in document.labels.items())
    yield from ((_SYNONYM_OF_SCOPE[scope], name, text) for name, scope, text in document.synonyms)
    for name, replacements in document.obsolete.items():
        yield DEPRECATED, name, "true"
        yield from ((REPLACED_BY, name, obo_id(replacement) or replacement) for replacement in replacements)
        yield from ((CONSIDER, name, obo_id(hint) or hint) for hint in document.considered.get(name, ()))
    for alias, name in document.aliases.items():
        yield ALTERNATIVE_ID if is_iri(alias) else SHORTHAND, name, obo_id(alias) or alias


def annotate(document: Document, annotation: str, subject: str, text: str) -> None:
    if annotation == LABEL:
        document.labels.setdefault(subject, text)
    elif annotation in SYNONYM_SCOPES:
        document.synonyms.append((subject, SYNONYM_SCOPES[annotation], text))
    elif annotation == CONSIDER:
        document.considered[subject] = (*document.considered.get(subject, ()), expand(text))
    elif annotation == DEPRECATED and text.strip().lower() in ("true", "1"):
        document.obsolete.setdefault(subject, ())
    elif annotation == REPLACED_BY and subject in document.obsolete:
        document.obsolete[subject] += (expand(text),)
    elif annotation in (ALTERNATIVE_ID, SHORTHAND) and has_scheme(subject):
        document.aliases[expand(text)] = subject
