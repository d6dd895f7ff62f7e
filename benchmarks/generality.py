"""The default search on generated families, beside "louvain" and the best of the other programs."""

import argparse
import random
import statistics
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from importlib.util import find_spec

import igraph as ig
import leidenalg
import numpy as np
import rivals
from cases import HELD_OUT, TUNED, Case
from contenders import ours, two_layers
from measuring import Measurement, measure

Find = Callable[[ig.Graph, int], Sequence[int]]


def igraph_leiden(case: Case, graph: ig.Graph, seed: int) -> Sequence[int]:
    """Five iterations on the signed weights. For modularity it has only the positive null term."""
    random.seed(seed)
    resolution, sizes = case.resolution, None
    if not case.is_cpm:
        sizes = graph.strength(weights=np.maximum(graph.es["weight"], 0).tolist())
        resolution /= sum(sizes)
    found = graph.community_leiden("CPM", "weight", resolution, n_iterations=5, node_weights=sizes)
    return found.membership


def leidenalg_cpm(case: Case, graph: ig.Graph, seed: int) -> Sequence[int]:
    settings = {"weights": "weight", "resolution_parameter": case.resolution, "seed": seed}
    return leidenalg.find_partition(graph, leidenalg.CPMVertexPartition, **settings).membership


def peers(case: Case, graph: ig.Graph) -> Iterator[tuple[str, Find]]:
    """The programs that are installed and take this objective."""
    weight = np.array(graph.es["weight"])
    if case.is_cpm:
        yield "leidenalg", partial(leidenalg_cpm, case)
    else:
        yield "leidenalg", partial(two_layers, resolution=case.resolution)
    if not graph.is_directed():
        yield "igraph", partial(igraph_leiden, case)
    if not case.is_cpm and weight.min() > 0 and find_spec("networkit"):
        yield "PLM", partial(rivals.plm, resolution=case.resolution, refine=True)
    if case.is_cpm and not case.resolution:
        if (weight == weight.round()).all() and find_spec("chszlablib"):
            yield "KaHIP", rivals.kahip
        if find_spec("bioimage_cpp"):
            yield "GAEC+KL", rivals.edge_contraction


def measured(case: Case, graph: ig.Graph, find: Find, seeds: int, enough: float) -> Measurement:
    result = measure(partial(find, graph), partial(case.value, graph), seeds, enough, least=0)
    if result is None:
        raise SystemExit("a run failed")
    return result


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=5, help="runs of each program")
    parser.add_argument("--enough", type=float, default=3, help="seconds for a peer's runs")
    options = parser.parse_args()

    for title, cases in (("tuned", TUNED), ("held out", HELD_OUT)):
        print(f"\n{title}: per cent over the best peer's mean, and times as fast as leidenalg")
        print(
            f"{'':24}{'peer':10}{'value':>10}{'default':>9}{'worst':>8}{'louvain':>9}{'speed':>7}"
        )
        leads = []
        for name, case in cases.items():
            try:
                graph = case.build()
            except ImportError as error:
                print(f"{name:24}is left out: {error}")
                continue
            run = partial(measured, case, graph, seeds=options.seeds)
            others = {peer: run(find, enough=options.enough) for peer, find in peers(case, graph)}
            peer, best = max(others.items(), key=lambda item: item[1].score)
            default = run(ours(**case.objective), enough=np.inf)
            louvain = run(ours(method="louvain", **case.objective), enough=np.inf)
            mean, worst, plain = (
                100 * (value / best.score - 1)
                for value in (default.score, default.lowest, louvain.score)
            )
            speed = others["leidenalg"].seconds / default.seconds
            figures = f"{best.score:10.6g}{mean:+9.2f}{worst:+8.2f}{plain:+9.2f}{speed:7.1f}"
            print(f"{name:24}{peer:10}{figures}", flush=True)
            leads.append(mean)
        ahead = sum(lead > 0 for lead in leads)
        print(f"ahead on {ahead} of {len(leads)}; median {statistics.median(leads):+.2f}")


if __name__ == "__main__":
    main()
