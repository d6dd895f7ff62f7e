"""Whether a column of an edge table divides its edges into layers.

Layers are read only when the user asks for them. Otherwise reading stops where it would sum them
unasked, or take their labels for vertices.
"""

from typing import NamedTuple

from ..._core.messages import Message
from ..._core.remarks import Argument, shown
from ..cells.fields import Fields
from ..cells.parsing import guess_number, holds_weights, whole_numbers
from ..cells.rules import FOUND, Question, Refusal, Rule, otherwise
from ..cells.vocabulary import is_layer_name
from ..options import LayerArgument, ReadOptions
from ..report import Report
from .end_columns import Roles


class _Columns(NamedTuple):
    """The evidence for LAYERS."""

    fields: Fields
    roles: Roles
    options: ReadOptions


def find_layers(fields: Fields, roles: Roles, options: ReadOptions, report: Report) -> int | None:
    """Return the column of layers that the user asked for, or None. Fail on one that is unasked."""
    return LAYERS.decide(_Columns(fields, roles, options), report)


def _layer_option(columns: _Columns) -> int | None:
    return columns.roles.layer


def _source_option(columns: _Columns) -> bool:
    return columns.options.source is not None


def _named_for_layers(columns: _Columns) -> str | None:
    """The name of the first unused column, such as ``wave``, that has several layers in it."""
    fields = columns.fields
    for index in columns.roles.ranks:
        if is_layer_name(fields.names[index]) and len(set(fields.column(index).values)) > 1:
            return fields.names[index]
    return None


def _unasked_layers(columns: _Columns) -> ValueError:
    name = _named_for_layers(columns)
    cause = f"column {shown(name)} divides the edges into layers; use "
    source = Argument("source", columns.fields.names[columns.roles.source])
    layers = LayerArgument("read_layers", name)
    return ValueError(Message(cause, layers, ", or pass ", source, " to sum them"))


def _first_column_may_be_layers(columns: _Columns) -> bool:
    """There is no header, the fourth column holds weights, and the third may hold vertices."""
    fields = columns.fields
    is_by_position = not any(fields.names) and columns.options.weight is None
    if not is_by_position or columns.roles.target != 1 or not {2, 3} <= set(columns.roles.ranks):
        return False
    return holds_weights(fields.samples[3]) and _third_may_be_vertices(fields)


def _third_may_be_vertices(fields: Fields) -> bool:
    """Whether the third column holds names, or whole numbers that suit vertices better."""
    if not holds_weights(fields.samples[2]):
        return any(guess_number(cell) is None for cell in fields.samples[2])
    if not holds_weights(fields.samples[1]):  # Names and numbers are not two columns of vertices.
        return False
    first, third = (column.values for column in fields.columns([0, 2]))
    if len(third) < 2 or not whole_numbers(third):
        return False
    # There are usually more vertices than layers, and than distinct weights.
    fourth = fields.column(3).values
    is_signed = any((guess_number(value) or 0) < 0 for value in fourth)
    return is_signed or len(third) >= len(first) or len(third) > len(fourth)


def _layer_or_source(columns: _Columns) -> ValueError:
    place = columns.fields.place(0)
    cause = f"{place} may be 'layer source target weight' or 'source target weight other'; use "
    sources = Message(", or pass ", Argument("source"), " with the column of the sources")
    return ValueError(Message(cause, LayerArgument("read_layers", 1), sources))


def _in_words(columns: _Columns, index: int | None) -> str:
    return "none" if index is None else shown(columns.fields.title(index))


LAYERS: Question[_Columns, int | None] = Question(
    "Which column divides the edges into layers?",
    Rule(_layer_option, FOUND, "The option layer names it."),
    Rule(_source_option, None, "With the option source and without layer, any layers are summed."),
    Refusal(_named_for_layers, _unasked_layers),
    Refusal(_first_column_may_be_layers, _layer_or_source),
    Rule(otherwise, None, "No column looks like layers."),
    wording=_in_words,
)
