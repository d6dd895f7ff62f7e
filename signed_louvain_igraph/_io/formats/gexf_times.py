"""GEXF's times: when an edge exists, and which of its changing values holds at each time.

The layers of a file are the times that it mentions. Those are numbered in order, so that a spell,
which is GEXF's word for a stretch of time, becomes a range of such numbers.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property
from itertools import chain, pairwise
from typing import Any, NamedTuple

import numpy as np

from ..._core.remarks import shown
from .. import limits
from ..cells.parsing import Column
from ..detect.attributed import EdgeStates

_TIME_KEYS = frozenset(
    ("start", "end", "startopen", "endopen", "timestamp", "timestamps", "intervals")
)
_UNBOUNDED = re.compile(r"(?i)([+-]?inf(inity)?)?")
_NUMBER = re.compile(r"[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?")
_DATE = re.compile(
    r"(?P<year>\d{4})(?:[-/](?P<month>\d\d?)(?:[-/](?P<day>\d\d?))?)?"
    r"(?:[T ](?P<hours>\d\d?):(?P<minutes>\d\d)(?::(?P<seconds>\d\d(?:\.\d+)?))?)?"
    r"(?P<zone>Z|[+-]\d\d:?\d\d)?"
)


class Spell(NamedTuple):
    """A stretch of time, as the file writes it. A bound that is None lies at infinity."""

    start: str | None = None
    end: str | None = None
    excludes_start: bool = False
    excludes_end: bool = False


ALWAYS = Spell()
# The number of the time before the first. It is no layer, but a value may hold only then.
_BEFORE = -1
# The values that one attribute of a node or an edge takes, each with its spell.
History = list[tuple[Any, Spell]]


def spells_of(element: Mapping[str, str]) -> list[Spell]:
    """The spells that the XML attributes of an element give. There are none if it has no time."""
    if _TIME_KEYS.isdisjoint(element):
        return []
    if "intervals" in element:  # Such as <[1, 2]; [4, 6)>.
        intervals = (it.strip() for it in element["intervals"].strip("<> ").split(";"))
        return [_interval(text) for text in intervals if text not in ("", "empty")]
    if stamps := element.get("timestamps") or element.get("timestamp"):  # Such as <[1, 2]>.
        times = (_bound(it) for it in stamps.strip("<[]> ").split(",") if it != "empty")
        return [Spell(time, time) for time in times if time]
    start = element.get("startopen") or element.get("start", "")
    end = element.get("endopen") or element.get("end", "")
    return [_spell(start, end, "startopen" in element, "endopen" in element)]


def _interval(text: str) -> Spell:
    start, _, end = text.strip("[]()").partition(",")
    return _spell(start, end, text.startswith("("), text.endswith(")"))


def _spell(start: str, end: str, excludes_start: bool, excludes_end: bool) -> Spell:
    first, last = _bound(start), _bound(end)
    return Spell(first, last, excludes_start and bool(first), excludes_end and bool(last))


def _bound(text: str) -> str | None:
    return None if _UNBOUNDED.fullmatch(text := text.strip()) else text


class _Timeline:
    """The times that some spells mention, numbered in order. They are all numbers or all dates."""

    def __init__(self, spells: Iterable[Spell]) -> None:
        texts = list(dict.fromkeys(time for it in spells for time in (it.start, it.end) if time))
        instants: list[Any]
        labels = texts
        if all(map(_NUMBER.fullmatch, texts)):
            # Nanoseconds since 1970 have more digits than a float keeps.
            instants = [int(it) if it.isdecimal() and len(it) < 20 else float(it) for it in texts]
        else:
            instants, zones = map(list, zip(*map(_universal_time, texts), strict=True))
            if len(set(zones)) > 1:  # As typed, the labels would not sort in order of time.
                labels = [f"{instant.isoformat()}Z" for instant in instants]
        # Of several spellings of one instant, the first is its label.
        label_of = dict(zip(reversed(instants), reversed(labels), strict=True))
        number_of = {instant: number for number, instant in enumerate(sorted(label_of))}
        self.labels = [label_of[instant] for instant in number_of]
        self._number_of = {text: number_of[it] for text, it in zip(texts, instants, strict=True)}

    def span(self, spell: Spell) -> range:
        """The numbers of the times within a spell."""
        first = self._number_of[spell.start] if spell.start else _BEFORE
        last = self._number_of[spell.end] if spell.end else len(self.labels) - 1
        if first > last:
            bounds = f"{shown(spell.start)} to {shown(spell.end)}"
            raise ValueError(f"the spell from {bounds} ends before it starts")
        start, stop = first + spell.excludes_start, last + 1 - spell.excludes_end
        # An open spell may hold none of the times. It then counts at a bound, and is not lost.
        return range(start, max(stop, 1)) or range(first, first + 1)

    def spans(self, spells: Sequence[Spell]) -> list[range]:
        """The times within any of the spells, as ranges in order that do not touch."""
        merged: list[range] = []
        for span in sorted(map(self.span, spells or [ALWAYS]), key=lambda span: span.start):
            if merged and span.start <= merged[-1].stop:
                merged[-1] = range(merged[-1].start, max(merged[-1].stop, span.stop))
            else:
                merged.append(span)
        return merged


def _universal_time(text: str) -> tuple[datetime, timedelta]:
    """A date and time in UTC, and the offset of its zone. One without a zone is taken as UTC."""
    if date := _DATE.fullmatch(text):
        zone = (date["zone"] or "Z").replace("Z", "+0000")
        offset = timedelta(hours=int(zone[:3]), minutes=int(zone[0] + zone[-2:]))
        clock = {unit: float(date[unit] or 0) for unit in ("hours", "minutes", "seconds")}
        with suppress(ValueError, OverflowError):  # There is no such day.
            day = datetime(int(date["year"]), int(date["month"] or 1), int(date["day"] or 1))
            return day + timedelta(**clock) - offset, offset
    raise ValueError(
        f"cannot read the time {shown(text)}; times must be all numbers, or all dates such as "
        "2020-01-31 or 2020-01-31T12:00:00"
    )


class _State(NamedTuple):
    """An edge during times in which none of its values changes."""

    edge: int
    times: range
    # For each of its changing attributes, the index in the history of the value that holds.
    # It is -1 if none does.
    entries: dict[str, int]


@dataclass
class Dynamics:
    """All that a file says of time. Its times are parsed only when they are needed."""

    sources: np.ndarray
    targets: np.ndarray
    # The spells of the vertices and of the edges that have any, by index.
    vertex_spells: dict[int, list[Spell]]
    edge_spells: dict[int, list[Spell]]
    # For each edge with values that have times, the history of each such attribute.
    histories: dict[int, dict[str, History]]
    file_size: int

    def __bool__(self) -> bool:
        """Whether any edge depends on time."""
        return bool(
            len(self.sources) and (self.vertex_spells or self.edge_spells or self.histories)
        )

    def edges_by_time(self) -> tuple[np.ndarray, Column]:
        """List each row once for each of its times. Return the rows' indices and those times.

        The rows are those of `states` if any value changes, and otherwise the edges.
        """
        labels, states = self._timeline.labels, self._states
        limits.check_limit(len(labels), limits.MAX_LAYERS, "layers")
        first_times = np.array([state.times.start for state in states]).clip(0)
        counts = np.array([state.times.stop for state in states]) - first_times
        limits.check_timed_edges(int(counts.sum()), len(states))
        rows = np.repeat(np.arange(len(states)), counts)
        times = np.arange(len(rows)) + (first_times - (np.cumsum(counts) - counts))[rows]
        edges = np.array([state.edge for state in states])[rows]

        # An edge without times of its own exists while both its ends do.
        exists = np.isin(edges, list(self.edge_spells))
        if not exists.all():
            exists |= self._have_both_ends(edges, times)
        kept = np.flatnonzero(exists)
        kept = kept[np.argsort(times[kept], kind="stable")]
        return (rows if self.histories else edges)[kept], Column(labels, times[kept])

    def states(
        self, attributes: dict[str, list[Any]], defaults: Mapping[str, Any]
    ) -> tuple[dict[str, list[Any]], EdgeStates]:
        """Turn attributes with a value for each edge into ones with a row for each state."""
        limits.check_attribute_values(len(attributes) * len(self._states), self.file_size)
        edges = [state.edge for state in self._states]
        columns = {name: [values[edge] for edge in edges] for name, values in attributes.items()}
        versions: dict[str, np.ndarray] = defaultdict(lambda: np.zeros(len(edges), np.int64))
        for row, (edge, _, entries) in enumerate(self._states):
            for name, entry in entries.items():
                history = self.histories[edge][name]
                columns[name][row] = history[entry][0] if entry >= 0 else defaults.get(name)
                versions[name][row] = len(history) if entry < 0 and name in defaults else entry
        return columns, EdgeStates(np.array(edges), dict(versions))

    @cached_property
    def _timeline(self) -> _Timeline:
        histories = (it for by_name in self.histories.values() for it in by_name.values())
        of_values = (spell for history in histories for _, spell in history)
        depends_on_vertices = len(self.edge_spells) < len(self.sources)
        of_vertices = self.vertex_spells.values() if depends_on_vertices else ()
        return _Timeline(chain(*self.edge_spells.values(), of_values, *of_vertices))

    @cached_property
    def _states(self) -> list[_State]:
        states: list[_State] = []
        n_values = 0
        for edge in range(len(self.sources)):
            lifetime = self._timeline.spans(self.edge_spells.get(edge, ()))
            if not (histories := self.histories.get(edge)):
                states += [_State(edge, span, {}) for span in lifetime]
                continue
            spans = {
                name: [self._timeline.span(spell) for _, spell in history]
                for name, history in histories.items()
            }
            every_span = chain(lifetime, *spans.values())
            changes = sorted({time for span in every_span for time in (span.start, span.stop)})
            n_values += len(changes) * len(spans)
            limits.check_attribute_values(n_values, self.file_size)
            steps = (_latest_begun(it, changes) for it in (lifetime, *spans.values()))
            for (start, stop), life, *entries in zip(pairwise(changes), *steps, strict=False):
                is_idle_before = stop == 0 and max(entries) < 0
                if life >= 0 and not is_idle_before:
                    by_name = dict(zip(spans, entries, strict=True))
                    states.append(_State(edge, range(start, stop), by_name))
        return states

    def _have_both_ends(self, edges: np.ndarray, times: np.ndarray) -> np.ndarray:
        """Whether the two vertices of each edge exist at its time."""
        # The timelines of all vertices are laid end to end, so that one search serves them all.
        length = len(self._timeline.labels)
        bounds = [
            vertex * length + time
            for vertex in range(int(max(self.sources.max(), self.targets.max())) + 1)
            for span in self._timeline.spans(self.vertex_spells.get(vertex, ()))
            for time in (max(span.start, 0), span.stop)
        ]
        places = np.array([self.sources[edges], self.targets[edges]]) * length + times
        return np.asarray((np.searchsorted(bounds, places, side="right") % 2 == 1).all(axis=0))


def _latest_begun(spans: list[range], times: list[int]) -> Iterator[int]:
    """For each of some rising times, the index of the span that holds it, or else -1.

    Both bounds belong to a spell, so one value often ends at the time at which the next begins.
    Of several spans, the one that began last is therefore taken.
    """
    waiting = sorted(range(len(spans)), key=lambda index: spans[index].start)[::-1]
    begun: list[int] = []
    for time in times:
        while waiting and spans[waiting[-1]].start <= time:
            begun.append(waiting.pop())
        while begun and spans[begun[-1]].stop <= time:
            begun.pop()
        yield begun[-1] if begun else -1
