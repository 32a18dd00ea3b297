"""The catalogue of findings, for `mpe-audit explain` and docs/findings.md."""

from __future__ import annotations

from rich.console import Console
from rich.text import Text

from auditor.checks.catalogue import CAUSES, CODES
from auditor.errors import require_known
from auditor.render.terminal import print_lines
from auditor.report import Status

# The meaning, the exit code, and what to do.
STATUSES: dict[str, tuple[str, int, str]] = {
    Status.CLEAN: (
        "At least one result is printed, every one was recomputed, and there is no error.",
        0,
        "Read the warnings, if there are any.",
    ),
    Status.DISCREPANCIES: (
        "A figure, a limit or a verdict is proven wrong.",
        1,
        "Each error gives its place and its working; `mpe-audit explain CODE` gives its rule.",
    ),
    Status.UNREADABLE: ("The file could not be read, so nothing was checked.", 2, "The finding says why."),
    Status.INCOMPLETE: (
        "No error was proven, but a result is unverified or in doubt, a part of the file could not be read, or a "
        "warning may change the verdict.",
        3,
        "Look at the places named. `mpe-audit inspect FILE` shows what was read, and --assume supplies an input that "
        "the report leaves out.",
    ),
    Status.NO_CALCULATION: (
        "The file was read whole, and no RF exposure result was found in it.",
        3,
        "If it does print one, `mpe-audit inspect FILE` shows what was read.",
    ),
}
WITNESSES = {
    "peers": "Other results of the same column or block agree under the very reading that this one fails.",
    "slip": "A known slip gives the printed digits, and there are enough of them to rule out chance.",
    "working": "The report's own equation, with its numbers put in, does not give the result printed after it.",
    "closed": "Each input has its own label and unit, and no number or qualifier nearby is left over.",
}
NAMES = tuple(dict.fromkeys([*CODES, *CAUSES, *map(str, STATUSES), *WITNESSES]))
_WITNESS_RULE = "A difference is an error only with a witness. Without one it is the warning unconfirmed-mismatch."


def print_explanation(console: Console, name: str | None) -> None:
    require_known("code, cause, status or witness", name, NAMES)
    if name is None:
        console.print(Text("Finding codes", "bold"))
        print_lines(console, ((code, entry.meaning) for code, entry in CODES.items()), 25)
        console.print(Text("\nCauses of a mismatch", "bold"))
        print_lines(console, CAUSES.items(), 25)
        console.print(Text("\nWitnesses of an error", "bold"))
        print_lines(console, WITNESSES.items(), 25)
        console.print(Text("\nStatuses of a report", "bold"))
        print_lines(console, ((status, meaning) for status, (meaning, _, _) in STATUSES.items()), 25)
    elif name in WITNESSES:
        console.print(Text.assemble((name, "bold"), "  a witness of an error"))
        print_lines(console, [("meaning", WITNESSES[name]), ("rule", _WITNESS_RULE)])
    elif name in CAUSES:
        console.print(Text.assemble((name, "bold"), "  a cause of a mismatch"))
        print_lines(console, [("meaning", CAUSES[name]), ("fix", CODES["result-mismatch"].fix)])
    elif name in CODES:
        entry = CODES[name]
        console.print(Text.assemble((name, "bold"), f"  {entry.severity}"))
        print_lines(console, [("meaning", entry.meaning), ("rule", entry.rule), ("fix", entry.fix)])
    if name in STATUSES:  # `unreadable` is both a code and a status
        meaning, exit_code, advice = STATUSES[name]
        console.print(Text.assemble((name, "bold"), "  a status of a report"))
        print_lines(console, [("meaning", meaning), ("exit code", str(exit_code)), ("next", advice)])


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
