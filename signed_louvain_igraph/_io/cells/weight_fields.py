"""The evidence for the sign rule: what the fields that may hold the weights do hold."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..._core.remarks import listing
from ..report import Report
from .fields import Fields, select
from .parsing import (
    Column,
    WeightOptions,
    guess_weight,
    holds_numbers,
    mapped,
    plain,
    plain_numbers,
)
from .vocabulary import ANSWERS, Rank, hints_at_signs

# A field with more distinct cells than this holds no codes for signs.
MOST_CODES = 6
# Weights that were rounded may fall by this share where the signed numbers behind them grow.
_ROUNDING = 1e-2


class Survey(NamedTuple):
    """What a whole field holds, as far as that can be told before it is chosen."""

    weights: np.ndarray  # of each row; NaN for a cell that is missing or no weight
    is_weights: bool  # most cells are weights
    has_negative: bool
    is_signs: bool  # no weight but -1, 0 and 1
    is_codes: bool  # a few distinct words or whole numbers


class SignedFields(NamedTuple):
    """The fields that would make some edge negative."""

    signs: list[int]  # none, one, or several that differ and are named equally plainly
    sizes: list[int]  # the unsigned field that they would give their signs to, if there is one


@dataclass
class WeightFields:
    """The fields among which the weights are sought. Each is read only when a rule needs it.

    `ranks` has the fields that serve no other purpose, by index. `is_object` says that they are
    the attributes of a graph in memory. A rule that applies may leave a remark on `report`.
    """

    fields: Fields
    ranks: dict[int, Rank]
    options: WeightOptions
    report: Report
    is_object: bool
    _surveys: dict[int, Survey] = field(default_factory=dict)

    def survey(self, index: int) -> Survey:
        if index not in self._surveys:
            column, name = self.fields.column(index), self.fields.names[index]
            self._surveys[index] = _survey(column, name, self.ranks[index])
        return self._surveys[index]

    def titles(self, indices: Sequence[int]) -> str:
        """The fields, as a message lists them."""
        return listing([self.fields.title(index) for index in indices])

    def plainest(self, indices: list[int]) -> list[int]:
        """Those of the fields whose names say most plainly that they hold the weights."""
        if exact := [index for index in indices if self.fields.names[index] == "weight"]:
            return exact
        order = {index: min(self.ranks[index], Rank.UNKNOWN) for index in indices}
        return [index for index in indices if order[index] == min(order.values())]

    def named(self, *ranks: Rank, besides: int | None = None) -> list[int]:
        """The most plainly named of the fields that have one of these ranks."""
        found = [index for index, rank in self.ranks.items() if rank in ranks and index != besides]
        return self.plainest(found)

    @cached_property
    def candidates(self) -> list[int]:
        """The fields that hold more than names or free text. They are all read in one pass."""
        found = [index for index in self.ranks if _may_hold_weights(self.fields.samples[index])]
        self.fields.columns(found)
        return found

    def with_weights(self) -> list[int]:
        """The fields in which most cells are numbers or signs, but for times, ids and the like."""
        allowed = [index for index in self.candidates if self.ranks[index] != Rank.NEVER]
        return [index for index in allowed if self.survey(index).is_weights]

    def sizes_beside(self, signs: int, *ranks: Rank) -> list[int]:
        """The one field of unsigned numbers, with one of these ranks, beside a field of signs."""
        found = self.named(*ranks, besides=signs)
        if len(found) != 1 or not holds_numbers(self.fields.samples[found[0]]):
            return []
        return [] if self.survey(found[0]).has_negative else found

    @cached_property
    def signed(self) -> SignedFields:
        """The most plainly named fields with negative values, and any sizes beside them."""
        signs = self.plainest([i for i in self.with_weights() if self.survey(i).has_negative])
        sizes = self._sizes_for(signs) if signs else []
        if sizes:
            signs = [index for index in signs if self._may_give_signs(index, sizes[0])]
        if len(signs) > 1 and self._agree(signs, in_sign_only=bool(sizes)):
            signs = signs[:1]
        if signs and sizes and self._is_placeholder(sizes[0], signs[0]):
            sizes = []
        return SignedFields(signs, sizes)

    def _sizes_for(self, signs: list[int]) -> list[int]:
        """The unsigned field, if any, that has the sizes of the weights beside the signed fields.

        It is one named ``weight``. Beside bare signs that are not named ``sign``, it may also have
        a usual name, such as ``value``.
        """
        rank = self.ranks[signs[0]]
        if rank > Rank.SIGN and all(self.survey(index).is_signs for index in signs):
            return self.sizes_beside(signs[0], Rank.WEIGHT, Rank.USUAL)
        return self.sizes_beside(signs[0], Rank.WEIGHT) if rank > Rank.WEIGHT else []

    def _may_give_signs(self, index: int, sizes: int) -> bool:
        """Whether a field has a fitting name, or both signs: bare, or growing with the sizes."""
        found, name = self.survey(index), self.fields.names[index]
        if self.ranks[index] <= Rank.USUAL or hints_at_signs(name):
            return True
        if not (found.weights > 0).any():  # Such as a logarithm of probabilities, or an energy.
            return False
        if found.is_signs:
            return True
        pairs = np.array([np.abs(found.weights), self.survey(sizes).weights])
        pairs = pairs[:, np.isfinite(pairs).all(axis=0)]
        ordered = pairs[1, np.lexsort(pairs[::-1])]
        return bool((np.diff(ordered) >= -_ROUNDING * ordered[1:]).all())

    def _agree(self, indices: list[int], in_sign_only: bool) -> bool:
        """Whether the fields say the same of every edge, so that any one of them will do."""
        weights = [self.survey(index).weights for index in indices]
        first, *others = map(np.sign, weights) if in_sign_only else weights
        return all(np.array_equal(first, other, equal_nan=True) for other in others)

    def _is_placeholder(self, sizes: int, signs: int) -> bool:
        """Whether the sizes are all 1, as Gephi writes them, beside real signed weights."""
        return bool((self.survey(sizes).weights == 1).all()) and not self.survey(signs).is_signs

    @cached_property
    def unsigned(self) -> list[int]:
        """The fields of a table that have the plainest name, or else those that hold numbers."""
        if named := self.named(Rank.WEIGHT, Rank.SIGN, Rank.USUAL):
            return named
        return [i for i in self.named(Rank.UNKNOWN) if holds_numbers(self.fields.samples[i])]

    def given(self) -> list[int]:
        """The field that the option `weight` names, if it names one."""
        wanted = self.options.weight
        return [select("weight", wanted, self.fields.names)] if wanted else []

    def fit_to_signs(self, index: int) -> tuple[int, bool, float]:
        """How well a field fits the option `signs`, as a key to sort by.

        First comes the number of keys that occur in it, then whether its name allows weights,
        and then the share of its rows that hold a key.
        """
        column = self.fields.column(index)
        numbered = {key: number for number, key in enumerate(self.options.signs or {})}
        keys = mapped(column.values, numbered)
        is_key = ~np.isnan(keys)
        share = float(is_key[column.codes].mean()) if len(column.codes) else 0.0
        return len(set(keys[is_key])), self.ranks.get(index) != Rank.NEVER, share

    @cached_property
    def coded(self) -> list[int]:
        """The fields that fit the option `signs` best. Each holds at least one of its keys."""
        self.fields.columns(list(self.ranks))
        fits = {index: fit for index in self.ranks if (fit := self.fit_to_signs(index))[0]}
        return [index for index in fits if fits[index] == max(fits.values())]


def _may_hold_weights(sample: Sequence[Any]) -> bool:
    """Whether the first cells of a field hold any weight, or are few enough to be codes."""
    few = len(set(map(str, sample))) <= MOST_CODES
    return few or any(not math.isnan(it) for it in map(guess_weight, sample) if it is not None)


def _survey(column: Column, name: str, rank: Rank) -> Survey:
    # These arrays have an entry for each distinct cell.
    weights = plain_numbers(column.values)
    unknown = np.zeros(len(column.values), dtype=bool)
    if weights is None:
        guesses = [guess_weight(value) for value in column.values]
        unknown = np.array([guess is None for guess in guesses], dtype=bool)
        weights = np.array(guesses, dtype=np.float64)
        if rank > Rank.USUAL and not hints_at_signs(name):
            unknown |= _false_signs(column.values, weights)
            weights[unknown] = np.nan
    present = ~np.isnan(weights)
    counts = np.bincount(column.codes, minlength=len(weights))
    known = weights[present & np.isfinite(weights)]
    is_whole = not (known % 1).any()
    return Survey(
        weights=weights[column.codes],
        is_weights=bool(counts[present].sum() > counts[unknown].sum()),
        has_negative=bool((known < 0).any()),
        is_signs=is_whole and bool((np.abs(known) <= 1).all()),
        is_codes=is_whole and 1 < len(set(known.tolist())) + int(unknown.sum()) <= MOST_CODES,
    )


def _false_signs(values: list[Any], weights: np.ndarray) -> np.ndarray:
    """Mark the cells that only look like signs, in a field that is not named for signs.

    Yes and no with no other sign answer some other question, and a dash with no plus is a gap.
    """
    texts = np.array([plain(value) for value in values], dtype=object)
    answers = np.array([text in ANSWERS for text in texts], dtype=bool)
    dashes = texts == "-"
    if not np.isnan(weights[~answers & ~dashes]).all():
        answers[:] = False
    has_plus = any(not any(map(str.isdigit, text)) for text in texts[(weights > 0) & ~answers])
    return np.asarray(answers | (dashes & (not has_plus)))
