"""The names of a knowledge base: their numbers, how they are shown, and how typed ones are found."""

from __future__ import annotations

import difflib
import functools
import re
import unicodedata
from collections import Counter
from dataclasses import dataclass

from elasp.common.wording import listing
from elasp.errors import UnknownNameError
from elasp.logic import printing
from elasp.logic.names import (
    BOTTOM_ROLE,
    BUILT_IN,
    NOTHING,
    OBO,
    THING,
    TOP_ROLE,
    WORD,
    Kind,
    expand,
    from_iri,
    is_iri,
    local_name,
    obo_id,
)
from elasp.logic.ontology import Ontology

THING_NUMBER, NOTHING_NUMBER, TOP_ROLE_NUMBER, BOTTOM_ROLE_NUMBER = range(4)
_BUILT_IN = {Kind.CLASS: (THING, NOTHING), Kind.ROLE: (TOP_ROLE, BOTTOM_ROLE)}
_FIRST_NUMBER = 4
_UNDERSCORED_PREFIX = re.compile(r"([A-Za-z]+(?:_[A-Za-z]+)+)_([0-9]+)")
_UNDERSCORED_LOCAL = re.compile(r"([A-Za-z][\w-]*)#_([^/#]*_[^/#]*)")


@dataclass
class Vocabulary:
    """Names are numbered kind by kind and, within a kind, in the order of their ids."""

    names: list[str]
    ids: list[str]
    labels: list[str | None]
    # Where each kind's numbers start, and where the last one's end.
    bounds: list[int]
    aliases: dict[str, str]
    obsolete: dict[str, list[str]]
    prefixes: dict[str, str]
    considered: dict[str, list[str]]

    def __post_init__(self) -> None:
        self._numbers: dict[Kind, dict[str, int]] = {}
        self._indexes: dict[tuple[Kind, bool], dict[str, list[str]]] = {}

    @classmethod
    def of(cls, ontology: Ontology) -> Vocabulary:
        documents = ontology.documents[::-1]  # the first file has the last word
        labels = {name: label for each in documents for name, label in each.labels.items()}
        aliases = {alias: name for each in documents for alias, name in each.aliases.items()}
        prefixes = {key: iri for each in documents for key, iri in each.prefixes.items() if key}
        obsolete = {name: list(others) for each in documents for name, others in each.obsolete.items()}
        considered = {name: list(others) for each in documents for name, others in each.considered.items()}
        names = [THING, NOTHING, TOP_ROLE, BOTTOM_ROLE]
        ids = [printing.spell(Kind.CLASS, name) for name in names]
        bounds = [_FIRST_NUMBER]
        for kind in Kind:
            members = {name for each in documents for name in each.names[kind]} - BUILT_IN
            id_of = _ids(kind, members, aliases if kind == Kind.ROLE else {}, prefixes)
            ordered = sorted(members, key=id_of.__getitem__)
            names += ordered
            ids += map(id_of.__getitem__, ordered)
            bounds.append(len(names))
        return cls(names, ids, [labels.get(name) for name in names], bounds, aliases, obsolete, prefixes, considered)

    def span(self, kind: Kind) -> range:
        """The numbers of the user's names of a kind."""
        return range(self.bounds[kind], self.bounds[kind + 1])

    def numbers(self, kind: Kind) -> dict[str, int]:
        if kind not in self._numbers:
            span = self.span(kind)
            numbers = dict(zip(self.names[span.start : span.stop], span, strict=True))
            numbers.update((name, self.names.index(name)) for name in _BUILT_IN.get(kind, ()))
            self._numbers[kind] = numbers
        return self._numbers[kind]

    def id(self, kind: Kind, name: str) -> str:
        number = self.numbers(kind).get(name)
        if number is not None:
            return self.ids[number]
        return printing.spell(kind, name) if is_iri(name) else name

    def id_and_label(self, kind: Kind, name: str) -> tuple[str, str | None]:
        number = self.numbers(kind).get(name)
        return self.id(kind, name), None if number is None else self.labels[number]

    def spell(self, kind: Kind, name: str) -> str:
        """The shortest `.el` text for a name of this vocabulary."""
        identifier = self.id(kind, name)
        if kind == Kind.INDIVIDUAL and identifier == obo_id(name) and not printing.is_plain_curie(identifier):
            return printing.spell(kind, name)
        is_bare = identifier == name or (name not in BUILT_IN and WORD.fullmatch(identifier))
        return printing.spell(kind, identifier) if is_bare else identifier

    def spell_with_label(self, kind: Kind, name: str) -> str:
        """The label where it leads back to the name, and else the id."""
        number = self.numbers(kind).get(name)
        label = None if number is None else self.labels[number]
        if label and self.candidates(kind, label) == [name]:
            return printing.quoted(label) if is_iri(label) else printing.spell(kind, label)
        return self.spell(kind, name)

    def _index(self, kind: Kind, by_label: bool) -> dict[str, list[str]]:
        if (kind, by_label) not in self._indexes:
            index: dict[str, list[str]] = {}
            for number in self.span(kind):
                name = self.names[number]
                if key := (self.labels[number] if by_label else local_name(name)):
                    index.setdefault(_normal(key), []).append(name)
            self._indexes[kind, by_label] = index
        return self._indexes[kind, by_label]

    def candidates(self, kind: Kind, typed: str) -> list[str]:
        numbers = self.numbers(kind)
        if typed in numbers and not (typed in self.obsolete and typed in self.aliases):
            return [typed]
        if (target := self.aliases.get(typed)) in numbers:
            return [str(target)]
        if is_iri(typed):
            standard = standard_iri(typed)
            standard = self.aliases.get(standard, standard)
            return [standard] if standard in numbers else []
        key = _normal(typed)
        found = self._index(kind, False).get(key) or self._index(kind, True).get(key, [])
        if not found and kind == Kind.INDIVIDUAL and (name := expand(typed, self.prefixes)) in numbers:
            return [name]
        return [name for name in found if name not in self.obsolete] or found

    def kinds(self, typed: str) -> set[Kind]:
        return {kind for kind in Kind if self.candidates(kind, typed)}

    def name_of_id(self, text: str) -> str:
        """What an id or a label means where it stands alone, and so needs no quotes."""
        text = text.strip() or text
        if self.kinds(text):
            return text
        if len(text) > 2 and text[0] + text[-1] in ("<>", "''"):
            return from_iri(text[1:-1]).replace("\\'", "'")
        return THING if text == "Thing" else expand(text, self.prefixes)

    def resolve(self, kind: Kind, typed: str, allow_new: bool = False) -> str:
        found = self.candidates(kind, typed)
        shown = printing.spell(kind, typed)
        if len(found) > 1:
            options = listing([self._describe(kind, name) for name in found], 10)
            raise UnknownNameError(f"the {kind.noun} {shown} is ambiguous: it may be {options}")
        if found and found[0] in self.obsolete and not allow_new:
            options = " or ".join(self._describe(kind, name) for name in self.obsolete[found[0]])
            advice = f"use {options}" if options else "it has no replacement"
            if not options and (hints := self.considered.get(found[0])):
                advice += ", but consider " + " or ".join(self._describe(kind, name) for name in hints)
            raise UnknownNameError(f"the {kind.noun} {self._describe(kind, found[0])} is obsolete; {advice}")
        if found or allow_new:
            return found[0] if found else typed
        raise UnknownNameError(f"unknown {kind.noun} {shown}{self.suggestions(typed, kind)}")

    def _describe(self, kind: Kind, name: str) -> str:
        number = self.numbers(kind).get(name)
        label = None if number is None else self.labels[number]
        return self.spell(kind, name) + (f" ({label})" if label else "")

    def suggestions(self, typed: str, *kinds: Kind) -> str:
        """The end of the message for an unknown name."""
        if other := self.kinds(typed) - set(kinds):
            return f"; it names {min(other).with_article}"
        key = (obo_id(typed) or local_name(typed)).casefold()
        spellings: dict[str, str] = {}
        for kind in kinds:
            for number in self.span(kind):
                if self.names[number] not in self.obsolete:
                    if label := self.labels[number]:
                        spellings[label.casefold()] = f"{printing.quoted(label)} ({self.ids[number]})"
                    spellings[self.ids[number].casefold()] = self._describe(kind, self.names[number])
        near = difflib.get_close_matches(key[:200], _likely(key, list(spellings)), n=3)
        if not near and len(key) > 3:
            near = sorted((each for each in spellings if key in each), key=len)[:3]
        return f"; did you mean {' or '.join(dict.fromkeys(spellings[each] for each in near))}?" if near else ""


def _likely(key: str, options: list[str], most: int = 2000) -> list[str]:
    """Narrows a long list by shared letter triples, because difflib is slow."""
    if len(options) <= most:
        return options
    triples = {key[start : start + 3] for start in range(min(len(key), 40) - 2)}
    return sorted(options, key=lambda each: (-sum(map(each.__contains__, triples)), len(each)))[:most]


_normal = functools.partial(unicodedata.normalize, "NFC")


def standard_iri(name: str) -> str:
    """The IRI that OBO's mapping to OWL gives an id, from what `expand` makes of it. They differ on underscores."""
    if name.count("_") < 2 or not (curie := obo_id(name)):
        return name
    prefix, _, local = curie.partition(":")
    return f"{OBO}{prefix}#_{local}" if "_" in local else f"{OBO}{prefix}_{local}"


def _underscored_id(kind: Kind, name: str, prefixes: dict[str, str]) -> str | None:
    """The id of a standard IRI whose prefix or local part holds an underscore."""
    if name.count("_") < 2 or not name.startswith(OBO):
        return None
    rest = name.removeprefix(OBO)
    prefix, _, local = rest.rpartition("_")
    if prefixes.get(prefix) == f"{OBO}{prefix}_":
        return f"{prefix}:{local}"
    # The ids of gene products often have one in the local part, as in RNAcentral:URS_9606.
    found = _UNDERSCORED_LOCAL.fullmatch(rest) or (kind != Kind.INDIVIDUAL and _UNDERSCORED_PREFIX.fullmatch(rest))
    if not found or found[1] in prefixes:
        return None
    return f"{found[1]}:{found[2]}"


def _ids(kind: Kind, names: set[str], aliases: dict[str, str], prefixes: dict[str, str]) -> dict[str, str]:
    """What a user would type for each name."""
    shorthands = {name: alias for alias, name in sorted(aliases.items()) if not is_iri(alias)}
    ids: dict[str, str] = {}
    others = []
    for name in names:
        curie = obo_id(name)
        if name in shorthands and shorthands[name] not in names:
            ids[name] = shorthands[name]
        elif (
            (underscored := _underscored_id(kind, name, prefixes))
            and printing.is_plain_curie(underscored)
            and (expand(underscored, prefixes) == name or expand(underscored, prefixes) not in names)
        ):
            ids[name] = underscored
        elif curie and (kind == Kind.INDIVIDUAL or printing.is_plain_curie(curie)) and expand(curie, prefixes) == name:
            ids[name] = curie
        elif is_iri(name):
            others.append(name)
        else:
            ids[name] = name
    uses = Counter(map(local_name, names)) if others else Counter()
    for name in others:
        local = local_name(name)
        if uses[local] == 1 and WORD.fullmatch(local) and local not in aliases and not local.isdigit():
            ids[name] = local
        else:
            curies = (f"{key}:{name[len(iri) :]}" for key, iri in prefixes.items() if name.startswith(iri))
            ids[name] = min(filter(printing.is_plain_curie, curies), key=len, default=f"<{name}>")
    return ids
