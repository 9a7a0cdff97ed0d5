"""Turns the names in a parsed concept, which are still as typed, into names of the knowledge base."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Collection, Mapping

from elasp.errors import InputError
from elasp.formats.el.everyday import only_for_queries
from elasp.formats.el.statements import NO_PROPERTY, unescape
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import BUILT_IN, THING, XSD, Kind, expand, from_iri, inverse_of, inverted, local_name
from elasp.logic.printing import show
from elasp.logic.values.bounds import UNREAD, misfit, read_bound
from elasp.logic.values.data_ranges import (
    ANY_LITERAL,
    BOTTOM_DATA_PROPERTY,
    TOP_DATA_PROPERTY,
    DataRange,
    Datatype,
    Literal,
)
from elasp.logic.values.literals import canonical, data_value
from elasp.logic.values.orders import is_order
from elasp.logic.values.value_spaces import is_known_datatype, is_numeric, is_on_a_scale, scale_of

_BARE_LITERAL = re.compile(r"[0-9]+|true|false")


def typed_name(token: str, prefixes: Mapping[str, str]) -> str:
    """The name that a word, CURIE, `<IRI>` or quoted text stands for, before any look-up."""
    if token[0] == "<":
        return from_iri(token[1:-1])
    token = unicodedata.normalize("NFC", token)
    if token[0] in "'‘":
        return unescape(token)
    return expand(token, prefixes) if ":" in token else prefixes.get("", "") + token


def as_typed(concept: Concept) -> str:
    return show(concept, lambda _, name: name)


class Names:
    """`look_up` has the last word on each name. `datatypes` are those that axioms define."""

    def __init__(
        self,
        prefixes: Mapping[str, str],
        look_up: co.Renamer,
        kinds: Callable[[str], set[Kind]],
        datatypes: Collection[str] = (),
        number_type: Callable[[str], str] = lambda _: XSD + "decimal",
        steps_back: bool = True,
    ) -> None:
        self._prefixes = prefixes
        self._look_up = look_up
        self.kinds = kinds
        self._datatypes = datatypes
        # Gives the datatype that `rent <= 900` means for a property.
        self._number_type = number_type
        # Only a question can follow a role backwards. To an axiom, that is a construct outside EL.
        self._steps_back = steps_back

    def name(self, kind: Kind, token: str) -> str:
        return self._look_up(kind, typed_name(token, self._prefixes))

    def is_only(self, kind: Kind, concept: object) -> bool:
        if not isinstance(concept, str):
            return False
        name = typed_name(concept, self._prefixes)
        return ({Kind.DATA_PROPERTY} if name in (TOP_DATA_PROPERTY, BOTTOM_DATA_PROPERTY) else self.kinds(name)) == {
            kind
        }

    def concept(self, typed: Concept) -> Concept:
        if construct := only_for_queries(typed):
            raise InputError(f"{construct} can stand only in a query")
        match typed:
            case co.DataValue(name, _, _) | co.DataSome(name, _) if name == NO_PROPERTY:
                raise InputError("a data range needs a data property, as in `age some xsd:integer[>= 18]`")
            case co.DataValue(data_property, lexical, datatype):
                return data_value(self.name(Kind.DATA_PROPERTY, data_property), *self._literal(lexical, datatype))
            case co.Comparison(data_property, (Datatype(_, facets),)):
                return self.comparison(self.name(Kind.DATA_PROPERTY, data_property), facets)
            case co.Some(role, filler) if forward := inverted(role):
                return self._backward(forward, filler)
            case co.Some(role, filler) if self._is_data_restriction(role, filler):
                name = self.name(Kind.DATA_PROPERTY, role)
                return co.disjunction(_restriction(name, self.data_range(each)) for each in co.disjuncts(filler))
            case co.Only(role, filler) | co.Cardinality(role, _, _, filler) if self.is_data_range(filler):
                return co.Opaque(co.construct_name(typed), self._text_of(typed))
        return co.rename_outermost(typed, self.name, self.concept)

    def comparison(self, name: str, typed: tuple[tuple[str, Literal], ...]) -> Concept:
        """Its bound says what it compares. Whether that fits the property is for the caller to check."""
        expected = self._number_type(name)
        facets = self._facets(typed, expected)
        bound = facets[0][1]
        scale = scale_of(bound.datatype) if is_on_a_scale(bound) else None
        kind = co.Comparison if len(facets) == 1 or facets == ((">=", bound), ("<=", bound)) else co.DataSome
        if scale is None or scale == scale_of(expected):
            return kind(name, (Datatype(expected, facets),))
        # A word's short form would not read back without its order.
        kind = co.DataSome if is_order(scale) else kind
        return kind(name, (Datatype(XSD + "decimal" if is_numeric(scale) else scale, facets),))

    def _backward(self, token: str, filler: Concept) -> Concept:
        if self.is_data_range(filler):
            raise InputError("`inverse` takes a role, as no link starts from a data value")
        role = self.name(Kind.ROLE, token)
        if role in BUILT_IN:
            return co.Some(role, self.concept(filler))
        step = co.Some(inverse_of(role), self.concept(filler))
        return step if self._steps_back else co.Opaque("ObjectInverseOf", show(step))

    def _is_data_restriction(self, role: str, filler: Concept) -> bool:
        if self.is_data_range(filler):
            return True
        fits = filler == f"<{THING}>" or all(
            isinstance(each, co.Nominal) and _BARE_LITERAL.fullmatch(each.individual) for each in co.disjuncts(filler)
        )
        return fits and self.is_only(Kind.DATA_PROPERTY, role)

    def _text_of(self, typed: co.Only | co.Cardinality) -> str:
        filler = self.concept(co.Some(typed.role, typed.filler))
        return f"{f'{typed.bound} {typed.count}' if isinstance(typed, co.Cardinality) else 'only'} as in {show(filler)}"

    def is_data_range(self, typed: Concept) -> bool:
        if isinstance(typed, (co.And, co.Or)):
            return any(map(self.is_data_range, typed.operands))
        if isinstance(typed, (co.DataValue, co.DataSome)):
            return typed.property == NO_PROPERTY
        return isinstance(typed, str) and self._datatype(typed) is not None

    def data_range(self, typed: Concept) -> DataRange:
        match typed:
            case co.And(operands):
                return tuple(part for operand in operands for part in self.data_range(operand))
            case co.DataValue(name, lexical, datatype) if name == NO_PROPERTY:
                return (self._literal(lexical, datatype),)
            case co.Nominal(word) if _BARE_LITERAL.fullmatch(word):
                return (canonical(Literal(word, XSD + ("integer" if word.isdigit() else "boolean"))),)
            case co.DataSome(name, (Datatype(token, facets),)) if name == NO_PROPERTY:
                part = Datatype(iri := self.datatype(token), self._facets(facets, iri))
                if unread := [bound for _, bound in part.facets if bound.datatype == UNREAD]:
                    raise InputError(misfit(token, unread[0], [iri]) or "")
                return (part,)
            case str():
                return ANY_LITERAL if typed == f"<{THING}>" else (Datatype(self.datatype(typed)),)
        raise InputError("expected a datatype such as `xsd:integer[>= 18]`, a `{value}`, or several joined by `and`")

    def datatype(self, token: str) -> str:
        """Where only a datatype can stand, `integer` will do for `xsd:integer`."""
        built_in = XSD + token if is_known_datatype(XSD + token) else None
        return self._datatype(token) or built_in or typed_name(token, self._prefixes)

    def _datatype(self, token: str) -> str | None:
        if token[0] not in "<'" and ":" not in token and not self._datatypes:
            return None
        name = typed_name(token, self._prefixes)
        if name.startswith(XSD) or is_known_datatype(name) or name in self._datatypes:
            return name
        is_free = self._datatypes and not self.kinds(name)
        return next((each for each in self._datatypes if is_free and local_name(each) == name), None)

    def _literal(self, lexical: str, datatype: str) -> Literal:
        return canonical(Literal(lexical, datatype if datatype[0] == "@" else typed_name(datatype, self._prefixes)))

    def _facets(self, facets: tuple[tuple[str, Literal], ...], expected: str) -> tuple[tuple[str, Literal], ...]:
        return tuple((sign, self._bound(self._literal(*bound), expected)) for sign, bound in facets)

    def _bound(self, bound: Literal, expected: str) -> Literal:
        is_text = bound.datatype in (UNREAD, XSD + "string") or (is_numeric(bound.datatype) and is_order(expected))
        return (read_bound(bound.lexical, expected) if is_text else None) or bound


def _restriction(data_property: str, data_range: DataRange) -> Concept:
    match data_range:
        case (Literal() as literal,):
            return data_value(data_property, *literal)
    return co.DataSome(data_property, data_range)
