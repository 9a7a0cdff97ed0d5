"""Reads RF2 releases, with their extensions and deltas, as one edition."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np

from elasp.common.wording import count, listing
from elasp.errors import InputError
from elasp.formats.owl.functional import read_functional
from elasp.formats.snomed.files import Part, Release
from elasp.formats.snomed.rows import Ids, Rows, latest_rows
from elasp.formats.snomed.terms import add_terms
from elasp.logic.names import BUILT_IN, SNOMED, Kind
from elasp.logic.ontology import Document, Naming

_PREFIX = re.compile(r"Prefix\s*\(\s*([\w.-]*):\s*=\s*<([^<>\s]*)>\s*\)\s*")
_ONTOLOGY = re.compile(r"Ontology\s*\((?:\s*<[^<>\s]*>){0,2}\s*\)\s*")
_IRI = re.compile(r"<([^<>]*)>")
_QUOTED = re.compile(r'"(?:[^"\\]|\\.)*+"|<[^<>]*+>')
# SAME AS and REPLACED BY.
_REPLACING = (900000000000527005, 900000000000526001)
# POSSIBLY EQUIVALENT TO, WAS A, SIMILAR TO, ALTERNATIVE, POSSIBLY REPLACED BY and PARTIALLY EQUIVALENT TO.
_HINTING = (900000000000523009, 900000000000528000, 900000000000529008, 900000000000530003, 1186921001, 1186924009)


def read_releases(releases: Sequence[Release], languages: Sequence[str], encoding: str) -> list[Document]:
    """A document for the concepts and their terms, and then one for each file that has axioms."""
    # Messages name the largest one, whatever the order of the arguments.
    base = min(releases, key=lambda each: (_is_delta(each), -len(each), each.source))
    if _is_delta(base):
        cause = "this is an RF2 delta, which has only the changes since an earlier release; give that release too"
        raise InputError(f"{cause}, which for `diff` goes in --with", base.source)
    edition = Document(base.source, Naming.EXACT)

    def rows(part: Part) -> Rows:
        return latest_rows(releases, part, encoding, edition.warnings)

    concepts, stated = rows(Part.CONCEPTS), rows(Part.STATED).active
    inactive = concepts["id"][concepts["active"] == 0]
    stated = stated.take(~np.isin(stated["sourceId"], inactive))
    documents = _read_axioms(edition, rows(Part.OWL).active, inactive)
    if not documents:
        raise InputError(_why_no_axioms(bool(len(stated))), base.source)
    if len(stated):
        files, subjects = [Path(source).name for source, _ in stated.by_file()], set(stated["sourceId"].tolist())
        edition.gaps.append(
            f"{listing(files, 2)}: results may be incomplete, as only OWL axioms are read, and not the stated "
            f"relationships of {count(len(subjects), 'concept')}: {_some(subjects)}"
        )
    _declare(edition, documents, concepts.active["id"], inactive)
    add_terms(edition, rows(Part.DESCRIPTIONS).active, rows(Part.LANGUAGES).active, inactive, languages)
    _add_replacements(edition, rows(Part.ASSOCIATIONS).active)
    if len(rules := rows(Part.ATTRIBUTES).active):
        edition.ungrouped = sorted(set(_names(rules["referencedComponentId"][rules["grouped"] == 0])))
    return [edition, *documents]


def _is_delta(release: Release) -> bool:
    return bool(release.members) and all(each.is_delta for each in release.members)


def _why_no_axioms(has_stated: bool) -> str:
    if has_stated:
        return (
            "this RF2 release has only stated relationships, and elasp reads the OWL axiom reference set. "
            "Use a release from July 2019 or later, or convert this one with snomed-owl-toolkit"
        )
    return (
        "this RF2 release has no active OWL axiom, in a file such as sct2_sRefset_OWLExpressionSnapshot_*.txt. "
        "Give the whole release, and with an extension also the release that it builds on"
    )


def _name(edition: Document) -> str:
    return Path(edition.source).absolute().name


def _names(ids: Ids) -> list[str]:
    return [f"{SNOMED}{each}" for each in ids.tolist()]


def _some(concepts: Iterable[object]) -> str:
    return listing(sorted(str(each).removeprefix(SNOMED) for each in concepts), 3)


def _read_axioms(edition: Document, rows: Rows, inactive: Ids) -> list[Document]:
    is_retired = np.isin(rows["referencedComponentId"], inactive)
    if is_retired.any():
        edition.warnings.append(
            f"{_name(edition)}: left out {count(int(is_retired.sum()), 'active axiom')} of inactive concepts: "
            + _some(set(rows["referencedComponentId"][is_retired].tolist()))
        )
    prefixes, files = {"": SNOMED}, []
    for source, own in rows.take(~is_retired).by_file():
        lines = own.line_numbers()
        # Each axiom keeps its line, and so the reader of functional syntax cites the right one.
        axioms = [""] * lines[-1]
        for line, text in zip(lines, own.texts("owlExpression"), strict=True):
            if text[0] in '" ':  # as a spreadsheet saves a cell that holds quotes
                text = text.strip().removeprefix('"').removesuffix('"').replace('""', '"')
            if not text.startswith(("Prefix", "Ontology")):
                axioms[line - 1] = _whole(text, source, line)
            elif prefix := _PREFIX.fullmatch(text):
                prefixes[prefix[1]] = prefix[2]
            elif _ONTOLOGY.fullmatch(text):
                edition.iris += _IRI.findall(text)
            else:
                raise InputError("expected `Prefix(name:=<IRI>)` or `Ontology(<IRI>)`", source, line)
        files += [(source, axioms)] if any(axioms) else []
    head = "".join(f"Prefix({prefix}:=<{iri}>)" for prefix, iri in prefixes.items()) + "Ontology("
    try:
        documents = [read_functional(head + "\n".join(axioms) + "\n)", source) for source, axioms in files]
    except InputError as error:
        raise InputError(error.cause, error.source, error.line) from None
    for document in documents:
        document.naming = Naming.EXACT
    return documents


def _whole(axiom: str, source: str, line: int) -> str:
    """An axiom must not run on into the next row."""
    bare = _QUOTED.sub("", axiom) if '"' in axiom or "<" in axiom else axiom
    if bare.count("(") != bare.count(")") or '"' in bare or "#" in bare or not bare.rstrip().endswith(")"):
        raise InputError("the owlExpression is no whole axiom: its parentheses or quotes do not match", source, line)
    return axiom


def _declare(edition: Document, documents: list[Document], active: Ids, inactive: Ids) -> None:
    """A concept is what the axioms use it as, and else a class."""
    used = {name for document in documents for names in document.names.values() for name in names}
    live, edition.obsolete = _names(active), dict.fromkeys(_names(inactive), ())
    edition.names[Kind.CLASS] = dict.fromkeys(name for name in (*live, *edition.obsolete) if name not in used)
    classes = {name for document in documents for name in document.names[Kind.CLASS]}
    if unknown := [name for name in classes.difference(live, edition.obsolete, BUILT_IN) if name.startswith(SNOMED)]:
        edition.gaps.append(
            f"{_name(edition)}: results may be incomplete, as axioms use {count(len(unknown), 'concept')} that no "
            f"concept file has: {_some(unknown)}. With an extension, give the release that it builds on"
        )
    if retired := used.intersection(edition.obsolete):
        edition.warnings.append(
            f"{_name(edition)}: active axioms use {count(len(retired), 'inactive concept')}: {_some(retired)}"
        )


def _add_replacements(edition: Document, rows: Rows) -> None:
    for refsets, targets in ((_REPLACING, edition.obsolete), (_HINTING, edition.considered)):
        own = rows.take(np.isin(rows["refsetId"], refsets))
        pairs = zip(_names(own["referencedComponentId"]), _names(own["targetComponentId"]), strict=True)
        for old, new in sorted(set(pairs)):
            if old in edition.obsolete:
                targets[old] = (*targets.get(old, ()), new)
