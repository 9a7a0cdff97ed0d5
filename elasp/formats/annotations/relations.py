"""The relations between a gene product and a GO term."""

from __future__ import annotations

import re
from collections.abc import Container, Iterator
from typing import NamedTuple

from elasp.formats.tables.rows import heading
from elasp.logic.names import expand


class Relation(NamedTuple):
    id: str
    parents: tuple[str, ...] = ()


_UPSTREAM = "acts_upstream_of"
_WITHIN = "acts_upstream_of_or_within"
RELATIONS = {
    "enables": Relation("RO:0002327"),
    "contributes_to": Relation("RO:0002326"),
    "involved_in": Relation("RO:0002331", (_WITHIN,)),
    _WITHIN: Relation("RO:0002264"),
    f"{_WITHIN}_positive_effect": Relation("RO:0004032", (_WITHIN,)),
    f"{_WITHIN}_negative_effect": Relation("RO:0004033", (_WITHIN,)),
    _UPSTREAM: Relation("RO:0002263", (_WITHIN,)),
    f"{_UPSTREAM}_positive_effect": Relation("RO:0004034", (_UPSTREAM, f"{_WITHIN}_positive_effect")),
    f"{_UPSTREAM}_negative_effect": Relation("RO:0004035", (_UPSTREAM, f"{_WITHIN}_negative_effect")),
    "located_in": Relation("RO:0001025"),
    # RO does not say this, but whoever asks where a protein is means these rows too.
    "is_active_in": Relation("RO:0002432", ("located_in",)),
    "part_of": Relation("BFO:0000050"),
    "colocalizes_with": Relation("RO:0002325"),
}
IRIS = {name: expand(each.id) for name, each in RELATIONS.items()}
_BY_SPELLING = {heading(each): iri for name, iri in IRIS.items() for each in (name, RELATIONS[name].id, iri)}
_NOT = re.compile(r"(?<![^\W_])not(?![^\W_])", re.I)


def parents_among(relation: str, in_use: Container[str]) -> list[str]:
    """The nearest ones. A role that nothing uses is passed over, as each role above a row's own changes scores."""
    parents: list[str] = []
    for parent in RELATIONS[relation].parents:
        parents += [parent] if parent in in_use or parent == "located_in" else parents_among(parent, in_use)
    return list(dict.fromkeys(parents))


def is_negated(qualifier: str) -> bool:
    return _NOT.search(qualifier) is not None


def relations_in(qualifier: str) -> Iterator[str]:
    """Each by its IRI, whatever its case and spacing. An unknown one stays as it is written."""
    for part in qualifier.split("|"):
        if key := heading(part):
            yield _BY_SPELLING.get(key, part.strip())
