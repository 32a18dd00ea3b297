"""Signs that a converter has broken a figure or its equation, so that what we read is not what was printed."""

from __future__ import annotations

import re

from auditor.figures.figure import Working
from auditor.readings.records import Calculation

_POWER_OF_TEN = re.compile(r"\s*[x×*]\s*10(?![.,]?\d)")
_EXPONENT_BEFORE = re.compile(r"[)\]] ?1 ?/ ?\Z")
_ARITHMETIC_BEFORE = re.compile(r"(?:[×/+^√]|[\d)\]}]\s*[x*]|(?i:exp|sqrt|log))[\s(\[{]*\Z")
_ARITHMETIC_AFTER = re.compile(r"[\s)\]}]*(?:[×/^]|\*\s*[\d(])")
_OPENING, _CLOSING = re.compile(r"[\s(\[{]*\Z"), re.compile(r"[\s)\]}]*")
_REACH = 80  # characters


def damage_to(calculation: Calculation, text: str) -> str:
    """Empty where the text shows none."""
    figure, term = calculation.figure, calculation.term
    if figure.unit is None and _POWER_OF_TEN.match(text, figure.end):
        return "its power of ten stands apart from it"
    if _EXPONENT_BEFORE.search(text, max(figure.start - 5, 0), figure.start):
        return "it may be a part of an exponent"
    for working in figure.workings[:1]:
        if _ARITHMETIC_BEFORE.search(_before(working, text)) or _ARITHMETIC_AFTER.match(text, working.end):
            return "only a part of its equation was read"
        # A law needs no brackets, so a lab's own odd one is no matter there.
        is_by_law = term is not None and term.law is not None and "(" in text and ")" in text
        if not (is_by_law or _brackets_pair(working, text)):
            return "the brackets of its equation do not pair"
    return ""


def _before(working: Working, text: str) -> str:
    return text[max(working.start - _REACH, 0) : working.start]


def _brackets_pair(working: Working, text: str) -> bool:
    opening, closing = _OPENING.search(_before(working, text)), _CLOSING.match(text, working.end)
    assert opening and closing
    whole = opening[0] + text[working.start : closing.end()]
    return sum(map(whole.count, "([{")) == sum(map(whole.count, ")]}"))
