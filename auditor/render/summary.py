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
from auditor.render.rows import gravest, overview
from auditor.render.terminal import SEVERITY_STYLES, STATUS_STYLES, print_lines
from auditor.report import Severity, Status


@dataclass(frozen=True, slots=True)
class Summary:
    """Each of `codes` is a severity, a code, its number of findings and the number of files that have it.

    `errors` and `doubts` are such a pair of numbers too.
    """

    errors: tuple[int, int]
    doubts: tuple[int, int]
    statuses: Mapping[str, int]
    codes: Sequence[tuple[str, str, int, int]]
    causes: Mapping[str, int]
    worst: Sequence[Record]
    doubted: Sequence[Record]
    unreadable: Sequence[Record]


def print_summary(console: Console, summary: Summary, work: Mapping[str, int]) -> None:
    done = ", ".join(f"{count:,} {kind}" for kind, count in work.items() if count)
    console.print(Text(f"{counted(sum(summary.statuses.values()), 'file')}: {done}", "bold"))
    for status in Status:
        if status in summary.statuses:
            _print_count(console, summary.statuses[status], Text(status, STATUS_STYLES[status]))
    if summary.errors[0] or summary.doubts[0]:
        console.print(Text("\nErrors and doubts", "bold"))
        _print_files(console, *summary.errors, Text("proven error" + "s" * (summary.errors[0] != 1), "bold red"))
        _print_files(console, *summary.doubts, Text("doubt" + "s" * (summary.doubts[0] != 1), "bold yellow"))
    _print_heading(console, "Findings", summary.codes)
    for severity, code, count, files in sorted(summary.codes, key=lambda row: list(Severity).index(Severity(row[0]))):
        _print_files(console, count, files, Text(f"{severity}[{code}]", SEVERITY_STYLES[Severity(severity)]))
    _print_heading(console, "Causes of mismatches", summary.causes)
    for cause, count in summary.causes.items():
        _print_count(console, count, Text(cause))
    lists = {"Worst reports": summary.worst, "In doubt": summary.doubted, "Unreadable": summary.unreadable}
    for title, records in lists.items():
        _print_heading(console, title, records)
        for record in records:
            _print_report(console, record)
    if sum(summary.statuses.values()) > sum(map(len, lists.values())):
        console.print(Text("\nFor every report, run: mpe-audit export DB --output archive.html", "dim"))


def _print_heading(console: Console, title: str, items: Sequence[object] | Mapping[str, int]) -> None:
    if items:
        console.print(Text(f"\n{title}", "bold"))


def _print_count(console: Console, count: int, name: Text) -> None:
    console.print(Text.assemble(f"{count:>8,}  ", name), soft_wrap=True)


def _print_files(console: Console, count: int, files: int, name: Text) -> None:
    _print_count(console, count, Text.assemble(name, (f" in {counted(files, 'file')}", "dim")))


def _print_report(console: Console, record: Record) -> None:
    path, findings, factor = record["path"], gravest(record), overview(record)["understated_by"]
    with suppress(ValueError, OSError):
        path = str(Path(path).relative_to(Path.cwd()))
    if changing := [finding for finding in findings if finding["verdict_changed"]]:
        shown, why = changing[0], "verdict changes" if changing[0]["severity"] == "error" else "verdict may change"
    elif factor:
        shown, why = next(f for f in findings if f["factor"] == factor), f"understated {factor:,.2f} times"
    else:
        shown, why = findings[0], ""
    console.print(Text.assemble("  ", (printable(path), "bold"), (f"  {why}" * bool(why), "red")), soft_wrap=True)
    print_lines(console, [(" ", shown["message"])], 4)
