"""What each rule of the `.el` grammar builds. Names are left as typed, for the reader to resolve."""

from __future__ import annotations

import re
import unicodedata
from decimal import Decimal
from typing import Any, NamedTuple

from lark import Token, Transformer, v_args

from elasp.errors import InputError
from elasp.formats.el.everyday import Cell, Compared, Dotted, Several, Weighted, facets_of
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import NOTHING, THING, XSD, inverse_of
from elasp.logic.printing import quoted
from elasp.logic.values.bounds import UNREAD
from elasp.logic.values.data_ranges import Datatype, Literal

_ESCAPE = re.compile(r"\\([\\'\"nrt])")
_NUMBER = re.compile(r"[+-]?(?:[0-9]+(?:,[0-9]{3})*(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]{1,3})?")
# Stands in the place of the property in a data range that has not met its property yet.
NO_PROPERTY = ""
# Stands in the place of the datatype in `rent <= 900`.
ANY_NUMBER = ""

_SIGN_CHARACTERS = "<>=!≤≥≠"
_SIGNS = {"≤": "<=", "≥": ">=", "==": "=", "≠": "!=", "<>": "!="}
_MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<="}
_CONTROL = {"n": "\n", "r": "\r", "t": "\t"}


class Statement(NamedTuple):
    """`subject keyword objects`. A section has no subject: it speaks of the frame above it."""

    keyword: str
    subject: Any
    objects: list[Any]
    line: int = 0


class _Bound(NamedTuple):
    sign: str
    cell: Cell
    # As it was typed.
    text: str


def unescape(quoted: str) -> str:
    return _ESCAPE.sub(lambda match: _CONTROL.get(match[1], match[1]), quoted[1:-1])


def has_value(role: str, value: str | Literal) -> Concept:
    if isinstance(value, Literal):
        return co.DataValue(role, *value)
    return co.Some(role, co.Nominal(value))


def _cell(token: str, more: str = "") -> Cell:
    """The token is a value's first, without a sign."""
    typed = " ".join([token, *more.split()])
    text = unescape(token) if token[0] in "'‘\"" else typed
    if _NUMBER.fullmatch(text) and text == typed:
        return Cell(text, typed, Literal(format(Decimal(text.replace(",", "")), "f"), f"<{XSD}decimal>"))
    return Cell(text, typed, Literal(unicodedata.normalize("NFC", text), f"<{UNREAD}>"))


def _compared(column: str, text: str, *bounds: tuple[str, Cell]) -> Concept:
    return Compared(column, (Datatype(ANY_NUMBER, facets_of(bounds)),), bounds, text)


def _keyword(token: Token) -> str:
    return token.lower().removesuffix(":")


def _infix(keyword: str) -> Any:
    return lambda _, subject, objects: Statement(keyword, subject, objects)


@v_args(inline=True)
class Syntax(Transformer[Token, Any]):
    """Stateless, so that one parser serves all threads."""

    def file(self, *lines: list[Statement]) -> list[Statement]:
        return [statement for line in lines for statement in line]

    def query(self, concept: Concept, _end: Token) -> Concept:
        return concept

    def line(self, *parts: Any) -> list[Statement]:
        """Each line break carries the line on which the text before it began."""
        *found, end = parts
        statements = [found[0]] if found and isinstance(found[0], Statement) else found[0] if found else []
        return [each if each.line else each._replace(line=int(end)) for each in statements]

    subclass = _infix("subclassof")
    equivalent = _infix("equivalentto")
    disjoint = _infix("disjointwith")
    subproperty = _infix("subpropertyof")
    domain = _infix("domain")
    range = _infix("range")
    type = _infix("types")
    same = _infix("sameas")
    different = _infix("differentfrom")
    inverse_of = _infix("inverseof")

    def fact(self, subject: str, role: str, value: str | Literal) -> Statement:
        return Statement("facts", subject, [has_value(role, value)])

    def applied(self, concept: Concept, individual: str) -> Statement:
        return Statement("types", individual, [concept])

    def applied_role(self, role: Concept, subject: str, value: str | Literal) -> Statement:
        if not isinstance(role, str):
            raise InputError("only a role name can be applied to two individuals")
        return Statement("facts", subject, [has_value(role, value)])

    def characterised(self, keyword: Token, roles: list[str]) -> Statement:
        return Statement("characterised", _keyword(keyword), roles)

    def group(self, keyword: Token, members: list[Concept]) -> Statement:
        return Statement("group", _keyword(keyword), members)

    def frame(self, keyword: Token, subjects: list[Concept], *sections: Statement) -> list[Statement]:
        return [Statement("frame", _keyword(keyword), subjects, keyword.line or 0), *sections]

    def sections(self, *sections: Statement) -> list[Statement]:
        return list(sections)

    def concept_section(self, keyword: Token, concepts: list[Concept]) -> Statement:
        name = _keyword(keyword)
        return Statement("types" if name == "type" else name, None, concepts, keyword.line or 0)

    def chain_section(self, keyword: Token, *objects: Any) -> Statement:
        return Statement(_keyword(keyword), None, list(objects), keyword.line or 0)

    facts_section = annotations_section = chain_section

    def key(self, concept: Concept, _keyword: Token, parts: list[str]) -> Statement:
        return Statement("haskey", concept, parts)

    def key_section(self, keyword: Token, parts: list[str]) -> Statement:
        return Statement("haskey", None, parts, keyword.line or 0)

    def pair(self, role: str, value: str | Literal) -> Concept:
        return has_value(role, value)

    def negated_pair(self, role: str, value: str | Literal) -> Concept:
        return co.Not(has_value(role, value))

    def prefix(self, prefix: Token, iri: Token) -> list[Statement]:
        if not prefix.endswith(":"):
            raise InputError("a prefix ends with its colon", None, prefix.line, prefix.column)
        return [Statement("prefix", prefix[:-1], [iri[1:-1]], prefix.line or 0)]

    def ontology(self, *_iris: Token) -> list[Statement]:
        return []

    def chain(self, *roles: str) -> tuple[str, ...]:
        return roles

    def concepts(self, *members: Any) -> list[Any]:
        return list(members)

    names = key_parts = concepts

    def disjunction(self, *operands: Concept) -> Concept:
        return co.disjunction(operands)

    def first_operands(self, *operands: Concept) -> dict[Concept, None]:
        return dict.fromkeys(operands)

    def more_operands(self, operands: dict[Concept, None], operand: Concept) -> dict[Concept, None]:
        """They are gathered one by one, so that repeats take no room and too many are refused early."""
        operands[operand] = None
        co.check_operands(len(operands))
        return operands

    def intersection(self, operands: dict[Concept, None]) -> Concept:
        return co.written_conjunction(operands)

    def name(self, token: str) -> str:
        return str(token)

    named = name

    def thing(self) -> Concept:
        return f"<{THING}>"

    def nothing(self) -> Concept:
        return f"<{NOTHING}>"

    def one_of(self, *members: str | Literal) -> Concept:
        return co.disjunction(
            co.DataValue(NO_PROPERTY, *each) if isinstance(each, Literal) else co.Nominal(each) for each in members
        )

    def bound(self, token: Token, *rest: Any) -> _Bound:
        value = token.lstrip(_SIGN_CHARACTERS)
        sign = token.removesuffix(value)
        if value:
            cell = _cell(value.strip(), *rest)
        elif isinstance(rest[0], Literal):
            cell = Cell(rest[0].lexical, quoted(rest[0].lexical, '"'), rest[0])
        else:
            cell = _cell(*rest)
        return _Bound(_SIGNS.get(sign, sign), cell, f"{sign} {cell.typed}")

    def restricted(self, datatype: str, *bounds: _Bound) -> Concept:
        if any(each.sign == "!=" for each in bounds):
            raise InputError("a datatype takes only the bounds `<`, `<=`, `=`, `>=` and `>`")
        facets = facets_of(each[:2] for each in bounds)
        return co.DataSome(NO_PROPERTY, (Datatype(datatype, facets),))

    def compared(self, column: str, bound: _Bound) -> Concept:
        return _compared(column, f"{column} {bound.text}", bound[:2])

    def enclosed(self, first: str, middle: _Bound, last: _Bound) -> Concept:
        text = f"{first} {middle.text} {last.text}"
        if not _MIRRORED.keys() >= {middle.sign, last.sign} or middle.sign[0] != last.sign[0]:
            raise InputError(f"`{text}` is no range; write one as in `500 <= price <= 900`")
        return _compared(middle.cell.typed, text, (_MIRRORED[middle.sign], _cell(first)), last[:2])

    def between(self, column: str, *ends: Cell | Token) -> Concept:
        lower, upper = (each if isinstance(each, Cell) else _cell(each) for each in ends)
        return _compared(column, f"{column} between {lower.typed} and {upper.typed}", (">=", lower), ("<=", upper))

    def among(self, column: str, keyword: Token, *cells: Cell) -> Concept:
        text = f"{column} {' '.join(keyword.split())} ({', '.join(each.typed for each in cells)})"
        return _compared(column, text, *(("=" if keyword.type == "IN" else "!=", each) for each in cells))

    def cell(self, *tokens: str) -> Cell:
        return _cell(*tokens)

    def dotted(self, role: str, rest: Concept) -> Concept:
        return Dotted(role, rest)

    def conditions(self, *operands: Concept) -> Concept:
        co.check_operands(len(operands))
        return Several(operands) if len(operands) > 1 else operands[0]

    def weighted(self, concept: Concept, weight: Token) -> Concept:
        return Weighted((concept,), float(weight[1:]))

    def negation(self, operand: Concept) -> Concept:
        return co.Not(operand)

    def some(self, role: str, filler: Concept) -> Concept:
        return co.Some(role, filler)

    def backward_some(self, role: str, filler: Concept) -> Concept:
        return co.Some(inverse_of(role), filler)

    def backward_value(self, role: str, individual: str) -> Concept:
        return co.Some(inverse_of(role), co.Nominal(individual))

    def only(self, role: str, filler: Concept) -> Concept:
        return co.Only(role, filler)

    value = pair

    def has_self(self, role: str) -> Concept:
        return co.HasSelf(role)

    def cardinality(self, role: str, bound: Token, count: Token, filler: Concept = f"<{THING}>") -> Concept:
        if not re.fullmatch(r"[0-9]{1,18}", count):
            raise InputError(f"`{bound}` needs a whole number, not `{count}`", None, count.line, count.column)
        return co.Cardinality(role, bound.lower(), int(count), filler)

    def literal(self, token: Token, datatype: str = f"<{XSD}string>") -> Literal:
        if token.type == "NUMBER":
            return Literal(str(token), f"<{XSD}decimal>")
        return Literal(unescape(token), str(datatype))
