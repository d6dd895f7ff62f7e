"""Generated graphs, each with the objective that is optimised on it."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

import families as f
import igraph as ig

import signed_louvain_igraph as sl


class Case(NamedTuple):
    build: Callable[[], ig.Graph]
    resolution: float = 1
    is_cpm: bool = False

    @property
    def objective(self) -> dict[str, Any]:
        """The arguments of `find_partition` that choose it."""
        kind = sl.SignedCPMVertexPartition if self.is_cpm else sl.SignedModularityVertexPartition
        return {"partition_type": kind, "resolution_parameter": self.resolution}

    def value(self, graph: ig.Graph, membership: Sequence[int]) -> float:
        """Signed modularity, or CPM with each pair counted once."""
        kind = self.objective["partition_type"]
        quality = kind(graph, membership, resolution_parameter=self.resolution).quality()
        return quality / 2 if self.is_cpm else quality


def cpm(build: Callable[[], ig.Graph], resolution: float = 0) -> Case:
    return Case(build, resolution, is_cpm=True)


# The search's constants were chosen with these in view.
TUNED = {
    "LFR 0.6, 10,000": Case(partial(f.lfr, 10_000, mu=0.6, negative=0.1)),
    "LFR 0.6, unsigned": Case(partial(f.lfr, mu=0.6, negative=0, flip=0)),
    "LFR 0.6": Case(partial(f.lfr, mu=0.6)),
    "LFR 0.6, 50,000": Case(partial(f.lfr, 50_000, mu=0.6, negative=0.1)),
    "LFR 0.4": Case(f.lfr),
    "LFR 0.4, γ 0.2": Case(f.lfr, 0.2),
    "LFR 0.4, γ 20": Case(f.lfr, 20),
    "LFR 0.7, 10,000": Case(partial(f.lfr, 10_000, mu=0.7, negative=0.3)),
    "LFR 0.4, directed": Case(partial(f.lfr, 5000, directed=True)),
    "neighbours": Case(f.knn),
    "neighbours, γ 5": Case(f.knn, 5),
    "digits, γ 5": Case(f.digits, 5),
    "lattice": Case(f.lattice),
    "geometric": Case(f.geometric),
    "2D spin glass": Case(partial(f.spin_glass, (100, 100))),
    "superpixels, CPM": cpm(f.superpixels),
    "2D spin glass, CPM": cpm(partial(f.spin_glass, (100, 100))),
    "3D spin glass, CPM": cpm(partial(f.spin_glass, (20, 20, 20), gaussian=False)),
    "geometric, CPM": cpm(f.geometric),
    "LFR 0.4, CPM": cpm(partial(f.lfr, negative=0.9)),
    "duplicates, CPM": cpm(partial(f.entities, 20_000)),
    "LFR 0.4, CPM 0.05": cpm(f.lfr, 0.05),
}

# These only measure. A constant that is changed for one of them moves it to the table above.
HELD_OUT = {
    "small world": Case(f.small_world),
    "small world, unsigned": Case(partial(f.small_world, negative=0)),
    "forest fire": Case(f.forest_fire),
    "forest fire, unsigned": Case(partial(f.forest_fire, negative=0)),
    "ratings": Case(f.ratings),
    "hierarchy": Case(f.hierarchy),
    "triangulation": Case(f.triangulation),
    "forest fire, CPM": cpm(f.forest_fire),
    "ratings, CPM": cpm(f.ratings),
    "hierarchy, CPM": cpm(f.hierarchy),
    "triangulation, CPM": cpm(f.triangulation),
    "other superpixels, CPM": cpm(partial(f.superpixels, "coffee", 8000, 0.7)),
}
