"""The readings of the headline results: density, safe distance, field strength and SAR value."""

from __future__ import annotations

from dataclasses import replace

from auditor.bind import inputs, regulations
from auditor.bind.scope import Scope
from auditor.bind.terms import Term, combine, dearer, likeliest, total
from auditor.bind.totals import WHICH_ONES, column_sums, results_nearby, subset_sums
from auditor.extract.figures import POWERS, Role, Tag
from auditor.rf import formulas, units
from auditor.rf.interval import Interval
from auditor.rf.units import Dimension


def density_readings(scope: Scope) -> list[Term]:
    has_own_power = scope.row is None or any(figure.role in POWERS for figure in scope.row.figures)
    terms = combine(formulas.power_density, "{0} / (4π × ({1})²)", inputs.radiated(scope), inputs.distances(scope))
    others = [
        term
        for term in results_nearby(scope, Role.DENSITY)
        if (scope.view and term.figure and term.figure.given == scope.target.given)
        or term.unit is not scope.target.unit
    ]
    converted = [
        term
        for term in others
        if scope.view
        and term.unit is not scope.target.unit
        and term.figure
        and inputs.column_number(term.figure) < inputs.column_number(scope.target)
    ]
    summed = column_sums(scope, Role.DENSITY, 1 if has_own_power else 0)
    if Tag.TOTAL in scope.target.tags:
        summed += [
            *total((term for term in others if term.unit is scope.target.unit), 0.2),
            *subset_sums(scope, Role.DENSITY),
        ]
    if (Tag.TOTAL in scope.target.tags or (scope.row and scope.row.total)) and not (scope.row and has_own_power):
        terms = dearer(terms, 2, WHICH_ONES)
    fields = [term for term in results_nearby(scope, Role.FIELD) if term.unit is units.V_M]
    return [
        *terms,
        *dearer(converted, 0.9),
        *summed,
        *combine(formulas.density_of_field, "({0})² / 377 Ω", fields, cost=1.2),
    ]


def safe_distance_readings(scope: Scope) -> list[Term]:
    eirp = inputs.radiated(scope)
    field_limits = combine(
        formulas.density_of_field,
        "({0})²/377 Ω",
        [t for t in regulations.limits_for(scope, Dimension.E_FIELD) if t.figure],
        cost=0.3,
    )
    other_unit = [
        term
        for term in results_nearby(scope, Role.SAFE_DISTANCE)
        if scope.view and term.unit is not scope.target.unit and term.cost < 0.1
    ]
    limit = [*regulations.limits_for(scope, Dimension.DENSITY), *field_limits]
    return [*combine(formulas.safe_distance, "√({0} / (4π × {1}))", eirp, limit), *dearer(other_unit, 0.8)]


def field_readings(scope: Scope) -> list[Term]:
    electric = combine(formulas.electric_field, "√(30 × {0}) / {1}", inputs.radiated(scope), inputs.distances(scope))
    electric += combine(formulas.field_of_density, "√({0} × 377 Ω)", results_nearby(scope, Role.DENSITY), cost=1.5)
    if scope.target.unit is not units.A_M:
        return electric
    printed = [term for term in results_nearby(scope, Role.FIELD) if term.unit is units.V_M]
    return combine(formulas.magnetic_field, "{0} / 377 Ω", [*electric, *dearer(printed, 0.8)])


def compared_powers(scope: Scope) -> list[Term]:
    """What an exclusion or exemption is tested with: conducted power, or the EIRP or ERP."""
    conducted = inputs.powers(scope, Role.POWER)
    printed = [*inputs.powers(scope, Role.EIRP), *inputs.powers(scope, Role.ERP)]
    derived = [term for term in inputs.eirps(scope) if not term.figures(Role.EIRP)]
    return likeliest([*conducted, *printed, *dearer(derived, 0.6)], 24)


def sar_value_readings(scope: Scope) -> list[Term]:
    power = compared_powers(scope)
    rounded = combine(lambda mw: Interval.exact(round(mw.value + 1e-9)), "{0}, rounded,", power[:6], cost=0.9)
    return combine(
        formulas.sar_value,
        "{0} / {1} × √({2})",
        [*power, *rounded],
        inputs.distances(scope, portable=True)[:3],
        [replace(term, template=f"{term.value.value / 1000:g} GHz") for term in inputs.frequencies(scope)],
    )
