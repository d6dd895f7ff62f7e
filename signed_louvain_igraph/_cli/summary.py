"""The summary of the result and the input, which goes to standard error."""

from .._io import Report
from .result import Result

_MOST_GRAPHS_LISTED = 20


def summary_lines(result: Result, seed: int) -> list[str]:
    network = result.network
    if network.split_by:
        lines = _layered_lines(result)
    else:
        lines = result.per_graph[0].partition.summary().splitlines()
    if result.probability is not None:
        mean = sum(result.probability) / len(result.probability)
        lines.append(
            f"evidence: {result.evidence:,.1f} nats over one group; "
            f"mean probability of a vertex's community: {mean:.2f}"
        )
    if result.subcommunity is not None:
        lines.append(f"subcommunities: {len(set(result.subcommunity)):,}")
    return [*lines, f"seed: {seed}", *_reading_lines(network.report)]


def _layered_lines(result: Result) -> list[str]:
    """The totals of a multiplex or a temporal network, and a line for each layer or time."""
    kind = result.network.split_by
    names = {row[0] for row in result.rows()}
    lines = [
        f"communities: {result.community_count:,}, mean signed modularity {result.modularity:.6f}",
        f"vertices: {len(names):,}; {kind}s: {len(result.per_graph):,}",
    ]
    for entry in result.per_graph[:_MOST_GRAPHS_LISTED]:
        scores, counts = entry.partition.summary().splitlines()[:2]
        weight = f" (weight {entry.weight:g})" if entry.weight != 1 else ""
        lines.append(f"{kind} {entry.label}{weight}: {scores}; {counts}")
    if len(result.per_graph) > _MOST_GRAPHS_LISTED:
        lines.append(
            f"... up to {kind} {result.per_graph[-1].label}; the JSON output lists them all"
        )
    return lines


def _reading_lines(report: Report) -> list[str]:
    """Say how the input was understood, how much was read, and what was summed or dropped."""
    counts = {
        "repeated pairs summed": report.repeated,
        "dropped for a missing value": report.missing,
        "loops dropped": report.loops,
        "pairs that cancel or weigh zero": report.zero,
        "edges cut": report.cut,
    }
    unit = {"edges": "rows", "matrix": "cells"}.get(report.format, "edges")
    facts = [f"{unit} read: {report.rows:,}"]
    facts += [f"{what}: {count:,}" for what, count in counts.items() if count]
    return [*report.description(), "; ".join(facts)]
