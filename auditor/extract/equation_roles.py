"""The role of an equation's result, told by the equation's shape."""

from __future__ import annotations

import regex

from auditor import patterns
from auditor.extract.context import Context
from auditor.extract.figures import PI, Expression, Number, Operand, Operation, Role, Tag, leaves
from auditor.extract.labels import Label
from auditor.extract.meaning import SAR_LIMITS, Meaning
from auditor.extract.numbers import Quantity
from auditor.extract.roles import UNIT_IN_LABEL, role_of
from auditor.rf import pi, units

_LIMIT_DIVISORS = ([1500], [300], [150], [200], [30], [40])  # the rules' f/1500 and its like


def result_of_formula(number: Number, label: Label, context: Context) -> Role | None:
    """A formula in words or symbols with only its result put in."""
    if number.step >= 1 or number.value in (1, *SAR_LIMITS) or not label.window.rstrip().endswith("="):
        return None
    formula = label.window.rstrip()[:-1].rpartition("=")[2][-140:]
    if context.about_sar and patterns.search(r"/.*(?:sqrt|√)\W*f[^.]*(?:\.\d[^.]*)?$", formula, regex.I):
        return Role.SAR_VALUE
    return Role.SUM if patterns.search(r"\p{L}\w*\)? ?/ ?\p{L}\w*\)? ?\+[^\n]*/ ?\p{L}\w*\W*$", formula) else None


def meaning_by_shape(
    quantity: Quantity, label: Label, subject: str, working: Expression, context: Context
) -> Meaning | None:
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
        against_one = patterns.match(r" *[<≤] ?1(?:\.0+)?(?![\d,]|\.\d| ?mW)", label.rest)
        return Meaning(Role.SUM, quantity.unit or units.ONE, text, frozenset({Tag.AGAINST_ONE} if against_one else ()))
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
            operands[0].number.value in SAR_LIMITS and operands[0].unit is None and _root_divides(working)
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


def _unbracketed(expression: Expression) -> Expression:
    while isinstance(expression, Operation) and expression.operator == "group":
        expression = expression.arguments[0]
    return expression


def _adds_fractions(expression: Expression) -> bool:
    expression = _unbracketed(expression)
    if not isinstance(expression, Operation) or expression.operator != "+" or any(expression.inverse):
        return False
    if any(_has(expression, operator) for operator in ("root", "log", "^")):
        return False
    plain_shares = all(
        isinstance(a, Operand) and (a.unit is units.PERCENT or (a.unit is None and a.number.value < 1))
        for a in map(_unbracketed, expression.arguments)
    )
    return plain_shares or any(map(_divides, expression.arguments))
