"""The output contract: a report as JSON. Fields may be added, never renamed or removed."""

from __future__ import annotations

import json
from collections.abc import Iterable
from typing import Any

from auditor.place import Place
from auditor.report import Check, CheckStatus, Decision, Finding, Identity, Input, Report, Severity, Status
from auditor.version import __version__

SCHEMA_VERSION = 1
Record = dict[str, Any]


def to_json(reports: Iterable[Report]) -> str:
    whole = {"schema_version": SCHEMA_VERSION, "version": __version__, "reports": [record_of(r) for r in reports]}
    return json.dumps(whole, indent=1, allow_nan=False) + "\n"


def record_of(report: Report) -> Record:
    identity = report.identity
    return {
        "path": report.path,
        "status": report.status,
        "results": len(report.results),
        "verified": report.verified,
        "identity": {
            "fcc_id": identity.fcc_id,
            "model": identity.model,
            "report_number": identity.report_number,
            "date": identity.date,
        },
        "assumptions": list(report.assumptions),
        "ignored": list(report.ignored),
        "checks": [_check(check) for check in report.checks],
        "findings": [_finding(finding) for finding in report.findings],
        "outcomes": {outcome.value: count for outcome, count in report.outcomes.items()},
        "reviewed": report.reviewed,
        "corrections": list(report.corrections),
    }


def report_of(record: Record) -> Report:
    """The way back, for a record of this release or an earlier one. Excerpts are not recorded."""
    return Report(
        path=record["path"],
        status=Status(record["status"]),
        checks=tuple(map(_check_of, record["checks"])),
        findings=tuple(map(_finding_of, record["findings"])),
        identity=Identity(**record["identity"]),
        assumptions=tuple(record["assumptions"]),
        ignored=tuple(record["ignored"]),
        reviewed=record.get("reviewed", False),
        corrections=tuple(record.get("corrections", ())),
    )


def _check_of(record: Record) -> Check:
    inputs = tuple(Input(**source | {"place": place_of(source["place"])}) for source in record["inputs"])
    typed: Record = {"status": CheckStatus(record["status"]), "place": place_of(record["place"]), "inputs": inputs}
    return Check(**record | typed)


def _finding_of(record: Record) -> Finding:
    typed: Record = {
        "severity": Severity(record["severity"]),
        "details": tuple((line["label"], line["text"]) for line in record["details"]),
        "place": place_of(record["place"]),
        "copied_from": place_of(record["copied_from"]),
        "related": tuple(map(place_of, record["related"])),
        "decision": Decision(record["decision"]) if record.get("decision") else None,
    }
    return Finding(**record | typed)


def place_of(record: Record | None) -> Place | None:
    if record is None:
        return None
    typed: Record = {"box": record["box"] and tuple(record["box"])}
    return Place(**record | typed)


def _check(check: Check) -> Record:
    return {
        "quantity": check.quantity,
        "stated": check.stated,
        "unit": check.unit,
        "recomputed": check.recomputed,
        "status": check.status,
        "printed": check.printed,
        "is_result": check.is_result,
        "formula": check.formula,
        "inputs": [
            {"role": i.role, "printed": i.printed, "value": i.value, "unit": i.unit, "place": _place(i.place)}
            for i in check.inputs
        ],
        "place": _place(check.place),
        "section": check.section,
        "reason": check.reason,
        "stated_share": check.stated_share,
        "recomputed_share": check.recomputed_share,
        "suspected": check.suspected,
        "corrected": check.corrected,
        "dismissed": check.dismissed,
    }


def _finding(finding: Finding) -> Record:
    return {
        "code": finding.code,
        "severity": finding.severity,
        "cause": finding.cause,
        "message": finding.message,
        "place": _place(finding.place),
        "section": finding.section,
        "check": finding.check,
        "direction": finding.direction,
        "factor": finding.factor and float(f"{finding.factor:.6g}"),
        "verdict_changed": finding.verdict_changed,
        "details": [{"label": label, "text": text} for label, text in finding.details],
        "related": [_place(place) for place in finding.related],
        "copied_from": _place(finding.copied_from),
        "witness": finding.witness,
        "decision": finding.decision,
        "remark": finding.remark,
    }


def _place(place: Place | None) -> Record | None:
    if place is None:
        return None
    return {
        "page": place.page,
        "line": place.line,
        "column": place.column,
        "end_column": place.end_column,
        "box": place.box and list(place.box),
        "ocr": place.ocr,
        "sheet": place.sheet,
        "cell": place.cell,
        "table": place.table,
        "row": place.row,
        "heading": place.heading,
    }
