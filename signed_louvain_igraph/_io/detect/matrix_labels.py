"""Where the labels and the numbers of a table are, supposing that it is a matrix.

In this file the *top* is the first row, the *side* is the first cell of each row below it, and the
*corner* is the cell of the top that stands above the side.
"""

import math
from typing import NamedTuple

import numpy as np

from ..._core.remarks import listing
from ..cells.parsing import guess_number, guess_weight, holds_numbers, is_number
from ..cells.rules import FOUND, Question, Rule, otherwise
from ..cells.spellings import counts_columns
from ..options import ReadOptions
from ..report import Report
from .table import Row, column_cells, usual_width

# An edge list of numbers alone hardly ever has more columns than this.
WIDEST_EDGE_LIST = 5


class MatrixLayout(NamedTuple):
    """The places of a matrix's parts. The numbers of a row are ``cells[start:stop]``.

    `top`, `rows`, `start` and `stop` are about rows that pick_columns has reduced to `columns`.
    """

    columns: list[int] | None  # the table's columns that are used, row labels first; None for all
    ignored_columns: list[str]  # the names of the others
    top: Row
    column_labels: list[str] | None
    has_row_labels: bool
    rows: list[Row]  # the first rows of numbers
    start: int
    stop: int
    last_line: float = math.inf  # of the numbers, if other rows of numbers follow them

    @property
    def size(self) -> int:
        """The number of columns of numbers."""
        return self.stop - self.start


class _Head(NamedTuple):
    """The evidence for COMMENTED_HEADER."""

    rows: list[Row]
    comments: list[Row]  # those above the table
    options: ReadOptions


class _Margins:
    """The top and the side of a table: the evidence for COLUMN_LABELS and ROW_LABELS."""

    def __init__(self, top: Row, below: list[Row], options: ReadOptions) -> None:
        self.options, self.height = options, len(below)
        # In a sheet, blank columns may stand to the left of the matrix.
        self.indent = min(_count_leading_blanks(row.cells) for row in (top, *below))
        self.corner, *self.after_corner = top.cells[self.indent :]
        self.labels = top.filled
        self.side = [row.cell(self.indent) for row in below]
        # Whether the row below the top has at most a diagonal cell after its label.
        self.starts_bare = bool(below) and len(below[0].filled) <= 2
        is_short = len(top.cells) < usual_width(row.cells for row in below)
        self.is_corner_blank = not self.corner or is_short
        self.is_corner_word = guess_number(self.corner) is None
        self.top_repeats_side = bool(self.side) and set(self.side) <= set(self.labels)
        self.has_header = False  # until COLUMN_LABELS is decided


def find_layout(
    rows: list[Row], comments: list[Row], options: ReadOptions, report: Report
) -> MatrixLayout:
    """Find the labels and the numbers in the head of a table, as if it were a matrix."""
    # Reduce the table to the rows and columns of the matrix.
    if header := COMMENTED_HEADER.decide(_Head(rows, comments, options), report):
        rows = [header, *rows]
    columns = MATRIX_COLUMNS.decide(rows, report)
    ignored = _names_left_out(rows[0].cells, columns)
    top, *below = (pick_columns(row, columns) for row in rows)
    while len(below) > 1 and is_note(below[-1], top.cells):
        below.pop()

    # Find its labels.
    margins = _Margins(top, below, options)
    margins.has_header = COLUMN_LABELS.decide(margins, report)
    has_row_labels = ROW_LABELS.decide(margins, report)

    # The numbers are the rest.
    data = below if margins.has_header else [top, *below]
    start = margins.indent + has_row_labels
    stop = max((len(without_trailing_blanks(row.cells)) for row in data), default=0)
    labels = None
    if margins.has_header:
        has_corner = has_row_labels and _starts_with_corner(margins, stop)
        labels = margins.labels[1:] if has_corner else margins.labels
        stop = max(stop, start + len(labels))
    return MatrixLayout(columns, ignored, top, labels, has_row_labels, data, start, stop)


def _starts_with_corner(margins: _Margins, stop: int) -> bool:
    """Whether the first text in the top is the name of the side, and not a column's label."""
    if margins.is_corner_blank:
        return False
    # Split at spaces, the header of a triangle loses its blank corner but is not short. It then
    # starts with the first row's label, and has a cell fewer than the longest row.
    return margins.labels[:1] != margins.side[:1] or len(margins.labels) == stop - margins.indent


def _names_left_out(top: list[str], columns: list[int] | None) -> list[str]:
    unused = set(range(len(top))) - set(columns) if columns else set()
    return [top[index] for index in sorted(unused) if top[index]]


def pick_columns(row: Row, columns: list[int] | None) -> Row:
    """The row with only these columns, in this order. None stands for all."""
    return row if columns is None else row._replace(cells=[row.cell(index) for index in columns])


def _count_leading_blanks(cells: list[str]) -> int:
    return next(index for index, cell in enumerate(cells) if cell)


def without_trailing_blanks(cells: list[str]) -> list[str]:
    end = len(cells)
    while end and not cells[end - 1]:
        end -= 1
    return cells[:end]


def is_note(row: Row, top: list[str]) -> bool:
    """Whether a line below a matrix is text, such as a legend, and not one more row."""
    first, *rest = row.filled
    if not rest:
        return first not in top and not is_number(first)
    return first not in top and 2 * sum(guess_weight(cell) is None for cell in rest) >= len(rest)


def is_triangle(rows: list[Row]) -> bool:
    """Whether each row has one more number than the row above it, or each has one fewer.

    It takes four rows to show that, or three if one of them has a single number.
    """
    counts = [sum(guess_number(cell) is not None for cell in row.filled) for row in rows]
    steps = np.diff([count for count in counts if count])
    return len(steps) > 1 and set(steps) in ({1}, {-1}) and (len(steps) > 2 or 1 in counts)


# The rules of COMMENTED_HEADER.


def _header_option_false(head: _Head) -> bool:
    return head.options.header is False


def _comment_repeats_side(head: _Head) -> Row | None:
    """A header whose corner starts as a comment does, such as ``#OTU ID``."""
    if not head.comments:
        return None
    line, (_, *labels), _ = head.comments[-1]
    side = {row.cells[0] for row in head.rows}
    is_as_wide = len(labels) + 1 == len(head.rows[0].cells)
    fits = is_as_wide and len(side) == len(head.rows) > 1 and side <= set(labels)
    return Row(line, ["", *labels]) if fits else None


COMMENTED_HEADER: Question[_Head, Row | None] = Question(
    "Is the header of the matrix written as a comment?",
    Rule(_header_option_false, None, "The option header says that there is none."),
    Rule(_comment_repeats_side, FOUND, "The comment above it holds the label of every row."),
    Rule(otherwise, None, "No comment just above it holds the labels of the rows."),
)


# The rules of MATRIX_COLUMNS.


def _labels_moved_or_text_added(rows: list[Row]) -> list[int] | None:
    """The row labels are not the first column, or there are other columns of text."""
    top, below = rows[0].cells, rows[1:]
    if (label_column := _find_label_column(top, below)) is None:
        return None
    side = column_cells(below, label_column)

    def is_used(index: int) -> bool:
        is_text = None in map(guess_weight, column_cells(below[:2], index))
        return top[index] in side or (bool(top[index]) and not is_text)

    columns = [label_column, *filter(is_used, range(len(top)))]
    return None if columns == list(range(len(without_trailing_blanks(top)))) else columns


def _find_label_column(top: list[str], below: list[Row]) -> int | None:
    """The first column whose cells all differ, and are all words that head other columns."""
    labels = {cell for cell in top if cell and not is_number(cell)}
    if len(below) < 2 or len(below[0].cells) != len(top) or len(labels) < len(below):
        return None
    for index, name in enumerate(top):
        side = set(column_cells(below, index))
        if len(side) == len(below) and side <= labels and name not in side:
            return index
    return None


MATRIX_COLUMNS: Question[list[Row], list[int] | None] = Question(
    "Which columns belong to the matrix?",
    Rule(
        _labels_moved_or_text_added,
        FOUND,
        "The first of these repeats the labels in the header, and the others hold the numbers.",
    ),
    Rule(otherwise, None, "No column of labels or of other text stands out of place."),
    wording=lambda rows, used: f"columns {listing([i + 1 for i in used])}" if used else "all",
)


# The rules of COLUMN_LABELS.


def _header_option(margins: _Margins) -> bool | None:
    return margins.options.header


def _words_on_top(margins: _Margins) -> bool:
    return None in map(guess_number, margins.after_corner)


def _top_repeats_side(margins: _Margins) -> bool:
    return margins.top_repeats_side and (margins.is_corner_blank or margins.is_corner_word)


def _top_counts_columns(margins: _Margins) -> bool:
    """Such as ``0, 1, 2, ...``, unless it is short enough for an edge, or completes a square."""
    width = len(margins.labels)
    is_square = margins.height + 1 == width
    return width > WIDEST_EDGE_LIST and not is_square and counts_columns(margins.labels)


def _top_counts_after_corner(margins: _Margins) -> bool:
    has_corner = margins.is_corner_word or not margins.corner
    is_square_below = margins.height == len(margins.after_corner) > 2
    # A triangle in a journal leaves out its last column, and so starts with a row of no numbers.
    is_short_triangle = margins.height > len(margins.after_corner) > 1 and margins.starts_bare
    return (
        has_corner
        and (is_square_below or is_short_triangle)
        and counts_columns(margins.after_corner)
    )


COLUMN_LABELS: Question[_Margins, bool] = Question(
    "Does the first row label the columns of the matrix?",
    Rule(_header_option, FOUND, "The option header says so."),
    Rule(_words_on_top, True, "It holds words after its first cell."),
    Rule(_top_repeats_side, True, "It repeats the first column, after a corner without a number."),
    Rule(_top_counts_columns, True, "It counts the columns, and is not needed to make a square."),
    Rule(_top_counts_after_corner, True, "After its corner it counts the columns of a square."),
    Rule(otherwise, False, "It holds numbers, as the other rows do."),
)


# The rules of ROW_LABELS.


def _words_on_side(margins: _Margins) -> bool:
    return not holds_numbers(margins.side) and None in map(guess_number, margins.side)


def _no_header(margins: _Margins) -> bool:
    return not margins.has_header


def _blank_corner(margins: _Margins) -> bool:
    return margins.is_corner_blank


def _named_corner(margins: _Margins) -> bool:
    labels, side = margins.labels, margins.side
    return margins.top_repeats_side and labels[0] not in side and len(labels) == len(side) + 1


def _long_side_repeats_top(margins: _Margins) -> bool:
    """So many different numbers do not all occur in the header by chance."""
    is_long = margins.height >= WIDEST_EDGE_LIST
    return is_long and margins.top_repeats_side and len(set(margins.side)) == margins.height


ROW_LABELS: Question[_Margins, bool] = Question(
    "Does the first column label the rows of the matrix?",
    Rule(_words_on_side, True, "It holds words."),
    Rule(_no_header, False, "It holds numbers, and there is no header that they could repeat."),
    Rule(_blank_corner, True, "The header has no label above it."),
    Rule(_named_corner, True, "The header is one cell for this column, and then the same labels."),
    Rule(_long_side_repeats_top, True, "Its cells all differ, and all occur in the header."),
    Rule(otherwise, False, "It holds numbers, under a label of its own."),
)
