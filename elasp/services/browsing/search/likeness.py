"""The text for the box that "more like this" and "fewer like this" build."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from elasp.common.arrays import Ints, distinct, ints
from elasp.errors import UnsupportedError
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.models.asking.asked import Asked
from elasp.models.asking.schema import Schema
from elasp.models.reasoner import Reasoner
from elasp.models.user_text import read_individual
from elasp.services.browsing.search.reading import Box, Condition
from elasp.services.reasoning.instances import instances
from elasp.services.retrieval.examples import Examples, query_of
from elasp.similarity.binding import Measures

_MOST_DENIED = 3
_WEIGHT_OF_A_DENIAL = 0.5


def text_of_examples(
    reasoner: Reasoner, text: str, table: str | None, like: Sequence[str], unlike: Sequence[str]
) -> str:
    """Liked rows replace all but the required conditions. With none, the box also denies what marks the others out."""
    table = None if table is None else reasoner.derived(Schema).required_table(table)
    box, measure = reasoner.derived(Box).read(text, table), Measures(reasoner, None).for_weights()
    if like:
        asked = query_of(measure, Examples.of(reasoner, like, unlike))
        kept = [each.condition for each in box if each.condition.required]
        built = [Condition(asked.show(reasoner, each, labels=True), weight) for each, weight in asked.weights.items()]
        built.sort(key=lambda each: -each.weight)
        return _written([*kept, *(each for each in built if each.text not in {own.text for own in kept})])
    wanted, denials = [asked.concept for each in box for asked in each.meanings], list[Condition]()
    for each in unlike:
        asked = query_of(measure, Examples(distinct(ints([read_individual(reasoner, each)])), ints([])))
        denied = (asked.show(reasoner, part, labels=True) for part in _telling(reasoner, asked, wanted))
        denials += (Condition(f"not ({own})", _WEIGHT_OF_A_DENIAL) for own in denied)
    if unlike and not denials:
        raise UnsupportedError("nothing marks that row out but what you asked for; choose one that you like as well")
    return _written([*(each.condition for each in box), *{each.text: each for each in denials}.values()])


def _telling(reasoner: Reasoner, asked: Asked, wanted: Sequence[Concept]) -> list[Concept]:
    """The rarest names that others have too. None is as good as a wanted condition, and a number is too sharp."""
    meeting = [instances(reasoner, each) for each in wanted]
    names = (each for each in asked.weights if isinstance(each, (str, co.Some)))
    holders: dict[Concept, Ints] = {each: instances(reasoner, each) for each in names}
    free = [each for each, own in holders.items() if not any(len(met) and np.isin(met, own).all() for met in meeting)]
    return sorted(free, key=lambda each: (len(holders[each]) == 1, len(holders[each])))[:_MOST_DENIED]


def _written(conditions: Sequence[Condition]) -> str:
    return ", ".join(
        (f"({each.text})!" if each.weight == 1 else f"{each.as_term}!") if each.required else each.as_term
        for each in conditions
    )
