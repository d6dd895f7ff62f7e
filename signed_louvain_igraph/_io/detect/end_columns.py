"""Which columns of an edge table hold its ends: the sources and the targets."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

from ..._core.messages import Keyword, Message
from ..._core.remarks import Argument, advice, listing, shown
from ..cells.fields import Fields, select
from ..cells.parsing import (
    guess_number,
    guess_weight,
    has_digit,
    holds_numbers,
    holds_only_weights,
    holds_signs,
    holds_weights,
    is_number,
    mapped,
    plain,
)
from ..cells.rules import FOUND, NoNetworkError, Question, Refusal, Rule, otherwise
from ..cells.sign_rule import NONE
from ..cells.vocabulary import ANSWERS, Rank, is_statistic_name, is_weight_name, named_ends, rank_of
from ..options import ReadOptions, is_selector
from ..report import Report
from .interactions import stands_between

# Every pair of text columns is compared for shared names, so only the first of them take part.
_MOST_COMPARED = 20
# If the third column could hold the weights, the second must fit the option `signs` better by this
# share of its cells.
_CLEAR_LEAD = 0.5


class Roles(NamedTuple):
    """What the columns of an edge table are for, by index."""

    source: int
    target: int
    layer: int | None
    ranks: dict[int, Rank]  # the columns that are left, and how likely each is to hold the weights
    left_out: frozenset[int]  # by `columns` or `drop_columns`, and named by no other option


@dataclass
class _Columns:
    """The evidence for ENDS. A rule finds those of the two ends that no option gives."""

    fields: Fields
    given: dict[str, int]  # the column of each role that an option names
    free: list[int]  # the other columns, but for empty ones
    options: ReadOptions
    report: Report

    @property
    def needed(self) -> int:
        """How many ends are still to be found."""
        return sum(role not in self.given for role in ("source", "target"))

    def if_enough(self, found: list[int]) -> list[int] | None:
        """The columns, if they are exactly as many as are needed."""
        return found if len(found) == self.needed else None

    def ends(self, found: Sequence[int]) -> list[int]:
        """The source and the target: those that are given, and else those that were found."""
        rest = iter(found)
        return [self.given[it] if it in self.given else next(rest) for it in ("source", "target")]

    @property
    def may_have_signs_between(self) -> bool:
        """Whether the table has no header, three columns or more, and no option on their order."""
        is_open = self.needed == 2 and self.options.weight in (None, NONE)
        return is_open and len(self.free) > 2 and not any(self.fields.names)

    @property
    def has_weight(self) -> bool:
        """Whether an option or a name says where the weights are."""
        names = self.fields.names
        return "weight" in self.given or any(is_weight_name(names[index]) for index in self.free)

    @cached_property
    def named_pairs(self) -> list[tuple[int, int]]:
        """The pairs that are named as ends, among the columns that have no other role."""
        usable = {*self.free, self.given.get("source"), self.given.get("target")}
        return named_ends([name if i in usable else "" for i, name in enumerate(self.fields.names)])

    @cached_property
    def unexplained(self) -> list[int]:
        """The columns whose names and cells suggest no other role. ``r`` need not be Pearson's."""
        names, samples = self.fields.names, self.fields.samples
        found = [
            i for i in self.free if rank_of(names[i]) == Rank.UNKNOWN or names[i].lower() == "r"
        ]
        return [index for index in found if not _holds_sign_words(samples[index])]

    @cached_property
    def candidates(self) -> list[int]:
        """The unexplained columns, and if those are too few, text under a name such as ``index``.

        That is what pandas calls a column that was its index.
        """
        if len(self.unexplained) >= self.needed:
            return self.unexplained
        names, samples = self.fields.names, self.fields.samples
        texts = [index for index in self.free if not holds_weights(samples[index])]
        return sorted({*self.unexplained, *(i for i in texts if rank_of(names[i]) > Rank.USUAL)})

    @cached_property
    def possible_vertices(self) -> list[int]:
        """The candidates without signs, negative numbers or fractions."""
        return [i for i in self.candidates if not holds_only_weights(self.fields.samples[i])]


def assign_roles(
    fields: Fields,
    left_out: frozenset[int],
    layer: str | int | None,
    options: ReadOptions,
    report: Report,
) -> Roles:
    """Find the columns of the ends and the layers, and rank the others as columns of weights."""
    names, given = fields.names, _given_columns(fields.names, layer, options)
    filled = [i for i, name in enumerate(names) if name or any(c != "" for c in fields.samples[i])]
    free = [index for index in filled if index not in left_out and index not in given.values()]
    columns = _Columns(fields, given, free, options, report)
    source, target = columns.ends(found := ENDS.decide(columns, report))
    _refuse_statistics(columns, found)

    left = [index for index in free if index not in (source, target)]
    if any(names):
        ranks = {index: rank_of(names[index]) for index in left}
    else:  # Without a header, the weights are the first column that is left after an end.
        later = [index for index in left if index > min(source, target)]
        ranks = dict.fromkeys(left, Rank.LABEL) | dict.fromkeys(later[:1], Rank.WEIGHT)
    return Roles(source, target, given.get("layer"), ranks, left_out - {*given.values()})


def _given_columns(
    names: list[str], layer: str | int | None, options: ReadOptions
) -> dict[str, int]:
    """The column that each option names, by the option's keyword."""
    wanted: dict[str, object] = {
        "source": options.source,
        "target": options.target,
        "layer": layer,
        "weight": None if options.weight == NONE else options.weight,
        "p_values": options.p_values,
    }
    given = {role: select(role, it, names) for role, it in wanted.items() if is_selector(it)}
    if len(set(given.values())) < len(given):
        roles = [part for role in given for part in (" and ", Keyword(role))][1:]
        raise ValueError(Message(*roles, " must be different columns"))
    return given


def unknown_ends(cause: str, may_be_samples: bool) -> ValueError:
    """The error for a table whose ends cannot be found, which may be one to correlate."""
    ends = Message("; pass ", Argument("source"), " and ", Argument("target"), " for an edge table")
    return (NoNetworkError if may_be_samples else ValueError)(Message(cause, ends))


def _refuse_statistics(columns: _Columns, guessed: Sequence[int]) -> None:
    """Stop if one end would be names, and the other p-values, sample sizes or the like."""
    fields, ends = columns.fields, columns.ends(guessed)
    for index, other in (ends, ends[::-1]):
        is_guessed = index in guessed and not columns.named_pairs
        if (
            is_guessed
            and _holds_statistics(fields, index)
            and not holds_numbers(fields.samples[other])
        ):
            names, values = (shown(fields.title(it)) for it in (other, index))
            raise NoNetworkError(
                f"the table is no network: an edge needs two vertices, but only {names} holds "
                f"names, and {values} holds values such as {shown(fields.samples[index][0])}"
            )


def _holds_statistics(fields: Fields, index: int) -> bool:
    """Whether a column holds counts, or fractions that no code such as 250.1 would be."""
    if not holds_numbers(cells := fields.samples[index]):
        return False
    numbers = [guess_number(cell) or 0 for cell in cells if is_number(cell)]
    are_fractions = any(it % 1 for it in numbers) and (min(numbers) < 0 or max(numbers) <= 1)
    return are_fractions or is_statistic_name(fields.names[index])


def _holds_sign_words(cells: Sequence[Any]) -> bool:
    """Whether the cells have words for both signs. A few vertices may be called Y, Pro or Anti."""
    words = [cell for cell in cells if not has_digit(cell) and len(str(cell)) > 1]
    return {1, -1} <= set(map(guess_weight, words)) and holds_signs(cells)


# The rules for any table.


def _source_and_target_options(columns: _Columns) -> bool:
    return columns.needed == 0


def _too_few_columns(columns: _Columns) -> bool:
    return len(columns.free) < columns.needed


def _no_edge_list(columns: _Columns) -> ValueError:
    cause = "an edge list needs two columns of vertices"
    is_text = columns.fields.delimiter is not None
    return ValueError(advice(cause, "delimiter", to="split the cells") if is_text else cause)


# The rules for a table without a header.


def _signs_option_fits_second(columns: _Columns) -> list[int] | None:
    signs = columns.options.signs
    if signs is None or not columns.may_have_signs_between:
        return None
    first, second, third = columns.free[:3]
    samples = columns.fields.samples
    shares = {i: np.isfinite(mapped(samples[i], signs)).mean() for i in (second, third)}
    lead = _CLEAR_LEAD if holds_weights(samples[third]) else 0
    return [first, third] if shares[second] > shares[third] + lead else None


def _signs_in_second(columns: _Columns) -> list[int] | None:
    """As in a SIF file: ``a activates b``."""
    if columns.options.signs is not None or not columns.may_have_signs_between:
        return None
    first, second, third = columns.free[:3]
    return [first, third] if _are_signs_and_targets(columns.fields, second, third) else None


def _are_signs_and_targets(fields: Fields, second: int, third: int) -> bool:
    signs, targets = fields.samples[second], fields.samples[third]
    if not holds_signs(signs) or holds_signs(targets) or holds_only_weights(targets):
        return False
    if not holds_numbers(targets):
        return True
    # The third column could be weights, so the second must not be a vertex called 1, Y or No.
    if set(signs) == {"1"}:
        return set(fields.column(second).values) == {"1", "-1"}
    return not set(map(plain, signs)) <= ANSWERS


def _weights_or_kinds_in_second(columns: _Columns) -> list[int] | None:
    """As in ``a 0.9 b`` or ``a binds b``."""
    if not columns.may_have_signs_between:
        return None
    first, second, third = columns.free[:3]
    cells = (columns.fields.samples[index] for index in (first, second, third))
    return [first, third] if stands_between(*cells) else None


def _first_columns(columns: _Columns) -> list[int] | None:
    if any(columns.fields.names):
        return None
    after_source = [index for index in columns.free if index > columns.given.get("source", -1)]
    return (after_source or columns.free)[: columns.needed]


# The rules for a table with a header.


def _named_pair(columns: _Columns) -> list[int] | None:
    if len(columns.named_pairs) != 1:
        return None
    return columns.if_enough([index for index in columns.named_pairs[0] if index in columns.free])


def _option_outside_named_pair(columns: _Columns) -> bool:
    """One end is given, and two other columns are named as ends."""
    return len(columns.named_pairs) == 1


def _only_unexplained_columns(columns: _Columns) -> list[int] | None:
    return columns.if_enough(columns.unexplained)


def _text_under_index_name(columns: _Columns) -> list[int] | None:
    return columns.if_enough(columns.candidates)


def _others_hold_weights(columns: _Columns) -> list[int] | None:
    return columns.if_enough(columns.possible_vertices)


def _one_more_column_of_numbers(columns: _Columns) -> list[int] | None:
    """The weights are then the only column of numbers, or the last column."""
    found = columns.candidates
    if len(found) != columns.needed + 1 or columns.has_weight:
        return None
    numeric = [index for index in found if holds_numbers(columns.fields.samples[index])]
    if len(numeric) != 1 and found[-1] not in numeric:
        return None
    return [index for index in found if index != numeric[-1]]


def _shared_names(columns: _Columns) -> list[int] | None:
    if columns.needed != 2:
        return None
    names, samples = columns.fields.names, columns.fields.samples
    texts = [index for index in columns.possible_vertices if not holds_numbers(samples[index])]
    cells = {index: set(map(str, samples[index])) - {""} for index in texts[:_MOST_COMPARED]}
    pairs = [[a, b] for a, b in combinations(cells, 2) if cells[a] & cells[b]]
    if len(pairs) != 1:
        return None
    columns.report.note(f"the vertices were taken from {listing([names[i] for i in pairs[0]])}")
    return pairs[0]


def _cannot_tell(columns: _Columns) -> ValueError:
    names, samples = columns.fields.names, columns.fields.samples
    cause = f"cannot tell which of the columns {listing(names)} hold the vertices"
    is_mostly_numbers = sum(map(holds_weights, samples)) > max(2, len(names) / 2)
    return unknown_ends(cause, may_be_samples=is_mostly_numbers and not columns.has_weight)


def _in_words(columns: _Columns, found: Sequence[int]) -> str:
    return " and ".join(listing([columns.fields.title(index)]) for index in columns.ends(found))


ENDS: Question[_Columns, Sequence[int]] = Question(
    "Which columns hold the sources and the targets?",
    Rule(_source_and_target_options, (), "The options source and target name them."),
    Refusal(_too_few_columns, _no_edge_list),
    # Without a header.
    Rule(_signs_option_fits_second, FOUND, "The column between them fits the option signs."),
    Rule(_signs_in_second, FOUND, "The column between them holds signs."),
    Rule(_weights_or_kinds_in_second, FOUND, "They hold names, and the column between does not."),
    Rule(_first_columns, FOUND, "Without a header, the ends come first and in order."),
    # With a header.
    Rule(_named_pair, FOUND, "Their names make a pair, as source and target do."),
    Refusal(_option_outside_named_pair, _cannot_tell),
    Rule(_only_unexplained_columns, FOUND, "The other columns are for weights, ids or the like."),
    Rule(_text_under_index_name, FOUND, "Too few columns are left without one named as an index."),
    Rule(_others_hold_weights, FOUND, "The others hold signs, negative numbers or fractions."),
    Rule(_one_more_column_of_numbers, FOUND, "The one other column has numbers for the weights."),
    Rule(_shared_names, FOUND, "They are the only two columns of text with a name in common."),
    Refusal(otherwise, _cannot_tell),
    wording=_in_words,
)
