"""An unfoldable terminology: definitions without cycles, and a role hierarchy."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from elasp.common.graphs import components
from elasp.errors import UnsupportedError
from elasp.logic import axioms as ax
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import BOTTOM_ROLE, BUILT_IN, NOTHING, THING, TOP_ROLE, Kind
from elasp.logic.ontology import Ontology
from elasp.logic.printing import Speller, show_axiom
from elasp.logic.profile import in_el_terms

_REQUIREMENT = "unfolding needs a terminology of acyclic definitions and role inclusions"


@dataclass
class Terminology:
    # A fully defined name stands for its concept. Any other is its own label, and what is necessary for it.
    definitions: dict[str, Concept]
    necessary: dict[str, list[Concept]]
    super_roles: dict[str, frozenset[str]]
    # Chains, domains and ranges do no harm until their role is used. These are the refusals for then.
    barred_roles: dict[str, str]

    def require_usable(self, signature: Iterable[tuple[Kind, str]]) -> None:
        for kind, name in signature if self.barred_roles else ():
            for role in sorted(self.super_roles.get(name, [name])) if kind == Kind.ROLE else ():
                if role in self.barred_roles:
                    raise UnsupportedError(self.barred_roles[role])


def beyond_alch(concept: Concept) -> str | None:
    for part in map(in_el_terms, co.subconcepts(concept)):
        if isinstance(part, (co.Some, co.Only)) and part.role in (TOP_ROLE, BOTTOM_ROLE):
            return "the top or bottom role"
        if not isinstance(part, (str, co.And, co.Or, co.Not, co.Some, co.Only)):
            return co.construct_name(part)
    return None


def _is_name(concept: Concept) -> bool:
    return isinstance(concept, str) and concept not in BUILT_IN


def _closure(links: dict[str, list[str]]) -> dict[str, frozenset[str]]:
    reached: dict[str, frozenset[str]] = {}
    for component in components(list(links), lambda role: links.get(role, ())):
        above = (reached.get(other, ()) for role in component for other in links.get(role, ()))
        reached.update(dict.fromkeys(component, frozenset(component).union(*above)))
    return reached


def terminology_of(ontology: Ontology, speller: Speller) -> Terminology:
    """An axiom that cannot be unfolded is refused. Assertions define nothing, and so pass."""
    role_links: defaultdict[str, list[str]] = defaultdict(list)
    barred: dict[str, str] = {}
    synonyms: defaultdict[str, list[str]] = defaultdict(list)
    statements: list[tuple[str, Concept, bool, tuple[ax.Axiom, str, int]]] = []

    def refusal(located: tuple[ax.Axiom, str, int], fault: str) -> UnsupportedError:
        axiom, source, line = located
        return UnsupportedError(
            f"{source}{f':{line}' if line else ''}: {_REQUIREMENT}, but `{show_axiom(axiom, speller)}` {fault}"
        )

    for located in ontology.located_axioms(()):
        axiom = located[0]
        if isinstance(axiom, ax.ASSERTIONS):
            continue
        for concept in ax.axiom_concepts(axiom):
            if not isinstance(concept, str) and (construct := beyond_alch(concept)):
                raise refusal(located, f"uses {construct}")
        match axiom:
            case ax.SubClassOf(str(name), concept) if _is_name(name):
                statements.append((name, concept, False, located))
            case ax.SubClassOf(sub, sup) if sub == NOTHING or sup == THING:
                pass
            case ax.EquivalentClasses(concepts) if names := [str(each) for each in concepts if _is_name(each)]:
                for name in names[1:]:
                    synonyms[name].append(names[0])
                    synonyms[names[0]].append(name)
                statements += [(names[0], each, True, located) for each in concepts if not _is_name(each)]
            case ax.SubPropertyOf((role,), sup):
                role_links[role] += [sup] * (sup != TOP_ROLE)
            case ax.EquivalentProperties(roles):
                for role in roles:
                    role_links[role] += roles
            case ax.SubPropertyOf((role, *_), _) | ax.Domain(role, _) | ax.Range(role, _):
                barred.setdefault(role, str(refusal(located, "is neither")))
            case _:
                raise refusal(located, "is neither")

    chief = {name: min(group) for group in components(list(synonyms), synonyms.__getitem__) for name in group}
    definitions: dict[str, Concept] = {name: other for name, other in chief.items() if name != other}
    necessary: defaultdict[str, list[Concept]] = defaultdict(list)
    for name, concept, is_full, located in sorted(statements, key=lambda statement: not statement[2]):
        own = chief.get(name, name)
        if own in definitions and concept not in (definitions[own], THING, *co.conjuncts(definitions[own])):
            raise refusal(located, f"says more about {speller(Kind.CLASS, name)}, which has a full definition")
        if is_full:
            definitions[own] = concept
        elif own not in definitions:
            necessary[own].append(concept)
    terminology = Terminology(definitions, dict(necessary), _closure(role_links), barred)
    uses = (
        axiom
        for axiom in ontology.written_axioms()
        if isinstance(axiom, (ax.SubClassOf, ax.EquivalentClasses, ax.ClassAssertion))
    )
    for concept in dict.fromkeys(each for axiom in uses for each in ax.axiom_concepts(axiom)) if barred else ():
        terminology.require_usable(co.signature(concept))
    terminology.require_usable(
        (Kind.ROLE, axiom.role) for axiom in ontology.written_axioms() if isinstance(axiom, ax.RoleAssertion)
    )
    terminology.require_usable((Kind.ROLE, column.property) for each in ontology.tables for column in each.columns)
    _refuse_cycles(terminology, speller)
    return terminology


def _refuse_cycles(terminology: Terminology, speller: Speller) -> None:
    def uses(name: str) -> Iterable[str]:
        definitions = terminology.definitions
        concepts = [definitions[name]] if name in definitions else terminology.necessary.get(name, [])
        return [part for concept in concepts for part in co.subconcepts(concept) if isinstance(part, str)]

    for component in components([*terminology.definitions, *terminology.necessary], uses):
        if len(component) > 1 or component[0] in uses(component[0]):
            members, path = set(component), {component[0]: 0}
            while (name := next(each for each in uses(next(reversed(path))) if each in members)) not in path:
                path[name] = len(path)
            cycle = [speller(Kind.CLASS, each) for each in [*list(path)[path[name] :], name]]
            shown = cycle if len(cycle) <= 12 else [*cycle[:10], "...", cycle[-1]]
            raise UnsupportedError(f"{_REQUIREMENT}, but there is a cycle: {' -> '.join(shown)}")
