"""Makes a weighted query of some individuals that are liked, and some that are not."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from elasp.asp.facts.forms import Node
from elasp.asp.facts.roles import Roles
from elasp.common.arrays import Floats, Ints, distinct, ints, joined
from elasp.errors import ParameterError, UnsupportedError
from elasp.formats.tables.description import Reading
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import XSD, Kind
from elasp.logic.values import times
from elasp.logic.values.data_ranges import Datatype, Literal
from elasp.logic.values.literals import canonical
from elasp.logic.values.numbers import number_type
from elasp.logic.values.orders import is_order
from elasp.logic.values.value_spaces import is_numeric, scale_of
from elasp.models.asking.asked import Asked
from elasp.models.asking.conditions import understood
from elasp.models.asking.roles import by_columns
from elasp.models.asking.schema import Schema
from elasp.models.asking.slips import datatypes_of
from elasp.models.canonical.elements import Elements
from elasp.models.reasoner import Reasoner
from elasp.models.user_text import read_individual
from elasp.similarity.built_in import BuiltInMeasure
from elasp.similarity.coverage.conditions import BONUS
from elasp.similarity.coverage.implications import Implications
from elasp.similarity.coverage.index import Index, Path

_MOST_FROM_AN_ONTOLOGY = 20
_MOST_EXAMPLES = 1000
# A weight is rounded as it is shown, so that the query can be pasted back.
_DIGITS = 3
# A query may not have a lighter one.
_LIGHTEST = 1e-9


class Examples(NamedTuple):
    """Places among the individuals, in order."""

    liked: Ints
    unliked: Ints

    @classmethod
    def of(cls, reasoner: Reasoner, like: Sequence[str], unlike: Sequence[str]) -> Examples:
        if not like:
            raise ParameterError("unlike needs at least one individual to search like")
        if len(like) + len(unlike) > _MOST_EXAMPLES:
            raise ParameterError(f"give at most {_MOST_EXAMPLES:,} examples")
        liked, unliked = (distinct(ints([read_individual(reasoner, text) for text in each])) for each in (like, unlike))
        for place in np.intersect1d(liked, unliked)[:1].tolist():
            raise ParameterError(f"{reasoner.vocabulary.ids[reasoner.individuals[place]]} is both liked and unliked")
        return cls(liked, unliked)

    def marks(self, places: Ints) -> list[str | None]:
        marks = dict.fromkeys(self.liked.tolist(), "liked") | dict.fromkeys(self.unliked.tolist(), "unliked")
        return list(map(marks.get, places.tolist()))


class _Feature(NamedTuple):
    """A name that an individual has itself, or at the end of a role."""

    role: int | None
    name: int

    @property
    def path(self) -> Path:
        return () if self.role is None else (self.role,)


def query_of(measure: BuiltInMeasure, examples: Examples) -> Asked:
    """With p and n the shares of the liked and the unliked that meet a condition, its weight is (p - n / 2)²."""
    builder = _Builder(measure, examples)
    weights = dict(builder.classes()) | dict(builder.noes()) | dict(builder.numbers())
    if not weights:
        raise UnsupportedError("nothing is known of the liked individuals that tells them from the others")
    ordered = sorted(weights, key=lambda each: -weights[each])
    return by_columns(measure.reasoner, Asked(co.conjunction(ordered), weights, builder.typed))


def _weight(liked: Floats, unliked: Floats) -> float:
    weight = max(0, liked.mean() - (unliked.mean() / 2 if len(unliked) else 0)) ** 2
    return float(f"{weight:.{_DIGITS}g}") if weight >= _LIGHTEST else 0


class _Builder:
    def __init__(self, measure: BuiltInMeasure, examples: Examples) -> None:
        self._measure, self._reasoner = measure, measure.reasoner
        self._vocabulary, self._extension = self._reasoner.vocabulary, self._reasoner.extension()
        self._examples = examples
        self.typed: dict[Concept, str] = {}
        self._individuals = self._reasoner.model_of_individuals()
        self._liked, self._unliked = (Elements(self._individuals, self._individuals.roots[each]) for each in examples)

    def numbers(self) -> Iterator[tuple[Concept, float]]:
        """Ordered words count as classes."""
        for node in self._vocabulary.span(Kind.DATA_PROPERTY):
            name = self._vocabulary.names[node]
            datatype = number_type(datatypes_of(self._reasoner, name))
            step, regions = self._liked.values(node)
            own = regions.bounds[step.codes][regions.are_numbers[step.codes]].ravel()
            if is_order(datatype) or not len(own := own[np.isfinite(own)]):
                continue
            bound = _rounded(float(own.mean()), datatype)
            concept = co.Comparison(name, (Datatype(datatype, ((">=", bound), ("<=", bound))),))
            if (region := self._extension.region_of(concept)) is not None:
                tolerance, steps = self._measure.tolerance(name), (self._liked.values(node), self._unliked.values(node))
                shares = (step.best(regions.closeness(region, tolerance)) for step, regions in steps)
                if weight := _weight(*shares):
                    yield concept, weight

    def _features(self, element: int) -> set[_Feature]:
        model, kinds = self._individuals.model, self._reasoner.base.kinds
        found = {_Feature(None, name) for name in model.names_of(element) if kinds[name] == Node.CLASS}
        for role, target in model.edges_of(element):
            found.update(_Feature(role, name) for name in model.names_of(target) if kinds[name] == Node.CLASS)
            if kinds[node := int(model.nodes[target])] == Node.INDIVIDUAL:
                found.add(_Feature(role, node))
        return found

    def classes(self) -> Iterator[tuple[Concept, float]]:
        liked, unliked = (list(map(self._features, each.members.tolist())) for each in (self._liked, self._unliked))
        holders: defaultdict[_Feature, int] = defaultdict(int)
        for feature in (feature for own in liked for feature in own):
            holders[feature] += 1
        above = self._above(sorted(holders, key=lambda each: (each.role or 0, each.name)))
        # Of those that imply each other, the first stays.
        implied: set[_Feature] = set()
        for feature, others in above.items():
            if feature not in implied:
                implied.update(each for each in others if holders[each] == holders[feature])
        index, found = self._reasoner.derived(Index), []
        for feature in (each for each in above if each not in implied):
            shares = (np.array([feature in own for own in group], float) for group in (liked, unliked))
            if (weight := _weight(*shares)) and not self._is_a_date(feature):
                information = self._information(index, feature)
                found += [(weight * (information + BONUS), feature, weight)] * (information > 0)
        has_hierarchy = any(others for each, others in above.items() if each.name not in self._reasoner.individuals)
        if has_hierarchy or not self._reasoner.derived(Schema).sheets:
            found = sorted(found, key=lambda each: -each[0])[:_MOST_FROM_AN_ONTOLOGY]
        return ((self._concept(feature), weight) for _, feature, weight in found)

    def _information(self, index: Index, feature: _Feature) -> float:
        if feature.name in self._reasoner.individuals:
            return index.information(index.count_of_name(feature.path, feature.name, self._extension))
        return index.information_of(feature.path, [feature.name], self._extension)[0]

    def _above(self, features: Sequence[_Feature]) -> dict[_Feature, set[_Feature]]:
        """The others that each implies, through the classes and the roles."""
        reasoner, extension = self._reasoner, self._reasoner.extension()
        leaves = [(each.path, extension.label_of(each.name)) for each in features]
        implied = reasoner.derived(Implications).of(extension, reasoner.base.marks, leaves)
        hierarchy, known = Roles(reasoner.base.facts), set(features)
        wider: dict[int | None, set[int | None]] = {
            role: {None} if role is None else {role, *hierarchy.above(role)}
            for role in {each.role for each in features}
        }
        return {
            each: ({_Feature(role, name) for role in wider[each.role] for name in (each.name, *names)} & known) - {each}
            for each, names in zip(features, implied, strict=True)
        }

    def noes(self) -> Iterator[tuple[Concept, float]]:
        """A `no` in a column of yes and no is no class, and yet says as much as a `yes`."""
        schema, start = self._reasoner.derived(Schema), self._reasoner.individuals.start
        for column in filter(None, map(schema.column, schema.headings)):
            noes = distinct(joined(sheet.individuals[each.noes] for sheet, each in column.read_as(Reading.TRUTHS)))
            weight = _weight(*(np.isin(each + start, noes).astype(float) for each in self._examples))
            if weight and len(noes) < len(self._reasoner.individuals):
                text = f"{column.typed} = no"
                concept = understood(self._reasoner, text).concept
                self.typed[concept] = text
                yield concept, weight

    def _is_a_date(self, feature: _Feature) -> bool:
        """Its column gives a number too."""
        datatypes = datatypes_of(self._reasoner, self._vocabulary.names[feature.role or 0])
        return any(scale_of(each) and not is_order(each) and not is_numeric(each) for each in datatypes)

    def _concept(self, feature: _Feature) -> Concept:
        filler = self._extension.label_of(feature.name)
        return filler if feature.role is None else co.Some(self._vocabulary.names[feature.role], filler)


def _rounded(mean: float, datatype: str) -> Literal:
    """To three digits, or from 100 up to a whole number. A date is a whole day, and a time has whole seconds."""
    if datatype == times.DATE_TIME:
        return times.literal_of(Fraction(math.floor(mean)), datatype)
    if not is_numeric(datatype):
        return times.literal_of(Fraction(round(mean * times.SECONDS_A_DAY), times.SECONDS_A_DAY), datatype)
    text = str(round(mean)) if abs(mean) >= 100 else format(Decimal(f"{mean:.3g}"), "f")
    return canonical(Literal(text, XSD + "decimal"))
