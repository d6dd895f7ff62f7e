"""Finds the membership that best agrees with the memberships of many runs.

With P_ij the share of the runs that put i and j together, it maximises

    sum over the pairs i, j that it keeps together of (P_ij - threshold).

That is the constant Potts model on the graph P, so the usual search solves it. A *shared group* is
a group of vertices that every run keeps together. Some optimum never splits one, so the search is
given a graph with one vertex for each shared group.
"""

import dataclasses
import functools
import math

import numpy as np
from numpy.typing import NDArray

from .._core import models
from .._core.labels import coarsen, overlay
from .._core.objective import Edges, Layer
from .._core.settings import Settings
from .._core.types import Floats, Indices
from .._search.run import make_task, scored_run

# Up to this many shared groups, P is computed for every pair: at most 12.5 million edges.
EXACT_GROUPS = 5_000
# P is computed this many rows at a time, to bound the memory.
_ROWS_AT_ONCE = 64
# Beyond that, P is sampled with about this many edges, within these bounds for each vertex.
_SAMPLED_EDGES = 4_000_000
_SAMPLES_PER_VERTEX = (32, 1024)
# The iterations of each search on P.
_ITERATIONS = 4
# On so few edges each search is repeated, as that costs little beside the runs.
_FEW_EDGES, _RESTARTS = 500_000, 3
# A loss under this is rounding error.
_ROUNDING = 1e-6


@dataclasses.dataclass(frozen=True)
class Agreement:
    """The problem of finding the consensus of some runs."""

    #: The membership that each run found.
    runs: list[Indices]
    threshold: float
    #: Of these settings only the limits and the threads apply: the rest were meant for the graph.
    settings: Settings
    #: The node sizes that the limits count; None if all are 1.
    sizes: Floats | None

    def best(self, start: Indices, seed: int) -> Indices:
        """Find the agreed membership. ``start`` is one of the runs."""
        # For each vertex, its shared group.
        groups = functools.reduce(overlay, self.runs, self.runs[0])
        generator = np.random.default_rng(seed)
        if _count_groups(groups) <= EXACT_GROUPS:
            return self._search(groups, self._exact_edges(groups), start, generator)
        sampled = self._search(groups, self._sampled_edges(groups, generator), start, generator)
        if self.settings.limits.forces_merges:  # Splitting groups off could break the limits.
            return max(sampled, start, key=self._score)
        return self._split_off_losing_groups(sampled, groups)

    def _agreement_within(self, membership: Indices) -> Floats:
        """For each vertex i, the exact sum of P_ij over the j in its community, including i."""
        total = sum(group_sizes(overlay(membership, run)) for run in self.runs)
        return np.divide(total, len(self.runs))

    def _score(self, membership: Indices) -> float:
        """The exact objective, summed over ordered pairs."""
        agreement = self._agreement_within(membership).sum()
        return float(agreement - self.threshold * group_sizes(membership).sum())

    def _split_off_losing_groups(self, membership: Indices, groups: Indices) -> Indices:
        """Give a community of its own to each shared group that is better off alone.

        This uses the exact P, and so corrects what chance in the sample has joined.
        """
        in_group = group_sizes(groups)
        while True:
            # For each vertex, the sum of P_ij - threshold over its community outside its group.
            others = group_sizes(membership) - in_group
            benefit = self._agreement_within(membership) - in_group - self.threshold * others
            if not (leaves := benefit < -_ROUNDING).any():
                return membership
            # Only the worse half leaves, as the rest may gain from staying once those have gone.
            leaves &= benefit <= np.median(benefit[leaves])
            membership = overlay(membership, np.where(leaves, groups + 1, 0))

    def _search(
        self, groups: Indices, edges: Edges, start: Indices, generator: np.random.Generator
    ) -> Indices:
        """Maximise CPM on ``edges`` between the shared groups, and label the original vertices."""
        members = np.bincount(groups).astype(float)
        sizes = members if self.sizes is None else np.bincount(groups, self.sizes).astype(float)
        layers = [Layer(models.constant_potts(edges, members, self.threshold, False), 1.0, (1, 1))]
        limits, threads = self.settings.limits, self.settings.threads
        settings = Settings(
            engine="native", n_iterations=_ITERATIONS, limits=limits, threads=threads
        )
        # Search from `start`, and also with each group alone. The second is left out if the limits
        # force merges: it might find no way to meet them, whereas `start` meets them already.
        task = make_task(layers, coarsen(start, groups, edges.n), settings, sizes)
        tasks = [task]
        if not limits.forces_merges:
            tasks.append(task._replace(start=np.arange(edges.n, dtype=np.int32)))
        if len(edges.weight) <= _FEW_EDGES:
            tasks *= _RESTARTS
        results = [scored_run(task, int(generator.integers(2**63)), None) for task in tasks]
        return max(results, key=lambda scored: scored[0])[1].membership[groups]

    def _exact_edges(self, groups: Indices) -> Edges:
        """Join each two shared groups by the sum of P over the pairs of vertices across them."""
        count, members = _count_groups(groups), np.bincount(groups).astype(float)
        labels = [coarsen(run, groups, count) for run in self.runs]
        chunks = [(np.empty(0, np.int32), np.empty(0, np.int32), np.empty(0))]
        for first in range(0, count, _ROWS_AT_ONCE):
            rows = slice(first, first + _ROWS_AT_ONCE)
            # How many runs put these groups together with each group from `first` on.
            together = np.zeros((len(members[rows]), count - first), np.int32)
            for label in labels:
                together += label[rows, None] == label[first:]
            i, j = np.nonzero(np.triu(together, 1))
            source, target = (i + first).astype(np.int32), (j + first).astype(np.int32)
            share = together[i, j] / len(labels)
            chunks.append((source, target, share * members[source] * members[target]))
        return Edges(count, False, *map(np.concatenate, zip(*chunks, strict=True)))

    def _sampled_edges(self, groups: Indices, generator: np.random.Generator) -> Edges:
        """Sample edges whose expected weights are those of `_exact_edges`.

        One sample is a random cycle through each community of a run. In a community of s vertices
        it joins a given pair 2 / (s - 1) times on average, so its edges weigh (s - 1) / 2.
        """
        n = len(groups)
        least_samples = int(np.clip(_SAMPLED_EDGES // n, *_SAMPLES_PER_VERTEX))
        runs = self.runs[:least_samples]
        sampled = runs * math.ceil(least_samples / len(runs))
        target, weight = np.empty((len(sampled), n), np.int32), np.empty((len(sampled), n))
        for i, membership in enumerate(sampled):
            # List the vertices by community, and in random order within each.
            sizes = np.bincount(membership)
            order = generator.permutation(n)
            order = order[np.argsort(membership[order], kind="stable")]
            # Join each to the next in the list, and the last of a community to its first.
            ends, occupied = np.cumsum(sizes), sizes > 0
            following = np.arange(1, n + 1)
            following[ends[occupied] - 1] = (ends - sizes)[occupied]
            target[i, order] = groups[order[following]]
            weight[i] = (sizes[membership] - 1) / (2 * len(sampled))
        source = np.tile(groups, len(sampled))
        edges = Edges(_count_groups(groups), False, source, target.ravel(), weight.ravel())
        return edges.selected(edges.source != edges.target)


def _count_groups(labels: Indices) -> int:
    return int(labels.max(initial=-1)) + 1


def group_sizes(labels: Indices) -> NDArray[np.intp]:
    """For each vertex, the size of its group."""
    return np.bincount(labels)[labels]
