"""The terms of Manchester syntax's class expressions, data ranges and rules."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from elasp.formats.owl.data_terms import is_built_in_datatype
from elasp.formats.owl.manchester.tokens import Tokens, is_literal, is_name
from elasp.formats.owl.terms import CARDINALITIES, Term
from elasp.logic.concepts import MAX_NESTING, NESTING_MESSAGE, make_room
from elasp.logic.names import OWL, RDF, XSD
from elasp.logic.values.data_ranges import FACETS

_HEADS = {
    **{"some": "SomeValuesFrom", "only": "AllValuesFrom", "value": "HasValue", "self": "HasSelf", "onlysome": ""},
    **{word: head.removeprefix("Object") for head, word in CARDINALITIES.items()},
}
_FACETS = {
    **FACETS,
    **{name: XSD + name for name in ("length", "minLength", "maxLength", "pattern", "totalDigits", "fractionDigits")},
    **dict.fromkeys(("langRange", "langPattern"), RDF + "langRange"),
}
_PROPERTIES = ("ObjectProperty", "DataProperty")
_MAX_DEPTH = 3 * MAX_NESTING + 4


class Expressions:
    def __init__(self, tokens: Tokens) -> None:
        self._tokens = tokens
        self._document = tokens.document
        self._depth = 0

    def listed(self, item: Callable[[], Any], closer: str = "") -> list[Any]:
        items = [item()]
        while self._tokens.take(","):
            items.append(item())
        if closer:
            self._tokens.expect(closer)
        return items

    def is_data_property(self, role: Any, guess: bool = False) -> bool:
        return isinstance(role, str) and self._document.entity(role, _PROPERTIES, _PROPERTIES[guess]) == "DataProperty"

    def property(self) -> Any:
        tokens = self._tokens
        if not self._at_inverse():
            return tokens.name("a property")
        tokens.index += 1
        is_enclosed = tokens.take("(")
        name = tokens.name("a property")
        if is_enclosed:
            tokens.expect(")")
        return ["ObjectInverseOf", name]

    def _at_inverse(self) -> bool:
        return self._tokens.peek().lower() in ("inverse", "inv") and self._at_operator()

    def _at_operator(self) -> bool:
        """A word such as `not` is a name where no operand follows it."""
        tokens = self._tokens
        after = tokens.peek(1)
        if after in ("(", "{"):
            return True
        if not is_name(after) or after in ("and", "or", "that", "o", *_HEADS):
            return False
        return tokens.peek() in ("not", "inverse") or not tokens.is_declared(tokens.peek_name(), "Class", *_PROPERTIES)

    def concept(self) -> Any:
        return self._union("Object", self._primary)

    def data_range(self) -> Any:
        return self._union("Data", self._data_primary)

    def _union(self, family: str, primary: Callable[[], Any]) -> Any:
        tokens = self._tokens
        union = []
        while True:
            parts = [self._nested(primary)]
            while tokens.peek().lower() in ("and", "that"):
                tokens.index += 1
                parts.append(self._nested(primary))
            union.append([f"{family}IntersectionOf", *parts] if len(parts) > 1 else parts[0])
            if not tokens.take("or"):
                return [f"{family}UnionOf", *union] if len(union) > 1 else union[0]

    def _nested(self, primary: Callable[[], Any]) -> Any:
        self._depth += 1
        if self._depth > _MAX_DEPTH:
            raise self._tokens.error(NESTING_MESSAGE)
        make_room(self._depth)
        term = primary()
        self._depth -= 1
        return term

    def _primary(self) -> Any:
        tokens = self._tokens
        word = tokens.peek()
        if word == "(":
            tokens.index += 1
            term = self.concept()
            tokens.expect(")")
            return term
        if word == "{":
            tokens.index += 1
            return ["ObjectOneOf", *self.listed(tokens.name, "}")]
        if word.lower() == "not" and self._at_operator():
            tokens.index += 1
            return ["ObjectComplementOf", self._nested(self._primary)]
        if self._at_inverse() or tokens.peek(1).lower() in _HEADS:
            return self._restriction(self.property())
        name = tokens.name("a class")
        if word in ("Thing", "Nothing") and (name == word or not tokens.is_declared(name, "Class")):
            return OWL + word
        return name

    def _restriction(self, role: Any) -> Term:
        tokens = self._tokens
        word = tokens.peek().lower()
        if word not in _HEADS:
            raise tokens.unexpected("a word such as `some`")
        tokens.index += 1
        head = _HEADS[word]
        # The OWL API writes `r some Self`.
        if word == "self" or (word == "some" and tokens.peek() == "Self" and self._take_self()):
            return ["ObjectHasSelf", role]
        if word == "value":
            if self.at_literal(role):
                return ["DataHasValue", role, tokens.literal()]
            return ["ObjectHasValue", role, tokens.name("an individual")]
        if word == "onlysome":
            fillers = self.listed(self.concept, "]") if tokens.take("[") else [self._nested(self._primary)]
            each_some = (["ObjectSomeValuesFrom", role, each] for each in fillers)
            return ["ObjectIntersectionOf", *each_some, ["ObjectAllValuesFrom", role, ["ObjectUnionOf", *fillers]]]
        arguments = [role]
        if head.endswith("Cardinality"):
            count = tokens.peek()
            if not (count.isascii() and count.isdigit() and len(count) < 19):
                raise tokens.unexpected("a whole number")
            tokens.index += 1
            arguments.insert(0, int(count))
            after = tokens.peek()
            if after not in ("(", "{") and (not is_name(after) or after.lower() in ("and", "or", "that")):
                return [("Data" if self.is_data_property(role) else "Object") + head, *arguments]
        is_declared = isinstance(role, str) and tokens.is_declared(role, *_PROPERTIES)
        if self.is_data_property(role, not is_declared and self._at_data_range()):
            return ["Data" + head, *arguments, self._nested(self._data_primary)]
        return ["Object" + head, *arguments, self._nested(self._primary)]

    def _take_self(self) -> bool:
        """A class of that name can only be meant where it is declared, and lacks the OWL API's second space."""
        tokens = self._tokens
        is_class = not tokens.follows("  ") and tokens.is_declared(tokens.peek_name(), "Class")
        tokens.index += not is_class
        return not is_class

    def at_literal(self, role: Any) -> bool:
        """A number may also be the name of an individual."""
        word = self._tokens.peek()
        return word[:1] == '"' or (is_literal(word) and self.is_data_property(role, True))

    def _at_data_range(self) -> bool:
        tokens = self._tokens
        start = tokens.index
        while tokens.peek() in ("(", "not"):
            tokens.index += 1
        if tokens.peek() == "{":
            found = is_literal(tokens.peek(1))
        elif found := is_name(tokens.peek()):
            name = tokens.datatype()
            guess = "Datatype" if is_built_in_datatype(name) or tokens.peek() == "[" else "Class"
            found = self._document.entity(name, ("Datatype", "Class"), guess) == "Datatype"
        tokens.index = start
        return found

    def _data_primary(self) -> Any:
        tokens = self._tokens
        if tokens.take("not"):
            return ["DataComplementOf", self._nested(self._data_primary)]
        if tokens.take("("):
            term = self.data_range()
            tokens.expect(")")
            return term
        if tokens.take("{"):
            return ["DataOneOf", *self.listed(tokens.literal, "}")]
        datatype = tokens.datatype()
        if not tokens.take("["):
            return datatype
        return ["DatatypeRestriction", datatype, *(part for each in self.listed(self._facet, "]") for part in each)]

    def _facet(self) -> list[Any]:
        tokens = self._tokens
        facet = _FACETS.get(tokens.peek())
        if facet is None and ":" not in tokens.peek():
            raise tokens.unexpected("a facet, such as `>=`")
        tokens.index += facet is not None
        return [facet or tokens.name(), tokens.literal()]

    def rule(self) -> Term:
        tokens = self._tokens
        body = [] if tokens.peek() == "-" else self.listed(self._atom)
        tokens.expect("-")
        tokens.expect(">")
        head = self.listed(self._atom) if is_name(tokens.peek()) or tokens.peek() in ("(", "{") else []
        return ["DLSafeRule", ["Body", *body], ["Head", *head]]

    def _atom(self) -> Term:
        tokens = self._tokens
        pair = {"sameas": "SameIndividualAtom", "differentfrom": "DifferentIndividualsAtom"}.get(tokens.peek().lower())
        is_data = not pair and self._at_data_range()
        predicate = self.data_range() if is_data else self.property() if self._at_inverse() else self.concept()
        tokens.expect("(")
        arguments = self.listed(self._argument, ")")
        if pair:
            return [pair, *arguments]
        if isinstance(predicate, str) and (len(arguments) > 2 or "/swrlb#" in predicate):
            return ["BuiltInAtom", predicate, *arguments]
        if len(arguments) == 1:
            return ["DataRangeAtom" if is_data else "ClassAtom", predicate, *arguments]
        return ["DataPropertyAtom" if self.is_data_property(predicate) else "ObjectPropertyAtom", predicate, *arguments]

    def _argument(self) -> Any:
        tokens = self._tokens
        if tokens.take("?"):
            return ["Variable", tokens.name("a variable")]
        return tokens.literal() if is_literal(tokens.peek()) else tokens.name("an individual or a variable")
