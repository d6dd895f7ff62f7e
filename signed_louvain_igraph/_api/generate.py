"""Random signed networks with planted groups."""

import itertools
from collections.abc import Iterable, Iterator
from typing import Literal

import igraph as ig
import numpy as np

from .._core.checks import choice, random_stream, real_number, whole_number
from .._core.graph_arrays import as_igraph
from .._core.messages import Keyword, Message
from .._core.objective import Edges
from .._core.types import Floats, Indices, Offsets, Seed

# The most vertices, and the most expected edges. Indices are 32-bit integers.
_MAX_SIZE = 10**9


def signed_block_model(
    sizes: Iterable[int],
    p_in: float,
    p_out: float,
    *,
    flip: float = 0.0,
    degree_exponent: float | None = None,
    hubs: Literal["alike", "apart"] = "alike",
    seed: Seed = None,
) -> ig.Graph:
    """A signed stochastic block model, in time and memory proportional to its edges.

    Parameters
    ----------
    sizes
        The number of vertices in each group. One group, with ``flip``, is a random signed graph.
    p_in, p_out
        The probability of a positive edge for a pair in one group, and of a negative edge for a
        pair in different groups.
    flip
        The probability that a sign is then reversed.
    degree_exponent
        Makes the degrees heavy-tailed, with a density that falls as this power (at least 2; 2.5 is
        typical). Each vertex draws an activity from a Pareto distribution, scaled to a mean of 1,
        and a pair's probabilities are multiplied by both activities. Their sum is capped at 1, so
        strong hubs leave the graph with fewer edges. None makes all vertices equal.
    hubs
        With "alike" a vertex has one activity. With "apart" it draws one for its positive and one
        for its negative edges, as they are after ``flip``, so each sign has hubs of its own.
    seed
        An integer, or a NumPy Generator or RandomState. None draws fresh entropy.

    Returns
    -------
    igraph.Graph
        Undirected and simple, with the signs in ``es["weight"]`` and the groups in ``vs["block"]``.

    References
    ----------
    Karrer and Newman (2011), "Stochastic blockmodels and community structure in networks".

    Examples
    --------
    >>> graph = signed_block_model([2, 1], p_in=1, p_out=1)
    >>> graph.get_edgelist(), graph.es["weight"], graph.vs["block"]
    ([(0, 1), (0, 2), (1, 2)], [1.0, -1.0, -1.0], [0, 0, 1])
    """
    if isinstance(sizes, str) or not isinstance(sizes, Iterable):
        raise TypeError(f"sizes must be a sequence of group sizes, got {sizes!r}")
    counts = [whole_number(f"sizes[{i}]", size) for i, size in enumerate(sizes)]
    p_in, p_out, flip = (
        real_number(name, value, 0, 1)
        for name, value in (("p_in", p_in), ("p_out", p_out), ("flip", flip))
    )
    choice("hubs", hubs, ("alike", "apart"))
    if degree_exponent is not None:
        degree_exponent = real_number("degree_exponent", degree_exponent, 2)
    elif hubs == "apart":
        raise ValueError(Message(Keyword("hubs", hubs), " needs ", Keyword("degree_exponent")))
    n, pairs_inside = sum(counts), sum(size * (size - 1) // 2 for size in counts)
    expected = p_in * pairs_inside + p_out * (n * (n - 1) // 2 - pairs_inside)
    if max(n, expected) > _MAX_SIZE:
        raise ValueError(
            f"the model would have {n:,} vertices and about {expected:,.0f} edges; "
            f"the limit is {_MAX_SIZE:,} of each"
        )

    generator = np.random.default_rng(random_stream(seed).getrandbits(128))
    block = np.repeat(np.arange(len(counts)), counts)
    group_end = np.cumsum(counts, dtype=np.int64)[block]
    # Each pair is drawn at its lower vertex. Groups are consecutive, so the possible partners of a
    # vertex are two ranges, here as (first, last, probability) for `_sample_pairs`.
    in_group = np.arange(1, n + 1), group_end, p_in
    in_later_groups = group_end, np.full(n, n), p_out
    if degree_exponent is None or not n:
        friends, enemies = (
            _sample_pairs(*in_group, generator),
            _sample_pairs(*in_later_groups, generator),
        )
        weight = np.repeat([1.0, -1.0], [len(friends[0]), len(enemies[0])])
        weight[generator.random(len(weight)) < flip] *= -1
        source, target = (np.concatenate(ends) for ends in zip(friends, enemies, strict=True))
    else:
        # The first row is for positive edges and the last for negative ones; they may be one row.
        activity = 1 + generator.pareto(degree_exponent - 1, (1 if hubs == "alike" else 2, n))
        activity /= activity.mean(axis=1, keepdims=True)
        chunks = itertools.chain(
            _sample_with_hubs(*in_group, 1 - flip, activity, generator),
            _sample_with_hubs(*in_later_groups, flip, activity, generator),
        )
        source, target, weight = (np.concatenate(column) for column in zip(*chunks, strict=True))
    graph = as_igraph(Edges(n, False, source, target, weight))
    graph.vs["block"] = block.tolist()
    return graph


def _sample_pairs(
    first: Offsets, last: Offsets, probability: float, generator: np.random.Generator
) -> tuple[Indices, Indices]:
    """Draw each pair (v, u) with ``first[v] <= u < last[v]`` independently, with a probability.

    The possible pairs are numbered but never listed, so the cost follows the pairs that are drawn.
    """
    ends = np.cumsum(last - first)
    total = int(ends[-1]) if len(ends) else 0
    count = generator.binomial(total, probability)
    pair = np.sort(generator.choice(total, count, replace=False, shuffle=False))
    source = np.searchsorted(ends, pair, side="right")
    return source.astype(np.int32), (last[source] - (ends[source] - pair)).astype(np.int32)


def _sample_with_hubs(
    first: Offsets,
    last: Offsets,
    probability: float,
    positive_share: float,
    activity: Floats,
    generator: np.random.Generator,
) -> Iterator[tuple[Indices, Indices, Floats]]:
    """Draw pairs as `_sample_pairs` does, with the probability times the activities of both ends.

    Yields chunks of sources, targets and signs. Of the probability, ``positive_share`` goes to a
    positive edge and the rest to a negative one. Vertices are put in classes whose activities
    differ by under a factor of two. Each pair of classes is sampled at its highest probability, and
    the sample is then thinned to the true one.
    """
    highest = activity.max(axis=0)
    power_of_two = np.floor(np.log2(highest))
    classes = [
        np.flatnonzero(power_of_two == value).astype(np.int32) for value in np.unique(power_of_two)
    ]
    rates = probability * np.array([[positive_share], [1 - positive_share]])
    for sources, targets in itertools.product(classes, repeat=2):
        bound = min(1.0, probability * highest[sources].max() * highest[targets].max())
        begin, end = (np.searchsorted(targets, limit[sources]) for limit in (first, last))
        source, target = _sample_pairs(begin, end, bound, generator)
        source, target = sources[source], targets[target]
        positive, negative = rates * activity[:, source] * activity[:, target]
        draw = generator.random(len(source)) * np.maximum(bound, positive + negative)
        kept = draw < positive + negative
        yield source[kept], target[kept], np.where(draw < positive, 1.0, -1.0)[kept]
