"""What several of the folders above share. Nothing here imports from them.

- The objective: `objective` (its shape), `models` (modularity and CPM), `edge_sums` and `sums`.
- Graphs as arrays: `graph_arrays`, `array_graph` and `list_arrays`.
- Memberships: `labels` and `renumbering`.
- Checks of arguments: `checks` (single values), `columns` (a value for each edge or vertex),
  `by_name` and `memberships`.
- What the search is told: `settings`.
- Type aliases, optional libraries and colours: `types`, `extras` and `palette`.
- What users are told: `messages` and `remarks`. `failures` tells a refusal from a bug.
- Pickles: `stored` and `pickle_paths`.
- `runtime/`: interruption, threads and random numbers for the kernels.
"""

from importlib.util import find_spec

if find_spec(".edge_sums", __name__) is None:
    raise ImportError(
        "signed_louvain_igraph was imported from a source folder whose kernels are not compiled; "
        "start Python in another folder, or run: pip install --editable ."
    )
