"""Findings about the conditions of an evaluation: its separation, its tier and its bands."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from auditor.checks import wording
from auditor.checks.judging.judged import Judged
from auditor.checks.verdicts import declared_distance, distance_of, fails, verdict_findings
from auditor.readings.records import Exhibit
from auditor.readings.terms import Term
from auditor.report import Finding, Severity
from auditor.rf import bands
from auditor.rf.formulas import MOBILE_SEPARATION_CM, SAR_TOP_MHZ
from auditor.rf.laws import in_tier
from auditor.rf.limits import Tier
from auditor.rf.roles import Role

_BAND_EDGE_MHZ = 1


def _warning(code: str, message: str, judged: Judged) -> Finding:
    return judged.finding(code, Severity.WARNING, message)


def close_separations(all_judged: Sequence[Judged], exhibit: Exhibit) -> Iterator[Finding]:
    verified = (judged for judged in all_judged if judged.role is Role.DENSITY and judged.is_verified)
    densities = [(judged, distance) for judged in verified if (distance := distance_of(judged))]
    is_european = "eu" in exhibit.topics and "fcc" not in exhibit.topics
    if is_european or exhibit.of(Role.SAR_VALUE) or any(distance >= MOBILE_SEPARATION_CM for _, distance in densities):
        return
    for judged, distance in densities:
        frequency = judged.calculation.setting.frequency
        is_at_safe_distance = bool(judged.term and judged.term.figures(Role.SAFE_DISTANCE))
        is_declared = declared_distance(judged, exhibit) < MOBILE_SEPARATION_CM or not exhibit.of(Role.SAFE_DISTANCE)
        if (frequency is None or frequency.value.low <= SAR_TOP_MHZ) and not is_at_safe_distance and is_declared:
            message = (
                f"The density is evaluated only at {distance:g} cm. Closer than 20 cm, at 6 GHz or below, a device "
                "is portable and needs SAR or an exclusion from it."
            )
            yield replace(_warning("separation-below-20cm", message, judged), verdict_changed=True)
            return


def tier_conflicts(all_judged: Sequence[Judged], exhibit: Exhibit) -> Iterator[Finding]:
    limits = [
        (own, own.term.law.limit[1])
        for own in all_judged
        if own.right and own.term and own.term.law and own.term.law.limit
    ]
    tiers, used = (
        list(exhibit.statements.tiers),
        {own.calculation.setting.bound and own.calculation.setting.bound.figure for own in all_judged},
    )
    for judged, tier in limits:
        fact = judged.calculation.fact
        labelled = [own for own in Tier if own.value in fact.tags]
        named = next(iter(labelled if len(labelled) == 1 else tiers if len(tiers) == 1 else ()), None)
        is_relied_on = fact.figure in used and tier is Tier.OCCUPATIONAL
        if (
            named
            and tier is not named
            and (is_relied_on or (labelled and fact.row) or all(own is tier for _, own in limits))
        ):
            place = exhibit.statements.tiers.get(named)
            message = (
                f"The report names the {named} tier{f' on {place}' if place else ''}, but the limit of "
                f"{wording.stated(judged.calculation)} is the {tier} one."
            )
            over = (
                list(_over_general_limit([own for own, kind in limits if kind is tier], all_judged, exhibit))
                if named is Tier.GENERAL
                else []
            )
            yield replace(_warning("tier-conflict", message, judged), related=(place,) if place else ())
            yield from over
            return


def _over_general_limit(
    occupational: Sequence[Judged], all_judged: Sequence[Judged], exhibit: Exhibit
) -> Iterator[Finding]:
    """Results that pass only because they are compared with the occupational limit."""
    by_figure = {limit.figure: limit.term for limit in occupational}
    for judged in all_judged:
        bound = judged.calculation.setting.bound
        limit = by_figure.get(bound.figure) if bound and bound.figure else None
        if limit and limit.law and limit.law.limit and judged.role is Role.DENSITY and not fails(judged):
            law = in_tier(limit.law, Tier.GENERAL)
            yield from verdict_findings([replace(judged, bound=law.function(limit.arguments[0].value))], exhibit)


def band_conflicts(all_judged: Sequence[Judged]) -> Iterator[Finding]:
    rows = {
        own.calculation.fact.row: own
        for own in reversed(all_judged)
        if {"band", "frequency"} <= own.calculation.setting.own
    }
    for row, judged in reversed(rows.items()):
        band, frequency = judged.calculation.setting.band, judged.calculation.setting.frequency
        assert band is not None and frequency is not None
        spans = _spans_of(band)
        is_in_row = row is not None and frequency.figure in {fact.figure for fact in row.facts}
        mhz = frequency.value
        if (
            spans
            and is_in_row
            and not any(low - _BAND_EDGE_MHZ <= mhz.high and mhz.low <= high + _BAND_EDGE_MHZ for low, high in spans)
        ):
            covered = " and ".join(f"{low:g}–{high:g}" for low, high in spans)
            message = f"The frequency of {frequency.text} lies outside {band.text}, which covers {covered} MHz."
            place = frequency.figure.place if frequency.figure else None
            if frequency.figure and frequency.figure.number.telling_digits > 1 + (
                frequency.figure.number.value % 50 == 0
            ):
                yield replace(_warning("band-conflict", message, judged), place=place)


def _spans_of(band: Term) -> tuple[bands.Span, ...]:
    """Those of a cellular band; none for the name of another technology."""
    span = band.value.low, band.value.high
    return next((own for own in bands.CELLULAR.values() if own[0] == span), ())
