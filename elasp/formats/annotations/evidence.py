"""Which evidence is unwanted. GAF and HPOA give it as a code, and GPAD as an id of ECO, the ontology of evidence."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import NamedTuple

from elasp.common.wording import count, listing, printable
from elasp.formats.annotations.eco_codes import codes_by_id
from elasp.logic import concepts as co
from elasp.logic.axioms import EquivalentClasses, SubClassOf
from elasp.logic.names import OBO, Kind
from elasp.logic.ontology import Document

_ECO = OBO + "ECO_"
_AUTOMATIC_ASSERTION = _ECO + "0000203"
_ID = re.compile(r"(?:.*/)?ECO[:_]([0-9]+)>?")


class Verdict(NamedTuple):
    # The unwanted codes and ids that the evidence falls under.
    unwanted_as: tuple[str, ...]
    # Whether it is kept only because its code is not known.
    is_unplaced: bool


class EvidenceFilter:
    """It judges each distinct value once. It is false where nothing is unwanted."""

    def __init__(self, unwanted: Collection[str] = (), ontologies: Iterable[Document] = ()) -> None:
        """Of the `ontologies`, only what they say about ECO's ids is used."""
        self._unwanted = sorted(set(map(_normal, unwanted)))
        self._parents: dict[str, set[str]] = {}
        for document in ontologies:
            for name, parent in _steps_up(document):
                self._parents.setdefault(_normal(name), set()).add(_normal(parent))
        self._verdicts: dict[str, Verdict] = {}

    def __bool__(self) -> bool:
        return bool(self._unwanted)

    def verdict(self, evidence: str) -> Verdict:
        if evidence not in self._verdicts:
            self._verdicts[evidence] = self._judge(_normal(evidence))
        return self._verdicts[evidence]

    def agrees_with(self, other: EvidenceFilter) -> bool:
        """On all that the other has judged."""
        return all(self.verdict(evidence) == verdict for evidence, verdict in other._verdicts.items())

    def warnings(self, rows: Mapping[str, int]) -> Iterator[str]:
        """For a file with so many rows of each evidence."""
        met = {each for evidence in rows for each in self.verdict(evidence).unwanted_as}
        if unmet := [each for each in self._unwanted if each not in met]:
            yield f"no row to leave out has the evidence {listing(unmet)}"
        if unplaced := sorted(each for each in rows if self.verdict(each).is_unplaced):
            may_help = any(_ID.fullmatch(each.upper()) for each in unplaced)
            yield (
                f"kept {count(sum(rows[each] for each in unplaced), 'row')} whose evidence cannot be placed under a "
                f"code: {listing([printable(each[:60]) or '(empty)' for each in unplaced])}"
                + (". A current release of ECO, given as one of the files, may place them" if may_help else "")
            )

    def _judge(self, evidence: str) -> Verdict:
        codes = {evidence} if evidence.isalpha() else self._codes(evidence)
        meanings = codes | self._above(evidence)
        unwanted_as = tuple(each for each in self._unwanted if each in meanings)
        return Verdict(unwanted_as, not (unwanted_as or codes) and any(map(str.isalpha, self._unwanted)))

    def _codes(self, identifier: str) -> set[str]:
        """Those of the nearest ids at or above it that have one. As in a GAF, IDA is not also EXP."""
        known = codes_by_id()
        reached = self._above(identifier, known).intersection(known)
        passed = {each for nearer in reached for each in self._above(nearer) - {nearer}}
        return {known[each] for each in reached - passed or reached}

    def _above(self, identifier: str, ends: Collection[str] = ()) -> set[str]:
        """With the id itself, and not beyond the `ends`."""
        reached, level = {identifier}, {identifier}
        while level := {up for each in level if each not in ends for up in self._parents.get(each, ())} - reached:
            reached |= level
        return reached


def _normal(evidence: str) -> str:
    evidence = evidence.upper()
    return f"ECO:{found[1]:0>7}" if (found := _ID.fullmatch(evidence)) else evidence


def _steps_up(document: Document) -> Iterator[tuple[str, str]]:
    """Each of ECO's ids with what it is told to be below, or has become."""
    if not any(name.startswith(_ECO) for name in document.names[Kind.CLASS]):
        return
    told: list[tuple[co.Concept, co.Concept]] = [*document.aliases.items()]
    told += [(name, new[0]) for name, new in document.obsolete.items() if len(new) == 1]
    for axiom in document.axioms:
        if isinstance(axiom, SubClassOf):
            told.append((axiom.sub, axiom.sup))
        elif isinstance(axiom, EquivalentClasses):
            told += [(one, other) for one in axiom.concepts for other in axiom.concepts if one != other]
    for name, concept in told:
        if isinstance(name, str) and name.startswith(_ECO):
            for part in co.conjuncts(concept):
                # This defines IEA, also in a file that no reasoner has been run on.
                if isinstance(part, co.Some) and part.filler == _AUTOMATIC_ASSERTION:
                    yield name, _ECO + "0000501"
                elif isinstance(part, str) and part.startswith(_ECO):
                    yield name, part


NO_FILTER = EvidenceFilter()
