"""Puts a lesson together, and teaches its first two phases: normalisation and completion."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from elasp.asp.textbook import Membership
from elasp.common.wording import count, listing
from elasp.errors import UnsupportedError
from elasp.logic import axioms as ax
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import Kind
from elasp.logic.vocabulary import NOTHING_NUMBER
from elasp.services.reasoning.entailment import entails
from elasp.similarity.binding import bind
from elasp.similarity.fixpoint.measure import FixpointMeasure, as_equations
from elasp.teaching.blackboard import Blackboard
from elasp.teaching.drawings.drawing import Drawing
from elasp.teaching.el_part import beyond_the_course, el_part
from elasp.teaching.goal import Goal, Outcome
from elasp.teaching.lesson import Lesson, Step
from elasp.teaching.limits import MAX_EDGES, MAX_NAMES_IN_AXIOMS, MAX_STEPS, refuse_above
from elasp.teaching.notation import axiom_text
from elasp.teaching.phases import derivation, normalisation
from elasp.teaching.phases.goal_steps import GoalSteps
from elasp.teaching.phases.model_phases import ModelPhases


class Teacher:
    def __init__(self, bound: FixpointMeasure, query: Concept | None, goal: Sequence[ax.Axiom] = ()) -> None:
        self._whole = whole = bound.reasoner
        assert whole.sources is not None
        refuse_above(MAX_NAMES_IN_AXIOMS, len(whole.vocabulary.names) - 4, "names")
        self._sources, self._notes, self._query = whole.sources, whole.notes, query
        self._reasoner, self._omissions = el_part(whole)
        self._bound = (
            as_equations(bind(self._reasoner, bound.settings), "be shown in a lesson") if self._omissions else bound
        )
        vocabulary = self._reasoner.vocabulary
        self._board = Blackboard(self._reasoner, is_partial=bool(self._omissions))
        self._goal = Goal(goal, self._reasoner, self._board) if goal else None
        self._given = self._teachable_axioms()
        self.normalisation = normalisation.Normalisation(self._given, set(vocabulary.ids))
        declared = [*vocabulary.span(Kind.CLASS), *self._reasoner.individuals]
        declared += [self._board.extension.atom(self._board.query_name)] if query else []
        declared += [target.context for target in self._goal.targets] if self._goal else []
        self.derivation = derivation.Derivation(self.normalisation, self._board.extension, declared)
        refuse_above(MAX_STEPS, len(self.derivation.steps), "completion steps")
        individuals = self._reasoner.individuals
        self._outcome = Outcome(self._goal, self.normalisation, self.derivation, individuals) if self._goal else None
        self._axiom_texts = [axiom_text(axiom, self._board.spell) for axiom in self.normalisation.axioms]

    def _teachable_axioms(self) -> list[ax.Axiom]:
        assert self._reasoner.sources is not None
        axioms = list(self._reasoner.sources.ontology().axioms())
        axioms += self._goal.definitions if self._goal else []
        if self._query:
            axioms.append(ax.SubClassOf(self._board.query_name, self._query))
            if construct := beyond_the_course(axioms[-1], self._reasoner.base.ranged_roles):
                raise UnsupportedError(
                    f"query: the lesson's rules do not cover {construct}, as in `{self._reasoner.show(self._query)}`; "
                    "leave it out"
                )
        sizes = (max(2, sum(map(co.printed_size, ax.axiom_concepts(axiom)))) for axiom in axioms)
        refuse_above(MAX_NAMES_IN_AXIOMS, sum(sizes), "uses of names in its axioms")
        return axioms

    def lesson(self) -> Lesson:
        if self._omissions:
            self._tell_omissions()
        entailed = None
        if self._goal and self._outcome:
            entailed = self._teach_goal(self._goal, self._outcome)
        else:
            self._teach_all()
        self._board.data["title"] = ", ".join(Path(path).name for path in self._sources.paths) or "A knowledge base"
        return Lesson(self._board.steps, self._board.data, self._board.drawings, self._sources.all_paths, entailed)

    def _teach_goal(self, goal: Goal, outcome: Outcome) -> bool:
        """Gives whether it follows."""
        memberships = self.derivation.memberships()
        steps = GoalSteps(self._board, goal, outcome, memberships)
        self._board.data["goal"] = {
            "text": steps.asked,
            "axioms": sorted(outcome.axioms),
            "facts": [place for place, each in enumerate(memberships) if each in outcome.facts],
        }
        steps.state()
        self._teach_normalisation()
        self._teach_completion()
        if outcome.missed is None:
            steps.confirm()
            return True
        follows_anyway = entails(self._whole, [goal.axiom], why=False, labels=False).entailed
        steps.refute(outcome.missed, follows_anyway, self._reasoner.individuals)
        return follows_anyway

    def _teach_all(self) -> None:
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

    def _tell_omissions(self) -> None:
        rows, lines, places = [], [], []
        for axiom, source, line, construct, kept in self._omissions:
            place = Path(source).name + f":{line}" * bool(line)
            texts = [axiom_text(each, self._board.spell) for each in (axiom, *kept)]
            outcome = f"what is kept is {' and '.join(texts[1:])}" if kept else "it is left out"
            reason = f"The rules do not cover {construct}"
            rows.append((place, texts[0], reason.replace("`", "“", 1).replace("`", "”"), outcome))
            lines += [f"{place}: {texts[0]}", f"    {reason}; {outcome}"]
            places.append(f"{place} ({construct})")
        amount = f"{count(len(rows), 'axiom')} {'is' if len(rows) == 1 else 'are'} left out in whole or in part"
        self._notes.warn(
            f"the lesson teaches only the EL part, and its model and scores are those of that part; {amount}: "
            + listing(places, 8)
        )
        text = (
            f"This lesson teaches the EL part of the knowledge base: {amount}. "
            "Its sets, model and scores are those of that part, and may differ from what other commands give."
        )
        self._board.steps.append(Step(0, "The EL part", text, lines, {"omissions": rows}))

    def _teach_normalisation(self) -> None:
        texts, given = self._axiom_texts, len(self._given)
        applied = {step.rule for step in self.normalisation.steps}
        self._board.data |= {
            "axioms": texts,
            "given": given,
            "shapes": list(map(normalisation.shape_in_words, self.normalisation.axioms)),
            "normalisation": [
                {"name": name, **rule._asdict()}
                for name, rule in normalisation.RULES.items()
                if name.startswith("NF") or name in applied
            ],
        }
        text = (
            "Completion needs each axiom in one of four shapes: C ⊑ D, C₁ ⊓ C₂ ⊑ D, C ⊑ ∃r.D or ∃r.C ⊑ D, "
            "with only names in them."
        )
        text += f" {self._board.spell(Kind.CLASS, self._board.query_name)} stands for the query." if self._query else ""
        needed = [texts[place] for place in range(given) if self._needs_axiom(place)]
        if len(needed) < given:
            text += f" Of these {given} axioms, the goal depends on {len(needed)}."
        self._board.steps.append(Step(0, "The axioms", text, needed))
        for rule, removed, added in self.normalisation.steps:
            lines = [f"   {texts[removed]}", *(f"-> {texts[place]}" for place in added)]
            text = (
                normalisation.RULES[rule].statement
                if added
                else "Every filler has this range by now, so the axiom can go."
            )
            marks = {"removed": removed, "added": added}
            self._board.steps.append(Step(0, rule, text, lines, marks, is_aside=not self._needs_axiom(removed)))
        normal = self.normalisation.normal
        needed = [texts[place] for place in normal if self._needs_axiom(place)]
        text = f"{count(len(normal), 'axiom')}, none of which a rule applies to."
        text += f" The goal depends on {len(needed)} of them." * (len(needed) < len(normal))
        self._board.steps.append(Step(0, "In normal form", text, needed))

    def _needs_axiom(self, place: int) -> bool:
        return self._outcome is None or place in self._outcome.axioms

    def _needs_fact(self, membership: Membership) -> bool:
        return self._outcome is None or membership in self._outcome.facts

    def _needs_set(self, membership: Membership) -> bool:
        return self._outcome is None or any(each[0] == membership[0] for each in self._outcome.facts)

    def _teach_completion(self) -> None:
        found = self.derivation
        memberships = found.memberships()
        places = {membership: place for place, membership in enumerate(memberships)}
        links = [membership for membership in memberships if len(membership) == 3]
        refuse_above(MAX_EDGES, len(links), "links")
        drawn = list(dict.fromkeys(node for link in links for node in (link[0], link[2])))
        edges = [(drawn.index(source), self._board.name(role), drawn.index(target)) for source, role, target in links]
        self._board.drawings["links"] = Drawing([self._board.element(node) for node in drawn], edges)
        mentioned = [*memberships, *(tuple(nodes) for _, _, nodes in found.shaped)]
        self._board.data |= {
            "names": {node: self._board.name(node) for nodes in mentioned for node in nodes},
            "shaped": found.shaped,
            "nothing": NOTHING_NUMBER,
            "contexts": found.contexts,
            "drawn": drawn,
            "facts": memberships,
            "start": len(found.start),
            "rules": [rule._asdict() for rule in found.rules()],
            "inferences": [
                [
                    places[each.conclusion],
                    derivation.RULES[each.rule].name,
                    each.axiom,
                    [places[premise] for premise in each.premises],
                ]
                for each in found.inferences
            ],
        }
        sets: dict[Membership, list[str]] = {}

        def grown(membership: Membership) -> str:
            sets.setdefault(membership[:-1], []).append(self._board.name(membership[-1]))
            return f"{self._board.set_name(membership)}: {', '.join(sets[membership[:-1]])}"

        text = (
            "S(X) collects what X is subsumed by, and S(X, r) each Y with X ⊑ ∃r.Y. S(X) starts with X and ⊤, "
            "and S(X, r) is empty."
        )
        lines = [*{each[:-1]: grown(each) for each in found.start if self._needs_set(each)}.values(), "", "The rules:"]
        lines += [f"{rule.name}  {rule.short}" for rule in found.rules()]
        self._board.steps.append(Step(1, "The sets", text, lines))
        for step in found.steps:
            premises = [
                *map(self._board.statement, step.premises),
                *([self._axiom_texts[step.axiom]] if step.axiom >= 0 else []),
            ]
            is_needed = self._needs_fact(step.conclusion)
            inference = f"{',  '.join(premises)}  =>  {self._board.statement(step.conclusion)}"
            lines = [inference, grown(step.conclusion)] if is_needed else []
            marks = {
                "fact": places[step.conclusion],
                "axiom": step.axiom,
                "premises": [places[each] for each in step.premises],
            }
            rule = derivation.RULES[step.rule]
            self._board.steps.append(Step(1, rule.name, rule.statement, lines, marks, is_aside=not is_needed))
        final = [
            f"{self._board.set_name((*key, 0))}: {', '.join(sets[key])}"
            for node in found.contexts
            for key in sets
            if key[0] == node
        ]
        text = "No rule adds anything. X ⊑ D holds exactly where D or ⊥ is in S(X)."
        # Once the goal is found, completion could stop.
        is_aside = self._outcome is not None and self._outcome.missed is None
        self._board.steps.append(Step(1, "Saturated", text, final, is_aside=is_aside))
