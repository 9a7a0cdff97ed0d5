"""The names of a knowledge base: their numbers, how they are shown, and how typed ones are found."""

from __future__ import annotations

import bisect
import functools
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from elasp.common.arrays import Ints
from elasp.common.wording import listing
from elasp.errors import UnknownNameError
from elasp.logic import printing
from elasp.logic.lexicon import Hit, Lexicon
from elasp.logic.names import (
    BOTTOM_ROLE,
    BUILT_IN,
    NOTHING,
    OBO,
    SNOMED,
    THING,
    TOP_ROLE,
    WORD,
    Kind,
    expand,
    from_iri,
    has_scheme,
    is_iri,
    local_name,
    obo_id,
    standard_iri,
)
from elasp.logic.ontology import Ontology

THING_NUMBER, NOTHING_NUMBER, TOP_ROLE_NUMBER, BOTTOM_ROLE_NUMBER = range(4)
_BUILT_IN = {Kind.CLASS: (THING, NOTHING), Kind.ROLE: (TOP_ROLE, BOTTOM_ROLE)}
_FIRST_NUMBER = 4
_SUGGESTIONS = 3
# An index of a kind's spellings takes about as long as so many passes over them.
_SEARCHES_WITHOUT_AN_INDEX = 15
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
    # SNOMED CT's attributes that stand in no role group, if a release tells.
    ungrouped: list[str] | None

    def __post_init__(self) -> None:
        self._numbers: dict[Kind, dict[str, int]] = {}
        self._indexes: dict[tuple[Kind, bool], dict[str, list[str]]] = {}
        self._searches: Counter[tuple[Kind, bool]] = Counter()
        self.lexicon = Lexicon(self)
        # The vocabulary that this one extends, and the numbers of the names that it adds.
        self._earlier: Vocabulary | None = None
        self.added: list[int] = []

    def __getstate__(self) -> dict[str, Any]:
        return self.__dict__ | {"_earlier": None}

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
            members: dict[str, None] = {}
            for each in documents:
                members |= each.names[kind]
            for name in BUILT_IN:
                members.pop(name, None)
            id_of = _ids(kind, members, aliases if kind == Kind.ROLE else {}, prefixes)
            own = list(members)
            ordered = sorted(own, key=lambda name: id_of.get(name, name)) if id_of else sorted(own)
            names += ordered
            ids += map(id_of.get, ordered, ordered) if id_of else ordered
            bounds.append(len(names))
        ungrouped = next((each.ungrouped for each in documents if each.ungrouped is not None), None)
        return cls(names, ids, list(map(labels.get, names)), bounds, aliases, obsolete, prefixes, considered, ungrouped)

    def with_names(self, new: Mapping[Kind, set[str]], labels: Mapping[str, str]) -> Vocabulary | None:
        """With names that share no spelling with its own, which so keep their ids. None where an id is taken."""
        more = replace(self, names=[*self.names], ids=[*self.ids], labels=[*self.labels], bounds=[*self.bounds])
        more._earlier = self
        for kind in Kind:
            id_of = _ids(kind, new[kind], self.aliases if kind == Kind.ROLE and new[kind] else {}, self.prefixes)
            id_of = {name: id_of.get(name, name) for name in new[kind]}
            for name in sorted(id_of, key=id_of.__getitem__):
                span = more.span(kind)
                number = bisect.bisect_left(more.ids, id_of[name], span.start, span.stop)
                if number in span and more.ids[number] == id_of[name]:
                    return None
                more.names.insert(number, name)
                more.ids.insert(number, id_of[name])
                more.labels.insert(number, labels.get(name))
                more.bounds[kind + 1 :] = [bound + 1 for bound in more.bounds[kind + 1 :]]
                more.added.append(number)
            if more.span(kind) == self.span(kind) and not new[kind]:
                more._numbers[kind] = self.numbers(kind)
        return more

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

    def numbers_of(self, kind: Kind, names: list[str]) -> Ints:
        return np.fromiter(map(self.numbers(kind).__getitem__, names), np.int32, len(names))

    def id(self, kind: Kind, name: str) -> str:
        number = self.numbers(kind).get(name)
        if number is not None:
            return self.ids[number]
        return printing.spell(kind, name) if has_scheme(name) else name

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

    def speller(self, labels: bool) -> Callable[[Kind, str], str]:
        return self.spell_with_label if labels else self.spell

    def spell_with_label(self, kind: Kind, name: str) -> str:
        """The label where it leads back to the name, and else the id."""
        number = self.numbers(kind).get(name)
        label = None if number is None else self.labels[number]
        if label and self.candidates(kind, label) == [name]:
            return printing.quoted(label) if has_scheme(label) else printing.spell(kind, label)
        return self.spell(kind, name)

    def _spelled(self, kind: Kind, by_label: bool, key: str) -> list[str]:
        self._searches[kind, by_label] += 1
        if self._searches[kind, by_label] > _SEARCHES_WITHOUT_AN_INDEX or self._earlier is not None:
            return self._index(kind, by_label).get(key, [])
        span = self.span(kind)
        texts = (self.labels if by_label else self.names)[span.start : span.stop]
        if (whole := "".join(filter(None, texts))).isascii() and key not in whole:
            return []
        likely = [each for each, text in enumerate(texts, span.start) if text and (key in text or not text.isascii())]
        return self._by_spelling(likely, by_label).get(key, [])

    def _index(self, kind: Kind, by_label: bool) -> dict[str, list[str]]:
        if (kind, by_label) not in self._indexes:
            span = self.span(kind)
            if self._earlier is None:
                index = self._by_spelling(span, by_label)
            else:
                index = dict(self._earlier._index(kind, by_label))
                for key, names in self._by_spelling(filter(span.__contains__, self.added), by_label).items():
                    index[key] = sorted(index.get(key, []) + names, key=self.numbers(kind).__getitem__)
            self._indexes[kind, by_label] = index
        return self._indexes[kind, by_label]

    def _by_spelling(self, numbers: Iterable[int], by_label: bool) -> dict[str, list[str]]:
        index: dict[str, list[str]] = {}
        names, labels = self.names, self.labels
        if by_label:
            spelled = [(labels[each], each) for each in numbers if labels[each]]
        else:  # most names are their own spelling, and need no entry
            unusual = [each for each in numbers if ":" in names[each] or not names[each].isascii()]
            spelled = [(local_name(names[each]), each) for each in unusual]
        for key, number in spelled:
            if key:
                index.setdefault(_normal(key), []).append(names[number])
        return index

    def candidates(self, kind: Kind, typed: str) -> list[str]:
        """A synonym counts only where the text names nothing else, of any kind."""
        found = self.named(kind, typed)
        if found or kind != Kind.CLASS or any(self.named(other, typed) for other in Kind):
            return found
        return self.lexicon.with_synonym(typed)

    def named(self, kind: Kind, typed: str) -> list[str]:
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
        is_own = key.isascii() and key in numbers
        found = [key] if is_own else self._spelled(kind, False, key) or self._spelled(kind, True, key)
        if not found and kind == Kind.INDIVIDUAL and (name := expand(typed, self.prefixes)) in numbers:
            return [name]
        return [name for name in found if name not in self.obsolete] or found

    def kinds(self, typed: str) -> set[Kind]:
        return {kind for kind in Kind if self.candidates(kind, typed)}

    def name_of_id(self, text: str) -> str:
        """What an id or a label means where it stands alone, and so needs no quotes."""
        text = text.strip() or text
        if any(self.named(kind, text) for kind in Kind):
            return text
        if len(text) > 2 and text[0] + text[-1] in ("<>", "''"):
            return from_iri(text[1:-1]).replace("\\'", "'")
        return THING if text == "Thing" else expand(text, self.prefixes)

    def resolve(self, kind: Kind, typed: str, allow_new: bool = False) -> str:
        found = self.named(kind, typed) or (self.lexicon.with_synonym(typed) if kind == Kind.CLASS else [])
        return self.choose(kind, typed, found, allow_new)

    def choose(self, kind: Kind, typed: str, found: list[str], allow_new: bool) -> str:
        """The one name that was found for a text, or else an error that says what to type."""
        shown = printing.spell(kind, typed)
        if len(found) > 1:
            options = listing([self.describe(kind, name) for name in found], 10)
            raise UnknownNameError(f"the {kind.noun} {shown} is ambiguous: it may be {options}")
        if found and found[0] in self.obsolete and not allow_new:
            options = " or ".join(self.describe(kind, name) for name in self.obsolete[found[0]])
            advice = f"use {options}" if options else "it has no replacement"
            if not options and (hints := self.considered.get(found[0])):
                advice += ", but consider " + " or ".join(self.describe(kind, name) for name in hints)
            raise UnknownNameError(f"the {kind.noun} {self.describe(kind, found[0])} is obsolete; {advice}")
        if found or allow_new:
            return found[0] if found else typed
        raise UnknownNameError(f"unknown {kind.noun} {shown}{self.suggestions(typed, kind)}")

    def describe(self, kind: Kind, name: str) -> str:
        number = self.numbers(kind).get(name)
        label = None if number is None else self.labels[number]
        return self.spell(kind, name) + (f" ({label})" if label else "")

    def suggestions(self, typed: str, *kinds: Kind) -> str:
        """The end of the message for an unknown name."""
        if other := self.kinds(typed) - set(kinds):
            return f"; it names {min(other).with_article}"
        # Half of the words would make 'Panic attack' a match for 'Heart attack'.
        near = self.lexicon.search(typed, kinds, _SUGGESTIONS, least_share=0.6)
        return f"; did you mean {' or '.join(map(self._suggestion, near))}?" if near else ""

    def _suggestion(self, hit: Hit) -> str:
        identifier, label = self.ids[hit.number], self.labels[hit.number]
        if not label or hit.text == identifier:
            return self.describe(hit.kind, self.names[hit.number])
        also = "" if hit.text == label else f", also {printing.quoted(hit.text)}"
        return f"{printing.quoted(label)} ({identifier}{also})"


_normal = functools.partial(unicodedata.normalize, "NFC")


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


def _ids(kind: Kind, names: Collection[str], aliases: dict[str, str], prefixes: dict[str, str]) -> dict[str, str]:
    """What a user would type for each name, where that may differ from the name."""
    shorthands = {name: alias for alias, name in sorted(aliases.items()) if name in names and not is_iri(alias)}
    ids: dict[str, str] = {}
    others = []
    unusual = [name for name in names if ":" in name or name in shorthands]
    # Most names differ from an earlier one only in their digits, and so do their ids.
    stems: dict[str, str] = {}
    for name in unusual:
        stem = name.rstrip("0123456789")
        if stem in stems and stem != name and name not in shorthands:
            ids[name] = stems[stem] + name[len(stem) :]
            continue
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
            if stem.endswith("_") and name.count("_") == 1:
                stems[stem] = curie.rstrip("0123456789")
        elif is_iri(name):
            others.append(name)
        else:
            ids[name] = f"<{name}>" if has_scheme(name) else name
    locals_ = {name: local_name(name) for name in (unusual if others else ())}
    uses = Counter(locals_.values())
    for name in others:
        local = locals_[name]
        if (
            uses[local] == 1
            and local not in names
            and WORD.fullmatch(local)
            and local not in aliases
            and (not local.isdigit() or (name == SNOMED + local and kind != Kind.INDIVIDUAL))
        ):
            ids[name] = local
        else:
            curies = (f"{key}:{name[len(iri) :]}" for key, iri in prefixes.items() if name.startswith(iri))
            ids[name] = min(filter(printing.is_plain_curie, curies), key=len, default=f"<{name}>")
    return ids
