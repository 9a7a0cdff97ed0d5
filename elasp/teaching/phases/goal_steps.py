"""The first and the last step of a lesson about one axiom: the goal, and the answer with its counter-example."""

from __future__ import annotations

from elasp.asp.facts.forms import Node
from elasp.asp.textbook import Membership
from elasp.logic import axioms as ax
from elasp.logic.vocabulary import NOTHING_NUMBER
from elasp.teaching.blackboard import Blackboard
from elasp.teaching.drawings.drawing import Drawing
from elasp.teaching.goal import Goal, Outcome, Target
from elasp.teaching.lesson import Step
from elasp.teaching.notation import axiom_text, concept_text


class GoalSteps:
    def __init__(self, board: Blackboard, goal: Goal, outcome: Outcome, memberships: list[Membership]) -> None:
        self._board, self._goal, self._outcome, self._memberships = board, goal, outcome, memberships
        self.asked = self._text(goal.axiom)

    def _text(self, axiom: ax.Axiom) -> str:
        return axiom_text(axiom, self._board.spell)

    def state(self) -> None:
        goal, board = self._goal, self._board
        sentences = [f"Does {self.asked} follow? Here ⊑ is SubClassOf, ⊓ is “and”, and ∃r.C is “r some C”."]
        if not isinstance(goal.axiom, ax.SubClassOf):
            sentences.append(f"It says that {' and '.join(self._text(each.inclusion) for each in goal.targets)}.")
        if goal.definitions:
            added = " and ".join(map(self._text, goal.definitions))
            sentences.append(
                f"Completion compares only names, so we name each complex side: {added}. That changes nothing else."
            )
        sought = [board.statement((each.context, each.member)) for each in goal.targets]
        sentences.append("S(X) will collect what X is subsumed by. The axiom follows if completion finds:")
        board.steps.append(Step(0, "The goal", " ".join(sentences), sought, {"shown": sought, "isGoal": True}))

    def confirm(self) -> None:
        witnesses = self._outcome.witnesses
        reasons = dict.fromkeys(self._reason(*each) for each in witnesses.items())
        marks = {"shown": [self.asked], "premises": [self._memberships.index(each) for each in witnesses.values()]}
        text = f"{' '.join(reasons)} So the axiom follows."
        self._board.steps.append(Step(2, "Yes, it follows", text, [self.asked], marks))

    def _reason(self, target: Target, fact: Membership) -> str:
        found = f"Completion has {self._board.statement(fact)}"
        if fact == (target.context, target.member):
            return f"{found}."
        if fact == (target.context, NOTHING_NUMBER) and self._board.extension.kind_of(fact[0]) != Node.INDIVIDUAL:
            return f"{found}: {self._board.name(fact[0])} can have no instances, and so is subsumed by everything."
        return f"{found}: the knowledge base is inconsistent, and everything follows from a contradiction."

    def refute(self, target: Target, follows_anyway: bool, individuals: range) -> None:
        board = self._board
        context, member = board.name(target.context), board.name(target.member)
        lines = board.draw_model(model := self._counter_example())
        text = (
            "Read the sets as a graph: X has the class names in S(X), and an r-edge to each Y in S(X, r). "
            f"This canonical model satisfies every axiom{' of the EL part' * board.is_partial}."
        )
        if set(individuals) - set(self._outcome.reached):
            text += f" The individuals that {context} does not lead to are not shown."
        board.steps.append(Step(2, "The canonical model", text, lines, {"nodes": [0]}))

        title, (sub, sup) = model.elements[0].title, (target.inclusion.sub, target.inclusion.sup)
        is_individual = model.elements[0].kind == "individual"
        inside = "not an instance" if is_individual else f"an instance of {concept_text(sub, board.spell)}, but not"
        found = f"Here, the element {title} is {inside} of {concept_text(sup, board.spell)}."
        text = f"The sets are complete, and S({context}) lacks {member}. So the model is a counter-example"
        text += f" to {self._text(target.inclusion)}." if len(self._goal.targets) > 1 else "."
        heading = "No, it does not follow"
        if follows_anyway:
            heading = "It follows, but not by these rules"
            text += " That is so only for what the rules cover. The whole knowledge base does entail the axiom."
        elif board.is_partial:
            heading = "No, it does not follow from the EL part"
        board.steps.append(Step(2, heading, text, [found], {"shown": [found], "nodes": [0]}))

    def _counter_example(self) -> Drawing:
        board, nodes = self._board, self._outcome.reached

        def is_shown(node: int) -> bool:
            return board.is_users(node, Node.CLASS) or board.extension.kind_of(node) == Node.DATA_VALUE

        names = [each for each in self._memberships if len(each) == 2 and is_shown(each[1])]
        links = [each for each in self._memberships if len(each) == 3 and board.is_users(each[1], Node.ROLE)]
        return Drawing(
            [board.element(node, [name for holder, name in names if holder == node]) for node in nodes],
            [(nodes.index(x), board.name(role), nodes.index(y)) for x, role, y in links if x in nodes],
        )
