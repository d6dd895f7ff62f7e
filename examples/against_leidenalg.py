"""Each optimiser with each library's partition types, on one objective.

python examples/against_leidenalg.py [FILE]
"""

import sys
import time

import leidenalg

import signed_louvain_igraph as sl

if len(sys.argv) > 1:
    graph = sl.read_graph(sys.argv[1])
else:
    graph = sl.signed_block_model([200, 150, 100], p_in=0.004, p_out=0.01, flip=0.05, seed=0)


def two_layers(optimiser, **settings):
    """The usual recipe: a stock partition for each sign, the second with a negative weight."""
    layers, layer_weights = sl.SignedModularityVertexPartition(graph).to_leidenalg()
    optimiser.set_rng_seed(1)
    for name, value in settings.items():
        setattr(optimiser, name, value)
    optimiser.optimise_partition_multiplex(layers, layer_weights)
    return layers[0]


ways = {
    "leidenalg, two layers": lambda: two_layers(leidenalg.Optimiser()),
    "sl.Optimiser, two layers": lambda: two_layers(sl.Optimiser()),
    "sl.find_partition": lambda: sl.find_partition(graph, seed=1),
    "sl.find_partition, anneal": lambda: sl.find_partition(graph, seed=1, method="anneal"),
}
# These two take quadratic time.
if graph.vcount() <= 2000:
    ways["leidenalg, two layers, ALL_COMMS"] = lambda: two_layers(
        leidenalg.Optimiser(), consider_comms=leidenalg.ALL_COMMS
    )
    ways["leidenalg, the signed type"] = lambda: leidenalg.find_partition(
        graph, sl.SignedModularityVertexPartition, seed=1
    )

print(f"{'':34}{'communities':>12}{'modularity':>12}{'seconds':>9}")
for name, find in ways.items():
    start = time.perf_counter()
    partition = find()
    seconds = time.perf_counter() - start
    print(
        f"{name:34}{len(partition):12}{sl.signed_modularity(graph, partition):12.4f}{seconds:9.3f}"
    )
