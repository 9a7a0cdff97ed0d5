"""Tells data from annotations. Dublin Core and SKOS serve as both, so a triple's subject decides."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

from elasp.formats.name_annotations import may_state_facts
from elasp.formats.owl.context import OwlDocument
from elasp.formats.owl.graph.graph import TYPE, Graph, Node, Triple
from elasp.logic.names import Kind

_TERM_KINDS = (Kind.CLASS, Kind.ROLE, Kind.DATA_PROPERTY)


class Data:
    """For use once the other triples are read, which show what the file has as classes and properties."""

    def __init__(self, graph: Graph, document: OwlDocument) -> None:
        self._graph = graph
        self._document = document

    def facts_among(self, triples: Iterable[Triple]) -> Iterator[Triple]:
        """Those that speak of an individual, with a property that no file declares."""
        by_subject: defaultdict[Any, list[Triple]] = defaultdict(list)
        for triple in triples:
            if may_state_facts(triple[1]) and not self._graph.is_declared_property(triple[1]):
                by_subject[triple[0]].append(triple)
        waiting = {subject: own for subject, own in by_subject.items() if not self._is_term(subject)}
        asides = self._asides({each for each in waiting if not self._is_individual(each)})
        subjects: list[Any] = [each for each in waiting if each not in asides]
        for subject in subjects:  # grows, as what an individual links to is one too
            for triple in waiting.pop(subject, ()):
                subjects.append(triple[2])
                yield triple

    def _is_term(self, node: Node) -> bool:
        """Whether it is a class, a property, an ontology or a part of an axiom."""
        if self._graph.is_schema(node) or not self._graph.may_be_individual(node):
            return True
        return isinstance(node, str) and self._document.use_of(node, _TERM_KINDS) is not None

    def _is_individual(self, node: Node) -> bool:
        return bool(self._graph.values(node, TYPE)) or self._graph.is_used_as_individual(node)

    def _asides(self, untyped: set[Node]) -> set[Node]:
        """Those that only spell out an annotation, such as the source of a class's definition."""

        def linked(subject: Node) -> set[Node]:
            return {each for values in self._graph.statements[subject].values() for each in values} & untyped

        reached = [each for each in self._graph.statements if untyped and linked(each) and self._is_term(each)]
        asides: set[Node] = set()
        for subject in reached:  # grows
            reached += linked(subject) - asides
            asides |= linked(subject)
        return asides

    def family_in_use(self, name: str) -> str | None:
        """`Object` or `Data`, if some file states facts with this presumed annotation, or with one related to it."""
        related = list(self._graph.related(name))
        if any(map(self._graph.is_declared_property, related)):
            return None
        kinds = {self._document.use_of(each, (Kind.ROLE, Kind.DATA_PROPERTY)) for each in related}
        return "Object" if Kind.ROLE in kinds else "Data" if Kind.DATA_PROPERTY in kinds else None
