"""The readings of arithmetic printed with the numbers put in.

Converters lose roots, squares, brackets and π. So a working is taken apart into its factors and put together again
as the canonical formula for its result; the literal reading stands beside that one.
"""

from __future__ import annotations

import itertools
import math
import operator
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

from auditor.bind import inputs, regulations
from auditor.bind.scope import Scope, frequency_range
from auditor.bind.terms import Term, combine, constant, dearer, leaf
from auditor.extract.figures import PI, POWERS, Expression, Figure, Number, Operand, Operation, Role, Symbol, leaves
from auditor.rf import formulas, pi, units
from auditor.rf.interval import Interval
from auditor.rf.units import Dimension, Unit

_SCALINGS = (10, 100, 1000, 10_000, 0.1, 0.01, 0.001)
_SPHERE_NUMBERS = (4, 30, 120, 377, 3770)
_GARBLED = "the equation is garbled"


@dataclass(frozen=True, slots=True)
class _Factor:
    """`power` is negative in the denominator; `after_slash`, where only lost brackets would put it there."""

    node: Expression
    power: float
    after_slash: bool = False

    @property
    def operand(self) -> Operand | None:
        return self.node if isinstance(self.node, Operand) else None

    @property
    def bare(self) -> float | None:
        return self.operand.number.value if self.operand and self.operand.unit is None else None


def working_readings(scope: Scope, unit: Unit) -> list[Term]:
    for working in scope.target.workings:
        reader = {
            Role.DENSITY: _density,
            Role.SAFE_DISTANCE: _safe_distance,
            Role.FIELD: _field,
            Role.SAR_VALUE: _sar_value,
        }.get(scope.target.role)
        shaped = list(reader(_factors(working), scope, unit)) if reader else []
        literal = _literal_readings(working, scope, unit)
        if scope.target.role is Role.DENSITY and shaped:
            literal = [term for term in literal if _squares_distance(working)]
        if shaped and all(map(_quotes_decibels, shaped)):
            literal = []  # right as arithmetic, and wrong as physics
        if scope.target.role in (Role.GAIN, Role.EIRP) and (over_dipole := _dbd_taken_for_dbi(working, scope)):
            return over_dipole
        if shaped or literal:
            return [
                *shaped,
                *dearer(
                    literal, 1 if reader else 0, _GARBLED if reader and not shaped and not _is_whole(working) else ""
                ),
            ]
    return []


def _quotes_decibels(term: Term) -> bool:
    """Whether a figure that the report prints in dBm or dBi is put in as a factor."""
    return any(figure.twin and figure.unit and figure.unit.decibels for figure in term.figures(*POWERS, Role.GAIN))


def _dbd_taken_for_dbi(working: Expression, scope: Scope) -> list[Term]:
    """The right reading of 10^(3/10) or P + 3 for a gain of 3 dBd, in a report that never makes up for the dipole."""
    values = [part.number.value for part in leaves(working) if isinstance(part, Operand)]
    gains = [f for f in scope.index.of(Role.GAIN)[:50] if f.unit and f.unit.decibels]
    if not gains or {(f.unit, f.number.value) for f in gains} != {(units.DBD, gains[0].number.value)}:
        return []
    figures = (figure for figure in scope.index.figures[:500] if figure.workings)
    operands = {p.number.value for f in figures for p in leaves(f.workings[0]) if isinstance(p, Operand)}
    if scope.index.of(Role.ERP, Role.DIPOLE) or operands & {1.64, 2.14, 2.15}:
        return []
    if scope.target.role is Role.GAIN and values == [10, gains[0].number.value, 10]:
        return leaf(gains[0], units.DBD)
    if scope.target.role is Role.EIRP and working_adds(working) and gains[0].number.value in values:
        as_printed = _literal_readings(working, scope, units.DBM)[:1]
        return combine(operator.mul, "{0} + {1}", as_printed, [constant(units.DIPOLE_GAIN, "2.15 (dBd to dBi)")])
    return []


def _squares_distance(working: Expression) -> bool:
    return any(abs(factor.power) == 2 for factor in _factors(working))


def _is_whole(working: Expression) -> bool:
    return isinstance(working, Operation) and (
        working.operator == "+" or (len(leaves(working)) == 2 and working.operator == "*" and not any(working.inverse))
    )


def _factors(node: Expression, power: float = 1, after_slash: bool = False) -> list[_Factor]:
    if isinstance(node, Operation):
        if node.operator in ("group", "root"):
            return _factors(node.arguments[0], power / (2 if node.operator == "root" else 1), after_slash)
        if node.operator == "*":
            slash = node.inverse.index(True) if any(node.inverse) else len(node.inverse)
            pairs = enumerate(zip(node.arguments, node.inverse, strict=True))
            return [
                f
                for at, (part, inverse) in pairs
                for f in _factors(part, -power if inverse else power, after_slash or (at > slash and not inverse))
            ]
        exponent = _plain_value(node.arguments[1]) if node.operator == "^" else None
        if (
            exponent in (2, 0.5)
            and exponent
            and not (isinstance(node.arguments[0], Operand) and node.arguments[0].number.text == "10" and exponent != 2)
        ):
            return _factors(node.arguments[0], power * exponent, after_slash)
    return [_Factor(node, power, after_slash)]


def _plain_value(node: Expression) -> float | None:
    terms = _literal(node, loose=False)
    return terms[0].value.value if terms else None


def _without_sphere(factors: Sequence[_Factor]) -> tuple[list[_Factor], list[float | str]]:
    """The factors apart from 4, π and the constants that stand for them; and which of those there were."""
    has_impedance = any(factor.bare in (377, 3770, 120) for factor in factors)
    has_pi = any(factor.node is PI for factor in factors)
    rest: list[_Factor] = []
    seen: list[float | str] = []
    for factor in factors:
        value, below = factor.bare, factor.power < 0 or factor.after_slash
        form = (
            (pi.INVERSE if value == 0.08 else pi.form_of(value))
            if value and not has_pi and not has_impedance and not any(isinstance(s, str) for s in seen)
            else None
        )
        if factor.node is PI or (
            form and below == (form.exact > 1) and (below or not any(f.bare == 4 and f.power < 0 for f in factors))
        ):
            seen.append(form.name if form else "π")
        elif (
            value in _SPHERE_NUMBERS
            and value
            and value not in seen
            and (below if value != 30 else has_impedance and not below)
            and (value != 4 or not has_impedance)
        ):
            seen.append(value)
        else:
            rest.append(factor)
    return rest, seen


def _density(factors: Sequence[_Factor], scope: Scope, unit: Unit) -> Iterator[Term]:
    rest, seen = _without_sphere(factors)
    if not seen or (30 not in seen and (377 in seen or 3770 in seen)):
        operand = rest[0].operand if seen and len(rest) == 1 else None
        if operand and (field := _quoted(operand, (Role.FIELD,), scope)) and field.unit is units.V_M:
            strength = leaf(_figure(operand, Role.FIELD, units.V_M, scope, field), units.V_M)
            yield from combine(formulas.density_of_field, "({0})² / 377 Ω", strength)
        return
    for radius, used, cost in _radii(rest, seen, scope):
        others = [factor for factor in rest if factor not in used]
        for eirp in _eirps([replace(f, after_slash=False) for f in others], scope, in_watts=radius.unit is units.METRE):
            yield from combine(formulas.power_density, "{0} / (4π × ({1})²)", [eirp], [radius], cost=cost)


def _radii(
    factors: Sequence[_Factor], seen: Sequence[float | str], scope: Scope
) -> Iterator[tuple[Term, Sequence[_Factor], float]]:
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
        squared[:1] or [[f] for f in below if f.bare not in _SCALINGS or len(below) == 1 or f.bare in known][:1]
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
                for term in leaf(_figure(replace(operand, number=number), Role.DISTANCE, length, scope), length):
                    yield term, group, cost + extra


def _eirps(factors: Sequence[_Factor], scope: Scope, in_watts: bool) -> list[Term]:
    """The product of a numerator's factors, in mW. Powers of ten that only change the unit are dropped."""
    kept = [f for at, f in enumerate(factors) if at == 0 or f.bare not in _SCALINGS]
    variants = [(factors, 0.0)] if len(kept) == len(factors) else [(factors, 0.0), (kept, 0.3)]
    if len(kept) < len(factors) and (
        in_watts or any(f.power < 0 or at > 1 for at, f in enumerate(factors) if f not in kept)
    ):
        variants = [(kept, 0.0), (factors, 0.3)]
    terms: list[Term] = []
    for own, cost in variants:
        power_at = next(
            (
                at
                for at, f in enumerate(own)
                if f.operand and f.operand.unit and f.operand.unit.dimension is Dimension.POWER
            ),
            None,
        )
        if power_at is None:
            power_at = next(
                (
                    at
                    for at, f in enumerate(own)
                    if f.operand and _quoted(f.operand, POWERS, scope) and not _quoted(f.operand, (Role.GAIN,), scope)
                ),
                0,
            )
        product: list[Term] = []
        for at, factor in enumerate(own):
            is_gain = at == (1 if power_at == 0 else 0)
            options = (
                _power(factor, scope, in_watts, alone=len(own) == 1)
                if at == power_at
                else _gain(factor, scope)
                if is_gain
                else _literal(factor.node, False, scope)
            )
            joined = (operator.truediv, "{0} / {1}") if factor.power < 0 else (operator.mul, "{0} × {1}")
            product = combine(*joined, product, options) if at else options
        terms += dearer(product, cost)
    return terms


def _power(factor: _Factor, scope: Scope, in_watts: bool, alone: bool) -> list[Term]:
    operand = factor.operand
    if operand is None:
        scaled = [constant(1000, "W")] if in_watts else []
        terms = _literal(factor.node, False, scope)
        return [*terms, *combine(operator.mul, "{0} {1}", terms, scaled, cost=0.2)]
    role = Role.EIRP if alone else Role.POWER
    if operand.unit and operand.unit.dimension is Dimension.POWER:
        return leaf(_figure(operand, role, operand.unit, scope, _quoted(operand, POWERS, scope)), operand.unit)
    if (quoted := _quoted(operand, POWERS, scope)) and quoted.unit:
        return leaf(_figure(operand, role, quoted.unit, scope, quoted), quoted.unit)
    usual, other = (units.WATT, units.MW) if in_watts else (units.MW, units.WATT)
    known = [term.value for term in inputs.printed_powers(scope)]
    terms = [
        term
        for unit, cost in ((usual, 0.0), (other, 0.7))
        for term in leaf(_figure(operand, role, unit, scope), unit, cost)
    ]
    confirmed = [replace(term, cost=0) for term in terms if any(value.miss(term.value) < 0.01 for value in known)]
    return confirmed or (terms if in_watts or scope.target.unit is units.W_M2 else terms[:1])


def _gain(factor: _Factor, scope: Scope) -> list[Term]:
    operand = factor.operand
    if operand is None or (operand.unit and operand.unit.dimension not in (Dimension.GAIN, Dimension.DECIBEL)):
        return _literal(factor.node, False, scope)
    quoted = _quoted(operand, (Role.GAIN,), scope)
    unit = operand.unit or (quoted and quoted.unit) or units.NUMERIC
    return leaf(_figure(operand, Role.GAIN, unit, scope, quoted), unit)


def _quoted(operand: Operand, roles: tuple[Role, ...], scope: Scope) -> Figure | None:
    """The figure that an operand repeats. One in dB counts only where no figure converts to the operand."""
    figures = [c.figure for c in scope.find(*roles) if c.figure.unit and c.figure.column != "operand"]
    same = [figure for figure in figures if figure.number.value == operand.number.value]
    linear = [figure for figure in same if figure.unit and not figure.unit.decibels]
    printed = Interval.around(operand.number.value, operand.number.step)
    converts = any(
        (value := inputs.base_value(f)) and Interval.exact(value).miss(printed) < 0.01 for f in figures if f not in same
    )
    return linear[0] if linear else same[0] if same and not converts and operand.number.value != 1 else None


def _safe_distance(factors: Sequence[_Factor], scope: Scope, unit: Unit) -> Iterator[Term]:
    rest, seen = _without_sphere(factors)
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
        quoted = _quoted(operand, (Role.LIMIT,), scope)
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
            for term in leaf(_figure(operand, Role.LIMIT, own, scope, quoted), own, 0.8 * rank)
        ]
    else:
        limit = (
            _literal(below[0].node, False, scope)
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
            eirp = combine(lambda root: root**2, "({0})²", _literal(in_decibels[0].node, False, scope))
        else:
            eirp = _eirps(above, scope, in_watts=own.unit is units.W_M2 or (30 in seen and in_metres))
        yield from combine(formulas.safe_distance, "√({0} / (4π × {1}))", eirp, [own])


def _field(factors: Sequence[_Factor], scope: Scope, unit: Unit) -> Iterator[Term]:
    if any(factor.bare == 30 for factor in factors) and unit.dimension is Dimension.E_FIELD:
        yield from _through_field(factors, scope, Role.DISTANCE)
    elif len(factors) == 2 and (ohms := next((f for f in factors if f.bare in (377, 3770) and f.power > 0), None)):
        operand = next(factor for factor in factors if factor is not ohms).operand
        own = units.W_M2 if ohms.bare == 377 else units.MW_CM2
        if operand:
            yield from combine(
                formulas.field_of_density, "√({0} × 377 Ω)", leaf(_figure(operand, Role.UNKNOWN, own, scope), own)
            )


def _through_field(factors: Sequence[_Factor], scope: Scope, divisor: Role) -> Iterator[Term]:
    """√(30·P·G) over a distance gives the field; over a field, the distance."""
    thirty = next(factor for factor in factors if factor.bare == 30)
    below = [factor for factor in factors if factor.power < 0 and factor.operand and factor.bare != 1000]
    if len(below) != 1 or not (operand := below[0].operand):
        return
    unit = operand.unit or (
        units.V_M if divisor is Role.FIELD else units.METRE if operand.number.value < 10 else units.CM
    )
    eirp = _eirps(
        [factor for factor in factors if factor is not thirty and factor is not below[0]], scope, in_watts=True
    )
    given = leaf(_figure(operand, divisor, unit, scope), unit)
    if divisor is Role.DISTANCE:
        yield from combine(formulas.electric_field, "√(30 × {0}) / {1}", eirp, given)
    else:
        yield from combine(
            lambda power, field: formulas.safe_distance(power, formulas.density_of_field(field)),
            "√(30 × {0}) / {1}",
            eirp,
            given,
        )


def _sar_value(factors: Sequence[_Factor], scope: Scope, unit: Unit) -> Iterator[Term]:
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
    distance = leaf(_figure(below[0].operand, Role.DISTANCE, length, scope), length)
    power = _eirps([factor for factor in above if factor is not last], scope, in_watts=False)
    value = last.operand.number.value
    hertz = units.MHZ if value > 50 else units.GHZ
    figure = _figure(last.operand, Role.FREQUENCY, hertz, scope)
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


def _literal_readings(working: Expression, scope: Scope, unit: Unit) -> list[Term]:
    """The arithmetic as it stands, in the result's unit or a neighbouring one."""
    operands = [part for part in leaves(working) if isinstance(part, Operand)]
    terms = [*_literal(working, False, scope), *dearer(_literal(working, True, scope), 0.3)]
    has_function = not _is_plain(working)
    in_decibels = (
        bool(operands)
        and not has_function
        and _is_whole(working)
        and isinstance(working, Operation)
        and working.operator == "+"
        and any(o.unit and o.unit.decibels for o in operands)
    )
    readings = [(unit, 0.0)]
    if unit.dimension is Dimension.POWER and (in_decibels or not unit.decibels):
        printed = next(
            (
                o.unit
                for o in operands
                if o.unit and o.unit.dimension is Dimension.POWER and bool(o.unit.decibels) == in_decibels
            ),
            None,
        )
        usual = units.DBM if in_decibels else printed or unit
        readings = [
            (printed or usual, 0.0),
            *(
                (other, 0.5)
                for other in (unit, units.MW, units.WATT, units.DBM)
                if other is not (printed or usual) and (other is not units.DBM or working_adds(working))
            ),
        ]
    elif unit in (units.PERCENT, units.ONE):
        fraction = (
            unit is units.PERCENT
            and not any(o.number.value == 100 or o.unit is units.PERCENT for o in operands)
            and not _is_whole_sum(working)
        )
        readings = [
            (units.ONE, 0.4 * (unit is units.PERCENT and not fraction)),
            (units.PERCENT, 0.4 * (fraction or unit is units.ONE)),
        ]
    elif unit.dimension in (Dimension.DENSITY, Dimension.LENGTH):
        readings += [
            (other, 0.6)
            for other in (
                (units.MW_CM2, units.W_M2) if unit.dimension is Dimension.DENSITY else (units.CM, units.METRE)
            )
            if other is not unit and scope.target.role is not Role.LIMIT
        ]
    mixes_decibels = (
        not in_decibels and not unit.decibels and not has_function and any(o.unit and o.unit.decibels for o in operands)
    )
    lost_exponent = any(o.number.text in ("102", "103") for o in operands) or (
        not has_function and unit.dimension is Dimension.GAIN
    )
    doubt = _GARBLED if mixes_decibels or lost_exponent or _is_garbled(working) else ""
    return [reading.plus(cost, doubt) for own, cost in readings for reading in combine(own.to_base, "{0}", terms)]


def working_adds(working: Expression) -> bool:
    return isinstance(working, Operation) and working.operator == "+"


def _is_whole_sum(working: Expression) -> bool:
    return (
        isinstance(working, Operation)
        and working.operator == "+"
        and all(isinstance(part, Operand) for part in working.arguments)
    )


def _is_plain(node: Expression) -> bool:
    return not isinstance(node, Operation) or (
        node.operator in ("+", "*", "group") and all(map(_is_plain, node.arguments))
    )


def _is_garbled(node: Expression) -> bool:
    """Whether numbers stand side by side without a sign, or a unit is unknown."""
    if isinstance(node, Operation):
        return node.sign_lost or any(map(_is_garbled, node.arguments))
    return isinstance(node, Operand) and node.unit is not None and node.unit.dimension is Dimension.FOREIGN


def _literal(node: Expression, loose: bool, scope: Scope | None = None) -> list[Term]:
    """`loose` puts everything after a slash in the denominator."""
    if isinstance(node, Symbol):
        return [constant(math.pi, "π")] if node is PI else []
    if isinstance(node, Operand):
        return _literal_operand(node, scope)
    parts = [_literal(argument, loose, scope) for argument in node.arguments]
    if node.operator in _FUNCTIONS:
        return combine(*_FUNCTIONS[node.operator], *parts)
    if node.operator == "^":
        return combine(_raised, "{0}^{1}", *parts)
    first_slash = node.inverse.index(True) if any(node.inverse) else len(parts)
    inverse = tuple(
        flag or (loose and node.operator == "*" and at > first_slash) for at, flag in enumerate(node.inverse)
    )
    signs = (" + ", " − ") if node.operator == "+" else (" × ", " / ")
    template = "".join(f"{signs[flag]}{{{at}}}" for at, flag in enumerate(inverse)).removeprefix(signs[0]).strip()
    if node.operator == "*" and any(isinstance(a, Operation) and a.operator == "^" for a in node.arguments):
        parts = [
            [constant(1e6, "10^6")] if isinstance(a, Operand) and a.number.text == "106" else part
            for a, part in zip(node.arguments, parts, strict=True)
        ]
    return combine(partial(_chained, node.operator, inverse), template, *(part[:1] for part in parts))


def _literal_operand(operand: Operand, scope: Scope | None) -> list[Term]:
    number = operand.number
    form = (
        pi.form_of(number.value)
        if operand.unit is None
        and number.value > 3
        and scope
        and scope.target.role in (Role.DENSITY, Role.SAFE_DISTANCE, Role.MAX_GAIN)
        else None
    )
    if form:
        return [constant(form.exact, form.name)]
    if scope is None or (number.step >= 1 and operand.unit is None):
        return [constant(number.value, number.text)] if math.isfinite(number.value) else []
    radius = 0 if number.step >= 1 or (number.value * 2) % 1 == 0 else number.step / 2
    scale = 0.01 if operand.unit is units.PERCENT and scope.target.role not in (Role.SUM, Role.RATIO) else 1
    figure = _figure(operand, Role.UNKNOWN, operand.unit, scope)
    value = Interval.around(number.value, radius) * scale
    quoted = next(
        (
            f
            for f in scope.index.of(Role.DENSITY, Role.LIMIT, Role.RATIO)[:200]
            if f.number.value == number.value and f.unit in (units.MW_CM2, units.ONE)
        ),
        None,
    )
    unique = quoted and number.value != 1 and scope.target.role in (Role.SUM, Role.RATIO)
    return (
        [Term(value, str(figure), figure=replace(figure, twin=quoted) if unique else figure, unit=operand.unit)]
        if value.finite
        else []
    )


def _chained(kind: str, inverse: Sequence[bool], *values: Interval) -> Interval:
    result = Interval.exact(0 if kind == "+" else 1)
    for value, flag in zip(values, inverse, strict=True):
        result = (
            (result - value if flag else result + value)
            if kind == "+"
            else (result / value if flag else result * value)
        )
    return result


def _raised(base: Interval, exponent: Interval) -> Interval:
    if base.value == 10:
        return exponent.apply(lambda power: math.pow(10, power))
    return base**exponent.value


_FUNCTIONS = {
    "group": (lambda value: value, "({0})"),
    "root": (lambda value: value**0.5, "√{0}"),
    "log": (lambda value: value.apply(math.log10), "log{0}"),
    "antilog": (lambda value: value.apply(lambda power: math.pow(10, power)), "10^{0}"),
}


def _figure(operand: Operand, role: Role, unit: Unit | None, scope: Scope, quoted: Figure | None = None) -> Figure:
    number: Number = operand.number
    return Figure(role, number, unit, operand.place, scope.target.order, column="operand", twin=quoted)
