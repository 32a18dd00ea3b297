"""Tell the numbers that only name something (a section, a rule, a channel, a column) from those that measure."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from auditor.figures.numbers import Quantity
from auditor.figures.spellings import NAMES, is_counted

_LAST_COUNTED = 300


def without_names(text: str, quantities: Sequence[Quantity]) -> list[Quantity]:
    naming = {at for own in (*NAMES.date.finditer(text), *NAMES.contents.finditer(text)) for at in range(*own.span())}
    kept = [own for own in quantities if _has_unit(text, own) or not (own.start in naming or _is_name(text, own))]
    numbering = set(_column_numbers(text, kept))
    return [own for at, own in enumerate(kept) if at not in numbering]


def _has_unit(text: str, own: Quantity) -> bool:
    """A unit in brackets may be that of a label which ends in a number, as in "Issue 5 (W/m²)"."""
    is_bracketed = text[own.end - 1] in ")]" and NAMES.cited.search(text, max(own.start - 20, 0), own.start)
    return own.unit is not None and not is_bracketed


def _is_name(text: str, own: Quantity) -> bool:
    number, before, after = own.number, text[max(own.start - 20, 0) : own.start], text[own.end : own.end + 5]
    so_far = before + number.text
    if NAMES.citation.fullmatch(number.text) or before[-1:] == "#" or NAMES.standard.search(so_far + after):
        return True
    if (before.rstrip(" :#\n")[-1:].isalpha() or "§" in before) and NAMES.cited.search(before):
        return not before.endswith(("\n", "  "))
    if 0 < number.value < 100 and not before.rpartition("\n")[2].strip() and NAMES.listed.match(text, own.start):
        return number.text[0] != "0"
    is_long = len(number.text) > 6 if number.low is None else "-0" in number.text
    if number.step == 1 and is_long and "," not in number.text:
        return " " not in number.text  # a serial or a telephone number
    if number.step != 1 or number.tolerance is not None:
        return False
    is_small = 0 <= number.value < _LAST_COUNTED and is_counted(text, own.start)
    is_mark = (after[:1] == ")" and NAMES.footnote_mark.search(before)) or NAMES.square_of_a_unit.search(so_far)
    return bool(is_small or is_mark or NAMES.counts.match(text, own.end) or NAMES.band.search(so_far))


def _column_numbers(text: str, quantities: Sequence[Quantity]) -> Iterator[int]:
    """1, 2, 3 … in a row: three in brackets, or five without."""
    for first in (at for at, own in enumerate(quantities) if own.number.text == "1" and not own.unit):
        end = first + 1
        while end < len(quantities) and quantities[end].number.text == str(end - first + 1):
            if text[quantities[end - 1].end : quantities[end].start].strip("()[]| \n"):
                break
            end += 1
        if end - first >= (3 if text.endswith(("(", "["), 0, quantities[first].start) else 5):
            yield from range(first, end)
