"""Lists the exact answers to a question."""

from __future__ import annotations

import numpy as np

from elasp.models.asking.hints import warn_of_omissions
from elasp.models.asking.schema import Schema
from elasp.models.reasoner import Reasoner
from elasp.models.user_text import read_question
from elasp.results import Individual, ShownIndividual
from elasp.services.reasoning.instances import instances
from elasp.services.retrieval.shown import AnyShow, Shown
from elasp.tables import Rows


def listed_instances(reasoner: Reasoner, text: str, table: str | None, show: AnyShow) -> Rows[Individual]:
    schema, vocabulary = reasoner.derived(Schema), reasoner.vocabulary
    table = None if table is None else schema.required_table(table)
    asked, shown = read_question(reasoner, text, table=table), Shown(reasoner, show)
    places = instances(reasoner, asked.concept)
    if table is not None:
        places = np.intersect1d(places, schema.places(table))
    if schema.sheets or not len(places):
        warn_of_omissions(reasoner, asked, table, bool(len(places)))
    nodes = places + reasoner.individuals.start
    names = [(vocabulary.ids[node], vocabulary.labels[node]) for node in nodes.tolist()]
    if not shown:
        return Rows(Individual, (Individual(*each) for each in names))
    cells = shown.cells(asked.concept, nodes, places)
    return Rows(ShownIndividual, (ShownIndividual(*each, own) for each, own in zip(names, cells, strict=True)))
