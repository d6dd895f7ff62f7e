"""Halfway through ten noisy slices, one group splits up and joins the other two."""

import itertools
from pathlib import Path

import signed_louvain_igraph as sl

slices = {}
for year in range(10):
    sizes = [20, 20, 20] if year < 5 else [30, 30]
    graph = sl.signed_block_model(sizes, p_in=0.3, p_out=0.2, flip=0.15, seed=year)
    graph.vs["name"] = [f"v{v}" for v in range(60)]
    graph.delete_vertices(range(year, 60, 12))
    slices[2010 + year] = graph


def switches(memberships):
    by_name = [
        dict(zip(graph.vs["name"], membership, strict=True))
        for graph, membership in zip(slices.values(), memberships, strict=True)
    ]
    return sum(a[name] != b[name] for a, b in itertools.pairwise(by_name) for name in a.keys() & b)


for strength in (0, 0.1, 5, 1):
    memberships, _ = sl.find_partition_temporal(slices, interslice_weight=strength, seed=0)
    counts = [len(set(membership)) for membership in memberships]
    print(f"coupling {strength:3}: {switches(memberships):3} switches; communities {counts}")

Path("output").mkdir(exist_ok=True)
sl.plot.membership_over_time(slices, memberships).figure.savefig("output/temporal.png")
print("wrote output/temporal.png")
