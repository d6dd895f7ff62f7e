"""The record of one reading: what was guessed, what was left out, and what the user is told."""

from dataclasses import dataclass, field
from typing import NamedTuple

from .._core.remarks import Remarks


class Decision(NamedTuple):
    """How one question about the input was answered. All but `rule` is worded for a user."""

    question: str  # such as "Is the first row a header?"
    answer: str  # such as "yes"
    rule: str  # the name of the rule that decided, such as "usual_names"
    reason: str  # one sentence


@dataclass
class Report(Remarks):
    """The counts, decisions, notices and warnings of one reading.

    The counts add up: rows = edges + repeated + missing + loops + zero + cut.
    """

    format: str = ""  # the `name` of the file's format if it has one, else "edges" or "matrix"
    rows: int = 0  # rows of an edge list, edges of a graph file, cells of a matrix taken as edges
    repeated: int = 0  # rows that repeat an earlier row's pair
    missing: int = 0  # rows dropped by drop_missing
    loops: int = 0  # loops or diagonal cells dropped
    zero: int = 0  # pairs that cancel or weigh zero, and so are no edge
    cut: int = 0  # edges dropped by min_weight, density or max_p
    ignored_columns: list[str] = field(default_factory=list)
    decisions: list[Decision] = field(default_factory=list)  # in the order in which they were made

    def record(self, *decisions: Decision) -> None:
        """Add decisions. One that is made again, as for each layer of a file, is kept once."""
        for decision in decisions:
            if decision not in self.decisions:
                self.decisions.append(decision)
