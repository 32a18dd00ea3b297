"""The catalogue of findings, for `mpe-audit explain` and docs/findings.md."""

from __future__ import annotations

from rich.console import Console
from rich.text import Text

from auditor.checks.catalogue import CAUSES, CODES
from auditor.errors import require_known
from auditor.render.terminal import print_lines


def print_explanation(console: Console, name: str | None) -> None:
    require_known("code or cause", name, [*CODES, *CAUSES])
    if name is None:
        console.print(Text("Finding codes", "bold"))
        print_lines(console, ((code, entry.meaning) for code, entry in CODES.items()), 25)
        console.print(Text("\nCauses of a mismatch", "bold"))
        print_lines(console, CAUSES.items(), 25)
    elif name in CAUSES:
        console.print(Text.assemble((name, "bold"), "  a cause of a mismatch"))
        print_lines(console, [("meaning", CAUSES[name]), ("fix", CODES["result-mismatch"].fix)])
    else:
        entry = CODES[name]
        console.print(Text.assemble((name, "bold"), f"  {entry.severity}"))
        print_lines(console, [("meaning", entry.meaning), ("rule", entry.rule), ("fix", entry.fix)])


def findings_page() -> str:
    lines = [
        "# Findings",
        "",
        "An error is a wrong figure, limit or verdict. A warning is something that a reviewer should look at.",
        "Codes are stable. `mpe-audit explain CODE` prints the same text; `make generated` writes this page.",
    ]
    for code, entry in CODES.items():
        lines += ["", f"## `{code}`", "", f"{entry.severity.capitalize()}. {entry.meaning}", ""]
        lines += [f"- Rule: {entry.rule}", f"- Fix: {entry.fix}"]
    lines += [
        "",
        "## Causes of a mismatch",
        "",
        "A cause is named only where it alone reproduces the stated value. Where none fits, or several do, the finding",
        "says so and its `cause` is null.",
        "",
        "| cause | meaning |",
        "| --- | --- |",
        *(f"| `{cause}` | {meaning} |" for cause, meaning in CAUSES.items()),
    ]
    return "\n".join(lines) + "\n"
