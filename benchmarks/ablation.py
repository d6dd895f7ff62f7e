"""What each mechanism of the search is worth: the change in quality and time without it."""

import argparse
import contextlib
import multiprocessing
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import families
import igraph as ig
import numpy as np
import records
from cases import TUNED
from compare import networks
from mechanisms import FOR_HARDWARE, FOR_QUALITY, FOR_SPEED

import signed_louvain_igraph as sl

SWITCHES = FOR_QUALITY | FOR_SPEED | FOR_HARDWARE
GROUPS = "networks", "families", "special", "records"
FRUSTRATION = {"partition_type": sl.SignedCPMVertexPartition, "resolution_parameter": 0}
MOST_SEEDS = 20
# The machine's speed drifts, so the whole search is timed again after this many mechanisms.
RETIME_EVERY = 8


class Trial(NamedTuple):
    """One graph with its settings. Results are averaged over the trials of each group."""

    group: str
    name: str
    # From a seed to the value that it reaches. Higher is better.
    run: Callable[[int], float]


def quality(graph: ig.Graph, seed: int, **settings: Any) -> float:
    return sl.find_partition(graph, seed=seed, n_jobs=1, engine="native", **settings).quality()


def gain(find: Callable[..., Any], graphs: list[ig.Graph], seed: int) -> float:
    return find(graphs, seed=seed, n_jobs=1, engine="native")[1]


def special_trials() -> Iterator[tuple[str, Callable[[int], float]]]:
    """The trials with limits, layers and extreme graphs, which no other group has."""
    yield "layers", partial(gain, sl.find_partition_multiplex, families.multiplex())
    yield "slices", partial(gain, sl.find_partition_temporal, families.temporal(n=200))
    yield "tree", partial(quality, families.tree())
    yield "hostile lattice", partial(quality, families.hostile_lattice())
    yield "heavy tails", partial(quality, families.heavy_tailed())
    yield "common enemies", partial(quality, families.common_enemies())
    yield "enemies", partial(quality, sl.signed_block_model([100] * 8, 0.004, 0.1, seed=1))
    yield "dense", partial(quality, sl.signed_block_model([100] * 4, 0.9, 0.9, flip=0.45, seed=0))
    graph = families.lfr(2000)
    yield "two halves", partial(quality, graph, max_communities=2, max_comm_size=1000)
    yield "small communities", partial(quality, graph, max_comm_size=20)
    grid = {"resolution_parameter": 0.2, "min_comm_size": 8}
    yield "tiles", partial(quality, families.lattice(16), **FRUSTRATION | grid)


def trials(data: Path | None, instances: Path | None) -> Iterator[Trial]:
    for name, graph in networks([data] if data else []):
        yield Trial("networks", name, partial(quality, graph))
        yield Trial("networks", f"{name}, CPM", partial(quality, graph, **FRUSTRATION))
    for name, case in TUNED.items():
        with contextlib.suppress(ImportError):
            yield Trial("families", name, partial(quality, case.build(), **case.objective))
    for name, run in special_trials():
        yield Trial("special", name, run)
    if instances:
        for row, graph in records.instances(instances):
            run = partial(records.value, graph, row["problem"], effort=0.25, engine="native")
            yield Trial("records", row["instance"], run)


def timed(trial: Trial, seeds: int) -> tuple[float, float]:
    """Run a trial for some seeds. Return the mean value, and the mean seconds of CPU."""
    start = time.process_time()
    value = np.mean([trial.run(seed) for seed in range(seeds)])
    return float(value), (time.process_time() - start) / seeds


def without_each(trial: Trial, names: list[str], seconds: float) -> list[tuple[float, float]]:
    """For each mechanism, the per cent of change in quality, and the factor of time, without it."""
    seeds = int(np.clip(seconds / timed(trial, 1)[1], 1, MOST_SEEDS))
    results, usual = [], []
    for i, name in enumerate(names):
        if i % RETIME_EVERY == 0:
            usual = timed(trial, seeds)
        with SWITCHES[name]():
            value, spent = timed(trial, seeds)
        results.append((100 * (value - usual[0]) / abs(usual[0]), spent / usual[1]))
    return results


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--data", type=Path, help="a folder of edge lists; by default networks are generated")
    add("--records", type=Path, help="a folder of instances, as for records.py")
    add("--only", nargs="+", choices=list(SWITCHES), default=list(SWITCHES), metavar="MECHANISM")
    add("--seconds", type=float, default=0.4, help="for the seeds of one trial; one runs at least")
    add("--processes", type=int, default=1)
    options = parser.parse_args()

    chosen = list(trials(options.data, options.records))
    work = partial(without_each, names=options.only, seconds=options.seconds)
    with multiprocessing.get_context("fork").Pool(options.processes) as pool:
        change, factor = np.transpose(pool.map(work, chosen, chunksize=1))

    groups = [group for group in GROUPS if any(trial.group == group for trial in chosen)]
    print("without it: the mean per cent of change in quality, the worst, and the factor of time")
    print(f"{'':24}{''.join(f'{g:>9}' for g in groups)}{'worst':>8}{'':26}{'time':>5}{'worst':>6}")
    for name, changes, factors in zip(options.only, change, factor, strict=True):
        means = (changes[[trial.group == group for trial in chosen]].mean() for group in groups)
        print(
            f"{name:24}{''.join(f'{mean:+9.2f}' for mean in means)}"
            f"{changes.min():+8.2f} {chosen[changes.argmin()].name[:24]:25}"
            f"{np.exp(np.log(factors).mean()):5.2f}{factors.max():6.1f} "
            f"{chosen[factors.argmax()].name}"
        )


if __name__ == "__main__":
    main()
