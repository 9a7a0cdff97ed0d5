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
_NAME = re.compile(r"""(?:<[^<>\s()]*+>|[^\s()<>"=^#][^\s()<>"=^]*+)""")
_SOME, _AND = "ObjectSomeValuesFrom(", "ObjectIntersectionOf("
_BALANCED = r'[^()"]*+(?:\(' * _DEEPEST + r'[^()"]*+' + r'\)[^()"]*+)*+' * _DEEPEST
_CONCEPT = rf"(?>Object(?:SomeValuesFrom|IntersectionOf)\({_BALANCED}\)|{_NAME.pattern})"
# A stray character gives "".
_OPERAND = re.compile(rf"({_CONCEPT})|\S")
_AXIOM = re.compile(
    rf"\s*+(?:(SubClassOf|EquivalentClasses)\(\s*+({_CONCEPT})\s*+({_CONCEPT})\s*+\)"
    rf"|Declaration\(Class\(({_NAME.pattern})\)\))"
)


class _NotPlainError(Exception):
    pass


class _Names(dict[str, str]):
    """Names of one kind by their text. Each is added to the document's when it is first asked for."""

    def __init__(self, names: dict[str, None], atom: Callable[[str], Any]) -> None:
        self._names, self._atom = names, atom

    def new(self, text: str) -> str:
        name = self._atom(text) if _NAME.fullmatch(text) else None
        if type(name) is not str:
            raise _NotPlainError
        self._names[name] = None
        return name

    def __missing__(self, text: str) -> str:
        self[text] = name = self.new(text)
        return name


class _Concepts(dict[str, Concept]):
    """Concepts by their text. A large file repeats its restrictions, so each is taken apart only once."""

    def __init__(self, document: OwlDocument, atom: Callable[[str], Any]) -> None:
        self._classes, self._roles = (_Names(document.names[kind], atom) for kind in (Kind.CLASS, Kind.ROLE))

    def __missing__(self, text: str) -> Concept:
        concept: Concept
        if text[-1:] != ")":
            concept = self._classes.new(text)
        elif text.startswith(_SOME):
            role, _, filler = text[len(_SOME) : -1].partition(" ")
            concept = co.Some(self._roles[role], self[filler.strip()])
        # So few characters cannot pass the limit on operands.
        elif text.startswith(_AND) and len(text) < co.MAX_OPERANDS:
            if not (operands := _OPERAND.findall(text, len(_AND), len(text) - 1)):
                raise _NotPlainError
            return co.conjunction(map(self.__getitem__, operands))
        else:
            raise _NotPlainError
        self[text] = concept
        return concept


class PlainAxioms:
    def __init__(self, text: str, document: OwlDocument, atom: Callable[[str], Any]) -> None:
        self._text = text
        self._document = document
        self._concepts = _Concepts(document, atom)

    def read(self, start: int, line: int) -> int | None:
        """Adds the plain axioms that follow each other from `start` on, and gives their end. None for none."""
        text, concepts, add, end, counted = self._text, self._concepts, self._document.add, None, start
        try:
            while found := _AXIOM.match(text, end or start):
                head, first, second, declared = found.groups()
                if declared:
                    self._document.declared_here.names["Class"].add(str(concepts[declared]))
                else:
                    line, counted = line + text.count("\n", counted, place := found.start(1)), place
                    sides = concepts[first], concepts[second]
                    add(ax.SubClassOf(*sides) if head == "SubClassOf" else ax.EquivalentClasses(sides), line)
                end = found.end()
        except (_NotPlainError, InputError):
            pass
        return end
