"""Wording that the formats share."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

import regex

from auditor.report import Check, CheckStatus, Finding, Report, Severity, Status

_UNPRINTABLE = regex.compile(r"[\p{Cc}\p{Cs}\p{Bidi_Control}\u2028\u2029\ufffe\uffff]")


def printable(text: str) -> str:
    """Control characters spelt out, so that no terminal or spreadsheet obeys them."""
    return _UNPRINTABLE.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def unit_symbol(name: str) -> str:
    return "" if name in ("1", "numeric") else name.replace("m2", "m²").replace("uW", "µW").replace("uV", "µV")


def stated(check: Check) -> str:
    return f"{check.printed} {unit_symbol(check.unit)}".strip()


def recomputed(check: Check) -> str:
    return "" if check.recomputed is None else f"{check.recomputed:.5g} {unit_symbol(check.unit)}".strip()


def quantity(check: Check) -> str:
    names = {"eirp": "EIRP", "sar_value": "SAR value", "distance": "safe distance", "max_gain": "largest gain"}
    return names.get(check.quantity, check.quantity)


def location(item: Finding | Check) -> str:
    parts = (str(item.place) if item.place else "", f'"{item.section}"' if item.section else "")
    return ", ".join(part for part in parts if part)


def details(finding: Finding) -> Sequence[tuple[str, str]]:
    """Labelled lines; the message stands first where they do not give the figures themselves."""
    speaks_for_itself = any(label == "stated" for label, _ in finding.details)
    return finding.details if speaks_for_itself else (("", finding.message), *finding.details)


def unverified(report: Report) -> list[Check]:
    return [check for check in report.results if check.status is CheckStatus.UNVERIFIED]


def conclusion(report: Report) -> str:
    """What follows the status: "1 error, 2 notes; 6 of 6 results verified"."""
    if report.status is Status.UNREADABLE:
        return "nothing was checked"
    counts = ", ".join(counted(count, severity) for severity in Severity if (count := report.count(severity)))
    results = len(report.results)
    verified = f"{report.verified} of {counted(results, 'result')} verified" if results else "no exposure result found"
    ignored = f"ignored {', '.join(report.ignored)}" if report.ignored else ""
    return "; ".join(part for part in (counts, verified, ignored) if part)


def tally(reports: Sequence[Report]) -> str:
    wording = {Status.DISCREPANCIES: "with discrepancies", Status.NO_CALCULATION: "with no calculation"}
    counts = Counter(report.status for report in reports)
    return f"{counted(len(reports), 'file')}: " + ", ".join(
        f"{counts[s]:,} {wording.get(s, s)}" for s in Status if counts[s]
    )
