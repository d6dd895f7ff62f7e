"""Whether the rows of a text file or a sheet are a matrix or an edge list."""

import re
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ..._core.messages import Keyword
from ..._core.remarks import advice
from ..cells.parsing import (
    guess_number,
    holds_numbers,
    holds_only_weights,
    holds_signs,
    holds_weights,
    is_number,
    plain,
)
from ..cells.rules import FOUND, Question, Refusal, Rule
from ..cells.spellings import as_column_name, counts_columns
from ..cells.vocabulary import MISSING, are_edge_list_names, named_ends
from ..options import ReadOptions
from ..report import Report
from .counts import Counts
from .extra_columns import are_numbered_alike
from .matrix_labels import WIDEST_EDGE_LIST, MatrixLayout, find_layout, is_triangle
from .table import Row

MATRIX, EDGE_LIST = "a matrix", "an edge list"
# The first line of a KONECT edge list.
_KONECT = re.compile(r"%\s*a?sym\b")
# This many cells of each row show whether a wide table holds numbers.
_SAMPLE_COLUMNS = 100


@dataclass
class _Head:
    """The evidence for SHAPE: the first rows, and a trial reading of them as a matrix."""

    rows: list[Row]
    comments: list[Row]  # those above the table
    counts: Counts | None
    has_layers: bool
    options: ReadOptions
    report: Report
    # The decisions of the trial, which count only if the table is a matrix.
    trial: Report = field(default_factory=Report)

    @cached_property
    def layout(self) -> MatrixLayout:
        return find_layout(self.rows, self.comments, self.options, self.trial)

    @cached_property
    def cells(self) -> list[list[str]]:
        """The cells that would be the numbers of the matrix, row by row."""
        return [row.cells[self.layout.start : self.layout.stop] for row in self.layout.rows]

    @property
    def column_labels(self) -> list[str]:
        return self.layout.column_labels or []

    @property
    def row_labels(self) -> list[str]:
        """The cells just before the numbers. They are labels only if the layout says so."""
        start = self.layout.start
        return [row.cells[start - 1] for row in self.layout.rows if len(row.cells) >= start]

    @property
    def ends(self) -> list[str]:
        """Those of `cells` that an edge list would have as its vertices."""
        count = 1 if self.layout.has_row_labels else 2
        return [cell for row in self.cells for cell in row[:count]]

    @property
    def is_wide(self) -> bool:
        return self.layout.size > WIDEST_EDGE_LIST

    @property
    def is_square(self) -> bool:
        size = self.layout.size
        return len(self.cells) == size and all(len(row) == size for row in self.cells)

    @cached_property
    def numbers(self) -> np.ndarray:
        """`cells` as an array. Only for a square."""
        return np.array([[guess_number(cell) for cell in row] for row in self.cells], dtype=float)

    @property
    def is_symmetric(self) -> bool:
        return np.array_equal(self.numbers, self.numbers.T)

    @property
    def has_plain_diagonal(self) -> bool:
        return set(self.numbers.diagonal()) in ({0}, {1})


def find_matrix(
    rows: list[Row],
    comments: list[Row],
    counts: Counts | None,
    has_layers: bool,
    options: ReadOptions,
    report: Report,
) -> MatrixLayout | None:
    """Return the layout of the matrix that these first rows belong to, or None for an edge list."""
    head = _Head(rows, comments, counts, has_layers, options, report)
    if SHAPE.decide(head, report) == EDGE_LIST:
        return None
    layout = head.layout
    report.record(*head.trial.decisions)
    return layout


# The rules for what the user or the file says.


def _format_option(head: _Head) -> str | None:
    if head.options.format is None:
        return None
    return MATRIX if head.options.format == "matrix" else EDGE_LIST


def _column_option(head: _Head) -> bool:
    return head.has_layers or head.options.source is not None or head.options.target is not None


def _two_mode_option(head: _Head) -> bool:
    """TWO_MODE_SHAPE has taken the matrices."""
    return bool(head.options.two_mode)


def _konect_comment(head: _Head) -> bool:
    return any(_KONECT.match(" ".join(comment.cells)) for comment in head.comments)


def _counted_edges(head: _Head) -> bool:
    """Two equal counts may be the rows and the columns of a matrix."""
    return head.counts is not None and head.counts.edges not in (None, head.counts.vertices)


# The rules for labels and outline.


def _numbered_names(head: _Head) -> bool:
    """As pandas writes a list of edges: it numbers the rows and the columns alike."""
    if not head.layout.has_row_labels or head.options.signs or head.is_wide:
        return False
    # A single word may be what a triangle has for its diagonal.
    words = {cell for cell in head.ends if plain(cell) not in MISSING}
    return counts_columns(head.column_labels) and len(words) > 1 and not holds_weights(words)


def _same_labels(head: _Head) -> bool:
    if not head.layout.has_row_labels:
        return False
    return len(head.row_labels) > 1 and sorted(head.row_labels) == sorted(head.column_labels)


def _triangle(head: _Head) -> bool:
    return is_triangle(head.layout.rows)


def _numbered_like_columns(head: _Head) -> bool:
    """As in a journal: the rows ``1. Age`` and ``2. Income``, under ``M, SD, 1, 2``."""
    return head.layout.has_row_labels and are_numbered_alike(head.row_labels, head.column_labels)


def _mostly_same_labels(head: _Head) -> bool:
    """A matrix with a stray row, column or spelling should be read, or refused, as a matrix."""
    if not head.layout.has_row_labels:
        return False
    side, top = head.row_labels, head.column_labels
    shared = set(map(as_column_name, side)) & set(map(as_column_name, top))
    return (
        2 * len(shared) > max(len(side), 2)
        and not any(map(is_number, top))
        and holds_numbers(row[0] for row in head.cells if row)
    )


def _vertices_named_like_columns(head: _Head) -> bool:
    """A large matrix may have a vertex that is called ``value`` or ``score``."""
    if not head.is_wide or not head.layout.has_row_labels:
        return False
    return set(head.row_labels) <= set(head.column_labels) and _usual_names(head)


def _usual_names(head: _Head) -> bool:
    return are_edge_list_names(head.column_labels)


def _too_few_columns_of_numbers(head: _Head) -> bool:
    if head.layout.size < 2:
        return True
    return not (_may_be_column_of_matrix(head, 0) and _may_be_column_of_matrix(head, 1))


def _may_be_column_of_matrix(head: _Head, index: int) -> bool:
    """Whether the column is mostly numbers, or wholly missing in a wide table.

    The first column of a triangle may be all NaN.
    """
    cells = [row[index] for row in head.cells if index < len(row)]
    is_missing = head.is_wide and all(cell and plain(cell) in MISSING for cell in cells)
    return is_missing or holds_numbers(cells)


# The rules for a table that is wider than edge lists of numbers are.


def _wide_with_text(head: _Head) -> bool:
    sample = (cell for row in head.cells for cell in row[:_SAMPLE_COLUMNS])
    return head.is_wide and not holds_numbers(sample)


def _wide_with_named_ends(head: _Head) -> bool:
    is_oblong = len(head.cells) != head.layout.size
    return head.is_wide and is_oblong and bool(named_ends(head.layout.top.cells))


def _wide(head: _Head) -> bool:
    return head.is_wide


# The rules for a narrow table.


def _oblong_without_vertices(head: _Head) -> bool:
    """Reading it as a matrix gives the error that fits: it is not square."""
    if head.is_square or head.column_labels or head.layout.has_row_labels:
        return False
    ends = head.ends
    if not all(map(is_number, ends)):
        return False
    # The signs may stand between the vertices.
    if head.layout.size == 3 and holds_signs([row[1] for row in head.cells if len(row) > 1]):
        ends = [row[0] for row in head.cells if row]
    return holds_only_weights(ends)


def _oblong(head: _Head) -> bool:
    return not head.is_square


def _square_without_vertices(head: _Head) -> bool:
    numbers = (cell for cell in head.ends if cell and guess_number(cell) is not None)
    return not all(map(str.isdecimal, numbers))


def _symmetric_with_plain_diagonal(head: _Head) -> bool:
    """The rows ``1 2`` and ``2 1`` are as likely to be two edges."""
    may_be_two_edges = len(head.numbers) <= 2 and head.numbers[0, 0] != 0
    return head.is_symmetric and head.has_plain_diagonal and not may_be_two_edges


def _symmetric_or_plain_diagonal(head: _Head) -> bool:
    return head.is_symmetric or head.has_plain_diagonal


def _matrix_or_edges(head: _Head) -> ValueError:
    cause = f"{_describe_square(head)}, which may be a matrix or an edge list"
    return ValueError(advice(cause, Keyword("format", "matrix"), Keyword("format", "edges")))


def _square_by_chance(head: _Head) -> bool:
    """Always applies, with a warning."""
    cause = f"{_describe_square(head)}, read as an edge list"
    head.report.warn(advice(cause, Keyword("format", "matrix"), to="read a matrix"))
    return True


def _describe_square(head: _Head) -> str:
    return f"line {head.layout.top.line} starts {len(head.cells)} rows of {len(head.cells)} numbers"


SHAPE: Question[_Head, str] = Question(
    "Is the table an edge list or a matrix?",
    # What the user or the file says.
    Rule(_format_option, FOUND, "The option format says so."),
    Rule(_column_option, EDGE_LIST, "An option asks for a column of sources, targets or layers."),
    Rule(_two_mode_option, EDGE_LIST, "It is no two-mode matrix."),
    Rule(_konect_comment, EDGE_LIST, "A comment marks it as an edge list from KONECT."),
    Rule(_counted_edges, EDGE_LIST, "Its first line gives the number of edges."),
    # Its labels and its outline.
    Rule(_numbered_names, EDGE_LIST, "Its columns are numbered, and the first holds names."),
    Rule(_same_labels, MATRIX, "Its rows and its columns have the same labels."),
    Rule(_triangle, MATRIX, "Its numbers form a triangle."),
    Rule(_numbered_like_columns, MATRIX, "Its rows' labels start with the numbers of its columns."),
    Rule(_mostly_same_labels, MATRIX, "Most labels of its rows are labels of columns too."),
    Rule(_vertices_named_like_columns, MATRIX, "It is wide, and each row's label heads a column."),
    Rule(_usual_names, EDGE_LIST, "It has usual names of columns, such as source or weight."),
    Rule(
        _too_few_columns_of_numbers,
        EDGE_LIST,
        "Apart from any column of labels, it does not start with two columns of numbers.",
    ),
    # It is wide.
    Rule(_wide_with_text, EDGE_LIST, "Most of its cells are not numbers."),
    Rule(_wide_with_named_ends, EDGE_LIST, "It is not square, and two columns are named as ends."),
    Rule(_wide, MATRIX, "It has more columns of numbers than edge lists have."),
    # It is narrow, and not square.
    Rule(_oblong_without_vertices, MATRIX, "The numbers in its first columns cannot be vertices."),
    Rule(_oblong, EDGE_LIST, "It has few columns, and is not square."),
    # It is a small square of numbers.
    Rule(_square_without_vertices, MATRIX, "It is square, and its first columns are no vertices."),
    Rule(_symmetric_with_plain_diagonal, MATRIX, "It is symmetric, with a diagonal of 0 or of 1."),
    Refusal(_symmetric_or_plain_diagonal, _matrix_or_edges),
    Rule(_square_by_chance, EDGE_LIST, "It is square, but nothing else suggests a matrix."),
    wording=lambda head, shape: shape,
)
