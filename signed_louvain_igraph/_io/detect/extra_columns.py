"""The columns of a labelled matrix that are no vertices, such as means or sample sizes."""

import math
import re
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from ..._core.messages import Keyword
from ..._core.remarks import MOST_ADVISED, advice, listing
from ..cells.parsing import guess_number, has_digit, is_number
from ..cells.spellings import as_column_name
from ..report import Report


class VertexColumns(NamedTuple):
    """The columns of a matrix that belong to its rows."""

    # One fewer than the rows, if a triangle leaves out its last column, which would be blank.
    indices: list[int]
    labels: list[Any]  # one for each row, to match the columns to the rows by
    left_out: list[str]  # the labels of the other columns

    def tell(self, report: Report) -> None:
        report.ignored_columns += self.left_out
        if self.left_out:
            report.note(f"columns without a row were left out: {listing(self.left_out)}")


def vertex_columns(
    row_labels: Sequence[Any], column_labels: Sequence[Any], cells_of: Callable[[int], list[Any]]
) -> VertexColumns | None:
    """Find the columns that belong to the rows, or None if that is not plain.

    `cells_of` gives the first cells of a column.
    """
    found = _named_like_rows(row_labels, column_labels)
    labels = [column_labels[index] for index in found]
    is_named = len(found) >= len(row_labels) - 1
    if not is_named:
        found = _counting_columns(column_labels)
        if not (are_numbered_alike(row_labels, column_labels) or _is_lower(found, cells_of)):
            return None
    # Rows b, c, d beside columns a, b, c are a triangle too, but one that lacks its first row.
    is_shifted = list(row_labels[:-1]) == list(column_labels[1:])
    is_short = len(found) == len(row_labels) - 1 and not is_shifted
    is_short_triangle = is_short and _is_lower(found, cells_of)
    if not is_short_triangle and not len(found) == len(row_labels) > 1:
        return None
    others = sorted(set(range(len(column_labels))) - set(found))
    if is_named and not _have_another_scale(others, found, cells_of):
        return None  # They may be vertices whose rows were lost.
    labels = labels if len(labels) == len(row_labels) else list(row_labels)
    return VertexColumns(found, labels, [str(column_labels[index]) for index in others])


def unmatched_labels_error(
    cause: str, row_labels: Sequence[Any], column_labels: Sequence[Any]
) -> ValueError | None:
    """The error for a table that is not square, if most of its rows are labelled as columns are.

    Such a table is a matrix with a fault, and neither an edge list nor a table of measurements.
    """
    shared = [column_labels[index] for index in _named_like_rows(row_labels, column_labels)]
    if 2 * len(shared) <= max(len(row_labels), 2):
        return None
    keys = set(map(as_column_name, shared))
    unmatched = [it for it in (*column_labels, *row_labels) if as_column_name(it) not in keys]
    if not unmatched:
        return ValueError(f"{cause}, and repeats a label")
    cause += f", and only a row or only a column for {listing(unmatched)}"
    choice = Keyword("columns", shared) if len(shared) <= MOST_ADVISED else "columns"
    return ValueError(advice(cause, choice, to="read the vertices that have both"))


def are_numbered_alike(row_labels: Sequence[Any], column_labels: Sequence[Any]) -> bool:
    """Whether the first rows are ``1. Age``, ``2. Income`` and so on, and some columns 1, 2, ..."""
    count, columns = count_numbered(row_labels), len(_counting_columns(column_labels))
    return columns >= max(count - 1, 2) and (count == len(row_labels) or count >= columns)


def count_numbered(labels: Sequence[Any]) -> int:
    """How many of the first labels start with their own number, from 1, and then a word."""
    for index, label in enumerate(labels):
        if not re.match(rf"\(?{index + 1}[.):]? *[^\W\d]", str(label)):
            return index
    return len(labels)


def named_after_rows(row_labels: Sequence[Any], column_labels: Sequence[Any]) -> list[Any]:
    """The columns' labels, with that of its row in place of each number if they are so paired."""
    labels = list(column_labels)
    if are_numbered_alike(row_labels, column_labels):
        for index, label in zip(_counting_columns(labels), row_labels, strict=False):
            labels[index] = label
    return labels


def rows_to_keep(
    row_labels: Sequence[Any], column_labels: Sequence[Any], kept: Sequence[int]
) -> list[int] | None:
    """The indices of the rows that go with the columns that are `kept`, if the labels show that."""
    if not are_numbered_alike(row_labels, column_labels):
        return _rows_of_columns(row_labels, [column_labels[index] for index in kept])
    # The last row of a triangle may have no column to go with.
    lost = {row for row, index in enumerate(_counting_columns(column_labels)) if index not in kept}
    return sorted(set(range(count_numbered(row_labels))) - lost)


def _rows_of_columns(row_labels: Sequence[Any], column_labels: Sequence[Any]) -> list[int] | None:
    """The indices of the rows that have these columns' labels, if each column has such a row."""
    for key in (str, as_column_name):
        wanted = set(map(key, column_labels))
        rows = [index for index, label in enumerate(row_labels) if key(label) in wanted]
        if len(rows) == len(wanted) and wanted <= set(map(key, row_labels)):
            return rows
    return None


def _named_like_rows(row_labels: Sequence[Any], column_labels: Sequence[Any]) -> list[int]:
    """Labels that are numbers do not count: a table of samples may number rows and columns."""
    names = {as_column_name(label) for label in row_labels if not is_number(label)}
    return [index for index, label in enumerate(column_labels) if as_column_name(label) in names]


def _counting_columns(labels: Sequence[Any]) -> list[int]:
    """The indices of the columns that are labelled 1, 2, 3 and so on, or 1., 2. or (1), (2)."""
    found: list[int] = []
    for index, label in enumerate(labels):
        if str(label).strip("().") == str(len(found) + 1):
            found.append(index)
    return found


def _is_lower(columns: list[int], cells_of: Callable[[int], list[Any]]) -> bool:
    """Whether the columns are a lower triangle: they have numbers, but none above the diagonal."""
    above = (cell for rows, index in enumerate(columns) for cell in cells_of(index)[:rows])
    has_numbers = len(columns) > 1 and any(map(has_digit, cells_of(columns[0])))
    return has_numbers and not any(map(has_digit, above))


def _have_another_scale(
    these: list[int], those: list[int], cells_of: Callable[[int], list[Any]]
) -> bool:
    """Whether these columns hold no number, or a larger one than any of those."""

    def largest(columns: list[int]) -> float:
        cells = {cell for index in columns for cell in cells_of(index)}
        return max((abs(guess_number(it) or 0) for it in cells if is_number(it)), default=math.inf)

    return largest(these) > largest(those)
