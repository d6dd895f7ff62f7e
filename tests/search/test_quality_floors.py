"""Each mechanism of the search has a generated graph whose floor is missed without it.

The switches are those of benchmarks/mechanisms.py. Its two for the hardware have no floor, as only
a clock shows their worth.
"""

import families as f
import numpy as np
import pytest
from mechanisms import FOR_QUALITY, FOR_SPEED

import signed_louvain_igraph as sl
from signed_louvain_igraph._core.settings import Settings
from signed_louvain_igraph._partition.stack import Stack
from signed_louvain_igraph._search.run import make_task, run

CPM = {"partition_type": sl.SignedCPMVertexPartition, "resolution_parameter": 0}
ONCE = {"n_iterations": 1}
TILES = CPM | {"resolution_parameter": 0.2, "min_comm_size": 8}
ANNEAL = {"method": "anneal", "effort": 0.3}


def enemies():
    return sl.signed_block_model([100] * 8, 0.004, 0.1, seed=1)


def random_signs(n, density, negative=0.5):
    return sl.signed_block_model([n], density, 0, flip=negative, seed=0)


def mostly_friends(n, edges):
    return f.with_random_signs(f.heavy_tailed(n, edges), 0.2)


def overlapping():
    return sl.signed_block_model([5000] * 4, 0.002, 0.0004, flip=0.2, seed=0)


# The graph, the settings, the number of seeds, and the floor for their mean quality.
FLOORS = {
    "camp start": (lambda: f.lfr(2000), ONCE | {"resolution_parameter": 20}, 3, 0.33),
    "greedy start": (lambda: f.lfr(2000, 0.6, 0.1), {}, 3, 0.326),
    "thorough greedy start": (lambda: f.hostile_lattice(60), {}, 4, 0.405),
    "leaves join first": (lambda: mostly_friends(3000, 5000), ONCE, 10, 0.4561),
    "low degrees join first": (lambda: f.heavy_tailed(10_000, 20_000), CPM | ONCE, 10, 12_730),
    "noise in refinement": (lambda: f.heavy_tailed(20_000, 60_000), CPM | ONCE, 12, 32_660),
    "annealed coarse levels": (lambda: f.lfr(2000, 0.7, 0.3), ONCE, 8, 0.263),
    "distant moves": (lambda: f.heavy_tailed(3000, 5000), ONCE, 4, 0.376),
    "merges of pieces": (lambda: f.tree(1000), ONCE, 6, 0.608),
    "Louvain for trees": (lambda: f.tree(1000), ONCE, 10, 0.59),
    "second iteration": (enemies, {}, 4, 0.124),
    "third iteration": (lambda: f.lfr(2000), {"max_communities": 3}, 10, 0.3571),
    "further new partitions": (
        lambda: f.heavy_tailed(500, 600),
        ANNEAL | {"effort": 0.1},
        12,
        0.4443,
    ),
    "reheating": (lambda: random_signs(300, 0.2), {}, 6, 0.117),
    "more camps": (enemies, {}, 4, 0.126),
    "recombination": (lambda: f.spin_glass((100, 100)), CPM, 4, 14_685),
    "reheating among camps": (enemies, {}, 4, 0.125),
    "cold tail": (lambda: random_signs(80, 1, 0.8), CPM, 12, 201),
    "resting vertices": (lambda: f.lattice(150), {"n_iterations": 2}, 4, 0.9372),
    "longer iterations": (lambda: f.spin_glass((12, 12, 12), False), CPM | ANNEAL, 4, 3775),
    "growth to minimum size": (lambda: f.lattice(16), TILES, 10, 260),
    "swaps": (lambda: f.lfr(600), {"max_comm_size": 10}, 6, 0.252),
    "dense table": (lambda: random_signs(800, 1), CPM, 5, 20_980),
}

# The graph, and the ceiling for the millions of steps that three runs take.
CEILINGS = {
    "second camp start": (overlapping, 180),
    "rough Louvain": (overlapping, 120),
    "skipped refinement": (lambda: f.heavy_tailed(20_000, 100_000), 300),
    "one iteration if clear": (overlapping, 180),
    "sampled hubs": (lambda: f.common_enemies(10_000), 150),
}


def mean_quality(graph, settings, seeds):
    runs = (sl.find_partition(graph, seed=s, engine="native", **settings) for s in range(seeds))
    return np.mean([partition.quality() for partition in runs])


def millions_of_steps(graph):
    """Kernels call back after each million."""
    stack, calls = Stack([sl.SignedModularityVertexPartition(graph)], None, [(1, 2)]), []
    task = make_task(stack.layers, stack.start, Settings(engine="native"))
    for seed in range(3):
        run(task, seed, lambda: calls.append(1))
    return len(calls)


@pytest.mark.slow
@pytest.mark.parametrize("mechanism", FOR_QUALITY)
def test_the_floor_is_met_with_the_mechanism_and_missed_without(mechanism):
    build, settings, seeds, floor = FLOORS[mechanism]
    graph = build()
    assert mean_quality(graph, settings, seeds) > floor
    with FOR_QUALITY[mechanism]():
        assert mean_quality(graph, settings, seeds) < floor


@pytest.mark.slow
@pytest.mark.parametrize("mechanism", FOR_SPEED)
def test_the_work_stays_under_its_ceiling_only_with_the_mechanism(mechanism):
    build, ceiling = CEILINGS[mechanism]
    graph = build()
    assert millions_of_steps(graph) < ceiling
    with FOR_SPEED[mechanism]():
        assert millions_of_steps(graph) > ceiling
