"""Findings about the conditions of an evaluation: its separation and its tier."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from auditor.bind.regulations import Provision, is_called_general, named_tier, of_tier, rule_limits
from auditor.bind.scope import Index, frequency_range
from auditor.checks import wording
from auditor.checks.judging import Judged
from auditor.checks.verdicts import declared_distance, distance_of, fails, verdict_findings
from auditor.extract.figures import Role, Tag
from auditor.extract.statements import Topic
from auditor.report import CheckStatus, Finding, Severity
from auditor.rf.formulas import MOBILE_SEPARATION_CM, SAR_TOP_MHZ
from auditor.rf.limits import Tier
from auditor.rf.units import Dimension


def close_separations(index: Index, all_judged: Sequence[Judged]) -> Iterator[Finding]:
    densities = [
        (judged, distance)
        for judged in all_judged
        if judged.figure.role is Role.DENSITY and (distance := distance_of(judged))
    ]
    european = index.mentions(Topic.EU) and not index.mentions(Topic.FCC)
    if european or index.of(Role.SAR_VALUE) or any(distance >= MOBILE_SEPARATION_CM for _, distance in densities):
        return
    for judged, distance in densities:
        scope = judged.calculation.scope
        lowest = min((frequency_range(c.figure)[0] for c in scope.find(Role.FREQUENCY)), default=0)
        at_safe_distance = bool(judged.term and judged.term.figures(Role.SAFE_DISTANCE)) and (judged.share or 0) > 0.9
        if (
            lowest <= SAR_TOP_MHZ
            and not at_safe_distance
            and (declared_distance(scope) < MOBILE_SEPARATION_CM or not scope.find(Role.SAFE_DISTANCE))
        ):
            message = (
                f"The density is evaluated only at {distance:g} cm. Closer than 20 cm, at 6 GHz or below, a device "
                "is portable and needs SAR or an exclusion from it."
            )
            yield Finding(
                code="separation-below-20cm",
                severity=Severity.WARNING,
                message=message,
                place=judged.figure.place,
                section=judged.calculation.section,
                check=judged.index,
            )
            return


def tier_conflicts(index: Index, all_judged: Sequence[Judged]) -> Iterator[Finding]:
    limits = [(judged, _tier_of(judged)) for judged in all_judged if judged.figure.role is Role.LIMIT and judged.term]
    limits = [(judged, tier) for judged, tier in limits if tier]
    for judged, tier in limits:
        named = named_tier(judged.calculation.scope)
        labelled = (
            bool(judged.figure.tags & {Tag.GENERAL, Tag.OCCUPATIONAL}) and judged.calculation.scope.view is not None
        )
        if tier and named and tier is not named and (labelled or all(other is tier for _, other in limits)):
            place = index.exhibit.statements.tiers.get(named)
            message = (
                f"The report names the {named} tier{f' on {place}' if place else ''}, but the limit of "
                f"{wording.stated(judged.calculation)} is the {tier} one."
            )
            yield Finding(
                code="tier-conflict",
                severity=Severity.WARNING,
                message=message,
                place=judged.figure.place,
                section=judged.calculation.section,
                check=judged.index,
                related=(place,) if place else (),
            )
            if named is Tier.GENERAL:
                yield from _over_general_limit([limit for limit, own in limits if own is tier], all_judged)
            return


def _tier_of(limit: Judged) -> Tier | None:
    """The tier whose limit is printed."""
    calculation = limit.calculation
    if limit.status is not CheckStatus.MISMATCH:
        return limit.term.rule.tier if limit.term and isinstance(limit.term.rule, Provision) else None
    terms = of_tier(rule_limits(calculation.scope, calculation.unit.dimension), Tier.OCCUPATIONAL)
    is_other_tier = is_called_general(calculation.scope) and any(not t.value.miss(calculation.stated) for t in terms)
    return Tier.OCCUPATIONAL if is_other_tier else None


def _over_general_limit(occupational: Sequence[Judged], all_judged: Sequence[Judged]) -> Iterator[Finding]:
    """Results that pass only because they are compared with the occupational limit."""
    by_figure = {limit.figure: limit for limit in occupational}
    for judged in all_judged:
        bound = judged.calculation.bound
        limit = by_figure.get(bound.figure) if bound and bound.figure else None
        if limit and judged.figure.role is Role.DENSITY and not fails(judged):
            terms = rule_limits(limit.calculation.scope, Dimension.DENSITY)
            general = next(iter(of_tier(terms, Tier.GENERAL)), None)
            if general and not general.doubt:
                yield from verdict_findings([replace(judged, bound=general.value)])
