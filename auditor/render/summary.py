"""What a scan found, with the worst reports first."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from rich.console import Console
from rich.text import Text

from auditor.render.phrases import counted, printable
from auditor.render.records import Record
from auditor.render.rows import overview
from auditor.render.terminal import SEVERITY_STYLES, STATUS_STYLES, print_lines
from auditor.report import Severity, Status


@dataclass(frozen=True, slots=True)
class Summary:
    """Each of `codes` is a severity, a code, its number of findings and the number of files that have it."""

    statuses: Mapping[str, int]
    codes: Sequence[tuple[str, str, int, int]]
    causes: Mapping[str, int]
    worst: Sequence[Record]
    unreadable: Sequence[Record]


def print_summary(console: Console, summary: Summary, work: Mapping[str, int]) -> None:
    done = ", ".join(f"{count:,} {kind}" for kind, count in work.items() if count)
    console.print(Text(f"{counted(sum(summary.statuses.values()), 'file')}: {done}", "bold"))
    for status in Status:
        if status in summary.statuses:
            _print_count(console, summary.statuses[status], Text(status, STATUS_STYLES[status]))
    _print_heading(console, "Findings", summary.codes)
    for severity, code, count, files in sorted(summary.codes, key=lambda row: list(Severity).index(Severity(row[0]))):
        name = Text(f"{severity}[{code}]", SEVERITY_STYLES[Severity(severity)])
        _print_count(console, count, Text.assemble(name, (f" in {counted(files, 'file')}", "dim")))
    _print_heading(console, "Causes of mismatches", summary.causes)
    for cause, count in summary.causes.items():
        _print_count(console, count, Text(cause))
    for title, records in (("Worst reports", summary.worst), ("Unreadable", summary.unreadable)):
        _print_heading(console, title, records)
        for record in records:
            _print_report(console, record)
    if sum(summary.statuses.values()) > len(summary.worst) + len(summary.unreadable):
        console.print(Text("\nFor every report, run: mpe-audit export DB --output archive.html", "dim"))


def _print_heading(console: Console, title: str, items: Sequence[object] | Mapping[str, int]) -> None:
    if items:
        console.print(Text(f"\n{title}", "bold"))


def _print_count(console: Console, count: int, name: Text) -> None:
    console.print(Text.assemble(f"{count:>8,}  ", name), soft_wrap=True)


def _print_report(console: Console, record: Record) -> None:
    summary, path = overview(record), record["path"]
    with suppress(ValueError, OSError):
        path = str(Path(path).relative_to(Path.cwd()))
    factor = summary["understated_by"]
    why = "verdict changes" if summary["verdict_changed"] else f"understated {factor:,.2f} times" if factor else ""
    console.print(Text.assemble("  ", (printable(path), "bold"), (f"  {why}" * bool(why), "red")), soft_wrap=True)
    findings = record["findings"]
    gravest = (f for f in findings if (f["verdict_changed"] if summary["verdict_changed"] else f["factor"] == factor))
    print_lines(console, [(" ", next(gravest if why else iter(findings), findings[0])["message"])], 4)
