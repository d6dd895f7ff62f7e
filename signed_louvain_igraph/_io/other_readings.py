"""Advice for a table that is no network: what else it can be read as, and what that would give."""

from dataclasses import replace

import numpy as np

from .._core.messages import Message
from .._core.remarks import Argument
from .correlation.plausibility import is_similarity_matrix
from .correlation.samples import LEAST_SAMPLES
from .detect.frames import Frame
from .detect.samples import table_samples
from .detect.table import Table
from .edges.matrix import Matrix
from .formats.registry import Content
from .options import Correlate, ReadOptions
from .report import Report


def as_table(content: Content) -> Table | Frame | None:
    """The content as a table of measurements, if it could be one."""
    if isinstance(content, Matrix) and isinstance(content.cells, np.ndarray):
        return Frame.of_array(content.cells) if content.cells.ndim == 2 else None
    return content if isinstance(content, Table | Frame) else None


def other_readings(content: Content, options: ReadOptions) -> str:
    """The end of a refusal. The table is read on trial, so that only what works is advised."""
    if (table := as_table(content)) is None:
        return ""
    try:
        values = table_samples(table, replace(options, source=None), Report()).values
    except ValueError:
        return ""
    if options.two_mode:
        return Message("; if it is a matrix, pass ", Argument("format", "matrix"))
    height, width = values.shape
    # To correlate a matrix that has further columns would be to correlate correlations.
    if any(map(is_similarity_matrix, (values[:, :height], values[:, -height:]))):
        return Message("; if it is a matrix with further columns, pass ", Argument("drop_columns"))
    choices = [
        Message(Correlate("correlate", axis), f" for its {count:,} {axis} as vertices")
        for axis, count, samples in (("columns", width, height), ("rows", height, width))
        if samples >= LEAST_SAMPLES
    ]
    choices.append(Message(Argument("two_mode", True), " to join the rows to the columns"))
    listed = [part for choice in choices for part in (", or ", choice)][1:]
    return Message("; if it is a table of measurements, use ", *listed) if width > 2 else ""
