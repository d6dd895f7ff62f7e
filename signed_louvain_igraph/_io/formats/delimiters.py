"""Split lines of text into cells, and find the delimiter that they use.

csv.Sniffer is not used, because titles, comments and decimal commas mislead it.
"""

import importlib.util
import re
from collections.abc import Iterator
from itertools import chain
from typing import Any

from ..._core.checks import about
from ..._core.messages import Keyword
from ..._core.remarks import advice, shown
from ..cells.parsing import is_number
from ..detect.table import usual_width
from ..limits import MAX_LINE_CHARACTERS

# As a delimiter, this stands for any run of white space.
SPACE = " "
# This stands for two spaces or more, as between the cells of a printed table with spaces in names.
WIDE_GAP = "  "
# The delimiters that are tried before white space. Of two that fit equally well, the first wins.
_PUNCTUATION = "\t;|,"
_DELIMITER_NAMES = {"tab": "\t", "\\t": "\t", "space": SPACE}
# This much of each line is enough to find the delimiter, and keeps a wide matrix cheap.
_SAMPLE_CHARACTERS = 10_000

_Rows = list[list[str]]


def _load_own_csv() -> Any:
    """Load a second instance of the C module behind `csv`, and let it read long cells.

    The usual instance refuses cells of over 131,072 characters, and its limit belongs to the whole
    process. Since Python 3.10, each instance has a limit of its own.
    """
    spec = importlib.util.find_spec("_csv")
    assert spec is not None
    assert spec.loader is not None
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    module.field_size_limit(MAX_LINE_CHARACTERS)
    return module


_csv = _load_own_csv()
QuoteError: type[Exception] = _csv.Error


def check_delimiter(given: str) -> str:
    """Check a delimiter that the user or the file gave, and return it as one character."""
    delimiter = _DELIMITER_NAMES.get(given, given)
    if len(delimiter) != 1 or delimiter in '"\r\n\0':
        raise ValueError(
            about("delimiter", f"must be one character, 'tab' or 'space', got {given!r}")
        )
    return delimiter


def split_row(line: str, delimiter: str, following: Iterator[str]) -> list[str]:
    """Split a row into stripped cells. A quoted cell may use up some of the following lines.

    Raises QuoteError if a quote is not closed.
    """
    if delimiter == WIDE_GAP:
        return re.split(r"\s{2,}", line.strip())
    if '"' not in line:
        if delimiter == SPACE:
            return line.partition(" # ")[0].split()  # Without a comment at its end.
        return [cell.strip() for cell in line.split(delimiter)]
    if delimiter == SPACE:
        line = line.replace("\t", SPACE).strip()
    lines = (part + "\n" for part in chain([line], following))
    # A stray quote must fail, not swallow the rows up to the next one.
    has_open_quote = line.count('"') % 2 == 1
    reader = _csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=has_open_quote)
    return [cell.strip() for cell in next(reader)]


def split_loosely(line: str, delimiter: str) -> list[str]:
    """Split one line by itself, ignoring its quotes if they are not closed."""
    try:
        return split_row(line, delimiter, iter(()))
    except QuoteError:
        return split_row(line.replace('"', ""), delimiter, iter(()))


def join_quoted_lines(lines: list[str]) -> list[str]:
    """Join the lines that a quoted cell runs over, so that a sample has one string for each row."""
    rows: list[str] = []
    has_open_quote = False
    for line in lines:
        rows.append(f"{rows.pop()[:_SAMPLE_CHARACTERS]} {line}" if has_open_quote else line)
        has_open_quote ^= line.count('"') % 2 == 1
    # A stray quote near the top would leave too few rows to judge by.
    return lines if has_open_quote and len(rows) < 3 else rows


def choose_delimiter(sample: list[str]) -> str:
    """Choose the delimiter that gives most lines the same number of cells, at least two."""
    lines = [line[:_SAMPLE_CHARACTERS] for line in sample]
    rows = {mark: [split_loosely(line, mark) for line in lines] for mark in _PUNCTUATION + SPACE}
    candidates = [mark for mark in _PUNCTUATION if _splits_most_lines(rows[mark])]
    if not candidates:
        return WIDE_GAP if lines and _needs_wide_gaps(lines) else SPACE

    # Take the best punctuation, unless it only occurs among cells that white space separates.
    best = max(candidates, key=lambda mark: _regularity(rows[mark]))
    n_regular, has_three_columns = _regularity(rows[best])
    if best == "\t" and _regularity(rows[SPACE])[0] > n_regular:
        return SPACE  # Tabs that align the columns, or tabs on some lines only.
    if best in ",\t" and not has_three_columns and _is_spaced_edge_list(lines, rows[SPACE], best):
        return SPACE
    return best


def _splits_most_lines(rows: _Rows) -> bool:
    """Whether half of the lines or more were split, leaving out the first third as titles."""
    later = rows[len(rows) // 3 :]
    return 2 * sum(len(cells) > 1 for cells in later) >= max(len(later), 1)


def _regularity(rows: _Rows) -> tuple[int, bool]:
    """How many rows have the usual number of cells, and whether that number is at least three."""
    width = usual_width(cells for cells in rows if len(cells) > 1)
    return sum(len(cells) == width for cells in rows), width > 2


def _is_spaced_edge_list(lines: list[str], spaced_rows: _Rows, rival: str) -> bool:
    """Whether lines that a comma or a tab splits in two are really ``source target weight``.

    In ``a b 0,5`` the comma is a decimal mark. With tabs either reading may be right unless all
    cells are numbers, so the user is asked.
    """
    edges = [cells for cells in spaced_rows if len(cells) > 2 and is_number(cells[2])]
    if 2 * len(edges) <= len(lines):
        return False
    if rival == "\t" and not all(map(is_number, edges[-1])):
        cause = f"{shown(lines[-1])} may be split at tabs or at spaces too"
        raise ValueError(advice(cause, Keyword("delimiter", "tab"), Keyword("delimiter", "space")))
    return not any("," in name for cells in edges for name in cells[:2])


def _needs_wide_gaps(lines: list[str]) -> bool:
    """Whether wide gaps give a regular table that single spaces would break up."""
    top, *below = (split_row(line, WIDE_GAP, iter(())) for line in lines)
    widths = {len(cells) for cells in below}
    is_regular = len(widths) == 1 and min(widths) >= 3 and len(top) >= 2
    if not is_regular or any('"' in line for line in lines) or not _has_spaced_names(below):
        return False
    is_labelled_matrix = {cells[0] for cells in below} <= set(top)
    is_ragged_at_spaces = len({len(line.split()) for line in lines[1:]}) > 1
    return is_labelled_matrix or (len(top) in widths and is_ragged_at_spaces)


def _has_spaced_names(rows: _Rows) -> bool:
    """Whether some cell holds a space, but none in the last column, where a number is expected."""
    last_column_has_none = all(" " not in cells[-1] for cells in rows)
    return last_column_has_none and any(" " in "".join(cells) for cells in rows)
