"""Fits of the block model by expectation-maximisation (EM).

The E step is a few sweeps of belief propagation, which give each vertex's marginals. The M step
fits the rates, the shares and the shapes to those (Decelle, Krzakala, Moore and Zdeborová 2011).
Marginals, masses and exposures are defined in belief_propagation.pyx.
"""

from typing import NamedTuple, TypeAlias

import numpy as np

from ..._core.runtime.pulse import Pulse
from ..._core.types import Floats
from .belief_propagation import BeliefPropagation
from .degree_model import degree_models
from .fit import FIRM_EVIDENCE, PRIOR_MEMBERS, Fit, Marginals, fitted_ratio, parameter_cost
from .network import Ties

# A random start assumes groups just past the detectability threshold, where the signal is 1.
# Stronger ones would freeze the noise into groups, and weaker ones would never grow.
START_SIGNAL = 1.25
# Its marginals are equal, give or take this share.
START_NOISE = 0.5
# The sweeps after which it begins to learn the rates, and the shares. If it began sooner, the
# groups would die as they form.
LEARN_RATES_AFTER = 14
LEARN_SHARES_AFTER = 30

# The sweeps of one E step.
SWEEPS_PER_STEP = 2
# EM has converged when a sweep changes the mean marginal this little. It ends after this many
# sweeps in any case.
CONVERGED_CHANGE = 1e-3
MOST_SWEEPS = 100
# On a network with many short cycles the marginals never converge, so the gain in likelihood is
# measured this often. A firm gain must grow by this share each time. A gain below this many nats is
# taken for noise, unless it has just grown by as many.
SWEEPS_PER_CHECK = 10
LEAST_PROGRESS = 0.002
NOISE_GAIN = 2.0

# Time and memory grow with ties times groups, so belief propagation is used up to this many groups.
MOST_GROUPS = 128
# This many are always allowed, as they take about as much memory as the graph. More must fit in
# this many bytes.
ALWAYS_ALLOWED_GROUPS = 16
MOST_BYTES = 600 * 2**20

# Keeps empty groups, and a sign without ties, from causing a division by zero.
_TINY = 1e-9

# For each sign, whether its ties are more common inside groups (1), less common (-1), or neither.
Assortativity: TypeAlias = tuple[float, float]


class RandomStart(NamedTuple):
    """How to begin a fit from nearly equal marginals."""

    k: int
    #: An index into `EMFitter.degree_models`.
    degree_model: int
    seed: int
    #: What the first rates assume. The logarithms of the two ratios are in this proportion.
    assortativity: Assortativity


class Parameters(NamedTuple):
    """The model's parameters. The shares are by group, and the others by sign."""

    rate_in: Floats
    rate_out: Floats
    shares: Floats
    shape: Floats


class EMFitter:
    """Makes the fits of one network. It never changes once it is made, so threads can share it."""

    def __init__(self, ties: Ties, pulse: Pulse) -> None:
        self.ties, self.degree_models = ties, degree_models(ties.degrees)
        # For each degree model, the log-likelihood of one group, from which gains are measured.
        self._baselines = []
        all_together = np.ones((ties.n, 1), np.float32)
        for degree_model in range(len(self.degree_models)):
            state = _EMState(self, degree_model, all_together, np.ones(2), pulse)
            state.iterate_until(MOST_SWEEPS)
            self._baselines.append(state.log_likelihood())

    def bytes_for(self, k: int) -> int:
        """Estimate the memory of a fit: a padded row of floats for each tie, and 8 per vertex."""
        return 4 * (k + 3) * (len(self.ties.edges.weight) + 8 * self.ties.n)

    def can_fit(self, k: int) -> bool:
        """Whether belief propagation with k groups stays within the limits."""
        fits_in_memory = k <= ALWAYS_ALLOWED_GROUPS or self.bytes_for(k) <= MOST_BYTES
        return fits_in_memory and k <= MOST_GROUPS

    def fit_from_random(self, start: RandomStart, pulse: Pulse) -> Fit:
        """Let groups form out of noise at fixed rates; then learn the rates, and then the rest."""
        noise = np.random.default_rng(start.seed).random((self.ties.n, start.k), np.float32)
        marginals = 1 + START_NOISE * (2 * noise - 1)
        ratio = _barely_detectable_ratio(self.ties, start)
        state = _EMState(self, start.degree_model, marginals, ratio, pulse)
        state.e_step(LEARN_RATES_AFTER)
        while state.sweeps < LEARN_SHARES_AFTER:
            state.m_step(learn_shares=False)
            state.e_step(SWEEPS_PER_STEP)
        return self._run_to_end(state)

    def fit_from_marginals(
        self, marginals: Marginals, ratio: Floats, degree_model: int, pulse: Pulse
    ) -> Fit:
        """Run EM from these marginals, whose rows need not sum to 1, and these ratios."""
        state = _EMState(self, degree_model, marginals, ratio, pulse)
        state.e_step(SWEEPS_PER_STEP)
        return self._run_to_end(state)

    def _run_to_end(self, state: "_EMState") -> Fit:
        """Run EM until the marginals converge, the likelihood stalls, or the sweeps are used up."""
        gain = -np.inf
        while True:
            converged = state.iterate_until(state.sweeps + SWEEPS_PER_CHECK)
            earlier, gain = gain, state.log_likelihood() - self._baselines[state.degree_model]
            if converged or _has_stalled(earlier, gain) or state.sweeps >= MOST_SWEEPS:
                break
        marginals = np.ascontiguousarray(state.propagation.marginals)
        evidence = gain - parameter_cost(self.ties.counts, state.propagation.sizes)
        labels = marginals.argmax(axis=1).astype(np.int32)
        ratio = state.parameters.rate_in / state.parameters.rate_out
        return Fit(evidence, marginals.shape[1], labels, ratio, marginals, state.degree_model)


def _has_stalled(earlier: float, gain: float) -> bool:
    """Whether the gain over one group has grown too little since the last check to go on."""
    if gain > FIRM_EVIDENCE:
        return gain - earlier < LEAST_PROGRESS * gain
    return gain < NOISE_GAIN and gain - earlier < NOISE_GAIN


def _barely_detectable_ratio(ties: Ties, start: RandomStart) -> Floats:
    """The weakest ratios exp(b * assortativity) at which k equal groups have START_SIGNAL.

    The signal is the sum over the signs of

        mean degree * ((ratio - 1) / (ratio + k - 1)) ** 2

    Below 1, belief propagation from a random start finds nothing (Decelle et al. 2011). b goes from
    0 to 5, and is 5 if the network is too sparse for that signal.
    """
    k, ratios = start.k, np.exp(np.linspace(0, 5, 501)[:, None] * start.assortativity)
    signal = (2 * ties.counts / ties.n * ((ratios - 1) / (ratios + k - 1)) ** 2).sum(axis=1)
    return ratios[np.searchsorted(signal[:-1], START_SIGNAL)]


class _EMState:
    """The messages and the parameters of one fit, and the two steps that update them."""

    def __init__(
        self, fitter: EMFitter, degree_model: int, marginals: Marginals, ratio: Floats, pulse: Pulse
    ) -> None:
        ties = fitter.ties
        self.degree_model, self.sweeps = degree_model, 0
        self._counts, self._degrees = ties.counts, fitter.degree_models[degree_model]
        marginals = marginals / marginals.sum(axis=1, keepdims=True)
        marginals = np.ascontiguousarray(marginals, np.float32)

        # There are no rates yet, so a group's mean degree stands in for its exposure. The products
        # use einsum, because the sums of BLAS depend on its number of threads.
        sizes = marginals.sum(axis=0, dtype=np.float64) + _TINY
        degree_sums = np.einsum("sv,vr->sr", ties.degrees, marginals, dtype=np.float64)
        mean_degree = degree_sums / sizes
        shape = self._degrees.best_shape(sizes, degree_sums, mean_degree)
        vertex_exposure = np.einsum("sr,vr->sv", mean_degree, marginals)
        activity = self._degrees.expected_activity(shape, vertex_exposure)

        self.propagation = BeliefPropagation(ties.starts, ties.tie_in_slot, len(sizes), pulse)
        self.propagation.initialise(marginals, activity)
        self.parameters = Parameters(*self._rates(ratio, *self._pairs()), self._shares(), shape)

    def e_step(self, sweeps: int) -> float:
        """Update the marginals. Returns the mean change of one in the last sweep."""
        self.propagation.set_parameters(*self.parameters, self._degrees.shared_activity)
        self.sweeps += sweeps
        return self.propagation.sweep(sweeps)

    def m_step(self, learn_shares: bool = True) -> None:
        """Fit the parameters to the marginals."""
        sums = self.propagation
        pairs, share_inside = self._pairs()
        ratio = fitted_ratio(self._counts, sums.ties_inside, share_inside)
        rate_in, rate_out = self._rates(ratio, pairs, share_inside)
        shares = self._shares() if learn_shares else self.parameters.shares
        exposure = self._group_exposure(rate_in, rate_out)
        shape = self._degrees.best_shape(sums.sizes, sums.degree_sums, exposure)
        self.parameters = Parameters(rate_in, rate_out, shares, shape)

    def iterate_until(self, last_sweep: int) -> bool:
        """Take M and E steps in turn up to this sweep. Returns whether the marginals converged."""
        while self.sweeps < last_sweep:
            self.m_step()
            if self.e_step(SWEEPS_PER_STEP) < CONVERGED_CHANGE:
                return True
        return False

    def log_likelihood(self) -> float:
        """log P(ties) - log P(degrees), which takes one more sweep.

        Conditioning on the degrees keeps groups from being credited with explaining hubs.
        """
        of_ties = self.propagation.sweep_with_likelihood()
        rate_in, rate_out, shares, shape = self.parameters
        exposure = self._group_exposure(rate_in, rate_out)
        return of_ties - self._degrees.log_likelihood(shares, exposure, shape)

    def _shares(self) -> Floats:
        sizes = self.propagation.sizes + PRIOR_MEMBERS
        return sizes / sizes.sum()

    def _pairs(self) -> tuple[Floats, Floats]:
        """By sign, the sum of activity[u] * activity[v] over pairs, and its share inside groups."""
        sums, mass = self.propagation, self.propagation.group_mass
        pairs = np.maximum((mass.sum(axis=1) ** 2 - sums.self_pairs) / 2, _TINY)
        pairs_inside = (mass**2 - sums.group_self_pairs).sum(axis=1) / 2
        return pairs, np.clip(pairs_inside / pairs, 0, 1)

    def _rates(self, ratio: Floats, pairs: Floats, share_inside: Floats) -> tuple[Floats, Floats]:
        """rate_in and rate_out in this ratio, at which the model expects as many ties as there are.

        It expects pairs * rate_out * (1 + (ratio - 1) * share_inside) of them.
        """
        rate_out = np.maximum(self._counts, _TINY) / pairs / (1 + (ratio - 1) * share_inside)
        return ratio * rate_out, rate_out

    def _group_exposure(self, rate_in: Floats, rate_out: Floats) -> Floats:
        """By sign and group, the degree that a typical member expects at an activity of 1."""
        sums, mass = self.propagation, np.maximum(self.propagation.group_mass, _TINY)
        all_mass = mass.sum(axis=1, keepdims=True)
        # A vertex has no tie with itself, so a typical vertex's own mass is taken off each total.
        mass_in = np.maximum(mass - sums.group_self_pairs / mass, 0)
        mass_out = np.maximum(all_mass - sums.self_pairs[:, None] / all_mass - mass_in, 0)
        return rate_in[:, None] * mass_in + rate_out[:, None] * mass_out
