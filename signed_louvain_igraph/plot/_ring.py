"""The picture of a small network: every vertex on a ring, with its name, and edges as chords."""

import numpy as np
from matplotlib.axes import Axes

from .._core.objective import Edges
from .._core.sums import contracted
from . import _edge_lines
from ._bands import add_band_legend, band_note, draw_rim, draw_ring_bands, weight_by_sign
from ._canvas import CAPTION_FONT_SIZE, add_legend_below, set_caption, set_limits, text_width
from ._groups import Groups, largest_communities
from ._layout import RIM_WIDTH, ring_layout
from ._vertices import draw_vertices

# More chords than this between communities hide each other, and become bands.
_MOST_CROSSING_CHORDS = 200
# Names of up to this many characters, such as indices, fit side by side without being turned.
_LONGEST_UPRIGHT_NAME = 2


def draw_ring(
    ax: Axes, edges: Edges, labels: np.ndarray, names: list[str], side: float, max_edges: int
) -> None:
    """Draw the whole picture in a square of ``side`` points. No community is pooled."""
    groups = largest_communities(labels, max(edges.n, 1))
    positions = ring_layout(groups, groups.vertex_order(edges))

    # Size the names and the dots, in points, by the room for each vertex and each gap.
    n_slots = max(edges.n + len(groups.labels), 1)
    font_size = float(np.clip(1.7 * side / n_slots, 4, CAPTION_FONT_SIZE))
    diameter = min(1.6 * side / n_slots, side / 28)
    margin = text_width(names, font_size) + diameter
    points_per_unit = set_limits(ax, np.array([-1 - 1j, 1 + 1j]), margin, side)

    draw_vertices(ax, groups, positions, diameter, edgecolors="0.2", linewidths=0.5)
    _write_names(ax, names, positions, diameter, font_size, points_per_unit)

    crossing = edges.selected(groups.of_vertex[edges.source] != groups.of_vertex[edges.target])
    if len(_merge_parallel(crossing).weight) > _MOST_CROSSING_CHORDS:
        inside_the_dots = 1 - (diameter / 2 + 2) / points_per_unit
        _draw_bands(ax, edges, groups, positions, inside_the_dots)
    else:
        _draw_chords(ax, edges, positions, side, max_edges)


def _merge_parallel(edges: Edges) -> Edges:
    """Sum the edges of one sign between two vertices, whichever way they run.

    They share one line, because dashes on top of dashes would look solid.
    """
    return contracted(edges._replace(directed=False), np.arange(edges.n, dtype=np.int32))


def _draw_bands(
    ax: Axes, edges: Edges, groups: Groups, positions: np.ndarray, radius: float
) -> None:
    """Draw a rim along each group's arc, at this radius, and bands between the arcs."""
    from_top = np.angle(1j / positions) % (2 * np.pi)  # Clockwise, so that no group wraps round.
    by_group = [from_top[groups.of_vertex == group] for group in range(len(groups.sizes))]
    middles = np.pi / 2 - np.array([angles.mean() for angles in by_group])
    spans = groups.sizes * np.diff(np.sort(from_top)).min()
    weight = weight_by_sign(edges, groups)
    draw_ring_bands(ax, weight, radius - 2 * RIM_WIDTH, middles, spans)
    for group, (middle, span) in enumerate(zip(*np.degrees([middles, spans]), strict=True)):
        draw_rim(ax, 0j, radius, middle, span, weight[:, group, group])
    add_band_legend(ax, edges)
    set_caption(ax, "arcs: whole communities, with the signs inside", band_note(edges, weight))


def _draw_chords(
    ax: Axes, edges: Edges, positions: np.ndarray, side: float, max_edges: int
) -> None:
    """Draw the edges, or a sample of them, with an arrowhead on each that runs one way only."""
    drawn = _edge_lines.sample_edges(edges, max_edges)
    lines = _merge_parallel(drawn)
    _edge_lines.draw_lines(ax, lines, _edge_lines.chords(lines, positions), side)
    mutual = _is_reciprocated(drawn, edges)
    if edges.directed:
        one_way = drawn.selected(~mutual)
        _edge_lines.draw_arrowheads(ax, one_way, _edge_lines.chords(one_way, positions))
    add_legend_below(ax, _edge_lines.legend_entries(edges))
    shown, total = len(drawn.weight), len(edges.weight)
    set_caption(
        ax,
        "a line without an arrow runs both ways" if edges.directed and mutual.any() else "",
        f"a random sample of {shown:,} of the {total:,} edges" if shown < total else "",
    )


def _is_reciprocated(drawn: Edges, edges: Edges) -> np.ndarray:
    """For each drawn edge, whether any of ``edges`` has its sign and runs the other way."""
    present = np.zeros((2, edges.n, edges.n), bool)
    present[(edges.weight < 0).astype(int), edges.source, edges.target] = True
    return present[(drawn.weight < 0).astype(int), drawn.target, drawn.source]


def _write_names(
    ax: Axes,
    names: list[str],
    positions: np.ndarray,
    diameter: float,
    font_size: float,
    points_per_unit: float,
) -> None:
    """Write each name outside its dot: upright if all are short, and else along the radius."""
    upright = all(len(name) <= _LONGEST_UPRIGHT_NAME for name in names)
    radius = 1 + (diameter / 2 + 3) / points_per_unit
    if upright:  # An upright name is placed by its middle, and a turned one by its nearer end.
        radius += font_size / points_per_unit / 2
    for name, position in zip(names, positions, strict=True):
        if upright:
            rotation, alignment = 0.0, "center"
        elif position.real < 0:  # Turned half round, or it would be upside down.
            rotation, alignment = np.angle(-position, deg=True), "right"
        else:
            rotation, alignment = np.angle(position, deg=True), "left"
        at = position * radius
        ax.text(
            at.real,
            at.imag,
            name,
            rotation=rotation,
            rotation_mode="anchor",
            ha=alignment,
            va="center",
            fontsize=font_size,
        )
