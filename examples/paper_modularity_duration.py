"""The paper's second experiment: modularity against duration, with more methods beside its four."""

import argparse
import csv
import math
import statistics
import time
from pathlib import Path

import igraph as ig
import leidenalg
import matplotlib.pyplot as plt

import signed_louvain_igraph as sl

METHODS = {
    "L": {"method": "louvain", "negative_hops": 1},
    "SL_d": {"method": "louvain"},
    "SL_e": {"method": "louvain", "positive_hops": 2},
    "RL": {"method": "louvain", "consider_comms": sl.ALL_COMMS},
    "leiden": {"method": "leiden"},
    "anneal": {"method": "anneal"},
    "leidenalg": None,
}
# The mean modularity and seconds, by network and method.
Results = dict[str, dict[str, tuple[float, float]]]


def run(graph: ig.Graph, settings: dict | None, seed: int, engine: str) -> tuple[float, float]:
    start = time.perf_counter()
    if settings is None:
        layers, layer_weights = sl.SignedModularityVertexPartition(graph).to_leidenalg()
        optimiser = leidenalg.Optimiser()
        optimiser.set_rng_seed(seed)
        optimiser.optimise_partition_multiplex(layers, layer_weights)
        partition = layers[0]
    else:
        partition = sl.find_partition(graph, seed=seed, engine=engine, **settings)
    seconds = time.perf_counter() - start
    return sl.signed_modularity(graph, partition), seconds


def compare(graph: ig.Graph, n_runs: int, engine: str) -> dict[str, tuple[float, float]]:
    # The methods take turns, so that all meet the same load on the machine.
    rounds = [[run(graph, s, seed + 1, engine) for s in METHODS.values()] for seed in range(n_runs)]
    return {
        name: (statistics.mean(q for q, _ in runs), statistics.mean(t for _, t in runs))
        for name, runs in zip(METHODS, zip(*rounds, strict=True), strict=True)
    }


def draw(results: Results, path: Path) -> None:
    columns = min(3, len(results) + 1)
    rows = math.ceil((len(results) + 1) / columns)
    figure, grid = plt.subplots(
        rows, columns, figsize=(3.4 * columns, 2.8 * rows), layout="constrained"
    )
    for ax, (network, by_method) in zip(grid.flat, results.items(), strict=False):
        for marker, (name, (quality, seconds)) in zip("osD^P*X", by_method.items(), strict=True):
            ax.plot(seconds, quality, marker, markersize=8, label=name)
        ax.set(title=network, xscale="log", xlabel="seconds", ylabel="signed modularity")
        ax.margins(0.1)
    for ax in grid.flat[len(results) :]:
        ax.set_axis_off()
    grid.flat[-1].legend(*grid.flat[0].get_legend_handles_labels(), loc="center", frameon=False)
    figure.savefig(path, dpi=90)


def report(results: Results, path: Path) -> None:
    with path.open("w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["network", "method", "modularity", "seconds"])
        for network, by_method in results.items():
            writer.writerows((network, name, *values) for name, values in by_method.items())
    print(f"{'modularity, ms':24}", *(f"{name:>13}" for name in METHODS))
    for network, by_method in results.items():
        print(f"{network:24}", *(f"{q:7.4f}{1000 * t:6.0f}" for q, t in by_method.values()))
    pairs = [(by_method["SL_d"], by_method["RL"]) for by_method in results.values()]
    speed = statistics.mean(relaxed[1] / signed[1] for signed, relaxed in pairs)
    quality = statistics.mean(signed[0] / (relaxed[0] or math.nan) for signed, relaxed in pairs)
    print(f"SL_d against RL: {speed:.2f} times the speed, {quality - 1:+.1%} modularity")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--full", type=Path, metavar="FOLDER", help="10 runs on each network in it")
    parser.add_argument("--match", default="*", help="the files to take, such as 'reddit-*'")
    parser.add_argument("--engine", default="auto", choices=["auto", "igraph", "native"])
    parser.add_argument(
        "--output", type=Path, default=Path("output"), help="folder for the results"
    )
    options = parser.parse_args()

    if options.full:
        files = sorted(file for file in options.full.glob(options.match) if file.is_file())
        if not files:
            parser.error(f"no file in {options.full} matches {options.match}")
        graphs = {file.name.split(".")[0]: sl.read_graph(file) for file in files}
    else:
        graphs = {
            "sparse": sl.signed_block_model([100] * 3, 0.01, 0.005, flip=0.1, seed=0),
            "frustrated": sl.signed_block_model([40] * 3, 0.1, 0.1, flip=0.3, seed=0),
        }
    n_runs = 10 if options.full else 3
    results = {name: compare(graph, n_runs, options.engine) for name, graph in graphs.items()}
    options.output.mkdir(parents=True, exist_ok=True)
    report(results, options.output / "modularity_duration.csv")
    draw(results, options.output / "modularity_duration.png")
    print(f"wrote modularity_duration.csv and modularity_duration.png in {options.output}")


if __name__ == "__main__":
    main()
