"""Read a Parquet file through pyarrow."""

import io
import re
from typing import Any

from .. import limits
from ..detect.frames import Frame
from ..options import ReadOptions
from ..report import Report
from .libraries import frame_of_arrow
from .reader import File, parsing


def is_parquet(file: File) -> bool:
    # A tar archive starts with the name of its first member, which could be PAR1.
    return file.members is None and bool(re.match(rb"PAR1[\x00-\x1f]", file.data))


def read_parquet(file: File, options: ReadOptions, report: Report) -> Frame:
    parquet = file.library("pyarrow.parquet", "reading Parquet")
    with parsing("Parquet file"):
        metadata = parquet.read_metadata(io.BytesIO(file.data))
    limits.check_unpacked_size(_unpacked_size(metadata), file.packed_size)
    with parsing("Parquet file"):
        # As a dictionary, a long text takes its memory once, however many rows repeat it.
        text_columns = [
            column.path
            for column in metadata.schema
            if column.physical_type == "BYTE_ARRAY" and column.path == column.name
        ]
        opened = parquet.ParquetFile(io.BytesIO(file.data), read_dictionary=text_columns)
        table = opened.read(use_threads=False)
        table.validate(full=True)  # Reading does not check that a code lies in its dictionary.
    return frame_of_arrow(table)


def _unpacked_size(metadata: Any) -> int:
    """Estimate the bytes that the table takes in memory, at no less than 8 for each value."""
    with parsing("Parquet file"):
        groups = [metadata.row_group(number) for number in range(metadata.num_row_groups)]
        # Only a column of lists has more values than rows. The others are not asked for their
        # number, because pyarrow aborts the process if such a record of a column is damaged.
        lists = [number for number, it in enumerate(metadata.schema) if it.max_repetition_level]
        n_listed = sum(group.column(number).num_values for group in groups for number in lists)
    n_cells = sum(group.num_rows for group in groups) * (metadata.num_columns - len(lists))
    return int(max(sum(group.total_byte_size for group in groups), 8 * (n_cells + n_listed)))
