"""Finds the files of an RF2 release in a folder or a zip archive. RF2 fixes their names."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import NamedTuple

from elasp.errors import InputError
from elasp.formats.text import ZIP_MARK, read_bytes

_MOST_FOLDERS = 2_000
_NAME = re.compile(r"x?(?:sct|der)2_.*?(?P<form>snapshot|full|delta).*?(?:_(?P<date>[0-9]{8}).*)?\.txt(?:\.gz)?", re.I)
# Of these forms of one file, the first is read. It has all that the later ones say about today.
_FORMS = ("snapshot", "full", "delta")


class Part(StrEnum):
    """The files that elasp reads, with the pattern of their names."""

    CONCEPTS = "_Concept_"
    DESCRIPTIONS = "_Description_"
    STATED = "_StatedRelationship_"
    OWL = "_sRefset_.*OWL"
    LANGUAGES = "_cRefset_.*Language"
    ASSOCIATIONS = "_cRefset_.*Association"
    ATTRIBUTES = "Refset_.*MRCMAttributeDomain"


class Member(NamedTuple):
    """In this order, a later file overrules an earlier one where two rows have the same time."""

    is_delta: bool
    date: str
    # Below the folder or in the archive.
    name: str
    part: Part


@dataclass
class Release:
    source: str
    members: list[Member]
    # The archive, or else each member's content.
    archive: bytes | None
    contents: list[bytes]

    @property
    def paths(self) -> list[str]:
        return [self.source] if self.archive else [self.path_of(each) for each in self.members]

    def __len__(self) -> int:
        """In bytes."""
        return len(self.archive or b"") + sum(map(len, self.contents))

    def content(self) -> list[bytes]:
        """All that its reading depends on."""
        return [self.archive or b"", *(os.fsencode(each.name) for each in self.members), *self.contents]

    def path_of(self, member: Member) -> str:
        return os.path.join(self.source, member.name)

    def read(self, part: Part) -> Iterator[tuple[Member, bytes]]:
        if self.archive is None:
            yield from (each for each in zip(self.members, self.contents, strict=True) if each[0].part is part)
            return
        from elasp.formats.tables.sources.zipped import Zipped

        zipped = Zipped(self.archive, self.source)
        zipped.check_size([each.name for each in self.members])
        yield from ((each, zipped.unpack(each.name)) for each in self.members if each.part is part)


def release_in_folder(folder: Path) -> Release:
    members = _members(_names_below(folder))
    if members is None:
        cause = "this is a folder, and holds no SNOMED CT release in RF2; name the files in it that you mean"
        raise InputError(cause, str(folder))
    return Release(str(folder), members, None, [read_bytes(folder / each.name) for each in members])


def release_in_archive(data: bytes, source: str) -> Release | None:
    if not data.startswith(ZIP_MARK):
        return None
    from elasp.formats.tables.sources.zipped import Zipped

    members = _members(Zipped(data, source).names)
    return None if members is None else Release(source, members, data, [])


def _names_below(folder: Path) -> Iterator[str]:
    def fail(error: OSError) -> None:
        raise InputError(f"cannot read the folder: {error.strerror}", error.filename)

    for visited, (place, folders, files) in enumerate(os.walk(folder, onerror=fail, followlinks=True)):
        if visited == _MOST_FOLDERS:
            cause = f"this is a folder with more than {_MOST_FOLDERS:,} others in it; name a file, or an RF2 release"
            raise InputError(cause, str(folder))
        folders[:] = [each for each in folders if not each.startswith(".")]
        yield from (Path(place, each).relative_to(folder).as_posix() for each in files)


def _members(names: Iterable[str]) -> list[Member] | None:
    """None where no file has an RF2 name."""
    forms: dict[tuple[str, ...], tuple[int, Member]] = {}
    is_release = False
    for name in names:
        *folders, file = name.split("/")
        if not (found := _NAME.fullmatch(file)):
            continue
        is_release, form = True, found["form"].lower()
        if part := next((each for each in Part if re.search(each, file, re.I)), None):
            formless = file[: found.start("form")] + file[found.end("form") :]
            key = (*(each for each in folders if each.lower() not in _FORMS), formless)
            option = _FORMS.index(form), Member(form == "delta", found["date"] or "", name, part)
            forms[key] = min(option, forms.get(key, option))
    return sorted(member for _, member in forms.values()) if is_release else None
