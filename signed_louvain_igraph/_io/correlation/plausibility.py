"""Warnings for a table whose correlations are likely to say something else than was meant."""

from collections import Counter
from typing import Any

import numpy as np

from ..._core.messages import Keyword, Message
from ..._core.remarks import MOST_ADVISED, Argument, advice, listing, shown
from ..._core.types import Floats
from ..cells.spellings import series_of
from ..cells.usual_codes import codes_in_table
from ..report import Report
from .samples import Measurements

# The checks look at about this many cells, in between this many variables from all over the table.
_CELLS_SEEN, _VARIABLES_SEEN = 200_000, (5, 200)
# Among fewer samples than this, none stands out.
_FEWEST_SAMPLES = 5
# A sample is on another scale if its squared deviations are this many times the usual ones.
_OTHER_SCALE = 25
# It takes this many samples to tell a trend from chance.
_FEWEST_IN_TREND = 20


class _ByRank(Keyword):
    """The part of a message that advises Spearman's correlation, whose flag is not --method."""

    def __str__(self) -> str:
        return f"method={self.value!r}"


def warn_if_implausible(table: Measurements, by_rank: bool, report: Report) -> None:
    """Warn of codes for missing values, of samples that decide every correlation, and of trends."""
    if is_similarity_matrix(table.values):
        report.warn("the table is a symmetric matrix, and so may be a network as it stands")
        return
    counts = np.count_nonzero(~np.isnan(table.values), axis=1)
    usable = np.flatnonzero(counts >= _FEWEST_SAMPLES)
    if not len(usable):
        return
    _warn_of_row_numbers(table, report)
    if codes := codes_in_table(table.values if table.vertices == "columns" else table.values.T):
        cause = f"the values include {listing(codes)}, far from the others, as a code would be"
        report.warn(advice(cause, Keyword("missing_values", codes), to="take it as missing"))
        return

    # Deviations from the median, scaled so that each variable has the same say.
    fewest, most = _VARIABLES_SEEN
    count = min(max(_CELLS_SEEN // table.values.shape[1], fewest), most)
    values = table.values[usable[:: max(len(usable) // count, 1)]]
    values = values / np.maximum(np.nanmax(np.abs(values), axis=1, keepdims=True), 1e-300)
    deviations = values - np.nanmedian(values, axis=1, keepdims=True)
    lengths = np.sqrt(np.nansum(deviations**2, axis=1, keepdims=True))
    varies = lengths[:, 0] > 0
    if not varies.any():
        return
    deviations = deviations[varies] / lengths[varies]
    # Ranks tame a stray sample. Columns on other scales keep their order, and so their effect.
    is_tamed = by_rank and table.vertices == "columns"
    if not is_tamed and (decisive := _decisive_samples(deviations)):
        report.warn(_decided_by(table, decisive))
    elif _are_trending(deviations):
        report.warn(
            "most variables drift from one sample to the next, as prices do, and such levels "
            "correlate by chance; correlate their changes, such as returns or differences"
        )


def is_similarity_matrix(values: Floats) -> bool:
    """Whether the values are a symmetric square with fractions in it, as correlations are."""
    if not len(values) == values.shape[1] > 2:
        return False
    # The first row rules out most tables. Halves cannot overflow when they are subtracted.
    return bool(
        np.allclose(values[0] / 2, values[:, 0] / 2, atol=0, equal_nan=True)
        and np.allclose(values / 2, values.T / 2, equal_nan=True)
        and (values % 1 > 0).any()
    )


def _warn_of_row_numbers(table: Measurements, report: Report) -> None:
    """Warn of a first variable such as pandas' ``Unnamed: 0``. A file's is known to name rows."""
    name = table.variables[0] if table.variables and table.vertices == "columns" else None
    if isinstance(name, str) and (table.values[0, 1:] == table.values[0, :-1] + 1).all():
        cause = f"{shown(name)} counts the rows, but was taken for a variable"
        report.warn(advice(cause, Keyword("drop_columns", [name]), to="leave it out"))


def _decisive_samples(deviations: Floats) -> list[int]:
    """The few samples on another scale, if together they hold over half of the variation."""
    squares = np.nan_to_num(deviations) ** 2
    counts = np.count_nonzero(~np.isnan(deviations), axis=0)
    shares = squares.sum(axis=0) / np.maximum(counts, 1)
    # Up to a third of the samples may stand apart, so the largest of the others is the measure.
    ordered = np.sort(shares[counts > 0])
    usual = ordered[-1 - len(ordered) // 3]
    apart = np.flatnonzero(shares > _OTHER_SCALE * usual)
    # In each variable, a sample may stand out by chance. These must do so in most of them.
    is_decisive = squares[:, apart].sum(axis=1) > 0.5
    is_alike = (squares[:, apart] > _OTHER_SCALE * usual / 4).mean(axis=0) > 0.5
    is_found = usual > 0 and is_decisive.mean() > 0.5 and is_alike.any()
    return apart.tolist() if is_found else []


def _decided_by(table: Measurements, samples: list[int]) -> Message:
    names = [index + 1 if table.samples is None else table.samples[index] for index in samples]
    noun = table.turned().vertices
    cause = f"a few {noun} on another scale decide most correlations: {listing(names)}; "
    if noun == "rows":
        ranks = _ByRank("correlation", "spearman")
        return Message(cause, "if they are no samples, remove them, or else pass ", ranks)
    others = _outside_series(table.samples or [])
    dropped = others if set(names) <= set(others) else names
    drop = Argument("drop_columns", dropped if len(dropped) <= MOST_ADVISED else ...)
    return Message(cause, "if they are tallies or ids, pass ", drop, ", or else standardise them")


def _outside_series(labels: list[Any]) -> list[Any]:
    """The labels that do not belong to a series such as q1, q2, q3, if most do."""
    stems = list(map(series_of, labels))
    series = [stem for stem, count in Counter(stems).items() if 2 * count > len(stems)]
    return [it for it, stem in zip(labels, stems, strict=True) if series and stem not in series]


def _are_trending(deviations: Floats) -> bool:
    """Whether most variables move little between samples, for how far they move in all.

    The mean squared step over twice the variance is 1 for independent samples, and about 5 / n for
    a random walk of n steps. Samples that are only sorted into groups take few distinct values.
    """
    length = deviations.shape[1]
    steps = np.diff(deviations, axis=1)
    counts = np.count_nonzero(~np.isnan(steps), axis=1)
    long_enough = counts >= _FEWEST_IN_TREND - 1
    if not long_enough.any():
        return False
    deviations, steps = deviations[long_enough], steps[long_enough]
    roughness = np.nanmean(steps**2, axis=1) / (2 * np.nanvar(deviations, axis=1))
    moves = np.count_nonzero(np.nan_to_num(steps), axis=1) > counts[long_enough] / 2
    return bool((moves & (roughness < np.clip(10 / length, 0.1, 0.3))).mean() > 0.5)
