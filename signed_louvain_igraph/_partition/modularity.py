"""Signed modularity as a partition type."""

import igraph as ig
import leidenalg

from .._core import models
from .._core.checks import choice, real_number
from .._core.objective import Edges, Objective
from .._core.types import Floats, Membership, Weights
from .base import SignedPartition
from .stand_in import stock_graph, stock_labels


class SignedModularityVertexPartition(SignedPartition):
    """A partition that is scored by signed modularity.

    With the weights split by sign, ``A = A+ - A-``, strengths ``k+`` and ``k-``, and layer totals
    ``m = m+ + m-``::

        Q = 1/(2m) * sum over i, j in one community of
            A_ij - g+ * k+_i * k+_j / (2m+) + g- * k-_i * k-_j / (2m-)

    A directed graph has ``k_out * k_in / m+-`` in each layer, and ``1/m`` in front.

    Parameters
    ----------
    graph
        Directed or not; loops and parallel edges are allowed. It is never modified.
    initial_membership
        A label for each vertex, as a sequence, or by name as a dict or a pandas Series; or a list
        of the names in each community. By default each vertex is alone.
    weights
        An edge attribute or a sequence. By default the signs are found among the edge attributes,
        as `as_graph` finds them.
    resolution_parameter
        ``g+``, at least 0.
    negative_resolution
        ``g-``. It follows ``resolution_parameter`` unless it is given.
    weighting
        How the layers' own modularities combine. "symmetric" is the formula above,
        ``(m+ Q+ - m- Q-) / m``; "asymmetric" is ``Q+ - (m- / m) Q-`` (Rubinov and Sporns 2011);
        "equal" is ``Q+ - Q-``.

    References
    ----------
    Gómez, Jensen and Arenas (2009), "Analysis of community structure in networks of correlated
    data". Traag and Bruggeman (2009), "Community detection in networks with positive and negative
    links". Rubinov and Sporns (2011), "Weight-conserving characterization of complex functional
    brain networks". Pougué-Biyong and Lambiotte (2024), "SignedLouvain: Louvain for signed
    networks".

    Examples
    --------
    >>> import igraph as ig
    >>> triangle = ig.Graph([(0, 1), (1, 2), (0, 2)], edge_attrs={"weight": [1, -1, -1]})
    >>> round(SignedModularityVertexPartition(triangle, [0, 0, 1]).quality(), 4)
    0.3333
    """

    def __init__(
        self,
        graph: ig.Graph,
        initial_membership: Membership | None = None,
        weights: Weights = None,
        resolution_parameter: float = 1.0,
        negative_resolution: float | None = None,
        weighting: models.Weighting = "symmetric",
    ) -> None:
        super().__init__(graph, initial_membership, weights, resolution_parameter)
        self.negative_resolution = negative_resolution
        self._set_parameter("weighting", choice("weighting", weighting, models.WEIGHTINGS))

    @property
    def negative_resolution(self) -> float:
        """The resolution of the negative layer. Set to None, it follows `resolution_parameter`."""
        return self._resolutions(self.resolution_parameter)[1]

    @negative_resolution.setter
    def negative_resolution(self, value: float | None) -> None:
        checked = None if value is None else real_number("negative_resolution", value, 0)
        self._set_parameter("negative_resolution", checked)

    @property
    def weighting(self) -> models.Weighting:
        """How the two layers are weighed against each other."""
        return self._parameters["weighting"]

    def recalculate_modularity(self) -> float:
        """The same as `quality`; nothing stale is ever kept."""
        return self.quality()

    def to_leidenalg(self) -> tuple[list[leidenalg.RBConfigurationVertexPartition], list[float]]:
        """The positive and the negative layer as stock partitions, and their layer weights.

        The sum of layer weight times layer quality equals `quality`.
        """
        edges, layers, layer_weights = self._edges, [], []
        vertices = self._snapshot.graph_as_partitioned().vs
        labels = stock_labels(self._labels).tolist()
        resolutions = self._resolutions(self.resolution_parameter)
        for sign, resolution, scale in zip(
            (1, -1), resolutions, self._objective.scales, strict=True
        ):
            own = edges.selected(sign * edges.weight > 0)
            graph = stock_graph(own._replace(weight=sign * own.weight))
            for attribute in vertices.attributes():
                graph.vs[attribute] = vertices[attribute]
            layers.append(
                leidenalg.RBConfigurationVertexPartition(graph, labels, "weight", resolution)
            )
            layer_weights.append(sign * scale / models.edge_factor(edges))
        return layers, layer_weights

    def _checked_resolution(self, value: object) -> float:
        return real_number("resolution_parameter", value, 0)

    def _resolutions(self, resolution: float) -> tuple[float, float]:
        """The resolutions of the positive and the negative layer, given the first."""
        negative = self._parameters["negative_resolution"]
        return resolution, resolution if negative is None else negative

    def _objective_on(self, edges: Edges, sizes: Floats | None, resolution: float) -> Objective:
        return models.modularity(edges, self._resolutions(resolution), self.weighting)

    def _unnormalised_objective(self) -> Objective:
        resolutions = self._resolutions(self.resolution_parameter)
        factor = models.edge_factor(self._edges)
        return models.modularity(self._edges, resolutions, self.weighting, factor)

    def _scores(self) -> str:
        return f"signed modularity {self.modularity:.6f}"
