"""Whether the device passes at the distance that the report declares, and whether the report says so."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from auditor.bind import inputs
from auditor.bind.scope import Scope
from auditor.checks import wording
from auditor.checks.judging import Judged, share_of
from auditor.extract.figures import POWERS, Role, Tag, Verdict
from auditor.extract.statements import Topic
from auditor.report import Finding, Severity
from auditor.rf import thresholds
from auditor.rf.interval import Interval

_COMPARED = (Role.DENSITY, Role.FIELD, Role.SAR_VALUE, Role.SUM, Role.THRESHOLD)


def fails(judged: Judged) -> bool:
    """Whether the right value is over what is allowed, beyond any rounding."""
    role = judged.figure.role
    right = judged.right or (judged.calculation.stated if role is Role.THRESHOLD else None)
    if right is None:
        return False
    if role is Role.THRESHOLD:
        return judged.bound is not None and judged.bound.low > right.high * 1.001
    lowest = round(right.low, 1) if role is Role.SAR_VALUE else right.low  # the rule rounds to one decimal
    share = share_of(role, lowest, Interval.exact(judged.bound.high) if judged.bound else None)
    return share is not None and share > 1.002


def distance_of(judged: Judged) -> float | None:
    parts = judged.term.leaves() if judged.term else ()
    return next(
        (part.value.value for part in parts if part.figure and part.figure.role in (Role.DISTANCE, Role.SAFE_DISTANCE)),
        None,
    )


def is_decisive(judged: Judged) -> bool:
    """Whether compliance rests on this figure: not one shown for a closer distance or as an example."""
    calculation, scope = judged.calculation, judged.calculation.scope
    bound = calculation.bound
    if Tag.EXAMPLE in judged.figure.tags or (bound and bound.doubt):
        return False
    if judged.figure.role is Role.THRESHOLD:
        return _is_the_test(judged)
    if judged.figure.role is Role.SAR_VALUE:
        allows_extremity = scope.index.mentions(Topic.EXTREMITY) and not (bound and bound.figure)
        return not (allows_extremity and judged.right and judged.right.low <= thresholds.SAR_10G)
    distance = distance_of(judged)
    if distance is None:
        return judged.figure.role is Role.SUM
    if bound and bound.figure and bound.figure not in scope.index.rows and _passes_another_limit(judged):
        return False
    return distance >= declared_distance(scope) * 0.99


def _is_the_test(judged: Judged) -> bool:
    """A threshold is tested against the power beside it; with other exemptions or an MPE result, none need hold."""
    scope, bound = judged.calculation.scope, judged.calculation.bound
    if (
        bound is None
        or Tag.WEAK in judged.figure.tags
        or scope.index.of(Role.DENSITY, Role.SAR_VALUE)
        or scope.index.mentions(Topic.SAR_TESTED)
    ):
        return False
    highest = judged.right or judged.calculation.stated
    if any(
        term.value.low <= highest.high
        for term in inputs.printed_powers(scope)
        if term.figure and Tag.AVERAGE in term.figure.tags
    ):
        return False
    if scope.view:
        return not scope.near(Role.THRESHOLD) and all(map(scope.view.holds, bound.figures(*POWERS)))
    others = {inputs.base_value(figure) for figure in scope.index.of(Role.THRESHOLD)[:50]}
    nearby = all(abs(figure.place.line - judged.figure.place.line) < 12 for figure in bound.figures(*POWERS))
    return nearby and (Tag.BOUND in judged.figure.tags or len(others) == 1)


def _passes_another_limit(judged: Judged) -> bool:
    printed = (
        inputs.base_value(figure)
        for figure in judged.calculation.scope.index.of(Role.LIMIT)[:50]
        if figure.unit is judged.calculation.unit
    )
    general = (
        Tag.OCCUPATIONAL not in judged.figure.tags and len(judged.calculation.scope.index.exhibit.statements.tiers) == 1
    )
    return not general and judged.right is not None and any(value and value > judged.right.value for value in printed)


def declared_distance(scope: Scope) -> float:
    """In cm: the row's largest distance, or else the largest that the text sets or computes."""
    beside = scope.row.figures if scope.row else ()
    own = [figure for figure in beside if figure.role in (Role.DISTANCE, Role.SAFE_DISTANCE)] + [
        g for figure in beside for g in figure.given if g.role is Role.DISTANCE
    ]
    in_text = [
        figure
        for figure in scope.index.of(Role.DISTANCE, Role.SAFE_DISTANCE)[:300]
        if figure not in scope.index.rows or figure.role is Role.SAFE_DISTANCE
    ]
    return max((inputs.base_value(figure) or 0 for figure in (*own, *in_text)), default=0)


def verdict_findings(all_judged: Sequence[Judged]) -> Iterator[Finding]:
    for judged in all_judged:
        if judged.figure.role not in _COMPARED or judged.misread:
            continue
        scope = judged.calculation.scope
        own = scope.row.verdict if scope.row else None
        if fails(judged) and is_decisive(judged):
            claim = own or scope.index.exhibit.statements.verdict
            if judged.figure.role not in (Role.THRESHOLD, Role.SAR_VALUE) or not (
                claim and not claim.passes and not own
            ):
                yield _failure(judged, claim)
        elif own and not own.passes and judged.share is not None and judged.share < 0.98 and _is_alone_in_row(judged):
            message = (
                f"The row is marked as failing, but its {wording.name_of(judged.figure.role)} is {judged.share:.0%} "
                "of what is allowed."
            )
            yield Finding(
                code="verdict-mismatch",
                severity=Severity.ERROR,
                message=message,
                place=own.place,
                section=judged.calculation.section,
                check=judged.index,
                verdict_changed=True,
            )


def _is_alone_in_row(judged: Judged) -> bool:
    row = judged.calculation.scope.row
    return row is not None and sum(figure.role in _COMPARED for figure in row.figures) == 1


def _failure(judged: Judged, claim: Verdict | None) -> Finding:
    calculation, role = judged.calculation, judged.figure.role
    right = judged.right or calculation.stated
    value = wording.like_stated(right.value, calculation)
    bound = wording.amount(judged.bound.value, calculation.unit) if judged.bound else "1"
    distance = distance_of(judged)
    at = f" at {distance:g} cm" if distance and role is not Role.THRESHOLD else ""
    at = f" at {10 * distance:g} mm" if distance and role is Role.SAR_VALUE else at
    fact = (
        f"The power of {bound} is over the threshold of {value}"
        if role is Role.THRESHOLD
        else f"The {wording.name_of(role)}{at} is {value}, over the limit of {bound}"
    )
    claims_pass = claim is not None and claim.passes
    return Finding(
        code="verdict-mismatch" if claims_pass else "limit-exceeded",
        severity=Severity.ERROR,
        message=fact + (f", but the report says on {claim.place} that it passes." if claim and claims_pass else "."),
        place=judged.figure.place,
        section=calculation.section,
        check=judged.index,
        verdict_changed=claims_pass or (judged.stated_share or 2) <= 1,
        related=(claim.place,) if claim else (),
    )
