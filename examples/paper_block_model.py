"""The paper's first experiment: how well each variant recovers a signed block model."""

import argparse
import csv
import itertools
from pathlib import Path

import igraph as ig
import matplotlib.pyplot as plt
import numpy as np

import signed_louvain_igraph as sl

SIZES = [30, 20, 10]
VARIANTS = {
    "Louvain": {"negative_hops": 1},
    "RelaxedLouvain": {"consider_comms": sl.ALL_COMMS},
    "SignedLouvain": {},
}


def mean_nmi(p_in: float, p_out: float, n_graphs: int) -> list[float]:
    """For each variant, the agreement with the planted groups."""
    scores = np.zeros((n_graphs, len(VARIANTS)))
    for seed in range(n_graphs):
        graph = sl.signed_block_model(SIZES, p_in, p_out, seed=seed)
        for k, settings in enumerate(VARIANTS.values()):
            found = sl.find_partition(graph, method="louvain", seed=seed, **settings)
            scores[seed, k] = ig.compare_communities(found, graph.vs["block"], method="nmi")
    return scores.mean(axis=0).tolist()


def draw(probabilities: np.ndarray, table: np.ndarray, path: Path) -> None:
    figure, axes = plt.subplots(1, 3, figsize=(10, 3.3), sharey=True, layout="constrained")
    maps = table.reshape(len(probabilities), len(probabilities), 3).T
    for ax, name, values in zip(axes, VARIANTS, maps, strict=True):
        mesh = ax.pcolormesh(probabilities, probabilities, values, vmin=0, vmax=1)
        ax.set(title=name, xlabel="$p_{in}$", aspect="equal")
    axes[0].set_ylabel("$p_{out}$")
    figure.colorbar(mesh, label="NMI with the planted groups")
    figure.savefig(path, dpi=90)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--full", action="store_true", help="steps of 0.05, and 30 graphs for each")
    parser.add_argument(
        "--output", type=Path, default=Path("output"), help="folder for the results"
    )
    options = parser.parse_args()
    steps, n_graphs = (17, 30) if options.full else (5, 3)

    probabilities = np.linspace(0, 0.8, steps).round(2)
    cells = list(itertools.product(probabilities, repeat=2))
    table = np.array([mean_nmi(*cell, n_graphs) for cell in cells])
    options.output.mkdir(parents=True, exist_ok=True)
    with (options.output / "block_model.csv").open("w", newline="") as file:
        csv.writer(file).writerows([["p_in", "p_out", *VARIANTS], *np.c_[cells, table.round(4)]])
    draw(probabilities, table, options.output / "block_model.png")

    print(f"mean NMI over 30 graphs\n{'p_in, p_out':12}", *(f"{name:>15}" for name in VARIANTS))
    for p_in, p_out in [(0, 0.6), (0.1, 0.4), (0.5, 0.5)]:
        print(f"{f'{p_in}, {p_out}':12}", *(f"{nmi:15.2f}" for nmi in mean_nmi(p_in, p_out, 30)))
    print(f"wrote block_model.csv and block_model.png in {options.output}")


if __name__ == "__main__":
    main()
