"""How far annealing ends under the published records of clique partitioning and max-cut.

The folder holds an edge list for each instance, and records.tsv with the columns instance, problem
("cliques" or "max-cut", whose weights are negated), record and rival.
"""

import argparse
import csv
import time
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import igraph as ig
import numpy as np

import signed_louvain_igraph as sl


def value(graph: ig.Graph, problem: str, seed: int, **settings: Any) -> float:
    """The weight inside the cliques, or that of the cut."""
    cut = problem == "max-cut"
    partition = sl.find_partition(
        graph,
        sl.SignedCPMVertexPartition,
        resolution_parameter=0,
        method="anneal",
        max_communities=2 if cut else None,
        n_jobs=1,
        seed=seed,
        **settings,
    )
    return partition.total_weight_in_all_comms() - cut * sum(graph.es["weight"])


def instances(
    folder: Path, problem: str | None = None
) -> Iterator[tuple[dict[str, str], ig.Graph]]:
    """Each row of the folder's records.tsv with its graph, for one problem or for all."""
    with (folder / "records.tsv").open() as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    for row in rows:
        if problem in (None, row["problem"]):
            yield row, sl.read_graph(next(folder.glob(f"{row['instance']}.*")))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--seconds", type=float, default=10, help="of the longer runs")
    parser.add_argument("--problem", choices=("cliques", "max-cut"), help="by default both")
    options = parser.parse_args()

    print("per cent under the record: at the default effort, in the longer runs, and the rival")
    print(
        f"{'':16}{'record':>8}{'mean':>8}{'worst':>8}{'seconds':>8}{'mean':>8}{'worst':>8}   rival"
    )
    means, seeds = defaultdict(list), range(1, options.seeds + 1)
    for row, graph in instances(options.folder, options.problem):
        name, problem, record = row["instance"], row["problem"], float(row["record"])
        start = time.perf_counter()
        short = [value(graph, problem, seed) for seed in seeds]
        seconds = (time.perf_counter() - start) / len(seeds)
        long = [value(graph, problem, s, effort=1e6, time_limit=options.seconds) for s in seeds]
        short, long = 100 * (1 - np.array([short, long]) / record)
        rival = f"{100 * (1 - float(row['rival']) / record):8.2f}" if row["rival"] else ""
        figures = short.mean(), short.max(), seconds, long.mean(), long.max()
        print(f"{name:16}{record:8.0f}{''.join(f'{x:8.2f}' for x in figures)}{rival}", flush=True)
        means[problem].append((short.mean(), long.mean()))
    for problem, pairs in means.items():
        print("mean of {}: {:.3f} and {:.3f}".format(problem, *np.mean(pairs, axis=0)))


if __name__ == "__main__":
    main()
