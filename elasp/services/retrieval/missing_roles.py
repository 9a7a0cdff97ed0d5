"""Warns of a query that finds nothing because it names classes without the role that leads to them."""

from __future__ import annotations

from elasp.common.wording import listing
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import Kind
from elasp.models.reasoner import Reasoner
from elasp.models.usage import Usage
from elasp.similarity.interface import Ranking


class MissingRoles:
    """It warns once, as a batch is likely to make the same slip in every query."""

    def __init__(self, reasoner: Reasoner) -> None:
        self._reasoner = reasoner
        self._has_warned = False

    def check(self, query: Concept, ranking: Ranking) -> None:
        conjuncts, scores_nothing = co.conjuncts(query), not ranking.upper.any()
        if self._has_warned or ranking.exact.any():
            return
        # Some measures give a score for nothing in common, so a query of which every part lacks its role counts too.
        if not (scores_nothing or all(isinstance(each, str) for each in conjuncts)):
            return
        roles: dict[str, None] = {}
        corrected = self._with_roles(query, roles)
        if roles and (scores_nothing or set(conjuncts).isdisjoint(co.conjuncts(corrected))):
            self._has_warned = True
            spelled = [self._reasoner.vocabulary.spell_with_label(Kind.ROLE, role) for role in roles]
            self._reasoner.notes.warn(
                f"nothing matches, as the query lacks the role{'s' * (len(roles) > 1)} {listing(spelled)}. Try\n"
                f"    {self._reasoner.show(corrected)}\n"
                "    or list the classes with --terms (`terms=` in Python), which adds the roles."
            )

    def _with_roles(self, concept: Concept, roles: dict[str, None]) -> Concept:
        if isinstance(concept, (co.And, co.Or)):
            join = co.conjunction if isinstance(concept, co.And) else co.disjunction
            return join([self._with_roles(each, roles) for each in concept.operands])
        if isinstance(concept, str) and concept in self._reasoner.vocabulary.numbers(Kind.CLASS):
            concept = self._reasoner.derived(Usage).condition(concept)
            if isinstance(concept, co.Some):
                roles[concept.role] = None
        return concept
