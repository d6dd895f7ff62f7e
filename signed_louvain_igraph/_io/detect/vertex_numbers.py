"""From the names in two columns to numbered vertices."""

from typing import Any

import numpy as np

from ..cells.parsing import Coder, Column, plain_numbers, whole_numbers
from ..cells.spellings import unify_accents, warn_of_lookalikes
from ..edges.two_mode import two_kinds
from ..report import Report


def number_vertices(
    source: Column, target: Column, report: Report
) -> tuple[list[Any], np.ndarray, np.ndarray]:
    """Return the names of the vertices, and the indices of each row's source and target.

    Names that are all whole numbers are sorted, so that vertex 7 of 0..n-1 has the index 7. Other
    names keep the order in which the rows first mention them. The index of a blank means nothing.
    """
    # Give the two columns the same codes.
    coder = Coder()
    coder.encode([""])  # A blank is no vertex: it takes code 0, which becomes -1.
    source_names, target_names = unify_accents([source.values, target.values])
    sources = (coder.encode(source_names) - 1)[source.codes]
    targets = (coder.encode(target_names) - 1)[target.codes]
    # str() turns a sheet's Numeral into ordinary text.
    names = [str(name) if isinstance(name, str) else name for name in coder.values[1:]]
    if not names:
        return names, sources, targets

    # Put the vertices in order.
    keys = numbers = as_distinct_numbers(names)
    if keys is None:
        first_mentions = np.unique(np.column_stack([sources, targets]), return_index=True)[1]
        keys = first_mentions[-len(names) :]  # without the blank
    order = np.argsort(keys, kind="stable")
    indices = np.empty_like(order)
    indices[order] = np.arange(len(order))
    names = [names[index] for index in order.tolist()]
    if numbers is None:
        warn_of_lookalikes(names, report)
    return names, indices[sources], indices[targets]


def number_two_kinds(
    source: Column, target: Column, kinds: tuple[str, str], report: Report
) -> tuple[dict[str, list[Any]], np.ndarray, np.ndarray]:
    """Number each column's vertices apart. Return their attributes, and each row's two indices."""
    first, sources, _ = number_vertices(source, source, report)
    second, targets, _ = number_vertices(target, target, report)
    return two_kinds(first, second, kinds), sources, targets + len(first)


def as_distinct_numbers(names: list[Any]) -> np.ndarray | None:
    """The names as integers, unless one is no whole number or two are equal, as 7 and 007 are."""
    numbers = np.array(whole_numbers(names) or _whole_floats(names), dtype=np.int64)
    return numbers if len(numbers) and np.diff(np.sort(numbers)).all() else None


def _whole_floats(names: list[Any]) -> list[int]:
    """The names as integers if all are such as 7.0, as ids are in an array that has weights too."""
    numbers = plain_numbers(names)
    if numbers is None or not ((numbers >= 0) & (numbers < 2**53)).all() or (numbers % 1).any():
        return []
    return list(map(int, numbers))
