"""The one place where users' text files are decoded."""

import codecs
import re
from pathlib import Path

from scenarios.errors import ScenarioError

MAX_BYTES = 4_000_000

# UTF-32 comes first: its little-endian mark begins with that of UTF-16.
MARKS = {
    (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE): "utf-32",
    (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE): "utf-16",
}

# A mark, an accent or a dash in UTF-8: the file is damaged, and a code page would garble it all.
SURELY_UTF8 = re.compile(rb"^\xef\xbb\xbf|[\xc2\xc3][\x80-\xbf]|\xe2\x80")


def read_text(path: Path, fallback: str | None = None) -> str:
    """The file's text with plain line ends. What is not Unicode is in the `fallback` code page."""
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise ScenarioError(f"{path}: cannot be read: {error.strerror}") from error
    if len(data) > MAX_BYTES:
        raise ScenarioError(f"{path}: is over the limit of {MAX_BYTES:,} bytes; shorten it")
    try:
        text = _decode(data, fallback)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise ScenarioError(f"{path}: line {line} is not Unicode text; save as UTF-8") from error
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _decode(data: bytes, fallback: str | None) -> str:
    encoding = _encoding(data)
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        if not fallback or encoding != "utf-8-sig" or SURELY_UTF8.search(data):
            raise
        return data.decode(fallback)


def _encoding(data: bytes) -> str:
    for marks, encoding in MARKS.items():
        if data.startswith(marks):
            return encoding
    # Text has no zero bytes, except where UTF-16 spells a Latin letter.
    return {0: "utf-16-be", 1: "utf-16-le"}.get(data.find(0, 0, 2), "utf-8-sig")
