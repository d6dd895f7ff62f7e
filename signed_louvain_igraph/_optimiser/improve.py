"""Improves partitions in place, by our search or else by leidenalg's own optimiser."""

import dataclasses
from collections.abc import Iterable, Sequence
from typing import Any

import leidenalg

from .._core import columns
from .._core.labels import by_size, compact
from .._core.memberships import membership_labels
from .._core.objective import total_value
from .._core.settings import Limits
from .._core.types import FixedFlags, Flags
from .._partition.any_type import vertices_of
from .._partition.stack import Hops, Stack, layer_hops
from .._search.moves.search import Found
from .._search.run import Task, local_moves, make_task
from .handover import Handover, reason_for_handover
from .runner import Runner
from .search_settings import check_iterations
from .settings import SETTINGS, check_value, describe_routine


def improve_partitions(
    runner: Runner,
    partitions: Sequence[Any],
    *,
    layer_weights: Iterable[float] | None = None,
    n_iterations: int | None = None,
    is_membership_fixed: FixedFlags | None = None,
    hops: Hops = None,
) -> float:
    """Give the partitions the best membership that the search finds, and return the gain.

    There is one partition for each layer, so a plain network has one. The arguments are those of
    `Optimiser.optimise_partition_multiplex`.
    """
    # Types and routines that the search lacks go to leidenalg.
    if reason := reason_for_handover(runner.values, partitions):
        handover = Handover(runner, partitions, reason)
        if hops is not None:
            handover.refuse("hops")
        return handover.optimise(layer_weights, check_iterations(n_iterations), is_membership_fixed)

    # Take the objectives, the node sizes and the start out of the partitions.
    settings = runner.search_settings(n_iterations)
    stack = Stack(partitions, layer_weights, layer_hops(hops, len(partitions), runner.hops))
    fixed = columns.fixed_flags(is_membership_fixed, vertices_of(partitions[0]))
    if n_iterations == 0 and settings.limits == Limits():
        return 0.0

    # Build the arrays that all restarts share, run the search (_search/run.py), and keep the best.
    task = make_task(stack.layers, stack.start, settings, stack.sizes, fixed)
    if task.keeps_start:
        return 0.0
    found = runner.best_run(task, stack.layers)
    return _store_result(stack, task, found, fixed)


def move_vertices(
    runner: Runner,
    partition: Any,
    *,
    merge_only: bool,
    is_membership_fixed: FixedFlags | None = None,
    constrained_partition: Any = None,
    consider_comms: int | None = None,
) -> float:
    """Move single vertices until none gains, without contracting, and return the gain.

    With ``merge_only``, only vertices that are alone may move. The other arguments are those of
    `Optimiser.move_nodes` and `Optimiser.move_nodes_constrained`.
    """
    reason = reason_for_handover(runner.values, [partition])
    vertices = vertices_of(partition)
    constraint = None
    if constrained_partition is not None:
        labels = membership_labels("constrained_partition", constrained_partition, vertices)
        constraint = compact(labels)
    if consider_comms is not None:
        consider_comms = check_value("consider_comms", consider_comms)
        if not _search_can_consider(consider_comms, is_constrained=constraint is not None):
            reason = reason or describe_routine("consider_comms", consider_comms)
    if reason:
        handover = Handover(runner, [partition], reason)
        return handover.move(merge_only, is_membership_fixed, constraint, consider_comms)

    settings = runner.search_settings()
    stack = Stack([partition], None, [runner.hops])
    fixed = columns.fixed_flags(is_membership_fixed, vertices)
    if consider_comms is not None:
        all_communities = consider_comms == leidenalg.ALL_COMMS
        settings = dataclasses.replace(settings, all_communities=all_communities)
    task = make_task(stack.layers, stack.start, settings, stack.sizes, fixed)
    found = local_moves(task, runner.seeds(1)[0], merge_only, constraint)
    return _store_result(stack, task, found, fixed)


def _search_can_consider(consider_comms: int, is_constrained: bool) -> bool:
    """Whether our search has this choice of communities. Constrained moves keep to the reach."""
    if is_constrained:
        return consider_comms == leidenalg.ALL_NEIGH_COMMS
    return consider_comms in SETTINGS["consider_comms"].own_routines


def _store_result(stack: Stack, task: Task, found: Found, fixed: Flags | None) -> float:
    """Give the partitions the result, numbered by size, and return the gain over the start."""
    labels = by_size(found.membership, stack.sizes, fixed, stack.start)
    # Both are scored under compact labels, so that an unchanged partition gains exactly nothing.
    gain = total_value(stack.layers, compact(labels)) - total_value(stack.layers, task.start)
    stack.update(labels, found.groups, task.engine)
    return gain
