"""The approximations of π that a report prints, open or folded into a constant."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import regex

from auditor import patterns
from auditor.figures.numbers import Habit, read_at
from auditor.figures.sheet import Sheet
from auditor.place import Place
from auditor.rf import pi

_CANDIDATE = regex.compile(
    r"(?<![\d.,])(?:3[.,]14\d*|12[.,]5[67]\d*|502[4-7](?:[.,]\d+)?|0?[.,](?:282\d*|079[56]\d*|08|000199|0001989\d*)"
    r"|22 ?/ ?7)(?![.,]?\d)",
    regex.I,
)
_MULTIPLIED_BEFORE = regex.compile(r"(?:[*×/]|(?<!\p{L})x|4\)? ?)[\s(]*$", regex.I)
_MULTIPLIED_AFTER = regex.compile(r"[ )]*(?:[*×√]|x(?!\p{L})|\(? ?(?:P|EIRP|R|r|d)(?!\p{Ll}{2})|\( ?\d)")
_DEFINED = regex.compile(r"(?:π|\bpi\b|\bp(?= ?= ?3))[^\n\d]{0,30}$|^\s*=\s*$", regex.I)
_IMPEDANCE = regex.compile(r"(?<![\d.])30(?![.,]?\d)[^=;\n]{1,70}?/[\s(]*(?P<ohms>3770?)(?![.,]?\d)")
_FIELD_FORMULA = regex.compile(r"(?<![\d.])30 ?[*×x]? ?\(?P", regex.I)
_FIELD_TO_DENSITY = regex.compile(r"E\)? ?\^? ?2\)? ?/[\s(]*(?P<ohms>3770?)(?![.,]?\d)")


@dataclass(frozen=True, slots=True)
class PiConstant:
    text: str
    form: pi.PiForm
    implied_pi: float
    place: Place


def read_constants(sheet: Sheet, habit: Habit) -> Iterator[PiConstant]:
    text = sheet.text
    for match in _CANDIDATE.finditer(text):
        before = text[max(match.start() - 50, 0) : match.start()].rpartition("\n")[2]
        after = text[match.end() : match.end() + 50].partition("\n")[0]
        value = 22 / 7 if "/" in match[0] else float(match[0].replace(",", "."))
        form = pi.INVERSE if value == 0.08 else pi.PI if "/" in match[0] else pi.form_of(value)
        quantity = read_at(text, match.start(), habit)
        has_unit = quantity and quantity.unit and "\n" not in text[quantity.start : quantity.end]
        if form and not has_unit and _is_constant(form, value, before, after):
            yield PiConstant(match[0], form, form.implied_pi(value), sheet.place(*match.span()))
    found = list(_IMPEDANCE.finditer(text)) or (
        list(_FIELD_TO_DENSITY.finditer(text)) if _FIELD_FORMULA.search(text) else []
    )
    for match in found:
        yield PiConstant(f"30/{match['ohms']}", pi.INVERSE, 377 / 120, sheet.place(*match.span("ohms")))


def _is_constant(form: pi.PiForm, value: float, before: str, after: str) -> bool:
    """A figure of the same digits (3.14 mW, a density of 0.0795) stands in another place of its equation."""
    if form is pi.PI and _DEFINED.search(before):
        return True
    if not (_MULTIPLIED_BEFORE.search(before) or _MULTIPLIED_AFTER.match(after)):
        return False
    line = before + " " + after
    if form is pi.PI:
        return bool(
            patterns.search(r"(?<![\d.])(?:4|120)[ )]*[*×x]?[ (]*$|/[^=]*$", before, regex.I)
            or patterns.match(r"[ )]*[*×x] ?4(?![\d.])", after)
        ) and not patterns.search(r"π", regex.split("=", before)[-1] + regex.split("=", after)[0])
    own_side = regex.split("=", before)[-1] + " " + regex.split("=", after)[0]
    if patterns.search(r"π|\bpi\b|3\.14|377", own_side, regex.I):
        return False
    if form in (pi.FOUR_PI, pi.SPHERE_AT_20CM):
        return "/" in regex.split("=", before)[-1]
    symbolic = bool(patterns.search(r"(?<!\p{L})(?:P|G|PG|EIRP)|√|(?i:sqrt)|10 ?\^", own_side))
    return "=" in line and (
        symbolic
        or (value != 0.08 and form is pi.INVERSE_SPHERE)
        or (form is pi.INVERSE_ROOT and bool(patterns.search(r"\b[dr] ?= ?$", before, regex.I)))
        or (value != 0.08 and bool(patterns.search(r"\^ ?2|400", own_side)))
    )
