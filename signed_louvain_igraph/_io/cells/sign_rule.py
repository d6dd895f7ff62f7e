"""The sign rule: which columns or edge attributes hold the weights and their signs.

WEIGHTS, at the end, lists the rules in order. docs/files.md states them for users.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ..._core.messages import Keyword, Message
from ..._core.remarks import Argument, advice, listing, shown
from ..report import Report
from .fields import Fields, select
from .missing_codes import fields_without_codes
from .parsing import WeightOptions, parse_weights, plain
from .rules import FOUND, NoNetworkError, Question, Refusal, Rule, otherwise
from .vocabulary import MISSING, Rank, hints_at_signs, is_correlation_name, is_decoration
from .weight_fields import WeightFields

# The value of the options `weight` and `comment` that says that there is none.
NONE = "none"
NO_NEGATIVE_EDGE = "the network has no negative edge"
_TO_CHOOSE = "settle it yourself"


class Choice(NamedTuple):
    """The weights of the edges, and the fields that they came from."""

    used: list[int]  # no field, one, or one of sizes and then one of signs
    weights: np.ndarray  # of each row; may be NaN or infinite
    describe: Callable[[int], str]  # says why the weight of a row is not finite


def choose_weights(
    fields: Fields,
    ranks: dict[int, Rank],
    count: int,
    options: WeightOptions,
    report: Report,
    is_object: bool = False,
) -> Choice:
    """Find the fields that hold the weights of `count` edges, and read them.

    `ranks` has the fields that serve no other purpose. `is_object` says that they are the
    attributes of a graph in memory, which may be of any kind, so that fewer names count.
    """
    fields = fields_without_codes(fields, options.missing_values)
    names = [fields.names[index] for index in ranks]
    ranks = {i: rank for i, rank in ranks.items() if not is_decoration(fields.names[i], names)}
    found = WeightFields(fields, ranks, options, report, is_object)
    used = list(WEIGHTS.decide(found, report))
    report.weights = [fields.title(index) for index in used]
    weights = np.ones(count)
    for index in used:
        # Of two fields, `signs` is about the second. Without `signs`, that gives only its sign.
        own = options if index == used[-1] else options._replace(signs=None)
        part = parse_weights(fields.column(index), fields.place, own, fields.delimiter, "weight")
        with np.errstate(invalid="ignore", over="ignore"):
            weights = weights * (part if index == used[0] or own.signs else np.sign(part))
    if options.weight is None and not (weights < 0).any():
        _warn_of_unread_signs(found, used)
    return Choice(used, weights, lambda row: _why_not_finite(fields, used, options, row))


def _why_not_finite(fields: Fields, used: list[int], options: WeightOptions, row: int) -> str:
    cells = {index: fields.column(index).cell(row) for index in used}
    for index, cell in cells.items():
        if plain(cell) in MISSING:
            name = fields.names[index]
            lacks = "weight" if name.lower() in ("", "weight") else shown(name)
            return f"{fields.place(row)} has no {lacks}"
    found = f"{fields.place(row)}: {' with '.join(map(shown, cells.values()))}"
    if options.signs is not None:
        return Message(f"{found} is not among ", Keyword("signs"))
    last = plain(cells[used[-1]])
    if any(character.isdigit() for character in last) or "inf" in last[:4]:
        return f"{found} is not a finite number"
    return Message(f"{found} is no known sign, and would need ", Argument("signs"))


def _warn_of_unread_signs(found: WeightFields, used: list[int]) -> None:
    """Warn, when no edge is negative, of a field that has negative values or may hold codes."""
    if signed := [i for i in found.candidates if i not in used and found.survey(i).has_negative]:
        cause = f"{NO_NEGATIVE_EDGE}, but there are negative values in {found.titles(signed)}"
        found.report.warn(advice(cause, "weight", "signs", to="use them"))
    elif codes := _possible_codes(found, used):
        values = listing(found.fields.column(codes[0]).values)
        cause = f"{NO_NEGATIVE_EDGE}, but {found.titles(codes[:1])} may hold codes ({values})"
        found.report.warn(advice(cause, "signs", to="give each its weight"))


def _possible_codes(found: WeightFields, used: list[int]) -> list[int]:
    """The fields with a few distinct values that may stand for signs, the likeliest first."""
    candidates, names = found.candidates, found.fields.names
    suspects = [index for index in candidates if hints_at_signs(names[index])]
    if not found.is_object:
        suspects += [i for i in candidates if found.ranks[i] == Rank.UNKNOWN and used in ([], [i])]
    return [index for index in suspects if found.survey(index).is_codes]


# The rules for what the user has said.


def _weight_option_none(found: WeightFields) -> bool:
    return found.options.weight == NONE


def _weight_option(found: WeightFields) -> list[int] | None:
    if found.options.weight is None or found.options.signs is not None:
        return None
    return [select("weight", found.options.weight, found.fields.names)]


def _weight_and_signs_options(found: WeightFields) -> list[int] | None:
    given = found.given()
    return given if given and found.fit_to_signs(given[0])[0] else None


def _signs_option(found: WeightFields) -> list[int] | None:
    if found.options.signs is None or len(found.coded) != 1:
        return None
    sizes = found.given() or found.sizes_beside(found.coded[0], Rank.WEIGHT)
    times = f", times the weights in {found.titles(sizes)}" if sizes else ""
    found.report.note(f"the signs were taken from {found.titles(found.coded)}{times}")
    return [*sizes, *found.coded]


def _signs_option_fits_none_or_several(found: WeightFields) -> bool:
    return found.options.signs is not None


def _unknown_codes(found: WeightFields) -> ValueError:
    if found.coded:
        return ValueError(advice(_any_of(found, found.coded, "codes"), "weight"))
    cause = Message("no edge has any of the values in ", Keyword("signs"))
    return ValueError(Message(cause, f": {listing([*(found.options.signs or {})])}"))


def _any_of(found: WeightFields, indices: list[int], what: str) -> str:
    return f"any of {found.titles(indices)} may hold the {what}"


# The rules for fields with negative values.


def _signed_weight_or_sign(found: WeightFields) -> list[int] | None:
    """The usual case, for which no other field need be read."""
    named = found.named(Rank.WEIGHT, Rank.SIGN)
    if len(named) != 1 or not found.survey(named[0]).has_negative:
        return None
    if found.ranks[named[0]] == Rank.SIGN and (unused := found.named(Rank.USUAL)):
        found.report.note(_taken_from(found, named[0], unused))
    return named


def _several_signed_fields(found: WeightFields) -> bool:
    return len(found.signed.signs) > 1


def _unknown_signs(found: WeightFields) -> ValueError:
    signs = found.signed.signs
    may_be_measurements = len(signs) > 2 and not found.is_object
    return (NoNetworkError if may_be_measurements else ValueError)(
        advice(_any_of(found, signs, "signs"), "weight")
    )


def _signs_beside_sizes(found: WeightFields) -> list[int] | None:
    signs, sizes = found.signed
    if not signs or not sizes:
        return None
    cause = f"{found.titles(sizes)} has no negative value, so it was given the signs in "
    found.report.warn(advice(cause + found.titles(signs), "weight", "signs", to=_TO_CHOOSE))
    return [*sizes, *signs]


def _signed_field(found: WeightFields) -> list[int] | None:
    if not found.signed.signs:
        return None
    _tell_of_signed_field(found, found.signed.signs[0])
    return found.signed.signs


def _tell_of_signed_field(found: WeightFields, signs: int) -> None:
    """Warn if the choice is doubtful. Else give a notice, unless there was nothing to choose."""
    rank = found.ranks[signs]

    def is_rival(index: int) -> bool:
        is_weight = found.ranks[index] == Rank.WEIGHT
        return rank > Rank.USUAL or found.survey(index).has_negative or is_weight

    rivals = [index for index in found.with_weights() if index != signs and is_rival(index)]
    if rivals or rank == Rank.LABEL or (found.is_object and rank > Rank.SIGN):
        found.report.warn(_taken_from(found, signs, rivals))
    elif rank > Rank.USUAL or len(found.ranks) > 1:
        found.report.note(_taken_from(found, signs, rivals))


def _taken_from(found: WeightFields, signs: int, rivals: list[int]) -> Message:
    cause = f"the signs were taken from {found.titles([signs])}"
    cause += f", not from {found.titles(rivals)}" if rivals else ""
    return advice(cause, "weight", to=_TO_CHOOSE)


# The rules for a network without negative edges.


def _weight_or_sign_attribute(found: WeightFields) -> list[int] | None:
    names = found.fields.names
    present = [names.index(name) for name in ("weight", "sign") if name in names]
    return present[:1] if found.is_object and present else None


def _correlation_attribute(found: WeightFields) -> list[int] | None:
    if not found.is_object:
        return None
    named = [index for index in found.ranks if is_correlation_name(found.fields.names[index])]
    if len(named) != 1 or not np.isfinite(found.survey(named[0]).weights).all():
        return None
    found.report.note(f"the weights were taken from {found.titles(named)}")
    return named


def _other_attributes(found: WeightFields) -> bool:
    return found.is_object


def _several_unsigned_fields(found: WeightFields) -> bool:
    return len(found.unsigned) > 1


def _unknown_weights(found: WeightFields) -> ValueError:
    cause = _any_of(found, found.unsigned, "weights")
    return ValueError(advice(cause, "weight", Keyword("weight", NONE)))


def _plainest_name(found: WeightFields) -> list[int] | None:
    return found.named(Rank.WEIGHT, Rank.SIGN, Rank.USUAL) or None


def _only_field_of_numbers(found: WeightFields) -> list[int] | None:
    if not (numbers := found.unsigned):
        return None
    found.report.note(f"the weights were taken from {found.titles(numbers)}")
    return numbers


def _in_words(found: WeightFields, used: Sequence[int]) -> str:
    return " with the signs in ".join([found.titles([index]) for index in used]) or "none"


WEIGHTS: Question[WeightFields, Sequence[int]] = Question(
    "Which column or attribute holds the weights?",
    # What the user has said.
    Rule(_weight_option_none, (), "The option weight says that every edge weighs +1."),
    Rule(_weight_option, FOUND, "The option weight names it."),
    Rule(_weight_and_signs_options, FOUND, "The option weight names it, and signs maps its cells."),
    Rule(_signs_option, FOUND, "The signs are where most keys of the option signs occur."),
    Refusal(_signs_option_fits_none_or_several, _unknown_codes),
    # Some field has negative values.
    Rule(_signed_weight_or_sign, FOUND, "It is named weight or sign, and has negative values."),
    Refusal(_several_signed_fields, _unknown_signs),
    Rule(_signs_beside_sizes, FOUND, "One is named for weights, but only the other is signed."),
    Rule(_signed_field, FOUND, "Of those with negative values, it has the plainest name."),
    # No signs were found, in a graph object.
    Rule(_weight_or_sign_attribute, FOUND, "No signs were found, and it is called weight or sign."),
    Rule(_correlation_attribute, FOUND, "No signs were found, and it is named for correlations."),
    Rule(_other_attributes, (), "No signs were found, and no attribute is called weight or sign."),
    # No signs were found, in a table or a file.
    Refusal(_several_unsigned_fields, _unknown_weights),
    Rule(_plainest_name, FOUND, "No signs were found, and it has the plainest name for weights."),
    Rule(_only_field_of_numbers, FOUND, "No signs were found, and no other numbers could serve."),
    Rule(otherwise, (), "Nothing looks like weights, so every edge weighs +1."),
    wording=_in_words,
)
