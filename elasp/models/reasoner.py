"""One loaded knowledge base, and the models that services ask of it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NoReturn

import numpy as np

from elasp.arrays import Ints, ints
from elasp.asp.completion import Completion, confirm, normal_form, uses_nominals
from elasp.asp.entailment import Goal, unsatisfiability_of
from elasp.asp.facts import can_clash
from elasp.asp.justification import justify
from elasp.asp.look_alikes import merge_look_alikes
from elasp.asp.parallel import in_parallel, independent_individuals
from elasp.asp.slicing import Extension, Problem
from elasp.errors import InconsistentError, UnsatisfiableError
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import NOTHING, THING, Kind
from elasp.logic.printing import show, show_axiom
from elasp.logic.vocabulary import THING_NUMBER
from elasp.models.model import Model, from_atoms, side_by_side
from elasp.models.sources import Sources, without_garbage_collection
from elasp.reporting import Notes, stage
from elasp.results import CitedAxiom


@dataclass
class Rooted:
    """A model with the elements of the concepts or individuals that it was made for."""

    model: Model
    roots: Ints


class Reasoner:
    def __init__(self, sources: Sources, allow_new_names: bool) -> None:
        self.sources: Sources | None = sources
        self.allow_new_names = allow_new_names
        self.notes = Notes()
        self.vocabulary, self.base = sources.index(self.notes)
        self.individuals = self.vocabulary.span(Kind.INDIVIDUAL)
        # What services derive once for each knowledge base.
        self.memo: dict[str, Any] = {}
        self._culprit: int | None = None
        self._individual_model: Rooted | None = None
        self._marked_model: tuple[frozenset[Concept], Rooted] | None = None

    def __getstate__(self) -> dict[str, Any]:
        """Another process gets the facts and the model, but not the files."""
        return self.__dict__ | {"sources": None, "notes": Notes(quiet=True), "_marked_model": None}

    def cached(self, section: str, compute: Callable[[Notes], dict[str, Any]]) -> dict[str, Any]:
        return self.sources.cached(section, self.notes, compute) if self.sources else compute(self.notes)

    def extension(self) -> Extension:
        return Extension(self.vocabulary, self.base)

    def show(self, concept: Concept, labels: bool = False) -> str:
        return show(concept, self.vocabulary.spell_with_label if labels else self.vocabulary.spell)

    def note_gaps(self, completion: Completion, notes: Notes | None = None) -> None:
        for role in sorted(completion.unmet_ranges.tolist()):
            (notes or self.notes).gap(
                f"the range of {self.vocabulary.ids[role]} is not a range of the last role of a chain below it. "
                "OWL 2 EL forbids that, so results may be incomplete"
            )

    def individual_problem(self, extension: Extension, keep: Ints) -> tuple[Problem, Ints]:
        """The slice for all individuals, and the node that stands for each."""
        with without_garbage_collection():
            problem, stand_in = merge_look_alikes(extension.problem(self.individuals), keep)
        return problem, stand_in[self.individuals.start : self.individuals.stop]

    def _find_culprit(self, notes: Notes) -> dict[str, Any]:
        if not can_clash(self.base.facts):
            return {"culprit": -1}
        with stage("Checking consistency"):
            problem = self.extension().problem(self.individuals)
            if not can_clash(problem.facts):
                return {"culprit": -1}
            completion = confirm(merge_look_alikes(problem, ints([]))[0], [])
        self.note_gaps(completion, notes)
        return {"culprit": _culprit(completion)}

    def is_consistent(self) -> bool:
        if self._culprit is None:
            self._culprit = self.cached("consistency", self._find_culprit)["culprit"]
        return self._culprit < 0

    def inconsistency(self) -> Goal:
        """What to justify where the knowledge base is inconsistent."""
        if self._culprit is None or self._culprit == THING_NUMBER:
            return unsatisfiability_of(THING)
        return Goal((), self.vocabulary.names[self._culprit], NOTHING)

    def require_consistent(self) -> None:
        if not self.is_consistent():
            raise InconsistentError("the knowledge base is inconsistent" + self._because(self.inconsistency()))

    def refuse_unsatisfiable(self, concept: Concept) -> NoReturn:
        cause = self._because(unsatisfiability_of(concept))
        raise UnsatisfiableError(f"`{self.show(concept)}` is unsatisfiable: nothing can be an instance of it{cause}")

    def _because(self, goal: Goal) -> str:
        axioms = self.justify([goal])
        return "".join([", because of:" if axioms else "", *(f"\n    {axiom}" for axiom in axioms)])

    def justify(self, goals: list[Goal], labels: bool = False) -> list[CitedAxiom]:
        if self.sources is None:
            return []
        located = list(self.sources.ontology().located_axioms())
        with stage("Finding the axioms responsible"), without_garbage_collection():
            positions = justify(self.vocabulary, self.base, [axiom for axiom, _, _ in located], goals)
        speller = self.vocabulary.spell_with_label if labels else self.vocabulary.spell
        found = [located[position] for position in positions]
        return [CitedAxiom(show_axiom(axiom, speller), source, line or None) for axiom, source, line in found]

    def marks(self, extension: Extension, concepts: Iterable[Concept]) -> Ints:
        """The individuals and data values that count as names where these concepts are asked about."""
        return np.union1d(self.base.marks, ints([extension.atom(value) for value in values_in(concepts)]))

    def individual_model(self, concepts: Iterable[Concept] = ()) -> Rooted:
        """The model of the individuals, in which the values that the concepts name count as names."""
        extension = self.extension()
        usual = set(self.base.marks.tolist())
        # A value that the knowledge base never mentions cannot hold of any of its elements.
        extra = frozenset(
            value
            for value in values_in(concepts)
            if (node := extension.atom(value)) < extension.first_node and node not in usual
        )
        if extra:
            marked = self._marked_model
            if marked is None or marked[0] != extra:
                marks = self.marks(extension, extra)
                marked = self._marked_model = extra, self._restore(self._model_values(marks, self.notes))
            return marked[1]
        if self._individual_model is None:
            values = self.cached("model", lambda notes: self._model_values(self.base.marks, notes))
            self._individual_model = self._restore(values)
        return self._individual_model

    def unmerged_model(self, individuals: list[int]) -> Rooted:
        """The model around a few individuals, in which look-alikes stay apart."""
        self.require_consistent()
        return self._rooted(self.extension().problem(individuals), individuals, self.base.marks)

    def _restore(self, values: dict[str, Any]) -> Rooted:
        self._culprit = values["culprit"]
        self.require_consistent()
        return Rooted(Model(*(values[field] for field in Model._fields)), values["roots"])

    def _model_values(self, marks: Ints, notes: Notes) -> dict[str, Any]:
        with stage("Building the canonical model"):
            problem, stand_ins = self.individual_problem(self.extension(), marks)
            completion = in_parallel(lambda part: normal_form(part, marks), independent_individuals(problem))
            model, roots = from_atoms(stand_ins, completion.atoms["name"], completion.atoms["normal_edge"])
        self.note_gaps(completion, notes)
        return {**model._asdict(), "roots": roots, "culprit": _culprit(completion)}

    def concept_model(
        self,
        extension: Extension,
        concepts: Sequence[Concept],
        marks: Ints | None = None,
        inhabited: bool = False,
    ) -> Rooted:
        """The canonical models of the concepts, as one. A root is -1 where its concept is unsatisfiable.

        Concepts that are known to be `inhabited` cannot affect each other, and so always share one run.
        """
        self.require_consistent()
        if marks is None:
            marks = self.marks(extension, concepts)
        roots = [extension.instance_of(concept) for concept in concepts]
        whole = extension.problem(roots)
        # Through a nominal, assuming an instance of one concept could change another's model.
        if inhabited or len(roots) == 1 or not (uses_nominals(whole) or len(whole.roots) > len(roots) + 1):
            return self._rooted(whole, roots, marks)
        parts = [self._rooted(extension.problem([root]), [root], marks) for root in roots]
        model, shifts = side_by_side([part.model for part in parts])
        elements = [
            -1 if part.roots[0] < 0 else part.roots[0] + shift for part, shift in zip(parts, shifts, strict=True)
        ]
        return Rooted(model, ints(elements))

    def _rooted(self, problem: Problem, roots: list[int], marks: Ints) -> Rooted:
        completion = normal_form(problem, marks)
        self.note_gaps(completion)
        model, elements = from_atoms(ints(roots), completion.atoms["name"], completion.atoms["normal_edge"])
        if not completion.consistent:
            elements[np.isin(roots, completion.empty) | (len(roots) == 1)] = -1
        return Rooted(model, elements)

    def class_model(self, extension: Extension, classes: list[int], marks: Ints) -> Rooted:
        """As `concept_model`, for very many classes."""
        self.require_consistent()
        with stage("Building the canonical model"):
            completion = normal_form(extension.problem(classes), marks)
            self.note_gaps(completion)
            model, roots = from_atoms(ints(classes), completion.atoms["name"], completion.atoms["normal_edge"])
            roots[np.isin(classes, completion.empty)] = -1
            unsettled = np.isin(classes, completion.conditional) & (roots >= 0)
            if unsettled.any():
                names = [extension.name_of(node) for node in ints(classes)[unsettled].tolist()]
                settled = self.concept_model(extension, names, marks)
                model, (_, shift) = side_by_side([model, settled.model])
                roots[unsettled] = np.where(settled.roots < 0, -1, settled.roots + shift)
        return Rooted(model, roots)

    def satisfiable_model(self, extension: Extension, concepts: Sequence[Concept], marks: Ints | None = None) -> Rooted:
        rooted = self.concept_model(extension, concepts, marks)
        for concept, root in zip(concepts, rooted.roots.tolist(), strict=True):
            if root < 0:
                self.refuse_unsatisfiable(concept)
        return rooted


def values_in(concepts: Iterable[Concept]) -> list[Concept]:
    parts = (part for concept in concepts for part in co.subconcepts(concept))
    return [part for part in parts if isinstance(part, (co.Nominal, co.DataValue))]


def _culprit(completion: Completion) -> int:
    return -1 if completion.consistent else int(completion.empty.min())
