"""The lark parser for `.el` text: line joining, and syntax errors that point at the text."""

from __future__ import annotations

import contextlib
import functools
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from lark import Lark, Token, UnexpectedInput, UnexpectedToken
from lark.lark import PostLex

from elasp.errors import InputError, LimitError
from elasp.formats.el.corrections import KindsOf, corrections, did_you_mean, kinds_in
from elasp.formats.el.statements import Syntax
from elasp.logic.concepts import MAX_NESTING, NESTING_MESSAGE
from elasp.resources import GRAMMAR

_NEWLINE = "NEWLINE"
_NAMES = frozenset({"WORD", "CURIE", "IRI", "QUOTED"})
_VALUES = frozenset({"STRING", "NUMBER", "TEXT", "GROUPED_NUMBER"})
_BOUNDS = frozenset({"LIMIT", "SPELLED_LIMIT"})
_CAN_END_A_LINE = {
    *(*_NAMES, *_VALUES, *_BOUNDS, "RPAR", "RBRACE", "RSQB", "LANGUAGE", "MORE_WORDS", "WEIGHT"),
    *("_THING", "_NOTHING", "_SELF", "_ONTOLOGY_COLON", _NEWLINE),
}
# Messages do not offer these.
_EVERYDAY = frozenset({"LOWER", "MORE_WORDS", "WEIGHT", "_BETWEEN", "IN", "NOT_IN"})
_CONSTANTS = frozenset("⊤⊥")
_DESCRIPTIONS = {
    **dict.fromkeys(_NAMES, "a name"),
    **dict.fromkeys(_VALUES, "a data value"),
    "LANGUAGE": "a language tag",
    **dict.fromkeys((*_BOUNDS, "SIGN"), "a bound such as `<= 900`"),
    "_INVERSE": "a name",
    **dict.fromkeys((_NEWLINE, "$END"), "the end of the line"),
}
_COMPARISON = re.compile(r"[=>]|<[=\s]")
_INVERSE_BEFORE = re.compile(r"(?<![\w-])inverse[ \t]*\Z", re.IGNORECASE)
_EXCERPT_WIDTH = 100


class _Lines(PostLex):
    """Drops the line breaks inside parentheses and after an operator."""

    # Reading whole words everywhere stops `android` from being taken for `and roid`.
    always_accept = ("WORD", "CURIE", _NEWLINE)

    def __init__(self) -> None:
        self.colon_keywords: dict[str, str] = {}

    def process(self, stream: Iterator[Token]) -> Iterator[Token]:
        open_brackets: list[Token] = []
        declared: set[str] = set()
        previous = Token(_NEWLINE, "\n")
        first_line = 1
        for token in stream:
            kind = token.type
            if previous.type == _NEWLINE:
                first_line = token.line or 1
            if kind == _NEWLINE:
                if open_brackets or not (previous.type in _CAN_END_A_LINE or previous in _CONSTANTS):
                    continue
                token = token.update(value=str(first_line))
            elif kind in ("LPAR", "LBRACE", "LSQB"):
                open_brackets.append(token)
                if len(open_brackets) > MAX_NESTING:
                    raise InputError(NESTING_MESSAGE, None, token.line, token.column)
            elif kind in ("RPAR", "RBRACE", "RSQB"):
                del open_brackets[-1:]
            elif kind == "CURIE":
                prefix, _, rest = token.partition(":")
                if previous.type == "_PREFIX_COLON":
                    declared.add(prefix)
                elif rest and prefix not in declared and prefix.lower() in self.colon_keywords:
                    yield Token.new_borrow_pos(self.colon_keywords[prefix.lower()], f"{prefix}:", token)
                    token = Token.new_borrow_pos("WORD", rest, token)
            previous = token
            yield token
        if open_brackets:
            bracket = open_brackets[-1]
            raise InputError(f"this `{bracket}` is never closed", None, bracket.line, bracket.column)


def _tables_file() -> str | bool:
    """lark keeps its tables beside the bytecode, as building them adds 85 ms to a 275 ms command."""
    folder = Path(__file__).with_name("__pycache__")
    with contextlib.suppress(OSError):
        folder.mkdir(exist_ok=True)
    return folder.is_dir() and str(folder / f"el.{sys.implementation.cache_tag}.lark")


@functools.cache
def _parser() -> Lark:
    lines = _Lines()
    parser = Lark(
        GRAMMAR.read_text(encoding="utf-8"),
        parser="lalr",
        start=["file", "query"],
        postlex=lines,
        transformer=Syntax(),
        maybe_placeholders=False,
        cache=_tables_file(),
    )
    for terminal in parser.terminals:
        if terminal.pattern.type == "str" and terminal.pattern.value.endswith(":"):
            lines.colon_keywords[terminal.pattern.value[:-1].lower()] = terminal.name
    return parser


def parse(text: str, start: str, source: str, kinds_of: KindsOf | None = None) -> Any:
    """Parse `text` as a "file" or a "query". `kinds_of` helps to say what a faulty axiom should have been."""
    interactive = _parser().parse_interactive(text + "\n", start=start)
    token, began, advice = None, sys.maxsize, ""
    try:
        for token in interactive.lexer_thread.lex(interactive.parser_state):
            interactive.feed_token(token)
            began = sys.maxsize if token.type == _NEWLINE else min(began, token.line or 1)
        return interactive.feed_eof(token)
    except UnexpectedInput as error:
        cause, line, column = _describe(error, interactive.accepts(), text)
        faulty = "\n".join(text.split("\n")[min(began, line) - 1 : line])
        if start == "file" and (advice := _advice(faulty, kinds_of or kinds_in(text))):
            cause = in_brief(cause)
        if start == "file" and began < line:
            cause += f" (the axiom began in line {began})"
    except InputError as error:
        cause, column = error.cause, error.column or 1
        line = error.line or (token and token.line) or 1
    except LimitError as error:
        raise InputError(str(error), source, token.line if token else None) from None
    raise InputError(cause + excerpt(text, line, column) + advice, source, line, column)


def in_brief(cause: str) -> str:
    """Without the list of what the grammar would take, which beside advice is only noise."""
    return re.sub(r"; expected [^\n]*", "", cause, count=1)


def _advice(faulty: str, kinds_of: KindsOf) -> str:
    guesses = dict.fromkeys(corrections(faulty, True, kinds_of))
    return did_you_mean([each for each in guesses if each.split() != faulty.split() and _parses(each)])


def _parses(text: str) -> bool:
    try:
        return bool(_parser().parse(text + "\n", start="file"))
    except (UnexpectedInput, InputError, LimitError):
        return False


def _describe(error: UnexpectedInput, acceptable: set[str], text: str) -> tuple[str, int, int]:
    line, column = error.line, error.column
    if isinstance(error, UnexpectedToken):
        kind = error.token.type
        found = "end of line" if kind in (_NEWLINE, "$END") else f"`{error.token[:40]}`"
        if _INVERSE_BEFORE.search(text, max(0, (error.pos_in_stream or 0) - 40), error.pos_in_stream or 0):
            return "`inverse` takes a role with `some` or `value`, as in `inverse r some C`", line, column
        if kind == "$END":
            line, column = error.token.line or 1, (error.token.column or 1) + _length_at(error.token, text)
    else:
        character = text[error.pos_in_stream or 0]
        if _COMPARISON.match(text, error.pos_in_stream or 0):
            return (
                "a comparison needs a name before its sign, and a value after it",
                line,
                column,
            )
        if character in "'\"<":
            return f"this `{character}` is not closed on its line, or encloses nothing", line, column
        found = f"character `{character}`" if character.isprintable() else f"character U+{ord(character):04X}"
    return f"unexpected {found}; expected {_alternatives(acceptable)}", line, column


def _length_at(token: Token, text: str) -> int:
    return (token.end_pos or 0) - (token.start_pos or 0) if text.strip() else 0


def _alternatives(terminals: set[str]) -> str:
    terminals = terminals - _EVERYDAY - ({"DOT"} if len(terminals) > 1 else set())
    described = {_DESCRIPTIONS[name] for name in terminals if name in _DESCRIPTIONS}
    texts = {_parser().get_terminal(name).pattern.value for name in terminals if name not in _DESCRIPTIONS}
    plain = sorted(text for text in texts if text.isascii() and not text.endswith(":"))
    options = sorted(described) + [f"`{text}`" for text in plain]
    if headings := sorted(text for text in texts if text.endswith(":") and text[:-1] not in texts):
        options.append(f"a keyword such as `{'Class:' if 'Class:' in headings else headings[-1]}`")
    return " or ".join(filter(None, [", ".join(options[:-1]), *options[-1:]]))


def excerpt(text: str, line: int, column: int) -> str:
    lines = text.split("\n")
    start = max(0, column - _EXCERPT_WIDTH + 20)
    shown = lines[min(line, len(lines)) - 1][start : start + _EXCERPT_WIDTH]
    shown = "".join(character if character.isprintable() else " " for character in shown)
    return f"\n    {shown}\n    {' ' * (column - 1 - start)}^"
