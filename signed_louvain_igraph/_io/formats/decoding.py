"""Find the encoding of a text file, and decode it."""

import codecs
import re
from contextlib import suppress

from ..._core.remarks import advice
from ..report import Report

_IS_BINARY = advice(
    "the file holds binary data in no known format", "encoding", to="read it as text"
)
# UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
# UTF-16 without a byte-order mark is sought in this many bytes at the start.
_SAMPLE_BYTES = 4096


def decode(data: bytes, encoding: str | None, report: Report) -> str:
    """Decode a file, with a newline for every kind of line end and without byte-order marks.

    If no encoding is given and the file shows none, UTF-8 is tried and then Windows-1252.
    """
    encoding = encoding or _marked_encoding(data) or _unmarked_utf_16(data) or _xml_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding is None and b"\0" in data:
            raise ValueError(_IS_BINARY) from None
        text = _fall_back_to_windows_1252(data, error, encoding, report)
    except UnicodeError:  # Some codecs do not say where they failed.
        raise ValueError(advice(f"the file is not {encoding}", "encoding")) from None
    if "\0" in text:
        raise ValueError(_IS_BINARY)
    if "\r" in text:
        # csv.writer on Windows doubles the carriage return.
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    # Files that were joined carry a mark each, and DOS tools end a file with Ctrl-Z.
    return text.replace("\ufeff", "").removesuffix("\x1a")


def _marked_encoding(data: bytes) -> str | None:
    """The encoding whose byte-order mark the data starts with, if any."""
    return next((name for mark, name in _BYTE_ORDER_MARKS.items() if data.startswith(mark)), None)


def _unmarked_utf_16(data: bytes) -> str | None:
    """The kind of UTF-16 that the zero bytes suggest, if any.

    An ASCII character in UTF-16 has a zero byte, always first or always second. So the zeros must
    be common, and nearly all at even positions or nearly all at odd ones.
    """
    sample = data[:_SAMPLE_BYTES]
    even_zeros, odd_zeros = sample[::2].count(0), sample[1::2].count(0)
    fewer, more = sorted((even_zeros, odd_zeros))
    are_common, are_one_sided = more > len(sample) // 16, more > 8 * fewer
    if are_common and are_one_sided:
        return "utf-16-be" if even_zeros > odd_zeros else "utf-16-le"
    return None


def _xml_encoding(data: bytes) -> str | None:
    """The encoding that an XML declaration names, if there is one and it can be true."""
    declaration = re.match(rb"\s*<\?xml[^>]{0,99}encoding=[\"']([\w.-]{1,30})", data)
    if not declaration:
        return None
    declared = declaration[1].decode()
    try:
        # A declaration that could be read as ASCII cannot truly be in UTF-16.
        return declared if "<".encode(declared) == b"<" else None
    except (LookupError, UnicodeError):
        cause = f"line 1 declares the unknown encoding {declared!r}"
        raise ValueError(advice(cause, "encoding")) from None


def _fall_back_to_windows_1252(
    data: bytes, error: UnicodeDecodeError, encoding: str | None, report: Report
) -> str:
    """Decode as Windows-1252 with a warning, or name the line at which decoding failed."""
    before = data[: error.start]
    line = 1 + max(before.count(b"\n"), before.count(b"\r"))
    cause = f"line {line} is not {encoding or 'UTF-8'}"
    # With UTF-8 elsewhere in the file, a code page would split one name into two spellings.
    if encoding is None and data.decode(errors="ignore").isascii():
        with suppress(UnicodeDecodeError):
            text = data.decode("cp1252")
            guess = f"{cause}, so the file was read as Windows-1252"
            report.warn(advice(guess, "encoding", to="mend names that look wrong"))
            return text
    raise ValueError(advice(cause, "encoding"))
