"""The tokens of Manchester syntax, and the names and literals that they spell."""

from __future__ import annotations

import re
from array import array

from elasp.errors import InputError
from elasp.formats.owl.context import OwlDocument
from elasp.formats.owl.functional import relative_name
from elasp.logic.names import STANDARD_PREFIXES, XSD
from elasp.logic.values.data_ranges import Literal

_KEYWORDS = """Prefix Ontology Import Class ObjectProperty DataProperty AnnotationProperty Datatype Individual Rule
    EquivalentClasses DisjointClasses EquivalentProperties DisjointProperties SameIndividual DifferentIndividuals
    Annotations SubClassOf SuperClassOf EquivalentTo DisjointWith DisjointUnionOf HasKey Individuals Domain Range
    Characteristics SubPropertyOf SuperPropertyOf SubPropertyChain InverseOf Inverses Types Facts SameAs
    DifferentFrom""".split()  # noqa: SIM905
# The OWL API takes keywords in any case.
_BY_SPELLING = {f"{word.lower()}:": word for word in _KEYWORDS}
_TOKEN = re.compile(
    r"(?:\s++|\#[^\n]*+)*+("
    rf"(?=[A-Z])(?:{'|'.join(_KEYWORDS)}):"
    r"""|[^\s()\[\]{},<>"'^@?=](?:[^\s()\[\]{},<>"^\\]++|\\.)*+"""
    r'|"[^"\\]*+(?:\\.[^"\\]*+)*+"(?:@[A-Za-z0-9-]++)?'
    r"|<[A-Za-z][\w+.-]*+:[^<>\n]*+>|<(?![=\"]|[+-]?[0-9.]++[fF]?[,\]])[^<>\s]*+>"
    r"|[<>]=|\^\^|.|\Z)",
    re.DOTALL,
)
_NOT_NAMES = frozenset("()[]{},>\"'^@?=")
_ESCAPE = re.compile(r'\\(["\\])')
_NUMBER = re.compile(r"[+-]?(?:[0-9]+(?P<point>\.[0-9]*)?|(?P<fraction>\.[0-9]+))(?P<power>[eE][+-]?[0-9]+)?[fF]?")
_SPECIAL_VALUES = {
    **{word: Literal(word, XSD + "boolean") for word in ("true", "false")},
    **{
        f"{word}f": Literal(word.replace("Infinity", "INF"), XSD + "float") for word in ("NaN", "Infinity", "-Infinity")
    },
    **{f"{word}f": Literal(word, XSD + "float") for word in ("INF", "-INF")},
}


def keyword(token: str) -> str | None:
    """The frame or the section that the token opens."""
    return _BY_SPELLING.get(token.lower()) if token[-1:] == ":" else None


def is_name(token: str) -> bool:
    return token[:1] not in _NOT_NAMES and token not in ("", "<", "<=") and keyword(token) is None


def is_literal(token: str) -> bool:
    return (token[:1] == '"' and len(token) > 1) or token in _SPECIAL_VALUES or _NUMBER.fullmatch(token) is not None


class Tokens:
    """A cursor. The end of the text is an empty token."""

    def __init__(self, text: str, document: OwlDocument) -> None:
        self.document = document
        self.words: list[str] = []
        self.index = 0
        self._starts = array("q")
        shared: dict[str, str] = {}
        for match in _TOKEN.finditer(text):
            word = match[1]
            self.words.append(shared.setdefault(word, word))
            self._starts.append(match.start(1))
        self.words += ["", ""]
        self._text = text
        self._names: dict[str, str] = {}
        self._line, self._counted = 1, 0

    def peek(self, ahead: int = 0) -> str:
        return self.words[self.index + ahead]

    def take(self, word: str) -> bool:
        """Steps over the next token if it is the word, which is given in lower case."""
        found = self.words[self.index].lower() == word
        self.index += found
        return found

    def expect(self, word: str) -> None:
        if not self.take(word):
            raise self.unexpected(f"`{word}`")

    def line(self) -> int:
        position = self._starts[self.index] if self.peek() else len(self._text.rstrip())
        if position < self._counted:
            self._line, self._counted = 1, 0
        self._line += self._text.count("\n", self._counted, position)
        self._counted = position
        return self._line

    def error(self, cause: str) -> InputError:
        line = self.line()
        return InputError(cause, self.document.source, line, self._counted - self._text.rfind("\n", 0, self._counted))

    def unexpected(self, expected: str) -> InputError:
        if self.peek() == '"':
            return self.error("this string is never closed")
        found = f"unexpected `{self.peek()[:40]}`" if self.peek() else "the file ends early"
        return self.error(f"{found}; expected {expected}")

    def name(self, expected: str = "a name") -> str:
        token = self.words[self.index]
        name = self._names.get(token)
        if name is None:
            if not is_name(token):
                raise self.unexpected(expected)
            name = self._names[token] = self._resolved(token)
        self.index += 1
        return name

    def peek_name(self) -> str:
        name = self.name()
        self.index -= 1
        return name

    def follows(self, text: str) -> bool:
        return self._text.endswith(text, 0, self._starts[self.index])

    def _resolved(self, token: str) -> str:
        if token[0] == "<":
            return relative_name(token[1:-1])
        prefix, colon, local = re.sub(r"\\(.)", r"\1", token).partition(":")
        if not colon:
            prefix, local = "", prefix
        if prefix == "_":
            return self.document.blank_node(local)
        namespace = self.document.prefixes.get(prefix, STANDARD_PREFIXES.get(prefix))
        if namespace is None and prefix:
            raise self.error(f"the prefix `{prefix}:` is not declared")
        return local if namespace is None else relative_name(namespace + local)

    def literal(self) -> Literal:
        token = self.peek()
        if not is_literal(token):
            raise self.unexpected("a value, such as a number or a quoted text")
        self.index += 1
        if token[0] == '"':
            lexical, _, language = token[1:].rpartition('"')
            lexical = _ESCAPE.sub(r"\1", lexical) if "\\" in lexical else lexical
            return Literal(lexical, language or (self.datatype() if self.take("^^") else XSD + "string"))
        if not (number := _NUMBER.fullmatch(token)):
            return _SPECIAL_VALUES[token]
        if token[-1] in "fF":
            return Literal(token[:-1], XSD + "float")
        return Literal(token, XSD + ("double" if number["power"] else "decimal" if number.lastgroup else "integer"))

    def datatype(self) -> str:
        """Four datatypes have keywords."""
        token, name = self.peek(), self.name("a datatype")
        is_keyword = token in ("integer", "decimal", "float", "string")
        return XSD + token if is_keyword and not self.is_declared(name, "Datatype", "Class") else name

    def is_declared(self, name: str, *entities: str) -> bool:
        return self.document.declared_here.entity(name, entities) is not None
