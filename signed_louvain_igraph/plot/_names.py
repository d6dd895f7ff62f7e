"""Turn names into short labels that can be drawn, and that differ wherever the names do."""

import itertools
import unicodedata
from collections import Counter
from collections.abc import Iterable

import numpy as np

# Longer names are cut, in characters, so that they leave room for the picture.
_LONGEST_LABEL = 20
# Controls, surrogates and unassigned code points: no font draws them, and XML forbids many.
_UNDRAWABLE = ("Cc", "Cs", "Cn")
_GAP = "\N{HORIZONTAL ELLIPSIS}"


def printable_names(names: Iterable[object]) -> list[str]:
    """Each name as one short line, which matplotlib will not take for a formula and SVG can hold.

    A long name keeps its start, and the places where it parts from the others.
    """
    texts = [str(name) for name in names]
    line_of = {text: _one_line(text) for text in texts}
    lines = sorted(set(line_of.values()))
    # How many characters each line shares with the next. Sorted lines share no more with any other.
    common = np.array([_common_length(*pair) for pair in itertools.pairwise(lines)], int)
    short = {
        line: line if len(line) <= _LONGEST_LABEL else _shortened(line, _partings(common, k))
        for k, line in enumerate(lines)
    }
    label_of = _numbered_if_alike({text: short[line] for text, line in line_of.items()})
    return [label_of[text].replace("$", r"\$") for text in texts]


def _one_line(text: str) -> str:
    """The text with single spaces, and a mark for each character that cannot be drawn."""
    return "".join(
        "\N{REPLACEMENT CHARACTER}" if unicodedata.category(character) in _UNDRAWABLE else character
        for character in " ".join(text.split())
    )


def _common_length(first: str, second: str) -> int:
    """How many characters two lines have in common at their start."""
    differing = (k for k, (a, b) in enumerate(zip(first, second, strict=False)) if a != b)
    return next(differing, min(len(first), len(second)))


def _partings(common: np.ndarray, k: int) -> list[int]:
    """The positions at which the k-th of the sorted lines first differs from some other one."""
    sides = [np.minimum.accumulate(side) for side in (common[:k][::-1], common[k:])]
    return np.unique(np.concatenate(sides)).tolist()


def _shortened(line: str, partings: list[int]) -> str:
    """Keep the characters nearest to the start and to each parting, as many as fit.

    Before a parting, only the rest of its own word is worth keeping.
    """
    # A line that is the start of another parts from it by ending.
    anchors = sorted({0, *(min(parting, len(line) - 1) for parting in partings)})
    kept: set[int] = set()
    for distance, anchor in itertools.product(range(_LONGEST_LABEL), anchors):
        wanted = [anchor + distance] if anchor + distance < len(line) else []
        if distance <= anchor and line[anchor - distance : anchor].isalnum():
            wanted.append(anchor - distance)
        for position in wanted:
            if len(_with_gaps(line, kept | {position})) <= _LONGEST_LABEL:
                kept.add(position)
    return _with_gaps(line, kept)


def _with_gaps(line: str, kept: set[int]) -> str:
    """The characters at the kept positions, with an ellipsis for each run of two or more others."""
    pieces = []
    for last, position in itertools.pairwise([-1, *sorted(kept), len(line)]):
        pieces.append(_GAP if position - last > 2 else line[last + 1 : position])
        pieces.append(line[position : position + 1])
    return "".join(pieces)


def _numbered_if_alike(label_of: dict[str, str]) -> dict[str, str]:
    """Number the labels that several names still share, as when they differ only in spaces."""
    uses, numbered = Counter(label_of.values()), dict(label_of)
    taken = set(uses)
    for text in sorted(text for text, label in label_of.items() if uses[label] > 1):
        candidates = (_with_number(label_of[text], number) for number in itertools.count(1))
        numbered[text] = next(label for label in candidates if label not in taken)
        taken.add(numbered[text])
    return numbered


def _with_number(label: str, number: int) -> str:
    room = _LONGEST_LABEL - len(mark := f" ({number})")
    return (label if len(label) <= room else label[: room - 1].rstrip(_GAP) + _GAP) + mark
