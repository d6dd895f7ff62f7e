"""The whole inference, from a graph's edges to a group and a probability for every vertex."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..._core.labels import by_size
from ..._core.objective import Edges
from ..._core.runtime.pulse import Pulse
from ..._core.types import Floats, Indices, StopCheck
from .em import EMFitter
from .fit import Fit
from .fixed_groups import conditional_probability, place_unlabelled
from .jobs import Stream
from .network import Ties, make_ties, without_hubs
from .selection import ModelSelection


class InferredGroups(NamedTuple):
    """The fields of the public `Inference`, with labels in place of its partition."""

    labels: Indices
    probability: Floats
    evidence: float
    evidence_by_count: dict[int, float]


def infer_groups(
    edges: Edges,
    k: int | None,
    seed: int,
    stream: Stream,
    report: Callable[[float], None],
    check: StopCheck,
) -> InferredGroups:
    """Infer exactly k groups, or with None as many as the evidence favours.

    ``stream`` runs the fits, ``report`` is given the best evidence after each, and ``check`` raises
    if the call was interrupted.
    """
    generator, pulse = np.random.default_rng(seed), Pulse(check)

    # Set the hubs aside while the groups are chosen. For a given k they stay if that would leave
    # under half of the vertices: as in a star, they are then all there is to go by.
    ties = make_ties(edges, generator)
    fitted = (without_hubs(ties, generator) if ties.n else None) or ties
    if k is not None and 2 * fitted.n < ties.n:
        fitted = ties

    # Choose the best fit, and extend it to the hubs and to the vertices without ties.
    labels, probability = np.zeros(edges.n, np.int32), np.ones(edges.n)
    evidence, evidence_by_count = 0.0, {1: 0.0}
    if k != 1 and fitted.n:
        selection = ModelSelection(EMFitter(fitted, pulse), generator, stream, report)
        fit = selection.best_for_any_k() if k is None else selection.best_for_k(k)
        evidence, evidence_by_count = fit.evidence, selection.evidence_by_count
        if fit.k > 1:
            if fitted is not ties:
                fit = _extend_to_hubs(ties, fitted, fit, pulse)
            labels, probability = _extend_to_all_vertices(edges.n, ties, fit)

    # Number the groups by size, and see that a given number of them is met.
    labels = by_size(labels, None)
    if k is not None:
        labels, probability = _fill_empty_groups(labels, probability, k)
        evidence_by_count = {k: evidence}
    return InferredGroups(labels, probability, evidence, dict(sorted(evidence_by_count.items())))


def _extend_to_hubs(ties: Ties, fitted: Ties, fit: Fit, pulse: Pulse) -> Fit:
    """Turn a fit of the ties without hubs, ``fitted``, into one of all the ties."""
    if fit.marginals is None:
        labels = np.full(ties.n, -1, np.int32)
        labels[fitted.vertices] = fit.labels
        return place_unlabelled(ties, labels, fit.ratio)
    # Run EM once more, in which the vertices that were left out start from the groups' shares.
    marginals = np.tile(fit.marginals.mean(axis=0), (ties.n, 1))
    marginals[fitted.vertices] = fit.marginals
    fitter = EMFitter(ties, pulse)
    # Hubs make the degrees vary, so only a network of one sign has a single degree model.
    degree_model = min(fit.degree_model, len(fitter.degree_models) - 1)
    return fitter.fit_from_marginals(marginals, fit.ratio, degree_model, pulse)


def _extend_to_all_vertices(n: int, ties: Ties, fit: Fit) -> tuple[Indices, Floats]:
    """The label of each of the graph's n vertices, in the graph's order, and its probability.

    For a vertex without ties only the shares are known. It joins the largest group, with that
    group's share as its probability.
    """
    largest = np.bincount(fit.labels).argmax()
    if fit.marginals is None:
        of_tied, share = conditional_probability(ties, fit), np.mean(fit.labels == largest)
    else:
        of_tied, share = fit.marginals.max(axis=1), fit.marginals[:, largest].mean(dtype=float)
    labels, probability = np.full(n, largest, np.int32), np.full(n, share, np.float64)
    labels[ties.vertices], probability[ties.vertices] = fit.labels, np.minimum(of_tied, 1)
    return labels, probability


def _fill_empty_groups(labels: Indices, probability: Floats, k: int) -> tuple[Indices, Floats]:
    """Give each empty one of the k groups a vertex, from those that are least sure of their own.

    Each group keeps its surest vertex. Both arrays may be changed in place.
    """
    order = np.argsort(-probability, kind="stable")
    surest = np.unique(labels[order], return_index=True)[1]
    n_used = len(surest)
    if n_used >= k:
        return labels, probability
    moved = np.delete(order, surest)[-(k - n_used) :]
    labels[moved] = np.arange(n_used, k)
    if k == len(labels):
        probability[:] = 1  # There is no other partition.
    elif n_used == 1:
        probability[:] = 1 / k  # Nothing tells the vertices apart.
    else:
        # What a vertex did not give to its own group is shared equally among the others.
        probability[moved] = (1 - probability[moved]) / (k - 1)
    return by_size(labels, None), probability
