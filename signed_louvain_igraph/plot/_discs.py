"""The picture of a large network: a disc for each community, and bands between the discs."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Circle

from .._core.objective import Edges
from .._core.types import Floats
from . import _edge_lines
from ._bands import add_band_legend, band_note, draw_disc_bands, draw_rim, weight_by_sign
from ._canvas import CAPTION_FONT_SIZE, LEAST_FONT_SIZE, set_caption, set_limits, text_width
from ._groups import LEAST_SHARE, Groups, largest_communities
from ._layout import RIM_WIDTH, Discs, disc_layout
from ._vertices import draw_vertices

# There are as many discs as there is room to label: one for each so many points of the picture's
# side, within these bounds.
_POINTS_PER_DISC = 22
_LEAST_DISCS, _MOST_DISCS = 6, 24
# In points. In a disc with few vertices, larger dots would hide the edges.
_LARGEST_DOT = 7


def draw_discs(ax: Axes, edges: Edges, labels: np.ndarray, side: float, max_edges: int) -> None:
    """Draw the whole picture in a square of ``side`` points."""
    # Choose the groups, place their discs, and leave a margin for the labels.
    most_groups = min(max(int(side / _POINTS_PER_DISC), _LEAST_DISCS), _MOST_DISCS)
    groups = largest_communities(labels, most_groups, LEAST_SHARE)
    discs = disc_layout(groups, groups.vertex_order(edges))
    to_corner = discs.radii * (1 + 1j)
    corners = np.append(discs.centres - to_corner, discs.centres + to_corner)
    font_size = float(np.clip(side / 30, LEAST_FONT_SIZE, CAPTION_FONT_SIZE))
    margin = text_width([f"({edges.n:,})"], font_size) + 6
    points_per_unit = set_limits(ax, corners, margin, side)

    # Draw what stands for whole groups: bands, rims and labels.
    weight = weight_by_sign(edges, groups)
    draw_disc_bands(ax, weight, discs)
    _draw_rims(ax, discs, weight.diagonal(axis1=1, axis2=2).T)
    _write_labels(ax, groups, discs, font_size, points_per_unit)

    # Draw the vertices, which are equally dense in all discs, and the edges inside the discs.
    spacing = points_per_unit * (discs.radii[0] - RIM_WIDTH) * np.sqrt(np.pi / groups.sizes[0])
    draw_vertices(ax, groups, discs.positions, min(0.5 * spacing, _LARGEST_DOT), linewidths=0)
    inside = edges.selected(groups.of_vertex[edges.source] == groups.of_vertex[edges.target])
    drawn = _edge_lines.sample_edges(inside, max_edges)
    # The discs take little of the picture, so their edges are crowded into less than its side.
    _edge_lines.draw_lines(ax, drawn, _edge_lines.straight_lines(drawn, discs.positions), side / 4)

    add_band_legend(ax, edges)
    shown, total = len(drawn.weight), len(inside.weight)
    set_caption(
        ax,
        "discs: communities (size); rims: signs inside",
        band_note(edges, weight),
        groups.pool_note,
        f"inside: a sample of {shown:,} of the {total:,} edges" if 0 < shown < total else "",
    )


def _draw_rims(ax: Axes, discs: Discs, inside: Floats) -> None:
    """Cover the ends of the bands with white discs, and draw a rim around each.

    ``inside`` is the absolute weight within each group, indexed [group, sign].
    """
    for centre, radius, by_sign in zip(discs.centres, discs.radii, inside, strict=True):
        at = centre.real, centre.imag
        ax.add_patch(Circle(at, radius + 0.008, color="white", lw=0, zorder=0.4))
        ax.add_patch(Circle(at, radius, fill=False, color="0.35", lw=0.5, zorder=0.6))
        # The negative part faces outwards, where no band can be taken for it.
        draw_rim(ax, centre, radius, np.angle(centre, deg=True), 360, by_sign)


def _write_labels(
    ax: Axes, groups: Groups, discs: Discs, font_size: float, points_per_unit: float
) -> None:
    """Write each group's name and size beside its disc, on the side away from the bands."""
    described = zip(groups.names, groups.sizes, discs.centres, discs.radii, strict=True)
    for name, size, centre, radius in described:
        outwards = np.exp(1j * np.angle(centre))
        lines = [name, f"({size:,})"]
        half_width = text_width(lines, font_size) / 2
        # In points, from the rim to the middle of the two lines.
        clearance = abs(outwards.real) * half_width + abs(outwards.imag) * font_size + 4
        at = centre + outwards * (radius + clearance / points_per_unit)
        ax.text(at.real, at.imag, "\n".join(lines), ha="center", va="center", fontsize=font_size)
