"""One loaded knowledge base, and the models that services ask of it."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NoReturn, TypeVar, cast

import numpy as np

from elasp.asp.completion import Completion, confirm, uses_nominals
from elasp.asp.entailment import Goal, pose, unsatisfiability_of
from elasp.asp.facts.forms import can_clash
from elasp.asp.justification import justify
from elasp.asp.problems.slicing import Extension, Problem
from elasp.asp.shapes import known_normal_form
from elasp.common.arrays import Ints, ints, joined
from elasp.common.wording import listing
from elasp.errors import InconsistentError, UnsatisfiableError, UnsupportedError
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import NOTHING, THING, Kind
from elasp.logic.printing import show, show_axiom
from elasp.logic.vocabulary import THING_NUMBER
from elasp.models.canonical.model import Rooted, from_atoms, side_by_side
from elasp.models.canonical.reading import values_of, with_ranges_apart
from elasp.models.canonical.values import Values
from elasp.models.individuals.building import build
from elasp.models.individuals.individuals import Individuals
from elasp.models.individuals.views import Aspects, Views, values_in
from elasp.models.labelling import labels_are_wanted
from elasp.models.reuse.sections import reusing
from elasp.models.sources import Sources, without_garbage_collection
from elasp.notes import Notes
from elasp.results import CitedAxiom
from elasp.runtime.progress import stage

_UNMET_RANGES = (
    "results may be incomplete: OWL 2 EL forbids a role a range that the last role of a chain below it lacks, "
    "but some roles have one"
)
_NEEDING_CASES = "results may be incomplete: more might follow from a split into cases on a property's values"
_Derived = TypeVar("_Derived")


class Reasoner:
    """It gives three kinds of model: of all individuals, of some concepts, and of some named classes or individuals."""

    def __init__(self, sources: Sources, allow_new_names: bool, quiet: bool = False) -> None:
        self.sources: Sources | None = sources
        self.allow_new_names = allow_new_names
        self.notes = Notes(quiet=quiet)
        self.vocabulary, self.base = sources.index(self.notes)
        self.individuals = self.vocabulary.span(Kind.INDIVIDUAL)
        self._derived: dict[Callable[[Reasoner], object], object] = {}
        self._culprit: int | None = None
        self._individual_model: Individuals | None = None

    def __getstate__(self) -> dict[str, Any]:
        """Another process gets the facts and the models, but not the files."""
        return self.__dict__ | {"sources": None, "notes": Notes(quiet=True)}

    def derived(self, derive: Callable[[Reasoner], _Derived]) -> _Derived:
        """What a module's function or class makes of this knowledge base. It is called once, and workers inherit it."""
        if derive not in self._derived:
            self._derived[derive] = derive(self)
        return cast(_Derived, self._derived[derive])

    def cached(self, section: str, compute: Callable[[Notes], dict[str, Any]]) -> dict[str, Any]:
        if self.sources and self.sources.addition:
            compute = reusing(self.sources, section, compute, _stored_by)
        return self.sources.cached(section, self.notes, compute) if self.sources else compute(self.notes)

    def extension(self) -> Extension:
        return Extension(self.vocabulary, self.base)

    def show(self, concept: Concept, labels: bool = False) -> str:
        return show(concept, self.vocabulary.speller(labels))

    def spell_in_message(self, kind: Kind, name: str) -> str:
        return self.vocabulary.speller(labels_are_wanted.get())(kind, name)

    def mention(self, concept: Concept) -> str:
        return show(concept, self.spell_in_message)

    def note_gaps(self, completion: Completion, notes: Notes | None = None) -> None:
        notes = notes or self.notes
        for nodes, message in ((completion.unmet_ranges, _UNMET_RANGES), (completion.needing_cases, _NEEDING_CASES)):
            if ids := sorted(self.vocabulary.ids[node] for node in nodes.tolist() if node < len(self.vocabulary.ids)):
                notes.gap_once(message, listing(ids))

    def _find_culprit(self, notes: Notes) -> dict[str, Any]:
        if not can_clash(self.base.facts):
            return {"culprit": -1}
        with stage("Checking consistency"):
            problem = self.extension().problem_of_everyone()
            if not can_clash(problem.facts):
                return {"culprit": -1}
            completion = confirm(problem, [])
        self.note_gaps(completion, notes)
        return {"culprit": self._culprit_in(completion)}

    def _culprit_in(self, completion: Completion) -> int:
        """An individual that cannot exist, or else Thing."""
        clashing = (each for each in completion.empty.tolist() if each == THING_NUMBER or each in self.individuals)
        return -1 if completion.consistent else min(clashing, default=THING_NUMBER)

    def is_consistent(self) -> bool:
        if self._culprit is None:
            self._culprit = self.stored_consistency()["culprit"]
        return self._culprit < 0

    def stored_consistency(self) -> dict[str, Any]:
        return self.cached("consistency", self._find_culprit)

    def inconsistency(self) -> Goal:
        """What to justify where the knowledge base is inconsistent."""
        if self._culprit is None or self._culprit == THING_NUMBER:
            return unsatisfiability_of(THING)
        return Goal((), self.vocabulary.names[self._culprit], NOTHING)

    def require_consistent(self) -> None:
        if not self.is_consistent():
            raise InconsistentError("the knowledge base is inconsistent" + self._because(self.inconsistency()))

    def require_individuals(self, advice: str = "") -> None:
        if not self.individuals:
            raise UnsupportedError(
                "the knowledge base has no individuals; add assertions such as `web1 Type Server`, "
                f"or an annotation file{advice}"
            )

    def refuse_unsatisfiable(self, concept: Concept) -> NoReturn:
        ranges = (each for each in co.subconcepts(concept) if isinstance(each, co.DataSome))
        empty = next((each for each in ranges if self.extension().region_of(each) is None), None)
        cause = self._because(unsatisfiability_of(concept))
        cause = cause or (f", because the range in `{self.mention(empty)}` is empty" if empty else "")
        raise UnsatisfiableError(f"`{self.mention(concept)}` is unsatisfiable: nothing can be an instance of it{cause}")

    def _because(self, goal: Goal) -> str:
        axioms = self.justify([goal], labels_are_wanted.get())
        return "".join([", because of:" if axioms else "", *(f"\n    {axiom}" for axiom in axioms)])

    def justify(self, goals: list[Goal], labels: bool = False) -> list[CitedAxiom]:
        if self.sources is None:
            return []
        ontology = self.sources.ontology()
        with stage("Finding the axioms responsible"), without_garbage_collection():
            for rows_about in (self._individuals_behind(goals), None) if ontology.tables else (None,):
                located = list(ontology.located_axioms(rows_about))
                axioms = [axiom for axiom, _, _ in located]
                positions = justify(self.vocabulary, self.base, axioms, goals, self.is_consistent())
                if positions is not None:
                    break
        speller = self.vocabulary.speller(labels)
        found = [located[position] for position in positions or ()]
        return [CitedAxiom(show_axiom(axiom, speller), source, line or None) for axiom, source, line in found]

    def _individuals_behind(self, goals: list[Goal]) -> set[str]:
        """Those whose rows nearly always suffice: the ones that clingo sees, and all that they link to."""
        found: set[int] = set()
        for goal in goals:
            problem = pose(self.extension(), goal)[0]
            found.update(node for node in problem.nodes.tolist() if node in self.individuals)
            found.update(subject for _, subject in (problem.everyone.needed_by.values() if problem.everyone else ()))
        frontier = found
        while frontier:
            subjects = ints(list(frontier))
            frontier = (
                set(joined(each.objects[np.isin(each.subjects, subjects)] for each in self.base.links).tolist()) - found
            )
            found |= frontier
        return {self.vocabulary.names[node] for node in found}

    def marks(self, extension: Extension, concepts: Iterable[Concept]) -> Ints:
        """The individuals and data values that count as names where these concepts are asked about."""
        own = [extension.tested(value) for value in values_in(itertools.filterfalse(co.lists_terms, concepts))]
        return np.union1d(self.base.marks, ints(own)) if own else self.base.marks

    def model_of_individuals(self) -> Individuals:
        if self._individual_model is None:
            stored = self.stored_model()
            self._culprit = stored["culprit"]
            self.require_consistent()
            self._individual_model = Individuals(stored, self.base, self.individuals)
        return self._individual_model

    def stored_model(self) -> dict[str, Any]:
        return self.cached("model", self._build_model)

    def _build_model(self, notes: Notes) -> dict[str, Any]:
        with stage("Building the canonical model"), without_garbage_collection():
            stored, completion = build(self.extension(), self.individuals)
        self.note_gaps(completion, notes)
        return stored | {"culprit": self._culprit_in(completion)}

    def normal_model(self, extension: Extension, concepts: Sequence[Concept] = (), numbers: bool = False) -> Rooted:
        """That of the individuals, in the normal form for a question about the concepts.

        With `numbers`, successors whose numbers differ stay apart.
        """
        views = self.derived(views_of)
        with stage("Building the canonical model"):
            aspects = Aspects.of(extension, concepts, numbers)
            return views.whole(extension, aspects, lambda section, make: self.cached(section, lambda _: make()))

    def model_of_concepts(
        self, extension: Extension, concepts: Sequence[Concept], marks: Ints | None = None, inhabited: bool = False
    ) -> Rooted:
        """The canonical models of the concepts, as one. An unsatisfiable concept is refused.

        Concepts that are known to be `inhabited` cannot affect each other, and so always share one run.
        """
        self.require_consistent()
        marks = self.marks(extension, concepts) if marks is None else marks
        rooted = self._assuming_instances(extension, concepts, marks, inhabited)
        for concept, root in zip(concepts, rooted.roots.tolist(), strict=True):
            if root < 0:
                self.refuse_unsatisfiable(concept)
        return rooted

    def model_of_names(self, extension: Extension, nodes: list[int], marks: Ints) -> Rooted:
        """For very many classes, or for a few individuals with all that tells them apart.

        A root is -1 where its class is unsatisfiable.
        """
        self.require_consistent()
        with stage("Building the canonical model"):
            rooted, completion = self._normal_form(extension.problem(nodes, for_model=True), nodes, marks)
            unsettled = np.isin(nodes, completion.conditional) & (rooted.roots >= 0)
            if unsettled.any():
                classes = [extension.label_of(node) for node in ints(nodes)[unsettled].tolist()]
                settled = self._assuming_instances(extension, classes, marks, False)
                model, (_, shift) = side_by_side([rooted.model, settled.model])
                rooted = Rooted(model, rooted.roots, Values.side_by_side([rooted.values, settled.values], [0, shift]))
                rooted.roots[unsettled] = np.where(settled.roots < 0, -1, settled.roots + shift)
        return rooted

    def _assuming_instances(
        self, extension: Extension, concepts: Sequence[Concept], marks: Ints, inhabited: bool
    ) -> Rooted:
        roots = [extension.instance_of(concept) for concept in concepts]
        whole = extension.problem(roots, for_model=True)
        # Through a nominal, assuming an instance of one concept could change another's model.
        if inhabited or len(roots) == 1 or not (uses_nominals(whole) or len(whole.roots) > len(roots) + 1):
            return self._normal_form(whole, roots, marks)[0]
        parts = [self._normal_form(extension.problem([root], for_model=True), [root], marks)[0] for root in roots]
        model, shifts = side_by_side([part.model for part in parts])
        elements = [
            -1 if part.roots[0] < 0 else part.roots[0] + shift for part, shift in zip(parts, shifts, strict=True)
        ]
        return Rooted(model, ints(elements), Values.side_by_side([part.values for part in parts], shifts))

    def _normal_form(self, problem: Problem, roots: list[int], marks: Ints) -> tuple[Rooted, Completion]:
        problem, ranges = with_ranges_apart(problem)
        completion = known_normal_form(problem, np.union1d(marks, ranges) if len(ranges) else marks)
        self.note_gaps(completion)
        names = completion.atoms["name"]
        names = names[~np.isin(names[:, 1], np.setdiff1d(ranges, marks))] if len(ranges) else names
        model, elements = from_atoms(ints(roots), names, completion.atoms["normal_edge"])
        elements[np.isin(roots, completion.empty) | (len(roots) == 1 and not completion.consistent)] = -1
        return Rooted(model, elements, values_of(problem, completion, model)), completion


def may_clash(reasoner: Reasoner) -> bool:
    return can_clash(reasoner.base.facts)


def views_of(reasoner: Reasoner) -> Views:
    return Views(reasoner.model_of_individuals(), reasoner.base)


def _stored_by(sources: Sources, section: str) -> dict[str, Any]:
    """A section of another knowledge base. A reasoner of its own leaves that one's warnings as they are."""
    reasoner = Reasoner(sources, False, quiet=True)
    return reasoner.stored_model() if section == "model" else reasoner.stored_consistency()
