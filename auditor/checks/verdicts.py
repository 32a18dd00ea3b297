"""Whether the device passes at the distance that the report declares, and whether the report says so."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from auditor.checks import wording
from auditor.checks.judging.judged import Judged, is_checked, share_of
from auditor.checks.judging.proof import Witness, witness_of
from auditor.cues.statements import Verdict
from auditor.readings.records import Exhibit, Fact
from auditor.report import Finding, Severity
from auditor.rf import thresholds
from auditor.rf.interval import Interval
from auditor.rf.limits import Tier
from auditor.rf.roles import LIMIT_OF, POWERS, RESULTS, Role

_COMPARED = (*LIMIT_OF, Role.SUM, Role.THRESHOLD)
_OCCUPATIONAL_TIMES = 5
_NEAR_LINES = 12
_BORNE_OUT = Witness("closed", "the figure is verified, and the limit that it is held against is its own")


def fails(judged: Judged) -> bool:
    """Whether the right value is over what is allowed, beyond any rounding."""
    role, right = judged.role, judged.right
    if role is Role.THRESHOLD:
        is_sure = right is not None and judged.term is not None and is_checked(judged.term)
        highest = right.high if right and is_sure else judged.calculation.stated.high
        return judged.bound is not None and not judged.doubted and judged.bound.low > highest * 1.001
    if right is None:
        return False
    lowest = round(right.low, 1) if role is Role.SAR_VALUE else right.low  # the rule rounds to one decimal
    share = share_of(role, lowest, Interval.exact(judged.bound.high) if judged.bound else None)
    return share is not None and share > 1.002


def distance_of(judged: Judged) -> float | None:
    used = judged.term.leaves(Role.DISTANCE, Role.SAFE_DISTANCE) if judged.term else ()
    term = used[0] if used else judged.calculation.setting.distance
    return term.value.value if term else None


def is_decisive(judged: Judged, exhibit: Exhibit) -> bool:
    """Whether compliance rests on this figure: not one shown for a closer distance or as an example."""
    fact, bound = judged.calculation.fact, judged.calculation.setting.bound
    if "example" in fact.tags:
        return False
    if judged.role is Role.THRESHOLD:
        return _is_the_test(judged, exhibit)
    if judged.role is Role.SAR_VALUE:
        may_be_for_limbs = "limbs" in exhibit.topics or "limbs" in fact.tags
        is_printed = bound is not None and bound.figure is not None and fact.row is not None
        return not (may_be_for_limbs and not is_printed and judged.right and judged.right.low <= thresholds.SAR_10G)
    if judged.role is Role.SUM or "aperture" in exhibit.topics:
        return True
    distance = distance_of(judged)
    if distance is None or (not (bound and _is_in_row(judged)) and _passes_another_limit(judged, exhibit)):
        return False
    return distance >= declared_distance(judged, exhibit) * 0.99


def _is_in_row(judged: Judged) -> bool:
    row, bound = judged.calculation.fact.row, judged.calculation.setting.bound
    return row is not None and bound is not None and {fact.figure for fact in row.facts}.issuperset(bound.figures())


def _is_the_test(judged: Judged, exhibit: Exhibit) -> bool:
    """A threshold is tested against the power beside it; with other exemptions or an MPE result, none need hold."""
    fact, bound = judged.calculation.fact, judged.calculation.setting.bound
    if bound is None or exhibit.of(Role.DENSITY, Role.SAR_VALUE) or "sar-tested" in exhibit.topics:
        return False
    highest = (judged.right or judged.calculation.stated).high
    powers = fact.row.of(*POWERS) if fact.row else exhibit.of(*POWERS)[:50]
    if any("average" in own.tags and (own.base or 0) <= highest for own in powers):
        return False
    if fact.row:
        return len({round(own.base or 0, 1) for own in fact.row.of(Role.THRESHOLD)}) == 1 and _is_in_row(judged)
    others = {f"{own.base or 0:.2g}" for own in exhibit.of(Role.THRESHOLD)[:50]}
    nearby = all(abs(own.place.line - fact.figure.place.line) < _NEAR_LINES for own in bound.figures(*POWERS))
    return nearby and len(others) == 1


def _passes_another_limit(judged: Judged, exhibit: Exhibit) -> bool:
    if list(exhibit.statements.tiers) == [Tier.GENERAL] and "occupational" not in judged.calculation.fact.tags:
        return False
    printed = (own.base for own in exhibit.of(LIMIT_OF[judged.role])[:50])
    return judged.right is not None and any(value and value > judged.right.value for value in printed)


def declared_distance(judged: Judged, exhibit: Exhibit) -> float:
    """In cm: the row's largest distance, or else the largest that the text sets or computes."""
    row = judged.calculation.fact.row
    own = [fact.base or 0 for fact in row.of(Role.DISTANCE, Role.SAFE_DISTANCE)] if row else []
    return max((*own, exhibit.declared_distance))


def verdict_findings(all_judged: Sequence[Judged], exhibit: Exhibit) -> Iterator[Finding]:
    for judged in all_judged:
        if judged.role not in _COMPARED or judged.shaken:
            continue
        own = judged.calculation.verdict
        if fails(judged):
            claim = own or exhibit.statements.verdict
            admits_sar = judged.role in (Role.THRESHOLD, Role.SAR_VALUE) and claim and not claim.passes
            if is_decisive(judged, exhibit) and not (admits_sar and not own):
                yield _failure(judged, claim, exhibit)
        elif own and not own.passes and judged.share is not None and judged.share < 0.98 and _is_alone_in_row(judged):
            fact = f"its {wording.name_of(judged.role)} is {judged.share:.0%} of what is allowed"
            finding = replace(_about(judged), message=f"The row is marked as failing, but {fact}.", place=own.place)
            if "aperture" not in exhibit.topics:
                yield _with_proof(finding, judged, exhibit)


def _is_alone_in_row(judged: Judged) -> bool:
    row = judged.calculation.fact.row
    return (
        row is not None and len(row.of(*_COMPARED)) == 1 and _is_in_row(judged) and len(row.of(*LIMIT_OF.values())) < 2
    )


def _about(judged: Judged) -> Finding:
    return replace(judged.finding("verdict-mismatch", Severity.ERROR), verdict_changed=True)


def _failure(judged: Judged, claim: Verdict | None, exhibit: Exhibit) -> Finding:
    calculation, role = judged.calculation, judged.role
    right = judged.right if judged.right and judged.term and is_checked(judged.term) else calculation.stated
    value = wording.like_stated(right.value, calculation)
    bound = wording.amount(judged.bound.value, calculation.unit) if judged.bound else "1"
    distance = distance_of(judged) if "aperture" not in exhibit.topics else None
    at = (f" at {10 * distance:g} mm" if role is Role.SAR_VALUE else f" at {distance:g} cm") if distance else ""
    fact = f"The {wording.name_of(role)}{at} is {value}, over the limit of {bound}"
    if role is Role.THRESHOLD:
        fact = f"The power of {bound} is over the threshold of {value}"
    claims_pass = claim is not None and claim.passes
    finding = replace(
        _about(judged),
        code="verdict-mismatch" if claims_pass else "limit-exceeded",
        message=fact + (f", but the report says on {claim.place} that it passes." if claim and claims_pass else "."),
        verdict_changed=claims_pass or (judged.stated_share or 2) <= 1,
        related=(claim.place,) if claim else (),
    )
    if "aperture" in exhibit.topics and role in RESULTS and _is_fenced(judged, exhibit):
        message = f"{fact}. The study itself calls such a region a hazard."
        return replace(finding, code="limit-exceeded", severity=Severity.NOTE, message=message, verdict_changed=False)
    return _with_proof(finding, judged, exhibit)


def _is_fenced(judged: Judged, exhibit: Exhibit) -> bool:
    """A study often finds a region over the limit, says so, and keeps people out of it."""
    own = judged.calculation.verdict
    return not own.passes if own else "hazard" in exhibit.topics


def _with_proof(finding: Finding, judged: Judged, exhibit: Exhibit) -> Finding:
    """A verdict is held to the standard of any figure: the limit, its tier and the result must be shown to be so."""
    support, gap = judged.calculation.support, _gap_in_verdict(judged, exhibit)
    if not gap and (alibi := judged.cross_check.other_reading(judged.figure)):
        gap = f"the text around it: {alibi}"
    if not gap:
        witness = judged.witness or witness_of(support, judged.calculation.fact.row is not None) or _BORNE_OUT
        return wording.witnessed(finding, witness)
    assumed = (
        f"that it is held against {judged.calculation.setting.bound.text if judged.calculation.setting.bound else 1}"
    )
    details = (("assumed", assumed), ("look at", gap))
    message = f"{finding.message} That is not proven. We assumed {assumed}. Look at {gap}."
    return replace(finding, code="unconfirmed-mismatch", severity=Severity.WARNING, message=message, details=details)


def _is_a_rules(limit: Fact, exhibit: Exhibit) -> bool:
    return any(own.fact is limit and own.term and not own.term.value.miss(own.stated) for own in exhibit.calculations)


def _gap_in_verdict(judged: Judged, exhibit: Exhibit) -> str:
    calculation = judged.calculation
    support, bound = calculation.support, calculation.setting.bound
    is_supported = support.peers or support.labelled or support.working or support.closed or judged.witness
    if not is_supported and (judged.term is not None or not (calculation.fact.is_said and _is_in_row(judged))):
        return "the figure's label and unit"
    if judged.role is Role.SUM:
        is_a_share = calculation.unit.name == "%" or (calculation.fact.is_said and calculation.unit.name == "1")
        return "" if support.closed or is_a_share or judged.witness else "what the sum is held against"
    if not (support.peers or support.working or calculation.fact.is_said or calculation.fact.cue.unit):
        return "what the figure is"
    if judged.figure.number.telling_digits < 2 and not (support.peers or support.working or calculation.fact.row):
        return "whether so round a figure is a result"
    assert bound is not None
    is_by_rule = bound.law is not None and bound.law.is_rule
    if "bound" not in calculation.setting.own:
        return "which limit is this figure's"
    printed = [exhibit.facts.get(figure) for figure in bound.figures() if not is_by_rule]
    if not all(fact and (fact.is_said or (support.peers and _is_a_rules(fact, exhibit))) for fact in printed):
        return "which figure is its limit"
    is_tier_open = Tier.OCCUPATIONAL in exhibit.statements.tiers or (
        is_by_rule
        and not exhibit.statements.tiers
        and exhibit.statements.verdict is not None
        and "occupational" in exhibit.topics
    )
    is_between = judged.role is Role.DENSITY and (judged.share or 0) <= _OCCUPATIONAL_TIMES
    is_general = "general" in calculation.fact.tags or exhibit.options.tier is not None
    if (
        is_between
        and is_tier_open
        and not _is_in_row(judged) | is_general
        and (is_by_rule or len(exhibit.of(Role.LIMIT)) > 1)
    ):
        return "whether the occupational limit is meant"
    return ""
