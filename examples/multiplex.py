"""Three kinds of tie among the same vertices. No layer shows the groups alone."""

import igraph as ig

import signed_louvain_igraph as sl

sizes = [60, 50, 40]
layers = {
    "ratings": sl.signed_block_model(sizes, p_in=0.03, p_out=0.015, flip=0.1, seed=1),
    "messages": sl.signed_block_model(sizes, p_in=0.04, p_out=0, seed=2),
    "blocks": sl.signed_block_model(sizes, p_in=0, p_out=0.02, seed=3),
}
# A hostile layer often comes unsigned. Its negative layer weight will say what it means.
layers["blocks"].es["weight"] = 1
layer_weights = {"ratings": 1, "messages": 0.7, "blocks": -1}
planted = layers["ratings"].vs["block"]


def show(name, membership):
    nmi = ig.compare_communities(membership, planted, method="nmi")
    print(f"{name:12}{len(set(membership)):4} communities, NMI {nmi:.2f}")


for name, graph in layers.items():
    alone, _ = sl.find_partition_multiplex([graph], layer_weights=[layer_weights[name]], seed=0)
    show(name, alone)

membership, gain = sl.find_partition_multiplex(
    layers,
    layer_weights=layer_weights.values(),
    resolution_parameter=[0.6, 0.6, 1],
    hops=[None, 2, None],  # Friends of friends count in the second layer.
    seed=0,
)
show("together", membership)
