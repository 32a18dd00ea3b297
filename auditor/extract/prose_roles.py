"""The role of a number in running text, where decoys and rule quotations stand among the figures."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import regex

from auditor import patterns
from auditor.extract import vocabulary as v
from auditor.extract.context import Context
from auditor.extract.equations import Arithmetic
from auditor.extract.figures import PI, POWERS, Expression, Figure, Number, Operand, Operation, Role, Tag, leaves
from auditor.extract.labels import WORKING, Label
from auditor.extract.numbers import Quantity
from auditor.extract.roles import UNIT_IN_LABEL, dimension_of, distance_role, is_usual_limit, role_of, units_in
from auditor.extract.rule_tables import is_rule_edge
from auditor.rf import pi, units
from auditor.rf.units import Dimension, Unit

_WEAK = frozenset({Tag.WEAK})
_ASSIGNS = regex.compile(r"(?:[:=]|\bis|\bof|\bbe|\bto|\bequals|[)\]]|\s\s|\n|gain|factor|ratio)[\s(\[]*$", regex.I)
_BARE_ROLES = (Role.GAIN, Role.DUTY, Role.RATIO, Role.SUM, Role.CHAINS, Role.REFLECTION, Role.SAR_VALUE, Role.MARGIN)
_RULE_RANGE = regex.compile(
    r"(?:below|above|from|to) (?:(?:20|48|300) ?MHz|(?:6|1\.5) ?GHz)|6 ?GHz (?:and|or) above", regex.I
)
_DELIVERS_AT_MOST = v.words(
    r"(?:deliver|transmit|produc|output|radiat|emit|generat)\w*\s+(?:at\s+most|up\s+to|no\s+more\s+than)"
)
_LIMIT_DIVISORS = ([1500], [300], [150], [200], [30], [40])  # the rules' f/1500 and its like
_SAR_LIMITS = (3, 7.5)
_RULE_DISTANCES_CM = (5, 20, 40)


@dataclass(frozen=True, slots=True)
class Meaning:
    """`restates` says that the number gives the figure before it in another unit."""

    role: Role
    unit: Unit | None
    label: str
    tags: frozenset[Tag] = frozenset()
    restates: bool = False
    number: Number | None = None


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
    if workings and (meaning := _by_shape(quantity, label, subject, workings[0].expression, context)):
        return meaning
    if quantity.unit is None and not workings and (role := _result_of_formula(quantity.number, label, context)):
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
    refine = _REFINEMENTS.get(role)
    return refine(meaning, quantity, label, previous, bool(workings)) if refine else meaning


def _is_constant(quantity: Quantity, label: Label) -> bool:
    """As in "Pi = 3.1416" or "ERP = power + gain - 2.15 dB"."""
    if quantity.unit is units.DB and quantity.number.value == units.DIPOLE_GAIN_DB:
        return bool(patterns.search(r"\w [-+] $", label.near[-12:]))
    return quantity.unit is None and bool(patterns.search(r"(?:\bpi|π) ?=\s*$", label.near[-12:], regex.I))


def _result_of_formula(number: Number, label: Label, context: Context) -> Role | None:
    """A formula in words or symbols with only its result put in."""
    if number.step >= 1 or number.value in (1, *_SAR_LIMITS) or not label.window.rstrip().endswith("="):
        return None
    formula = label.window.rstrip()[:-1].rpartition("=")[2][-140:]
    if context.about_sar and patterns.search(r"/.*(?:sqrt|√)\W*f[^.]*(?:\.\d[^.]*)?$", formula, regex.I):
        return Role.SAR_VALUE
    return Role.SUM if patterns.search(r"\p{L}\w*\)? ?/ ?\p{L}\w*\)? ?\+[^\n]*/ ?\p{L}\w*\W*$", formula) else None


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


def _by_shape(quantity: Quantity, label: Label, subject: str, working: Expression, context: Context) -> Meaning | None:
    """The role of an equation's result where its unit is missing, or wrong as in a SAR value given in mW."""
    operands = [leaf for leaf in leaves(working) if isinstance(leaf, Operand)]
    text = f"{label.sentence} {subject}"
    values = [operand.number.value for operand in operands]
    if (
        quantity.unit in units.DENSITY_UNITS
        and _divides(working)
        and values[1:] in _LIMIT_DIVISORS
        and values[0] >= 300
    ):
        return Meaning(Role.LIMIT, quantity.unit, text)
    if quantity.unit is units.DBI and PI in leaves(working) and _has(working, "log"):
        return Meaning(Role.MAX_GAIN, quantity.unit, text)
    if quantity.unit not in (None, units.MW, units.PERCENT, units.W_KG):
        return None
    if _adds_fractions(working) and quantity.unit is not units.MW:
        return Meaning(Role.SUM, quantity.unit or units.ONE, text)
    has_pi = PI in leaves(working) or any(
        pi.form_of(operand.number.value) or operand.number.value in (377, 3770) for operand in operands
    )
    compared = patterns.match(
        r"[\s(,]*(?:[<≤]|which|is )?[^\n]{0,22}?(?<![\d.])(?:3(?:\.0+)?|7\.5)(?![\d.]\d)",
        label.after + " " + label.rest,
    )
    if (
        context.about_sar
        and not has_pi
        and 2 <= len(operands) <= 5
        and _divides(working)
        and quantity.unit is not units.PERCENT
    ):
        starts_with_limit = (
            operands[0].number.value in _SAR_LIMITS and operands[0].unit is None and _root_divides(working)
        )
        if quantity.unit is units.W_KG:
            return None
        if starts_with_limit or _root_divides(working):
            return Meaning(Role.THRESHOLD, units.MW, text)
        has_mm = any(operand.unit is units.MM for operand in operands)
        if len(operands) >= 3 and (has_mm or _has(working, "root") or (compared and quantity.unit is None)):
            return Meaning(Role.SAR_VALUE, units.ONE, text)
    if quantity.unit is None and has_pi and not UNIT_IN_LABEL.search(subject):
        is_distance = role_of(subject, None) is Role.DISTANCE or _has(working, "root")
        return Meaning(Role.SAFE_DISTANCE if is_distance else Role.DENSITY, None, text)
    return None


def _has(expression: Expression, operator: str) -> bool:
    return isinstance(expression, Operation) and (
        expression.operator == operator or any(_has(a, operator) for a in expression.arguments)
    )


def _divides(expression: Expression) -> bool:
    return isinstance(expression, Operation) and (
        (expression.operator == "*" and any(expression.inverse)) or any(map(_divides, expression.arguments))
    )


def _root_divides(expression: Expression) -> bool:
    if not isinstance(expression, Operation):
        return False
    if expression.operator == "*" and any(
        inverse and _has(a, "root") for a, inverse in zip(expression.arguments, expression.inverse, strict=True)
    ):
        return True
    return any(map(_root_divides, expression.arguments))


def _adds_fractions(expression: Expression) -> bool:
    while isinstance(expression, Operation) and expression.operator == "group":
        expression = expression.arguments[0]
    if not isinstance(expression, Operation) or expression.operator != "+" or any(expression.inverse):
        return False
    if any(_has(expression, operator) for operator in ("root", "log", "^")):
        return False
    plain_shares = all(
        isinstance(a, Operand) and (a.unit is units.PERCENT or (a.unit is None and a.number.value < 1))
        for a in expression.arguments
    )
    return plain_shares or any(map(_divides, expression.arguments))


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
        and number.value in _SAR_LIMITS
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
        is_limit = number.value in _SAR_LIMITS and v.THRESHOLD.search(text)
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


def _frequency(
    meaning: Meaning, quantity: Quantity, label: Label, previous: Figure | None, has_working: bool
) -> Meaning | None:
    number, scale = quantity.number, meaning.unit.scale if meaning.unit else 1
    if is_rule_edge(number.value * scale) and (number.low is None or is_rule_edge(number.low * scale)):
        if number.low is not None or number.value * scale != 1500:
            return None if number.low is not None or not patterns.search(r"[:=]\s*$|\s\s$", label.near) else meaning
        return replace(meaning, tags=_WEAK)
    names_a_band = meaning.unit is units.GHZ and number.digits <= 2 and number.low is None
    return replace(meaning, tags=_WEAK) if names_a_band else meaning


def _distance(
    meaning: Meaning, quantity: Quantity, label: Label, previous: Figure | None, has_working: bool
) -> Meaning | None:
    number, unit = quantity.number, meaning.unit
    cm = number.value * (unit.scale if unit else 1)
    if (
        number.low is not None
        or patterns.match(rf"\.? (?:of )?{v.NOT_A_DISTANCE.pattern}|\.? of coax", label.rest, regex.I)
        or patterns.match(r"\s*[x×*]\s*\d", label.rest)
    ):
        return None
    if unit is units.METRE and cm in (100, 300, 1000) and previous and previous.role is Role.MEASURED_FIELD:
        return replace(meaning, role=Role.TEST_DISTANCE)
    if has_working:
        return replace(meaning, role=Role.SAFE_DISTANCE)
    is_boundary = cm % 1 and patterns.search(r"limit is (?:met|reached)", label.near)
    if v.COMPARISON.search(label.near) and not is_boundary:
        return None if unit is units.MM and cm in _RULE_DISTANCES_CM else replace(meaning, tags=_WEAK)
    if unit is units.MM and cm <= 5:
        quoted = patterns.search(r"(?:threshold|allowed) at\W*$|for\W*$|-\s?$", label.near, regex.I) and cm == 5
        return (
            None
            if quoted
            else replace(
                meaning, tags=_WEAK if patterns.match(r"\s*is (?:applied|used) to", label.after) else frozenset()
            )
        )
    text = label.sentence if len(label.near.split()) < 5 and not label.explained_after else meaning.label
    if patterns.search(
        r"(?:\bat|@)\s*(?:a (?:\w+ ){0,2}distance of|[rd] ?=|the)?\s*$", label.near, regex.I
    ) and not patterns.search(r"reach|met|equal|limit", label.near):
        return meaning
    if not v.DISTANCE.search(f"{text} {label.after}") and not patterns.search(
        r"reach|is met|equals? the|limit at", text
    ):
        if cm % 1 and unit is not units.MM:
            return replace(meaning, role=Role.SAFE_DISTANCE, tags=_WEAK)
        return None if unit is units.METRE and number.step >= 1 else replace(meaning, tags=_WEAK)
    role, tags = distance_role(text, number, unit)
    return Meaning(role, unit, text, tags)


def _exposure(
    meaning: Meaning, quantity: Quantity, label: Label, previous: Figure | None, has_working: bool
) -> Meaning | None:
    """A density or a field strength: the result, or the limit that it is compared with."""
    result = Role.DENSITY if meaning.unit and meaning.unit.dimension is Dimension.DENSITY else Role.FIELD
    if quantity.number.low is not None:
        return None
    if is_usual_limit(quantity.number, meaning.unit) and not (has_working and quantity.number.step < 0.01):
        return replace(meaning, role=Role.LIMIT)
    if v.COMPARISON.search(label.near) and previous and previous.role is result:
        return replace(meaning, role=Role.LIMIT)
    if patterns.match(r"\s*\(?(?:\w+ ){0,2}limit\b(?! ?[=:(]| of| is)", label.after, regex.I) and not patterns.match(
        r"\s*\(?(?:is|and|which|against|below|within|meets)", label.after
    ):
        return replace(meaning, role=Role.LIMIT)
    if result is Role.FIELD and meaning.role is result:
        if not v.FIELD.search(meaning.label.strip(" =")) and not has_working:
            return None
        if (
            quantity.number.value < 0.5
            and meaning.unit is units.V_M
            and patterns.search(r"=\s*$", label.near)
            and patterns.search(r"\d", label.sentence)
        ):
            return replace(meaning, role=Role.MEASURED_FIELD)
    return meaning


def _power(
    meaning: Meaning, quantity: Quantity, label: Label, previous: Figure | None, has_working: bool
) -> Meaning | None:
    if meaning.unit is units.DB:
        return None if quantity.number.value < 4 else replace(meaning, unit=units.DBM, tags=_WEAK)
    if not has_working and _RULE_RANGE.search(f"{label.near[-50:]} {label.rest[:40]}"):
        return None  # a threshold quoted from the rule
    is_own_maximum = _DELIVERS_AT_MOST.search(label.near) and not v.THRESHOLD.search(label.sentence)
    if v.COMPARISON.search(label.near) and not is_own_maximum:
        if previous and previous.role in POWERS and len(label.near) < 60:
            return replace(meaning, role=Role.THRESHOLD)
        return replace(meaning, role=Role.THRESHOLD, tags=_WEAK)
    after = label.after.strip(" (")
    if patterns.match(r"(?:\w+ ){0,2}(?:threshold|limit)\b(?! ?[=:(])", after, regex.I) and not patterns.match(
        r"is|and|which|against|below", after
    ):
        return replace(meaning, role=Role.THRESHOLD)
    if not patterns.search(r"[=:]", after) and not label.spaced_after:
        for pattern, role in ((v.EIRP, Role.EIRP), (v.ERP, Role.ERP)):
            if pattern.match(regex.sub(r"^(?:peak|average|max\w*|of) ", "", after, flags=regex.I)):
                return replace(meaning, role=role)
    return meaning


def _tolerance(
    meaning: Meaning, quantity: Quantity, label: Label, previous: Figure | None, has_working: bool
) -> Meaning | None:
    if meaning.unit is units.DB and quantity.number.value > 4:
        return replace(meaning, role=Role.POWER, unit=units.DBM, tags=_WEAK)
    return meaning


def _share(
    meaning: Meaning, quantity: Quantity, label: Label, previous: Figure | None, has_working: bool
) -> Meaning | None:
    own_words = f"{label.near} {label.after}"
    named = has_working or v.RATIO.search(own_words) or v.LIMIT.search(own_words) or v.SUM.search(own_words)
    return None if not named or quantity.number.value == 100 or v.COMPARISON.search(label.near) else meaning


_REFINEMENTS = {
    Role.FREQUENCY: _frequency,
    Role.DISTANCE: _distance,
    Role.DENSITY: _exposure,
    Role.FIELD: _exposure,
    Role.LIMIT: _exposure,
    Role.POWER: _power,
    Role.EIRP: _power,
    Role.ERP: _power,
    Role.TOLERANCE: _tolerance,
    Role.RATIO: _share,
    Role.SUM: _share,
}
