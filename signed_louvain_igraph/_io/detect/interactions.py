"""Cytoscape's two ways to write an interaction between its ends: SIF, and ``A (pp) B``."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ..cells.fields import Fields
from ..cells.parsing import (
    Column,
    column_of,
    has_digit,
    holds_numbers,
    holds_only_weights,
    holds_signs,
    holds_weights,
    mapped,
    plain,
)
from ..cells.rules import Question, Rule, otherwise
from ..cells.vocabulary import ANSWERS, named_ends
from ..options import ReadOptions
from ..report import Report
from .table import Row, Table

# What may be the interaction in ``A (pp) B``. A name may have brackets too, as ``A (human)`` has.
_INTERACTION = re.compile(r"(?<=\S) \(([^()]+)\) (?=[^\s(])")


class Interactions(Table):
    """A SIF file as an edge list: a line ``A activates B C`` is a row for each of its targets."""

    def __init__(self, table: Table, report: Report) -> None:
        super().__init__(report)
        self.delimiter, self._table = table.delimiter, table

    def rows(self) -> Iterator[Row]:
        for row in self._table.rows():
            if row.is_comment:
                yield row
            elif len(row.filled) > 1:
                for target in [cell for cell in row.cells[2:] if cell] or [""]:
                    yield Row(row.line, [*row.cells[:2], target])

    def lone_vertices(self) -> list[str]:
        """The names that have a line to themselves."""
        rows = (row.filled for row in self._table.rows() if not row.is_comment)
        return [cells[0] for cells in rows if len(cells) == 1]


class _Lines(NamedTuple):
    """The evidence for SIF."""

    rows: list[Row]  # the head of the table
    delimiter: str | None
    options: ReadOptions

    @property
    def full(self) -> list[list[str]]:
        """The cells of the rows that could hold an interaction."""
        return [row.filled for row in self.rows if len(row.filled) > 2]


def as_interactions(
    table: Table, rows: list[Row], options: ReadOptions, report: Report
) -> Interactions | None:
    """The table as a SIF file, if its first `rows` show that it is one."""
    # Few tables are, so only a yes is worth a place among the decisions.
    if not SIF.decide(_Lines(rows, table.delimiter, options), trial := Report()):
        return None
    report.record(*trial.decisions)
    return Interactions(table, report)


def stands_between(first: Sequence[Any], second: Sequence[Any], third: Sequence[Any]) -> bool:
    """Whether the second column holds weights or kinds of interaction, between two of names."""
    sources, middle, targets = (set(cells) - {""} for cells in (first, second, third))
    if holds_weights(third) or not targets or not middle.isdisjoint(sources | targets):
        return False
    are_weights = holds_only_weights(second) and not holds_numbers(first)
    return are_weights or not sources.isdisjoint(targets)


def _other_table(lines: _Lines) -> bool:
    options = lines.options
    chooses = (
        options.source,
        options.target,
        options.columns,
        options.drop_columns,
        options.p_values,
    )
    is_arranged = any(it is not None for it in chooses) or options.weight not in (None, "none")
    is_other = options.header or options.two_mode or options.format == "matrix"
    return lines.delimiter not in ("\t", " ") or is_arranged or bool(is_other)


def _no_interactions(lines: _Lines) -> bool:
    """Every row must have one, so a header or a title of several words rules it out."""
    full, signs = lines.full, lines.options.signs
    if (
        not full
        or any(len(row.filled) == 2 for row in lines.rows)
        or named_ends(full[0], weak=False)
    ):
        return True
    sources, middle, targets = ([cells[index] for cells in full] for index in range(3))
    if holds_only_weights(targets) or not set(middle).isdisjoint(sources + targets):
        return True
    if signs is not None:
        is_known = np.isfinite(mapped(middle, signs))
        return not is_known[0] or is_known.mean() <= 0.5 or holds_numbers(targets)
    are_signs = holds_signs(middle) and not set(map(plain, middle)) <= ANSWERS
    if are_signs and not any(map(has_digit, middle)):
        return not holds_signs(middle[:1])
    is_first_alike = holds_weights(middle[:1]) or middle[0] in middle[1:]
    every_target = [cell for cells in full for cell in cells[2:]]
    return not (is_first_alike and stands_between(sources, middle, every_target))


def _title(lines: _Lines) -> bool:
    """A lone first line, if no other line is alone and no other names it."""
    first, *later = (row.filled for row in lines.rows)
    return len(first) == 1 and all(len(cells) > 1 and first[0] not in cells for cells in later)


def _further_cells_describe(lines: _Lines) -> bool:
    """Such as a weight, or a reference in most rows, after the target."""
    full = lines.full
    names = {cell for cells in full for cell in (cells[0], cells[2])}
    further = [cell for cells in full for cell in cells[3:]]
    widths = list(map(len, full))
    is_table = 2 * widths.count(max(widths)) > len(full)
    if holds_numbers(further):
        return is_table or not holds_numbers(names)
    return bool(further) and is_table and names.isdisjoint(further)


SIF: Question[_Lines, bool] = Question(
    "Is it a SIF file, whose lines may have several targets or none?",
    Rule(_other_table, False, "Its delimiter or an option says that it is another table."),
    Rule(_no_interactions, False, "Its second cells are no interactions between names."),
    Rule(_title, False, "Its first line may be a title."),
    Rule(_further_cells_describe, False, "The cells after the third are no vertices."),
    Rule(otherwise, True, "Each line has a vertex, and any others after their interaction."),
)


def with_split_pairs(fields: Fields, left_out: frozenset[int], options: ReadOptions) -> Fields:
    """Split a column of ``A (pp) B`` into three, if no columns are named as ends.

    The interaction takes its place and the ends come last, so that no position changes.
    """
    if options.source is not None or options.target is not None or named_ends(fields.names):
        return fields
    usable = (index for index in range(len(fields.names)) if index not in left_out)
    pairs = next((index for index in usable if _are_pairs(fields.samples[index])), None)
    if pairs is None:
        return fields
    width = len(fields.names)
    parts = {width: "source", pairs: "interaction", width + 1: "target"}
    counts = Counter(it for cell in fields.samples[pairs] for it in _INTERACTION.findall(cell))

    def split(cells: Sequence[Any], index: int) -> list[str]:
        return [_split_pair(str(cell), counts)[list(parts).index(index)] for cell in cells]

    def read(index: int) -> Column:
        if index not in parts:
            return fields.column(index)
        whole = fields.column(pairs)
        part = column_of(split(whole.values, index))
        return Column(part.values, part.codes[whole.codes])

    names, samples = [*fields.names, "", ""], [*fields.samples, [], []]
    for index, part in parts.items():
        names[index] = f"{part} in {fields.title(pairs)}"
        samples[index] = split(fields.samples[pairs], index)
    return replace(fields, names=names, samples=samples, read=lambda it: list(map(read, it)))


def _split_pair(cell: str, counts: Counter[str]) -> tuple[str, str, str]:
    """The source, the interaction and the target. Of several brackets, the commonest splits."""
    found = max(_INTERACTION.finditer(cell), key=lambda it: counts[it[1]], default=None)
    return (cell[: found.start()], found[1], cell[found.end() :]) if found else ("", "", "")


def _are_pairs(cells: Sequence[Any]) -> bool:
    return bool(cells) and all(isinstance(it, str) and _INTERACTION.search(it) for it in cells)
