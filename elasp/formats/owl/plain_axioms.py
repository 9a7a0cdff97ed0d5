"""A short way from functional syntax to the axioms that make up most of a large file.

They are class declarations, and inclusions and equivalences of names, `and` and `some`. Whatever else is met, and
every fault, is left to the full reader.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Any

from elasp.errors import InputError
from elasp.formats.owl.context import OwlDocument
from elasp.logic import axioms as ax
from elasp.logic import concepts as co
from elasp.logic.concepts import Concept
from elasp.logic.names import Kind

_DEEPEST = 12
_NAME = r"""(?:<[^<>\s()]*+>|[^\s()<>"=^#][^\s()<>"=^]*+)"""
_SOME, _AND = "ObjectSomeValuesFrom(", "ObjectIntersectionOf("
# The role belongs to the opening of a restriction, and so does a filler that is a name. A stray character gives "".
_TOKEN = re.compile(rf"\s*+(?:(\)|ObjectSomeValuesFrom\({_NAME} (?:{_NAME}\))?|ObjectIntersectionOf\(|{_NAME})|\S)")
_ARGUMENTS = re.compile(r'(?:[^()"]++|\(' * _DEEPEST + r'[^()"]*+' + r"\))*+" * _DEEPEST + r"(?=\))")
_CLASS = re.compile(rf"Class\(({_NAME})\)\)")


class _NotPlainError(Exception):
    pass


class PlainAxioms:
    def __init__(self, text: str, document: OwlDocument, atom: Callable[[str], Any]) -> None:
        self._text = text
        self._document = document
        self._atom = atom
        self._classes, self._roles = document.names[Kind.CLASS], document.names[Kind.ROLE]
        # By their tokens: whole concepts, and the roles of restrictions that are still open.
        self._concepts: dict[str, Concept] = {}
        self._openings: dict[str, str | None] = {_AND: None}

    def read(self, head: str, start: int, line: int) -> int | None:
        """Adds the axiom whose arguments begin at `start`, and gives its end. None where it is not a plain one."""
        try:
            if head == "Declaration" and (found := _CLASS.match(self._text, start)):
                self._document.declared_here.names["Class"].add(self._name(found[1], self._classes))
                return found.end()
            if head not in ("SubClassOf", "EquivalentClasses"):
                return None
            # So few characters cannot pass the limit on operands.
            found = _ARGUMENTS.match(self._text, start, start + co.MAX_OPERANDS)
            concepts = self._arguments(_TOKEN.findall(found[0].rstrip())) if found else ()
        except (_NotPlainError, InputError):
            return None
        if not found or len(concepts) != 2:
            return None
        axiom = ax.SubClassOf(*concepts) if head == "SubClassOf" else ax.EquivalentClasses(tuple(concepts))
        self._document.add(axiom, line)
        return found.end() + 1

    def _arguments(self, tokens: list[str]) -> list[Concept]:
        known, openings = self._concepts.get, self._openings
        operands: list[Concept] = []
        outer: list[tuple[str | None, list[Concept]]] = []
        for token in tokens:
            if (concept := known(token)) is not None:
                operands.append(concept)
            elif token == ")":
                role, around = outer.pop()
                if not operands or (role is not None and len(operands) > 1):
                    raise _NotPlainError
                around.append(co.conjunction(operands) if role is None else co.Some(role, operands[0]))
                operands = around
            elif token in openings or token[-1:] == " ":
                if token not in openings:
                    openings[token] = self._name(token[len(_SOME) : -1], self._roles)
                outer.append((openings[token], operands))
                operands = []
            else:
                operands.append(self._new_concept(token))
        return operands

    def _new_concept(self, token: str) -> Concept:
        concept: Concept
        if token.startswith(_SOME):
            role, filler = token[len(_SOME) : -1].split(" ")
            concept = co.Some(self._name(role, self._roles), self._name(filler, self._classes))
        else:
            concept = self._name(token, self._classes)
        self._concepts[token] = concept
        return concept

    def _name(self, token: str, names: dict[str, None]) -> str:
        name = self._atom(token) if token else None
        if type(name) is not str:
            raise _NotPlainError
        names[name] = None
        return name
