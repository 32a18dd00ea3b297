"""Findings for figures that do not follow from their inputs or from the rule."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from auditor.bind.regulations import Provision
from auditor.checks import wording
from auditor.checks.causes import Cause, cause_of
from auditor.checks.judging import REGULATED, Judged
from auditor.checks.verdicts import fails, is_decisive
from auditor.extract.figures import POWERS, RESULTS, Figure, Role
from auditor.report import CheckStatus, Finding, Severity

_HIDE_EXPOSURE_WHEN_LARGER = (*REGULATED, Role.MAX_GAIN, Role.MARGIN)


def mismatch_findings(all_judged: Sequence[Judged], tolerance: float) -> Iterator[Finding]:
    users = _users(all_judged)
    by_text: defaultdict[str, list[Judged]] = defaultdict(list)
    for judged in all_judged:
        by_text[judged.figure.number.text].append(judged)
    reported: dict[tuple[object, ...], Finding] = {}
    for judged in all_judged:
        term = judged.term
        if term is None or (
            judged.status is not CheckStatus.MISMATCH and term.value.miss(judged.calculation.stated) <= tolerance
        ):
            continue
        # One fault that is printed in row after row is one finding.
        fault = judged.figure.role, judged.figure.number.text, term.text, judged.status
        if fault in reported:
            reported[fault] = replace(reported[fault], related=(*reported[fault].related, judged.figure.place))
        else:
            reported[fault] = _finding(judged, by_text[judged.figure.number.text], _final_result(judged, users))
    for finding in reported.values():
        also = (
            (
                "also",
                f"printed {len(finding.related)} more time{'s' * (len(finding.related) > 1)}, first on "
                f"{finding.related[0]}",
            )
            if finding.related
            else None
        )
        yield replace(finding, details=(*finding.details, also)) if also else finding


def _users(all_judged: Sequence[Judged]) -> dict[Figure, list[Judged]]:
    users: defaultdict[Figure, list[Judged]] = defaultdict(list)
    for judged in all_judged:
        for term in (judged.term, judged.calculation.bound):
            for figure in term.figures() if term else ():
                users[figure.twin if figure.column == "operand" and figure.twin else figure].append(judged)
    return users


def _final_result(judged: Judged, users: dict[Figure, list[Judged]]) -> Judged | None:
    """The result that a faulty figure goes into, or the figure itself where it is one."""
    reached, seen = [judged], {judged}
    for step in reached:
        if step.figure.role in (*RESULTS, Role.SUM, Role.THRESHOLD) and step.right:
            return step
        new = [user for user in users.get(step.figure, ()) if user not in seen]
        reached += new
        seen.update(new)
    return None


def _finding(judged: Judged, same_text: Sequence[Judged], result: Judged | None) -> Finding:
    calculation, term, role = judged.calculation, judged.term, judged.figure.role
    assert term is not None
    stated, right = wording.stated(calculation), wording.like_stated(term.value.value, calculation)
    message = f"The {wording.name_of(role)} is stated as {stated}; {right} is right."
    details = [("stated", stated), ("recomputed", f"{right} = {term.text}")]
    common = Finding(
        code="",
        severity=Severity.ERROR,
        message=message,
        place=judged.figure.place,
        section=calculation.section,
        check=judged.index,
    )
    if judged.misread:
        message = (
            f"The {wording.name_of(role)} reads {stated} where {right} follows, but OCR may have misread a digit: "
            "look at the page."
        )
        return replace(
            common,
            code="ocr-mismatch",
            severity=Severity.WARNING,
            message=message,
            details=(*details, ("advice", "OCR may have misread a digit: look at the page")),
        )
    ratio = calculation.stated.value / term.value.value if term.value.value else 0
    understated = (ratio < 1) != (role in _HIDE_EXPOSURE_WHEN_LARGER)
    factor = max(ratio, 1 / ratio) if 1e-300 < ratio < 1e300 else None
    changed = result is not None and fails(result) and is_decisive(result) and (result.stated_share or 0) <= 1
    direction = "understated" if understated else "overstated"
    size = f" {wording.rounded(factor)} times" if factor else ""
    cause = Cause(None, "") if role in REGULATED else cause_of(judged, same_text)
    if role in REGULATED:
        code, effect = (
            "limit-mismatch",
            f"too lax{size}, so exposure looks smaller than it is" if understated else "stricter than the rule",
        )
        details[1] = ("rule", f"{right}: {term.text}")
        if isinstance(term.rule, Provision) and judged.status is not CheckStatus.MISMATCH:
            common = replace(common, severity=Severity.WARNING if understated else Severity.NOTE)
    else:
        code, effect = (
            "conversion-mismatch" if role in (*POWERS, Role.GAIN) else "result-mismatch",
            f"{direction}{size}",
        )
        details.append(("cause", cause.text))
    effect += _outcome(judged, result) if understated or role not in REGULATED else ""
    message += f" Cause: {cause.text}." * bool(cause.text) + f" Effect: {effect}."
    return replace(
        common,
        code=code,
        message=message,
        cause=cause.code,
        copied_from=cause.source,
        details=(*details, ("effect", effect)),
        direction=direction,
        factor=factor,
        verdict_changed=changed,
    )


def _outcome(judged: Judged, result: Judged | None) -> str:
    if result is None or result.right is None:
        return "; no result depends on it"
    calculation, role = result.calculation, result.figure.role
    text = ""
    if result is not judged and judged.figure.role not in REGULATED:
        text = f"; the {wording.name_of(role)} becomes {wording.like_stated(result.right.value, calculation)}"
    if role is Role.SAFE_DISTANCE and result.bound is None:
        return text + (
            "; still under 20 cm"
            if result.right.value <= 20
            else f"; people must keep {wording.like_stated(result.right.value, calculation)} away"
        )
    if result.share is None:
        return text + "; no limit was found to compare it with"
    bound = (
        "1"
        if result.bound is None
        else wording.amount(
            result.bound.value, calculation.unit, 2 if round(result.bound.value, 1) == result.bound.value else 3
        )
    )
    if role is Role.THRESHOLD:
        return text + f"; the power of {bound} is {'over it' if fails(result) else 'still under it'}"
    what = "declared distance" if role is Role.SAFE_DISTANCE else "limit"
    return text + (f"; over the {what} of {bound}" if fails(result) else f"; still within the {what} of {bound}")
