"""Reads OBO Graphs JSON, such as `hp.json`."""

from __future__ import annotations

import json
from collections import Counter, defaultdict
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

from elasp.common.wording import count, listing
from elasp.errors import InputError, LimitError
from elasp.formats.name_annotations import ALTERNATIVE_ID, CONSIDER, DEPRECATED, REPLACED_BY, SHORTHAND, SYNONYM_SCOPES
from elasp.logic import axioms as ax
from elasp.logic import concepts as co
from elasp.logic.names import BUILT_IN, OWL, RDF, RDFS, Kind, expand, from_iri, is_iri, local_name, standard_iri
from elasp.logic.ontology import Document, Scope
from elasp.logic.printing import spell

_Object: TypeAlias = dict[str, Any]

_SCOPES = {local_name(annotation): scope for annotation, scope in SYNONYM_SCOPES.items()}
_KINDS = {"CLASS": Kind.CLASS, "INDIVIDUAL": Kind.INDIVIDUAL}
_PREDICATES = {
    "is_a": RDFS + "subClassOf",
    "subClassOf": RDFS + "subClassOf",
    "subPropertyOf": RDFS + "subPropertyOf",
    "type": RDF + "type",
    "inverseOf": OWL + "inverseOf",
}
_TYPE_NAMES: dict[type, str] = {str: "text", list: "a list", dict: "an object"}


def read_obo_graphs(text: str, source: str) -> Document:
    try:
        content = json.loads(text, strict=False)
    except json.JSONDecodeError as error:
        raise InputError(f"the JSON is broken or cut off: {error.msg}", source, error.lineno, error.colno) from None
    except (RecursionError, ValueError):
        raise InputError("the JSON is nested too deeply, or holds too long a number", source) from None
    if not isinstance(content, dict) or not content.keys() & {"graphs", "nodes"}:
        raise InputError("of JSON, elasp reads only OBO Graphs, and this has no `graphs` at its top", source)
    return _Reader(source).read(content)


def _whole(text: str) -> str:
    """JSON can escape half of a character, which no output could hold."""
    return text.encode(errors="replace").decode()


class _Definition(NamedTuple):
    name: str
    concept: co.Concept
    # The exporter writes only conjunctions, so one with a single part has lost the others.
    looks_whole: bool


class _Reader:
    def __init__(self, source: str) -> None:
        self._document = Document(source)
        self._iris: dict[str, str] = {}
        self._annotation_properties: set[str] = set()
        self._skipped: Counter[str] = Counter()
        self._definitions: list[_Definition] = []

    def read(self, content: _Object) -> Document:
        document = self._document
        graphs = self._list(content, "graphs", dict) if "graphs" in content else [content]
        for holder in (content, *graphs):
            self._read_prefixes(holder)
        nodes = [node for graph in graphs for node in self._list(graph, "nodes", dict)]
        for node in nodes:
            self._declare(node)
        for graph in graphs:
            self._read_graph(graph)
        for node in nodes:
            self._describe(node)
        self._add_definitions()
        if self._skipped:
            parts = " and ".join(count(number, noun) for noun, number in self._skipped.items())
            document.gaps.append(f"{Path(document.source).name}: skipped {parts}")
        return document

    def _get(self, holder: _Object, key: str, expected: type) -> Any:
        """An absent value is an empty one."""
        value = holder.get(key)
        if value is None:
            return expected()
        if not isinstance(value, expected):
            raise InputError(f"`{key}` must be {_TYPE_NAMES[expected]}, not {str(value)[:60]!r}", self._document.source)
        return value

    def _list(self, holder: _Object, key: str, expected: type) -> list[Any]:
        items: list[Any] = self._get(holder, key, list)
        if not all(item is None or isinstance(item, expected) for item in items):
            raise InputError(f"each item of `{key}` must be {_TYPE_NAMES[expected]}", self._document.source)
        return [expected() if item is None else item for item in items]

    def _iri(self, identifier: str) -> str:
        name = self._iris.get(identifier)
        if name is None:
            name = expand(identifier, self._document.prefixes)
            is_obo_id = not is_iri(identifier) and identifier.partition(":")[0] not in self._document.prefixes
            name = self._iris[identifier] = standard_iri(name) if is_obo_id else from_iri(name)
        return name

    def _name(self, kind: Kind, identifier: str) -> str:
        name = self._iri(identifier)
        self._document.names[kind][name] = None
        return name

    def _is(self, kind: Kind, identifier: str) -> bool:
        return self._iri(identifier) in self._document.names[kind]

    def _read_prefixes(self, holder: _Object) -> None:
        for key in ("@context", "prefixes"):
            if isinstance(declared := holder.get(key), dict):
                pairs = ((prefix, iri) for prefix, iri in declared.items() if isinstance(iri, str))
                self._document.prefixes.update(pair for pair in pairs if pair[0][:1] != "@" and is_iri(pair[1]))

    def _declare(self, node: _Object) -> None:
        identifier, node_type = self._get(node, "id", str), self._get(node, "type", str).upper()
        if not identifier:
            self._skipped["incomplete node"] += 1
        elif node_type in _KINDS:
            self._name(_KINDS[node_type], identifier)
        elif node_type == "PROPERTY":
            # Older files do not tell the kinds of property apart, so there only its use makes one a role.
            property_type = self._get(node, "propertyType", str).upper()
            if property_type == "ANNOTATION":
                self._annotation_properties.add(self._iri(identifier))
            elif property_type:
                self._name(Kind.DATA_PROPERTY if property_type == "DATA" else Kind.ROLE, identifier)

    def _describe(self, node: _Object) -> None:
        document = self._document
        name = self._iri(self._get(node, "id", str))
        if not name or name in BUILT_IN or name in self._annotation_properties:
            return
        meta = self._get(node, "meta", dict)
        values: dict[str, list[str]] = {}
        for each in self._list(meta, "basicPropertyValues", dict):
            values.setdefault(self._iri(self._get(each, "pred", str)), []).append(str(each.get("val", "")))
        is_obsolete = meta.get("deprecated") in (True, "true") or "true" in values.get(DEPRECATED, ())
        if not document.kinds_of(name):
            if node.get("type") and SHORTHAND not in values:
                return
            document.names[Kind.ROLE if node.get("type") else Kind.CLASS][name] = None
        if label := self._get(node, "lbl", str):
            document.labels.setdefault(name, _whole(label))
        for each in self._list(meta, "synonyms", dict):
            if synonym := self._get(each, "val", str):
                scope = _SCOPES.get(local_name(self._get(each, "pred", str)).rpartition(":")[2], Scope.RELATED)
                document.synonyms.append((name, scope, _whole(synonym)))
        for annotation in filter(SYNONYM_SCOPES.__contains__, values):
            document.synonyms += [(name, SYNONYM_SCOPES[annotation], _whole(each)) for each in values[annotation]]

        def named(annotation: str) -> tuple[str, ...]:
            return tuple(dict.fromkeys(self._iri(each) for each in values.get(annotation, ()) if each))

        if is_obsolete:
            document.obsolete[name] = named(REPLACED_BY)
            document.considered[name] = named(CONSIDER)
        for alias in (*named(ALTERNATIVE_ID), *named(SHORTHAND)):
            if alias != name:
                document.aliases[alias] = name

    def _read_graph(self, graph: _Object) -> None:
        document = self._document
        if iri := self._get(graph, "id", str):
            stem = iri.removesuffix(".json").removesuffix(".owl")
            document.iris += [iri, stem + ".owl", stem + ".obo"]
        for edge in self._list(graph, "edges", dict):
            if ends := self._ends(edge):
                self._read_edge(*ends)
        for each in self._list(graph, "logicalDefinitionAxioms", dict):
            self._read_definition(each)
        for each in self._list(graph, "equivalentNodesSets", dict):
            self._read_equivalence([member for member in self._list(each, "nodeIds", str) if member])
        for each in self._list(graph, "propertyChainAxioms", dict):
            roles = [*self._list(each, "chainPredicateIds", str), self._get(each, "predicateId", str)]
            if len(roles) > 1 and all(roles):
                *chain, sup = (self._name(Kind.ROLE, role) for role in roles)
                document.add(ax.SubPropertyOf(tuple(chain), sup))
            else:
                self._skipped["incomplete property chain"] += 1
        for each in self._list(graph, "domainRangeAxioms", dict):
            self._read_domain_and_range(each)

    def _ends(self, edge: _Object) -> tuple[str, str, str] | None:
        sub = self._get(edge, "sub", str) or self._get(edge, "subj", str)
        ends = sub, self._get(edge, "pred", str), self._get(edge, "obj", str)
        if all(ends):
            return ends
        self._skipped["incomplete edge"] += 1
        return None

    def _read_edge(self, sub: str, pred: str, obj: str) -> None:
        name, add = self._name, self._document.add
        predicate = _PREDICATES.get(pred) or self._iri(pred)
        if not self._annotation_properties.isdisjoint((predicate, self._iri(sub))):
            return
        if predicate == RDFS + "subPropertyOf" and self._is(Kind.DATA_PROPERTY, sub):
            add(ax.SubDataPropertyOf(name(Kind.DATA_PROPERTY, sub), name(Kind.DATA_PROPERTY, obj)))
        elif predicate == RDFS + "subPropertyOf" or (pred == "is_a" and self._is(Kind.ROLE, sub)):
            add(ax.SubPropertyOf((name(Kind.ROLE, sub),), name(Kind.ROLE, obj)))
        elif predicate == RDFS + "subClassOf":
            add(ax.SubClassOf(name(Kind.CLASS, sub), name(Kind.CLASS, obj)))
        elif predicate == RDF + "type":
            add(ax.ClassAssertion(name(Kind.INDIVIDUAL, sub), name(Kind.CLASS, obj)))
        elif predicate in (OWL + "equivalentClass", OWL + "equivalentProperty", OWL + "sameAs"):
            self._read_equivalence([sub, obj])
        elif predicate == OWL + "disjointWith":
            add(ax.DisjointClasses((name(Kind.CLASS, sub), name(Kind.CLASS, obj))))
        elif predicate == OWL + "inverseOf":
            add(ax.InverseProperties(*sorted((name(Kind.ROLE, sub), name(Kind.ROLE, obj)))))
        elif predicate == OWL + "propertyDisjointWith":
            add(ax.Unsupported("DisjointObjectProperties", f"{name(Kind.ROLE, sub)} {pred} {name(Kind.ROLE, obj)}"))
        elif not self._is(Kind.INDIVIDUAL, sub) or (self._is(Kind.CLASS, sub) and self._is(Kind.CLASS, obj)):
            add(ax.SubClassOf(name(Kind.CLASS, sub), co.Some(name(Kind.ROLE, pred), name(Kind.CLASS, obj))))
        elif self._is(Kind.CLASS, obj) and not self._is(Kind.INDIVIDUAL, obj):
            add(ax.ClassAssertion(self._iri(sub), co.Some(name(Kind.ROLE, pred), self._iri(obj))))
        else:
            add(ax.RoleAssertion(self._iri(sub), name(Kind.ROLE, pred), name(Kind.INDIVIDUAL, obj)))

    def _read_definition(self, definition: _Object) -> None:
        defined, genera = self._get(definition, "definedClassId", str), self._list(definition, "genusIds", str)
        links = [
            (self._get(each, "propertyId", str), self._get(each, "fillerId", str))
            for each in self._list(definition, "restrictions", dict)
        ]
        parts: list[co.Concept] = [self._name(Kind.CLASS, genus) for genus in genera if genus]
        parts += [co.Some(self._name(Kind.ROLE, r), self._name(Kind.CLASS, c)) for r, c in links if r and c]
        if not (defined and parts):
            self._skipped["incomplete logical definition"] += 1
            return
        try:
            name, concept = self._name(Kind.CLASS, defined), co.written_conjunction(parts)
        except LimitError as error:
            raise InputError(f"in the definition of `{defined[:60]}`: {error}", self._document.source) from None
        self._definitions.append(_Definition(name, concept, 1 < len(parts) == len(genera) + len(links)))

    def _add_definitions(self) -> None:
        """Where the export lost a part, the others are still necessary, but no longer sufficient."""
        document, file = self._document, Path(self._document.source).name
        stated = {frozenset(each.concepts) for each in document.axioms if isinstance(each, ax.EquivalentClasses)}
        sharing: defaultdict[frozenset[co.Concept], set[str]] = defaultdict(set)
        for name, concept, _ in self._definitions:
            sharing[frozenset(co.conjuncts(concept))].add(name)
        weakened = []
        for name, concept, looks_whole in self._definitions:
            alike = sharing[frozenset(co.conjuncts(concept))]
            if looks_whole and (len(alike) == 1 or any(alike <= each for each in stated)):
                document.add(ax.EquivalentClasses((name, concept)))
            else:
                document.add(ax.SubClassOf(name, concept))
                weakened.append(spell(Kind.CLASS, name))
        if weakened:
            document.gaps.append(
                f"{file}: the export seems to have dropped parts of {count(len(weakened), 'definition')}. The rest "
                f"was read as SubClassOf, so results may be incomplete: {listing(weakened, 3)}"
            )
        if trusted := len(self._definitions) - len(weakened):
            document.warnings.append(
                f"{file}: OBO Graphs can drop part of a definition without a trace, so conclusions from its "
                f"{count(trusted, 'definition')} may be false. Prefer the OWL or OBO release"
            )

    def _read_equivalence(self, members: list[str]) -> None:
        kind = next((kind for kind in Kind if any(self._is(kind, member) for member in members)), Kind.CLASS)
        make = (ax.EquivalentClasses, ax.EquivalentProperties, ax.SameIndividual, ax.EquivalentDataProperties)[kind]
        if len(members) > 1:
            self._document.add(make(tuple(self._name(kind, member) for member in members)))

    def _read_domain_and_range(self, axiom: _Object) -> None:
        add, predicate = self._document.add, self._get(axiom, "predicateId", str)
        domains, ranges = self._list(axiom, "domainClassIds", str), self._list(axiom, "rangeClassIds", str)
        if not all((predicate, *domains, *ranges)):
            self._skipped["incomplete domain or range"] += 1
            return
        if self._iri(predicate) in self._annotation_properties:
            return
        if self._is(Kind.DATA_PROPERTY, predicate):
            add(ax.Unsupported("domain or range of a data property", predicate))
            return
        role = self._name(Kind.ROLE, predicate)
        for make, classes in ((ax.Domain, domains), (ax.Range, ranges)):
            for each in classes:
                add(make(role, self._name(Kind.CLASS, each)))
        for edge in self._list(axiom, "allValuesFromEdges", dict):
            if ends := self._ends(edge):
                sub, filler = self._name(Kind.CLASS, ends[0]), self._name(Kind.CLASS, ends[2])
                add(ax.SubClassOf(sub, co.Only(role, filler)))
