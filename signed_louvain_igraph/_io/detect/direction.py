"""Whether an edge table says that its edges have a direction."""

import re
from typing import NamedTuple

from ..._core.messages import Keyword
from ..._core.remarks import advice
from ..cells.fields import Fields
from ..cells.rules import FOUND, Question, Refusal, Rule, otherwise
from ..options import ReadOptions
from ..report import Report
from .table import Row

# As SNAP and KONECT write it.
_SAYS_DIRECTED = re.compile(r"#\s*directed\b(?!\W*(false|no|0))|%\s*asym\b", re.IGNORECASE)
# The cells of the column that Gephi calls Type.
_TYPES = {"directed", "undirected"}


class _Statements(NamedTuple):
    """The evidence for DIRECTION."""

    fields: Fields
    is_commented: bool  # a comment says that the edges are directed
    options: ReadOptions
    report: Report


def comments_say_directed(comments: list[Row]) -> bool:
    return any(_SAYS_DIRECTED.match(" ".join(comment.cells)) for comment in comments)


def stated_direction(
    fields: Fields, is_commented: bool, options: ReadOptions, report: Report
) -> bool:
    """Whether the option `directed`, a comment or Gephi's column Type makes the table directed."""
    return DIRECTION.decide(_Statements(fields, is_commented, options, report), report)


def _find_type_column(fields: Fields) -> tuple[str, set[str]]:
    """The name of Gephi's column of directions and its distinct cells, or nothing of either."""
    for index, name in enumerate(fields.names):
        if name.lower() == "type":
            first = {str(cell).lower() for cell in fields.samples[index]}
            if first and first <= _TYPES:
                return name, {str(value).lower() for value in fields.column(index).values}
    return "", set()


def _directed_option(table: _Statements) -> bool | None:
    return table.options.directed


def _two_mode_option(table: _Statements) -> bool:
    return bool(table.options.two_mode)


def _comment(table: _Statements) -> bool:
    return table.is_commented


def _mixed_type_column(table: _Statements) -> bool:
    return _find_type_column(table.fields)[1] >= _TYPES


def _mixed_directions(table: _Statements) -> ValueError:
    cause = f"column {_find_type_column(table.fields)[0]!r} mixes directed and undirected edges"
    return ValueError(advice(cause, Keyword("directed", True), Keyword("directed", False)))


def _type_column(table: _Statements) -> bool | None:
    name, types = _find_type_column(table.fields)
    if not name:
        return None
    if name in table.report.ignored_columns:
        table.report.ignored_columns.remove(name)
    return "directed" in types


DIRECTION: Question[_Statements, bool] = Question(
    "Do the edges have a direction?",
    Rule(_directed_option, FOUND, "The option directed says so."),
    Rule(_two_mode_option, True, "In a two-mode network they run from one kind to the other."),
    Rule(_comment, True, "A comment above the table says so."),
    Refusal(_mixed_type_column, _mixed_directions),
    Rule(_type_column, FOUND, "The column Type says so."),
    Rule(otherwise, False, "An edge list has no direction unless it says so."),
)
