"""A working's factors put together again as the canonical formula for its result."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from auditor.bind import inputs, regulations
from auditor.bind.factors import Factor, without_sphere
from auditor.bind.literal import literal_terms, operand_figure
from auditor.bind.operands import SCALINGS, eirps_of, quoted_figure
from auditor.bind.scope import Scope, frequency_range
from auditor.bind.terms import Term, combine, constant, dearer, leaf
from auditor.extract.figures import Operand, Operation, Role, leaves
from auditor.rf import formulas, pi, units
from auditor.rf.units import Dimension, Unit


def as_density(factors: Sequence[Factor], scope: Scope, unit: Unit) -> Iterator[Term]:
    rest, seen = without_sphere(factors)
    if not seen or (30 not in seen and (377 in seen or 3770 in seen)):
        operand = rest[0].operand if seen and len(rest) == 1 else None
        if operand and (field := quoted_figure(operand, (Role.FIELD,), scope)) and field.unit is units.V_M:
            strength = leaf(operand_figure(operand, Role.FIELD, units.V_M, scope, field), units.V_M)
            yield from combine(formulas.density_of_field, "({0})² / 377 Ω", strength)
        return
    for radius, used, cost in _radii(rest, seen, scope):
        others = [factor for factor in rest if factor not in used]
        for eirp in eirps_of(
            [replace(f, after_slash=False) for f in others], scope, in_watts=radius.unit is units.METRE
        ):
            yield from combine(formulas.power_density, "{0} / (4π × ({1})²)", [eirp], [radius], cost=cost)


def _radii(
    factors: Sequence[Factor], seen: Sequence[float | str], scope: Scope
) -> Iterator[tuple[Term, Sequence[Factor], float]]:
    """The distance in a denominator, with the factors that it takes up."""
    if pi.INVERSE_SPHERE.name in seen or pi.SPHERE_AT_20CM.name in seen:
        yield constant(20, "20 cm"), (), 0
        return
    below = [f for f in factors if (f.power < 0 or f.after_slash) and f.operand]
    known = {round(term.value.value, 6) for term in inputs.distances(scope)}
    squared = [[f] for f in below if abs(f.power) == 2] or [
        [a, b] for a, b in itertools.pairwise(below) if a.operand and b.operand and a.operand.number == b.operand.number
    ]
    for group in (
        squared[:1] or [[f] for f in below if f.bare not in SCALINGS or len(below) == 1 or f.bare in known][:1]
    ):
        operand = group[0].operand
        assert operand is not None
        readings = [(operand.number, 0.0)]
        if not squared and operand.number.value > 0:
            text, value = operand.number.text, operand.number.value
            readings = [
                (operand.number, 0.5),
                (
                    replace(operand.number, text=f"√{text}", value=math.sqrt(value)),
                    0.4 if math.sqrt(value * 1e4) % 1 == 0 else 0.9,
                ),
            ]
            if text.endswith("2") and text[:-1].strip("0.,") and "e" not in text.lower():
                readings.append(
                    (
                        replace(
                            operand.number, text=text[:-1], value=float(text[:-1].replace(",", ".").replace(" ", ""))
                        ),
                        0.3,
                    )
                )
            confirmed = [
                (number, 0.1)
                for number, _ in readings
                if {round(number.value, 6), round(number.value * 100, 6)} & (known | {20})
            ]
            readings = confirmed or readings
        for number, cost in readings:
            printed = operand.unit if operand.unit and operand.unit.dimension is Dimension.LENGTH else None
            in_metres = round(number.value * 100, 6) in known or (
                number.value < (15 if scope.target.unit is units.W_M2 else 3) and round(number.value, 6) not in known
            )
            for length, extra in (
                [(printed, 0.0)]
                if printed
                else [
                    (units.METRE if in_metres else units.CM, 0.0),
                    *([] if known or number.value > 19 else [(units.CM if in_metres else units.METRE, 0.6)]),
                ]
            ):
                for term in leaf(operand_figure(replace(operand, number=number), Role.DISTANCE, length, scope), length):
                    yield term, group, cost + extra


def as_safe_distance(factors: Sequence[Factor], scope: Scope, unit: Unit) -> Iterator[Term]:
    rest, seen = without_sphere(factors)
    if not seen and any(factor.bare == 30 for factor in factors):
        yield from _through_field(factors, scope, Role.FIELD)
    if not seen:
        return
    below = [
        factor for factor in rest if (factor.power < 0 or factor.after_slash) and factor.bare not in (1000, 10_000)
    ]
    above = [
        f
        for f in rest
        if f not in below and not (f.bare == 100 and f.power == 1 and any(abs(other.power) == 0.5 for other in factors))
    ]
    if len(below) > 1 or not above:
        return
    in_metres = unit is units.METRE
    if below and (operand := below[0].operand):
        quoted = quoted_figure(operand, (Role.LIMIT,), scope)
        printed = operand.unit or (quoted.unit if quoted and quoted.unit in (units.MW_CM2, units.W_M2) else None)
        usual = (
            [printed]
            if printed
            else [units.W_M2, units.MW_CM2]
            if in_metres and 3770 not in seen
            else [units.MW_CM2, units.W_M2]
        )
        limit = [
            term
            for rank, own in enumerate(usual)
            for term in leaf(operand_figure(operand, Role.LIMIT, own, scope, quoted), own, 0.8 * rank)
        ]
    else:
        limit = (
            literal_terms(below[0].node, False, scope)
            if below
            else [constant(1, "1 mW/cm²"), *dearer(regulations.limits_for(scope, Dimension.DENSITY)[:2], 0.5)]
        )
    in_decibels = [
        f
        for f in above
        if isinstance(f.node, Operation)
        and f.node.operator == "^"
        and f.power == 1
        and any(isinstance(p, Operand) and p.number.value == 20 for p in leaves(f.node)[-1:])
    ]
    for own in limit:
        if in_decibels:
            eirp = combine(lambda root: root**2, "({0})²", literal_terms(in_decibels[0].node, False, scope))
        else:
            eirp = eirps_of(above, scope, in_watts=own.unit is units.W_M2 or (30 in seen and in_metres))
        yield from combine(formulas.safe_distance, "√({0} / (4π × {1}))", eirp, [own])


def as_field(factors: Sequence[Factor], scope: Scope, unit: Unit) -> Iterator[Term]:
    if any(factor.bare == 30 for factor in factors) and unit.dimension is Dimension.E_FIELD:
        yield from _through_field(factors, scope, Role.DISTANCE)
    elif len(factors) == 2 and (ohms := next((f for f in factors if f.bare in (377, 3770) and f.power > 0), None)):
        operand = next(factor for factor in factors if factor is not ohms).operand
        own = units.W_M2 if ohms.bare == 377 else units.MW_CM2
        if operand:
            yield from combine(
                formulas.field_of_density,
                "√({0} × 377 Ω)",
                leaf(operand_figure(operand, Role.UNKNOWN, own, scope), own),
            )


def _through_field(factors: Sequence[Factor], scope: Scope, divisor: Role) -> Iterator[Term]:
    """√(30·P·G) over a distance gives the field; over a field, the distance."""
    thirty = next(factor for factor in factors if factor.bare == 30)
    below = [factor for factor in factors if factor.power < 0 and factor.operand and factor.bare != 1000]
    if len(below) != 1 or not (operand := below[0].operand):
        return
    unit = operand.unit or (
        units.V_M if divisor is Role.FIELD else units.METRE if operand.number.value < 10 else units.CM
    )
    eirp = eirps_of(
        [factor for factor in factors if factor is not thirty and factor is not below[0]], scope, in_watts=True
    )
    given = leaf(operand_figure(operand, divisor, unit, scope), unit)
    if divisor is Role.DISTANCE:
        yield from combine(formulas.electric_field, "√(30 × {0}) / {1}", eirp, given)
    else:
        yield from combine(
            lambda power, field: formulas.safe_distance(power, formulas.density_of_field(field)),
            "√(30 × {0}) / {1}",
            eirp,
            given,
        )


def as_sar_value(factors: Sequence[Factor], scope: Scope, unit: Unit) -> Iterator[Term]:
    below = [factor for factor in factors if factor.power == -1 and factor.bare != 1000]
    above = [factor for factor in factors if factor.power > 0]
    if len(below) != 1 or len(above) < 2 or not below[0].operand:
        return
    last = next(
        (f for f in above if f.power == 0.5 or (f.operand and f.operand.unit in (units.GHZ, units.MHZ))), above[-1]
    )
    if not last.operand:
        return
    length = below[0].operand.unit or units.MM
    distance = leaf(operand_figure(below[0].operand, Role.DISTANCE, length, scope), length)
    power = eirps_of([factor for factor in above if factor is not last], scope, in_watts=False)
    value = last.operand.number.value
    hertz = units.MHZ if value > 50 else units.GHZ
    figure = operand_figure(last.operand, Role.FREQUENCY, hertz, scope)
    known = [edge / 1000 for f in scope.index.of(Role.FREQUENCY)[:50] for edge in frequency_range(f)]
    is_frequency = (
        last.power == 0.5
        or last.operand.unit is not None
        or value > 2.39
        or any(abs(value - ghz) < 0.004 for ghz in known)
    )
    yield from combine(
        formulas.sar_value, "{0} / {1} × √({2})", power, distance, leaf(figure, hertz), cost=0.5 * (not is_frequency)
    )
    if last.power != 0.5:
        root = combine(lambda root: root**2 * 1000, "{0}", leaf(replace(figure, role=Role.UNKNOWN), units.ONE))
        yield from combine(formulas.sar_value, "{0} / {1} × {2}", power, distance, root, cost=0.5 * is_frequency)
