"""The right working for one transmitter, from figures that a user types."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass

from auditor.checks.wording import amount, rounded
from auditor.errors import UsageError
from auditor.extract.figures import Figure, Role
from auditor.extract.typed import typed_figure
from auditor.rf import formulas, units
from auditor.rf.interval import Interval
from auditor.rf.limits import DENSITY_LIMITS, Rules, Tier

_DIGITS = 5


@dataclass(frozen=True, slots=True)
class Working:
    lines: tuple[tuple[str, str], ...]
    complies: bool


def calculate(typed: Mapping[str, str], rules: Rules, tier: Tier) -> Working:
    """`typed` holds power, gain, distance and frequency, and may hold loss and duty."""
    figures = {Role(name): typed_figure(Role(name), text) for name, text in typed.items()}
    eirp, lines = _eirp(figures)
    distance = _base(figures[Role.DISTANCE])
    limit, source = _limit(figures[Role.FREQUENCY], rules, tier)
    density = formulas.power_density(Interval.exact(eirp), Interval.exact(distance)).value
    safe = formulas.safe_distance(Interval.exact(eirp), Interval.exact(limit)).value
    share, eirp_text = density / limit, amount(eirp, units.MW, _DIGITS)
    margin = f"{abs(10 * math.log10(share)):.2f} dB {'under' if share <= 1 else 'over'} the limit"
    lines += [
        ("density", f"{_density(density)} = {eirp_text} / (4π × ({distance:g} cm)²)"),
        ("limit", f"{_density(limit)}: {source}"),
        ("margin", f"{margin} ({rounded(100 * share)}% of it)"),
        ("safe distance", f"{amount(safe, units.CM, 4)} = √({eirp_text} / (4π × {amount(limit, units.MW_CM2, 4)}))"),
        ("verdict", f"{'within' if share <= 1 else 'OVER'} the limit at {figures[Role.DISTANCE]}"),
    ]
    is_portable = distance < formulas.MOBILE_SEPARATION_CM and _band(figures[Role.FREQUENCY])[0] <= formulas.SAR_TOP_MHZ
    if is_portable and rules is not Rules.ICNIRP:
        lines.append(("warning", "closer than 20 cm a device is portable, and needs SAR or an exclusion from it"))
    return Working(tuple(lines), share <= 1)


def _eirp(figures: Mapping[Role, Figure]) -> tuple[float, list[tuple[str, str]]]:
    power, gain = _base(figures[Role.POWER]), _base(figures[Role.GAIN])
    eirp, product = power * gain, f"{amount(power, units.MW, _DIGITS)} × {rounded(gain, _DIGITS)}"
    if loss := figures.get(Role.LOSS):
        factor = 10 ** (abs(loss.number.value) / 10)  # labs write a loss with either sign
        eirp, product = eirp / factor, f"{product} / {rounded(factor, _DIGITS)} (loss of {loss})"
    if duty := figures.get(Role.DUTY):
        eirp, product = eirp * _base(duty), f"{product} × {_base(duty):g} (duty cycle)"
    return eirp, [
        ("power", f"{amount(power, units.MW, _DIGITS)} ({amount(power, units.DBM)})"),
        ("gain", f"{rounded(gain, _DIGITS)} ({amount(gain, units.DBI)})"),
        ("EIRP", f"{amount(eirp, units.MW, _DIGITS)} ({amount(eirp, units.DBM)}) = {product}"),
    ]


def _limit(frequency: Figure, rules: Rules, tier: Tier) -> tuple[float, str]:
    schedule, (low, high) = DENSITY_LIMITS[rules, tier], _band(frequency)
    limit = schedule.strictest(low, high)
    if limit is None or schedule.at(low) is None or schedule.at(high) is None:
        covered = f"{schedule.bands[0].low:g} to {schedule.bands[-1].high:g} MHz"
        raise UsageError(f"{schedule.citation} has no density limit at {frequency}: it covers {covered}")
    return limit, f"{schedule.citation}, {tier}, at {'the strictest edge of ' * (low < high)}{frequency}"


def _band(frequency: Figure) -> tuple[float, float]:
    high = _base(frequency)
    low = frequency.number.low
    return high if low is None else high * low / frequency.number.value, high


def _base(figure: Figure) -> float:
    """The value in base units; of `17±1 dBm`, the top."""
    assert figure.unit is not None
    return figure.unit.to_base(Interval.exact(figure.number.value + (figure.number.tolerance or 0))).value


def _density(mw_cm2: float) -> str:
    return f"{amount(mw_cm2, units.MW_CM2, 4)} ({amount(mw_cm2, units.W_M2, 4)})"
