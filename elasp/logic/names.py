"""Names. A name is a string: an absolute IRI, or else a bare name such as `web1`."""

from __future__ import annotations

import re
from collections.abc import Mapping
from enum import IntEnum
from urllib.parse import quote, unquote

OBO = "http://purl.obolibrary.org/obo/"
OWL = "http://www.w3.org/2002/07/owl#"
RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
RDFS = "http://www.w3.org/2000/01/rdf-schema#"
XSD = "http://www.w3.org/2001/XMLSchema#"
SNOMED, SNOMED_PREFIX = "http://snomed.info/id/", "SCTID"
STANDARD_PREFIXES = {"owl": OWL, "rdf": RDF, "rdfs": RDFS, "xsd": XSD}

THING = OWL + "Thing"
NOTHING = OWL + "Nothing"
TOP_ROLE = OWL + "topObjectProperty"
BOTTOM_ROLE = OWL + "bottomObjectProperty"
BUILT_IN = frozenset({THING, NOTHING, TOP_ROLE, BOTTOM_ROLE})

# OWL has no bare names, so they are written under this namespace and read back from it.
BARE_NAMESPACE = "urn:elasp:name#"

# Defined by exclusion, because \w misses the combining marks that many scripts need.
_LETTER = r"[^\x00-\x2f\x3a-\x40\x5b-\x5e\x60\x7b-\xa0\s≡⊑⊓⊔∃∀¬⊤⊥∘‘’“”]"
# These never give back what they matched, or a long name would cost a hundred bytes a letter.
WORD = re.compile(rf"{_LETTER}(?:{_LETTER}++|-)*+")
CURIE = re.compile(rf"(?:{WORD.pattern})?:(?:{_LETTER}++|-|\.(?=[0-9]))*+")

_INVERSE = "\0inverse "
_ABSOLUTE = re.compile(r"[A-Za-z][A-Za-z0-9+.-]*://|urn:|mailto:|tag:|file:")
_WITH_SCHEME = re.compile(r'[A-Za-z][A-Za-z0-9+.-]*:(?:[^\x00-\x20\x7f-\xa0<>"{}|\\^`%\[\]]++|%[0-9A-Fa-f]{2})++')
_ILLEGAL_IN_IRI = re.compile(r'[\x00-\x20<>"{}|\\^`]')
_OBO_ID = re.compile(r"([A-Za-z][A-Za-z0-9-]*)_([^/#]+)")


class Kind(IntEnum):
    """What a name names. One name may be of several kinds."""

    CLASS = 0
    ROLE = 1
    INDIVIDUAL = 2
    DATA_PROPERTY = 3

    @property
    def noun(self) -> str:
        return self.name.lower().replace("_", " ")

    @property
    def with_article(self) -> str:
        return f"{'an' if self is Kind.INDIVIDUAL else 'a'} {self.noun}"


def inverse_of(role: str) -> str:
    """The name under which a query follows the role backwards. No reader lets a NUL into a name."""
    return _INVERSE + role


def inverted(role: str) -> str | None:
    """The role that `inverse_of` made this one from, if it did."""
    return role[len(_INVERSE) :] if role.startswith(_INVERSE) else None


def is_iri(name: str) -> bool:
    """Whether the name can be nothing but an IRI. `sct:123` could also be an OBO id or a label."""
    return name.startswith("http://") or _ABSOLUTE.match(name) is not None


def has_scheme(name: str) -> bool:
    """Whether the name is an absolute IRI of any scheme, where it stands in an OWL file or in `<...>`."""
    return is_iri(name) or _WITH_SCHEME.fullmatch(name) is not None


def to_iri(name: str) -> str:
    if has_scheme(name):
        return _ILLEGAL_IN_IRI.sub(lambda match: quote(match[0]), name)
    return BARE_NAMESPACE + quote(name, safe="")


def from_iri(iri: str) -> str:
    return unquote(iri[len(BARE_NAMESPACE) :]) if iri.startswith(BARE_NAMESPACE) else iri


def expand(curie: str, prefixes: Mapping[str, str] | None = None) -> str:
    """The name of `prefix:local`. An undeclared prefix makes it an OBO id; other text stays as it is."""
    prefix, colon, local = curie.partition(":")
    if not colon:
        return curie
    if prefixes and prefix in prefixes and not local.startswith("//"):
        return prefixes[prefix] + local
    if prefix in STANDARD_PREFIXES:
        return STANDARD_PREFIXES[prefix] + local
    if not prefix:
        return local
    if is_iri(curie) or not local or " " in curie:
        return curie
    # OBO's rule for a prefix that holds an underscore, where the id could not be split again.
    return f"{OBO}{prefix}#_{local}" if "_" in prefix else f"{OBO}{prefix}_{local}"


def obo_id(name: str) -> str | None:
    """`HP:0001166` for its IRI, or None where the name is no OBO id."""
    if not name.startswith(OBO):
        return None
    rest = name[len(OBO) :]
    if match := _OBO_ID.fullmatch(rest):
        return f"{match[1]}:{match[2]}"
    prefix, mark, local = rest.partition("#_")
    return f"{prefix}:{local}" if mark and local and "_" in prefix else None


def local_name(name: str) -> str:
    if not is_iri(name):
        return name
    cut = max(name.rfind("#"), name.rfind("/"))
    return name[(cut if cut >= 0 else name.rfind(":")) + 1 :]


def standard_iri(name: str) -> str:
    """The IRI that OBO's mapping to OWL gives an id, from what `expand` makes of it. They differ on underscores."""
    if name.count("_") < 2 or not (curie := obo_id(name)):
        return name
    prefix, _, local = curie.partition(":")
    return f"{OBO}{prefix}#_{local}" if "_" in local else f"{OBO}{prefix}_{local}"
