"""Reads SNOMED CT's compositional grammar, with the meaning that its OWL guide gives an expression."""

from __future__ import annotations

import functools
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from lark import Lark, Token, UnexpectedInput, UnexpectedToken

from elasp.errors import InputError
from elasp.formats.el.parser import excerpt
from elasp.formats.text import clean, line_at
from elasp.logic import axioms as ax
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import SNOMED_PREFIX, XSD, Kind
from elasp.logic.values.literals import data_value
from elasp.resources import SNOMED_GRAMMAR

ROLE_GROUP = "609096000"
# Each level takes four of a concept's: a conjunction, a role group, its conjunction and an attribute.
_DEEPEST = co.MAX_NESTING // 4 - 1

_ID = r"(?:SCTID:)?[1-9][0-9]{5,17}(?![0-9])"
_EXPRESSION = re.compile(rf"\s*+(?:===|<<<)|[\s(]*+{_ID}[\s)]*+(?:[|:+]|===|<<<)")
_CONSTRAINT = re.compile(rf"(?:<<|>>|[<>]!|!![<>]|(?<!\))\^)[\s(]*+{_ID}|^[\s(]*+(?:\*\s*:|{_ID}\s+MINUS\s)", re.I)
# Alone, this could be half of a comparison.
_DOUBTFUL_CONSTRAINT = re.compile(rf"[\s(]*+[<>][\s(]*+{_ID}")
_TEXTS = re.compile(r'\|[^|]*+\||"(?:[^"\\]++|\\.)*+"')
_ECL_SIGN = re.compile(
    r"(?<![<=])(?:<<?(?!<)!?|>>?!?)=?|!![<>]|!=|[\^*]|\[[0-9]+\.\.|\{\{|\.(?![0-9])|\b(?:and|or|minus|R)\b", re.I
)
_DESCRIPTIONS = {
    "ID": "an id of 6 to 18 digits",
    "TERM": "a `|term|`",
    "STATUS": "`===` or `<<<`",
    **dict.fromkeys(("NUMBER", "STRING", "TRUTH"), 'a value such as `#5` or `"text"`'),
    "$END": "the end",
}


def looks_like_snomed(text: str, is_expected: bool) -> bool:
    """Whether it is meant as an expression or as ECL, if it is no `.el` text."""
    is_doubtful = (is_expected or "|" in text) and _DOUBTFUL_CONSTRAINT.match(text)
    return bool(_EXPRESSION.match(text) or _CONSTRAINT.search(text) or is_doubtful)


@functools.cache
def _parser() -> Lark:
    return Lark(SNOMED_GRAMMAR.read_text(encoding="utf-8"), parser="lalr", start=["query", "statement"])


def _parse(text: str, start: str, source: str) -> list[Any]:
    text = clean(text)
    bare = _TEXTS.sub(lambda found: " " * len(found[0]), text)
    interactive, depth = _parser().parse_interactive(text, start=start), 0
    try:
        for token in interactive.iter_parse():
            if (depth := depth + (token == "(") - (token == ")")) > _DEEPEST:
                raise InputError(f"the expression is nested more than {_DEEPEST} levels deep", source)
        return list(interactive.feed_eof().children)
    except UnexpectedInput as error:
        is_end = isinstance(error, UnexpectedToken) and error.token.type == "$END"
        position = len(text.rstrip()) if is_end else error.pos_in_stream or 0
    rest = text[position:]
    if bare[position:].startswith(("|", '"')):
        cause = f"this `{rest[0]}` is never closed"
    elif sign := _ECL_SIGN.search(bare):
        position = sign.start()
        cause = (
            f"`{sign[0]}` belongs to the Expression Constraint Language (ECL), which elasp does not read. "
            "Give an expression in the compositional grammar, or in `.el` syntax without terms between pipes"
        )
    else:
        names = interactive.accepts()
        options = {_DESCRIPTIONS.get(each) or f"`{_parser().get_terminal(each).pattern.value}`" for each in names}
        found = f"`{rest.split()[0][:40]}`" if rest else "end"
        cause = f"unexpected {found} in a SNOMED CT expression; expected {' or '.join(sorted(options))}"
    line, column = line_at(text, position), position - text.rfind("\n", 0, position)
    raise InputError(cause + excerpt(text, line, column), source, line, column)


@dataclass
class ExpressionReader:
    # Gives the name for an id, and gets the term beside it, which may be empty.
    name: Callable[[Kind, str, str], str]
    # Whether an attribute stands in a role group, given its id and whether it was written between braces.
    is_grouped: Callable[[str, bool], bool]

    def query(self, text: str, source: str) -> tuple[Concept, bool]:
        """The concept, and whether `<<<` said that only some subtype of it is meant."""
        *status, expression = _parse(text, "query", source)
        return self._concept(expression), status == ["<<<"]

    def statement(self, text: str, source: str) -> ax.Axiom:
        left, status, right = _parse(text, "statement", source)
        sides = self._concept(left), self._concept(right)
        return ax.EquivalentClasses(sides) if status == "===" else ax.SubClassOf(*sides)

    def _name(self, kind: Kind, reference: Any) -> str:
        return self.name(kind, _id(reference), "".join(reference.children[1:]).strip("|").strip())

    def _concept(self, tree: Any) -> Concept:
        if tree.data == "reference":
            return self._name(Kind.CLASS, tree)
        focus, *refinement = tree.children
        parts = list(map(self._concept, focus.children))
        for part in refinement:
            has_braces = part.data == "group"
            attributes = part.children if has_braces else [part]
            concept = co.written_conjunction(map(self._attribute, attributes))
            grouped = [self.is_grouped(_id(each.children[0]), has_braces) for each in attributes]
            parts.append(co.Some(self.name(Kind.ROLE, ROLE_GROUP, ""), concept) if any(grouped) else concept)
        return co.written_conjunction(parts)

    def _attribute(self, tree: Any) -> Concept:
        attribute, value = tree.children
        if not isinstance(value, Token):
            return co.Some(self._name(Kind.ROLE, attribute), self._concept(value))
        name = self._name(Kind.DATA_PROPERTY, attribute)
        if value.type == "NUMBER":
            return data_value(name, value[1:], XSD + ("decimal" if "." in value else "integer"))
        if value.type == "TRUTH":
            return data_value(name, value.lower(), XSD + "boolean")
        return data_value(name, re.sub(r"\\(.)", r"\1", value[1:-1]))


def _id(reference: Any) -> str:
    return str(reference.children[0]).removeprefix(f"{SNOMED_PREFIX}:")
