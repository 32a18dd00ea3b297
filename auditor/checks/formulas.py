"""Printed formulas and copies of the limits table, compared with the canonical ones by value, not by spelling."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from auditor.cues.constants import Formula
from auditor.cues.limit_tables import PrintedBand
from auditor.figures.expressions import PI, Expression, Operand, Operation, Symbol, leaves
from auditor.report import Finding, Severity
from auditor.rf.limits import DENSITY_LIMITS, Rules

_FUNCTIONS: dict[str, Callable[[float], float]] = {
    "root": math.sqrt,
    "log": math.log10,
    "antilog": lambda power: math.pow(10, power),
    "group": float,
}
_VARIABLES = {"P": "P", "EIRP": "P", "ERP": "P", "G": "G", "R": "R", "D": "R", "S": "S", "PD": "S", "E": "E"}


@dataclass(frozen=True, slots=True)
class _Canonical:
    text: str
    coefficient: float
    exponents: Mapping[str, float]


_CANONICAL = {
    ("S", "R"): _Canonical("S = P·G / (4πR²)", 1 / (4 * math.pi), {"P": 1, "G": 1, "R": -2}),
    ("S", "E"): _Canonical("S = E² / 377", 1 / (120 * math.pi), {"E": 2}),
    ("R", "S"): _Canonical("R = √(P·G / (4πS))", (4 * math.pi) ** -0.5, {"P": 0.5, "G": 0.5, "S": -0.5}),
    ("R", "E"): _Canonical("d = √(30·P·G) / E", 30**0.5, {"P": 0.5, "G": 0.5, "E": -1}),
    ("E", "R"): _Canonical("E = √(30·P·G) / d", 30**0.5, {"P": 0.5, "G": 0.5, "R": -1}),
}
# Reflection and ERP are allowed in the coefficient, and so is any power of ten for the units.
_ALLOWED_FACTORS = (1, 2.56, 4, 1.64, 1.64 * 2.56, 1.64 * 4)


def formula_findings(formulas: Sequence[Formula]) -> Iterator[Finding]:
    for formula in {formula.text: formula for formula in reversed(formulas)}.values():
        names = {
            _variable(part.name) for part in leaves(formula.expression) if isinstance(part, Symbol) and part is not PI
        }
        subject = _variable(formula.subject)
        canonical = next((form for (own, other), form in _CANONICAL.items() if own == subject and other in names), None)
        if (
            canonical is None
            or not names <= set(canonical.exponents)
            or ("P" in canonical.exponents and "P" not in names)
        ):
            continue
        shapes = [shape for loose in (False, True) if (shape := _shape(formula.expression, names, loose))]
        is_garbled = formula.text.count("(") != formula.text.count(")")
        if shapes and not is_garbled and not any(_is_equivalent(shape, canonical) for shape in shapes):
            lost = any(_may_be_lost(shape, canonical, formula.expression) for shape in shapes)
            if not lost or _lost_square(shapes, canonical):
                message = f"The formula {formula.text} is not equivalent to {canonical.text}" + (
                    "; its square may have been lost in conversion." if lost else "."
                )
                yield Finding(
                    code="formula-misprint",
                    severity=Severity.NOTE if lost else Severity.WARNING,
                    message=message,
                    place=formula.place,
                )


def _variable(name: str) -> str:
    return _VARIABLES.get(name.upper()) or _VARIABLES.get(name[0].upper() if name != "DC" else "", "?")


def _shape(expression: Expression, names: set[str], loose: bool) -> tuple[float, dict[str, float]] | None:
    """The coefficient and exponents of a product of powers, found by evaluating it; None for anything else."""
    ones = dict.fromkeys(names, 1.0)
    try:
        coefficient = _evaluate(expression, ones, loose)
        exponents = {name: math.log2(_evaluate(expression, ones | {name: 2.0}, loose) / coefficient) for name in names}
    except (ArithmeticError, ValueError):
        return None
    is_product = all(abs(exponent * 4 - round(exponent * 4)) < 1e-6 for exponent in exponents.values())
    return (
        (coefficient, {name: round(exponent, 2) for name, exponent in exponents.items()})
        if is_product and 0 < coefficient < math.inf
        else None
    )


def _evaluate(node: Expression, values: Mapping[str, float], loose: bool) -> float:
    if isinstance(node, Operand):
        return node.number.value
    if isinstance(node, Symbol):
        return math.pi if node is PI else values[_variable(node.name)]
    parts = [_evaluate(argument, values, loose) for argument in node.arguments]
    if node.operator == "+":
        return sum(-part if inverse else part for part, inverse in zip(parts, node.inverse, strict=True))
    if node.operator == "*":
        slash = node.inverse.index(True) if loose and any(node.inverse) else len(parts)
        return math.prod(
            1 / part if inverse or at > slash else part
            for at, (part, inverse) in enumerate(zip(parts, node.inverse, strict=True))
        )
    if node.operator == "^":
        return math.pow(*parts)
    return _FUNCTIONS[node.operator](parts[0])


def _is_equivalent(shape: tuple[float, dict[str, float]], canonical: _Canonical) -> bool:
    coefficient, exponents = shape
    root = canonical.exponents.get("P", 1)
    decades = (math.log10(coefficient / canonical.coefficient / factor**root) / root for factor in _ALLOWED_FACTORS)
    return all(canonical.exponents[name] == exponent for name, exponent in exponents.items()) and any(
        abs(d - round(d)) < 0.004 for d in decades
    )


def _may_be_lost(shape: tuple[float, dict[str, float]], canonical: _Canonical, expression: Expression) -> bool:
    """Whether a lost root, square, root bar or π would explain the difference."""
    _coefficient, exponents = shape
    if any(exponent * canonical.exponents[name] < 0 for name, exponent in exponents.items()):
        return False
    if any(abs(exponent) == 0.5 for exponent in canonical.exponents.values()):
        return not (_has_bracketed_root(expression) and _has_sphere(expression, canonical))
    return any(
        abs(exponent) == 1 < abs(canonical.exponents[name]) for name, exponent in exponents.items()
    ) or not _has_sphere(expression, canonical)


def _has_sphere(expression: Expression, canonical: _Canonical) -> bool:
    return any(
        part is PI or (isinstance(part, Operand) and part.number.value not in (1, 2, 4)) for part in leaves(expression)
    )


def _has_bracketed_root(node: Expression) -> bool:
    """A root whose brackets take in a division says exactly how far it reaches."""
    if not isinstance(node, Operation):
        return False
    if node.operator == "root":
        inner = node.arguments[0]
        while isinstance(inner, Operation) and inner.operator == "group":
            inner = inner.arguments[0]
        return isinstance(inner, Operation) and any(inner.inverse)
    return any(map(_has_bracketed_root, node.arguments))


def _lost_square(shapes: Sequence[tuple[float, dict[str, float]]], canonical: _Canonical) -> bool:
    return canonical.exponents.get("R") == -2 and all(abs(exponents["R"]) == 1 for _, exponents in shapes)


def limit_table_findings(bands: Sequence[PrintedBand]) -> Iterator[Finding]:
    faults = [(band, fault) for band in bands if (fault := _band_fault(band))]
    if faults:
        message = (
            "The report's copy of the limits table differs from 47 CFR 1.1310: "
            + "; ".join(dict.fromkeys(fault for _, fault in faults))
            + "."
        )
        yield Finding(
            code="limit-table-misprint",
            severity=Severity.NOTE,
            message=message,
            place=faults[0][0].place,
            related=tuple(band.place for band, _ in faults[1:]),
        )


def _band_fault(printed: PrintedBand) -> str | None:
    band = next((band for band in DENSITY_LIMITS[Rules.FCC, printed.tier].bands if band.low == printed.low), None)
    if band is None:
        return None
    if band.high != printed.high:
        return f"the {printed.tier} band from {band.low:g} MHz ends at {band.high:,g}, not {printed.high:,g}"
    if band.exponent == printed.exponent and math.isclose(band.coefficient, printed.coefficient):
        return None
    right = {0: f"{band.coefficient:g}", 1: f"f/{1 / band.coefficient:g}", -2: f"{band.coefficient:g}/f²"}[
        int(band.exponent)
    ]
    return f"the {printed.tier} limit for {band.low:g}–{band.high:,g} MHz is {right}, not {printed.text}"
