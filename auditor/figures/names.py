"""Tell the numbers that only name something (a section, a rule, a channel, a column) from those that measure."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING

from auditor import datafiles

if TYPE_CHECKING:
    from auditor.figures.numbers import Quantity

_WORDS = datafiles.load("figures/names.toml")
_FLAGS = re.I | re.X
_CITED = re.compile(rf"(?<![^\W\d_])(?:{_WORDS['cited_after']})[ :#\n]{{0,3}}$", _FLAGS)
_CITATION = re.compile(_WORDS["citations"], _FLAGS)
_COUNTED = re.compile(rf"(?<![^\W\d_])(?:{_WORDS['counted_after']})[ ]$", _FLAGS)
_BAND = re.compile(rf"(?:{_WORDS['band_after']})[ ](?:{_WORDS['band_names']})$", _FLAGS)
_COUNTS = re.compile(_WORDS["counted_before"], _FLAGS)
_DATE = re.compile(
    r"(?<![\d.])\d{1,4}([-/])\d\d?\1\d{2,4}(?![\d.])"
    r"|\b(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[., ]{1,3}(?:\d\d?, ?)?(?:19|20)\d\d",
    re.I,
)
_LISTED = re.compile(
    r"\d\d?(?:\.\d\d?)?(?:[.)](?:\s|$)| {1,3}(?!Pass|PASS|Compl|Fail|Yes|YES|No\b)(?:[A-Z][A-Za-z]{2}|RF ))"
)
_OF_A_STANDARD = re.compile(r"\d\d: ?(?:19|20)\d\d(?:\D.{0,4})?\Z|(?<![\d.])(?:47 ?CFR.?|1999/519.?)\Z", re.S)
_SQUARE_OF_A_UNIT = re.compile(r"/ ?c?m\s2\Z")
_CONTENTS = re.compile(r"(?:Contents?|CONTENTS?)\s{0,300}(?i:page)?(?:\s{0,300}\n.{3,250} {6}\d{1,3}(?= *\n)){3,}")
_LAST_COUNTED = 300


def is_counted(text: str, start: int) -> bool:
    """Whether a number that starts here would be that of a band, a channel or the like."""
    return _COUNTED.search(text, max(start - 14, 0), start) is not None


def without_names(text: str, quantities: Sequence[Quantity]) -> list[Quantity]:
    naming = {at for own in (*_DATE.finditer(text), *_CONTENTS.finditer(text)) for at in range(*own.span())}
    kept = [own for own in quantities if _has_unit(text, own) or not (own.start in naming or _is_name(text, own))]
    numbering = _column_numbers(text, kept)
    return [own for at, own in enumerate(kept) if at not in numbering]


def _has_unit(text: str, own: Quantity) -> bool:
    """A unit in brackets may be that of a label which ends in a number, as in "Issue 5 (W/m²)"."""
    is_bracketed = text[own.end - 1] in ")]" and _CITED.search(text, max(own.start - 20, 0), own.start)
    return own.unit is not None and not is_bracketed


def _is_name(text: str, own: Quantity) -> bool:
    number, start = own.number, own.start
    before = text[max(start - 20, 0) : start]
    if (
        _CITATION.fullmatch(number.text)
        or before[-1:] == "#"
        or _OF_A_STANDARD.search(before + number.text + text[own.end : own.end + 5])
    ):
        return True
    if not before[-1:].isdigit() and before.rstrip(" :#\n")[-1:].isalpha() | ("§" in before) and _CITED.search(before):
        return not before.endswith(("\n", "  "))
    if 0 < number.value < 100 and not before.rpartition("\n")[2].strip() and _LISTED.match(text, start):
        return number.text[0] != "0"
    if (
        number.step == 1
        and (len(number.text) > 6 if number.low is None else "-0" in number.text)
        and "," not in number.text
    ):
        return " " not in number.text  # a serial or a telephone number
    if number.step != 1 or number.tolerance is not None:
        return False
    if _SQUARE_OF_A_UNIT.search(before + number.text):
        return True
    is_mark = before.endswith("(") and text[own.end : own.end + 1] == ")" and before[-2:-1] not in (" ", "\n")
    return (
        (is_mark and not before[-2:-1].isdigit())
        or (0 <= number.value < _LAST_COUNTED and is_counted(text, start))
        or bool(_COUNTS.match(text, own.end) or (number.value >= 700 and _BAND.search(before + number.text)))
    )


def _column_numbers(text: str, quantities: Sequence[Quantity]) -> set[int]:
    """1, 2, 3 … in a row: three in brackets, or five without."""
    found: set[int] = set()
    for first, own in enumerate(quantities):
        if own.number.text != "1" or own.unit:
            continue
        count = 1
        while first + count < len(quantities) and quantities[first + count].number.text == str(count + 1):
            if text[quantities[first + count - 1].end : quantities[first + count].start].strip("()[]| \n"):
                break
            count += 1
        if count >= (3 if text[own.start - 1 : own.start] in ("(", "[") else 5):
            found.update(range(first, first + count))
    return found
