"""A first line such as ``34 78``, which gives the numbers of vertices and edges."""

from dataclasses import replace
from typing import NamedTuple

from ..._core.messages import Keyword
from ..._core.remarks import advice
from .. import limits
from ..cells.parsing import guess_number, whole_numbers
from ..cells.rules import FOUND, Question, Rule, otherwise
from ..edges.records import EdgeRecords
from ..options import ReadOptions
from ..report import Report
from .table import Row, column_cells, usual_width
from .vertex_numbers import as_distinct_numbers


class Counts(NamedTuple):
    """What the line declares."""

    line: int
    vertices: int
    edges: int | None


class _FirstLine(NamedTuple):
    """The evidence for COUNTS."""

    line: int
    numbers: list[int]  # its cells; empty unless all are whole numbers and rows follow
    later: list[Row]  # the rest of the table's head
    starts_triangle: bool
    options: ReadOptions

    @property
    def width(self) -> int:
        return usual_width(row.filled for row in self.later)

    @property
    def vertices(self) -> set[str]:
        return {cell for row in self.later for cell in row.cells[:2]}


def declared_counts(
    rows: list[Row], starts_triangle: bool, options: ReadOptions, report: Report
) -> Counts | None:
    """The counts in a first line ``n``, ``n m`` or ``n n m``, if the rows below it fit them."""
    first, *later = rows
    numbers = (whole_numbers(first.filled) or []) if later else []
    return COUNTS.decide(_FirstLine(first.line, numbers, later, starts_triangle, options), report)


def apply_counts(edges: EdgeRecords, counts: Counts, rows: int, report: Report) -> EdgeRecords:
    """Check the counts against the `rows` that were read, and add the vertices without an edge."""
    line, n, m = counts
    if m is None and n == rows:  # A single count may be that of the edges.
        n = edges.n
    # An undirected edge may be counted, or listed, in both directions.
    if n < edges.n or m not in (None, rows, 2 * rows, rows / 2):
        cause = (
            f"line {line} looks like the counts of the network, but {edges.n:,} vertices and "
            f"{rows:,} edges follow"
        )
        raise ValueError(advice(cause, Keyword("skip_lines", line), to="read them anyway"))
    report.note(f"line {line} was read as the counts of the network")

    # The absent vertices have known names only if the others are numbered within n, from 0 or 1.
    numbers = as_distinct_numbers(edges.vertices["name"])
    if n == edges.n or numbers is None:
        return edges
    start = 1 if numbers[0] > 0 else 0
    if numbers[-1] >= start + n:
        return edges
    limits.check_declared_vertices(n, rows)
    names = list(map(str, range(start, start + n)))
    sources, targets = numbers[edges.sources] - start, numbers[edges.targets] - start
    return replace(edges, n=n, sources=sources, targets=targets, vertices={"name": names})


def _skip_lines_or_header_option(first: _FirstLine) -> bool:
    return first.options.skip_lines is not None or first.options.header is not None


def _starts_triangle(first: _FirstLine) -> bool:
    return first.starts_triangle


def _one_count(first: _FirstLine) -> Counts | None:
    """``n``, which is at least the number of vertices seen so far, or that of the edges."""
    if len(first.numbers) != 1:
        return None
    n, vertices = first.numbers[0], first.vertices
    is_numbered = first.width > 1 and all(map(str.isdecimal, vertices))
    fits = is_numbered and n >= min(len(vertices), len(first.later))
    return Counts(first.line, n, None) if fits else None


def _two_counts(first: _FirstLine) -> Counts | None:
    """``n m``. Above rows of only two cells, it would be one more edge."""
    if len(first.numbers) != 2:
        return None
    n, m = first.numbers
    fits = first.width > 2 and n >= len(first.vertices) and 2 * m >= len(first.later)
    return Counts(first.line, n, m) if fits else None


def _three_counts(first: _FirstLine) -> Counts | None:
    """``n n m``. A loop of the highest vertex looks the same, unless m dwarfs the weights."""
    if len(first.numbers) != 3 or first.numbers[0] != first.numbers[1]:
        return None
    n, _, m = first.numbers
    dwarfs_weights = all(abs(guess_number(it) or 0) < m / 2 for it in column_cells(first.later, 2))
    fits = n >= len(first.vertices) and m >= len(first.later) > 2 and dwarfs_weights
    return Counts(first.line, n, m) if fits else None


COUNTS: Question[_FirstLine, Counts | None] = Question(
    "Does the first line give the numbers of vertices and edges?",
    Rule(_skip_lines_or_header_option, None, "An option says where the table starts."),
    Rule(_starts_triangle, None, "It is the first row of a triangle of numbers."),
    Rule(_one_count, FOUND, "It is one number, large enough for the numbered edges below it."),
    Rule(_two_counts, FOUND, "It is two numbers, large enough for the wider rows below it."),
    Rule(_three_counts, FOUND, "It is one number twice, and then one far above the weights."),
    Rule(otherwise, None, "It holds no counts that fit the rows below it."),
)
