"""The formats of the main output: CSV, JSON and GraphML."""

import argparse
import json
from collections.abc import Callable
from pathlib import PurePath
from typing import Any

from .. import __version__
from .._io import OPTIONS, Report
from .._partition.many_layers import layer_quality
from .flags import FLAGS
from .graphml import graphml_text
from .messages import with_flags
from .result import Result
from .tables import csv_text

# The version of the JSON result, whose keys are listed in docs/command.md.
FORMAT_VERSION = 1
_REPORT_FIELDS = (
    *("format", "rows", "repeated", "missing", "loops", "zero", "ignored_columns"),
    *("file_type", "delimiter", "header_line", "ends", "weights"),
)


def choose_format(arguments: argparse.Namespace) -> str:
    """Take the format from --output-format, else from the extension of --output, else CSV."""
    extension = PurePath(arguments.output).suffix.lower()
    chosen = arguments.output_format or extension[1:] or "csv"
    if chosen not in WRITERS:
        raise ValueError(
            f"--output cannot write {extension} files; use .csv, .json or .graphml, "
            "or pass --output-format"
        )
    return chosen


def _how_it_was_read(report: Report) -> dict[str, Any]:
    return {
        **{field: getattr(report, field) for field in _REPORT_FIELDS},
        **({"cut": report.cut} if report.cut else {}),
        "correlated": report.correlated and report.correlated._asdict(),
        "first_edge": report.first_edge and report.first_edge._asdict(),
        "description": report.description(),
        "decisions": [decision._asdict() for decision in report.decisions],
        "notices": list(map(with_flags, report.notices)),
    }


def _json_text(result: Result, arguments: argparse.Namespace) -> str:
    network = result.network
    names = [flag.name for flag in FLAGS] + [option.keyword for option in OPTIONS]
    record: dict[str, Any] = {
        "format_version": FORMAT_VERSION,
        "library_version": __version__,
        "input": {
            "file": arguments.file,
            "directed": network.is_directed,
            **_how_it_was_read(network.report),
        },
        "options": {name: getattr(arguments, name) for name in names},
        "seed": arguments.seed,
        "Q": result.modularity,
        "communities": result.community_count,
    }
    if result.subcommunity is not None:
        record["subcommunities"] = len(set(result.subcommunity))
    if result.evidence is not None:
        record["evidence"] = result.evidence
    if network.split_by:
        record[f"{network.split_by}s"] = [
            {
                "label": entry.label,
                "weight": entry.weight,
                "Q": entry.modularity,
                "quality": layer_quality(entry.partition),
            }
            for entry in result.per_graph
        ]
    else:
        record["quality"] = result.per_graph[0].partition.quality()
    record["membership"] = [dict(zip(result.columns, row, strict=True)) for row in result.rows()]
    return json.dumps(record, indent=2, ensure_ascii=False, allow_nan=False) + "\n"


WRITERS: dict[str, Callable[[Result, argparse.Namespace], str]] = {
    "csv": lambda result, given: csv_text([result.columns, *result.rows()], given.raw_names),
    "json": _json_text,
    "graphml": lambda result, _: graphml_text(result),
}
