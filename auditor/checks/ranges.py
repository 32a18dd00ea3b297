"""Findings about a rule that is used outside its range, with the result under the rule that does apply."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from auditor.checks import wording
from auditor.checks.judging.judged import Judged
from auditor.readings.records import Exhibit
from auditor.readings.terms import Term
from auditor.report import Finding, Severity
from auditor.rf import formulas, thresholds, units
from auditor.rf.interval import Interval
from auditor.rf.limits import DENSITY_LIMITS, Rules, Tier
from auditor.rf.roles import POWERS, Role
from auditor.rf.thresholds import EXEMPTIONS, Exemption

# The rules to turn to, in order, by the first word of the name of the one that was used.
_INSTEAD = {
    "sar-value": ("sar-exclusion",),
    "sar-exclusion": (),
    "sar-based": ("mpe-based", "blanket"),
    "mpe-based": ("sar-based", "blanket"),
    "ised": ("ised-5-table",),
    "ised-4": ("ised-5-table",),
    "ised-5-table": ("ised",),
    "ised-6-table": ("ised",),
}


def range_findings(results: Sequence[Judged], exhibit: Exhibit) -> Iterator[Finding]:
    found: dict[str, list[Finding]] = {}
    for judged in results:
        exemption = judged.term.law.exemption if judged.term and judged.term.law else None
        if not judged.is_verified or not (exemption or judged.role is Role.SAR_VALUE):
            continue
        holds = exemption.holds if exemption else thresholds.SAR_FORMULA
        frequency, distance = _condition(judged, Role.FREQUENCY), _condition(judged, Role.DISTANCE)
        mhz, cm = frequency.value.low if frequency else None, distance.value.value if distance else None
        if breach := holds.breach(mhz, cm):
            name = exemption.name.split()[0] if exemption else "sar-value"
            outcome, passes = _instead(name, judged, mhz, cm, exhibit)
            cited = exemption.citation if exemption else "The SAR value of KDB 447498 D01"
            finding = judged.finding("rule-out-of-range", Severity.WARNING, f"{cited} {breach}. {outcome}.")
            found.setdefault(name, []).append(replace(finding, verdict_changed=not passes))
    yield from (wording.as_one(sorted(own, key=lambda one: not one.verdict_changed)) for own in found.values())


def _condition(judged: Judged, role: Role) -> Term | None:
    """The frequency or distance that went into the figure, or else the one that is surely its own."""
    setting = judged.calculation.setting
    used = judged.term.leaves(role) if judged.term else []
    name, printed = ("frequency", setting.frequency) if role is Role.FREQUENCY else ("distance", setting.distance)
    return used[0] if used else printed if name in setting.own else None


def _instead(name: str, judged: Judged, mhz: float | None, cm: float | None, exhibit: Exhibit) -> tuple[str, bool]:
    names = _INSTEAD.get(name, ())
    if "ised-6" in exhibit.topics and "ised-5" not in exhibit.topics:
        names = tuple(own.replace("ised-5", "ised-6") for own in names)
    rules = [EXEMPTIONS[own] for own in names if not EXEMPTIONS[own].holds.breach(mhz, cm)]
    power = _power(judged)
    if mhz is None or cm is None or power is None:
        return (
            f"{rules[0].citation if rules else 'Another rule'} applies, and cannot be worked out from the report",
            False,
        )
    if rules:
        return _under_exemption(rules[0], power.value.value, mhz, cm)
    return _under_mpe(power, judged, mhz, cm, exhibit)


def _power(judged: Judged) -> Term | None:
    if judged.role is Role.THRESHOLD:
        return judged.calculation.setting.bound
    first = judged.term.arguments[0] if judged.term and judged.term.law else None
    return first if first and first.role in POWERS else None


def _under_exemption(rule: Exemption, milliwatts: float, mhz: float, cm: float) -> tuple[str, bool]:
    try:
        threshold = rule.at(mhz, cm)
    except (ArithmeticError, ValueError):
        return f"{rule.citation} applies, and cannot be worked out from the report", False
    passes = milliwatts <= threshold
    power, allowed = (wording.amount(own, units.MW) for own in (milliwatts, threshold))
    return f"{rule.citation} applies: the power of {power} is {'within' if passes else 'over'} its {allowed}", passes


def _under_mpe(power: Term, judged: Judged, mhz: float, cm: float, exhibit: Exhibit) -> tuple[str, bool]:
    schedule = DENSITY_LIMITS[Rules.FCC, Tier.GENERAL]
    row = judged.calculation.fact.row
    gains = {fact.base for fact in (row.of(Role.GAIN) if row else ()) or exhibit.of(Role.GAIN)[:50]}
    gain = {Role.EIRP: 1.0, Role.ERP: units.DIPOLE_GAIN}.get(power.role) or max(filter(None, gains), default=None)
    limit = schedule.at(mhz)
    if gain is None or limit is None or cm <= 0:
        return f"The power density of {schedule.citation} applies, and cannot be worked out without a gain", False
    density = formulas.power_density(power.value * gain, Interval.exact(cm)).value
    ours, allowed = (wording.amount(own, units.MW_CM2) for own in (density, limit))
    passes = density <= limit
    return (
        f"{schedule.citation} applies: the density of {ours} is {'within' if passes else 'over'} its {allowed}",
        passes,
    )
