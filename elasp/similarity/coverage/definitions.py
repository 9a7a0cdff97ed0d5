"""Puts a query into the form that `coverage` scores: checked, with defined classes unfolded, and without repeats."""

from __future__ import annotations

from collections import defaultdict
from typing import Any

from elasp.formats.el.reader import parse_concept
from elasp.formats.el.typed_names import Names
from elasp.logic import axioms as ax
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import BUILT_IN, TOP_ROLE
from elasp.logic.printing import show
from elasp.logic.profile import beyond_el
from elasp.models.reasoner import Reasoner


def is_list_of_restrictions(concept: Concept) -> bool:
    """Whether it is a conjunction of `r some A`, which has that form already."""
    parts = co.conjuncts(concept)
    flat = {each for each in parts if type(each) is co.Some and type(each.filler) is str and each.role != TOP_ROLE}
    return 0 < len(flat) == len(parts)


def unusable_part(concept: Concept, is_inside: bool = False) -> tuple[str, Concept] | None:
    """The first construct that has no score, with where it stands."""
    if isinstance(concept, co.Not) and is_inside:
        return "`not` inside a restriction", concept
    if isinstance(concept, co.Some) and concept.role == TOP_ROLE:
        return "the top role", concept
    if isinstance(concept, (co.DataValue, co.DataSome)) and (construct := beyond_el(concept, False)):
        return construct, concept
    if isinstance(concept, (co.Only, co.Cardinality, co.HasSelf, co.Opaque)):
        return co.construct_name(concept), concept
    is_inside = is_inside or isinstance(concept, co.Some)
    return next(filter(None, (unusable_part(child, is_inside) for child in co.children(concept))), None)


def _collect(reasoner: Reasoner) -> dict[str, Any]:
    assert reasoner.sources is not None
    found: defaultdict[str, dict[Concept, None]] = defaultdict(dict)
    for axiom in reasoner.sources.ontology().written_axioms():
        for name in axiom.concepts if isinstance(axiom, ax.EquivalentClasses) else ():
            if isinstance(name, str) and name not in BUILT_IN:
                found[name].update((each, None) for each in ax.axiom_concepts(axiom) if each != name)
    single = {name: next(iter(each)) for name, each in found.items() if len(each) == 1}
    # In a definition, `not` means more than "not known to be".
    usable = {name: each for name, each in single.items() if not unusable_part(each, is_inside=True)}
    return {"definitions": {name: show(_written_out(each)) for name, each in usable.items()}}


def _written_out(concept: Concept) -> Concept:
    """A comparison does not show its datatype, and so reads back alike only if that is the usual one."""
    if isinstance(concept, co.Comparison) and not concept.range[0][0].endswith("#decimal"):
        return co.DataSome(concept.property, concept.range)
    return co.rename_outermost(concept, lambda _, name: name, _written_out)


class Definitions:
    def __init__(self, reasoner: Reasoner) -> None:
        self._reasoner = reasoner
        self._texts: dict[str, str] | None = None

    def texts(self) -> dict[str, str]:
        """Of each class that has exactly one definition."""
        if self._texts is None:
            self._texts = self._reasoner.cached("definitions", lambda _: _collect(self._reasoner))["definitions"]
        return self._texts

    def unfolded(self, concept: Concept, open_names: frozenset[str] = frozenset()) -> Concept:
        if isinstance(concept, str) and concept not in open_names and concept in self.texts():
            names = Names({}, lambda _, name: name, lambda _: set(), self._reasoner.base.datatypes)
            return self.unfolded(parse_concept(self.texts()[concept], names), open_names | {concept})
        if isinstance(concept, co.Some):
            return concept
        return co.rename_outermost(concept, lambda _, name: name, lambda each: self.unfolded(each, open_names))


def without_repeats(concept: Concept) -> Concept:
    """Conjuncts that differ only in the order of their own parts count once."""
    if isinstance(concept, str) or (isinstance(concept, co.Some) and isinstance(concept.filler, str)):
        return concept
    if isinstance(concept, co.And):
        distinct: dict[Concept, Concept] = {}
        for part in map(without_repeats, concept.operands):
            distinct.setdefault(_ordered(part), part)
        return co.conjunction(distinct.values())
    return co.rename_outermost(concept, lambda _, name: name, without_repeats)


def _ordered(concept: Concept) -> Concept:
    if isinstance(concept, (co.And, co.Or)):
        return type(concept)(tuple(sorted(map(_ordered, concept.operands), key=show)))
    if isinstance(concept, co.Some) and isinstance(concept.filler, str):
        return concept
    return co.rename_outermost(concept, lambda _, name: name, _ordered)
