"""Going from a fit with too many groups to one with fewer.

A spare group is empty, or shares its vertices with another. Its column of the marginals is deleted,
and EM goes on from the rest.
"""

import numpy as np

from ..._core.runtime.pulse import Pulse
from .em import EMFitter
from .fit import Fit, Marginals

# The least probability of any group. It leaves a vertex that was sure of a dropped group free to
# join any other.
_LEAST_MARGINAL = np.float32(1e-6)


def drop_groups(fitter: EMFitter, fit: Fit, pulse: Pulse) -> list[Fit]:
    """Drop groups for as long as that raises the evidence, down to two. Returns all fits tried.

    After a success twice as many are dropped, and after a failure one. It ends when dropping one
    fails.
    """
    tried, n_dropped = [], 1
    while fit.k > 2:
        n_dropped = min(n_dropped, fit.k - 2)
        tried.append(refit_with_k_groups(fitter, fit, fit.k - n_dropped, pulse))
        if tried[-1].evidence > fit.evidence:
            fit, n_dropped = tried[-1], 2 * n_dropped
        elif n_dropped > 1:
            n_dropped = 1
        else:
            break
    return tried


def refit_with_k_groups(fitter: EMFitter, fit: Fit, k: int, pulse: Pulse) -> Fit:
    """Run EM from the k groups of a fit that matter most.

    A fit of the search has no marginals, and keeps its k largest groups. If it has fewer, the
    others start empty.
    """
    if fit.marginals is None:
        marginals = np.full((len(fit.labels), k), _LEAST_MARGINAL)
        kept = fit.labels < k  # The search numbers its groups from the largest down.
        marginals[kept, fit.labels[kept]] = 1
    else:
        marginals = fit.marginals + _LEAST_MARGINAL
        while marginals.shape[1] > k:
            pulse.check()
            marginals = _without_weakest_group(marginals)
    return fitter.fit_from_marginals(marginals, fit.ratio, fit.degree_model, pulse)


def _without_weakest_group(marginals: Marginals) -> Marginals:
    """Delete the column of the group whose removal costs the least likelihood.

    If group r goes and the other shares grow to fill the gap, the likelihood of a vertex is
    multiplied by (1 - marginal[v, r]) / (1 - share[r]). The share is the mean marginal.
    """
    marginals = marginals / marginals.sum(axis=1, keepdims=True)
    elsewhere = np.maximum(1 - marginals, _LEAST_MARGINAL)
    loss = np.log(elsewhere.mean(axis=0, dtype=float)) - np.log(elsewhere).mean(axis=0, dtype=float)
    return np.delete(marginals, loss.argmin(), axis=1)
