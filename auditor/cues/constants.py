"""What a report prints of its method: formulas in symbols, and π, open or folded into a constant."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from auditor.cues.lexicon import phrases
from auditor.figures.equations import Arithmetic
from auditor.figures.expressions import Expression
from auditor.figures.numbers import Habit, read_at
from auditor.figures.sheet import Sheet
from auditor.place import Place
from auditor.rf import pi

_SAID = phrases("constants")


class Formula(NamedTuple):
    subject: str
    expression: Expression
    text: str
    place: Place


class PiConstant(NamedTuple):
    text: str
    form: pi.PiForm
    implied_pi: float
    place: Place


def read_formulas(sheet: Sheet, arithmetic: Sequence[Arithmetic]) -> Iterator[Formula]:
    for own in arithmetic:
        if own.symbolic and (subject := _SAID.subject.search(own.subject)):
            text = f"{subject[1]} = {sheet.words((own.start, own.end))}"
            yield Formula(subject[1], own.expression, text, sheet.place(own.start, own.end))


def read_constants(sheet: Sheet, habit: Habit) -> Iterator[PiConstant]:
    text = sheet.text
    for match in _SAID.candidate.finditer(text):
        before = text[max(match.start() - 50, 0) : match.start()].rpartition("\n")[2]
        after = text[match.end() : match.end() + 50].partition("\n")[0]
        value = 22 / 7 if "/" in match[0] else float(match[0].replace(",", "."))
        form = pi.INVERSE if value == 0.08 else pi.PI if "/" in match[0] else pi.form_of(value)
        has_unit = (own := read_at(text, match.start(), habit)) and own.unit and "\n" not in text[own.start : own.end]
        if form and not has_unit and _is_constant(form, value, before, after):
            yield PiConstant(match[0], form, form.implied_pi(value), sheet.place(*match.span()))
    of_field = _SAID.field_to_density.finditer(text) if _SAID.field_formula.search(text) else ()
    for match in list(_SAID.impedance.finditer(text)) or of_field:
        yield PiConstant(f"30/{match[1]}", pi.INVERSE, 377 / 120, sheet.place(*match.span(1)))


def _is_constant(form: pi.PiForm, value: float, before: str, after: str) -> bool:
    """A figure of the same digits (3.14 mW, a density of 0.0795) stands in another place of its equation."""
    is_a_factor = _SAID.multiplied_before.search(before) or _SAID.multiplied_after.match(after)
    side = f"{before.rpartition('=')[2]} {after.partition('=')[0]}"
    if form is pi.PI:
        is_in_place = _SAID.before_pi.search(before) or _SAID.after_pi.match(after)
        return bool(_SAID.defined.search(before) or (is_a_factor and is_in_place and "π" not in side))
    is_telling = value != 0.08 and (form is pi.INVERSE_SPHERE or _SAID.has_square.search(side))
    is_telling = is_telling or (form is pi.INVERSE_ROOT and _SAID.gives_a_distance.search(before))
    is_above = "=" in before + after and (is_telling or _SAID.has_symbols.search(side))
    fits = "/" in before.rpartition("=")[2] if form in (pi.FOUR_PI, pi.SPHERE_AT_20CM) else is_above
    return bool(is_a_factor and fits and not _SAID.has_pi.search(side))
