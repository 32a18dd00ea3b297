"""For each kind of figure, the ways to compute it from the figures printed before it."""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import combinations

from auditor.bind import inputs, regulations
from auditor.bind.scope import Candidate, Scope
from auditor.bind.terms import Term, combine, dearer, leaf, likeliest, over, times, total
from auditor.extract.figures import POWERS, Figure, Role, Row, Tag
from auditor.extract.statements import Topic
from auditor.rf import formulas, units
from auditor.rf.interval import Interval
from auditor.rf.limits import Tier
from auditor.rf.units import Dimension

_MAX_SUMMED = 14
_WHICH_ONES = "the report does not say which figures it adds"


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


def _nearby(scope: Scope, *roles: Role) -> list[Term]:
    """Results printed with the target: in its row, or shortly before it in the text."""
    if scope.view:
        candidates = [
            Candidate(c.figure, c.cost + _columns_apart(c.figure, scope.target) + scope.clash(c.figure))
            for c in scope.near(*roles)
        ]
    else:
        before, _ = scope.index.around(roles, scope.target.order, scope.target.order)
        candidates = [Candidate(figure, 0.15 * rank + scope.clash(figure)) for rank, figure in enumerate(before[:4])]
    return [
        term
        for c in candidates
        if c.figure.unit or c.figure.role is Role.DENSITY
        for term in leaf(c.figure, c.figure.unit or units.MW_CM2, c.cost)
    ]


def _columns_apart(figure: Figure, target: Figure) -> float:
    apart = inputs.column_number(target) - inputs.column_number(figure)
    return 0.03 * apart if apart > 0 else 0.3 - 0.03 * apart


def _column_sums(scope: Scope, role: Role, cost: float) -> list[Term]:
    """The target's own column added up over the rows above it, or another column over the rows that it spans."""
    terms: list[Term] = []
    for rank, rows in enumerate(scope.siblings()):
        figures = dict.fromkeys(f for row in rows for f in row.figures if f.role is role and f is not scope.target)
        for column in dict.fromkeys(figure.column for figure in figures):
            parts = [term for f in figures if f.column == column and f.unit for term in leaf(f, f.unit)]
            terms += total(parts, cost + 0.02 * rank + 0.2 * (column != scope.target.column))
    return terms


def _density(scope: Scope) -> list[Term]:
    has_own_power = scope.row is None or any(figure.role in POWERS for figure in scope.row.figures)
    terms = combine(formulas.power_density, "{0} / (4π × ({1})²)", inputs.radiated(scope), inputs.distances(scope))
    others = [
        term
        for term in _nearby(scope, Role.DENSITY)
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
    summed = _column_sums(scope, Role.DENSITY, 1 if has_own_power else 0)
    if Tag.TOTAL in scope.target.tags:
        summed += [
            *total((term for term in others if term.unit is scope.target.unit), 0.2),
            *_subset_sums(scope, Role.DENSITY),
        ]
    if (Tag.TOTAL in scope.target.tags or (scope.row and scope.row.total)) and not (scope.row and has_own_power):
        terms = dearer(terms, 2, _WHICH_ONES)
    fields = [term for term in _nearby(scope, Role.FIELD) if term.unit is units.V_M]
    return [
        *terms,
        *dearer(converted, 0.9),
        *summed,
        *combine(formulas.density_of_field, "({0})² / 377 Ω", fields, cost=1.2),
    ]


def _safe_distance(scope: Scope) -> list[Term]:
    eirp = inputs.radiated(scope)
    field_limits = combine(
        formulas.density_of_field,
        "({0})²/377 Ω",
        [t for t in regulations.limits_for(scope, Dimension.E_FIELD) if t.figure],
        cost=0.3,
    )
    other_unit = [
        term
        for term in _nearby(scope, Role.SAFE_DISTANCE)
        if scope.view and term.unit is not scope.target.unit and term.cost < 0.1
    ]
    limit = [*regulations.limits_for(scope, Dimension.DENSITY), *field_limits]
    return [*combine(formulas.safe_distance, "√({0} / (4π × {1}))", eirp, limit), *dearer(other_unit, 0.8)]


def _field(scope: Scope) -> list[Term]:
    electric = combine(formulas.electric_field, "√(30 × {0}) / {1}", inputs.radiated(scope), inputs.distances(scope))
    electric += combine(formulas.field_of_density, "√({0} × 377 Ω)", _nearby(scope, Role.DENSITY), cost=1.5)
    if scope.target.unit is not units.A_M:
        return electric
    printed = [term for term in _nearby(scope, Role.FIELD) if term.unit is units.V_M]
    return combine(formulas.magnetic_field, "{0} / 377 Ω", [*electric, *dearer(printed, 0.8)])


def compared_powers(scope: Scope) -> list[Term]:
    """What an exclusion or exemption is tested with: conducted power, or the EIRP or ERP."""
    conducted = inputs.powers(scope, Role.POWER)
    printed = [*inputs.powers(scope, Role.EIRP), *inputs.powers(scope, Role.ERP)]
    derived = [term for term in inputs.eirps(scope) if not term.figures(Role.EIRP)]
    return likeliest([*conducted, *printed, *dearer(derived, 0.6)], 24)


def _sar_value(scope: Scope) -> list[Term]:
    power = compared_powers(scope)
    rounded = combine(lambda mw: Interval.exact(round(mw.value + 1e-9)), "{0}, rounded,", power[:6], cost=0.9)
    return combine(
        formulas.sar_value,
        "{0} / {1} × √({2})",
        [*power, *rounded],
        inputs.distances(scope, portable=True)[:3],
        [replace(term, template=f"{term.value.value / 1000:g} GHz") for term in inputs.frequencies(scope)],
    )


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
    net = combine(operator.truediv, "({0} − {1})", terms, inputs.factor_terms(scope, Role.LOSS), cost=0.5)
    return [*converted, *net, *(inputs.array_gains(same) if len(same) > 1 else ())]


def _limit(scope: Scope) -> list[Term]:
    terms = regulations.rule_limits(scope, scope.target.unit.dimension if scope.target.unit else Dimension.DENSITY)
    return regulations.of_tier(terms, Tier.GENERAL) if regulations.is_called_general(scope) else terms


def _exposure_shares(scope: Scope) -> list[Term]:
    """Each result nearby as a share of its limit."""
    printed = _nearby(scope, Role.DENSITY)
    unrounded = dearer(likeliest(_density(scope), 12), 0.7) if scope.target.role is not Role.SUM else []
    shares = (
        over([*printed, *unrounded], regulations.limits_for(scope, Dimension.DENSITY))
        if printed or not scope.find(Role.THRESHOLD)
        else []
    )
    for field in _nearby(scope, Role.FIELD):
        plain = over(
            [field], regulations.limits_for(scope, field.unit.dimension if field.unit else Dimension.E_FIELD), cost=0.2
        )
        shares += [*plain, *combine(lambda share: share**2, "({0})²", plain, cost=-0.1)]
    if thresholds := inputs.as_terms(scope.find(Role.THRESHOLD), (units.MW,)):
        powers = compared_powers(scope)
        shares += over(powers, thresholds, cost=0.1 + bool(printed))
    return [*shares, *over(_nearby(scope, Role.SAR_VALUE), regulations.sar_limits(scope))]


def _ratio(scope: Scope) -> list[Term]:
    is_total = scope.row is not None and scope.row.total
    sums = [
        *_column_sums(scope, Role.RATIO, 0 if is_total else 1.5),
        *(_subset_sums(scope, Role.RATIO) if is_total else ()),
    ]
    shares = _exposure_shares(scope)
    if is_total and scope.row and not any(figure.role in (Role.DENSITY, *POWERS) for figure in scope.row.figures):
        shares = []
    return [*shares, *sums]


def _sum(scope: Scope) -> list[Term]:
    in_row = total(_nearby(scope, Role.RATIO)) if scope.view else []
    if scope.row:
        in_row += total(_row_shares(scope.row, scope), 0.1)
        limit = regulations.limits_for(scope, Dimension.DENSITY)[:1]
        in_row += over(total(_nearby(scope, Role.DENSITY)), limit, cost=0.5)
    spanned = [
        term
        for rows in scope.siblings()
        for term in total((share for row in rows for share in _row_shares(row, scope)), 0.4)
    ]
    return [
        *in_row,
        *_column_sums(scope, Role.RATIO, 0),
        *spanned,
        *_subset_sums(scope, Role.RATIO),
        *dearer(_exposure_shares(scope), 2, _WHICH_ONES),
    ]


def _row_shares(row: Row, scope: Scope, result: Role = Role.DENSITY) -> list[Term]:
    densities, printed_limits = (
        [term for f in row.figures if f.role is role and f.unit for term in leaf(f, f.unit)]
        for role in (result, Role.LIMIT)
    )
    paired = printed_limits if len(printed_limits) == len(densities) else printed_limits[:1] * len(densities)
    return [share for density, limit in zip(densities, paired, strict=False) for share in over([density], [limit])]


def _subset_sums(scope: Scope, role: Role) -> list[Term]:
    """Sums of earlier results: all of them, or the worst case of some radios. Only the first can prove an error."""
    before, _ = scope.index.around((role,), scope.target.order, scope.target.order)
    rows = scope.index.rows
    parts = [
        term
        for f in before
        if f.unit and not (f in rows and rows[f].total) and Tag.TOTAL not in f.tags
        for term in leaf(f, f.unit)
    ]
    if role is Role.RATIO and len(parts) < 2:
        densities, _ = scope.index.around((Role.DENSITY,), scope.target.order, scope.target.order)
        for figure in (f for f in densities[:40] if f.unit):
            own = _row_shares(rows[figure], scope)[:1] if figure in rows else []
            parts += own or over(
                leaf(figure, figure.unit or units.MW_CM2),
                regulations.limits_for(Scope(figure, scope.index), Dimension.DENSITY)[:1],
            )
        fields, _ = scope.index.around((Role.FIELD,), scope.target.order, scope.target.order)
        for row in dict.fromkeys(rows[figure] for figure in fields[:40] if figure in rows and not densities):
            parts += combine(lambda share: share**2, "({0})²", _row_shares(row, scope, Role.FIELD)[:1])
    terms = dearer(total(parts[::-1]), 0.5, "" if len(parts) == 2 else _WHICH_ONES) if len(parts) <= _MAX_SUMMED else []
    distinct = list({term.value.value: term for term in parts}.values())
    largest = sorted(distinct, key=lambda term: -term.value.value)[:_MAX_SUMMED]
    stated = inputs.base_value(scope.target) or 0
    for size in (2, 3, 4):
        subsets = sorted(
            combinations(largest, size), key=lambda subset: abs(sum(term.value.value for term in subset) - stated)
        )
        terms += [term.plus(0, _WHICH_ONES) for subset in subsets[:1] for term in total(subset, 1 + size / 10)]
    return terms


def _margin(scope: Scope) -> list[Term]:
    unit = scope.target.unit
    dimension = unit.dimension if unit else Dimension.SHARE
    if dimension is Dimension.DENSITY:
        pairs = regulations.limits_for(scope, dimension), _nearby(scope, Role.DENSITY)
    elif dimension is Dimension.LENGTH:
        pairs = inputs.distances(scope), _nearby(scope, Role.SAFE_DISTANCE)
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
    Role.DENSITY: _density,
    Role.SAFE_DISTANCE: _safe_distance,
    Role.FIELD: _field,
    Role.SAR_VALUE: _sar_value,
    Role.POWER: _power,
    Role.EIRP: _eirp,
    Role.ERP: inputs.erps,
    Role.GAIN: _gain,
    Role.LIMIT: _limit,
    Role.THRESHOLD: regulations.threshold_readings,
    Role.RATIO: _ratio,
    Role.SUM: _sum,
    Role.MARGIN: _margin,
    Role.MAX_GAIN: _max_gain,
}
COMPUTED = frozenset(_ROUTES)
