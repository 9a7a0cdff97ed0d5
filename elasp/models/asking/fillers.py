"""The words of a sentence that ask for nothing."""

from __future__ import annotations

import difflib
import re

from elasp.logic.names import Kind
from elasp.models.asking.schema import Schema
from elasp.models.reasoner import Reasoner

# These are passed over where they are no name.
FILLING = {"and", "with", "a", "an", "the", "&", "+", "in", "of", "but"}
FILLING |= {"that", "which", "who", "is", "are", "has", "have", "having"}
# These may stand between a heading and its value.
JOINING = {"of", "is", "in", "by", "with"}
_LEADING_ON = JOINING | {"at", "on", "for", "from", "has", "have", "having"}
_REQUESTING = {"show", "find", "list", "give", "me", "all", "any", "those"}
_PARTICIPLE = re.compile(r"[a-z]{2,}ed|paid|made|sold|built|born|written|sung|taken|flown|grown|held|found|bought")
_PLURAL = re.compile(r"(?!lacks|excludes)[a-z]+[^isu\W]s|taxis")
_TURNING = re.compile(r"un|non|dis|ex(?:cl|ce)|lack|denied|refused|ruled|avoided|omitted")
LONGEST_LEAD_IN = 6
_NEAR_NAMES, _ALIKE = 5, 0.8


def is_lead_in(reasoner: Reasoner, words: list[str], is_first: bool) -> bool:
    """Whether unknown words only lead up to the next term, as `diseases with` and `paid in` do.

    They may yet have been meant as a condition, so whoever leaves them out must say so.
    """
    words = [each.lower() for each in words]
    telling = [each for each in words if each not in FILLING | _LEADING_ON | _REQUESTING]
    if len(words) > LONGEST_LEAD_IN:
        return False
    if not telling:
        return is_first and words[0] in _REQUESTING
    # A plural at the start says what the answers are.
    verbs = telling[is_first and bool(_PLURAL.fullmatch(telling[0])) :]
    if not all(_PARTICIPLE.fullmatch(each) and not _TURNING.match(each) for each in verbs):
        return False
    leads_on = not _LEADING_ON.isdisjoint(words[words.index(telling[-1]) :])
    return leads_on and not any(_is_mistyped(reasoner, w) for w in telling)


def _is_mistyped(reasoner: Reasoner, word: str) -> bool:
    names = [hit.text.lower() for hit in reasoner.vocabulary.lexicon.search(word, [Kind.CLASS], _NEAR_NAMES)]
    names += map(str.lower, reasoner.derived(Schema).headings)
    return bool(difflib.get_close_matches(word, names, 1, _ALIKE))
