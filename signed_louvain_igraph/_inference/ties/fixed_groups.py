"""The block model for groups that are given, such as those that the search finds.

Each vertex is in one group for certain, and its activities are its degrees. Nothing here needs an
array of vertices by groups, so it serves for any number of groups.
"""

import numpy as np

from ..._core.edge_sums import inside_weights
from ..._core.labels import by_size
from ..._core.types import Floats, Indices
from .fit import PRIOR_MEMBERS, Fit, fitted_ratio, label_entropy, parameter_cost
from .network import Ties


def fit_to_labels(ties: Ties, labels: Indices) -> Fit:
    """Fit the ratios to these groups, and renumber the groups from the largest down.

    For a sign with m ties, of which the degrees alone would put the share p inside groups, the
    log-likelihood exceeds that of one group by

        (ties inside groups) * log(ratio) - m * log(1 + (ratio - 1) * p)

    The evidence also pays for naming exactly these labels. It is therefore less than that of belief
    propagation, which sums over all labels.
    """
    labels, counts, edges = by_size(labels, None), ties.counts, ties.edges
    sizes = np.bincount(labels).astype(np.float64)
    inside = np.array(inside_weights(edges.source, edges.target, edges.weight, labels))
    share = _expected_share_inside(ties, labels)
    ratio = fitted_ratio(counts, inside, share)
    gain = float((inside * np.log(ratio) - counts * np.log1p((ratio - 1) * share)).sum())
    evidence = gain - label_entropy(sizes) - parameter_cost(counts, sizes)
    return Fit(evidence if len(sizes) > 1 else 0.0, len(sizes), labels, ratio)


def modularity_weights(ties: Ties, fit: Fit) -> tuple[Floats, Floats]:
    """The tie weight and the resolution, by sign, that turn modularity into the log-likelihood.

    At the fit's rates, a pair u, v in one group adds to the log-likelihood (Newman 2016)

        tie weight * (1 if they have a tie, else 0) - resolution * degree[u] * degree[v] / 2m

    The tie weight is log(ratio). The resolution is rate_in - rate_out, in units of the mean rate.
    Both are negative for a sign that is rarer inside groups.
    """
    excess = fit.ratio - 1
    return np.log(fit.ratio), excess / (1 + excess * _expected_share_inside(ties, fit.labels))


def conditional_probability(ties: Ties, fit: Fit) -> Floats:
    """The probability that each vertex is in its group, given the groups of all the others.

    Up to a constant, the log probability of a group is the logarithm of its size without the
    vertex, plus the terms of `modularity_weights` between the vertex and its members.
    """
    labels, n = fit.labels, ties.n
    source, target = ties.edges.source, ties.edges.target
    tie_weight, resolution = modularity_weights(ties, fit)
    sizes = np.bincount(labels, minlength=fit.k)
    degree_sums = np.array([np.bincount(labels, degree, fit.k) for degree in ties.degrees])
    # By sign and vertex, what each unit of a group's degree costs.
    cost = ties.degrees * (resolution / np.maximum(2 * ties.counts, 1))[:, None]

    # List the pairs of a vertex and a group that it has a tie to or is in, sorted by vertex.
    ends = np.concatenate([source, target, np.arange(n)]).astype(np.int64)
    keys, entry = np.unique(
        ends << 32 | np.concatenate([labels[target], labels[source], labels]), return_inverse=True
    )
    vertex, group = keys >> 32, keys & 0xFFFFFFFF

    # Score each listed pair exactly. The last n entries stand for no tie.
    tie_gain = np.bincount(entry[:-n], np.tile(ties.value_of_each(tie_weight), 2), len(keys))
    is_own = group == labels[vertex]
    others_degree = degree_sums[:, group] - is_own * ties.degrees[:, vertex]
    members = sizes[group] - is_own + PRIOR_MEMBERS
    score = np.log(members) + tie_gain - (cost[:, vertex] * others_degree).sum(axis=0)
    listed = np.logaddexp.reduceat(score, np.searchsorted(vertex, np.arange(n)))

    # Score each vertex's remaining groups together, as if all had their mean degree sum.
    n_rest = np.maximum(fit.k - np.bincount(vertex), 0)
    rest_degree = [row.sum() - np.bincount(vertex, row[group]) for row in degree_sums]
    rest_members = n - np.bincount(vertex, sizes[group]) + n_rest * PRIOR_MEMBERS
    with np.errstate(divide="ignore"):
        rest = np.log(rest_members) - (cost * rest_degree).sum(axis=0) / np.maximum(n_rest, 1)
    return np.exp(score[is_own] - np.logaddexp(listed, rest))


def place_unlabelled(ties: Ties, labels: Indices, ratio: Floats) -> Fit:
    """Put each vertex whose label is -1 in the adjacent group to which its ties weigh most.

    A tie weighs the logarithm of its sign's ratio. Without a labelled neighbour, it joins group 0.
    """
    labels, source, target = labels.copy(), ties.edges.source, ties.edges.target
    weight = np.tile(ties.value_of_each(np.log(ratio)), 2)
    vertex, group = np.concatenate([source, target]), labels[np.concatenate([target, source])]
    used = (labels[vertex] < 0) & (group >= 0)
    # Sum by vertex and group, sort each vertex's groups from the heaviest down, and take the first.
    keys, entry = np.unique(vertex[used].astype(np.int64) << 32 | group[used], return_inverse=True)
    keys = keys[np.lexsort((-np.bincount(entry, weight[used]), keys >> 32))]
    placed, first = np.unique(keys >> 32, return_index=True)
    labels[placed] = keys[first] & 0xFFFFFFFF
    return fit_to_labels(ties, np.maximum(labels, 0))


def _expected_share_inside(ties: Ties, labels: Indices) -> Floats:
    """For each sign, the share of the ties that the degrees alone would put inside groups."""
    shares = []
    for degree in ties.degrees.astype(np.float64):
        self_pairs = (degree**2).sum()
        inside = (np.bincount(labels, degree) ** 2).sum() - self_pairs
        shares.append(inside / max(degree.sum() ** 2 - self_pairs, 1))
    return np.array(shares)
