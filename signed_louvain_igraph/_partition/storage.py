"""The stored form of a partition: plain Python values and the graph, under a version number."""

from typing import Any, NamedTuple

import numpy as np

from .._core.objective import Edges
from .._core.stored import check_version, from_bytes, to_bytes
from .._core.types import Floats, Indices
from .snapshot import Snapshot, given_names

FORMAT_VERSION = 1


class Stored(NamedTuple):
    """All that a partition consists of, without what it caches."""

    snapshot: Snapshot
    labels: Indices
    sizes: Floats | None
    groups: list[Indices]
    parameters: dict[str, Any]
    # The engine, and whatever the user has set on the partition.
    attributes: dict[str, Any]


def pack(stored: Stored) -> dict[str, Any]:
    """The state to pickle, in the newest format."""
    edges, names = stored.snapshot.edges, stored.snapshot.names
    state = {
        "version": FORMAT_VERSION,
        "graph": stored.snapshot.graph,
        "directed": edges.directed,
        "source": to_bytes(edges.source),
        "target": to_bytes(edges.target),
        "weight": to_bytes(edges.weight),
        "membership": to_bytes(stored.labels),
        "node_sizes": None if stored.sizes is None else to_bytes(stored.sizes),
        "groups": [to_bytes(group) for group in stored.groups],
        "parameters": stored.parameters,
        "attributes": stored.attributes,
    }
    # Optional in format 1: it is there only if the graph's own names have changed since.
    if names != given_names(state["graph"]):
        state["names"] = names
    return state


def unpack(state: dict[str, Any]) -> Stored:
    """Read a pickled state of any format up to the newest."""
    check_version("partition", state, FORMAT_VERSION)
    labels = from_bytes(state["membership"], np.int32)
    ends = from_bytes(state["source"], np.int32), from_bytes(state["target"], np.int32)
    names = state.get("names", given_names(state["graph"]))
    if names is not None and len(names) != len(labels):  # They are those of a changed graph.
        names = None
    edges = Edges(len(labels), state["directed"], *ends, from_bytes(state["weight"], np.float64))
    return Stored(
        Snapshot(state["graph"], edges, names),
        labels,
        None if state["node_sizes"] is None else from_bytes(state["node_sizes"], np.float64),
        [from_bytes(group, np.int32) for group in state["groups"]],
        state["parameters"],
        state["attributes"],
    )
