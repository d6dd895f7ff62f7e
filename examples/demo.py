"""Find the planted groups of a signed block model, beside leidenalg."""

import time

import igraph as ig
import leidenalg

import signed_louvain_igraph as sl


def with_leidenalg(graph: ig.Graph) -> list[int]:
    layers, layer_weights = sl.SignedModularityVertexPartition(graph).to_leidenalg()
    optimiser = leidenalg.Optimiser()
    optimiser.set_rng_seed(1)
    optimiser.optimise_partition_multiplex(layers, layer_weights)
    return layers[0].membership


# Far more enemies than friends: members of a group mostly know each other by whom they oppose.
graph = sl.signed_block_model([1500, 1000, 500], p_in=0.0005, p_out=0.008, flip=0.02, seed=1)
print(sl.find_partition(graph, seed=1).summary())

print(f"\n{'':16}{'communities':>12}{'modularity':>12}{'NMI':>8}{'seconds':>9}")
for name, find in [
    ("planted groups", lambda graph: graph.vs["block"]),
    ("SignedLouvain", lambda graph: sl.find_partition(graph, seed=1).membership),
    ("leidenalg", with_leidenalg),
]:
    start = time.perf_counter()
    membership = find(graph)
    seconds = time.perf_counter() - start
    quality = sl.signed_modularity(graph, membership)
    nmi = ig.compare_communities(membership, graph.vs["block"], method="nmi")
    print(f"{name:16}{len(set(membership)):12}{quality:12.4f}{nmi:8.3f}{seconds:9.2f}")
print("\nNMI is the agreement with the planted groups, from 0 to 1.")
