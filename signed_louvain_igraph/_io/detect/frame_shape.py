"""Whether a table in memory is a labelled matrix or an edge table."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ..cells.fields import SAMPLE_ROWS, Fields
from ..cells.parsing import WeightOptions, holds_only_weights, holds_weights
from ..cells.rules import FOUND, Question, Refusal, Rule, otherwise
from ..cells.spellings import align_columns, as_column_name
from ..cells.vocabulary import Rank, is_weight_name, named_ends, rank_of
from ..edges.matrix import Matrix
from ..options import COLUMN_KEYWORDS, ReadOptions
from ..report import Report
from .edge_table import EdgeTable
from .end_columns import unknown_ends
from .extra_columns import (
    VertexColumns,
    are_numbered_alike,
    count_numbered,
    named_after_rows,
    rows_to_keep,
    unmatched_labels_error,
    vertex_columns,
)
from .frames import Cells, Frame, as_column, as_list, is_numeric_column
from .matrix_labels import WIDEST_EDGE_LIST
from .matrix_or_edges import EDGE_LIST, MATRIX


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
    found_among: VertexColumns | None = None  # if the table has other columns too


def read_frame(
    frame: Frame, has_layers: bool, options: ReadOptions, report: Report
) -> Matrix | EdgeTable:
    """Decide whether a frame is a matrix or an edge table. The decisions go on `report`."""
    kept = options.column_choice.kept(frame.labels, report)
    part = _chosen_part(frame, kept, options) if options.column_choice else frame
    if square := FRAME_SHAPE.decide(_Reading(part, has_layers, options), report):
        left_out = set(range(len(frame.labels))) - {*kept, *_side_column(frame)}
        report.ignored_columns = [str(frame.labels[index]) for index in sorted(left_out)]
        if square.found_among:
            square.found_among.tell(report)
        return _as_matrix(square, options)
    reading = _Reading(frame.with_columns(kept), has_layers, options)
    uses_index = bool(frame.index) and INDEX_HOLDS_ENDS.decide(reading, report)
    return _as_edge_table(frame, frame.index if uses_index else [], kept, options)


def _side_column(frame: Frame) -> list[int]:
    """The first column, in a list of one, if it may label the rows of a matrix."""
    if frame.index or not frame.columns or frame.height > 2 * len(frame.columns):
        return []
    side = as_list(frame.columns[0])
    repeats_top = set(map(str, side)) == set(map(str, frame.labels[1:]))
    return [0] if repeats_top or not holds_weights(side) else []


def _chosen_part(frame: Frame, kept: list[int], options: ReadOptions) -> Frame:
    """The frame with the columns that are kept, as a matrix: with its labels and their rows."""
    side = _side_column(frame)
    numbers = [index for index in kept if index not in side]
    names = as_list(frame.columns[0]) if side else frame.row_labels
    rows = rows_to_keep(names, frame.labels, numbers)
    if rows is None and frame.height == len(frame.columns) - len(side):
        rows = [index - len(side) for index in numbers]
    if 0 in options.column_choice.dropped(frame.labels, Report()):
        side = []
    part = replace(frame, labels=named_after_rows(names, frame.labels)).with_columns(side + numbers)
    return part if rows is None else part.with_rows(rows)


def _as_matrix(square: _Square, options: ReadOptions) -> Matrix:
    names, order = align_columns(square.row_labels, square.frame.labels)
    # Text is parsed here, with `signs`. Numbers are mapped later, as those of any matrix are.
    is_mapped = not square.frame.is_numeric
    cells = square.frame.numbers(options.matrix_cell_options if is_mapped else WeightOptions())
    cells = cells if order == list(range(len(order))) else cells[:, order]
    return Matrix(cells, {"name": names}, is_mapped)


def _as_edge_table(
    frame: Frame, levels: list[tuple[str, Cells]], kept: list[int], options: ReadOptions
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
    left_out = {len(levels) + index for index in set(range(len(frame.columns))) - set(kept)}
    return EdgeTable(fields, replace(options, **positions), frozenset(left_out))


# The rules of FRAME_SHAPE.


def _column_option(reading: _Reading) -> bool:
    return reading.has_layers or reading.options.names_columns


def _two_mode_option(reading: _Reading) -> bool:
    """TWO_MODE_SHAPE has taken the matrices."""
    return bool(reading.options.two_mode)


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


def _labels_among_other_columns(reading: _Reading) -> _Square | None:
    """Such as correlations beside a column of sample sizes, or a triangle from a journal."""
    if (labelled := _with_row_labels(reading.frame)) is None:
        return None
    frame, names, _ = labelled
    if are_numbered_alike(names, frame.labels):  # Rows such as M and SD may follow.
        names = names[: count_numbered(names)]
        frame = frame.with_rows(list(range(len(names))))
    columns = frame.columns
    found = vertex_columns(names, frame.labels, lambda i: as_list(columns[i], SAMPLE_ROWS))
    if found is None:
        return None
    blank = [np.full(frame.height, np.nan)] * (frame.height - len(found.indices))
    cells = [*(columns[index] for index in found.indices), *blank]
    return _Square(Frame(found.labels, cells, frame.height), names, found)


def _with_row_labels(frame: Frame) -> _Square | None:
    """The frame beside the labels of its rows, if it has any and is short enough for a matrix."""
    if _side_column(frame):
        others = list(range(1, len(frame.columns)))
        return _Square(frame.with_columns(others), as_list(frame.columns[0]))
    is_short = frame.height <= 2 * len(frame.columns)
    return _Square(frame, frame.row_labels) if frame.index and is_short else None


def _stray_row_or_column(reading: _Reading) -> bool:
    return _unmatched_labels(reading) is not None


def _unmatched_labels(reading: _Reading) -> Any:
    labelled = _with_row_labels(reading.frame)
    if labelled is None or labelled.frame.height == len(labelled.frame.columns):
        return None
    frame, names, _ = labelled
    cause = f"the matrix has {frame.height} rows and {len(frame.columns)} columns"
    return unmatched_labels_error(cause, names, frame.labels)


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
    Rule(_two_mode_option, None, "It is no two-mode matrix."),
    Rule(_blank_labels, None, "The labels of its columns are all blank."),
    Rule(_numbered_square_of_text, None, "It is square, but holds text and has no labels."),
    Rule(_same_labels, FOUND, "Its rows and its columns have the same labels."),
    Rule(_labels_in_first_column, FOUND, "Its first column repeats the labels of the others."),
    Rule(_labels_among_other_columns, FOUND, "Some of its columns are labelled as its rows are."),
    Refusal(_stray_row_or_column, _unmatched_labels),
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
    if any(reading.levels) or not is_numeric_column(reading.frame.index[0][1]):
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
