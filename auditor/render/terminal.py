"""The report as a linter prints it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from rich.console import Console
from rich.text import Text

from auditor.render import phrases
from auditor.render.phrases import printable
from auditor.report import Check, Decision, Finding, Report, Severity, Status

SEVERITY_STYLES = {Severity.ERROR: "bold red", Severity.WARNING: "bold yellow", Severity.NOTE: "bold cyan"}
STATUS_STYLES = {
    Status.CLEAN: "bold green",
    Status.DISCREPANCIES: "bold red",
    Status.UNREADABLE: "bold magenta",
    Status.INCOMPLETE: "bold yellow",
    Status.NO_CALCULATION: "bold",
}
_LABEL_WIDTH = 12
_UNVERIFIED_SHOWN = 10


def print_report(console: Console, report: Report, verbose: bool = False) -> None:
    for finding in sorted(report.findings, key=lambda finding: list(phrases.KINDS).index(phrases.kind(finding))):
        _print_finding(console, report, finding)
    unverified = phrases.unverified(report)
    for check in unverified if verbose else unverified[:_UNVERIFIED_SHOWN]:
        _print_heading(console, Text("unverified", "bold yellow"), report, check)
        print_lines(console, [("stated", phrases.stated(check)), ("reason", check.reason)])
        console.print()
    if verbose and report.checks:
        print_lines(console, ((check.status, _working(check)) for check in report.checks))
        console.print()
    elif len(unverified) > _UNVERIFIED_SHOWN:
        console.print(Text(f"{len(unverified) - _UNVERIFIED_SHOWN} more are unverified: --verbose lists them.\n"))
    status = Text(report.status, STATUS_STYLES[report.status])
    line = Text.assemble(status, "  ", (printable(report.path), "bold"), ": ", phrases.conclusion(report))
    console.print(line, soft_wrap=True)
    print_lines(console, [("assumed", assumption) for assumption in report.assumptions])
    print_lines(console, [("corrected", correction) for correction in report.corrections])
    print_lines(console, [("resting", f"{_figure(c)} rests on a correction") for c in report.checks if c.corrected])


def print_tally(console: Console, reports: Sequence[Report]) -> None:
    console.print(Text(f"\n{phrases.tally(reports)}", "bold"), soft_wrap=True)


def print_lines(console: Console, lines: Iterable[tuple[str, str]], width: int = _LABEL_WIDTH) -> None:
    """Labelled lines. In a terminal they wrap under their own text; in a pipe each stays whole, for grep."""
    for label, text in lines:
        margin = f"  {printable(label) + ' ':<{width}}" if label else "  "
        for number, part in enumerate(_wrapped(console, printable(text), len(margin))):
            console.print(Text.assemble((" " * len(margin) if number else margin, "dim"), part), soft_wrap=True)


def _wrapped(console: Console, text: str, indent: int) -> Iterator[str]:
    if not console.is_terminal:
        yield text
    else:
        yield from (line.plain.rstrip() for line in Text(text).wrap(console, max(console.width - indent, 20)))


def _print_finding(console: Console, report: Report, finding: Finding) -> None:
    if finding.decision is Decision.DISMISSED:
        title = Text(f"dismissed[{finding.code}]", "dim")
    else:
        title = Text(f"{finding.severity}[{finding.code}]", SEVERITY_STYLES[finding.severity])
    _print_heading(console, title, report, finding)
    print_lines(console, phrases.details(finding))
    console.print()


def _print_heading(console: Console, title: Text, report: Report, item: Finding | Check) -> None:
    where = ", ".join(part for part in (report.path, phrases.location(item)) if part)
    console.print(Text.assemble(title, "  ", printable(where)), soft_wrap=True)


def _figure(check: Check) -> str:
    return f"{check.place}: {phrases.quantity(check)} {phrases.stated(check)}"


def _working(check: Check) -> str:
    if check.recomputed is not None:
        return f"{_figure(check)}; {phrases.recomputed(check)} = {check.formula}"
    suspicion = f"we suspect {phrases.suspected(check)}" * (check.suspected is not None)
    return "; ".join(part for part in (_figure(check), suspicion, check.reason) if part)
