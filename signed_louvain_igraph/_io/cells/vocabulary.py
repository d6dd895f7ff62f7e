"""The words that people use for signs and missing values, and for the columns of an edge list."""

import re
from collections.abc import Sequence
from enum import IntEnum

# The words for each weight, from social ties, gene regulation, ecology and voting.
# Other words need the option `signs`.
_WORDS = {
    1.0: r"""positi[fv].* | plus | friend(s|ly|ship)? | all(y|ies|ied|iance) | lik(e[sd]?|ing)
        | loves? | esteem | praise | trusts? | support(s|ed|ive|ing)? | agree[sd]? | agreement
        | cooperat\w+ | approv\w+ | activat\w+ | stimulat\w+ | induc\w+ | promot\w+ | enhanc\w+
        | excitat\w+ | increas\w+ | up | up[- ]?regulat.* | -+> | co-?presence | mutualis\w+
        | synerg\w+ | y | yes | yea | aye | for | pro | (in[ ])?favou?r""",
    -1.0: r"""n[eé]gati[fv].* | minus | enem(y|ies) | enmity | foes? | rival(s|ry)? | hostil\w+
        | dislik\w+ | hates? | disesteem | blame | [dm]istrusts? | oppos\w+ | disagree\w*
        | conflicts? | disapprov\w+ | repress\w+ | inhibit\w* | suppress\w* | (in|de)activat\w+
        | decreas\w+ | down | down[- ]?regulat.* | -+\| | mutual[ _]?exclusion | competiti\w+
        | antagon\w+ | n | no | nay | against | con | anti""",
    0.0: r"abst(ain\w*|ention) | present",
}
_PATTERNS = {weight: re.compile(words, re.VERBOSE) for weight, words in _WORDS.items()}
# The steps of a rating scale, as in "strongly agree", beside a plain "agree", which has the step 1.
_STEPS = {
    **dict.fromkeys(("slightly", "mildly", "a little"), 0.25),
    **dict.fromkeys(("somewhat", "moderately", "tend to", "rather", "partly"), 0.5),
    **dict.fromkeys(("strongly", "very", "definitely"), 2.0),
    **dict.fromkeys(("very strongly", "completely", "totally", "extremely"), 3.0),
}
_GRADED = re.compile("({0}) (\\w+)|(\\w+) ({0})".format("|".join(_STEPS)))
_MIDDLE_OF_SCALE = re.compile(r"neither \w+ n?or \w+")
# Pathway databases join these to other effects, as in "activation_indirect effect".
_EFFECTS = {"activation", "stimulation", "inhibition", "repression", "suppression", "inactivation"}
_NEGATIONS = {"no", "non", "not", "anti", "without"}
# These answer any question, so they are signs only in a column that is named for signs.
ANSWERS = frozenset(("y", "yes", "n", "no"))
# What a spreadsheet shows in place of a value.
FAILED_FORMULAS = frozenset(("#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!"))
# The cells, in lower case, that stand for a missing weight.
MISSING = frozenset(
    ("", "na", "n/a", "<na>", "nan", "null", "none", "?", "unknown", "absent", "not voting")
).union(map(str.lower, FAILED_FORMULAS))


class Rank(IntEnum):
    """How plainly the name of a column says that it holds the weights. The lowest is best."""

    WEIGHT = 0
    SIGN = 1
    USUAL = 2  # such as value, rating or correlation
    UNKNOWN = 3  # any name that is not listed below
    LABEL = 4  # may hold signs, but its other numbers are no weights
    NEVER = 5  # such as an id, a time or a coordinate


_CORRELATIONS = {"correlation", "corr", "cor", "pcor", "rho", "r", "pearson", "spearman"}
_LAYERS = {"layer", "window", "slice", "snapshot", "period", "wave"}
_NAMES = {
    Rank.WEIGHT: {"weight", "weights"},
    Rank.SIGN: {"sign", "signs", "polarity"},
    Rank.USUAL: {"w", "value", "rating", "score", "sentiment", "strength", "vote", *_CORRELATIONS},
    Rank.LABEL: {"", "label"},
    Rank.NEVER: {
        *("id", "index", "key", "row", "unnamed", "time", "timestamp", "date", "year", "strand"),
        *("suid", "lat", "latitude", "lon", "lng", "longitude", *_LAYERS),
    },
}
_RANKS = {name: rank for rank, names in _NAMES.items() for name in names}
_ROW_NOUNS = {
    *("id", "name", "label", "sample", "subject", "participant", "respondent", "member", "voter"),
    *("user", "variable", "item", "feature", "gene", "probe", "taxon", "otu", "asv", "species"),
    *("site", "station", "region", "country", "ticker", "symbol"),
}
# Numbers under these names are often negative, but say how an edge is drawn or how sure it is.
_DECORATION = re.compile(
    r"""curved? | (label|loop|arrow)(angle|dist|size|width|pos|position|offset|rotation|x|y)
    | angle | rotation | [xy]?offset | offset[xy] | [xy]shift | zorder | zindex
    | (log|ln)(p|pval|pvalue|padj|q|prob|probability|lik|likelihood)""",
    re.VERBOSE,
)
# Each of these is a coordinate if the others of its set stand beside it.
_AXES = ({"x", "y"}, {"x", "y", "z"}, {"dx", "dy"}, {"dx", "dy", "dz"}, {"xend", "yend"})
# As one word of a longer name, these suggest that the column holds signs.
_HINTS = {"sign", "polarity", "valence", "sentiment", "stance", "effect", "regulation", "vote"}

# The words that tell the column of sources from that of targets.
_END_WORDS = (
    ("source", "target"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("src", "trg"),
    ("from", "to"),
    ("source", "destination"),
    ("origin", "destination"),
    ("sender", "receiver"),
    ("sender", "recipient"),
    ("ego", "alter"),
    ("rater", "ratee"),
    ("regulator", "target"),
    ("tf", "target"),
    ("row", "col"),
    ("row", "column"),
    ("index", "variable"),  # As pandas melts a matrix.
)
# Names of vertices end in these too (node1, a), so they are weaker evidence of a header.
_END_MARKS = (("1", "2"), ("a", "b"), ("u", "v"), ("i", "j"))
# If a series goes on to this mark (x1, x2, x3), its first two are variables and no ends.
_LATER_MARKS = {"1": "3", "a": "d"}


def word_weight(text: str) -> float | None:
    """The weight that a word or a phrase in lower case stands for, if it is a known one."""
    words = re.findall(r"[^\W\d_]+", text[:100])
    if len(words) < 2:
        return _listed_weight(text)
    if _MIDDLE_OF_SCALE.fullmatch(phrase := " ".join(re.findall(r"[^\W_]+", text[:100]))):
        return 0.0
    if graded := _GRADED.fullmatch(phrase):
        sign = _listed_weight(graded[2] or graded[3])
        return sign * _STEPS[graded[1] or graded[4]] if sign else None

    # Of joined words, those that are signs must agree. In "inhibition of growth" the first counts.
    words = words[: words.index("of")] if "of" in words else words
    signs = {_listed_weight(word) for word in words if len(word) > 3} - {None}
    if len(signs) > 1:
        return None
    if (weight := _listed_weight(text)) is not None:
        return weight
    is_effect = not _EFFECTS.isdisjoint(re.split(r" ?[_/,;|+] ?", text))
    return next(iter(signs), None) if is_effect and _NEGATIONS.isdisjoint(words) else None


def _listed_weight(text: str) -> float | None:
    return next((weight for weight, words in _PATTERNS.items() if words.fullmatch(text)), None)


def is_unknown_step(text: str) -> bool:
    """Whether a phrase in lower case, such as "agree on the whole", grades a sign in a new way.

    The words of roll calls do not count: a "paired yea" is no vote, as "no opinion" is no answer.
    """
    words = set(re.findall(r"[^\W\d_]+", text[:100])) - {"yea", "aye", "nay", "for", "against"}
    is_graded = any(_listed_weight(word) for word in words if len(word) > 2)
    return is_graded and word_weight(text) is None


def name_words(name: str) -> tuple[str, ...]:
    """Split a name into words, the same for FromNodeId, from_node_id and 'From node ID'."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name[:100])
    return tuple(re.findall(r"\d+|[^\W\d_]+", spaced.lower()))


def _key(name: str) -> str:
    """A name without its case, unit in brackets, numbers, 'edge', 'link' or a final 'id'."""
    words = name_words(re.split(r"[(\[]", name)[0])
    kept = [word for word in words if word not in ("edge", "link") and not word.isdigit()]
    return "".join(kept[:-1] if len(kept) > 1 and kept[-1] == "id" else kept)


def rank_of(name: str) -> Rank:
    return Rank.UNKNOWN if name.isdecimal() else _RANKS.get(_key(name), Rank.UNKNOWN)


def is_decoration(name: str, all_names: Sequence[str]) -> bool:
    """Whether a field, such as igraph's ``curved``, never holds signs unless the user says so."""
    key = _key(name)
    is_coordinate = any(key in axes and axes <= set(map(_key, all_names)) for axes in _AXES)
    return is_coordinate or _DECORATION.fullmatch(key) is not None


def is_weight_name(name: str) -> bool:
    """Whether a cell is a usual name for a column of weights, and so marks a header.

    R does not count, since a vertex may well be called that.
    """
    return rank_of(name) <= Rank.USUAL and _key(name) != "r"


def names_rows(name: str) -> bool:
    """Whether a cell is a usual name for the first column of a table of measurements."""
    return not _ROW_NOUNS.isdisjoint(name_words(name)) and not any(map(str.isdigit, name))


def is_statistic_name(name: str) -> bool:
    """Whether numbers under this name count something, and so are no ids."""
    return _key(name) in ("n", "nobs", "count", "size", "df")


def is_layer_name(name: str) -> bool:
    return _key(name) in _LAYERS


def is_correlation_name(name: str) -> bool:
    return _key(name) in _CORRELATIONS


def hints_at_signs(name: str) -> bool:
    """Whether a name suggests signs, as ``vote_position`` and ``is_inhibition`` do."""
    words = [word for word in name_words(name) if len(word) > 3]
    return rank_of(name) == Rank.SIGN or any(
        word in _HINTS or word_weight(word) == -1 for word in words
    )


def named_ends(names: Sequence[str], *, weak: bool = True) -> list[tuple[int, int]]:
    """Find the pairs of columns whose names differ as ``source`` and ``target`` do.

    Returns the indices of the pairs with the fewest words, so that ``from, to`` beats
    ``from_type, to_type``. With `weak`, marks as in ``node1, node2`` count if no words do.
    """
    positions = {name_words(name): index for index, name in reversed(list(enumerate(names)))}
    may_be_series = len(names) > 3
    found = _pairs_differing_by(_END_WORDS, positions, may_be_series)
    if weak and not found:
        found = _pairs_differing_by(_END_MARKS, positions, may_be_series)
    fewest = min((size for size, _, _ in found), default=0)
    return sorted((source, target) for size, source, target in found if size == fewest)


def _pairs_differing_by(
    endings: Sequence[tuple[str, str]], positions: dict[tuple[str, ...], int], may_be_series: bool
) -> list[tuple[int, int, int]]:
    """The number of words, the source and the target of each pair of names that differ so."""

    def sibling(words: tuple[str, ...], old: str, new: str) -> int | None:
        return positions.get(tuple(new if word == old else word for word in words))

    return [
        (len(words), index, other)
        for words, index in positions.items()
        for first, second in endings
        if first in words and not "".join(words).isdigit()
        if (other := sibling(words, first, second)) is not None
        if not may_be_series or sibling(words, first, _LATER_MARKS.get(first, "")) is None
    ]


def name_one_kind(first: str, second: str) -> bool:
    """Whether two columns of ends may hold one kind of thing, for all that their names say.

    So may ``from, to``, ``x, y``, ``citing, cited`` and ``old_firm, new_firm``, but not
    ``user_id, item_id``.
    """
    words = [[it for it in name_words(name) if it not in ("id", "no")] for name in (first, second)]
    if named_ends([first, second]) or min(len("".join(it)) for it in words) < 3:
        return True
    return not {word[:3] for word in words[0]}.isdisjoint(word[:3] for word in words[1])


def are_edge_list_names(names: Sequence[str]) -> bool:
    """Whether the names plainly include the two ends, or the weights after two other columns."""
    return bool(named_ends(names, weak=False)) or any(map(is_weight_name, names[2:]))
