"""The weights and volumes on which association is measured."""

from typing import NamedTuple

import numpy as np

from ..._core.runtime.pulse import Pulse
from ..._core.runtime.team import Team
from ..._core.types import Floats, Indices, Offsets
from ..._search.levels.contraction import Contraction
from ..._search.levels.level import Rows

# A vertex's volume is its absolute strength plus this many mean strengths. Without them, a few
# weakly tied vertices would score as well as a real group: measured.
ADDED_VOLUME = 1.0


class Network(NamedTuple):
    """A symmetric adjacency in compressed rows. All weights and volumes are whole numbers."""

    #: Shape (n + 1,): where each vertex's row begins in the next two arrays.
    start: Offsets
    neighbour: Indices
    weight: Floats
    #: Shape (n,): what each vertex adds to the denominator of its group's normalised association.
    volume: Floats
    #: Shape (n,): the weight within a contracted vertex, with each edge counted from both ends.
    loop: Floats


def network_from_rows(rows: Rows) -> Network:
    """The search's adjacency as a `Network`, with its weights unchanged. No row may be empty."""
    start = rows.start[:: rows.n_segments].copy()
    strength = np.add.reduceat(np.abs(rows.weight), start[:-1])
    volume = strength + np.ceil(ADDED_VOLUME * strength.mean())
    return Network(start, rows.neighbour, rows.weight, volume, np.zeros(len(volume)))


def contract(network: Network, part: Indices, pulse: Pulse) -> Network:
    """Merge the vertices of each part into one. Groups of parts score as their vertices would.

    The network must have no loops, and no empty row.
    """
    n_parts = int(part.max()) + 1
    fine_rows = Rows(1, network.start, network.neighbour, network.weight)
    rows = Rows(*Contraction(part, n_parts, pulse).rows(fine_rows, Team()))
    # The contraction leaves out loops: a part's is the weight of its vertices that does not leave.
    signed_strength = np.add.reduceat(network.weight, network.start[:-1])
    row_of_entry = np.repeat(np.arange(n_parts), np.diff(rows.start))
    loop = np.bincount(part, signed_strength) - np.bincount(row_of_entry, rows.weight, n_parts)
    volume = np.bincount(part, network.volume).astype(float)
    return Network(rows.start, rows.neighbour, rows.weight, volume, loop.astype(float))
