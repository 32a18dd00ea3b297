"""Numbers and places as findings print them."""

from __future__ import annotations

import math

from auditor.bind.calculation import Calculation
from auditor.extract.figures import Role
from auditor.rf.units import Unit

NAMES = {
    Role.DENSITY: "power density",
    Role.SAFE_DISTANCE: "safe distance",
    Role.FIELD: "field strength",
    Role.SAR_VALUE: "SAR test exclusion value",
    Role.EIRP: "EIRP",
    Role.ERP: "ERP",
    Role.SUM: "sum of ratios",
    Role.MAX_GAIN: "largest allowed gain",
}


def name_of(role: Role) -> str:
    return NAMES.get(role, role.replace("_", " "))


def rounded(value: float, digits: int = 3) -> str:
    """To so many significant digits, without an exponent where that is short enough."""
    if value == 0 or not 1e-7 <= abs(value) < 1e9:
        return f"{value:.{digits}g}"
    return f"{value:.{max(digits - 1 - math.floor(math.log10(abs(value))), 0)}f}"


def amount(base: float, unit: Unit, digits: int = 3) -> str:
    if unit.decibels:
        return f"{unit.from_base(base):.2f} {unit.symbol}" if base > 0 else f"−∞ {unit.symbol}"
    return f"{rounded(unit.from_base(base), digits)} {unit.symbol}".strip()


def stated(calculation: Calculation) -> str:
    return f"{calculation.figure.number.text} {calculation.unit.symbol}".strip()


def like_stated(base: float, calculation: Calculation) -> str:
    """A value in the unit, and about the precision, of a printed figure."""
    return amount(base, calculation.unit, min(max(calculation.figure.number.digits, 3), 5))


def where(calculation: Calculation) -> str:
    """A short name for the place of a calculation."""
    figure, row = calculation.figure, calculation.scope.row
    number = figure.section.split(" ")[0].rstrip(".")
    if row is None and number[:1].isdigit():
        return f"section {number}"
    if calculation.row_name:
        return f'the row "{calculation.row_name}"'
    return f"another row ({figure.place})" if row else str(figure.place)
