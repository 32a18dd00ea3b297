"""Numbers and places as findings print them."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Protocol

from auditor.readings.records import Calculation
from auditor.readings.terms import Term
from auditor.report import Finding
from auditor.rf.roles import Role
from auditor.rf.units import Unit

NAMES = {
    Role.DENSITY: "power density",
    Role.SAFE_DISTANCE: "safe distance",
    Role.BOUNDARY: "edge of the region",
    Role.FIELD: "field strength",
    Role.H_FIELD: "field strength",
    Role.SAR_LIMIT: "limit",
    Role.SAR_VALUE: "SAR test exclusion value",
    Role.EIRP: "EIRP",
    Role.ERP: "ERP",
    Role.SUM: "sum of ratios",
    Role.MAX_GAIN: "largest allowed gain",
}


def name_of(role: Role) -> str:
    return NAMES.get(role, role.public.replace("_", " "))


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
    figure, row = calculation.figure, calculation.fact.row
    number = calculation.section.split(" ")[0].rstrip(".")
    if row is None and number[:1].isdigit():
        return f"section {number}"
    if row and row.name:
        return f'the row "{calculation.section[calculation.section.rfind(row.name) :]}"'
    return f"another row ({figure.place})" if row else str(figure.place)


def assumptions(term: Term) -> str:
    """What a reading takes each of its figures to be."""
    known = [leaf for leaf in term.leaves() if leaf.role is not Role.OTHER]
    parts = [f"{leaf.text} is the {name_of(leaf.role)}" for leaf in known]
    if not parts:
        return "that its equation stands as it was printed" if term.arguments else f"that {term.text} applies"
    return f"that {', '.join(dict.fromkeys(parts))}, and no other factor applies"


class _Witness(Protocol):
    @property
    def kind(self) -> str: ...
    @property
    def text(self) -> str: ...


def witnessed(finding: Finding, witness: _Witness | None) -> Finding:
    if witness is None:
        return finding
    message, details = f"{finding.message} Witness: {witness.text}.", (*finding.details, ("witness", witness.text))
    return replace(finding, message=message, details=details, witness=witness.kind)


def as_one(findings: Sequence[Finding]) -> Finding:
    """The first of several findings of one fault, with the places of the others."""
    first, *others = findings
    more = f" The same holds in {len(others)} more place{'s' * (len(others) > 1)}." if others else ""
    return replace(first, message=first.message + more, related=tuple(own.place for own in others if own.place))
