"""The independent starts of a call: what they share, which there are, and how each one runs.

A start anneals either random labels of the vertices, or random labels of the parts that the
modularity search has found.
"""

import math
import random
from typing import NamedTuple

import numpy as np

from ..._core import models
from ..._core.labels import nested_levels
from ..._core.objective import Edges, Layer
from ..._core.runtime.pulse import Pulse
from ..._core.settings import DEFAULT_NEGATIVE_HOPS, DEFAULT_POSITIVE_HOPS, Settings
from ..._core.types import Indices, StopCheck
from ..._search.run import Task, make_task, run
from .annealing import (
    POLISH_SWEEPS,
    affordable_sweeps,
    anneal,
    full_schedule,
    normalised_association,
    polish_schedule,
)
from .networks import Network, contract, network_from_rows
from .spectrum import damp_spectrum

# A network is dense if more than this share of its pairs have an edge: judged.
DENSE_SHARE = 0.5
# The random starts for normalised association, and the sweeps of each. In a sparse network groups
# take long to form. In a dense one they form at once, but in many ways: measured.
SPARSE_STARTS, SPARSE_SWEEPS = 1, 200
DENSE_STARTS, DENSE_SWEEPS = 5, 40
# A start from the modularity search takes a level with this many parts for each group: measured.
PARTS_PER_GROUP = 1


class GroupTask(NamedTuple):
    """What all starts share. None of them writes to it."""

    edges: Edges
    k: int
    is_dense: bool
    #: The weights as given, on which plain association is measured.
    plain_network: Network
    #: That for normalised association: the same, or if it is dense, with its spectrum damped.
    normalised_network: Network
    #: The search for signed modularity, which supplies parts.
    search: Task


class Start(NamedTuple):
    """One annealing run. It has either ``sweeps`` or ``least_parts``."""

    seed: int
    #: Whether it maximises normalised association or plain association.
    normalised: bool
    #: The sweeps from random labels of the vertices. None starts from the modularity search.
    sweeps: int | None
    #: The least number of parts in the level of the search that it starts from.
    least_parts: int = 0


class Candidate(NamedTuple):
    """The result of one start."""

    labels: Indices
    #: Its objective, as in `Start`, and the value of that.
    normalised: bool
    score: float
    #: Its normalised association, whatever its objective. Progress reports this.
    association: float


def make_group_task(edges: Edges, k: int) -> GroupTask:
    """Prepare the networks and the search that the starts share.

    The edges must have no loops, and every vertex must have an edge. ``k`` is from 2 to the number
    of vertices.
    """
    hops = DEFAULT_POSITIVE_HOPS, DEFAULT_NEGATIVE_HOPS
    layer = Layer(models.modularity(edges, (1.0, 1.0)), 1.0, hops)
    singletons = np.arange(edges.n, dtype=np.int32)
    search = make_task([layer], singletons, Settings(engine="native", n_iterations=1))
    plain = network_from_rows(search.problem.level.rows)
    is_dense = len(edges.weight) > DENSE_SHARE * math.comb(edges.n, 2)
    for_normalised = damp_spectrum(plain, k) if is_dense else plain
    return GroupTask(edges, k, is_dense, plain, for_normalised, search)


def plan_starts(task: GroupTask, seed: int) -> list[Start]:
    """List the starts of one run: several for normalised association, and one for plain."""
    parts = PARTS_PER_GROUP * task.k
    if task.is_dense:
        n_random, sweeps, least_parts = DENSE_STARTS, DENSE_SWEEPS, [parts]
    else:
        # Two levels: a coarse one may have joined two groups for good, and a fine one is harder to
        # assemble.
        n_random, sweeps, least_parts = SPARSE_STARTS, SPARSE_SWEEPS, [parts, 2 * parts]
    sweeps = affordable_sweeps(task.plain_network, task.k, sweeps)
    seeds = random.Random(seed)
    return [
        *(Start(seeds.getrandbits(64), True, None, least) for least in least_parts),
        *(Start(seeds.getrandbits(64), True, sweeps) for _ in range(n_random)),
        Start(seeds.getrandbits(64), False, sweeps),
    ]


def run_start(task: GroupTask, start: Start, check: StopCheck) -> Candidate:
    """Run one start. ``check`` raises if the call was interrupted."""
    generator, pulse, k = np.random.default_rng(start.seed), Pulse(check), task.k
    network = task.normalised_network if start.normalised else task.plain_network

    if start.sweeps is None:
        # Anneal whole parts first, which leaves only a polish for the single vertices.
        part = _parts_from_search(task, start, check)
        coarse = contract(network, part, pulse)
        part_labels = _random_labels(len(coarse.volume), k, generator)
        schedule = full_schedule(_coarse_sweeps(task, network, coarse))
        anneal(coarse, part_labels, k, start.normalised, schedule, generator, pulse)
        labels, schedule = part_labels[part], polish_schedule()
    else:
        labels, schedule = _random_labels(task.edges.n, k, generator), full_schedule(start.sweeps)

    score = anneal(network, labels, k, start.normalised, schedule, generator, pulse)
    association = score
    if not start.normalised:
        association = normalised_association(task.normalised_network, labels, k, pulse)
    return Candidate(labels, start.normalised, score, association)


def _parts_from_search(task: GroupTask, start: Start, check: StopCheck) -> Indices:
    """Run the modularity search, and return its coarsest level that has enough parts.

    If none has, each vertex is a part.
    """
    found = run(task.search, start.seed, check)
    for level in reversed(nested_levels(found.groups, found.membership)):
        labels, part = np.unique(level, return_inverse=True)
        if len(labels) >= start.least_parts:
            return part.astype(np.int32)
    return np.arange(task.edges.n, dtype=np.int32)


def _coarse_sweeps(task: GroupTask, network: Network, coarse: Network) -> int:
    """The sweeps for a contracted network: those of a random start, but no dearer than the polish.

    The limit matters where a level is nearly as large as the network.
    """
    times_smaller = len(network.weight) / max(len(coarse.weight), 1)
    sweeps = int(min(POLISH_SWEEPS * times_smaller, SPARSE_SWEEPS))
    return affordable_sweeps(task.plain_network, task.k, sweeps)


def _random_labels(n: int, k: int, generator: np.random.Generator) -> Indices:
    """Deal n vertices out to k groups at random, as evenly as possible, so that none is empty."""
    return (generator.permutation(n) % k).astype(np.int32)
