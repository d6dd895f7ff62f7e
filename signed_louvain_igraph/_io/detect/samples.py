"""A rectangular table of values to correlate, with the names of its rows and columns."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate, dropwhile
from typing import Any, NamedTuple

import numpy as np

from ..._core.messages import Keyword, Message
from ..._core.remarks import Argument, advice, listing, shown
from ..cells.fields import SAMPLE_ROWS, select
from ..cells.missing_codes import cells_without_codes, column_without_codes
from ..cells.parsing import (
    Column,
    WeightOptions,
    are_words,
    guess_number,
    guess_weight,
    has_digit,
    holds_numbers,
    holds_weights,
    is_number,
    mapped,
    plain,
    whole_numbers,
)
from ..cells.rules import FOUND, Question, Refusal, Rule, otherwise
from ..cells.spellings import series_of
from ..cells.vocabulary import MISSING, Rank, is_unknown_step, names_rows, rank_of, word_weight
from ..options import ReadOptions
from ..report import Report
from .frames import Frame, as_column, as_list
from .table import Body, Row, Table, column_cells
from .titles import skip_titles, width_below_titles

# The values in a column of no more rows than this may well rise by chance.
_MOST_RISING_BY_CHANCE = 5
# This many of the first columns show how many distinct values the variables take.
_SAMPLE_COLUMNS = 20
# A column with more distinct cells than this is no rating scale.
_MOST_STEPS = 15


class Samples(NamedTuple):
    """A table to correlate. Rows or columns that have no names are numbered from 0."""

    values: np.ndarray  # rows by columns; NaN where a value is missing
    row_names: list[str]
    column_names: list[str]
    report: Report


class _FirstRow(NamedTuple):
    """The evidence for SAMPLES_HEADER."""

    rows: list[Row]  # the head of the table
    header: bool | None  # what the user says
    options: ReadOptions


@dataclass
class _Columns:
    """The evidence for ROW_NAMES."""

    frame: Frame
    of_values: list[int]  # the columns of numbers or votes
    of_text: list[int]
    options: ReadOptions
    report: Report

    def tells_rows_apart(self, index: int) -> bool:
        return len(set(map(str, as_list(self.frame.columns[index])))) == self.frame.height

    @cached_property
    def ids(self) -> list[int]:
        """The first column, if it could number the rows: distinct whole numbers, and no index."""
        if self.of_values[:1] != [0] or self.frame.index:
            return []
        cells = whole_numbers(as_list(self.frame.columns[0])) or []
        return cells if len(set(cells)) == len(cells) else []

    @property
    def has_named_ids(self) -> bool:
        return bool(self.ids) and any(self.frame.names)


def table_samples(content: Table | Frame, options: ReadOptions, report: Report) -> Samples:
    """Parse the columns of numbers or votes, and name the rows by another column if one fits."""
    if isinstance(content, Table):
        report.delimiter = content.delimiter
        frame = _frame_of_table(content, options, report)
    else:
        frame = content

    # Find what each column is for. `columns` chooses the values, so another may name the rows.
    names = [str(label) for label in frame.labels]
    labels = frame.labels if any(frame.names) else frame.names
    chosen = set(options.column_choice.kept(labels, report))
    present = sorted(set(range(len(names))) - options.column_choice.dropped(labels, report))
    of_values, of_text = _split_columns(frame, present, options)
    naming = ROW_NAMES.decide(_Columns(frame, of_values, of_text, options, report), report)
    used = [index for index in of_values if index != naming and index in chosen]
    if options.signs is None:
        _refuse_half_a_scale(frame, sorted(chosen - {naming}), options)
        _warn_of_numbers_among_text(frame, sorted(chosen & set(of_text) - {naming}), report)
    if len(used) < 2 or frame.height < 2:
        cause = "a table of measurements needs two rows and two columns of numbers or votes"
        raise ValueError(advice(cause, "signs", to="give other words their values"))
    if naming is not None:
        report.note(f"the rows are named by {shown(frame.names[naming] or 'column 1')}")
    taken = {naming, *used}
    report.ignored_columns = [name for i, name in enumerate(names) if name and i not in taken]

    values = _read_values(frame, used, options, report)
    rows = frame.row_labels if naming is None else as_list(frame.columns[naming])
    return Samples(values, list(map(str, rows)), [names[index] for index in used], report)


def _frame_of_table(table: Table, options: ReadOptions, report: Report) -> Frame:
    """Read every column of a text file or a sheet, under its header if it has one."""
    rows, comments = table.head()
    if not rows:
        raise ValueError("the file holds no rows")
    width = width_below_titles(rows)
    rows = _with_commented_header(skip_titles(rows, options, report), comments, width, options)
    labels: list[Any] = list(range(width))
    report.header_line = 0
    if SAMPLES_HEADER.decide(_FirstRow(rows, options.header, options), report):
        header, *rows = rows
        report.header_line = header.line
        # R gives the column of row names no cell in the header.
        labels = ["", *header.cells] if len(header.cells) == width - 1 else header.cells
        if not rows:
            raise ValueError(f"the file holds no rows below its header, line {header.line}")
        while _continues_header(rows, options):
            further, *rows = rows
            report.note(f"line {further.line} was read as a further line of the header")
            labels = _told_apart(labels, further)
    body = Body(rows[0].line, len(labels))
    columns = table.columns(body, list(range(body.width)))
    return Frame(
        labels, [*columns], len(columns[0].codes), place=lambda row: table.place(body, row)
    )


def _told_apart(labels: list[str], further: Row) -> list[str]:
    """The labels, completed by a further line of the header where they are blank or repeat.

    A label above several columns is written only above the first of them.
    """
    if len(set(labels[1:])) == len(labels) - 1 and all(labels[1:]):
        return labels
    below = [further.cell(index) for index in range(len(labels))]
    if len(set(below)) == len(below):
        return below
    groups: Iterator[str] = accumulate(labels, lambda group, label: label or group)
    return [f"{group} {own}".strip() for group, own in zip(groups, below, strict=True)]


def _continues_header(rows: list[Row], options: ReadOptions) -> bool:
    """Whether the first row has text of its own, such as units, above every column of values."""
    first, *later = rows
    indices = range(1, len(first.cells))
    above = [first.cells[i] for i in indices if _holds_values(column_cells(later, i), options)]
    # A dash among units means none.
    texts = {cell for cell in above if plain(cell) not in (*MISSING, "-")}
    if not texts or any(_holds_values([cell], options) for cell in texts):
        return False
    is_code = "" in cells_without_codes(list(texts), options.missing_values or [])
    return not is_code and all(texts.isdisjoint(row.cells) for row in later)


def _with_commented_header(
    rows: list[Row], comments: list[Row], width: int, options: ReadOptions
) -> list[Row]:
    """Put the last comment that is as wide as the table above the rows, if they lack a header."""
    above = [it for it in comments if it.line < rows[0].line and len(it.cells) == width]
    if not above or options.header is False:
        return rows
    # A trial: the decision that counts is about the row that ends up first.
    if SAMPLES_HEADER.decide(_FirstRow(rows, None, options), Report()):
        return rows
    corner, *top = above[-1].cells
    return [Row(above[-1].line, [corner.lstrip("#% "), *top]), *rows]


def _split_columns(
    frame: Frame, indices: list[int], options: ReadOptions
) -> tuple[list[int], list[int]]:
    """The columns of values and those of text. One that starts empty has values if it is named."""
    of_values: list[int] = []
    of_text: list[int] = []
    for index in indices:
        head = as_list(frame.columns[index], SAMPLE_ROWS)
        head = cells_without_codes(head, options.missing_values) if options.missing_values else head
        if not all(plain(cell) in MISSING for cell in head):
            is_values = _holds_values(head, options) and not (index == 0 and _mixes_ids(frame))
            (of_values if is_values else of_text).append(index)
        elif frame.labels[index] != "":
            of_values.append(index)
    return of_values, of_text


def _mixes_ids(frame: Frame) -> bool:
    """Whether the first column's cells all differ, and are whole numbers and some other text."""
    cells = as_list(frame.columns[0])
    texts = [cell for cell in cells if not str(cell).isdecimal()]
    is_text = bool(texts) and all(guess_weight(cell) is None for cell in texts)
    return is_text and len(set(cells)) == len(cells)


def _holds_values(cells: list[Any], options: ReadOptions) -> bool:
    """Whether the cells are mostly numbers, booleans or votes, or have a key of `signs`."""
    if options.signs is None:
        return holds_weights(int(it) if isinstance(it, bool) else it for it in cells)
    has_key = not np.isnan(mapped(cells, options.signs)).all()
    return has_key or (are_words(options.signs) and holds_numbers(cells))


def _refuse_half_a_scale(frame: Frame, indices: list[int], options: ReadOptions) -> None:
    """Stop at a column in which some steps of a rating scale are known, and others are not."""
    for index in indices:
        cells = frame.columns[index]
        if not isinstance(cells, Column) or len(cells.values) > _MOST_STEPS:
            continue
        values = cells_without_codes(cells.values, options.missing_values or [])
        texts = [plain(cell) for cell in values]
        known = [cell for cell, text in zip(values, texts, strict=True) if word_weight(text)]
        unknown = [cell for cell, text in zip(values, texts, strict=True) if is_unknown_step(text)]
        # Where only the ends of a scale have words, those are no signs but the next numbers.
        steps = [cell for cell in values if is_number(cell) and abs(guess_number(cell) or 0) > 1]
        unknown = known + unknown if steps else unknown if known else []
        if unknown:
            name = shown(frame.names[index] or f"column {index + 1}")
            cause = f"{name} has a scale of words, but the place of {listing(unknown)} is not known"
            scale = advice(cause, "signs", to="give every word its value")
            raise ValueError(Message(scale, ", or ", Argument("missing_values"), " if it has none"))


def _warn_of_numbers_among_text(frame: Frame, indices: list[int], report: Report) -> None:
    """A column with too many cells such as ``<0.01`` counts as text, but may be a variable."""
    for index in indices:
        cells = [it for it in as_list(frame.columns[index], SAMPLE_ROWS) if has_digit(it)]
        texts = [cell for cell in cells if guess_number(cell) is None]
        if 0 < len(texts) < len(cells):
            name = frame.names[index] or index + 1
            cause = f"column {shown(name)} was left out, as it has text such as {shown(texts[0])} "
            cause += "among its numbers; correct those cells, or pass "
            options = Argument("missing_values"), " for them, or ", Argument("drop_columns", [name])
            report.warn(Message(cause, *options))


def _parse_values(
    frame: Frame, used: list[int], options: ReadOptions, report: Report
) -> np.ndarray:
    """Parse the columns. If `signs` maps only words, the numbers beside them count too."""
    weights = options.weight_options
    if options.signs is None or not are_words(options.signs):
        return frame.numbers(weights, used, report.delimiter)
    columns = list(frame.columns)
    for index in used:
        values, codes = column_without_codes(as_column(columns[index]), options.missing_values)
        cells = [
            value if np.isnan(weight) and has_digit(value) and is_number(value) else weight
            for value, weight in zip(values, mapped(values, options.signs).tolist(), strict=True)
        ]
        columns[index] = Column(cells, codes)
    numbers = replace(frame, columns=columns, block=None)
    return numbers.numbers(WeightOptions(decimal=options.decimal), used, report.delimiter)


def _read_values(frame: Frame, used: list[int], options: ReadOptions, report: Report) -> np.ndarray:
    """Parse the columns, and tell which cells other than blanks were taken as missing."""
    values = _parse_values(frame, used, options, report).astype(np.float64)
    for row, index in np.argwhere(np.isinf(values))[:1].tolist():
        raise ValueError(f"{frame.cell_place(row, used[index])} is infinite")
    gaps = [
        column.cell(row)
        for index, column in enumerate(frame.columns[i] for i in used)
        if isinstance(column, Column)
        for row in np.flatnonzero(np.isnan(values[:, index])).tolist()
    ]
    if cells := [cell for cell in dict.fromkeys(gaps) if cell != ""]:
        report.note(f"these cells were taken as missing: {listing(cells)}")
    report.rows, report.missing = values.size, int(np.isnan(values).sum())
    return values


# The rules of SAMPLES_HEADER.


def _header_option(first: _FirstRow) -> bool | None:
    return first.header


def _holds_no_values(first: _FirstRow) -> bool:
    cells, signs = first.rows[0].cells[1:], first.options.signs
    return not _holds_values(cells, first.options) or (
        signs is not None and are_words(signs) and _only_numbers_above_words(first, signs)
    )


def _only_numbers_above_words(first: _FirstRow, signs: Mapping[Any, float]) -> bool:
    """Whether numbers alone stand above rows that have no number, but the words of `signs`."""
    top, *below = (row.cells[1:] for row in first.rows)
    has_numbers = any(is_number(cell) and has_digit(cell) for cells in below for cell in cells)
    return not has_numbers and bool(np.isnan(mapped(top, signs)).all())


def _blank_corner(first: _FirstRow) -> bool:
    corner, *top = first.rows[0].cells
    return not corner and len(set(top)) == len(top) > 2


def _word_above_values(first: _FirstRow) -> bool:
    corner = first.rows[0].cells[0]
    return guess_weight(corner) is None and holds_weights(column_cells(first.rows[1:], 0))


def _consecutive_numbers(first: _FirstRow) -> bool:
    top = _numbers_on_top(first)
    return len(top) > 2 and set(np.diff(top)) == {1}


def _numbers_on_top(first: _FirstRow) -> list[int]:
    """The first row's cells after its first and any words, if they are distinct whole numbers."""
    cells = dropwhile(lambda cell: not is_number(cell), first.rows[0].cells[1:])
    numbers = whole_numbers(cells) or []
    return numbers if len(set(numbers)) == len(numbers) else []


def _corner_names_the_rows(first: _FirstRow) -> bool:
    """Such as ``taxon``, or any word above ``OTU_1`` and ``OTU_2``."""
    corner, side = first.rows[0].cells[0], column_cells(first.rows[1:], 0)
    is_series = len(side) > 2 and len(set(map(series_of, side))) == 1
    is_other = is_series and has_digit(side[0]) and not has_digit(corner)
    return len(_numbers_on_top(first)) > 1 and (names_rows(corner) or is_other)


def _unlike_the_other_rows(first: _FirstRow) -> bool:
    """Distinct whole numbers, above rows of fractions, or of far fewer distinct values."""
    count = len(_numbers_on_top(first))
    below = [row.cells[-count:] for row in first.rows[1:]]
    if count < 3 or len(below) < 2:
        return False
    has_few_values = 2 * len({cell for cells in below for cell in cells}) <= count
    numbers = [guess_weight(cell) for cells in below for cell in cells[:_SAMPLE_COLUMNS]]
    are_fractions = [number % 1 > 0 for number in numbers if number and np.isfinite(number)]
    return has_few_values or (len(are_fractions) > count and bool(np.mean(are_fractions) > 0.9))


SAMPLES_HEADER: Question[_FirstRow, bool] = Question(
    "Is the first row a header?",
    Rule(_header_option, FOUND, "The option header says so."),
    Rule(_holds_no_values, True, "After its first cell it holds names, and no values."),
    Rule(_blank_corner, True, "Its first cell is blank, and the others all differ."),
    Rule(_word_above_values, True, "Its first cell is a word above a column of values."),
    Rule(_consecutive_numbers, True, "It counts upwards, as numbered columns or years do."),
    Rule(_corner_names_the_rows, True, "Its first cell says what the rows are, and ids follow."),
    Rule(_unlike_the_other_rows, True, "It holds distinct whole numbers, unlike the other rows."),
    Rule(otherwise, False, "It holds values, as the other rows do."),
)


# The rules of ROW_NAMES.


def _source_option(columns: _Columns) -> int | None:
    if columns.options.source is None:
        return None
    index = select("source", columns.options.source, columns.frame.names)
    return index if columns.tells_rows_apart(index) else None


def _source_option_repeats(columns: _Columns) -> bool:
    return columns.options.source is not None


def _repeated_name(columns: _Columns) -> ValueError:
    return ValueError(Message(Keyword("source", columns.options.source), " repeats a name"))


def _counts_the_rows(columns: _Columns) -> bool:
    is_long = len(columns.ids) > _MOST_RISING_BY_CHANCE
    return is_long and set(np.diff(columns.ids).tolist()) == {1}


def _named_as_ids(columns: _Columns) -> bool:
    if not columns.has_named_ids:
        return False
    name = columns.frame.names[0]
    return rank_of(name) >= Rank.LABEL or name.lower().endswith("id")


def _rising_numbers(columns: _Columns) -> bool:
    is_long = len(columns.ids) > _MOST_RISING_BY_CHANCE
    return columns.has_named_ids and is_long and columns.ids == sorted(columns.ids)


def _more_varied_than_values(columns: _Columns) -> bool:
    """Such as the numbers of respondents, beside answers on a scale from 1 to 5."""
    if not columns.has_named_ids:
        return False
    others = columns.frame.columns[1:_SAMPLE_COLUMNS]
    return len(columns.ids) > 2 * len({cell for it in others for cell in as_list(it, SAMPLE_ROWS)})


def _distinct_text(columns: _Columns) -> int | None:
    """A first column that might be ids, but that no rule above took, stays a variable."""
    if columns.has_named_ids and columns.options.columns is None:
        name = columns.frame.names[0]
        cause = f"{shown(name)} may number the rows, but was taken for a variable"
        columns.report.warn(advice(cause, Keyword("source", name), to="name the rows by it"))
    return next(filter(columns.tells_rows_apart, columns.of_text), None)


def _in_words(columns: _Columns, index: int | None) -> str:
    return "none" if index is None else shown(columns.frame.names[index] or f"column {index + 1}")


ROW_NAMES: Question[_Columns, int | None] = Question(
    "Which column names the rows?",
    Rule(_source_option, FOUND, "The option source names it."),
    Refusal(_source_option_repeats, _repeated_name),
    # The first column, if it holds distinct whole numbers.
    Rule(_counts_the_rows, 0, "It counts the rows."),
    Rule(_named_as_ids, 0, "It holds distinct whole numbers, and is named as ids or times are."),
    Rule(_rising_numbers, 0, "It holds whole numbers that rise from row to row."),
    Rule(_more_varied_than_values, 0, "It has far more distinct numbers than the other columns."),
    # Any other column.
    Rule(_distinct_text, FOUND, "It is the first column of text that tells all rows apart."),
    Rule(otherwise, None, "No column of text or of ids tells all rows apart."),
    wording=_in_words,
)
