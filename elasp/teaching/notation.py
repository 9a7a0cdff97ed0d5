"""Concepts and axioms in the notation of textbooks."""

from __future__ import annotations

from elasp.logic import axioms as ax
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import NOTHING, THING, Kind
from elasp.logic.printing import Speller, show, show_axiom
from elasp.logic.vocabulary import Vocabulary

# Marks the names that normalisation invents. No reader lets a NUL into a name.
FRESH = "\0"


def plain_speller(vocabulary: Vocabulary) -> Speller:
    """Labels where they are unambiguous, quoted only where they hold spaces or marks."""

    def spell(kind: Kind, name: str) -> str:
        if name.startswith(FRESH):
            return name.removeprefix(FRESH)
        return {THING: "⊤", NOTHING: "⊥"}.get(name) or vocabulary.spell_with_label(kind, name)

    return spell


def concept_text(concept: Concept, spell: Speller) -> str:
    def inner(part: Concept) -> str:
        return (
            f"({concept_text(part, spell)})" if isinstance(part, (co.And, co.DataValue)) else concept_text(part, spell)
        )

    match concept:
        case co.And(operands):
            return " ⊓ ".join(map(inner, operands))
        case co.Some(role, filler):
            return f"∃{spell(Kind.ROLE, role)}.{inner(filler)}"
        case co.Not(operand):
            return f"¬{inner(operand)}"
    return show(concept, spell)


def axiom_text(axiom: ax.Axiom, spell: Speller) -> str:
    match axiom:
        case ax.SubClassOf(sub, sup):
            return f"{concept_text(sub, spell)} ⊑ {concept_text(sup, spell)}"
        case ax.EquivalentClasses(concepts):
            return " ≡ ".join(concept_text(each, spell) for each in concepts)
        case ax.SubPropertyOf(chain, sup):
            return f"{' ∘ '.join(spell(Kind.ROLE, role) for role in chain)} ⊑ {spell(Kind.ROLE, sup)}"
        case ax.ClassAssertion(individual, concept):
            text = concept_text(concept, spell)
            return f"{text if isinstance(concept, str) else f'({text})'}({spell(Kind.INDIVIDUAL, individual)})"
        case ax.RoleAssertion(subject, role, target):
            return f"{spell(Kind.ROLE, role)}({spell(Kind.INDIVIDUAL, subject)}, {spell(Kind.INDIVIDUAL, target)})"
    return show_axiom(axiom, spell)
