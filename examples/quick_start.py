"""From an igraph.Graph with signed weights to communities."""

import igraph as ig

import signed_louvain_igraph as sl

ratings = [
    ("a", "b", 2), ("b", "c", 1), ("a", "c", 1), ("d", "e", 2), ("e", "f", 1), ("c", "d", 1),
    ("a", "d", -2), ("b", "e", -1), ("c", "f", -2), ("g", "e", -1), ("g", "f", -1),
]  # fmt: skip
graph = ig.Graph.TupleList(ratings, weights=True)

partition = sl.find_partition(graph, seed=0)
print(partition.summary())
# g has no friend, and joins those with whom it shares its enemies.
print("communities:", partition.communities_by_name())

for edge in graph.es[partition.frustrated_edges()]:
    print("frustrated:", edge.source_vertex["name"], edge.target_vertex["name"], edge["weight"])

# The result is an igraph.VertexClustering.
graph.vs["community"] = partition.membership
print("edges inside the largest community:", partition.giant().ecount())

finer = sl.find_partition(graph, resolution_parameter=4, negative_resolution=1, seed=0)
print("at a higher resolution:", finer.communities_by_name())
