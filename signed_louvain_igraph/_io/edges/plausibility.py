"""Warnings for a network that was read without an error, but is unlikely to be what was meant.

Each check looks at the edges alone, so it serves every format and every object.
"""

import numpy as np

from ..._core.messages import Message
from ..._core.remarks import Argument, listing, shown
from ..cells.fields import SAMPLE_ROWS
from ..cells.parsing import guess_number, has_digit, plain_numbers
from ..cells.sign_rule import NO_NEGATIVE_EDGE
from ..cells.usual_codes import looks_like_code, undeclared_codes
from ..cells.vocabulary import name_one_kind
from ..cells.weight_fields import MOST_CODES
from ..options import ReadOptions
from ..report import Report
from .records import EdgeRecords
from .symmetry import is_mirrored

# Among fewer edges than this, nothing stands out.
_FEWEST_EDGES = 4
# A weight is on another scale if it is this many times any other.
_OTHER_SCALE = 20
# A total over three other vertices is three times their mean, and over more it is larger.
_HEAVIER_EDGES = 2.5
# Ids run from 0 or 1 if they use this share of the numbers up to the last.
_NEARLY_ALL = 0.8
# A first look takes at least this many edges, and as many of a vertex that has one to every other.
_SAMPLED_EDGES, _SAMPLED_PER_VERTEX = 1000, 16


def warn_if_implausible(edges: EdgeRecords, options: ReadOptions, report: Report) -> None:
    """Warn of the signs of a misread, each with its likely cause and the option that mends it."""
    if report.ends and len(edges.weights):
        _warn_of_numbers_as_names(edges, report)
        if not options.two_mode and _seem_two_kinds(edges, report.ends):
            cause = " and ".join(map(shown, report.ends)) + " seem to be numbered apart, but share "
            cause += "their ids; if one id stands for two things, pass "
            report.warn(Message(cause, Argument("two_mode", True)))
    if options.signs is None and len(edges.weights) >= _FEWEST_EDGES:
        with np.errstate(over="ignore", invalid="ignore"):
            _warn_of_heavy_edges(edges, options, report)


def _warn_of_numbers_as_names(edges: EdgeRecords, report: Report) -> None:
    """Warn if a column's names look like weights: fractions that occur once, or a few signs."""
    names = edges.vertices["name"]
    for column, ends in zip(report.ends, (edges.sources, edges.targets), strict=True):
        first = ends[:SAMPLE_ROWS].tolist()
        numbers = {v: guess_number(names[v]) or 0 for v in set(first) if has_digit(names[v])}
        decimals = [vertex for vertex in first if numbers.get(vertex, 0) % 1 > 0]
        if 2 * len(decimals) > len(first) and 2 * _count_leaves(edges, decimals) > len(first):
            held = f"decimal numbers that occur once, such as {shown(names[decimals[0]])}"
        elif len(set(first)) <= min(MOST_CODES, len(first) - 1) and {1, -1} <= {*numbers.values()}:
            held = "1 and -1"
        else:
            continue
        cause = f"{shown(column)} was read as vertices, but holds {held}, as weights do; pass "
        others = " for an edge list, or correlate a table of measurements"
        report.warn(Message(cause, Argument("source"), " and ", Argument("target"), others))


def _count_leaves(edges: EdgeRecords, vertices: list[int]) -> int:
    degrees = np.bincount(np.concatenate([edges.sources, edges.targets]))
    return int(np.count_nonzero(degrees[vertices] == 1))


def _seem_two_kinds(edges: EdgeRecords, columns: list[str]) -> bool:
    """Whether the two columns are numbered apart, so that an id in both is two things.

    Then ids meet themselves as often as chance has it, where real loops are rare; and the columns
    count up to different numbers. Either will do if the columns are named for different things.
    """
    has_one_kind = name_one_kind(*columns)
    loops = int(np.count_nonzero(edges.sources == edges.targets))
    if (has_one_kind and not loops) or (ids := plain_numbers(edges.vertices["name"])) is None:
        return False
    out, into = (np.bincount(it, minlength=edges.n) for it in (edges.sources, edges.targets))
    by_chance = float(out @ into) / len(edges.weights)
    if not by_chance or is_mirrored(*edges.arrays):
        return False
    has_chance_loops = by_chance / 3 <= loops <= 3 * by_chance
    first, second = ids[out > 0], ids[into > 0]
    fewer, more = sorted(map(_counted_up_to, (first, second)))
    are_both_counted = fewer > 0 and first.min() == second.min()
    if has_one_kind:  # Against such names it takes both signs, and a wide gap between the counts.
        return has_chance_loops and are_both_counted and 3 <= fewer <= more / 2
    # Where chance would give several loops and there are none, the ids are of one kind.
    are_counted_apart = are_both_counted and fewer < _NEARLY_ALL * more - 1
    return has_chance_loops or (are_counted_apart and by_chance < 3)


def _counted_up_to(ids: np.ndarray) -> int:
    """How many ids there are, if they run from 0 or 1 with few gaps; otherwise 0."""
    return len(ids) if ids.min() <= 1 and len(ids) >= _NEARLY_ALL * ids.max() else 0


def _warn_of_heavy_edges(edges: EdgeRecords, options: ReadOptions, report: Report) -> None:
    """Warn of codes for missing values, and of a weight or a vertex that outweighs the rest."""
    if _is_evenly_weighted(edges):
        return

    # The diagonal has its own rule, and may be far larger than the other cells.
    if not (is_compared := (edges.sources != edges.targets) & np.isfinite(edges.weights)).all():
        edges = edges.take(is_compared)
    if len(edges.weights) < _FEWEST_EDGES:
        return
    if codes := undeclared_codes(edges.weights):
        cause = f"the weights include {listing(codes)}, far from the others, as a code would be"
        report.warn(_if_missing(cause, codes))
    elif (edge := _heaviest_by_far(np.abs(edges.weights))) is not None:
        ends = " and ".join(shown(edges.names[it[edge]]) for it in (edges.sources, edges.targets))
        weight = float(edges.weights[edge])
        cause = f"the weight {weight:g}, as between {ends}, outweighs all the others"
        header = Message("; if that row is a header, pass ", Argument("header", True))
        may_be_header = edge == 0 and report.header_line == 0 and edges.is_table
        report.warn(Message(_if_missing(cause, [weight]), header if may_be_header else ""))
    elif not options.two_mode and (vertex := _heaviest_vertex(edges)) is not None:
        report.warn(_heavy_vertex_warning(edges, vertex))


def _heavy_vertex_warning(edges: EdgeRecords, vertex: int) -> Message:
    """A real hub looks the same as a total, so each remedy comes with its condition."""
    cause = f"the edges of vertex {shown(edges.names[vertex])} outweigh all the others"
    if edges.origin != "matrix":
        return Message(cause, ", as those of a total would")
    column = edges.names[vertex] if "name" in edges.vertices else vertex + 1
    total = "; if its column holds totals, pass ", Argument("drop_columns", [column])
    return Message(cause, *total, "; if the cells are covariances, use the correlations")


def _is_evenly_weighted(edges: EdgeRecords) -> bool:
    """Whether the extremes and a sample of the edges clear the network, as they do for most."""
    low, high = edges.weights.min(), edges.weights.max()
    # A vertex that reaches all the others has an edge in every n, and so some in the sample.
    step = max(min(edges.n // _SAMPLED_PER_VERTEX, len(edges.weights) // _SAMPLED_EDGES), 1)
    sizes = np.abs(edges.weights[::step])
    _, ends = np.unique([edges.sources[::step], edges.targets[::step]], return_inverse=True)
    strongest = np.bincount(ends.ravel(), np.tile(sizes, 2)).max()
    is_even = _OTHER_SCALE * np.median(sizes) > max(-low, high) and 4 * strongest < sizes.sum()
    return bool(is_even) and not looks_like_code(low) and not looks_like_code(high)


def _if_missing(cause: str, codes: list[float]) -> Message:
    options = Argument("missing_values", codes), " and ", Argument("drop_missing", True)
    return Message(cause, "; if it stands for a missing value, pass ", *options)


def _heaviest_by_far(sizes: np.ndarray) -> int | None:
    """The first edge of the largest size, if that is rare, far larger, and over half of all."""
    is_largest = sizes == sizes.max()
    largest, others = sizes[is_largest], sizes[~is_largest]
    is_rare = 2 * len(largest) <= np.count_nonzero(others)
    is_apart = is_rare and largest[0] >= _OTHER_SCALE * others.max()
    return int(np.argmax(is_largest)) if is_apart and largest.sum() > others.sum() else None


def _heaviest_vertex(edges: EdgeRecords) -> int | None:
    """A vertex whose edges reach all the others, are far heavier, and hold over half the weight.

    The centre of a star does not count, as there are too few other edges to compare with. Nor does
    a hub among weights up to 1: correlations share one scale, and a few of them often have a hub.
    """
    sizes = np.abs(edges.weights)
    if sizes.max() <= 1:
        return None
    strengths = sum(np.bincount(it, sizes, edges.n) for it in (edges.sources, edges.targets))
    vertex = int(np.argmax(strengths))
    is_own = (edges.sources == vertex) | (edges.targets == vertex)
    own, others = sizes[is_own], sizes[~is_own]
    if not len(others) >= len(own) >= max(edges.n - 1, _FEWEST_EDGES):
        return None
    is_heavier = own.sum() > others.sum() and np.median(own) > _HEAVIER_EDGES * others.mean()
    return vertex if is_heavier else None


def warn_if_unsigned(networks: list[EdgeRecords], options: ReadOptions, report: Report) -> None:
    """Warn if no edge of a file is negative, and say where the signs may be."""
    is_told = any(warning.startswith(NO_NEGATIVE_EDGE) for warning in report.warnings)
    if is_told or any((edges.weights < 0).any() for edges in networks):
        return
    # A matrix has no other columns of weights, and the user knows the columns that were dropped.
    unused = [] if report.weights is None or options.column_choice else report.ignored_columns
    elsewhere = Message(f"; if the signs are in {listing(unused)}, pass ", Argument("weight"))
    codes = Message("; if its weights are codes for signs, pass ", Argument("signs"))
    values = np.unique(np.concatenate([[], *(edges.weights[:SAMPLE_ROWS] for edges in networks)]))
    may_be_codes = 1 < len(values) <= MOST_CODES and not (values % 1).any()
    report.warn(
        Message(NO_NEGATIVE_EDGE, elsewhere if unused else "", codes if may_be_codes else "")
    )
