"""Read one sheet of an .xlsx workbook as a table, through openpyxl."""

import io
from collections.abc import Iterator
from datetime import datetime, time
from itertools import islice
from typing import Any

from ..._core.remarks import advice, listing
from .. import limits
from ..cells.fields import select
from ..cells.parsing import Numeral
from ..cells.vocabulary import FAILED_FORMULAS
from ..detect.table import Row, Table, comment_markers
from ..options import ReadOptions
from ..report import Report
from .plain_workbook import plain_workbook
from .reader import File, parsing, refuse_entities


class SheetTable(Table):
    """The rows of a sheet, with their cells as text and all of one width."""

    def __init__(self, rows: list[Row], report: Report) -> None:
        super().__init__(report)
        self._rows = rows

    def rows(self) -> Iterator[Row]:
        return iter(self._rows)


def is_workbook(file: File) -> bool:
    return file.members is not None and "xl/workbook.xml" in file.members


def read_workbook(file: File, options: ReadOptions, report: Report) -> SheetTable:
    assert file.members is not None
    for member in file.members.values():
        refuse_entities(member)
    openpyxl = file.library("openpyxl", "reading .xlsx")
    plain = io.BytesIO(plain_workbook(file.members))
    with parsing("workbook"):
        book = openpyxl.load_workbook(plain, read_only=True, data_only=True, keep_links=False)
    rows = list(_sheet_rows(_choose_sheet(book.worksheets, options), options))
    # A sheet does not store the empty cells at the end of a row, so they are put back.
    width = max((len(row.cells) for row in rows), default=0)
    limits.check_limit(width * len(rows), limits.MAX_SHEET_CELLS, "cells in the sheet")
    for row in rows:
        row.cells.extend([""] * (width - len(row.cells)))
    return SheetTable(rows, report)


def _choose_sheet(sheets: list[Any], options: ReadOptions) -> Any:
    """The sheet that the option `sheet` selects, or else the only one that is not empty."""
    if not sheets:
        raise ValueError("the workbook has no sheet of cells")
    if options.sheet is not None:
        return sheets[select("sheet", options.sheet, [sheet.title for sheet in sheets])]
    filled = [sheet for sheet in sheets if next(_sheet_rows(sheet, options), None)]
    if len(filled) > 1:
        titles = listing([sheet.title for sheet in filled])
        raise ValueError(advice(f"the workbook has several sheets ({titles})", "sheet"))
    return (filled or sheets)[0]


def _sheet_rows(sheet: Any, options: ReadOptions) -> Iterator[Row]:
    """Yield the rows that are not blank, each up to its last filled cell, within the limits."""
    markers = comment_markers(options)
    kept_cells = trailing_blanks = 0
    for line, values in enumerate(_stored_rows(sheet), 1):
        width = _filled_width(values)
        kept_cells += width
        trailing_blanks += len(values) - width
        limits.check_limit(line, limits.MAX_SHEET_ROWS, "rows in the sheet")
        limits.check_limit(kept_cells, limits.MAX_SHEET_CELLS, "cells in the sheet")
        limits.check_limit(
            trailing_blanks, limits.MAX_BLANK_SHEET_CELLS, "blank cells in the sheet"
        )
        cells = list(map(_cell_text, values[:width]))
        while cells and not cells[-1]:
            cells.pop()
        if cells and line > (options.skip_lines or 0):
            yield Row(line, cells, is_comment=cells[0].startswith(markers))


def _stored_rows(sheet: Any) -> Iterator[tuple[Any, ...]]:
    """Yield the values of each row. openpyxl parses a row only when it is asked for."""
    sheet.reset_dimensions()  # The declared size may be too large or too small.
    with parsing("workbook"):
        yield from sheet.iter_rows(values_only=True)


def _filled_width(values: tuple[Any, ...]) -> int:
    """The number of cells up to the last one that has a value.

    A formatted cell in the last column pads its row with 16,000 blanks. Counting the values first
    lets the loop stop at the last of them.
    """
    n_filled = len(values) - values.count(None)
    positions = (index + 1 for index, value in enumerate(values) if value is not None)
    return max(islice(positions, n_filled), default=0)


def _cell_text(value: object) -> str:
    """Write a cell as a text file would hold it. A failed formula is empty."""
    if value is None or value in FAILED_FORMULAS:
        return ""
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() else Numeral(value)
    if isinstance(value, datetime) and value.time() == time():
        return value.date().isoformat()
    return str(value).strip()
