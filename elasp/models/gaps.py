"""What a knowledge base holds that the reasoner cannot use in full."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable

from elasp.asp.facts.fact_base import FactBase
from elasp.asp.facts.forms import Form
from elasp.asp.facts.roles import inverses_in_part
from elasp.common.wording import count, listing
from elasp.errors import OutsideELWarning
from elasp.logic import axioms as ax
from elasp.logic.ontology import Ontology
from elasp.logic.printing import show_range
from elasp.logic.profile import unsupported_kind
from elasp.logic.values.data_ranges import Datatype
from elasp.logic.vocabulary import Vocabulary
from elasp.notes import Notes


def why_not_used(vocabulary: Vocabulary, base: FactBase) -> Callable[[ax.Axiom], str | None]:
    """Gives for an axiom why it is not used in full, or None where it is."""
    in_part = {vocabulary.names[role] for role in inverses_in_part(base)}

    def reason(axiom: ax.Axiom) -> str | None:
        if type(axiom) is ax.InverseProperties and not in_part.isdisjoint((axiom.first, axiom.second)):
            return "SymmetricObjectProperty" if axiom.first == axiom.second else "InverseObjectProperties"
        return unsupported_kind(axiom)

    return reason


def note_gaps(ontology: Ontology, vocabulary: Vocabulary, base: FactBase, notes: Notes) -> None:
    axioms = ontology.written_axioms()
    if not base.atoms:  # every concept outside EL becomes one
        axioms = (each for each in axioms if type(each) not in (ax.SubClassOf, ax.EquivalentClasses))
    kinds = Counter(filter(None, map(why_not_used(vocabulary, base), axioms)))
    if kinds:
        notes.warn(
            f"{count(kinds.total(), 'axiom')} outside OWL 2 EL {'was' if kinds.total() == 1 else 'were'} used only "
            "in part or not at all, so results may be incomplete: "
            + ", ".join(f"{kind} ({number:,})" for kind, number in kinds.most_common())
            + ". `elasp check` lists them",
            OutsideELWarning,
        )
    _note_foreign_datatypes(base, notes)


def _note_foreign_datatypes(base: FactBase, notes: Notes) -> None:
    """Such a literal matches an equal text, which is all that matters until axioms speak of values."""
    has_ranges = any(not isinstance(second, str) for parts in base.ranges.values() for _, second in parts)
    if base.foreign_datatypes and (has_ranges or base.has_keys or (base.facts[:, 0] == Form.FUNCTIONAL).any()):
        notes.gap(
            "some values are compared only by their text, so results may be incomplete. Their datatype is unknown, "
            f"or they do not fit it: {listing([show_range((Datatype(iri),)) for iri in base.foreign_datatypes])}"
        )
