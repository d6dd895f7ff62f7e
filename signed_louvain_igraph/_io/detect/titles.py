"""The lines of free text that may stand above a table."""

from typing import NamedTuple

from ..._core.remarks import shown
from ..cells.parsing import holds_numbers, is_number
from ..cells.rules import Question, Rule, otherwise
from ..cells.vocabulary import are_edge_list_names, named_ends
from ..options import ReadOptions
from ..report import Report
from .table import Row, names_recur, usual_width

# A table is expected to start within this many rows. A longer preamble needs `skip_lines`.
MOST_TITLE_ROWS = 20


class _Line(NamedTuple):
    """The evidence for TITLE."""

    row: Row
    later: list[Row]  # the rest of the table's head
    width: int  # the usual number of cells in a row of the table
    options: ReadOptions


def skip_titles(rows: list[Row], options: ReadOptions, report: Report) -> list[Row]:
    """Return the rows without the titles at their top, and tell the user of each title."""
    width, count = width_below_titles(rows), 0
    most = min(len(rows) - 1, MOST_TITLE_ROWS)
    while count < most and TITLE.decide(
        _Line(rows[count], rows[count + 1 :], width, options), report
    ):
        count += 1
    for row in rows[:count]:
        # With nothing but data below, the line may have been a broken row.
        remark = report.warn if any(map(is_number, rows[count].cells)) else report.note
        remark(f"line {row.line} was skipped as a title: {shown(' '.join(row.filled))}")
    return rows[count:]


def width_below_titles(rows: list[Row]) -> int:
    """The usual number of cells in a row, leaving out the first third, where titles would be."""
    return usual_width(row.cells for row in rows[len(rows) // 3 :])


def is_plain_header(cells: list[str], width: int) -> bool:
    """Whether the cells are the usual names of an edge list's `width` columns."""
    return len(cells) == width and are_edge_list_names(cells) and not any(map(is_number, cells))


def _skip_lines_option(line: _Line) -> bool:
    return line.options.skip_lines is not None


def _lone_cell(line: _Line) -> bool:
    if len(line.row.filled) != 1 or names_recur(line.row.filled, line.later):
        return False
    return any(len(row.filled) > 1 for row in line.later)


def _lone_name(line: _Line) -> bool:
    return len(line.row.filled) == 1


def _row_of_data(line: _Line) -> bool:
    cells = line.row.filled
    is_edge = len(line.row.cells) == line.width and len(cells) > 2 and is_number(cells[2])
    return is_edge or all(map(is_number, cells))


def _above_labelled_matrix(line: _Line) -> bool:
    """The next row has the labels of the two rows after it, and those hold numbers."""
    top, *below = line.later[:3]
    side = {row.cells[0] for row in below if holds_numbers(row.cells[1:])}
    return len(side) == 2 and side <= set(top.cells[1:]) and not any(map(is_number, top.cells))


def _above_header(line: _Line) -> bool:
    return any(
        is_plain_header(row.cells, line.width) and row.cells != line.row.cells
        for row in line.later[:MOST_TITLE_ROWS]
    )


def _edge_with_spaced_name(line: _Line) -> bool:
    """Such as ``New York Boston 1``, which has a cell too many."""
    *_, target, weight = line.row.filled
    return is_number(weight) and not is_number(target) and names_recur([target], line.later)


def _may_be_header(line: _Line) -> bool:
    """A header may lack its first cell."""
    return bool(named_ends(line.row.cells)) or len(line.row.cells) in (line.width, line.width - 1)


def _may_be_edge(line: _Line) -> bool:
    cells = line.row.filled
    return names_recur(cells, line.later) or (len(cells) > 2 and is_number(cells[2]))


TITLE: Question[_Line, bool] = Question(
    "Is a line at the top a title?",
    Rule(_skip_lines_option, False, "The option skip_lines says where the table starts."),
    Rule(_lone_cell, True, "It is a single cell above wider rows, and names none of them."),
    Rule(_lone_name, False, "Its single cell recurs below, or no row is wider."),
    Rule(_row_of_data, False, "It has numbers where a row of data has them."),
    Rule(_above_labelled_matrix, True, "A matrix with its own labels starts on the next row."),
    Rule(_above_header, True, "A header with usual names of columns follows it."),
    Rule(_edge_with_spaced_name, False, "It ends as an edge does, in a known name and a number."),
    Rule(_may_be_header, False, "It has the width or the names of a header."),
    Rule(_may_be_edge, False, "It starts with a name that recurs, or its third cell is a number."),
    Rule(otherwise, True, "It is neither a header nor an edge, so it is taken for a sentence."),
    wording=lambda line, is_title: f"line {line.row.line} is {'one' if is_title else 'not'}",
)
