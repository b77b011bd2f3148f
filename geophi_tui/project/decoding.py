"""Reading a user's file: the size limit, the encoding and the line ends, in one place."""

import codecs
import stat
from pathlib import Path

from geophi_tui.text.errors import InputError, reason

MAX_FILE_BYTES = 200_000_000

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SIGNATURES = {
    b"%PDF": "a PDF",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"PK\x03\x04": "a zip archive or an office document",
    b"\xd0\xcf\x11\xe0": "an office document",
    b"\x1f\x8b": "a compressed file",
}
# The five bytes that cp1252 leaves undefined keep their Latin-1 meaning, as they do on Windows.
_CP1252 = "".join(bytes([n]).decode("cp1252", "ignore") or chr(n) for n in range(256))


def read_bytes(path: Path) -> bytes:
    try:
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            raise InputError(f"{path}: is {'a folder' if path.is_dir() else 'not a file'}")
        if status.st_size > MAX_FILE_BYTES:
            raise InputError(
                f"{path}: is too large, {status.st_size / 1e6:.0f} MB; "
                f"the limit is {MAX_FILE_BYTES / 1e6:.0f} MB"
            )
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: {reason(error)}") from error


def decode(data: bytes, name: str) -> tuple[str, str | None]:
    """Return the text with `\\n` line ends, and a remark if the encoding had to be assumed."""
    for signature, what in _SIGNATURES.items():
        if data.startswith(signature):
            raise InputError(f"{name}: is {what}, not text")
    encoding, remark = _marked_encoding(data), None
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            raise InputError(f"{name}: is damaged {encoding} at byte {error.start}") from error
        text = codecs.charmap_decode(data, "strict", _CP1252)[0]
        remark = f"{name} is not UTF-8 and was read as Windows-1252; check any accented names"
    text = text.rstrip("\x00\x1a").lstrip("\ufeff")
    if "\x00" in text:
        raise InputError(f"{name}: is a binary file, not text")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text, remark


def _marked_encoding(data: bytes) -> str | None:
    """Return the encoding that a byte order mark shows, or the zero bytes of UTF-16."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:400:2], data[1:400:2]
    if odd.count(0) > 0.6 * len(odd) > 3 * even.count(0):
        return "utf-16-le"
    if even.count(0) > 0.6 * len(even) > 3 * odd.count(0):
        return "utf-16-be"
    return None
