"""Chooses the engine of a run."""

from ..._core.messages import Keyword, Message
from ..._core.settings import EngineName
from ..levels.level import Level, Problem
from .hop_lists import hop_list_bound
from .igraph_level import IgraphLevel

# "auto" takes the igraph engine up to this many edges, the size of the paper's networks. Judged.
AUTO_MAX_EDGES = 20_000
# It also needs the hop lists to have at most this many entries, about 100 MB as Python lists.
# Derived.
AUTO_MAX_HOP_ENTRIES = 2_000_000
# engine="igraph" refuses hop lists with more entries than this, about 2.5 GB. Derived.
MAX_HOP_ENTRIES = 50_000_000


def finest_level(problem: Problem, engine: EngineName, all_communities: bool) -> Level:
    """The finest level on the engine asked for. "auto" depends on the graph and the hops alone."""
    native = problem.level
    if engine == "native" or (engine == "auto" and native.n_edges > AUTO_MAX_EDGES):
        return native
    limit = AUTO_MAX_HOP_ENTRIES if engine == "auto" else MAX_HOP_ENTRIES
    entries = hop_list_bound(native.rows, problem.hops, limit)
    if entries <= limit:
        # Joining distant vertices makes the coarse hop lists long, and they would hardly be read.
        coarse_limit = 0 if all_communities else limit
        return IgraphLevel.from_native(native, problem.hops, entries, coarse_limit)
    if engine == "auto":
        return native
    raise ValueError(
        Message(
            Keyword("engine", "igraph"),
            f" stores hop lists, and this graph's could pass the limit of {limit:,} entries; use ",
            Keyword("engine", "native"),
            ", which stores none",
        )
    )
