"""The record of one reading: what was guessed, what was left out, and what the user is told."""

import logging
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from .._core.remarks import LOGGER, Remarks, listing, shown

_LAYOUTS = {"edges": "an edge list", "matrix": "a matrix"}
_DELIMITERS = {",": "commas", ";": "semicolons", "\t": "tabs", " ": "spaces", "  ": "wide gaps"}


class Decision(NamedTuple):
    """How one question about the input was answered. All but `rule` is worded for a user."""

    question: str  # such as "Is the first row a header?"
    answer: str  # such as "yes"
    rule: str  # the name of the rule that decided, such as "usual_names"
    reason: str  # one sentence


class FirstEdge(NamedTuple):
    """The first edge of the input as it was understood, before any is summed or cut."""

    source: Any
    target: Any
    weight: float
    directed: bool

    def __str__(self) -> str:
        link = "->" if self.directed else "--"
        return f"{shown(self.source)} {link} {shown(self.target)}, weight {self.weight:g}"


class Correlated(NamedTuple):
    """What was correlated."""

    vertices: str  # "rows" or "columns"
    rows: list[Any]  # the names of those that were used
    columns: list[Any]

    def __str__(self) -> str:
        sides = [("rows", self.rows), ("columns", self.columns)]
        sides = sides if self.vertices == "rows" else sides[::-1]
        counts = " were correlated over ".join(f"{len(names):,} {noun}" for noun, names in sides)
        spans = " over ".join(f"{shown(names[0])} to {shown(names[-1])}" for _, names in sides)
        return f"{counts}: {spans}"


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

    # What was read. Each is None or empty where the input has no such thing.
    file_type: str = ""  # the `title` of the file's format
    delimiter: str | None = None
    header_line: int | None = None  # 0 for text or a sheet that has no header
    ends: list[str] = field(default_factory=list)  # the columns of sources and of targets
    weights: list[str] | None = None  # the field of weights, and then any field of signs
    correlated: Correlated | None = None
    first_edge: FirstEdge | None = None

    def record(self, *decisions: Decision) -> None:
        """Add decisions. One that is made again, as for each layer of a file, is kept once."""
        for decision in decisions:
            if decision not in self.decisions:
                self.decisions.append(decision)

    def description(self) -> list[str]:
        """Two lines that say how the input was understood, so that a misread shows at a glance."""
        layout = _LAYOUTS.get(self.format, "a graph")
        facts = ["a table" if self.correlated else layout]
        if self.delimiter:
            facts[0] += f" (split at {_DELIMITERS.get(self.delimiter, repr(self.delimiter))})"
        elif self.file_type:
            facts[0] += f" ({self.file_type})"
        if self.header_line is not None:
            facts.append(f"header on line {self.header_line}" if self.header_line else "no header")
        if self.ends:
            facts.append("ends " + " and ".join(map(shown, self.ends)))
        if self.weights is not None:
            fields = " with the signs in ".join(map(shown, self.weights))
            facts.append(f"weights {fields}" if fields else "no weights, so all are +1")
        if self.correlated:
            facts.append(str(self.correlated))
        unused = f"; not used: {listing(self.ignored_columns)}" if self.ignored_columns else ""
        return ["read as " + "; ".join(facts), f"first edge: {self.first_edge or 'none'}{unused}"]

    def issue(self, reword: Callable[[str], str] = lambda message: message) -> None:
        """Log what was read, if anything was, with the reasons. Then issue the remarks."""
        if self.format and LOGGER.isEnabledFor(logging.INFO):
            reasons = [f"  {it.question} {it.answer}. {it.reason}" for it in self.decisions]
            LOGGER.info("%s", "\n".join(self.description() + reasons))
        super().issue(reword)
