"""The readings of a result's share of its limit: ratios, their sums, and margins."""

from __future__ import annotations

import operator
from dataclasses import replace
from itertools import combinations

from auditor.bind import inputs, regulations
from auditor.bind.exposures import compared_powers, density_readings
from auditor.bind.scope import Scope
from auditor.bind.terms import Term, combine, dearer, leaf, likeliest, over, total
from auditor.bind.totals import WHICH_ONES, column_sums, results_nearby, row_shares, subset_sums
from auditor.extract.figures import POWERS, Role
from auditor.rf import units
from auditor.rf.units import Dimension


def _exposure_shares(scope: Scope) -> list[Term]:
    """Each result nearby as a share of its limit."""
    printed = results_nearby(scope, Role.DENSITY)
    unrounded = dearer(likeliest(density_readings(scope), 12), 0.7) if scope.target.role is not Role.SUM else []
    shares = (
        over([*printed, *unrounded], regulations.limits_for(scope, Dimension.DENSITY))
        if printed or not scope.find(Role.THRESHOLD)
        else []
    )
    for field in results_nearby(scope, Role.FIELD):
        plain = over(
            [field], regulations.limits_for(scope, field.unit.dimension if field.unit else Dimension.E_FIELD), cost=0.2
        )
        shares += [*plain, *combine(lambda share: share**2, "({0})²", plain, cost=-0.1)]
    if thresholds := inputs.as_terms(scope.find(Role.THRESHOLD), (units.MW,)):
        powers = compared_powers(scope)
        shares += over(powers, thresholds, cost=0.1 + bool(printed))
    return [*shares, *over(results_nearby(scope, Role.SAR_VALUE), regulations.sar_limits(scope))]


def ratio_readings(scope: Scope) -> list[Term]:
    is_total = scope.row is not None and scope.row.total
    sums = [
        *column_sums(scope, Role.RATIO, 0 if is_total else 1.5),
        *(subset_sums(scope, Role.RATIO) if is_total else ()),
    ]
    shares = _exposure_shares(scope)
    if is_total and scope.row and not any(figure.role in (Role.DENSITY, *POWERS) for figure in scope.row.figures):
        shares = []
    return [*shares, *sums]


def sum_readings(scope: Scope) -> list[Term]:
    in_row = total(results_nearby(scope, Role.RATIO)) if scope.view else []
    if scope.row:
        in_row += total(row_shares(scope.row, scope), 0.1)
        # Columns headed only by the names of radios.
        unnamed = [f for f in scope.row.figures if f.role is Role.UNKNOWN and f.unit in (None, scope.target.unit)]
        in_row += total((term for f in unnamed for term in leaf(f, scope.target.unit or units.ONE)), 0.1)
        limit = regulations.limits_for(scope, Dimension.DENSITY)[:1]
        in_row += over(total(results_nearby(scope, Role.DENSITY)), limit, cost=0.5)
    spanned = [
        term
        for rows in scope.siblings()
        for term in total((share for row in rows for share in row_shares(row, scope)), 0.4)
    ]
    return [
        *in_row,
        *_shares_of_added_densities(scope),
        *column_sums(scope, Role.RATIO, 0),
        *spanned,
        *dearer(subset_sums(scope, Role.RATIO), 0, WHICH_ONES if scope.near(Role.RATIO) else ""),
        *dearer(_exposure_shares(scope), 2, WHICH_ONES),
    ]


def _shares_of_added_densities(scope: Scope) -> list[Term]:
    """The right sum, where the printed one is to the digit that of some densities whose limits are not all 1."""
    number, rows = scope.target.number, scope.index.rows
    if scope.target.unit is not units.ONE or number.digits < 3 or not scope.index.of(Role.RATIO):
        return []
    own = (row_shares(rows[figure], scope) for figure in scope.index.of(Role.DENSITY)[:12] if figure in rows)
    shares = [found[0] for found in own if len(found) == 1]
    for subset in (subset for size in (2, 3) for subset in combinations(shares, size)):
        densities, limits = zip(*((part.value.value for part in share.arguments) for share in subset), strict=True)
        if abs(sum(densities) - number.value) < number.step / 2 and min(limits) < 1:
            return [replace(term, rule=Role.SUM) for term in total(subset, 0.3)]
    return []


def margin_readings(scope: Scope) -> list[Term]:
    unit = scope.target.unit
    dimension = unit.dimension if unit else Dimension.SHARE
    if dimension is Dimension.DENSITY:
        pairs = regulations.limits_for(scope, dimension), results_nearby(scope, Role.DENSITY)
    elif dimension is Dimension.LENGTH:
        pairs = inputs.distances(scope), results_nearby(scope, Role.SAFE_DISTANCE)
    elif dimension is Dimension.POWER and unit and not unit.decibels:
        pairs = inputs.as_terms(scope.find(Role.THRESHOLD), ()), compared_powers(scope)
    else:
        shares = likeliest(_exposure_shares(scope), 16)
        inverse = combine(lambda share: 1 / share, "1 / ({0})", shares)
        return [
            *inverse,
            *dearer(shares, 0.3),
            *combine(lambda share: -share + 1, "1 − {0}", shares, cost=-0.1 if unit is units.PERCENT else 0.5),
        ]
    return [*combine(operator.sub, "{0} − {1}", *pairs), *combine(lambda a, b: b - a, "{1} − {0}", *pairs, cost=0.2)]
