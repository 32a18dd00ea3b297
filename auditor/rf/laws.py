"""Every law, as a row of data. The search, the shown working and `calc` all use this one table."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache, partial
from itertools import product
from math import pi

from auditor.rf import formulas, limits, thresholds
from auditor.rf.interval import Interval
from auditor.rf.limits import Rules, Schedule, Tier
from auditor.rf.roles import Role
from auditor.rf.thresholds import Exemption, Range


@dataclass(frozen=True, slots=True, eq=False)
class Law:
    """`function` turns the roles in `takes` into that of `gives`, all in base units; `template` shows the sum.

    `cost` is how seldom labs use it, in log odds. `model` names what a report must speak of for it to apply, and
    `region` the part of an antenna's field that it is for. A `step` may be taken without its result being printed.
    A `guess` can confirm a figure, and never contradict one.
    """

    name: str
    gives: Role
    takes: tuple[Role, ...]
    function: Callable[..., Interval]
    template: str
    cost: float = 0.0
    step: bool = False
    guess: bool = False
    model: str = ""
    region: str = ""
    holds: Range | None = None
    limit: tuple[Rules, Tier] | None = None
    exemption: Exemption | None = None
    checked: Callable[..., bool] | None = None

    @property
    def is_rule(self) -> bool:
        return self.checked is not None


def _same(value: Interval) -> Interval:
    return value


def added(*values: Interval) -> Interval:
    return sum(values, Interval.exact(0))


def _constant(value: float) -> Callable[[], Interval]:
    return partial(Interval.exact, value)


R = Role
_TIMES, _OVER = "{0} × {1}", "{0} / {1}"
_SAR = "({0} / {1}) × √({2} in GHz)"
_SAR_TAKES = (R.DISTANCE, R.FREQUENCY)
_dish = partial(Law, model="aperture")

# fmt: off
_PHYSICS = (
    # OET Bulletin 65, equations 3 to 5, and KDB 412172 for a field that was measured.
    Law("EIRP", R.EIRP, (R.POWER, R.GAIN), operator.mul, _TIMES, 0.3, step=True),
    Law("EIRP without gain", R.EIRP, (R.POWER,), _same, "{0}", 1.5, step=True, guess=True, model="unit-gain"),
    Law("power called EIRP", R.EIRP, (R.POWER,), _same, "{0}", 0.1, step=True, model="no-gain"),
    Law("EIRP from ERP", R.EIRP, (R.ERP,), formulas.DIPOLE.__mul__, "{0} × 1.64", 0.5, step=True),
    Law("EIRP from a field", R.EIRP, (R.MEASURED_FIELD, R.TEST_DISTANCE), formulas.eirp_of_field,
        "({0} × {1})² / 30", 0.5, step=True),
    Law("EIRP from a density", R.EIRP, (R.DENSITY, R.TEST_DISTANCE), lambda s, r: s * 4 * pi * r**2,
        "{0} × 4π × ({1})²", 2, guess=True),
    Law("ERP", R.ERP, (R.EIRP,), lambda eirp: eirp / formulas.DIPOLE, "{0} / 1.64", 0.3, step=True),
    Law("power from EIRP", R.POWER, (R.EIRP, R.GAIN), operator.truediv, _OVER, 1.5),
    Law("power from a field", R.POWER, (R.MEASURED_FIELD, R.TEST_DISTANCE), formulas.eirp_of_field,
        "({0} × {1})² / 30", 1.5, guess=True),
    Law("frequency of a band", R.FREQUENCY, (R.BAND,), _same, "{0}", 1.5, step=True, guess=True),
    Law("duty cycle", R.DUTY, (R.ON_TIME, R.PERIOD), operator.truediv, "({0} / {1})", 0.3, step=True),
    Law("density", R.DENSITY, (R.EIRP, R.DISTANCE), formulas.power_density, "{0} / (4π × ({1})²)", step=True),
    Law("density at the safe distance", R.DENSITY, (R.EIRP, R.SAFE_DISTANCE), formulas.power_density,
        "{0} / (4π × ({1})²)", 2.5, guess=True),
    Law("density from the field", R.DENSITY, (R.FIELD,), formulas.density_of_field, "({0})² / 377 Ω", 0.2),
    Law("safe distance", R.SAFE_DISTANCE, (R.EIRP, R.LIMIT), formulas.safe_distance, "√({0} / (4π × {1}))"),
    Law("safe distance for a field", R.SAFE_DISTANCE, (R.EIRP, R.E_LIMIT), formulas.field_distance,
        "√(30 × {0}) / {1}", 1),
    Law("distance at a field", R.SAFE_DISTANCE, (R.EIRP, R.FIELD), formulas.field_distance, "√(30 × {0}) / {1}", 1.5,
        guess=True),
    Law("field", R.FIELD, (R.EIRP, R.DISTANCE), formulas.electric_field, "√(30 × {0}) / {1}"),
    Law("field from the density", R.FIELD, (R.DENSITY,), formulas.field_of_density, "√({0} × 377 Ω)", 1),
    Law("field at the limit", R.E_LIMIT, (R.LIMIT,), formulas.field_of_density, "√({0} × 377 Ω)", 1.5, guess=True),
    Law("magnetic field", R.H_FIELD, (R.FIELD,), formulas.magnetic_field, "{0} / 377 Ω"),
    Law("magnetic field from EIRP", R.H_FIELD, (R.EIRP, R.DISTANCE),
        lambda eirp, r: formulas.magnetic_field(formulas.electric_field(eirp, r)), "√(30 × {0}) / ({1} × 377 Ω)", 0.3),
    Law("largest gain", R.MAX_GAIN, (R.LIMIT, R.DISTANCE, R.POWER), formulas.largest_gain,
        "{0} × 4π × ({1})² / {2}"),
    Law("gain under an EIRP cap", R.MAX_GAIN, (R.THRESHOLD, R.POWER), operator.truediv, _OVER, 1, guess=True),
    Law("gain under an ERP cap", R.MAX_GAIN, (R.THRESHOLD, R.POWER), lambda cap, p: cap * formulas.DIPOLE / p,
        "{0} × 1.64 / {1}", 1, guess=True),
    Law("largest gain as the gain", R.GAIN, (R.MAX_GAIN,), _same, "{0}", 1.5, step=True, guess=True),
    # KDB 447498 D01, section 4.3.1.
    *(Law(f"{name} from {power}", R.SAR_VALUE, (power, *_SAR_TAKES), function, _SAR, cost + extra, guess=bool(extra),
          holds=thresholds.SAR_FORMULA)
      for power, cost in ((R.POWER, 0), (R.EIRP, 0.7), (R.ERP, 1.5))
      for name, function, extra in (("SAR value", formulas.sar_value, 0),
                                    ("rounded SAR value", formulas.rounded_sar_value, 1))),
    # Shares of a limit.
    Law("ratio", R.RATIO, (R.DENSITY, R.LIMIT), operator.truediv, _OVER),
    Law("ratio of fields", R.RATIO, (R.FIELD, R.E_LIMIT), operator.truediv, _OVER, 0.7),
    Law("ratio of squared fields", R.RATIO, (R.FIELD, R.E_LIMIT), lambda e, limit: (e / limit) ** 2,
        "({0} / {1})²", 0.8),
    Law("ratio of a SAR value", R.RATIO, (R.SAR_VALUE, R.SAR_LIMIT), operator.truediv, _OVER, 0.3),
    *(Law(f"ratio of {power}", R.RATIO, (power, R.THRESHOLD), operator.truediv, _OVER, 0.5)
      for power in (R.POWER, R.EIRP, R.ERP)),
    Law("ratio of the greater power", R.RATIO, (R.POWER, R.ERP, R.THRESHOLD),
        lambda power, erp, threshold: max(power, erp, key=lambda own: own.value) / threshold, "max({0}, {1}) / {2}", 1),
    Law("margin", R.MARGIN, (R.LIMIT, R.DENSITY), operator.truediv, _OVER),
    Law("margin as a difference", R.MARGIN, (R.LIMIT, R.DENSITY), operator.sub, "{0} − {1}", 0.5, guess=True),
    Law("margin in distance", R.MARGIN, (R.DISTANCE, R.SAFE_DISTANCE), operator.truediv, _OVER, 1, guess=True),
    Law("distance to spare", R.MARGIN, (R.DISTANCE, R.SAFE_DISTANCE), operator.sub, "{0} − {1}", 0.5, guess=True),
    # Several antennas: KDB 662911.
    Law("array gain", R.GAIN, (R.GAIN, R.CHAINS), operator.mul, _TIMES, 1, guess=True),
    Law("net gain", R.GAIN, (R.GAIN, R.LOSS), operator.truediv, _OVER, 0.5, guess=True),
    *(Law(f"{name} of {count} {role}s", role, (role,) * count, function,
          f"{name}({', '.join(f'{{{at}}}' for at in range(count))})", cost, step=True, guess=True, model="several")
      for count in (2, 3, 4)
      for name, role, function, cost in (("correlated gain", R.GAIN, formulas.correlated_gain, 2),
                                         ("uncorrelated gain", R.GAIN, formulas.uncorrelated_gain, 2.5),
                                         ("sum", R.POWER, added, 2), ("sum", R.EIRP, added, 2))),
    # Aperture antennas: OET Bulletin 65, equations 11 to 18.
    _dish("wavelength", R.WAVELENGTH, (R.FREQUENCY,), formulas.wavelength, "(c / {0})", 0.3, step=True),
    _dish("area", R.AREA, (R.DIAMETER,), lambda d: pi * d**2 / 4, "(π × ({0})² / 4)", 0.3, step=True),
    _dish("efficiency", R.EFFICIENCY, (R.GAIN, R.WAVELENGTH, R.DIAMETER), formulas.aperture_efficiency,
          "({0} × ({1})² / (π² × ({2})²))", 0.5, step=True),
    _dish("full efficiency", R.EFFICIENCY, (), _constant(1), "1", 2, step=True, guess=True),
    _dish("end of the near field", R.BOUNDARY, (R.DIAMETER, R.WAVELENGTH), lambda d, wave: d**2 / (4 * wave),
          "({0})² / (4 × {1})", step=True, region="near-field"),
    _dish("start of the far field", R.BOUNDARY, (R.DIAMETER, R.WAVELENGTH), lambda d, wave: 0.6 * d**2 / wave,
          "0.6 × ({0})² / {1}", step=True, region="far-field"),
    _dish("at the surface", R.DENSITY, (R.POWER, R.AREA), lambda p, a: 4 * p / a, "4 × {0} / {1}", region="surface"),
    _dish("at the surface, older", R.DENSITY, (R.POWER, R.AREA), lambda p, a: 2 * p / a, "2 × {0} / {1}", 1,
          guess=True, region="surface"),
    _dish("towards the ground", R.DENSITY, (R.POWER, R.AREA), operator.truediv, _OVER, region="ground"),
    _dish("in the near field", R.DENSITY, (R.EFFICIENCY, R.POWER, R.DIAMETER), formulas.near_field_density,
          "16 × {0} × {1} / (π × ({2})²)", region="near-field"),
    _dish("top of the transition", R.DENSITY, (R.EFFICIENCY, R.POWER, R.DIAMETER), formulas.near_field_density,
          "16 × {0} × {1} / (π × ({2})²)", 0.3, guess=True, region="transition"),
    _dish("in the transition", R.DENSITY, (R.DENSITY, R.BOUNDARY, R.DISTANCE), formulas.transition_density,
          "{0} × {1} / {2}", 0.5, guess=True, region="transition"),
    _dish("in the far field", R.DENSITY, (R.EIRP, R.BOUNDARY), formulas.power_density, "{0} / (4π × ({1})²)",
          region="far-field"),
    _dish("off the axis", R.DENSITY, (R.DENSITY,), lambda s: s / 100, "{0} / 100", 0.5, guess=True,
          region="off-axis"),
    _dish("safe distance in the transition", R.SAFE_DISTANCE, (R.DENSITY, R.BOUNDARY, R.LIMIT),
          lambda s, r, limit: s * r / limit, "{0} × {1} / {2}", 1, guess=True),
    # Close to a collinear antenna: OET Bulletin 65, equations 19 and 20.
    Law("cylinder", R.DENSITY, (R.POWER, R.DISTANCE, R.HEIGHT), lambda p, r, h: p / (2 * pi * r * h),
        "{0} / (2π × {1} × {2})", model="cylinder"),
    Law("safe distance of a cylinder", R.SAFE_DISTANCE, (R.POWER, R.LIMIT, R.HEIGHT),
        lambda p, s, h: p / (2 * pi * s * h), "{0} / (2π × {1} × {2})", model="cylinder"),
)
# What may stand between a printed power and the one that counts.
FACTOR_LAWS = (
    Law("tolerance", R.POWER, (R.POWER, R.TOLERANCE), operator.mul, _TIMES),
    Law("loss", R.POWER, (R.POWER, R.LOSS), operator.truediv, _OVER),
    Law("duty", R.POWER, (R.POWER, R.DUTY), operator.mul, _TIMES),
    Law("chains", R.POWER, (R.POWER, R.CHAINS), operator.mul, _TIMES),
    Law("split", R.POWER, (R.POWER, R.CHAINS), operator.truediv, _OVER, 1),
    Law("reflection", R.POWER, (R.POWER, R.REFLECTION), operator.mul, _TIMES),
)
# fmt: on


@lru_cache(maxsize=8192)
def _limit(kind: Role, own: Schedule | None, density: Schedule, frequency: Interval) -> Interval:
    """Over a band, the strictest point. Where a rule sets only a density, the field is that of a plane wave."""
    value = own.strictest(frequency.low, frequency.high) if own else None
    if value is not None:
        return Interval.exact(value)
    plane_wave = density.strictest(frequency.low, frequency.high)
    if plane_wave is None:
        raise ArithmeticError(f"{density.citation} has no limit at {frequency.value:g} MHz")
    field = formulas.field_of_density(Interval.exact(plane_wave))
    return field if kind is R.E_LIMIT else formulas.magnetic_field(field)


def _limit_in_band(at: Callable[[Interval], Interval], band: Interval) -> Interval:
    """A band's name leaves open which of its channels is meant."""
    strictest = at(band).value
    return Interval(strictest, strictest, max(at(Interval.exact(mhz)).value for mhz in (band.low, band.high)))


def _limit_laws() -> Iterator[Law]:
    tables = {R.LIMIT: limits.DENSITY_LIMITS, R.E_LIMIT: limits.E_FIELD_LIMITS, R.H_LIMIT: limits.H_FIELD_LIMITS}
    for (kind, table), (key, density) in product(tables.items(), limits.DENSITY_LIMITS.items()):
        own = table.get(key)
        function, template = partial(_limit, kind, own, density), f"{density.citation}, {key[1]}, at {{0}}"
        checked = own.checked if own else lambda mhz: False
        name, row = f"{kind} {key[0]} {key[1]}", partial(Law, step=True, limit=key, checked=checked)
        yield row(name, kind, (R.FREQUENCY,), function, template)
        yield row(f"{name} in a band", kind, (R.BAND,), partial(_limit_in_band, function), template, 1)
    for use, value in (("", thresholds.SAR_1G), ("limbs", thresholds.SAR_10G)):
        template = f"KDB 447498 D01, {10 if use else 1}-g SAR"
        name = f"sar-exclusion {use}".strip()
        yield Law(f"limit of {name}", R.SAR_LIMIT, (), _constant(value), template, model=name, checked=lambda: True)


def _threshold(exemption: Exemption, *arguments: Interval) -> Interval:
    """Over a band, from the threshold at its strictest edge to that at its laxest."""
    rest = [argument.value for argument in arguments[1:]]
    corners = [(mhz, *rest) for mhz in (arguments[0].low, arguments[0].high)] if arguments else [()]
    try:
        values = [exemption.threshold(*corner) for corner in corners]
        others = [value for corner in corners for value in exemption.spread(*corner)] if exemption.spread else []
    except ValueError as error:
        raise ArithmeticError(str(error)) from error
    return Interval(min(*values, *others, values[0]), min(values), max(*values, *others, values[0]))


def _threshold_laws() -> Iterator[Law]:
    for name, own in thresholds.EXEMPTIONS.items():
        template = own.citation + ("", " at {0}", " at {0} and {1}")[len(own.takes)]
        yield Law(
            name,
            R.THRESHOLD,
            own.takes,
            partial(_threshold, own),
            template,
            guess=name in ("blanket", "ised implant"),
            model=name,
            holds=own.holds,
            exemption=own,
            checked=own.checked,
        )


LAWS = {law.name: law for law in (*_PHYSICS, *_limit_laws(), *_threshold_laws())}
LAWS_OF = {role: tuple(law for law in LAWS.values() if law.gives is role) for role in Role}


def in_tier(law: Law, tier: Tier) -> Law:
    """The same rule's limit for another tier."""
    key = law.limit and (law.limit[0], tier)
    return next(own for own in LAWS_OF[law.gives] if own.limit == key and own.takes == law.takes)
