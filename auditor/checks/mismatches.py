"""Findings for figures that do not follow from their inputs or from the rule: errors where proven, else doubts."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from auditor.checks import wording
from auditor.checks.judging.judged import Judged, share_of
from auditor.figures.figure import Figure
from auditor.report import CheckStatus, Finding, Severity
from auditor.rf.roles import POWERS, REGULATED, RESULTS, Role

_HIDE_EXPOSURE_WHEN_LARGER = (*REGULATED, Role.MAX_GAIN, Role.MARGIN)
_SAME_FACTOR = 0.03


def mismatch_findings(all_judged: Sequence[Judged], tolerance: float) -> Iterator[Finding]:
    faults: defaultdict[tuple[object, ...], list[Judged]] = defaultdict(list)
    for judged in all_judged:
        term = judged.term
        if term is None or judged.doubted or judged.status is CheckStatus.CONSISTENT:
            continue
        if judged.status is CheckStatus.MISMATCH or term.value.miss(judged.calculation.stated) > tolerance:
            # One fault that is printed in row after row is one finding.
            faults[judged.role, judged.figure.number.text, term.text, judged.status].append(judged)
    users = _users(all_judged) if faults else {}
    for first, *others in faults.values():
        finding = _error(first, _final_result(first, users))
        if others:
            also = (
                "also",
                f"printed {len(others)} more time{'s' * (len(others) > 1)}, first on {others[0].figure.place}",
            )
            related = tuple(other.figure.place for other in others)
            finding = replace(finding, details=(*finding.details, also), related=related)
        yield finding
    yield from map(_doubt, _alike([judged for judged in all_judged if judged.doubted]))


def _ratio(judged: Judged) -> float:
    assert judged.term is not None
    return judged.calculation.stated.value / judged.term.value.value if judged.term.value.value else 0


def _alike(doubted: Sequence[Judged]) -> list[list[Judged]]:
    """The figures of a column that are off by one factor are one doubt."""
    groups: defaultdict[object, list[list[Judged]]] = defaultdict(list)
    for judged in doubted:
        own = groups[judged.calculation.fact.column or judged.figure.number.text, judged.misread]
        for group in own[-20:]:
            assert judged.term is not None
            if (judged.term.value * _ratio(group[0])).miss(judged.calculation.stated) <= _SAME_FACTOR:
                group.append(judged)
                break
        else:
            own.append([judged])
    return [group for own in groups.values() for group in own]


def _doubt(group: Sequence[Judged]) -> Finding:
    judged = group[0]
    calculation, term = judged.calculation, judged.term
    assert term is not None
    stated, ours = wording.stated(calculation), wording.like_stated(term.value.value, calculation)
    if judged.misread:
        look = "the page, since OCR may have misread a digit"
    else:
        look = f"the text around it: {judged.alibi}" if judged.alibi else calculation.support.gap or "its inputs"
    assumed = wording.assumptions(term)
    message = f"The {wording.name_of(judged.role)} is stated as {stated}; we get {ours}, which is not proven."
    details = [("stated", stated), ("suspected", f"{ours} = {term.text}"), ("assumed", assumed), ("look at", look)]
    if len(group) > 1:
        whole = f"{len(group)} figures are each {wording.rounded(_ratio(judged))} times ours"
        message += f" Of its column, {whole}."
        details.insert(2, ("column", whole))
    if judged.cause.code:
        details.insert(2, ("cause", f"perhaps {judged.cause.text}"))
    overturns = any(own.term and _would_fail(own, own.term.value.low) for own in group)
    if overturns:
        details.append(("effect", "our value would not pass"))
    return replace(
        _about(judged),
        code="ocr-mismatch" if judged.misread else "unconfirmed-mismatch",
        severity=Severity.WARNING,
        message=f"{message} We assumed {assumed}. Look at {look}.",
        details=tuple(details),
        related=tuple(own.figure.place for own in group[1:]),
        verdict_changed=overturns,
    )


def _would_fail(judged: Judged, value: float) -> bool:
    stated, ours = (share_of(judged.role, own, judged.bound) for own in (judged.calculation.stated.value, value))
    return stated is not None and ours is not None and stated <= 1 < ours


def _users(all_judged: Sequence[Judged]) -> dict[Figure, list[Judged]]:
    users: defaultdict[Figure, list[Judged]] = defaultdict(list)
    for judged in all_judged:
        for term in (judged.term, judged.calculation.setting.bound):
            for leaf in term.leaves() if term else ():
                users[leaf.quotes or leaf.figure or judged.figure].append(judged)
    return users


def _final_result(judged: Judged, users: dict[Figure, list[Judged]]) -> Judged | None:
    """The result that a faulty figure goes into, or the figure itself where it is one."""
    reached, seen = [judged], {judged}
    for step in reached:
        if step.role in (*RESULTS, Role.SUM, Role.THRESHOLD) and step.right:
            return step
        new = [user for user in users.get(step.figure, ()) if user not in seen]
        reached += new
        seen.update(new)
    return None


def _about(judged: Judged) -> Finding:
    """What an error and a doubt share: the place, and which way and how far the figure is off."""
    ratio = _ratio(judged)
    return replace(
        judged.finding("", Severity.ERROR),
        direction="understated" if (ratio < 1) != (judged.role in _HIDE_EXPOSURE_WHEN_LARGER) else "overstated",
        factor=max(ratio, 1 / ratio) if 1e-300 < ratio < 1e300 else None,
    )


def _error(judged: Judged, result: Judged | None) -> Finding:
    calculation, term, role, cause = judged.calculation, judged.term, judged.role, judged.cause
    assert term is not None
    finding = _about(judged)
    stated, right = wording.stated(calculation), wording.like_stated(term.value.value, calculation)
    understated = finding.direction == "understated"
    size = f" {wording.rounded(finding.factor)} times" if finding.factor else ""
    details = [("stated", stated), ("rule", f"{right}: {term.text}")]
    if role in REGULATED:
        code = "limit-mismatch"
        effect = f"too lax{size}, so exposure looks smaller than it is" if understated else "stricter than the rule"
        if judged.status is not CheckStatus.MISMATCH:
            finding = replace(finding, severity=Severity.WARNING if understated else Severity.NOTE)
    else:
        code = "conversion-mismatch" if role in (*POWERS, Role.GAIN) else "result-mismatch"
        effect = f"{finding.direction}{size}"
        details[1:] = [("recomputed", f"{right} = {term.text}"), ("cause", cause.text)]
    effect += _outcome(judged, result) if understated or role not in REGULATED else ""
    message = f"The {wording.name_of(role)} is stated as {stated}; {right} is right."
    message += f" Cause: {cause.text}." * bool(cause.text) + f" Effect: {effect}."
    changed = result is not None and (result.stated_share or 2) <= 1 < (result.share or 0) and understated
    finding = replace(finding, code=code, message=message, cause=cause.code, copied_from=cause.source)
    return wording.witnessed(
        replace(finding, details=(*details, ("effect", effect)), verdict_changed=changed), judged.witness
    )


def _outcome(judged: Judged, result: Judged | None) -> str:
    if result is None or result.right is None:
        return "; no result depends on it"
    calculation, role = result.calculation, result.role
    right = wording.like_stated(result.right.value, calculation)
    text = (
        f"; the {wording.name_of(role)} becomes {right}"
        if result is not judged and judged.role not in REGULATED
        else ""
    )
    if role is Role.BOUNDARY:
        return text
    if role is Role.SAFE_DISTANCE and result.bound is None:
        return text + ("; still under 20 cm" if result.right.value <= 20 else f"; people must keep {right} away")
    if result.share is None:
        return text + "; no limit was found to compare it with"
    bound = "1"
    if result.bound is not None:
        digits = 2 if round(result.bound.value, 1) == result.bound.value else 3
        bound = wording.amount(result.bound.value, calculation.unit, digits)
    is_over = result.share > 1
    if role is Role.THRESHOLD:
        return text + f"; the power of {bound} is {'over it' if is_over else 'still under it'}"
    what = "declared distance" if role is Role.SAFE_DISTANCE else "limit"
    return text + (f"; over the {what} of {bound}" if is_over else f"; still within the {what} of {bound}")
