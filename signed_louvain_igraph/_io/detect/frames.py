"""A table in memory, and whether it is a labelled matrix or an edge table."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from ..cells.fields import SAMPLE_ROWS, Fields
from ..cells.parsing import Column, WeightOptions, column_of, holds_only_weights, parse_weights
from ..cells.rules import FOUND, Question, Refusal, Rule, otherwise
from ..cells.spellings import align_columns, as_column_name
from ..cells.vocabulary import Rank, is_weight_name, named_ends, rank_of
from ..edges.matrix import Matrix
from ..options import COLUMN_KEYWORDS, ReadOptions
from ..report import Report
from .edge_table import EdgeTable
from .end_columns import unknown_ends
from .matrix_labels import WIDEST_EDGE_LIST
from .matrix_or_edges import EDGE_LIST, MATRIX

# One column of a frame: an array of numbers, or any cells with "" for a missing one.
Cells = np.ndarray | Column


@dataclass(frozen=True)
class Frame:
    """A table by columns, whether it came from pandas, polars, Arrow, an array or a list."""

    labels: list[Any]  # of the columns
    columns: list[Cells]
    height: int
    # The name and the cells of each level of row labels. Empty if those only count the rows.
    index: list[tuple[str, Cells]] = field(default_factory=list)
    # The same cells as one array, where that costs no copy.
    block: np.ndarray | None = None
    place: Callable[[int], str] = "row {}".format  # names a row for a message

    @classmethod
    def of_array(cls, array: np.ndarray) -> "Frame":
        columns = [it if it.dtype.kind in "biuf" else column_of(it.tolist()) for it in array.T]
        return cls(list(range(len(columns))), columns, len(array))

    @property
    def names(self) -> list[str]:
        """The labels of the columns as text. They are all empty if they only count the columns."""
        is_counting = self.labels == list(range(len(self.labels)))
        return ["" if is_counting else str(label) for label in self.labels]

    @property
    def is_numeric(self) -> bool:
        return all(map(_is_numeric, self.columns))

    @property
    def row_labels(self) -> list[Any]:
        """The label of each row: its number without an index, and a tuple with several levels."""
        levels = [as_list(cells) for _, cells in self.index] or [list(range(self.height))]
        return levels[0] if len(levels) == 1 else list(zip(*levels, strict=True))

    def cell_place(self, row: int, column: int) -> str:
        return f"{self.place(row)}, column {column + 1}"

    def numbers(
        self, options: WeightOptions, used: list[int] | None = None, delimiter: str | None = None
    ) -> np.ndarray:
        """Parse the columns that are `used`, or all, into one array with a row for each row."""
        if self.block is not None and used is None and options.signs is None:
            return self.block
        indices = range(len(self.columns)) if used is None else used
        columns = [self.columns[index] for index in indices]
        if options.signs is None and all(map(_is_numeric, columns)):
            return np.column_stack(columns) if columns else np.empty((0, 0))

        def place(index: int) -> str:
            return self.cell_place(index % self.height, indices[index // self.height])

        column = column_of([cell for cells in columns for cell in as_list(cells)])
        return parse_weights(column, place, options, delimiter).reshape(len(columns), -1).T


def as_column(cells: Cells) -> Column:
    if isinstance(cells, Column):
        return cells
    if cells.dtype.kind != "f":
        distinct, codes = np.unique(cells, return_inverse=True)
        return Column(distinct.tolist(), codes)
    values = cells.tolist()
    for row in np.flatnonzero(np.isnan(cells)).tolist():
        values[row] = ""
    return Column(values, np.arange(len(values)))


def as_list(cells: Cells, stop: int | None = None) -> list[Any]:
    """The cells of a column, or the first `stop` of them, with "" for a missing one."""
    values, codes = as_column(cells[:stop]) if isinstance(cells, np.ndarray) else cells
    return [values[code] for code in codes[:stop].tolist()]


def _is_numeric(cells: Cells) -> bool:
    return isinstance(cells, np.ndarray)


class _Reading(NamedTuple):
    """The evidence for FRAME_SHAPE and INDEX_HOLDS_ENDS."""

    frame: Frame
    has_layers: bool
    options: ReadOptions

    @property
    def levels(self) -> list[str]:
        """The names of the levels of the index."""
        return [name for name, _ in self.frame.index]


class _Square(NamedTuple):
    """The cells of a matrix, and the labels of its rows."""

    frame: Frame
    row_labels: list[Any]


def read_frame(
    frame: Frame, has_layers: bool, options: ReadOptions, report: Report
) -> Matrix | EdgeTable:
    """Decide whether a frame is a matrix or an edge table. The decisions go on `report`."""
    reading = _Reading(frame, has_layers, options)
    if square := FRAME_SHAPE.decide(reading, report):
        return _as_matrix(square, options)
    uses_index = bool(frame.index) and INDEX_HOLDS_ENDS.decide(reading, report)
    return _as_edge_table(frame, frame.index if uses_index else [], options)


def _as_matrix(square: _Square, options: ReadOptions) -> Matrix:
    names, order = align_columns(square.row_labels, square.frame.labels)
    # Text is parsed here, with `signs`. Numbers are mapped later, as those of any matrix are.
    is_mapped = not square.frame.is_numeric
    cells = square.frame.numbers(options.matrix_cell_options if is_mapped else WeightOptions())
    cells = cells if order == list(range(len(order))) else cells[:, order]
    return Matrix(cells, {"name": names}, is_mapped)


def _as_edge_table(
    frame: Frame, levels: list[tuple[str, Cells]], options: ReadOptions
) -> EdgeTable:
    """The frame as an edge table, with these levels of its index as the first columns."""
    # In pandas an integer is a label before it is a position.
    positions: dict[str, Any] = {
        keyword: len(levels) + (frame.labels.index(it) + 1 if it in frame.labels else it)
        for keyword in COLUMN_KEYWORDS
        if isinstance(it := getattr(options, keyword), int | np.integer)
    }
    columns = [cells for _, cells in levels] + frame.columns
    names = [name or f"level_{i}" for i, (name, _) in enumerate(levels)]
    fields = Fields(
        names + (list(map(str, frame.labels)) if levels else frame.names),
        [as_list(cells, SAMPLE_ROWS) for cells in columns],
        lambda indices: [as_column(columns[index]) for index in indices],
        frame.place,
    )
    return EdgeTable(fields, replace(options, **positions))


# The rules of FRAME_SHAPE.


def _column_option(reading: _Reading) -> bool:
    return reading.has_layers or reading.options.names_columns


def _blank_labels(reading: _Reading) -> bool:
    return set(reading.frame.labels) == {""}


def _numbered_square_of_text(reading: _Reading) -> bool:
    """Such as a list of three edges, whose rows and columns are both numbered 0, 1, 2."""
    frame = reading.frame
    return not frame.is_numeric and not any(frame.names) and _same_labels(reading) is not None


def _same_labels(reading: _Reading) -> _Square | None:
    frame = reading.frame
    if frame.height != len(frame.columns):
        return None
    rows = frame.row_labels
    return _Square(frame, rows) if _are_same_labels(rows, frame.labels) else None


def _labels_in_first_column(reading: _Reading) -> _Square | None:
    """Labels that are text need only mostly agree. Numbers could do so by chance."""
    frame = reading.frame
    if not frame.height == len(frame.columns) - 1 > 1:
        return None
    side, top = as_list(frame.columns[0]), frame.labels[1:]
    shared = set(map(as_column_name, side)) & set(map(as_column_name, top))
    mostly_agree = not frame.is_numeric and 2 * len(shared) > frame.height
    if not mostly_agree and not _are_same_labels(side, top):
        return None
    return _Square(Frame(top, frame.columns[1:], frame.height), side)


def _are_same_labels(rows: list[Any], columns: list[Any]) -> bool:
    return set(map(str, rows)) == set(map(str, columns))


def _holds_text(reading: _Reading) -> bool:
    return not reading.frame.is_numeric


def _usual_names(reading: _Reading) -> bool:
    names = reading.frame.names
    return bool(named_ends(names, weak=False)) or any(map(is_weight_name, names))


def _square_of_numbers(reading: _Reading) -> _Square | None:
    frame = reading.frame
    if not frame.height == len(frame.columns) > 1:
        return None
    if frame.index:
        return _Square(frame, frame.row_labels)
    return None if _starts_with_ends(frame) else _Square(frame, frame.labels)


def _starts_with_ends(square: Frame) -> bool:
    """Whether the first two columns are named as ends, as in ``node1, node2, trust``, and may be.

    The names of a matrix's columns continue their series, as ``a, b, c`` do.
    """
    if len(names := square.names) < 3 or named_ends(names) != [(0, 1)]:
        return False
    is_series = names[2] == names[1][:-1] + chr(ord(names[1][-1]) + 1)
    ends = [as_list(cells) for cells in square.columns[:2]]
    is_loopless = all(source != target for source, target in zip(*ends, strict=True))
    return not is_series and is_loopless and not any(map(holds_only_weights, ends))


def _fractions_as_ends(reading: _Reading) -> bool:
    """The ends would be the first two columns, after an index that is needed or has two levels."""
    frame = reading.frame
    uses_index = len(frame.columns) < 3 or len(frame.index) > 1
    levels = [cells for _, cells in frame.index] if uses_index else []
    ends = [cells for cells in (levels + frame.columns)[:2] if isinstance(cells, np.ndarray)]
    return any((cells[np.isfinite(cells)] % 1).any() for cells in ends)


def _wide_without_named_ends(reading: _Reading) -> bool:
    return len(reading.frame.columns) > WIDEST_EDGE_LIST and not named_ends(reading.frame.names)


def _not_square(reading: _Reading) -> ValueError:
    shape = reading.frame.height, len(reading.frame.columns)
    cause = f"the table of numbers has shape {shape}, so it is no square matrix"
    return unknown_ends(cause, may_be_samples=True)


# The answer is the square of a matrix, or None for an edge table.
FRAME_SHAPE: Question[_Reading, _Square | None] = Question(
    "Is the table an edge list or a matrix?",
    Rule(_column_option, None, "An option asks for a column of ends, weights or layers."),
    Rule(_blank_labels, None, "The labels of its columns are all blank."),
    Rule(_numbered_square_of_text, None, "It is square, but holds text and has no labels."),
    Rule(_same_labels, FOUND, "Its rows and its columns have the same labels."),
    Rule(_labels_in_first_column, FOUND, "Its first column repeats the labels of the others."),
    Rule(_holds_text, None, "It holds text, and its rows are not labelled as its columns are."),
    # It holds only numbers.
    Rule(_usual_names, None, "It has usual names of columns, such as source or weight."),
    Rule(_square_of_numbers, FOUND, "It is a square of numbers."),
    Refusal(_fractions_as_ends, _not_square),
    Refusal(_wide_without_named_ends, _not_square),
    Rule(otherwise, None, "The whole numbers in its first columns can be vertices."),
    wording=lambda reading, square: MATRIX if square else EDGE_LIST,
)


# The rules of INDEX_HOLDS_ENDS.


def _option_names_level(reading: _Reading) -> bool:
    wanted = [it for it in (reading.options.source, reading.options.target) if it is not None]
    return any(it in reading.levels and it not in reading.frame.names for it in wanted)


def _source_and_target_options(reading: _Reading) -> bool:
    return reading.options.source is not None and reading.options.target is not None


def _columns_named_as_ends(reading: _Reading) -> bool:
    return bool(named_ends(reading.frame.names))


def _several_levels(reading: _Reading) -> bool:
    return len(reading.levels) > 1


def _level_named_as_end(reading: _Reading) -> bool:
    return bool(named_ends(reading.levels + reading.frame.names))


def _level_with_own_name(reading: _Reading) -> bool:
    return any(reading.levels) and rank_of(reading.levels[0]) == Rank.UNKNOWN


def _unnamed_numbers(reading: _Reading) -> bool | None:
    """They may be the row numbers that a filter has left."""
    if any(reading.levels) or not _is_numeric(reading.frame.index[0][1]):
        return None
    return bool(named_ends(["source", "from", *reading.frame.names], weak=False))


def _columns_lack_an_end(reading: _Reading) -> bool:
    names = reading.frame.names
    return any(names) and sum(rank_of(name) == Rank.UNKNOWN for name in names) < 2


def _unnamed_labels_recur(reading: _Reading) -> bool:
    if any(reading.levels):
        return False
    labels = set(as_list(reading.frame.index[0][1]))
    return any(not labels.isdisjoint(as_list(it, SAMPLE_ROWS)) for it in reading.frame.columns)


# Asked only of an edge table that has an index.
INDEX_HOLDS_ENDS: Question[_Reading, bool] = Question(
    "Does the index hold sources or targets?",
    Rule(_option_names_level, True, "The option source or target names a level of it."),
    Rule(_source_and_target_options, False, "The options source and target name columns."),
    Rule(_columns_named_as_ends, False, "Two columns are named as the ends."),
    Rule(_several_levels, True, "It has several levels."),
    Rule(_level_named_as_end, True, "Its name makes a pair with that of a column."),
    Rule(_level_with_own_name, True, "Its name is not one for ids, times or weights."),
    Rule(_unnamed_numbers, FOUND, "Unnamed numbers are sources only beside a column of targets."),
    Rule(_columns_lack_an_end, True, "Fewer than two columns have names that could be ends."),
    Rule(_unnamed_labels_recur, True, "Its labels recur in a column, as vertices do."),
    Rule(otherwise, False, "Nothing suggests that its labels are vertices."),
)
