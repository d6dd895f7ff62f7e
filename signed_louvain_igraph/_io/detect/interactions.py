"""Cytoscape's two ways to write an interaction between its ends: SIF, and ``A (pp) B``."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ..._core.remarks import shown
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
from ..cells.sign_rule import NONE
from ..cells.vocabulary import ANSWERS, named_ends
from ..options import ReadOptions
from ..report import Report
from .table import Row, Table

# What may be the interaction in ``A (pp) B``. A name may have brackets too, as ``A (human)`` has.
_INTERACTION = re.compile(r"(?<=\S) \(([^()]+)\) (?=[^\s(])")
# Cytoscape's own kinds of interaction: protein with protein, and protein with DNA.
_USUAL_KINDS = {"pp", "pd"}


class Interactions(Table):
    """A SIF file as an edge list: a line ``A activates B C`` is a row for each of its targets."""

    def __init__(self, table: Table, report: Report) -> None:
        super().__init__(report)
        self.delimiter, self._table = table.delimiter, table

    def rows(self) -> Iterator[Row]:
        is_told = False
        for row in self._table.rows():
            if row.is_comment:
                yield row
            elif len(row.filled) > 1:
                targets = [cell for cell in row.cells[2:] if cell] or [""]
                if len(targets) > 1 and not is_told:
                    example = f"{shown(targets[1])} on line {row.line}"
                    self._report.note(f"cells such as {example} are further targets, as in SIF")
                    is_told = True
                yield from (Row(row.line, [*row.cells[:2], target]) for target in targets)

    def lone_vertices(self) -> list[str]:
        """The names that have a line to themselves."""
        rows = (row.filled for row in self._table.rows() if not row.is_comment)
        return [cells[0] for cells in rows if len(cells) == 1]


@dataclass(frozen=True)
class _Lines:
    """The evidence for SIF."""

    rows: list[Row]  # the head of the table
    delimiter: str | None
    options: ReadOptions
    report: Report

    @cached_property
    def full(self) -> list[list[str]]:
        """The cells of the rows that could hold an interaction."""
        return [row.filled for row in self.rows if len(row.filled) > 2]

    def column(self, index: int) -> list[str]:
        """The sources (0), the interactions (1) or the first targets (2)."""
        return [cells[index] for cells in self.full]

    @property
    def further(self) -> list[str]:
        """The cells after the first targets."""
        return [cell for cells in self.full for cell in cells[3:]]

    @property
    def names(self) -> set[str]:
        return {*self.column(0), *self.column(2)}


def as_interactions(
    table: Table, rows: list[Row], options: ReadOptions, report: Report
) -> Interactions | None:
    """The table as a SIF file, if its first `rows` show that it is one."""
    # Few tables are, so only a yes is worth a place among the decisions.
    trial = Report()
    if not SIF.decide(_Lines(rows, table.delimiter, options, report), trial):
        return None
    report.record(*trial.decisions)
    return Interactions(table, report)


def stands_between(first: Sequence[Any], second: Sequence[Any], third: Sequence[Any]) -> bool:
    """Whether the second column holds weights or kinds of interaction, between two of names."""
    sources, middle, targets = (set(cells) - {""} for cells in (first, second, third))
    if holds_weights(third) or not targets or not middle.isdisjoint(sources | targets):
        return False
    are_weights = holds_only_weights(second) and not holds_numbers(first)
    return are_weights or middle <= _USUAL_KINDS or not sources.isdisjoint(targets)


def _other_table(lines: _Lines) -> bool:
    options = lines.options
    names_columns = any(it is not None for it in (options.source, options.target, options.p_values))
    is_arranged = names_columns or options.column_choice or options.weight not in (None, NONE)
    is_other = options.header or options.two_mode or options.format == "matrix"
    return lines.delimiter not in ("\t", " ") or bool(is_arranged or is_other)


def _other_lines(lines: _Lines) -> bool:
    is_header = bool(lines.full) and bool(named_ends(lines.full[0], weak=False))
    return not lines.full or is_header or any(len(row.filled) == 2 for row in lines.rows)


def _ends_come_first(lines: _Lines) -> bool:
    return holds_only_weights(lines.column(2)) or not lines.names.isdisjoint(lines.column(1))


def _no_interactions(lines: _Lines) -> bool:
    return not _are_interactions(lines)


def _are_interactions(lines: _Lines) -> bool:
    """Whether the second cells are interactions. The first must be one too, and no heading."""
    sources, middle, targets = map(lines.column, range(3))
    if lines.options.signs is not None:
        is_known = np.isfinite(mapped(middle, lines.options.signs))
        return bool(is_known[0] and is_known.mean() > 0.5) and not holds_numbers(targets)
    are_signs = holds_signs(middle) and not set(map(plain, middle)) <= ANSWERS
    starts_with_vertices = not {sources[0], targets[0]}.isdisjoint(sources[1:] + targets[1:])
    if are_signs and not any(map(has_digit, middle)):
        return starts_with_vertices or holds_signs(middle[:1])
    starts_alike = starts_with_vertices or holds_weights(middle[:1]) or middle[0] in middle[1:]
    return starts_alike and stands_between(sources, middle, targets + lines.further)


def _title(lines: _Lines) -> bool:
    """A lone first line, if no other line is alone and no other names it."""
    first, *later = (row.filled for row in lines.rows)
    return len(first) == 1 and all(len(cells) > 1 and first[0] not in cells for cells in later)


def _further_cells_describe(lines: _Lines) -> bool:
    """Such as a weight, or a reference in most rows. It tells if they could be targets instead."""
    further, names = lines.further, lines.names
    widths = [len(row.cells) for row in lines.rows if len(row.filled) > 2]
    is_table = 2 * widths.count(max(widths)) > len(widths)
    if holds_numbers(further):
        do_describe = is_table or not holds_numbers(names)
        may_be_targets = holds_numbers(names) and not holds_only_weights(further)
    else:
        do_describe = bool(further) and is_table and names.isdisjoint(further)
        may_be_targets = True
    if do_describe and may_be_targets:
        cause = f"cells after the third, such as {shown(further[0])}, were not read as vertices"
        lines.report.note(f"{cause}; if they are further targets, give each a line of its own")
    return do_describe


SIF: Question[_Lines, bool] = Question(
    "Is it a SIF file, whose lines may have several targets or none?",
    Rule(_other_table, False, "Its delimiter or an option says that it is another table."),
    Rule(_other_lines, False, "It has a header, a line of two cells, or no line of three."),
    Rule(_ends_come_first, False, "Its second cells are vertices, or its third cells weights."),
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
