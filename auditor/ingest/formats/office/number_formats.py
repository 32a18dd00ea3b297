"""A cell's value as its number format shows it, spelt so that it reads one way only.

Thousands are not grouped, a negative value has a minus whatever marks it on the screen, and a fraction is a decimal.
"""

from __future__ import annotations

import math
import operator
from decimal import ROUND_HALF_UP, Context, Decimal
from fractions import Fraction

import regex

_SECTION = regex.compile(r'(?:"[^"]*"?|\\.?|[_*].|\[[^\]]*\]?|[^;])*+;')
_CONDITION = regex.compile(r"\[(<=|>=|<>|<|>|=) ?(-?\d*\.?\d+(?:[eE][+-]?\d{1,3})?)\]")
_PART = regex.compile(
    r'"(?<text>[^"]*)"?|\\(?<text>.)|\[\$(?<text>[^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*].'
    r"|(?<fraction>(?:[#0?,]++\\? )?[#0?]++/(?<denominator>[1-9]\d{0,8}|[#0?]++))"
    r"|(?<digits>General|@|(?=[.,]?[#0?])[#0?,]*+(?:\.[#0?]*+,*+)?(?:E[+-][#0]++)?)|(?<text>(?<bare>.))",
    regex.I,
)
_COMPARISONS = {
    "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge, "=": operator.eq, "<>": operator.ne,
}  # fmt: skip
_GENERAL_DIGITS = 9


def displayed(value: float, number_format: str) -> str:
    if not math.isfinite(value):
        return "#NUM!"
    parts = list(_PART.finditer(_section_for(value, number_format or "General")))
    size = abs(value) * 100 ** min(sum(part["bare"] == "%" for part in parts), 4)
    slots = [index for index, part in enumerate(parts) if part["digits"] or part["fraction"]]
    texts = [part["text"] or "" for part in parts]
    if not slots:
        return "".join(texts)
    first = parts[slots[0]]
    if len(slots) > 1:  # digits parted by literal text, as in 0\ 000.0
        number = _digits(size, "".join(parts[slot]["digits"] or "" for slot in slots))
    else:
        number = _digits(size, first["digits"]) if first["digits"] else _fraction(size, first["denominator"])
    before, after = "".join(texts[: slots[0]]), "".join(texts[slots[-1] + 1 :])
    if value < 0:
        if before.rstrip().endswith("(") and ")" in after:
            before, after = before.rstrip()[:-1], after.replace(")", "", 1)
        before, after = before.rstrip("-−–▲△ ") + " " * before[-1:].isalnum(), after.rstrip("-")
        number = "-" * bool(number.strip("0.")) + number
    return before + number + after


def _section_for(value: float, number_format: str) -> str:
    """Without conditions, the sections are for positive numbers, negative numbers and zero."""
    sections = [section[:-1] for section in _SECTION.findall(number_format + ";")][:3] or ["General"]
    usual = [(">=", 0.0)] if len(sections) == 2 else [(">", 0.0), ("<", 0.0)]
    for index, section in enumerate(sections):
        if condition := _CONDITION.search(section):
            sign, bound = condition[1], float(condition[2])
        elif index == len(sections) - 1:
            return str(section)
        else:
            sign, bound = usual[index]
        if _COMPARISONS[sign](value, bound):
            return str(section)
    return "General"


def _digits(size: float, pattern: str) -> str:
    if pattern.lower() in ("general", "@"):
        return f"{size:.{_GENERAL_DIGITS}g}"
    mantissa, scientific, _ = pattern.upper().partition("E")
    whole, _, decimals = mantissa.partition(".")
    scaling = sum(len(part) - len(part.rstrip(",")) for part in (whole, decimals))
    decimals = decimals.rstrip(",")[:30]
    exact = Decimal(f"{size:.15g}").scaleb(-3 * scaling)
    # With several places before the point, as in ##0.0E+0, the exponent is a multiple of their number.
    step = max(len(whole.replace(",", "")), 1)
    exponent = exact.adjusted() // step * step if scientific and exact else 0
    text = f"{exact.scaleb(-exponent).quantize(Decimal(10) ** -len(decimals), ROUND_HALF_UP, Context(prec=400)):f}"
    if optional := len(decimals) - len(decimals.rstrip("#?")):
        text = (text[:-optional] + text[-optional:].rstrip("0")).rstrip(".")
    return f"{text}E{exponent:+03}" if scientific else text


def _fraction(size: float, denominator: str) -> str:
    if denominator[0] in "#0?":
        shown = Fraction(size).limit_denominator(10 ** min(len(denominator), 9) - 1)
    else:
        shown = Fraction(math.floor(size * int(denominator) + 0.5), int(denominator))
    return f"{float(shown):.{_GENERAL_DIGITS if 10_000 % shown.denominator == 0 else 4}g}"
