"""What was read from a file: each figure with its role, place and calculation, and what was left over."""

from __future__ import annotations

import json
from collections import defaultdict
from collections.abc import Iterator, Sequence

from rich.console import Console
from rich.table import Table
from rich.text import Text

from auditor.bind.binder import Binding
from auditor.extract.figures import Figure, Role
from auditor.extract.labels import WORKING
from auditor.place import Place
from auditor.render import phrases
from auditor.render.records import Record
from auditor.render.terminal import STATUS_STYLES, print_lines
from auditor.report import Report, Status


def inspection_of(report: Report, bindings: Sequence[Binding]) -> Record:
    return {
        "path": report.path,
        "status": report.status,
        "conclusion": phrases.conclusion(report),
        "figures": [figure for binding in bindings for figure in _figures(binding, report)],
        "left_over": [
            {"place": _where(leftover.place), "text": leftover.text}
            for binding in bindings
            for leftover in binding.index.exhibit.leftovers
        ],
        "not_read": [finding.message for finding in report.findings if finding.code == "page-unread"],
    }


def inspection_json(inspection: Record) -> str:
    return json.dumps(inspection, indent=1) + "\n"


def print_inspection(console: Console, inspection: Record) -> None:
    table = Table("place", "figure", "role", "label", "calculation", box=None, pad_edge=False)
    for column in table.columns:
        column.overflow = "fold"
    for figure in inspection["figures"]:
        style = {"mismatch": "red", "unverified": "yellow", "unused": "dim"}.get(figure["status"], "")
        cells = (figure[key] for key in ("place", "figure", "role", "label", "calculation"))
        table.add_row(*(Text(phrases.printable(cell)) for cell in cells), style=style)
    console.print(table if inspection["figures"] else Text("No figure was read."))
    if inspection["left_over"] or inspection["not_read"]:
        console.print(Text("\nLeft over", "bold"))
        print_lines(console, ((row["place"], row["text"]) for row in inspection["left_over"]))
        print_lines(console, (("", message) for message in inspection["not_read"]))
    status = Text(inspection["status"], STATUS_STYLES[Status(inspection["status"])])
    summary = phrases.printable(f"  {inspection['path']}: {inspection['conclusion']}")
    console.print(Text.assemble("\n", status, summary), soft_wrap=True)


def _figures(binding: Binding, report: Report) -> Iterator[Record]:
    checks = {check.place: check for check in report.checks}
    uses: defaultdict[Place, list[Figure]] = defaultdict(list)
    # Binding may give a figure another role than its label did: the later entry wins.
    figures = {figure.place: figure for figure in binding.index.figures}
    for calculation in binding.calculations:
        for term in (calculation.term, calculation.bound):
            for source in term.figures() if term else ():
                uses[source.place].append(calculation.figure)
                figures[source.place] = source
    figures |= {calculation.figure.place: calculation.figure for calculation in binding.calculations}
    for place, figure in sorted(figures.items(), key=lambda item: (item[0].line, item[0].column)):
        status, text = "unused", "in no calculation"
        if check := checks.get(place):
            working = check.reason or f"{phrases.recomputed(check)} = {check.formula}"
            status, text = check.status, f"{check.status}: {working}"
        elif users := list(dict.fromkeys(uses[place])):
            more = f", and {len(users) - 1} more" if len(users) > 1 else ""
            status, text = "input", f"used for {users[0]} ({_where(users[0].place)}){more}"
        yield {
            "place": _where(place),
            "figure": str(figure),
            "role": "operand" if figure.role is Role.UNKNOWN and status == "input" else figure.role.value,
            "label": " ".join(figure.label.replace(WORKING, "…").split())[-48:],
            "status": status,
            "calculation": text,
        }


def _where(place: Place) -> str:
    if place.line == 0:
        return "assumed"
    return (
        f"p{place.page} {place.line}{' OCR' * place.ocr}"
        if place.box and place.page
        else f"{place.line}:{place.column}"
    )
