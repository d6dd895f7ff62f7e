"""Run igraph's parsers for GML and Pajek on text, and make up for what they lack."""

import html
import re
import tempfile
import warnings
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import igraph

from ..report import Report
from .reader import MAX_MESSAGE_CHARACTERS

# The parts of igraph's messages that point into its own source.
_IGRAPH_SOURCE = re.compile(r"^Error at \S+ | at \S+\.[cly]:\d+| -- .*| Location: \S+")
# A point with a digit on one side only.
_BARE_POINT = re.compile(r"\.(?:(?<!\d\.)\d|(?<=\d\.)(?!\d))")
# A quoted text, which is left alone, or in group 1 a number with such a point.
_QUOTED_OR_NUMBER = re.compile(r'"[^"]*"|(?<!\S)([+-]?(?:\.\d+|\d+\.)(?:[eE][+-]?\d+)?)(?![^\s\]])')
_CHARACTER_REFERENCE = re.compile(r"&#?\w+;")


def parse_with_igraph(
    read: Callable[[str], igraph.Graph],
    text: str,
    report: Report,
    line_numbers: Sequence[int] = (),
) -> igraph.Graph:
    """Parse text with one of igraph's readers, and pass on its errors and warnings in our form.

    If the text is an excerpt, `line_numbers` has the number in the file of each of its lines.
    """
    # igraph reads only from files, and the text may have been unpacked or decoded on its way here.
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        path = Path(folder, "graph")
        path.write_bytes(text.encode() + b"\n")
        try:
            graph = read(str(path))
        except igraph.InternalError as error:
            cause = _plain_message(error, line_numbers)
            raise ValueError(f"not valid {report.format}: {cause}") from error
    for warning in caught:
        message = _plain_message(warning.message, line_numbers)
        if "ignoring rest" in message:  # igraph only warns when it drops the rest of the file.
            raise ValueError(f"not valid {report.format}: {message}")
        if "unknown entities" not in message:  # attributes_of resolves them.
            report.note(message)
    return graph


def _plain_message(message: object, line_numbers: Sequence[int]) -> str:
    """Put igraph's message on one line, with the file's line numbers and without its source's."""

    def line_in_file(line: re.Match[str]) -> str:
        return str(line_numbers[min(int(line[0]), len(line_numbers)) - 1])

    text = _IGRAPH_SOURCE.sub("", str(message))
    if line_numbers:
        text = re.sub(r"(?<=line )\d+", line_in_file, text)
    return " ".join(text.split())[:MAX_MESSAGE_CHARACTERS]


def complete_decimals(text: str) -> str:
    """Rewrite numbers such as ``.5`` and ``-1.E-05``: igraph needs a digit on each side."""
    if not _BARE_POINT.search(text):
        return text
    return _QUOTED_OR_NUMBER.sub(
        lambda found: repr(float(found[1])) if found[1] else found[0], text
    )


def attributes_of(sequence: igraph.VertexSeq | igraph.EdgeSeq) -> dict[str, list[Any]]:
    """The values of each attribute. References that igraph left, like ``&#235;``, are resolved."""

    def resolve(text: str) -> str:
        return _CHARACTER_REFERENCE.sub(lambda reference: html.unescape(reference[0]), text)

    return {
        name: [
            resolve(value) if type(value) is str and "&" in value else value
            for value in sequence[name]
        ]
        for name in sequence.attributes()
    }
