"""The one place where files are read as text."""

from __future__ import annotations

import codecs
import contextlib
import gzip
import io
import re
import zlib
from pathlib import Path

from elasp.errors import InputError

MAX_BYTES = 2 << 30
MAX_GZIP_RATIO = 200
ZIP_MARK = b"PK\x03\x04"
OFFICE_MARK = b"\xd0\xcf\x11\xe0"
_ALWAYS_ALLOWED_BYTES = 64 << 20

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_OTHER_CONTAINERS = {
    ZIP_MARK: "a zip archive or a workbook; unpack it, or save the sheet as CSV",
    OFFICE_MARK: "an Office document; save the sheet as CSV",
    b"BZh9": "compressed with bzip2; unpack it, or use gzip",
    b"\xfd7zXZ": "compressed with xz; unpack it, or use gzip",
}
_XML_ENCODING = re.compile(rb"\s*<\?xml[^>]*encoding\s*=\s*[\"']([\w.-]+)")


def read_bytes(path: Path) -> bytes:
    try:
        if path.stat().st_size > MAX_BYTES:
            raise InputError(f"the file is larger than the limit of {MAX_BYTES >> 30} GiB", str(path))
        return path.read_bytes()
    except FileNotFoundError:
        raise InputError("no such file", str(path)) from None
    except OSError as error:
        raise InputError(f"cannot read the file: {error.strerror}", str(path)) from None


def read_text(path: Path, warnings: list[str] | None = None) -> str:
    return decode(read_bytes(path), str(path), [] if warnings is None else warnings)


def decode(data: bytes, source: str, warnings: list[str], encoding: str = "") -> str:
    """Unpacked, decoded, and with plain line feeds."""
    data = unpacked(data, source)
    for magic, description in _OTHER_CONTAINERS.items():
        if data.startswith(magic):
            raise InputError(f"the file is {description}", source)
    text = clean(_characters(data, source, warnings, encoding))
    if (position := text.find("\0")) >= 0:
        raise InputError("this is not a text file: it holds a NUL byte", source, line_at(text, position))
    if not text or text.isspace():
        raise InputError("the file is empty", source)
    return text


def clean(text: str) -> str:
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    # Files that were joined keep their byte-order marks, and DOS tools end a file with Ctrl-Z.
    return text.replace("\ufeff", "").removesuffix("\x1a")


def line_at(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1


def unpacked(data: bytes, source: str) -> bytes:
    return _gunzip(data, source) if data.startswith(b"\x1f\x8b") else data


def unpacking_limit(packed_bytes: int) -> int:
    return min(MAX_BYTES, max(_ALWAYS_ALLOWED_BYTES, MAX_GZIP_RATIO * packed_bytes))


def _gunzip(data: bytes, source: str) -> bytes:
    limit = unpacking_limit(len(data))
    unpacked = io.BytesIO()
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as stream:
            while chunk := stream.read1(1 << 20):
                unpacked.write(chunk)
                if unpacked.tell() > limit:
                    cause = f"the file unpacks to more than {limit >> 20} MiB, the limit for its size"
                    raise InputError(cause, source)
    except (EOFError, zlib.error, gzip.BadGzipFile) as error:
        fault = "is cut off" if isinstance(error, EOFError) else f"is damaged ({error})"
        cause = f"the gzip data {fault} after {unpacked.tell():,} unpacked bytes"
        raise InputError(cause, source, unpacked.getvalue().count(b"\n") + 1) from None
    return unpacked.getvalue()


def _stated_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:200]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) // 4 and min(even, odd) <= len(head) // 20:
        return "utf-16-be" if even > odd else "utf-16-le"
    if declared := _XML_ENCODING.match(head):
        with contextlib.suppress(LookupError):
            name = codecs.lookup(declared[1].decode()).name
            # A declaration often outlives a re-save, so plain UTF-8 is tried first for these.
            if not name.startswith("utf") and name not in ("ascii", "cp1252", "iso8859-1"):
                b"a".decode(name)
                return name
    return None


def _is_mostly_utf8(data: bytes) -> bool:
    """A legacy code page gives a valid multi-byte sequence only by rare accident."""
    text = data.decode(errors="replace")
    invalid = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", errors="ignore")) - invalid >= invalid


def _characters(data: bytes, source: str, warnings: list[str], encoding: str) -> str:
    stated = _stated_encoding(data)
    if encoding and not stated:
        # The encoding holds for all the files, and some of them may be UTF-8 all the same.
        with contextlib.suppress(UnicodeDecodeError):
            return data.decode()
        stated = encoding
    try:
        return data.decode(stated or "utf-8")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        if stated or _is_mostly_utf8(data):
            advice = "; if it has another encoding, name that with --encoding" * (not stated)
            raise InputError(
                f"the text is not valid {(stated or 'utf-8').upper().removesuffix('-SIG')}{advice}", source, line
            ) from None
    if b"\0" not in data:
        advice = "If letters look wrong, name the code page with --encoding"
        warnings.append(f"{Path(source).name}:{line}: not UTF-8, so it was read as Windows-1252. {advice}")
    return data.decode("cp1252", errors="replace")
