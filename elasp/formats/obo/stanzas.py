"""The syntax of OBO. Only synonyms and lines with a logical meaning are kept, so free text cannot spoil a file."""

from __future__ import annotations

import itertools
import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass, field

from elasp.errors import InputError
from elasp.logic.names import Kind
from elasp.logic.ontology import Scope

_KINDS = {"[Term]": Kind.CLASS, "[Typedef]": Kind.ROLE, "[Instance]": Kind.INDIVIDUAL}
TAGS = frozenset(
    (
        *("name", "alt_id", "is_obsolete", "replaced_by", "consider", "is_a", "relationship"),
        *("intersection_of", "union_of", "equivalent_to", "disjoint_from", "instance_of", "domain", "range"),
        *("is_transitive", "is_reflexive", "transitive_over", "holds_over_chain", "equivalent_to_chain", "inverse_of"),
        *("is_symmetric", "is_asymmetric", "is_functional", "is_inverse_functional", "is_metadata_tag"),
    )
)
# Most lines of a term start like this, and are passed over at a glance.
_FREE_TEXT = (
    *("def:", "namespace:", "xref:", "created_by:", "creation_date:", "subset:", "comment:"),
    "property_value:",
)
_STRING = r'"(?:[^"\\]|\\.)*+"'
_SYNONYM = re.compile(r'\s*(\w*?)_?synonym\s*:\s*"([^"\\]*+(?:\\.[^"\\]*+)*+)"\s*(\w*)')
_SCOPES = {spelling: scope for scope in Scope for spelling in (scope.name, scope.name.lower())}
_BEFORE_MARKS = re.compile(r"(?:[^\\!{]|\\.)*+")
_BLOCK = re.compile(rf"(?:[^\\!{{]|\\.)*+\{{((?:{_STRING}|[^}}!])*+)")
_QUALIFIER = re.compile(rf"([^\s,=]++)\s*=\s*({_STRING}|[^\s,]*)|{_STRING}")
_TRAILER = re.compile(r"\s\{\s*[\w:/.#-]+\s*=.*\}\s*(?:!.*)?$|\s!.*$")
# A backslash ends it that is neither escaped nor in a comment.
_CONTINUED = re.compile(rf'(?:{_STRING}|\\.|[^\\!"])*+(?:(?P<open>")(?:[^"\\]|\\.)*+)?\\')
_ESCAPE = re.compile(r"\\(.)")
_STRETCH = 1 << 16
_ESCAPED = {"n": "\n", "t": "\t", "W": " "}


@dataclass(slots=True)
class Stanza:
    # None for the header, and under an unknown heading.
    kind: Kind | None
    line: int
    id: str = ""
    # Each as its tag, its value and its line.
    clauses: list[tuple[str, str, int]] = field(default_factory=list)
    synonym_lines: list[str] = field(default_factory=list)


def unescape(text: str) -> str:
    return _ESCAPE.sub(lambda match: _ESCAPED.get(match[1], match[1]), text) if "\\" in text else text


def words_in(value: str) -> list[str]:
    """Those before the qualifiers and the comment."""
    if "\\" in value and (found := _BEFORE_MARKS.match(value)):
        return found[0].split()
    return value.partition("!")[0].partition("{")[0].split()


def qualifiers_in(value: str) -> dict[str, str]:
    block = _BLOCK.match(value)
    return {key: text.strip('"') for key, text in _QUALIFIER.findall(block[1] if block else "") if key}


def label_in(value: str) -> str:
    return unescape((_TRAILER.sub("", value) if "{" in value or "!" in value else value).strip())


def synonyms_in(lines: list[str], name: str) -> list[tuple[str, Scope, str]]:
    """OBO 1.0 has the scope in the tag, as in `exact_synonym:`. A line without a quoted text gives none."""
    return [
        (name, _SCOPES.get(found[1] or found[3], Scope.RELATED), unescape(found[2]))
        for found in map(_SYNONYM.match, lines)
        if found
    ]


def split_stanzas(text: str, source: str) -> list[Stanza]:
    """The header comes first. Stanzas with one id are merged."""
    stanza = header = Stanza(None, 1)
    stanzas = [header]
    keeps_all = True
    for number, line in enumerate(_lines(text), 1):
        if not keeps_all and (not line or line.startswith(_FREE_TEXT)):
            continue
        tag, colon, value = line.partition(":")
        if tag == "synonym" and colon:
            stanza.synonym_lines.append(line)
            continue
        tag = tag.strip()
        if tag in TAGS and colon:
            stanza.clauses.append((sys.intern(tag), value, number))
        elif tag[:1] == "!":
            pass
        elif tag[:1] == "[" and (heading := words_in(line)[0]).endswith("]"):
            stanza = Stanza(_KINDS.get(heading.title()), number)
            stanzas.append(stanza)
            keeps_all = stanza.kind != Kind.CLASS
        elif not colon:
            if tag:
                raise InputError(f"expected `tag: value` or a heading such as [Term], not `{tag[:60]}`", source, number)
        elif tag == "id":
            if stanza.id or stanza is header:
                fault = "a second `id:` in one stanza" if stanza.id else "an `id:` in the header"
                raise InputError(f"{fault}; is a heading such as [Term] missing?", source, number)
            stanza.id = "".join(words_in(value)[:1])
        elif not tag.isprintable():
            raise InputError("this tag holds a control character", source, number)
        elif tag.endswith("synonym"):
            stanza.synonym_lines.append(line)
        elif keeps_all:
            stanza.clauses.append((tag, value, number))
    return _merged(stanzas, source)


def _lines(text: str) -> Iterator[str]:
    lines = itertools.chain.from_iterable(each.split("\n") for each in _stretches(text))
    return _joined(lines) if "\\\n" in text else lines


def _stretches(text: str) -> Iterator[str]:
    """Whole lines, so that not all of a file's are held at once."""
    start = 0
    while (end := text.find("\n", start + _STRETCH)) >= 0:
        yield text[start:end]
        start = end + 1
    yield text[start:]


def _joined(lines: Iterator[str]) -> Iterator[str]:
    """A continued line is joined, and leaves empty ones behind so that the others keep their numbers."""
    for line in lines:
        parts, quote = [], ""
        while line.endswith("\\") and (found := _CONTINUED.fullmatch(quote + line)):
            if (following := next(lines, None)) is None:
                break
            parts.append(line[:-1])
            line, quote = following, found["open"] or ""
        yield "".join([*parts, line])
        yield from [""] * len(parts)


def _merged(stanzas: list[Stanza], source: str) -> list[Stanza]:
    merged: dict[tuple[Kind, str] | int, Stanza] = {}
    for index, stanza in enumerate(stanzas):
        if stanza.kind is not None and not stanza.id:
            raise InputError("this stanza has no `id:` line", source, stanza.line)
        first = merged.setdefault(index if stanza.kind is None else (stanza.kind, stanza.id), stanza)
        if first is not stanza:
            first.clauses += stanza.clauses
            first.synonym_lines += stanza.synonym_lines
    return list(merged.values())
