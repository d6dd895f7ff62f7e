"""Put the labels of layers or times in order, as numbers, dates or a numbered series."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from datetime import datetime
from functools import partial
from typing import Any

import numpy as np

from ..._core.remarks import listing
from ..cells.parsing import guess_number, is_number
from ..cells.spellings import series_of
from ..report import Report

# Formats for strptime, with a space for every separator.
_DAYS = ("%d %m", "%m %d", "%d %b", "%d %B", "%b %d", "%B %d")
_MONTHS = ("%m", "%b", "%B")
_CLOCKS = ("", " %H:%M", " %H:%M:%S")
_WITH_YEAR = [
    *(
        f"{it} {year}{clock}"
        for it in _DAYS + _MONTHS
        for year in ("%Y", "%y")
        for clock in _CLOCKS
    ),
    *(f"%Y {it}" for it in _MONTHS),
]
_WITHOUT_YEAR = (*_DAYS, "%b", "%B")

Order = tuple[str, ...]


def order_labels(labels: list[str], report: Report) -> list[str]:
    """Sort labels, which are given in the order of the file.

    They may be readable in several ways, each with its own order. The order of the file stands if
    it is one of those. Otherwise, if the readings disagree, there is a warning.
    """
    if len(labels) < 2:
        return labels
    by_number, by_date = list(_number_orders(labels)), list(_date_orders(labels))
    orders = by_number + by_date
    if not orders:
        report.note(f"the labels keep the order of the file: {listing(labels)}")
    if not orders or tuple(labels) in orders:
        return labels
    if len(set(orders)) == 1:
        return list(orders[0])
    chosen = list(by_number[0]) if by_number else labels
    doubt = (
        "can be read in more than one way" if by_number else "may have the day or the month first"
    )
    report.warn(
        f"the labels {doubt}, and were taken in the order {listing(chosen, 4)}; write dates as "
        "year-month-day, or put the file in order"
    )
    return chosen


def _sorted_by(key: Callable[[str], Any], labels: list[str]) -> Order:
    return tuple(sorted(labels, key=key))


def _number_orders(labels: list[str]) -> Iterator[Order]:
    """The order under each reading as numbers: 2.5, a window 46-49, a series t10, an offset t-3."""
    if all(map(is_number, labels)):
        # A padded month, as in 01.2021, starts no decimal number.
        if not any(re.fullmatch(r"0\d[.,]\d\d(\d\d)?", label) for label in labels):
            yield _sorted_by(guess_number, labels)
    elif all(re.fullmatch(r"\d\d[-\u2013/]\d\d", label) for label in labels):
        yield _sort_year_windows(labels)
    elif _is_series(labels):
        yield _sorted_by(lambda label: list(map(int, re.findall(r"\d{1,18}", label))), labels)
    if offsets := _signed_offsets(labels):
        yield _sorted_by(offsets.__getitem__, labels)


def _signed_offsets(labels: list[str]) -> dict[str, int] | None:
    """The number in each label, if all are one word with an optional signed number: t-3, t, t+1."""
    words, offsets = set(), {}
    for label in labels:
        found = re.fullmatch(r"([^\d+-]+)([+-]?\d{1,18})?", label.replace("\u2212", "-"))
        if not found:
            return None
        words.add(found[1])
        offsets[label] = int(found[2] or 0)
    return offsets if len(words) == 1 else None


def _is_series(labels: list[str]) -> bool:
    """Whether the labels differ only in their numbers, and sorting by those is safe.

    With several numbers, only a leading year shows that the largest unit comes first.
    """
    is_alike = len(set(map(series_of, labels))) == 1
    return is_alike and all(re.fullmatch(r"\D*(\d+\D*|\d{4}.*)", label) for label in labels)


def _sort_year_windows(labels: list[str]) -> Order:
    """Sort windows of years, such as 98-01.

    Two-digit years wrap at a century, so the series starts after its longest gap.
    """
    labels = sorted(labels)
    years = [int(label[:2]) for label in labels]
    start = int(np.argmax(np.diff(years, prepend=years[-1] - 100)))
    return (*labels[start:], *labels[:start])


def _parse_date(form: str, label: str) -> datetime:
    text = re.sub(r"[-/., ]+", " ", label).strip()
    if form in _WITHOUT_YEAR:  # A leap year, so that 29 February exists.
        return datetime.strptime(f"{text} 2000", f"{form} %Y")
    return datetime.strptime(text, form)


def _date_orders(labels: list[str]) -> Iterator[Order]:
    """The order under each date format that fits all the labels."""
    for form in (*_WITH_YEAR, *_WITHOUT_YEAR):
        with suppress(ValueError):
            order = _sorted_by(partial(_parse_date, form), labels)
            start = order.index(labels[0])
            # Days without a year may run over New Year.
            wraps = form in _WITHOUT_YEAR and list(order[start:] + order[:start]) == labels
            is_in_order = wraps and _is_shorter_over_new_year(order, start, form)
            yield tuple(labels) if is_in_order else order


def _is_shorter_over_new_year(order: Order, start: int, form: str) -> bool:
    """Whether the days span no more if they start at ``order[start]`` and run over New Year."""
    first, last, before, after = (_parse_date(form, order[i]) for i in (0, -1, start - 1, start))
    return (after - before).days >= 366 - (last - first).days
