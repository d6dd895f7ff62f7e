"""Plans the outputs before the input is read, and writes them after the analysis."""

import argparse
from collections.abc import Callable
from functools import partial

from .destinations import Destination, refuse_overwriting
from .formats import WRITERS
from .picture import choose_picture, draw_picture
from .result import Result
from .tables import check_table_path, community_rows, csv_text, vertex_rows

# For each destination, the function that makes its content.
Outputs = dict[Destination, Callable[[Result], bytes]]


def plan_outputs(arguments: argparse.Namespace, output_format: str) -> Outputs:
    """List the outputs that the flags ask for, and check that each can be written."""
    outputs: Outputs = {
        Destination("--output", arguments.output): lambda result: _encoded(
            WRITERS[output_format](result, arguments)
        )
    }
    tables = [
        ("--vertex-table", arguments.vertex_table, vertex_rows),
        ("--community-table", arguments.community_table, community_rows),
    ]
    for flag, path, rows in tables:
        if path is not None:
            check_table_path(flag, path)
            outputs[Destination(flag, path)] = partial(_table, rows, arguments.raw_names)
    if arguments.raw_names and output_format != "csv" and len(outputs) == 1:
        raise ValueError("--raw-names applies only to CSV output")
    if picture := choose_picture(arguments):
        outputs[Destination("--plot", arguments.plot)] = partial(draw_picture, picture)
    inputs = {"the input": arguments.file, "the input of --p-values": arguments.p_values}
    refuse_overwriting(inputs, list(outputs))
    return outputs


def write_outputs(outputs: Outputs, result: Result) -> None:
    # All are made before any is written, so that one that cannot be made leaves no mixed set.
    contents = {destination: make(result) for destination, make in outputs.items()}
    # Files come first: a reader that closes its pipe early should not cost them.
    for destination in sorted(contents, key=lambda destination: destination.is_stream):
        destination.write(contents[destination])


def _table(rows: Callable, raw_names: bool, result: Result) -> bytes:
    return _encoded(csv_text(rows(result), raw_names))


def _encoded(text: str) -> bytes:
    # A file name that is not UTF-8 becomes a JSON escape.
    return text.encode(errors="backslashreplace")
