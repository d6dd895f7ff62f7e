"""Several networks in one file, or several matrices in one 3-D array."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from .. import limits
from ..edges.matrix import Matrix

# Matrices count as symmetric within this relative error, which allows for rounded values.
_SYMMETRY_TOLERANCE = 1e-2


class Networks(NamedTuple):
    """The networks that a file holds, of which the caller takes one, or all as layers."""

    # What a message calls them, such as "files" or "variables".
    kind: str
    # For each label, a function that reads that network, so that the others cost nothing.
    members: dict[str, Callable[[], Any]]
    # The labels to choose from unless the user names another. All of them, if this is empty.
    likely: tuple[str, ...] = ()
    # Whether they are the matrices of a 3-D array, which are layers even if there is only one.
    is_stack: bool = False

    @classmethod
    def of(cls, kind: str, contents: list[Any], labels: list[str] | None = None) -> "Networks":
        """Wrap networks that have been read already."""
        names = distinct_labels(labels or [""] * len(contents))
        members = (partial(contents.__getitem__, index) for index in range(len(contents)))
        return cls(kind, dict(zip(names, members, strict=True)))


def split_stack(data: object, *, prefer_last: bool = False) -> list[np.ndarray] | None:
    """Split a 3-D array into square matrices. Return None if the object is no such stack.

    The matrices lie along the first axis or the last. In a cube both fit, and the axis that gives
    symmetric matrices is taken; if that does not decide, `prefer_last` does.
    """
    if not isinstance(data, np.ndarray) or data.ndim != 3:
        return None
    along_first, along_last = data, np.moveaxis(data, 2, 0)
    stacks = [along_last, along_first] if prefer_last else [along_first, along_last]
    stacks = [stack for stack in stacks if stack.shape[1] == stack.shape[2] and stack.size]
    if len(stacks) > 1 and data.dtype.kind in "biuf":
        stacks = [stack for stack in stacks if _are_symmetric(stack)] or stacks
    return list(stacks[0]) if stacks else None


def _are_symmetric(stack: np.ndarray) -> bool:
    return np.allclose(stack, stack.swapaxes(1, 2), _SYMMETRY_TOLERANCE, equal_nan=True)


def stack_networks(matrices: list[np.ndarray], vertices: dict[str, list[Any]]) -> Networks:
    """The matrices of a stack as networks on the same vertices, labelled from 1."""
    limits.check_limit(len(matrices), limits.MAX_LAYERS, "layers")
    networks = Networks.of("matrices", [Matrix(matrix, vertices) for matrix in matrices])
    return networks._replace(is_stack=True)


def distinct_labels(labels: list[str]) -> list[str]:
    """The labels, or positions from 1 if any label is empty or repeated."""
    are_distinct = all(labels) and len(set(labels)) == len(labels)
    return labels if are_distinct else [str(number + 1) for number in range(len(labels))]
