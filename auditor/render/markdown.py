"""A list of deficiencies to paste into a letter."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import regex

from auditor.checks.catalogue import CODES
from auditor.render import phrases
from auditor.report import Finding, Report, Severity

_HEADINGS = {Severity.ERROR: "To be corrected", Severity.WARNING: "To be explained", Severity.NOTE: "For information"}
_ABOUT_THE_FILE = ("unreadable", "page-unread", "ocr-mismatch")
_MARKUP = regex.compile(r"[\\`*_\[\]<>|~&$#]|:(?=//)|(?<=www)\.")


def to_markdown(reports: Iterable[Report]) -> str:
    return "\n".join(line for report in reports for line in _letter(report))


def _letter(report: Report) -> Iterator[str]:
    identity = report.identity
    names = {"FCC ID": identity.fcc_id, "model": identity.model, "report": identity.report_number}
    subject = ", ".join(f"{label} {value}" for label, value in names.items() if value)
    yield f"## {_escaped(report.path)}\n"
    if subject:
        yield f"{_escaped(subject[0].upper() + subject[1:])}\n"
    yield f"Status: **{report.status}** ({phrases.conclusion(report)}).\n"
    if report.assumptions:
        yield f"Assumed, since the report does not print it: {_escaped(', '.join(report.assumptions))}.\n"
    findings = [finding for finding in report.findings if finding.code not in _ABOUT_THE_FILE]
    lists = {heading: [_item(f) for f in findings if f.severity is severity] for severity, heading in _HEADINGS.items()}
    lists["Not checked"] = list(_not_checked(report))
    number = 0
    for heading, items in lists.items():
        if items:
            yield f"### {heading}\n"
        for first, *rest in items:
            number += 1
            indent = " " * len(f"{number}. ")
            yield "\n".join([f"{number}. {first}", *(f"{indent}- {line}" for line in rest)]) + "\n"


def _not_checked(report: Report) -> Iterator[list[str]]:
    """What the reviewer must look at before sending the letter: no deficiency of the lab's."""
    yield from ([_escaped(finding.message)] for finding in report.findings if finding.code in _ABOUT_THE_FILE)
    for check in phrases.unverified(report):
        sentence = f"{phrases.stated(check)} could not be verified: {check.reason}."
        yield [f"**{_where(phrases.location(check))}.** {_escaped(sentence)}"]


def _item(finding: Finding) -> list[str]:
    lines = phrases.details(finding)
    opening = finding.message.partition(" Cause: ")[0].partition(" Effect: ")[0]
    where = phrases.location(finding)
    return [
        (f"**{_where(where)}.** " if where else "") + f"{_escaped(opening)} (`{finding.code}`)",
        *(
            f"{label.capitalize()}: {_escaped(text)}"
            for label, text in lines
            if label != "stated" and text not in opening
        ),
        *([f"Action: {CODES[finding.code].fix}"] if finding.severity is not Severity.NOTE else []),
    ]


def _where(location: str) -> str:
    return _escaped(location[0].upper() + location[1:])


def _escaped(text: str) -> str:
    return _MARKUP.sub(r"\\\g<0>", phrases.printable(text))
