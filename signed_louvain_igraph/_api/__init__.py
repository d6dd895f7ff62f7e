"""The public functions that do a whole job in one call.

find.py            `find_partition` and its multiplex form; start here
temporal.py        `find_partition_temporal`, with coupling.py
layers.py          a partition for each layer or time slice
keywords.py        the typed keywords of those calls
infer.py           `infer_partition`
k_communities.py   `find_k_communities`
measures.py        `triangle_census`, with triangles.pyx, and `flexibility`
generate.py        `signed_block_model`
"""
