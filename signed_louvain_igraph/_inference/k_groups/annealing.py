"""Simulated annealing of k groups: the temperatures, and how many sweeps can be afforded.

A schedule has a temperature for each sweep. Its unit is `KPartition.mean_move_loss` near a local
optimum, divided by ln k, so one schedule serves for any weights and any k.
"""

import math

import numpy as np

from ..._core.runtime.pulse import Pulse
from ..._core.types import Floats, Indices
from .association import KPartition
from .networks import Network

# The first, middle and last temperature from a random start. On block models of 2 to 20 groups, the
# groups form between the first two: measured.
TEMPERATURES = (0.45, 0.25, 0.05)
# The share of the sweeps that is therefore spent between those two: judged.
HOT_SHARE = 0.65
# The first and last temperature, and the sweeps, for groups that have formed already: judged.
POLISH_TEMPERATURES = (0.2, 0.05)
POLISH_SWEEPS = 20
# The most greedy sweeps before the unit of temperature is measured, and after annealing: judged.
GREEDY_SWEEPS_BEFORE = 5
GREEDY_SWEEPS_AFTER = 30
# With up to this many groups a vertex considers them all, and with more a selection: judged.
MOST_SCANNED_GROUPS = 32
# Sweeps get fewer once a vertex considers more groups than this, plus this many for each of its
# edges. That keeps a call within 20 times the time of the modularity search: measured.
FREE_GROUPS = 4
FREE_GROUPS_PER_EDGE = 0.25


def anneal(
    network: Network,
    labels: Indices,
    k: int,
    normalised: bool,
    schedule: Floats,
    generator: np.random.Generator,
    pulse: Pulse,
) -> float:
    """Anneal ``labels`` in place, and return their association, normalised or not."""
    seed = int(generator.integers(2**63))
    partition = KPartition(network, labels, k, normalised, MOST_SCANNED_GROUPS, seed, pulse)
    _sweep_until_frozen(partition, [0.0] * GREEDY_SWEEPS_BEFORE)
    temperatures = partition.mean_move_loss() * (schedule / math.log(k))
    _sweep_until_frozen(partition, temperatures.tolist())
    _sweep_until_frozen(partition, [0.0] * GREEDY_SWEEPS_AFTER)
    return partition.score()


def normalised_association(network: Network, labels: Indices, k: int, pulse: Pulse) -> float:
    """Score these labels, without moving any vertex."""
    return KPartition(network, labels, k, True, MOST_SCANNED_GROUPS, 0, pulse).score()


def full_schedule(sweeps: int) -> Floats:
    """The temperatures for random labels. They fall most slowly where the groups first form."""
    hot, warm, cold = TEMPERATURES
    slow = round(HOT_SHARE * sweeps)
    return np.concatenate([np.geomspace(hot, warm, slow), np.geomspace(warm, cold, sweeps - slow)])


def polish_schedule() -> Floats:
    """The temperatures for groups that have formed already, low enough not to melt them."""
    return np.geomspace(*POLISH_TEMPERATURES, POLISH_SWEEPS)


def affordable_sweeps(network: Network, k: int, sweeps: int) -> int:
    """Reduce the sweeps where the gains of many groups cost far more than reading the edges."""
    degree = len(network.weight) / len(network.volume)
    # The work for a vertex, in gains. Listing a group costs as much again as computing its gain.
    work = k if k <= MOST_SCANNED_GROUPS else 2 * min(k, degree + MOST_SCANNED_GROUPS / 4)
    free = FREE_GROUPS + FREE_GROUPS_PER_EDGE * degree
    return math.ceil(sweeps * min(1, 2 * free / (free + work)))


def _sweep_until_frozen(partition: KPartition, temperatures: list[float]) -> None:
    """Sweep at each temperature in turn, but stop after a sweep in which no vertex moves."""
    for temperature in temperatures:
        if not partition.sweep(temperature):
            break
