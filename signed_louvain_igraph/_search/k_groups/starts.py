"""Exactly k groups, by annealing two objectives from random starts and from the usual search.

Normalised association resists lumping, which suits dense weights, but it cuts a large group in
two sooner than find a small one. The plain weight inside (least frustration) has no view on sizes,
but lumps a mostly positive network. So both are tried, and a block model judges between them.
"""

import math
import random
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ..._core import models
from ..._core.labels import nested_levels
from ..._core.objective import Edges, Layer
from ..._core.settings import DEFAULT_NEGATIVE_HOPS, DEFAULT_POSITIVE_HOPS, Settings
from ..._core.sums import net_by_pair
from ..._core.types import Floats, Indices
from ..._kernels.association import Groups
from ..._kernels.pulse import Pulse
from ..run import Task, make_task, run
from . import tuning
from .block_fit import block_fit
from .networks import Network, as_given, contracted, levelled


class GroupTask(NamedTuple):
    """All that the starts share."""

    edges: Edges
    k: int
    is_dense: bool
    # For least frustration, and for normalised association.
    plain: Network
    balanced: Network
    search: Task


class Start(NamedTuple):
    seed: int
    normalised: bool
    # None starts from the communities of the usual search, and not at random.
    sweeps: int | None
    # ... and then from a level that has at least so many.
    least_parts: int = 0


class Candidate(NamedTuple):
    labels: Indices
    normalised: bool
    # The value of its own objective, and that of normalised association.
    score: float
    association: float


def make_group_task(edges: Edges, k: int) -> GroupTask:
    """The edges have no loops, every vertex has one, and ``k`` is from 2 to their number."""
    hops = DEFAULT_POSITIVE_HOPS, DEFAULT_NEGATIVE_HOPS
    layer = Layer(models.modularity(edges, (1.0, 1.0)), 1.0, hops)
    alone = np.arange(edges.n, dtype=np.int32)
    search = make_task([layer], alone, Settings(engine="native", n_iterations=1))
    plain = as_given(search.problem.level.rows)
    is_dense = len(edges.weight) > tuning.DENSE_SHARE * math.comb(edges.n, 2)
    return GroupTask(edges, k, is_dense, plain, levelled(plain, k) if is_dense else plain, search)


def plan_starts(task: GroupTask, seed: int) -> list[Start]:
    """The independent starts of one run."""
    repeats, sweeps = tuning.DENSE_STARTS if task.is_dense else tuning.SPARSE_STARTS
    sweeps = _affordable(task, sweeps)
    parts = tuning.PARTS_PER_GROUP * task.k
    # A coarse level may have joined two groups for good, and a fine one is harder to assemble.
    levels = [parts] if task.is_dense else [parts, 2 * parts]
    plans = [(True, None, least) for least in levels]
    random_plans = [*[(True, sweeps, 0)] * repeats, (False, sweeps, 0)]
    stream = random.Random(seed)
    return [Start(stream.getrandbits(64), *plan) for plan in (*plans, *random_plans)]


def candidate_from(task: GroupTask, start: Start, check: Callable[[], None] | None) -> Candidate:
    rng, pulse = np.random.default_rng(start.seed), Pulse(check)
    network = task.balanced if start.normalised else task.plain

    def annealed(level: Network, labels: Indices, schedule: Floats) -> Groups:
        seed = int(rng.integers(2**63))
        groups = Groups(level, labels, task.k, start.normalised, tuning.SCANNED, seed, pulse)
        _anneal(groups, schedule / math.log(task.k))
        return groups

    if start.sweeps is None:
        part = _parts(task, start, check)
        coarse = contracted(network, part, pulse)
        labels = _scattered(len(coarse.mass), task.k, rng)
        # A level that is nearly as large as the network gets no more work than the network would.
        shrunk = len(network.weight) / max(len(coarse.weight), 1)
        sweeps = int(min(tuning.POLISH[2] * shrunk, tuning.SPARSE_STARTS[1]))
        annealed(coarse, labels, _from_hot(_affordable(task, sweeps)))
        labels = labels[part]
        groups = annealed(network, labels, np.geomspace(*tuning.POLISH))
    else:
        labels = _scattered(task.edges.n, task.k, rng)
        groups = annealed(network, labels, _from_hot(start.sweeps))
    score = groups.score()
    if not start.normalised:
        groups = Groups(task.balanced, labels, task.k, True, tuning.SCANNED, 0, pulse)
    return Candidate(labels, start.normalised, score, groups.score())


def chosen_labels(task: GroupTask, candidates: Sequence[Candidate]) -> Indices:
    """The best by normalised association, unless the least frustrated fits clearly better."""
    balanced, plain = (
        max((c for c in candidates if c.normalised == kind), key=lambda c: c.score).labels
        for kind in (True, False)
    )
    if _fillers(task.edges, plain) > tuning.MOST_FILLERS * task.k:
        return balanced
    # On noise, one lump beside tiny groups fits best, but no better than one group does.
    fits = block_fit(task.edges, [plain, balanced, np.zeros_like(plain)])
    return plain if fits[0] > max(fits[1:]) + tuning.CLEARLY_BETTER else balanced


def _fillers(edges: Edges, labels: Indices) -> int:
    """How many vertices are alone though some group attracts them."""
    alone = (np.bincount(labels) == 1)[labels]
    edges = edges.selected(alone[edges.source] | alone[edges.target])
    vertex, other = np.r_[edges.source, edges.target], np.r_[edges.target, edges.source]
    vertex, _, net = net_by_pair(vertex, labels[other], edges.n, np.tile(edges.weight, 2))
    return len(np.unique(vertex[alone[vertex] & (net > 0)]))


def _affordable(task: GroupTask, sweeps: int) -> int:
    """Fewer sweeps where weighing many groups makes each cost far more than reading the edges."""
    degree = len(task.plain.weight) / task.edges.n
    # Listing a group costs as much again as weighing it.
    weighed = task.k if task.k <= tuning.SCANNED else 2 * min(task.k, degree + tuning.SCANNED / 4)
    free = tuning.FREE_GROUPS + tuning.FREE_GROUPS_PER_EDGE * degree
    return math.ceil(sweeps * min(1, 2 * free / (free + weighed)))


def _scattered(n: int, count: int, rng: np.random.Generator) -> Indices:
    return (rng.permutation(n) % count).astype(np.int32)


def _from_hot(sweeps: int) -> Floats:
    """Temperatures that linger where groups first form."""
    hot, warm, cold = tuning.TEMPERATURES
    slow = round(tuning.LINGERING * sweeps)
    return np.concatenate([np.geomspace(hot, warm, slow), np.geomspace(warm, cold, sweeps - slow)])


def _anneal(groups: Groups, schedule: Floats) -> None:
    """Temperatures are in units of the mean lead near a local optimum."""
    _cool(groups, [0.0] * tuning.PROBING_SWEEPS)
    _cool(groups, (groups.mean_lead() * schedule).tolist())
    _cool(groups, [0.0] * tuning.FINAL_SWEEPS)


def _cool(groups: Groups, temperatures: list[float]) -> None:
    for temperature in temperatures:
        if not groups.sweep(temperature):
            break


def _parts(task: GroupTask, start: Start, check: Callable[[], None] | None) -> Indices:
    """The coarsest level of the usual search that has enough parts to make the groups from."""
    found = run(task.search, start.seed, check)
    for level in reversed(nested_levels(found.groups, found.membership)):
        labels, part = np.unique(level, return_inverse=True)
        if len(labels) >= start.least_parts:
            return part.astype(np.int32)
    return np.arange(task.edges.n, dtype=np.int32)
