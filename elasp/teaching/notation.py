"""Concepts and axioms in the notation of textbooks."""

from __future__ import annotations

from elasp.logic import axioms as ax
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import NOTHING, OWL, THING, XSD, Kind
from elasp.logic.printing import Speller, show, show_axiom
from elasp.logic.vocabulary import Vocabulary

# Marks the names that normalisation invents. No reader lets a NUL into a name.
FRESH = "\0"
_BOUNDS = {"min": "≥", "max": "≤", "exactly": "="}
# What follows a literal in place of its datatype. The float 1.5 is not the decimal 1.5, and so says what it is.
_SUFFIXES = {
    **dict.fromkeys((XSD + name for name in ("integer", "decimal", "boolean", "date", "dateTime")), ""),
    OWL + "rational": "",
    XSD + "float": " (float)",
    XSD + "double": " (double)",
}


def plain_speller(vocabulary: Vocabulary) -> Speller:
    """Labels where they are unambiguous, quoted only where they hold spaces or marks."""

    def spell(kind: Kind, name: str) -> str:
        if name.startswith(FRESH):
            return name.removeprefix(FRESH)
        return {THING: "⊤", NOTHING: "⊥"}.get(name) or vocabulary.spell_with_label(kind, name)

    return spell


def concept_text(concept: Concept, spell: Speller) -> str:
    def inner(part: Concept) -> str:
        is_bare = isinstance(part, (str, co.Nominal, co.Some, co.Only, co.Not))
        return concept_text(part, spell) if is_bare else f"({concept_text(part, spell)})"

    match concept:
        case co.And(operands):
            return " ⊓ ".join(map(inner, operands))
        case co.Some(role, filler):
            return f"∃{spell(Kind.ROLE, role)}.{inner(filler)}"
        case co.Or(operands):
            return " ⊔ ".join(map(inner, operands))
        case co.Only(role, filler):
            return f"∀{spell(Kind.ROLE, role)}.{inner(filler)}"
        case co.Cardinality(role, bound, number, filler):
            return f"{_BOUNDS[bound]}{number} {spell(Kind.ROLE, role)}.{inner(filler)}"
        case co.DataValue(data_property, lexical, datatype) if datatype in _SUFFIXES:
            return f"{spell(Kind.DATA_PROPERTY, data_property)} value {lexical}{_SUFFIXES[datatype]}"
        case co.Not(operand):
            return f"¬{inner(operand)}"
    return show(concept, spell)


def axiom_text(axiom: ax.Axiom, spell: Speller) -> str:
    match axiom:
        case ax.SubClassOf(sub, sup):
            return f"{concept_text(sub, spell)} ⊑ {concept_text(sup, spell)}"
        case ax.EquivalentClasses(concepts):
            return " ≡ ".join(concept_text(each, spell) for each in concepts)
        case ax.DisjointClasses(concepts):
            return f"disjoint({', '.join(concept_text(each, spell) for each in concepts)})"
        case ax.Domain(role, concept) | ax.Range(role, concept):
            return f"{type(axiom).__name__.lower()}({spell(Kind.ROLE, role)}): {concept_text(concept, spell)}"
        case ax.SubPropertyOf(chain, sup):
            return f"{' ∘ '.join(spell(Kind.ROLE, role) for role in chain)} ⊑ {spell(Kind.ROLE, sup)}"
        case ax.ClassAssertion(individual, concept):
            text = concept_text(concept, spell)
            return f"{text if isinstance(concept, str) else f'({text})'}({spell(Kind.INDIVIDUAL, individual)})"
        case ax.RoleAssertion(subject, role, target):
            return f"{spell(Kind.ROLE, role)}({spell(Kind.INDIVIDUAL, subject)}, {spell(Kind.INDIVIDUAL, target)})"
    return show_axiom(axiom, spell)
