"""Solves an objective again inside each community."""

from collections.abc import Callable, Iterator

import numpy as np

from .._core.checks import random_stream
from .._core.labels import by_size, compact
from .._core.objective import Edges, Layer, Objective
from .._core.settings import DEFAULT_NEGATIVE_HOPS, DEFAULT_POSITIVE_HOPS, Settings
from .._core.types import Floats, Indices, Seed
from .._search.run import make_task, run


def solved_inside(
    edges: Edges,
    labels: Indices,
    sizes: Floats | None,
    objective_on: Callable[[Edges, Floats | None], Objective],
    seed: Seed,
) -> Indices:
    """Split each community by a search of its own. One stays whole unless a split gains."""
    random, finer = random_stream(seed), np.zeros(edges.n, np.int32)
    # A large network has thousands of tiny communities, and most of them are alike.
    solved: dict[tuple[int | bytes, ...], Indices] = {}
    for members, inside in _induced(edges, compact(labels)):
        own_sizes = None if sizes is None else sizes[members]
        key = inside.n, *(x.tobytes() for x in (*inside[2:], own_sizes) if x is not None)
        if key not in solved:
            solved[key] = _parts(objective_on(inside, own_sizes), own_sizes, random.getrandbits(64))
        # Each part borrows the index of a vertex of its community, so no two labels clash.
        finer[members] = members[solved[key]]
    return by_size(finer, sizes)


def _parts(objective: Objective, sizes: Floats | None, seed: int) -> Indices:
    """The best partition of one community's network, or all zeros if that is no better."""
    n = objective.edges.n
    layer = Layer(objective, 1.0, (DEFAULT_POSITIVE_HOPS, DEFAULT_NEGATIVE_HOPS))
    task = make_task([layer], np.arange(n, dtype=np.int32), Settings(engine="native"), sizes)
    found, whole = compact(run(task, seed).membership), np.zeros(n, np.int32)
    return found if objective.value(found) > objective.value(whole) else whole


def _induced(edges: Edges, labels: Indices) -> Iterator[tuple[np.ndarray, Edges]]:
    """The vertices of each community, and the edges among them under their new indices."""
    count = labels.max(initial=-1) + 1
    edges = edges.selected(labels[edges.source] == labels[edges.target])
    position = np.zeros(edges.n, np.int32)
    for members, own in zip(
        _grouped(labels, count), _grouped(labels[edges.source], count), strict=True
    ):
        position[members] = np.arange(len(members))
        ends = position[edges.source[own]], position[edges.target[own]]
        yield members, Edges(len(members), edges.directed, *ends, edges.weight[own])


def _grouped(labels: Indices, count: int) -> list[np.ndarray]:
    """For each label below ``count``, the indices that have it."""
    ends = np.cumsum(np.bincount(labels, minlength=count))
    return np.split(np.argsort(labels, kind="stable"), ends)[:-1]
