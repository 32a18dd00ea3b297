"""What the letter says, whatever its format. All text here is plain."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

from auditor.checks.catalogue import CODES
from auditor.render import phrases
from auditor.report import DOUBT_CODES, Decision, Finding, Report, Severity

DEFICIENCIES, QUESTIONS, UNCONFIRMED = "To be corrected", "Questions", "Found by the audit, not yet confirmed"
_BY_SEVERITY = {Severity.ERROR: DEFICIENCIES, Severity.WARNING: "To be explained", Severity.NOTE: "For information"}
_ORDER = (DEFICIENCIES, QUESTIONS, UNCONFIRMED, _BY_SEVERITY[Severity.WARNING], _BY_SEVERITY[Severity.NOTE])
_ABOUT_THE_FILE = ("unreadable", "page-unread", "content-skipped")
_DOUBT_LABELS = {"assumed": "We assumed", "look at": "Please look at"}


@dataclass(frozen=True, slots=True)
class Item:
    where: str
    sentence: str
    code: str = ""
    lines: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Letter:
    """`sections` holds the headings that have items, in order."""

    title: str
    subject: str
    status: str
    conclusion: str
    premises: tuple[str, ...]
    sections: dict[str, list[Item]]


def letter_on(report: Report, *, unconfirmed: bool = True) -> Letter:
    """In a reviewed report only a confirmed finding is a deficiency; `unconfirmed` lists the open ones too."""
    identity = report.identity
    names = {"FCC ID": identity.fcc_id, "model": identity.model, "report": identity.report_number}
    subject = ", ".join(f"{label} {value}" for label, value in names.items() if value)
    sections: dict[str, list[Item]] = {heading: [] for heading in _ORDER}
    for finding in report.standing:
        if finding.code not in _ABOUT_THE_FILE:
            item = _difference(finding) if finding.code in DOUBT_CODES else _statement(finding)
            sections[_heading(finding, report.reviewed)].append(item)
    sections["Not checked"] = list(_not_checked(report))
    return Letter(
        title=report.path,
        subject=_capital(subject),
        status=report.status,
        conclusion=phrases.conclusion(report),
        premises=tuple(f"{label}: {text}." for label, text in phrases.premises(report)),
        sections={name: items for name, items in sections.items() if items and (unconfirmed or name != UNCONFIRMED)},
    )


def _heading(finding: Finding, reviewed: bool) -> str:
    if finding.is_doubt:
        return QUESTIONS
    if finding.decision is Decision.CONFIRMED:
        return DEFICIENCIES
    return UNCONFIRMED if reviewed and finding.severity is not Severity.NOTE else _BY_SEVERITY[finding.severity]


def _statement(finding: Finding) -> Item:
    opening = phrases.opening(finding)
    details = ((label, text) for label, text in finding.details if label != "stated" and text not in opening)
    lines = [f"{label.capitalize()}: {text}" for label, text in details]
    action = [f"Action: {CODES[finding.code].fix}"] * (finding.severity is not Severity.NOTE)
    return _item(finding, opening, [*lines, *action])


def _difference(finding: Finding) -> Item:
    """A doubt is a question, until a reviewer confirms it."""
    details = dict(finding.details)
    stated, suspected = details.pop("stated", None), details.pop("suspected", None)
    sentence = f"The report states {stated}, where we compute {suspected}." if stated and suspected else finding.message
    lines = [f"{_DOUBT_LABELS.get(label, label.capitalize())}: {text}" for label, text in details.items()]
    if finding.related:
        lines.append(f"The same holds for {phrases.other_figures(finding)}.")
    if finding.is_doubt:
        return _item(finding, f"{sentence} Which is right, and why do they differ?", lines)
    return replace(_item(finding, sentence, [*lines, f"Action: {CODES['result-mismatch'].fix}"]), code="")


def _item(finding: Finding, sentence: str, lines: list[str]) -> Item:
    remark = [f"Remark: {finding.remark}"] * bool(finding.remark)
    return Item(_capital(phrases.location(finding)), sentence, finding.code, (*lines, *remark))


def _not_checked(report: Report) -> Iterator[Item]:
    """What the reviewer must look at before sending the letter: no deficiency of the lab's."""
    yield from (Item("", finding.message) for finding in report.standing if finding.code in _ABOUT_THE_FILE)
    for check in phrases.unverified(report):
        sentence = f"{phrases.stated(check)} could not be verified: {check.reason}."
        yield Item(_capital(phrases.location(check)), sentence)


def _capital(text: str) -> str:
    return text[:1].upper() + text[1:]
