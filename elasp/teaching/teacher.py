"""Puts a lesson together, and teaches its first two phases: normalisation and completion."""

from __future__ import annotations

from pathlib import Path

from elasp.asp.textbook import Membership
from elasp.common.wording import count
from elasp.errors import LimitError, UnsupportedError
from elasp.logic import axioms as ax
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import Kind
from elasp.logic.printing import show_axiom
from elasp.similarity.fixpoint.measure import FixpointMeasure
from elasp.teaching.blackboard import Blackboard
from elasp.teaching.drawings.drawing import Drawing
from elasp.teaching.lesson import Lesson, Step
from elasp.teaching.notation import axiom_text
from elasp.teaching.phases import derivation, normalisation
from elasp.teaching.phases.model_phases import ModelPhases

MAX_NAMES_IN_AXIOMS = 400
MAX_STEPS = 1000
MAX_EDGES = 300
_ADVICE = (
    "A lesson is best with about a dozen axioms: copy those that matter into a file of their own. "
    "`elasp entails --why` finds them, and `elasp model` and `elasp relax --explain` take large inputs"
)


def _refuse_above(limit: int, amount: int, what: str) -> None:
    if amount > limit:
        raise LimitError(
            f"this is too big to teach with: it has {amount:,} {what}, and the limit is {limit:,}. {_ADVICE}"
        )


class Teacher:
    def __init__(self, bound: FixpointMeasure, query: Concept | None) -> None:
        self._bound, self._reasoner, self._query = bound, bound.reasoner, query
        vocabulary = self._reasoner.vocabulary
        self._board = Blackboard(self._reasoner)
        self._given = self._teachable_axioms()
        self.normalisation = normalisation.Normalisation(self._given, set(vocabulary.ids))
        declared = [*vocabulary.span(Kind.CLASS), *self._reasoner.individuals]
        declared += [self._board.extension.atom(self._board.query_name)] if query else []
        self.derivation = derivation.Derivation(self.normalisation, self._board.extension, declared)
        _refuse_above(MAX_STEPS, len(self.derivation.steps), "completion steps")
        self._axiom_texts = [axiom_text(axiom, self._board.spell) for axiom in self.normalisation.axioms]

    def _teachable_axioms(self) -> list[ax.Axiom]:
        reasoner = self._reasoner
        _refuse_above(MAX_NAMES_IN_AXIOMS, len(reasoner.vocabulary.names) - 4, "names")
        assert reasoner.sources is not None
        located = list(reasoner.sources.ontology().located_axioms())
        located += [(ax.SubClassOf(self._board.query_name, self._query), "query", 0)] if self._query else []
        sizes = (max(2, sum(map(co.printed_size, ax.axiom_concepts(axiom)))) for axiom, _, _ in located)
        _refuse_above(MAX_NAMES_IN_AXIOMS, sum(sizes), "uses of names in its axioms")
        for axiom, source, line in located:
            if construct := normalisation.beyond_the_course(axiom, reasoner.base.ranged_roles):
                raise UnsupportedError(
                    f"{source}{f':{line}' if line else ''}: the lesson's rules do not cover {construct}, as in "
                    f"`{show_axiom(axiom, self._board.spell)}`; leave it out, or use `elasp entails --why`"
                )
        return [axiom for axiom, _, _ in located]

    def lesson(self) -> Lesson:
        self._teach_normalisation()
        self._teach_completion()
        if self._reasoner.is_consistent():
            ModelPhases(self._board, self._bound, self._query, self.derivation.memberships()).teach()
        else:
            text = (
                "⊥ is in the set of something that must exist. The knowledge base is inconsistent, "
                "and the lesson ends here."
            )
            self._board.steps.append(Step(2, "No model", text))
        assert self._reasoner.sources is not None
        paths = self._reasoner.sources.all_paths
        self._board.data["title"] = (
            ", ".join(Path(path).name for path in self._reasoner.sources.paths) or "A knowledge base"
        )
        return Lesson(self._board.steps, self._board.data, self._board.drawings, paths)

    def _teach_normalisation(self) -> None:
        texts, given = self._axiom_texts, len(self._given)
        rules = {name: text for name, text in normalisation.RULES.items() if name.startswith("NF")}
        self._board.data |= {"axioms": texts, "given": given, "normalisation": rules}
        text = (
            "Completion needs each axiom in one of four shapes: C ⊑ D, C₁ ⊓ C₂ ⊑ D, C ⊑ ∃r.D or ∃r.C ⊑ D, "
            "with only names in them."
        )
        text += f" {self._board.spell(Kind.CLASS, self._board.query_name)} stands for the query." if self._query else ""
        self._board.steps.append(Step(0, "The axioms", text, texts[:given]))
        for rule, removed, added in self.normalisation.steps:
            lines = [f"   {texts[removed]}", *(f"-> {texts[place]}" for place in added)]
            text = normalisation.RULES[rule] if added else "Every filler has this range by now, so the axiom can go."
            self._board.steps.append(
                Step(
                    0,
                    rule if rule.startswith("NF") else rule.title(),
                    text,
                    lines,
                    {"removed": removed, "added": added},
                )
            )
        normal = [texts[place] for place in self.normalisation.normal]
        self._board.steps.append(
            Step(
                0,
                "In normal form",
                f"{count(len(normal), 'axiom')}, none of which a rule applies to.",
                normal,
            )
        )

    def _set_name(self, membership: Membership) -> str:
        return f"S({', '.join(map(self._board.name, membership[:-1]))})"

    def _statement(self, membership: Membership) -> str:
        return f"{self._board.name(membership[-1])} ∈ {self._set_name(membership)}"

    def _teach_completion(self) -> None:
        found = self.derivation
        memberships = found.memberships()
        places = {membership: place for place, membership in enumerate(memberships)}
        links = [membership for membership in memberships if len(membership) == 3]
        _refuse_above(MAX_EDGES, len(links), "links")
        drawn = list(dict.fromkeys(node for link in links for node in (link[0], link[2])))
        edges = [(drawn.index(source), self._board.name(role), drawn.index(target)) for source, role, target in links]
        self._board.drawings["links"] = Drawing([self._board.element(node) for node in drawn], edges)
        self._board.data |= {
            "names": {node: self._board.name(node) for membership in memberships for node in membership},
            "contexts": found.contexts,
            "drawn": drawn,
            "facts": memberships,
            "start": len(found.start),
            "rules": dict(derivation.RULES.values()),
            "inferences": [
                [
                    places[each.conclusion],
                    derivation.RULES[each.rule][0],
                    each.axiom,
                    [places[premise] for premise in each.premises],
                ]
                for each in found.inferences
            ],
        }
        sets: dict[Membership, list[str]] = {}

        def grown(membership: Membership) -> str:
            sets.setdefault(membership[:-1], []).append(self._board.name(membership[-1]))
            return f"{self._set_name(membership)} = {{{', '.join(sets[membership[:-1]])}}}"

        text = (
            "S(X) collects what X is subsumed by, and S(X, r) each Y with X ⊑ ∃r.Y. S(X) starts as {X, ⊤}, "
            "and S(X, r) is empty."
        )
        self._board.steps.append(
            Step(1, "The sets", text, list({each[:-1]: grown(each) for each in found.start}.values()))
        )
        for step in found.steps:
            premises = [
                *map(self._statement, step.premises),
                *([self._axiom_texts[step.axiom]] if step.axiom >= 0 else []),
            ]
            lines = [
                f"{',  '.join(premises)}  =>  {self._statement(step.conclusion)}",
                grown(step.conclusion),
            ]
            marks = {
                "fact": places[step.conclusion],
                "axiom": step.axiom,
                "premises": [places[each] for each in step.premises],
            }
            self._board.steps.append(Step(1, *derivation.RULES[step.rule], lines, marks))
        final = [
            f"{self._set_name((*key, 0))} = {{{', '.join(sets[key])}}}"
            for node in found.contexts
            for key in sets
            if key[0] == node
        ]
        self._board.steps.append(
            Step(1, "Saturated", "No rule adds anything. X ⊑ D holds exactly where D or ⊥ is in S(X).", final)
        )
