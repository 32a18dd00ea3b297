"""For each kind of figure, the ways to compute it from the figures printed before it."""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence

from auditor.bind import adjustments, inputs, regulations
from auditor.bind.exposures import density_readings, field_readings, safe_distance_readings, sar_value_readings
from auditor.bind.scope import Scope
from auditor.bind.shares import margin_readings, ratio_readings, sum_readings
from auditor.bind.terms import Term, combine, dearer, leaf, over, times
from auditor.extract.figures import Role
from auditor.extract.statements import Topic
from auditor.rf import formulas, units
from auditor.rf.limits import Tier
from auditor.rf.units import Dimension


def readings(scope: Scope) -> list[Term]:
    route = _ROUTES.get(scope.target.role)
    twin = scope.target.twin
    restated = leaf(twin, twin.unit, -1) if twin and twin.unit else []
    return [*restated, *(route(scope) if route else ())]


def missing_input(scope: Scope) -> str:
    """Why there is no reading."""
    role = scope.target.role
    needs = {
        "power": role in (Role.DENSITY, Role.SAFE_DISTANCE, Role.FIELD, Role.SAR_VALUE, Role.MAX_GAIN)
        and not inputs.printed_powers(scope),
        "antenna gain": role in (Role.DENSITY, Role.SAFE_DISTANCE, Role.FIELD)
        and not inputs.eirps(scope)
        and not inputs.gains(scope),
        "distance": role in (Role.DENSITY, Role.FIELD, Role.SAR_VALUE, Role.MAX_GAIN, Role.THRESHOLD)
        and not inputs.distances(scope),
        "frequency": role in (Role.SAR_VALUE, Role.LIMIT, Role.THRESHOLD) and not inputs.frequencies(scope),
        "limit": role in (Role.SAFE_DISTANCE, Role.MAX_GAIN, Role.RATIO)
        and not regulations.limits_for(scope, Dimension.DENSITY),
    }
    lacking = [name for name, lacks in needs.items() if lacks]
    return f"no {' or '.join(lacking)} was found for it" if lacking else "its inputs were not found"


def _power(scope: Scope) -> list[Term]:
    if scope.target.number.tolerance:
        return []  # a declared target
    terms = inputs.powers(scope, Role.POWER)
    if not terms:
        radiated = [*inputs.from_field(scope), *(inputs.powers(scope, Role.EIRP) if scope.view else ())]
        terms = [*over(radiated, inputs.gains(scope)), *dearer(radiated, 0.3)]
    return terms


def _eirp(scope: Scope) -> list[Term]:
    return inputs.eirps(scope)


def _gain(scope: Scope) -> list[Term]:
    target = scope.target
    if scope.view:
        own = [
            c
            for c in scope.near(Role.GAIN)
            if c.figure.unit
            and (c.figure.unit is not target.unit or inputs.column_number(c.figure) < inputs.column_number(target))
        ]
        own = [c for c in own if c.figure.twin is not target]
        own = [
            c
            for c in own
            if target.unit is units.NUMERIC
            or (c.figure.unit is not units.NUMERIC and inputs.column_number(c.figure) < inputs.column_number(target))
        ]
        candidates = own or (
            scope.far(Role.GAIN) if target.unit is units.NUMERIC and len(scope.near(Role.GAIN)) == 0 else []
        )
    else:
        candidates = [
            c
            for c in scope.far(Role.GAIN)
            if c.figure.order < target.order and (c.figure.unit is not units.NUMERIC or target.unit is units.NUMERIC)
        ]
    terms = list(inputs.as_terms([c for c in candidates if c.figure.unit], ()))
    converted = [term for term in terms if term.unit is not target.unit]
    same = [term for term in terms if term.unit is units.DBI]
    net = combine(operator.truediv, "({0} − {1})", terms, adjustments.factor_terms(scope, Role.LOSS), cost=0.5)
    return [*converted, *net, *(inputs.array_gains(same) if len(same) > 1 else ())]


def _limit(scope: Scope) -> list[Term]:
    terms = regulations.rule_limits(scope, scope.target.unit.dimension if scope.target.unit else Dimension.DENSITY)
    return regulations.of_tier(terms, Tier.GENERAL) if regulations.is_called_general(scope) else terms


def _max_gain(scope: Scope) -> list[Term]:
    power = inputs.powers(scope, Role.POWER)
    limit = regulations.limits_for(scope, Dimension.DENSITY)[:5]
    terms = combine(formulas.largest_gain, "{0} × 4π × ({1})² / {2}", limit, inputs.distances(scope)[:3], power)
    caps = inputs.as_terms(scope.find(Role.THRESHOLD), ())
    capped = over([*caps, *times(caps, inputs.dipole(scope))], power, cost=1)
    stated = inputs.base_value(scope.target) or 0
    may_be_capped = scope.index.mentions(Topic.GAIN_CAP) or scope.target.number.digits <= 2
    return [
        *(
            term.plus(0, "a cap on ERP or EIRP may set it" if may_be_capped and stated < term.value.value else "")
            for term in terms
        ),
        *capped,
    ]


_ROUTES: dict[Role, Callable[[Scope], Sequence[Term]]] = {
    Role.DENSITY: density_readings,
    Role.SAFE_DISTANCE: safe_distance_readings,
    Role.FIELD: field_readings,
    Role.SAR_VALUE: sar_value_readings,
    Role.POWER: _power,
    Role.EIRP: _eirp,
    Role.ERP: inputs.erps,
    Role.GAIN: _gain,
    Role.LIMIT: _limit,
    Role.THRESHOLD: regulations.threshold_readings,
    Role.RATIO: ratio_readings,
    Role.SUM: sum_readings,
    Role.MARGIN: margin_readings,
    Role.MAX_GAIN: _max_gain,
}
COMPUTED = frozenset(_ROUTES)
