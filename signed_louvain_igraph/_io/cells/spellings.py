"""Names that are spelled differently, but may mean the same vertex."""

import re
import unicodedata
from collections import Counter
from typing import Any

from ..._core.messages import Message
from ..._core.remarks import shown
from ..report import Report

# Curly quotes and dashes become plain ones, and invisible characters go.
_PLAIN_PUNCTUATION = str.maketrans(
    "\u2018\u2019\u201c\u201d\u2010\u2013\u2014", "''\"\"---", "\u00ad\u200b\u200e\u200f\u2060"
)
_POINT_AT_END = re.compile(r"(?<=\d)\.0+$|\.$")


def loose(name: object) -> str:
    """A name without its case, width, curly punctuation, spacing, and final period or ``.0``."""
    text = str(name)
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).translate(_PLAIN_PUNCTUATION)
    text = " ".join(text.casefold().split())
    return _POINT_AT_END.sub("", text) if "." in text else text


def unify_accents(columns: list[list[Any]]) -> list[list[Any]]:
    """Give one spelling to each name that occurs in both Unicode forms of its accents.

    An accent may be part of its letter, or follow it. The first form is taken.
    """
    accented = {n for names in columns for n in names if isinstance(n, str) and not n.isascii()}
    joined = {
        name: composed
        for name in accented
        if (composed := unicodedata.normalize("NFC", name)) != name and composed in accented
    }
    return [[joined.get(name, name) for name in names] for names in columns] if joined else columns


def warn_of_lookalikes(names: list[Any], report: Report) -> None:
    """Warn if two vertices have names that differ only in case, spacing or the like."""
    first: dict[str, Any] = {}
    pairs = [(met, name) for name in names if (met := first.setdefault(loose(name), name)) != name]
    if pairs:
        report.warn(
            f"{shown(pairs[0][0])} and {shown(pairs[0][1])} look alike, but were read as two "
            f"vertices ({len(pairs):,} such in all)"
        )


def as_column_name(label: object) -> str:
    """A key that is equal for a label and for R's form of it: ``1st-try`` and ``X1st.try``."""
    return re.sub(r"^x(?=[\d.])", "", re.sub(r"[\W_]", ".", loose(label))).rstrip(".")


def series_of(label: object) -> str:
    """A key that is equal for labels that differ only in their numbers, as q1 and q12 do."""
    return re.sub(r"\d+", "0", str(label))


def counts_columns(labels: list[Any]) -> bool:
    """Whether the labels only number the columns, as 0, 1, 2 or V1, V2, V3 do."""
    numbers = [re.sub(r"^(v|x|var|column_?)", "", loose(label)) for label in labels]
    return any(numbers == [str(i + start) for i in range(len(labels))] for start in (0, 1))


def align_columns(
    row_labels: list[Any], column_labels: list[Any], remedy: str = ""
) -> tuple[list[Any], list[int]]:
    """Match the columns of a matrix to its rows by their labels.

    Returns the names of the vertices, and for each row the index of its column. `remedy` is added
    to the error if the labels differ, but those that are shared are in the same places.
    """
    for labels in (row_labels, column_labels):
        for label, count in Counter(map(str, labels)).most_common(1):
            if count > 1:
                raise ValueError(f"the matrix has the label {shown(label)} {count} times")
    # A header may differ from the rows in case and the like, unless that is what tells them apart.
    for key in (str, loose, as_column_name):
        positions = {key(label): index for index, label in enumerate(column_labels)}
        keys = list(map(key, row_labels))
        if len(positions) == len(keys) and positions.keys() == set(keys):
            return row_labels, [positions[it] for it in keys]
    # If one side is only numbered, the other has the names.
    for names, numbers in ((row_labels, column_labels), (column_labels, row_labels)):
        if counts_columns(numbers):
            return names, list(range(len(names)))
    raise _unmatched_labels(row_labels, column_labels, remedy)


def _unmatched_labels(row_labels: list[Any], column_labels: list[Any], remedy: str) -> ValueError:
    rows, columns = ({str(it): it for it in labels} for labels in (row_labels, column_labels))
    row = next(label for text, label in rows.items() if text not in columns)
    column = next(label for text, label in columns.items() if text not in rows)
    cause = f"the matrix has a row {shown(row)} but no such column, and a column {shown(column)}"
    is_in_order = all(a == b for a, b in zip(rows, columns, strict=True) if a in columns)
    return ValueError(
        Message(cause, " but no such row; spell them alike", remedy if is_in_order else "")
    )
