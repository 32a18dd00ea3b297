"""The output contract: a report as JSON. Fields may be added, never renamed or removed."""

from __future__ import annotations

import json
from collections.abc import Iterable
from typing import Any

from auditor.place import Place
from auditor.report import Check, Finding, Report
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
    }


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
