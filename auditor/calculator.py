"""The right working for one transmitter, from figures that a user types."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from auditor.checks.wording import amount, rounded
from auditor.cues.typed import typed_figure
from auditor.errors import UsageError
from auditor.figures.figure import Figure
from auditor.readings.terms import Term, applied
from auditor.rf import formulas, thresholds, units
from auditor.rf.interval import Interval
from auditor.rf.laws import FACTOR_LAWS, LAWS
from auditor.rf.limits import DENSITY_LIMITS, Rules, Tier
from auditor.rf.roles import Role
from auditor.rf.units import Unit

_DIGITS = 5
_FACTORS = {law.name: law for law in FACTOR_LAWS}
_REFLECTIONS = {"ground": formulas.GROUND_REFLECTION, "full": formulas.FULL_REFLECTION}
_SOURCES = (Role.POWER, Role.EIRP, Role.ERP, Role.MEASURED_FIELD)
Lines = list[tuple[str, str]]


@dataclass(frozen=True, slots=True)
class Request:
    """`typed` has each figure's text. `method` is `mpe`, `sar-exclusion` or `exemption`."""

    typed: Mapping[Role, str]
    rules: Rules = Rules.FCC
    tier: Tier = Tier.GENERAL
    method: str = "mpe"
    reflection: str | None = None
    limbs: bool = False


@dataclass(frozen=True, slots=True)
class Working:
    lines: tuple[tuple[str, str], ...]
    complies: bool


@dataclass(slots=True)
class _Sheet:
    request: Request
    figures: Mapping[Role, Figure]
    lines: Lines = field(default_factory=list)

    def given(self, role: Role, unit: Unit | None = None) -> Term:
        """A typed figure, shown in `unit`; of `17±1 dBm` the top, and of a band both ends."""
        if role not in self.figures:
            raise UsageError(f"this calculation needs --{role.replace('_', '-')}")
        figure = self.figures[role]
        assert figure.unit is not None
        top = figure.number.value + (figure.number.tolerance or 0)
        top = abs(top) if role is Role.LOSS else top  # labs write a loss with either sign
        value = figure.unit.to_base(Interval(figure.number.low or top, top, top))
        return Term(value, _plain(value.value, unit) if unit else str(figure), role)

    def show(self, label: str, term: Term, unit: Unit, other: Unit | None = None, digits: int = _DIGITS) -> Term:
        """Print a step, and give it back as a figure for the next."""
        value = term.value.value
        also = f" ({amount(value, other, digits)})" if other else ""
        self.lines.append((label, amount(value, unit, digits) + also + (f" = {term.text}" if term.arguments else "")))
        return Term(term.value, amount(value, unit, digits), term.role)


def calculate(request: Request) -> Working:
    sheet = _Sheet(request, {role: typed_figure(role, text) for role, text in request.typed.items()})
    if sum(role in sheet.figures for role in _SOURCES) != 1:
        raise UsageError("give one of --power, --eirp, --erp and --field-strength")
    power, eirp = _powers(sheet)
    if request.method == "sar-exclusion":
        complies = _sar_exclusion(sheet, power or _needed(eirp))
    elif request.method == "exemption":
        complies = _exemptions(sheet, power, eirp)
    else:
        complies = _dish(sheet, power, _needed(eirp)) if Role.DIAMETER in sheet.figures else _mpe(sheet, power, eirp)
    return Working(tuple(sheet.lines), complies)


def _plain(value: float, unit: Unit) -> str:
    return f"{unit.from_base(value):.6g} {unit.symbol}".strip()


def _needed(eirp: Term | None) -> Term:
    if eirp is None:
        raise UsageError("this calculation needs --gain")
    return eirp


def _adjusted(sheet: _Sheet, term: Term) -> Term:
    if Role.LOSS in sheet.figures:
        loss = sheet.given(Role.LOSS)
        term = applied(
            _FACTORS["loss"], term, Term(loss.value, f"{rounded(loss.value.value, _DIGITS)} (loss of {loss.text})")
        )
    if Role.DUTY in sheet.figures:
        duty = sheet.given(Role.DUTY).value
        term = applied(_FACTORS["duty"], term, Term(duty, f"{duty.value:g} (duty cycle)"))
    return term


def _powers(sheet: _Sheet) -> tuple[Term | None, Term | None]:
    """The power into the antenna and the EIRP, after loss and duty cycle, as far as the figures give them."""
    figures = sheet.figures
    if Role.POWER not in figures:
        if Role.GAIN in figures:
            raise UsageError("--gain goes with --power: a radiated figure includes the gain")
        if Role.MEASURED_FIELD in figures:
            at = sheet.given(Role.TEST_DISTANCE) if Role.TEST_DISTANCE in figures else Term(Interval.exact(300), "3 m")
            eirp = applied(LAWS["EIRP from a field"], sheet.given(Role.MEASURED_FIELD, units.V_M), at)
        else:
            eirp = (
                sheet.given(Role.EIRP)
                if Role.EIRP in figures
                else applied(LAWS["EIRP from ERP"], sheet.given(Role.ERP))
            )
        return None, sheet.show("EIRP", _adjusted(sheet, eirp), units.MW, units.DBM)
    power = sheet.show("power", sheet.given(Role.POWER), units.MW, units.DBM)
    if Role.GAIN not in figures:
        adjusted = _adjusted(sheet, power)
        return sheet.show("at the antenna", adjusted, units.MW, units.DBM) if adjusted.arguments else power, None
    gain = sheet.show("gain", sheet.given(Role.GAIN), units.NUMERIC, units.DBI)
    if figures[Role.GAIN].unit is units.NUMERIC and not sheet.request.typed[Role.GAIN].strip()[-1].isalpha():
        sheet.lines[-1] = (
            "gain",
            f"{sheet.lines[-1][1]}: a gain without a unit is numeric; for decibels write {figures[Role.GAIN]}dBi",
        )
    eirp = sheet.show("EIRP", _adjusted(sheet, applied(LAWS["EIRP"], power, gain)), units.MW, units.DBM)
    fed = _adjusted(sheet, power).value
    return Term(fed, amount(fed.value, units.MW, _DIGITS), Role.POWER), eirp


def _limit(sheet: _Sheet) -> Term:
    request, frequency = sheet.request, sheet.given(Role.FREQUENCY)
    schedule, (low, high) = DENSITY_LIMITS[request.rules, request.tier], (frequency.value.low, frequency.value.high)
    if schedule.at(low) is None or schedule.at(high) is None:
        covered = f"{schedule.bands[0].low:g} to {schedule.bands[-1].high:g} MHz"
        raise UsageError(f"{schedule.citation} has no density limit at {frequency.text}: it covers {covered}")
    frequency.template = "the strictest edge of " * (low < high) + frequency.text
    limit = applied(LAWS[f"limit {request.rules} {request.tier}"], frequency)
    both = f"{amount(limit.value.value, units.MW_CM2, 4)} ({amount(limit.value.value, units.W_M2, 4)})"
    sheet.lines.append(("limit", f"{both}: {limit.text}"))
    return Term(limit.value, amount(limit.value.value, units.MW_CM2, 4), Role.LIMIT)


def _mpe(sheet: _Sheet, power: Term | None, eirp: Term | None) -> bool:
    distance, is_collinear = sheet.given(Role.DISTANCE, units.CM), Role.HEIGHT in sheet.figures
    if is_collinear and power is None:
        raise UsageError("the cylindrical model needs --power")
    source = power if power and is_collinear else _needed(eirp)
    if reflection := sheet.request.reflection:
        factor = Term(
            Interval.exact(_REFLECTIONS[reflection]), f"{_REFLECTIONS[reflection]:g} ({reflection} reflection)"
        )
        source = applied(_FACTORS["reflection"], source, factor)
    height = [sheet.given(Role.HEIGHT, units.CM)] if is_collinear else []
    density = applied(LAWS["cylinder" if height else "density"], source, distance, *height)
    density = sheet.show("density", density, units.MW_CM2, units.W_M2, 4)
    sheet.show("field", applied(LAWS["field from the density"], density), units.V_M, digits=4)
    limit = _limit(sheet)
    share = density.value.value / limit.value.value
    margin = f"{abs(10 * math.log10(share)):.2f} dB {'under' if share <= 1 else 'over'} the limit"
    sheet.lines.append(("margin", f"{margin} ({rounded(100 * share)}% of it)"))
    safe = applied(LAWS["safe distance of a cylinder" if height else "safe distance"], source, limit, *height)
    sheet.show("safe distance", safe, units.CM, digits=4)
    if power and eirp and not height:
        sheet.show(
            "largest gain",
            applied(
                LAWS["largest gain"],
                limit,
                distance,
                Term(
                    source.value / eirp.value * power.value,
                    amount((source.value / eirp.value * power.value).value, units.MW, _DIGITS),
                ),
            ),
            units.DBI,
        )
    sheet.lines.append(("verdict", f"{'within' if share <= 1 else 'OVER'} the limit at {sheet.figures[Role.DISTANCE]}"))
    is_portable = (
        distance.value.value < formulas.MOBILE_SEPARATION_CM
        and sheet.given(Role.FREQUENCY).value.low <= formulas.SAR_TOP_MHZ
    )
    if is_portable and not sheet.request.rules.startswith("icnirp"):
        sheet.lines.append(("warning", "closer than 20 cm a device is portable, and needs SAR or an exclusion from it"))
    return share <= 1


def _dish(sheet: _Sheet, power: Term | None, eirp: Term) -> bool:
    """Each region of an aperture antenna. With a distance, the verdict is for that point of the axis."""
    if power is None:
        raise UsageError("a dish needs --power and --gain")
    diameter, limit = sheet.given(Role.DIAMETER, units.CM), _limit(sheet)
    wave = sheet.show("wavelength", applied(LAWS["wavelength"], sheet.given(Role.FREQUENCY)), units.CM, digits=4)
    area = sheet.show("area", applied(LAWS["area"], diameter), units.CM2)
    by_gain = applied(LAWS["efficiency"], sheet.given(Role.GAIN, units.NUMERIC), wave, diameter)
    efficiency = sheet.given(Role.EFFICIENCY) if Role.EFFICIENCY in sheet.figures else by_gain
    efficiency = sheet.show("efficiency", efficiency, units.ONE, digits=3)
    near_end = sheet.show(
        "near field to", applied(LAWS["end of the near field"], diameter, wave), units.METRE, digits=4
    )
    far_start = sheet.show(
        "far field from", applied(LAWS["start of the far field"], diameter, wave), units.METRE, digits=4
    )
    near = applied(LAWS["in the near field"], efficiency, power, diameter)
    regions = {
        "surface": applied(LAWS["at the surface"], power, area),
        "to the ground": applied(LAWS["towards the ground"], power, area),
        "near field": near,
        "far field": applied(LAWS["in the far field"], eirp, far_start),
    }
    if Role.DISTANCE in sheet.figures:
        distance = sheet.given(Role.DISTANCE, units.METRE)
        top = Term(near.value, amount(near.value.value, units.MW_CM2, 4))
        is_far = distance.value.value >= far_start.value.value
        regions[f"at {distance.text}"] = (
            applied(LAWS["density"], eirp, distance)
            if is_far
            else applied(LAWS["in the transition"], top, near_end, distance)
        )
    for label, density in regions.items():
        sheet.show(label, density, units.MW_CM2, units.W_M2, 4)
    judged = list(regions)[-1:] if Role.DISTANCE in sheet.figures else list(regions)
    over = [label for label in judged if regions[label].value.value > limit.value.value]
    sheet.lines.append(
        ("verdict", f"OVER the limit: {', '.join(over)}" if over else f"within the limit: {', '.join(judged)}")
    )
    return not over


def _sar_exclusion(sheet: _Sheet, power: Term) -> bool:
    distance, frequency = sheet.given(Role.DISTANCE, units.MM), sheet.given(Role.FREQUENCY)
    name = "sar-exclusion limbs" if sheet.request.limbs else "sar-exclusion"
    if not thresholds.SAR_FORMULA.breach(frequency.value.high, distance.value.value):
        value = applied(LAWS["SAR value from power"], power, distance, frequency)
        sheet.show("SAR value", value, units.ONE, digits=3)
        limit = applied(LAWS[f"limit of {name}"])
        sheet.lines.append(("limit", f"{limit.value.value:.1f}: {limit.text}"))
    excluded = _meets(sheet, name, dict.fromkeys((Role.POWER,), power))
    sheet.lines.append(("verdict", "excluded from SAR testing" if excluded else "NOT excluded from SAR testing"))
    return excluded


def _exemption_names(request: Request) -> Iterator[str]:
    uses = ["occupational"] * (request.tier is Tier.OCCUPATIONAL) + ["limbs"] * request.limbs
    if request.rules is Rules.FCC:
        yield from ("blanket", "sar-based", "mpe-based")
    elif request.rules is Rules.ISED_4:
        yield "ised-4"
    elif request.rules in (Rules.ISED_5, Rules.ISED_6):
        yield from (" ".join([f"{request.rules}-table", *uses[:1]]), "ised")
    else:
        yield " ".join(["low-power", *uses])


def _exemptions(sheet: _Sheet, power: Term | None, eirp: Term | None) -> bool:
    eirp = _needed(eirp)
    powers = {Role.EIRP: eirp, Role.ERP: sheet.show("ERP", applied(LAWS["ERP"], eirp), units.MW, units.DBM)}
    met = [
        _meets(sheet, name, powers | ({Role.POWER: power} if power else {})) for name in _exemption_names(sheet.request)
    ]
    sheet.lines.append(("verdict", "exempt" if any(met) else "NOT exempt"))
    return any(met)


def _meets(sheet: _Sheet, name: str, powers: Mapping[Role, Term]) -> bool:
    law, exemption = LAWS[name], thresholds.EXEMPTIONS[name]
    frequency, distance = sheet.given(Role.FREQUENCY), sheet.given(Role.DISTANCE)
    breaches = (
        exemption.holds.breach(mhz, distance.value.value) for mhz in (frequency.value.low, frequency.value.high)
    )
    if breach := next(filter(None, breaches), ""):
        sheet.lines.append(("threshold", f"none: {exemption.citation} {breach}"))
        return False
    try:
        threshold = applied(law, *(frequency, distance)[: len(law.takes)])
    except ArithmeticError as error:
        raise UsageError(str(error)) from None
    counted = [role for role in exemption.counts if role in powers] or [Role.EIRP]
    role = max(counted, key=lambda own: powers[own].value.value)
    is_within = powers[role].value.value <= threshold.value.value
    name = role if role is Role.POWER else role.upper()
    outcome = f"the {name} of {powers[role].text} is {'within' if is_within else 'over'} it"
    sheet.lines.append(("threshold", f"{amount(threshold.value.value, units.MW, 4)}: {threshold.text}; {outcome}"))
    return is_within
