"""The role of a number in running text, where decoys and rule quotations stand among the figures."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import regex

from auditor import patterns
from auditor.extract import vocabulary as v
from auditor.extract.context import Context
from auditor.extract.equation_roles import meaning_by_shape, result_of_formula
from auditor.extract.equations import Arithmetic
from auditor.extract.figures import Figure, Role, Tag
from auditor.extract.labels import WORKING, Label
from auditor.extract.meaning import SAR_LIMITS, Meaning
from auditor.extract.numbers import Quantity
from auditor.extract.refinements import REFINEMENTS
from auditor.extract.roles import UNIT_IN_LABEL, dimension_of, role_of, units_in
from auditor.rf import units
from auditor.rf.units import Dimension, Unit

_ASSIGNS = regex.compile(r"(?:[:=]|\bis|\bof|\bbe|\bto|\bequals|[)\]]|\s\s|\n|gain|factor|ratio)[\s(\[]*$", regex.I)
_BARE_ROLES = (Role.GAIN, Role.DUTY, Role.RATIO, Role.SUM, Role.CHAINS, Role.REFLECTION, Role.SAR_VALUE, Role.MARGIN)


def meaning_of(
    quantity: Quantity,
    label: Label,
    subject: str,
    workings: Sequence[Arithmetic],
    previous: Figure | None,
    linked: bool,
    context: Context,
) -> Meaning | None:
    if not workings and _is_constant(quantity, label):
        return None
    if previous and linked and (twin := _as_twin(quantity, label, previous)):
        return twin
    if workings and (meaning := meaning_by_shape(quantity, label, subject, workings[0].expression, context)):
        return meaning
    if quantity.unit is None and not workings and (role := result_of_formula(quantity.number, label, context)):
        return Meaning(role, units.ONE, label.near)
    unit = quantity.unit or _unit_in_label(label, subject, bool(workings))
    if unit is None:
        return _bare_number(quantity, label, subject, previous, bool(workings), context)
    text = label.text
    if (
        unit.dimension in (Dimension.POWER, Dimension.DECIBEL, Dimension.SHARE)
        and role_of(subject, None)
        and not label.explained_after
    ):
        text = subject if len(subject) > 2 or workings else text
    role = role_of(text, unit) or (
        role_of(label.after, unit) if unit.dimension in (Dimension.DECIBEL, Dimension.SHARE) else None
    )
    if role is None:
        return None
    meaning = Meaning(role, unit, text)
    refine = REFINEMENTS.get(role)
    return refine(meaning, quantity, label, previous, bool(workings)) if refine else meaning


def _is_constant(quantity: Quantity, label: Label) -> bool:
    """As in "Pi = 3.1416" or "ERP = power + gain - 2.15 dB"."""
    if quantity.unit is units.DB and quantity.number.value == units.DIPOLE_GAIN_DB:
        return bool(patterns.search(r"\w [-+] $", label.near[-12:]))
    return quantity.unit is None and bool(patterns.search(r"(?:\bpi|π) ?=\s*$", label.near[-12:], regex.I))


def _as_twin(quantity: Quantity, label: Label, previous: Figure) -> Meaning | None:
    unit, before = quantity.unit, previous.unit
    gain = previous.role in (Role.GAIN, Role.MAX_GAIN)
    is_base = quantity.number.text == "10" and not label.after
    if (
        unit is None
        and gain
        and before is not units.NUMERIC
        and patterns.search(r"[=(]|or|  ", label.near)
        and not is_base
    ):
        unit = units.NUMERIC
    elif unit is None and previous.role is Role.DUTY:
        unit = units.ONE
    if (
        unit is None
        or unit is before
        or (patterns.match(r"\s*\(?e\.?i?\.?r\.?p", label.after, regex.I) and previous.role is Role.POWER)
    ):
        return None
    expected = before.dimension if before and before is not units.DB else dimension_of(previous.role)
    if unit.dimension is not expected and not (unit is units.DB and previous.role in (Role.GAIN, Role.DUTY)):
        return None
    role = previous.role
    if role in (Role.EIRP, Role.ERP) and (
        named := patterns.match(r"\s*\(?e\.?(i)?\.?r\.?p\b(?!.*[=:])", label.after, regex.I)
    ):
        role = Role.EIRP if named[1] else Role.ERP
    return Meaning(role, unit, previous.label, previous.tags - {Tag.CUT_OFF}, restates=role is previous.role)


def _unit_in_label(label: Label, subject: str, has_working: bool) -> Unit | None:
    """The unit of "Gain (dBi): 2", "dBm  Output power  17" or "17  Output power (dBm)"."""
    near = label.near.replace(WORKING, "")
    if label.explained_after and (named := units_in(label.after)):
        return named[0]
    if patterns.match(r" for (?:1|10)\b", label.rest):
        return None
    for text in (subject if has_working or "=" in near else "", near):
        found = list(UNIT_IN_LABEL.finditer(text))
        if not found:
            continue
        rest = text[found[-1].end() :]
        bracketed = patterns.search(r"[(\[]\s?$|\bin $", text[: found[-1].start()])
        if patterns.match(r" ?/ ?\d", rest):
            continue
        if patterns.fullmatch(r"[\s)\]]*(?:[(\[]\w{1,5}[)\]])?[\s:=]*", rest) or (
            (bracketed or not text[: found[-1].start()].strip())
            and len(rest.split()) < 7
            and patterns.search(r"(?:[:=]|\s\s)\s*$", rest)
        ):
            return v.unit_of(found[-1]["unit"])
    if not patterns.search(r"\p{L}", near.rpartition("\n")[2]) and (
        following := UNIT_IN_LABEL.search(f"{label.after} {label.rest}"[:70])
    ):
        return v.unit_of(following["unit"]) if label.text == label.after and label.spaced_after else None
    return None


def _bare_number(
    quantity: Quantity, label: Label, subject: str, previous: Figure | None, has_working: bool, context: Context
) -> Meaning | None:
    number = quantity.number
    near = label.near.replace(WORKING, "")
    if (
        context.about_sar
        and number.value in SAR_LIMITS
        and previous
        and previous.role is Role.SAR_VALUE
        and len(near) < 40
    ):
        return Meaning(Role.SAR_LIMIT, units.ONE, near + label.after)
    text = (
        label.after
        if label.explained_after
        else subject
        if subject and role_of(subject, None)
        else regex.split(r"[,;]|\n(?=[^\n]*\p{L})", near)[-1][-90:]
    )
    alone_on_line = patterns.search(r"\n *$", near)
    if not has_working and (
        not _ASSIGNS.search(near)
        or v.COMPARISON.search(near)
        or (alone_on_line and (len(text.split()) > 6 or patterns.search(r"\p{L}{3}", label.rest)))
    ):
        return None
    if patterns.search(r"\) ?\($", near) or patterns.match(r" ?C\.?F\.?R", label.rest):
        return None  # a paragraph of a rule: 1.1307(b)(3)
    role = role_of(text.strip(" \n:=("), None)
    if role is None or number.low is not None:
        return None
    if role is Role.SAR_VALUE or (role is Role.LIMIT and context.about_sar):
        if not context.about_sar or (number.step >= 1 and number.value != 3) or number.value > 99:
            return None
        is_limit = number.value in SAR_LIMITS and v.THRESHOLD.search(text)
        return (
            Meaning(Role.SAR_LIMIT, units.ONE, text)
            if is_limit
            else Meaning(Role.SAR_VALUE, units.ONE, text)
            if role is Role.SAR_VALUE
            else None
        )
    assigned = bool(patterns.search(r"(?:[:=]|\s\s)\s*$", near))
    if role in (Role.RATIO, Role.SUM):
        return (
            Meaning(role, units.ONE, text)
            if number.step < 1 and number.value != 1 and number.value < 50 and (assigned or v.RATIO.search(text))
            else None
        )
    if role in _BARE_ROLES:
        close = assigned or patterns.search(r"(?:gain|factor|cycle|ratio)\W*(?:\w+\W+){0,2}$", text, regex.I)
        numeric = role is Role.GAIN and (
            has_working
            or patterns.search(r"numer|linear|ratio|factor", text, regex.I)
            or patterns.search(r"numeric\w* gain[^\d]*$", label.sentence, regex.I)
            or patterns.match(r" ?\(=? ?-?[\d.,]+ ?\[?dB", label.rest)
        )
        if (
            role is Role.DUTY
            and (ratio := patterns.match(r" ?[:/] ?(\d+(?:\.\d+)?)", label.rest))
            and number.value == 1
            and float(ratio[1]) > 0
        ):
            return Meaning(
                role, units.ONE, text, number=replace(number, text=f"1{ratio[0]}", value=1 / float(ratio[1]), step=1e-9)
            )
        return Meaning(role, units.NUMERIC if numeric else None, text) if close and number.value < 1e6 else None
    if patterns.match(r" ?[x×*/+] ?[\d(]", label.rest):
        return None
    if role in (Role.LIMIT, Role.THRESHOLD) and number.step >= 1 and not patterns.search(r"[:=]\s*$", near):
        return None  # the page number of a heading in the contents
    if (
        assigned
        and len(text.split()) <= 5
        and role is not Role.FIELD
        and (role is not Role.DENSITY or (number.step < 1 and (has_working or v.DENSITY_NAMED.search(text))))
    ):
        return Meaning(role, None, text)
    return None
