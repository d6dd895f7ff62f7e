"""Writes the memberships, the vertex table and the community table as CSV."""

import re
import warnings
from collections.abc import Callable, Iterable
from pathlib import PurePath
from typing import Any

from .._io import check_layer_vertices
from .result import GraphResult, Result

# Text that a spreadsheet would run as a formula, and that therefore gets an apostrophe in front.
# A name that already has apostrophes there gets one more, so that no two names become the same.
_FORMULA = re.compile(r"'*\s*[=+\-@\uff1d\uff0b\uff0d\uff20].", re.DOTALL)
_PLAIN_NUMBER = re.compile(r"[+-](\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?")
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]')
# The columns whose values are communities.
_COLUMNS_OF_LABELS = ("community", "closest_ally", "worst_enemy")
_Rows = Iterable[Iterable[Any]]


def check_table_path(flag: str, path: str) -> None:
    if (extension := PurePath(path).suffix.lower()) not in ("", ".csv"):
        raise ValueError(f"{flag} cannot write {extension} files; use .csv")


def vertex_rows(result: Result) -> _Rows:
    return _stack_tables(
        result, lambda it: it.partition._vertex_columns() | result.kinds(it) | result.vertex_extras
    )


def community_rows(result: Result) -> _Rows:
    return _stack_tables(result, lambda it: it.partition._community_columns())


def _stack_tables(
    result: Result, columns_of: Callable[[GraphResult], dict[str, list[Any]]]
) -> _Rows:
    """Yield one header, and then the rows of the table of each layer or time."""
    kind = result.network.split_by
    if result.network.is_multiplex:
        check_layer_vertices(len(result.per_graph) * len(result.per_graph[0].membership))
    tables = [columns_of(entry) for entry in result.per_graph]
    yield [kind, *tables[0]] if kind else tables[0]
    for entry, table in zip(result.per_graph, tables, strict=True):
        # Each partition has labels of its own. Replace them by those that all graphs share.
        shared = dict(zip(entry.partition.membership, entry.membership, strict=True))
        for name in table.keys() & _COLUMNS_OF_LABELS:
            table[name] = [shared.get(label) for label in table[name]]
        for row in zip(*table.values(), strict=True):
            yield (entry.label, *row) if kind else row


def csv_text(rows: _Rows, raw_names: bool) -> str:
    """Join the rows as CSV. Unless ``raw_names`` is set, guard formulas and warn of them."""
    formulas: dict[str, None] = {}  # An ordered set.

    def cell(value: object) -> str:
        if value is None or value != value:  # Only NaN differs from itself.
            return ""
        text = str(value)
        if isinstance(value, int | float):
            return text
        if not raw_names and _FORMULA.match(text) and not _PLAIN_NUMBER.fullmatch(text):
            formulas[text] = None
            text = "'" + text
        # csv.writer would leave a carriage return bare, and a semicolon, at which Excel may split.
        return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text

    text = "".join(",".join(map(cell, row)) + "\n" for row in rows)
    if formulas:
        warnings.warn(
            f"a ' was put before names that a spreadsheet would run as formulas ({len(formulas):,},"
            f" such as {next(iter(formulas))!r:.50}); pass --raw-names to write them as they are",
            stacklevel=1,
        )
    return text
