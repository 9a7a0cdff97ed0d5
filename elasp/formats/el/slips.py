"""Warns of lines in an `.el` file that load, but most likely do not say what was meant."""

from __future__ import annotations

import functools
from pathlib import Path

from elasp.logic import axioms as ax
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import BUILT_IN, Kind, local_name
from elasp.logic.ontology import Document, Naming
from elasp.logic.printing import show_axiom, spell

_MOST_LINES_NAMED = 10
# Each keyword, with what people write for it.
_KEYWORDS = {
    "SubClassOf": ("subclass", "subtypeof", "kindof", "issubclassof", "subconceptof"),
    "EquivalentTo": ("equivalent", "equivalentclass", "equiv"),
    "DisjointWith": ("disjoint", "disjointfrom"),
    "SubPropertyOf": ("subproperty", "subroleof"),
    "Type": ("a", "an", "is", "isa", "instanceof", "types"),
    **dict.fromkeys(("Domain", "Range", "SameAs", "DifferentFrom", "InverseOf"), ()),
}


@functools.lru_cache(maxsize=1024)
def keyword_meant(role: str) -> str | None:
    from rapidfuzz.distance import OSA

    word = "".join(filter(str.isalnum, local_name(role).lower()))
    for keyword, others in _KEYWORDS.items():
        if word in others or OSA.distance(word, keyword.lower()) <= 1 + (len(keyword) > 8):
            return keyword
    return None


def warn_of_slips(documents: list[Document]) -> None:
    """Call this after linking."""
    for document in documents:
        if document.naming is Naming.TYPED and document.names[Kind.INDIVIDUAL]:
            _Search(document, documents).warn()


class _Search:
    def __init__(self, document: Document, documents: list[Document]) -> None:
        self._document = document
        self._documents = documents
        self._doubtful = {
            name
            for name in document.names[Kind.INDIVIDUAL]
            if self._is_class(name) and not self._is_declared(Kind.INDIVIDUAL, name)
        }

    def _is_class(self, name: str) -> bool:
        return name in BUILT_IN or name in self._classes or local_name(name) in self._classes

    @functools.cached_property
    def _classes(self) -> set[str]:
        """As an individual, a word is not linked to the class that it would mean, so local names count too."""
        names = {name for each in self._documents for name in each.names[Kind.CLASS]}
        labels = {label for each in self._documents for name, label in each.labels.items() if name in names}
        return names | labels | set(map(local_name, names))

    def _is_declared(self, kind: Kind, name: str) -> bool:
        return any(
            not each.declared.isdisjoint({(kind, name), (kind, local_name(name))})
            if each.naming is Naming.TYPED
            else name in each.names[kind]
            for each in self._documents
        )

    @functools.cached_property
    def _roles_in_earnest(self) -> set[str]:
        axioms = (axiom for axiom in self._document.axioms if not isinstance(axiom, ax.RoleAssertion))
        return {name for axiom in axioms for kind, name in ax.axiom_signature(axiom) if kind == Kind.ROLE}

    def warn(self) -> None:
        keywords, classes = [], []
        for axiom, line in zip(self._document.axioms, self._document.lines, strict=True):
            if isinstance(axiom, ax.RoleAssertion) and (meant := self._with_keyword(axiom)):
                keywords.append((line, meant))
            elif self._doubtful and (meant := self._with_classes(axiom)):
                classes.append((line, meant))
        self._report("a role looks like a mistyped keyword", "ObjectProperty", keywords)
        self._report("a class is used as an individual", "Individual", classes)

    def _with_keyword(self, axiom: ax.RoleAssertion) -> str | None:
        keyword = keyword_meant(axiom.role)
        if keyword is None or axiom.role in self._roles_in_earnest or self._is_declared(Kind.ROLE, axiom.role):
            return None
        if keyword == "Type" and axiom.subject in self._doubtful:
            keyword = "SubClassOf"
        return f"{_spell(Kind.CLASS, axiom.subject)} {keyword} {_spell(Kind.CLASS, axiom.object)}"

    def _with_classes(self, axiom: ax.Axiom) -> str | None:
        if not any(kind == Kind.INDIVIDUAL and name in self._doubtful for kind, name in ax.axiom_signature(axiom)):
            return None
        match axiom:
            case ax.RoleAssertion(subject, role, target):
                return self._with_classes(ax.ClassAssertion(subject, co.Some(role, co.Nominal(target))))
            case ax.ClassAssertion(subject, concept):
                statement = ax.SubClassOf if subject in self._doubtful else ax.ClassAssertion
                return show_axiom(statement(subject, self._as_classes(concept)), _spell)
            case ax.SameIndividual(names) | ax.DifferentIndividuals(names):
                group = ax.EquivalentClasses if isinstance(axiom, ax.SameIndividual) else ax.DisjointClasses
                return show_axiom(group(tuple(self._as_classes(co.Nominal(name)) for name in names)), _spell)
            case ax.SubClassOf(sub, sup):
                axiom = ax.SubClassOf(self._as_classes(sub), self._as_classes(sup))
            case ax.EquivalentClasses(concepts) | ax.DisjointClasses(concepts):
                axiom = type(axiom)(tuple(map(self._as_classes, concepts)))
            case ax.Domain(name, concept) | ax.Range(name, concept) | ax.DataDomain(name, concept):
                axiom = type(axiom)(name, self._as_classes(concept))
            case ax.HasKey(concept, roles, properties):
                axiom = ax.HasKey(self._as_classes(concept), roles, properties)
        return show_axiom(axiom, _spell)

    def _as_classes(self, concept: Concept) -> Concept:
        if isinstance(concept, co.Nominal) and concept.individual in self._doubtful:
            return concept.individual
        return co.rename_outermost(concept, lambda _, name: name, self._as_classes)

    def _report(self, fault: str, heading: str, found: list[tuple[int, str]]) -> None:
        if found:
            name = Path(self._document.source).name
            lines = [f"\n    {name}:{line}: did you mean `{meant}`?" for line, meant in found[:_MOST_LINES_NAMED]]
            rest = f"\n    and {len(found) - len(lines):,} more" * (len(found) > len(lines))
            advice = f"If that is meant, declare it with `{heading}: NAME`."
            self._document.warnings.append(f"{name}: {fault}, and was read as written. {advice}{''.join(lines)}{rest}")


def _spell(kind: Kind, name: str) -> str:
    short = spell(kind, name)
    return spell(kind, local_name(name)) if short.startswith("<") and local_name(name) else short
