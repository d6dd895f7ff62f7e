"""The choice between the results of normalised and of plain association, by a block model."""

from collections.abc import Iterable, Sequence

import numpy as np

from ..._core.objective import Edges
from ..._core.sums import net_by_pair
from ..._core.types import Indices
from .starts import Candidate, GroupTask

# The result of plain association must fit better by this many nats, odds of 20 to 1: judged.
CLEARLY_BETTER = 3.0
# It is passed over if more than this share of its groups are single vertices that were taken from a
# group only to make up the number: judged.
MOST_FORCED_SINGLETONS = 0.05


def choose_labels(task: GroupTask, candidates: Sequence[Candidate]) -> Indices:
    """The best labels by normalised association, unless the best by plain fit clearly better."""
    normalised = max((c for c in candidates if c.normalised), key=lambda c: c.score).labels
    plain = max((c for c in candidates if not c.normalised), key=lambda c: c.score).labels
    if _count_forced_singletons(task.edges, plain) > MOST_FORCED_SINGLETONS * task.k:
        return normalised
    # They must beat one group too: on noise, one large group beside tiny ones fits better than
    # groups of like size, but no better than one group does.
    of_plain, *of_rivals = block_model_scores(task.edges, [plain, normalised, np.zeros_like(plain)])
    return plain if of_plain > max(of_rivals) + CLEARLY_BETTER else normalised


def _count_forced_singletons(edges: Edges, labels: Indices) -> int:
    """Count the vertices that are alone though their net weight to some group is positive."""
    alone = (np.bincount(labels) == 1)[labels]
    edges = edges.selected(alone[edges.source] | alone[edges.target])
    vertex, other = np.r_[edges.source, edges.target], np.r_[edges.target, edges.source]
    vertex, _, net = net_by_pair(vertex, labels[other], edges.n, np.tile(edges.weight, 2))
    return len(np.unique(vertex[alone[vertex] & (net > 0)]))


def block_model_scores(edges: Edges, memberships: Iterable[Indices]) -> list[float]:
    """For each membership, a block model's log-likelihood less the cost of its labels and rates.

    The model is degree-corrected (Karrer and Newman 2011). It has a rate for each cell, which is a
    sign and a pair of groups r <= s. With m the edges in a cell, and D a group's degree over both
    signs, the log-likelihood is, up to a constant, the sum over the cells of

        m * log(m / pairs),    where pairs is D[r] ** 2 if r == s, and else 2 * D[r] * D[s]

    Each rate costs log(1 + m) / 2, and the labels cost their entropy. All is in nats.
    """
    # Weights count as numbers of edges, in a unit that makes a typical one 1. The first division
    # keeps the squares from overflowing.
    multiplicity = np.abs(edges.weight) / np.abs(edges.weight).max()
    multiplicity *= multiplicity.sum() / (multiplicity * multiplicity).sum()
    scores = []
    for labels in memberships:
        size = np.bincount(labels)
        k = len(size)
        r, s, m = _occupied_cells(edges, multiplicity, labels, k)
        degree = np.bincount(r, m, k) + np.bincount(s, m, k)
        log_degree = np.log(np.where(degree > 0, degree, 1))
        log_pairs = log_degree[r] + log_degree[s] + np.log(2) * (r != s)
        likelihood = (m * (np.log(m) - log_pairs)).sum()
        cost = np.log1p(m).sum() / 2 - (size * np.log(size / edges.n)).sum()
        scores.append(float(likelihood - cost))
    return scores


def _occupied_cells(
    edges: Edges, multiplicity: np.ndarray, labels: Indices, k: int
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The lower group, the higher group and the summed multiplicity of each cell that has any."""
    ends = labels[edges.source], labels[edges.target]
    pair = np.minimum(*ends).astype(np.int64) * k + np.maximum(*ends)
    cell = 2 * pair + (edges.weight < 0)
    # A table of all cells saves a sort, unless it would be longer than the list of edges.
    if 2 * k * k <= len(cell):
        cells = np.arange(2 * k * k)
    else:
        cells, cell = np.unique(cell, return_inverse=True)
    total = np.bincount(cell, multiplicity, len(cells))
    lower, higher = np.divmod(cells[total > 0] // 2, k)
    return lower, higher, total[total > 0]
