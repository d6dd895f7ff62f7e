"""The header of an edge list: whether there is one, and what it calls the columns."""

import re
from typing import NamedTuple

from ..._core.messages import Keyword
from ..._core.remarks import advice, listing, shown
from ..cells.parsing import (
    guess_number,
    guess_weight,
    has_digit,
    holds_numbers,
    holds_weights,
    is_number,
    whole_numbers,
)
from ..cells.rules import FOUND, Question, Refusal, Rule, otherwise
from ..cells.vocabulary import are_edge_list_names, is_weight_name, named_ends
from ..options import ReadOptions
from ..report import Report
from .table import Body, Row, column_cells, names_recur, usual_width
from .titles import MOST_TITLE_ROWS, is_plain_header

_YEAR = re.compile(r"(19|20)\d\d")


class _FirstRow(NamedTuple):
    """The evidence for HEADER."""

    row: Row
    later: list[Row]  # the rest of the table's head
    has_number: bool
    options: ReadOptions


class _Top(NamedTuple):
    """The evidence for COLUMN_NAMES."""

    header: Row | None
    rows: list[Row]  # the first rows of data
    width: int  # their usual number of cells
    comments: list[Row]  # those above the table
    options: ReadOptions


def find_header(
    rows: list[Row], comments: list[Row], options: ReadOptions, report: Report
) -> tuple[list[str], Body, list[Row]]:
    """Split the head of an edge list into its header and its data.

    Returns the names of the columns, which may all be empty, where the data are, and their first
    rows.
    """
    first, *later = rows
    evidence = _FirstRow(first, later, any(map(is_number, first.filled)), options)
    header = first if HEADER.decide(evidence, report) else None
    if header:
        rows = _rows_below(header, later)
    elif options.header is None:
        _refuse_late_header(rows)

    width = usual_width(row.cells for row in rows)
    top = _Top(header, rows, width, comments, options)
    names = COLUMN_NAMES.decide(top, report)
    # The names may come from a comment.
    named_by = header or (names and _header_comment(top))
    report.header_line = named_by.line if named_by else 0
    names = names or [""] * width
    if not header:
        return names, Body(first.line, len(names)), rows
    if options.header is None and (evidence.has_number or not named_ends(names, weak=False)):
        report.note(f"line {header.line} was read as the header")
    return names, Body(later[0].line, len(names), header.cells), rows


def _rows_below(header: Row, later: list[Row]) -> list[Row]:
    """The rows that do not repeat the header. There must be some."""
    rows = [row for row in later if row.cells != header.cells]
    if not rows:
        cause = f"the file holds no rows below its header, line {header.line}"
        raise ValueError(advice(cause, Keyword("header", False), to="read that as an edge"))
    return rows


def _refuse_late_header(rows: list[Row]) -> None:
    """Stop at a header that stands below rows which were taken for edges."""
    for row in rows[1:MOST_TITLE_ROWS]:
        if named_ends(row.cells, weak=False) and any(map(is_weight_name, row.cells)):
            cause = f"line {row.line} looks like a header, but the lines above it like edges"
            raise ValueError(advice(cause, Keyword("skip_lines", row.line - 1), to="start there"))


# The rules of HEADER.


def _header_option(first: _FirstRow) -> bool | None:
    return first.options.header


def _column_option(first: _FirstRow) -> bool:
    wanted = first.options.source, first.options.target, first.options.weight
    return not first.has_number and any(name in first.row.filled for name in wanted)


def _numbers_the_columns(first: _FirstRow) -> bool:
    """``0, 1, 2`` above names, as pandas writes a table whose columns have no names."""
    cells = first.row.filled
    is_counting = len(cells) > 2 and whole_numbers(cells) == list(range(len(cells)))
    if not is_counting or not first.later:
        return False
    # Counting from the right passes over a column of row numbers.
    return not any(is_number(row.cells[-len(cells) :][0]) for row in first.later)


def _vertices_named_like_ends(first: _FirstRow) -> bool:
    """Such as ``sender1, receiver1``, if one recurs below, or ``sender2, receiver2`` follows."""
    pairs = named_ends(first.row.cells, weak=False)
    if not pairs or any(map(is_weight_name, first.row.cells)):
        return False
    top, *below = ([row.cell(index) for index in pairs[0]] for row in (first.row, *first.later))
    # Files that were joined repeat their header, perhaps with another year in it.
    below = [ends for ends in below if ends != top]
    if any(named_ends(ends, weak=False) for ends in below):
        return True
    recurs = any(not set(top).isdisjoint(ends) for ends in below)
    return recurs and (first.has_number or any(map(has_digit, top)))


def _named_ends_among_numbers(first: _FirstRow) -> bool:
    """Such as ``from, to, 2020``."""
    is_named = bool(named_ends(first.row.filled, weak=False))
    return first.has_number and is_named and bool(first.later)


def _year_or_zero_after_words(first: _FirstRow) -> bool:
    """Such as ``exporter, importer, 2020``, or pandas' ``level_0, level_1, 0``."""
    cells = first.row.filled
    if len(cells) < 3 or any(map(is_number, cells[:2])) or len(first.later) < 2:
        return False
    if names_recur(cells, first.later) or not holds_weights(column_cells(first.later, 2)):
        return False
    if cells[2] == "0":
        stem, other = (cell.rstrip("0123456789") for cell in cells[:2])
        return stem == other and not any(row.cells[0].startswith(stem) for row in first.later)
    years = sum(bool(_YEAR.fullmatch(cell)) for cell in column_cells(first.later, 2))
    return all(map(_YEAR.fullmatch, cells[2:])) and 4 * years < len(first.later)


def _words_above_numbered_ends(first: _FirstRow) -> bool:
    """Such as ``a, b, 2020`` above vertices that are all numbers."""
    if not first.has_number or len(first.later) < 3 or names_recur(first.row.filled, first.later):
        return False
    return _is_word_above_weights(first, 0) and _is_word_above_weights(first, 1)


def _holds_number(first: _FirstRow) -> bool:
    return first.has_number


def _usual_names(first: _FirstRow) -> bool:
    return are_edge_list_names(first.row.filled)


def _names_recur(first: _FirstRow) -> bool:
    return names_recur(first.row.filled, first.later)


def _word_above_weights(first: _FirstRow) -> bool:
    return any(_is_word_above_weights(first, index) for index in range(len(first.row.cells)))


def _is_word_above_weights(first: _FirstRow, index: int) -> bool:
    """Whether a cell is a word, above numbers or above signs of which it is none."""
    cell, below = first.row.cell(index), column_cells(first.later, index)
    if not cell:
        return False
    if holds_numbers(below):
        return guess_number(cell) is None
    return holds_weights(below) and guess_weight(cell) is None and cell not in below


def _marked_pair_above_other_names(first: _FirstRow) -> bool:
    """Such as ``node1, node2``, above names none of which starts with ``node``."""
    cells = first.row.filled
    if not first.later or not named_ends(cells):
        return False
    stem = cells[0][:-1]
    return not any(row.cells[0].startswith(stem) for row in first.later)


def _header_or_edge(first: _FirstRow) -> ValueError:
    cause = f"line {first.row.line} may be a header or an edge: {shown(first.row.cells)}"
    return ValueError(advice(cause, Keyword("header", True), Keyword("header", False)))


HEADER: Question[_FirstRow, bool] = Question(
    "Is the first row a header?",
    Rule(_header_option, FOUND, "The option header says so."),
    Rule(_column_option, True, "It holds a name that source, target or weight asks for."),
    Rule(_vertices_named_like_ends, False, "The rows below start with the same or such names."),
    # The row has a number in it.
    Refusal(_numbers_the_columns, _header_or_edge),
    Rule(_named_ends_among_numbers, True, "It names both ends, so its numbers are names too."),
    Refusal(_words_above_numbered_ends, _header_or_edge),
    Rule(_year_or_zero_after_words, True, "Its names do not recur, and a year or 0 heads weights."),
    Rule(_holds_number, False, "It holds a number, as an edge does."),
    # The row has only words.
    Rule(_usual_names, True, "It holds usual names of columns, such as source, target or weight."),
    Rule(_names_recur, False, "One of its first two cells recurs below, as a vertex does."),
    Rule(_word_above_weights, True, "It has a word above a column of numbers or signs."),
    Refusal(_marked_pair_above_other_names, _header_or_edge),
    Rule(otherwise, False, "Nothing tells it from an edge."),
)


# The rules of COLUMN_NAMES.


def _header_option_false(top: _Top) -> bool:
    return top.options.header is not None and top.header is None


def _header_without_row_numbers(top: _Top) -> list[str] | None:
    """R numbers the rows, and gives that column no cell in the header."""
    if top.header is None or top.width != len(top.header.cells) + 1:
        return None
    is_numbered = column_cells(top.rows, 0) == [str(i + 1) for i in range(len(top.rows))]
    is_full = all(column_cells(top.rows, top.width - 1))
    return ["", *top.header.cells] if is_numbered and is_full else None


def _header_row(top: _Top) -> list[str] | None:
    return top.header.cells if top.header else None


def _commented_header(top: _Top) -> list[str] | None:
    """SNAP, STRING and numpy.savetxt write the header as a comment."""
    comment = _header_comment(top)
    return comment.cells if comment else None


def _header_comment(top: _Top) -> Row | None:
    """The last comment that names the columns, without its marker."""
    # If the third of many columns is not the weights, even names such as protein1 are of use.
    needs_names = top.width > 3 and not holds_weights(column_cells(top.rows, 2))
    for comment in reversed(top.comments):
        names = [comment.cells[0].lstrip("#% "), *comment.cells[1:]]
        if len(names) > top.width and not names[0]:
            del names[0]
        fits = is_plain_header(names, top.width) or (needs_names and len(names) == top.width)
        if fits and named_ends(names):
            return Row(comment.line, names)
    return None


COLUMN_NAMES: Question[_Top, list[str] | None] = Question(
    "What are the columns called?",
    Rule(_header_option_false, None, "The option header says that no line names them."),
    Rule(_header_without_row_numbers, FOUND, "The header names all but a column of row numbers."),
    Rule(_header_row, FOUND, "The header names them."),
    Rule(_commented_header, FOUND, "A comment above the table has a name for each column."),
    Rule(otherwise, None, "Neither a header nor a comment names them."),
    wording=lambda top, names: listing(names) if names else "they have no names",
)
