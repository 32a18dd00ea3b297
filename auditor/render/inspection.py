"""What was read from a file: each group's reading, each figure with its role and calculation, and what was left."""

from __future__ import annotations

import json
from collections import defaultdict
from collections.abc import Iterator, Sequence

from rich.console import Console
from rich.table import Table
from rich.text import Text

from auditor.figures.figure import Figure
from auditor.place import Place
from auditor.readings.records import Exhibit, Explanation, Fact
from auditor.render import phrases
from auditor.render.records import Record
from auditor.render.terminal import STATUS_STYLES, print_lines
from auditor.report import Report, Status
from auditor.rf.roles import Role


def inspection_of(report: Report, exhibits: Sequence[Exhibit]) -> Record:
    return {
        "path": report.path,
        "status": report.status,
        "conclusion": phrases.conclusion(report),
        "figures": [figure for exhibit in exhibits for figure in _figures(exhibit, report)],
        "left_over": [{"place": _where(row.place), "text": row.text} for own in exhibits for row in own.unread],
        "not_read": [finding.message for finding in report.findings if finding.code == "page-unread"],
        "groups": [_group(explanation) for exhibit in exhibits for explanation in exhibit.explanations],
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
    if inspection["groups"]:
        console.print(Text("\nReadings, with their evidence in log odds", "bold"))
        print_lines(console, (line for group in inspection["groups"] for line in _group_lines(group)))
    if inspection["left_over"] or inspection["not_read"]:
        console.print(Text("\nLeft over", "bold"))
        print_lines(console, ((row["place"], row["text"]) for row in inspection["left_over"]))
        print_lines(console, (("", message) for message in inspection["not_read"]))
    status = Text(inspection["status"], STATUS_STYLES[Status(inspection["status"])])
    summary = phrases.printable(f"  {inspection['path']}: {inspection['conclusion']}")
    console.print(Text.assemble("\n", status, summary), soft_wrap=True)


def _group(explanation: Explanation) -> Record:
    return {
        "place": _where(explanation.place),
        "layout": explanation.layout,
        "records": explanation.records,
        "reading": explanation.reading,
        "evidence": round(explanation.evidence, 1),
        "proven": explanation.proven,
        "runner_up": explanation.runner_up,
    }


def _group_lines(group: Record) -> Iterator[tuple[str, str]]:
    evidence = f"{group['evidence']:+.1f}{', proven' * group['proven']}"
    yield (
        group["place"],
        f"{group['layout']}, {phrases.counted(group['records'], 'record')}: {group['reading']} ({evidence})",
    )
    yield " ", f"runner-up: {group['runner_up'] or 'none came near'}"


def _figures(exhibit: Exhibit, report: Report) -> Iterator[Record]:
    checks = {check.place: check for check in report.checks}
    uses: defaultdict[Figure, list[Fact]] = defaultdict(list)
    roles = {figure: fact.role for figure, fact in exhibit.facts.items()}
    for calculation in exhibit.calculations:
        for term in (calculation.term, calculation.setting.bound):
            for leaf in term.leaves() if term else ():
                assert leaf.figure is not None
                uses[leaf.figure].append(calculation.fact)
                roles[leaf.figure] = leaf.role
    repeats = {fact.figure: source for fact, source in exhibit.repeats.items()}
    for figure in sorted(roles, key=lambda own: own.start):
        fact, status, text = exhibit.facts.get(figure), "unused", "in no calculation"
        if fact and (check := checks.get(figure.place)):
            working = check.reason or f"{phrases.recomputed(check)} = {check.formula}"
            status, text = check.status, f"{check.status}: {working}"
        elif users := list(dict.fromkeys(uses[figure])):
            more = f", and {len(users) - 1} more" if len(users) > 1 else ""
            status, text = "input", f"used for {users[0]} ({_where(users[0].figure.place)}){more}"
        elif source := repeats.get(figure):
            text = f"repeats {source.fact} ({_where(source.figure.place)})"
        elif roles[figure] is Role.OTHER or figure.operand:
            continue
        yield {
            "place": "implied" if figure.implied and figure.start < 0 else _where(figure.place),
            "figure": str(fact if fact and fact.role is roles[figure] is not Role.OTHER else figure),
            "role": roles[figure].public,
            "label": fact.cue.label[-48:] if fact else "",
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
