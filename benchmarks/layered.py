"""The objective that a multiplex and time slices reach, beside "louvain" and leidenalg."""

from collections.abc import Callable
from functools import partial
from typing import Any

import families
import igraph as ig
import leidenalg
from contenders import sign_layers
from measuring import measure, run_cases

import signed_louvain_igraph as sl

LAYER = partial(leidenalg.RBConfigurationVertexPartition, weights="weight")


def leidenalg_gain(layers: list[Any], weights: list[float], seed: int) -> float:
    optimiser = leidenalg.Optimiser()
    optimiser.set_rng_seed(seed)
    return optimiser.optimise_partition_multiplex(layers, weights, n_iterations=2)


def report(find: Callable[..., Any], graphs: list[ig.Graph], peer: Callable[[int], float]) -> None:
    runs = {
        "leidenalg": peer,
        "default": lambda seed: find(graphs, seed=seed, n_jobs=1)[1],
        "louvain": lambda seed: find(graphs, seed=seed, n_jobs=1, method="louvain")[1],
    }
    for name, run in runs.items():
        if (result := measure(run, float)) is None:
            raise SystemExit(f"{name} failed")
        print(
            f"  {name:10}gains {result.score:.6g} ({result.lowest:.6g}) in {result.seconds:.2f} s"
        )


def multiplex() -> None:
    graphs = families.multiplex(3)
    weights = [sign / (2 * graph.ecount()) for graph in graphs for sign in (1, -1)]

    def peer(seed: int) -> float:
        layers = [LAYER(layer) for graph in graphs for layer in sign_layers(graph)]
        return leidenalg_gain(layers, weights, seed)

    report(sl.find_partition_multiplex, graphs, peer)


def slices() -> None:
    graphs = families.temporal(n=200)
    weights = [1] * len(graphs) + [-1] * len(graphs) + [1]

    def peer(seed: int) -> float:
        layers = []
        for one_sign in zip(*map(sign_layers, graphs), strict=True):
            made, coupling, _ = leidenalg.time_slices_to_layers(list(one_sign), 1)
            layers += map(LAYER, made)
        layers.append(leidenalg.CPMVertexPartition(coupling, None, "weight", "node_size", 0))
        return leidenalg_gain(layers, weights, seed)

    report(sl.find_partition_temporal, graphs, peer)


if __name__ == "__main__":
    run_cases(__doc__, [multiplex, slices], [])
