"""Whether OCR, and not the lab, may have made a figure wrong."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import regex

from auditor.figures.numbers import Number
from auditor.readings.records import Calculation
from auditor.readings.terms import stated_interval
from auditor.rf.interval import Interval


def may_be_misread(calculation: Calculation, tolerance: float) -> bool:
    """Whether one misread digit, or a lost point or sign, in a figure read by OCR would make the calculation fit."""
    term, figure = calculation.term, calculation.figure
    if term is None:
        return False
    slack = min(tolerance, 0.001)
    if figure.place.ocr and any(
        _meets(term.value, number, calculation, slack) for number in _misreadings(figure.number)
    ):
        return True
    for part in term.leaves():
        if part.figure and part.figure.place.ocr and part.unit:
            for number in _misreadings(part.figure.number):
                try:
                    value = term.corrected({part.figure: part.unit.to_base(Interval.exact(number.value))})
                except ArithmeticError:
                    continue
                if value.miss(calculation.stated) <= slack:
                    return True
    return False


def _meets(value: Interval, number: Number, calculation: Calculation, slack: float) -> bool:
    try:
        return (
            value.miss(stated_interval(replace(calculation.figure, number=number), calculation.role, calculation.unit))
            <= slack
        )
    except ArithmeticError:
        return False


def _misreadings(number: Number) -> Iterator[Number]:
    text = number.text.replace(",", ".").replace(" ", "")
    if not regex.fullmatch(r"-?[\d.]{1,15}", text):
        return
    variants = {
        text[:at] + digit + text[at + 1 :]
        for at, char in enumerate(text)
        if char.isdigit()
        for digit in ("", *"0123456789")
    }
    variants |= {text[:at] + extra + text[at:] for at in range(len(text) + 1) for extra in (".", "0", "1")} | {
        text.replace(".", ""),
        "-" + text,
    }
    for variant in variants - {text}:
        if regex.fullmatch(r"-?\d*\.?\d+", variant):
            yield Number(variant, float(variant), 10.0 ** -len(variant.partition(".")[2]))
