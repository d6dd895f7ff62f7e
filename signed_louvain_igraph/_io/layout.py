"""How a table is laid out: its titles, its header, and whether it is an edge list or a matrix."""

import re
from functools import partial
from itertools import chain

from .cells import guess_weight, holds_weights, is_weight
from .edge_table import EdgeTable, table_edges
from .edges import Edges
from .matrix_table import is_matrix, matrix_table_edges
from .options import NONE, Options, shown, spell
from .report import Report
from .roles import is_weight_name, named_ends
from .table import Body, Row, Table, usual_width

_MOST_TITLE_ROWS = 20
# As SNAP and KONECT write it.
_SAYS_DIRECTED = re.compile(r"#\s*directed\b(?!\W*(false|no|0))|%\s*asym\b", re.IGNORECASE)


def read_table(table: Table, layer: str | int | None, options: Options, report: Report) -> Edges:
    rows, comments = table.head()
    if not rows:
        _refuse_commented_rows(table, Body(1, usual_width(c.cells for c in comments)), options)
        raise ValueError("the file holds no rows")
    comments = [comment for comment in comments if comment.line < rows[0].line]
    if comments and comments[0].cells[0].lower().startswith("%%matrixmarket"):
        raise ValueError(
            f"line {rows[0].line} is the size line of a Matrix Market file; to read its entries "
            f"as an edge list, pass {spell('skip_lines', rows[0].line)}"
        )
    rows = _skip_titles(rows, options, report)
    wants_columns = layer is not None or options.source is not None or options.target is not None
    if options.format == "matrix" or (
        options.format is None and not wants_columns and is_matrix(rows, options, report)
    ):
        report.format = "matrix"
        return matrix_table_edges(table, rows, options, report)

    report.format = "edges"
    if _starts_with_header(rows, options):
        header, *rows = rows
        if not rows:
            raise ValueError(
                f"the file holds no rows below its header, line {header.line}; if that is an "
                f"edge, pass {spell('header', False)}"
            )
        names = _column_names(header, rows)
        if options.header is None and not named_ends(names, weak=False):
            report.note(f"line {header.line} was read as the header")
    else:
        names = _commented_names(comments, usual_width(row.cells for row in rows), options)
    body = Body(rows[0].line, len(names))
    _refuse_commented_rows(table, body, options)
    edge_table = EdgeTable(
        names,
        [_cells(rows, index) for index in range(body.width)],
        partial(table.columns, body),
        partial(table.place, body),
        table.delimiter,
        any(_SAYS_DIRECTED.match(" ".join(comment.cells)) for comment in comments),
    )
    return table_edges(edge_table, layer, options, report)


def _cells(rows: list[Row], index: int) -> list[str]:
    return [row.cells[index] if index < len(row.cells) else "" for row in rows]


def _filled(row: Row) -> list[str]:
    return [cell for cell in row.cells if cell]


def _recurs(row: Row, later: list[Row]) -> bool:
    """Whether one of the first two cells occurs again, as the name of a vertex would."""
    return not set(_filled(row)[:2]).isdisjoint(
        chain.from_iterable(_filled(other)[:2] for other in later)
    )


def _skip_titles(rows: list[Row], options: Options, report: Report) -> list[Row]:
    if options.skip_lines is not None:
        return rows
    width = usual_width(row.cells for row in rows[len(rows) // 3 :])

    def is_title(index: int) -> bool:
        row, later = rows[index], rows[index + 1 :]
        cells = _filled(row)
        if len(cells) == 1:
            return not _recurs(row, later) and any(len(_filled(other)) > 1 for other in later)
        is_row = len(row.cells) == width and len(cells) > 2 and is_weight(cells[2])
        if is_row or all(map(is_weight, cells)):
            return False
        if any(_is_plain_header(other, width) for other in later[:_MOST_TITLE_ROWS]):
            return True
        # A sentence that was split at its spaces or commas. A header may lack its first cell.
        is_header = named_ends(row.cells) or len(row.cells) in (width, width - 1)
        return not is_header and not _recurs(row, later) and not is_weight("".join(cells[2:3]))

    count = 0
    while count < min(len(rows) - 1, _MOST_TITLE_ROWS) and is_title(count):
        count += 1
    if count:
        # With nothing but data below, the line may have been a broken row.
        remark = report.warn if any(map(is_weight, rows[count].cells)) else report.note
        for row in rows[:count]:
            remark(f"line {row.line} was skipped as a title: {shown(' '.join(_filled(row)))}")
    return rows[count:]


def _is_plain_header(row: Row, width: int) -> bool:
    is_named = named_ends(row.cells, weak=False) or any(map(is_weight_name, row.cells[2:]))
    return bool(is_named) and len(row.cells) == width and not any(map(is_weight, row.cells))


def _starts_with_header(rows: list[Row], options: Options) -> bool:
    if options.header is not None:
        return options.header
    first, *later = rows
    cells = _filled(first)
    numeric = [i for i in range(len(first.cells)) if holds_weights(_cells(later, i))]
    words_above_numbers = [
        index
        for index in numeric
        if first.cells[index] and guess_weight(first.cells[index]) is None
    ]
    if any(map(is_weight, cells)):
        if named_ends(cells, weak=False) and len(cells) > 3:
            return True  # Some columns are named by number, such as years.
        if words_above_numbers[:2] == [0, 1] and len(later) > 2 and not _recurs(first, later):
            raise _header_doubt(first)
        return False
    if named_ends(cells, weak=False) or any(map(is_weight_name, cells[2:])):
        return True
    if any(wanted in cells for wanted in (options.source, options.target, options.weight)):
        return True
    if _recurs(first, later):
        return False
    if words_above_numbers:
        return True
    # node1,node2 above names of another kind.
    stem = cells[0][:-1]
    if later and named_ends(cells) and not any(row.cells[0].startswith(stem) for row in later):
        raise _header_doubt(first)
    return False


def _header_doubt(row: Row) -> ValueError:
    return ValueError(
        f"line {row.line} may be a header or an edge: {shown(row.cells)}; "
        f"pass {spell('header', True)} or {spell('header', False)}"
    )


def _column_names(header: Row, rows: list[Row]) -> list[str]:
    width = usual_width(row.cells for row in rows)
    numbers = [str(number) for number in range(1, len(rows) + 1)]
    # R numbers the rows and gives that column no cell in the header.
    if (
        width == len(header.cells) + 1
        and _cells(rows, 0) == numbers
        and all(_cells(rows, width - 1))
    ):
        return ["", *header.cells]
    return header.cells


def _commented_names(comments: list[Row], width: int, options: Options) -> list[str]:
    """The header that SNAP and numpy.savetxt write as a comment, or else empty names."""
    for comment in reversed(comments if options.header is None else []):
        names = [comment.cells[0].lstrip("#% "), *comment.cells[1:]]
        if len(names) > width and not names[0]:
            del names[0]
        if _is_plain_header(Row(comment.line, names), width) and named_ends(names):
            return names
    return [""] * width


def _refuse_commented_rows(table: Table, body: Body, options: Options) -> None:
    """`#tag,other,1` is as likely an edge as a comment."""
    if options.comment is not None:
        return
    for line, cells, _ in table.comments(body):
        is_row = len(cells) == body.width > 1 and re.match(r"[#%]\w", cells[0])
        is_edge = any(map(is_weight, cells[2:])) or (body.width == 2 and not named_ends(cells))
        if is_row and is_edge:
            raise ValueError(
                f"line {line} may be a comment or an edge of {shown(cells[0])}; "
                f"pass {spell('comment', cells[0][0])} or {spell('comment', NONE)}"
            )
