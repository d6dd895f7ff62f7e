"""Signed modularity, time and peak memory of each method and its peers, in one run."""

import os

# The dense peers would otherwise use every core. This must come before NumPy is imported.
os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

import argparse
import statistics
from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import igraph as ig
from contenders import contenders
from measuring import measure

import signed_louvain_igraph as sl

BASELINE = "leidenalg"


def networks(paths: list[Path]) -> Iterator[tuple[str, ig.Graph]]:
    files = [file for path in paths for file in (path.iterdir() if path.is_dir() else [path])]
    for file in sorted(files, key=lambda file: (file.stat().st_size, file.name)):
        if file.is_file() and not file.name.startswith("."):
            yield file.name.split(".")[0], sl.read_graph(file)
    if not paths:
        yield "sparse", sl.signed_block_model([300] * 4, 0.004, 0.001, flip=0.1, seed=0)
        yield "frustrated", sl.signed_block_model([150] * 4, 0.04, 0.02, flip=0.35, seed=0)
        yield "dense", sl.signed_block_model([100] * 4, 0.9, 0.9, flip=0.45, seed=0)
        yield "large", sl.signed_block_model([2000] * 10, 0.003, 0.0002, flip=0.1, seed=0)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="*", type=Path, help="edge lists, or folders of them")
    parser.add_argument("--only", nargs="+", choices=list(contenders(1)), help="what to run")
    parser.add_argument("--seeds", type=int, default=5, help="runs of each program")
    parser.add_argument(
        "--enough", type=float, default=10, help="seconds after which no run starts"
    )
    parser.add_argument("--timeout", type=float, default=300, help="seconds for one run")
    parser.add_argument("--effort", type=float, default=1, help="of the annealing")
    options = parser.parse_args()

    speedups = defaultdict(list)
    for network, graph in networks(options.paths):
        print(f"\n{network}: {graph.vcount():,} vertices, {graph.ecount():,} edges")
        print(f"{'':22}{'Q':>8}{'seconds':>10}{'peak MB':>9}{'runs':>6}{'speed-up':>10}")
        baseline = None
        for name, (find, max_vertices, max_edges) in contenders(options.effort).items():
            too_large = graph.vcount() > max_vertices or graph.ecount() > max_edges
            if too_large or name not in (options.only or [name]):
                continue
            call, score = partial(find, graph), partial(sl.signed_modularity, graph)
            result = measure(call, score, options.seeds, options.enough, options.timeout)
            if result is None:
                print(f"  {name:20}did not finish", flush=True)
                continue
            quality, seconds, peak, runs = result
            row = f"  {name:20}{quality:8.4f}{seconds:10.4f}{peak / 1e6:9.1f}{runs:6}"
            baseline = seconds if name == BASELINE else baseline
            if baseline:
                speedups[name].append(baseline / seconds)
                row += f"{baseline / seconds:10.3g}"
            print(row, flush=True)

    if speedups:
        print(f"\nspeed-up over {BASELINE}, geometric mean")
    for name, ratios in speedups.items():
        print(f"  {name:20}{statistics.geometric_mean(ratios):8.3g}  on {len(ratios)} networks")


if __name__ == "__main__":
    main()
