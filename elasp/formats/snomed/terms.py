"""Makes labels and synonyms of a release's descriptions, by its language reference sets."""

from __future__ import annotations

import itertools
import statistics
from collections.abc import Sequence

import numpy as np

from elasp.common.arrays import places_among
from elasp.common.wording import listing
from elasp.errors import ParameterError
from elasp.formats.snomed.rows import Ids, Rows
from elasp.logic.names import SNOMED
from elasp.logic.ontology import Document, Scope

_FULL_NAME, _PREFERRED = 900000000000003001, 900000000000548007
_US_ENGLISH = 900000000000509007
_DIALECTS = {_US_ENGLISH: "en-US", 900000000000508004: "en-GB"}
_SAMPLE = 200


def add_terms(document: Document, descriptions: Rows, members: Rows, inactive: Ids, wanted: Sequence[str]) -> None:
    """The rows are active ones. `wanted` names language reference sets, the most wanted first."""
    members = members.take(members["acceptabilityId"] == _PREFERRED)
    ids, refsets, preferred = descriptions["id"], members["refsetId"], members["referencedComponentId"]
    prefers = {each: places_among(np.sort(preferred[refsets == each]), ids)[1] for each in np.unique(refsets).tolist()}
    codes = {
        refset: _DIALECTS.get(refset)
        or statistics.mode(descriptions.take(np.flatnonzero(rows)[:_SAMPLE]).texts("languageCode"))
        for refset, rows in sorted(prefers.items(), key=lambda each: (each[0] != _US_ENGLISH, -each[1].sum()))
        if rows.any()
    }
    order = list(dict.fromkeys([*(each for name in wanted for each in _refsets_named(name, codes)), *codes]))
    document.languages = [f"{codes[each]} ({each})" for each in order]

    # The least rank gives the label: a preferred synonym, else a fully specified name, else any synonym.
    is_full, concepts = descriptions["typeId"] == _FULL_NAME, descriptions["conceptId"]
    ranks = np.where(is_full, 2 * len(order), 2 * len(order) + 1)
    for rank, refset in reversed(list(enumerate(order))):
        ranks[prefers[refset]] = rank + len(order) * is_full[prefers[refset]]
    texts = np.array(descriptions.texts("term"), object)
    is_live = ~np.isin(concepts, inactive)
    if not is_live.all():
        # As a label, the term of an inactive concept would hide the same synonym of an active one.
        taken = set(texts[~is_live]).intersection(texts[is_live])
        ranks[[row for row in np.flatnonzero(~is_live) if texts[row] in taken]] += 2 * len(order) + 2
    rows = np.lexsort((ids, ranks, concepts))
    distinct, firsts, owners = np.unique(concepts[rows], return_index=True, return_inverse=True)
    names = np.array([f"{SNOMED}{each}" for each in distinct.tolist()], object)
    texts, labels = texts[rows], texts[rows[firsts]]
    document.labels.update(zip(names.tolist(), labels.tolist(), strict=True))
    others = is_live[rows] & (texts != labels[owners])
    document.synonyms += zip(names[owners[others]].tolist(), itertools.repeat(Scope.EXACT), texts[others].tolist())


def _refsets_named(name: str, codes: dict[int, str]) -> list[int]:
    spelling = name.lower().replace("_", "-").removeprefix("sctid:")
    found = [each for each, code in codes.items() if spelling in (str(each), code.lower(), code.partition("-")[0])]
    if not found:
        options = listing([f"{code} ({each})" for each, code in codes.items()], 10)
        raise ParameterError(f"the release has no language reference set `{name}`; it has {options or 'none'}")
    return found
