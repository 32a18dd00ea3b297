"""A report's record as flat rows, for CSV, spreadsheets and DataFrames."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterable, Iterator

from auditor.render.phrases import printable
from auditor.render.records import Record, record_of
from auditor.report import Report

_IDENTITY = {"path": str, "fcc_id": str, "model": str, "report_number": str, "date": str}
_PLACE = {"page": int, "line": int, "section": str}
COLUMNS: dict[str, dict[str, type]] = {
    "reports": _IDENTITY
    | {"status": str, "results": int, "verified": int, "errors": int, "warnings": int, "notes": int}
    | {"verdict_changed": bool, "understated_by": float, "codes": str, "message": str, "assumptions": str},
    "checks": _IDENTITY
    | {"quantity": str, "stated": float, "unit": str, "recomputed": float, "status": str, "is_result": bool}
    | _PLACE
    | {"formula": str, "reason": str, "stated_share": float, "recomputed_share": float, "ocr": bool},
    "findings": _IDENTITY
    | {"code": str, "severity": str, "cause": str, "message": str}
    | _PLACE
    | {"direction": str, "factor": float, "verdict_changed": bool},
}


def rows_of(record: Record, table: str) -> Iterator[Record]:
    identity = {"path": record["path"], **record["identity"]}
    for item in [overview(record)] if table == "reports" else record[table]:
        fields = {"page": None, "line": None, **(item.get("place") or {}), **item, **identity}
        yield {column: None if fields[column] == "" else fields[column] for column in COLUMNS[table]}


def overview(record: Record) -> Record:
    findings = record["findings"]
    severities = [finding["severity"] for finding in findings]
    understated = (f["factor"] for f in findings if f["severity"] == "error" and f["direction"] == "understated")
    return {
        **{key: record[key] for key in ("status", "results", "verified")},
        **{f"{severity}s": severities.count(severity) for severity in ("error", "warning", "note")},
        "verdict_changed": any(finding["verdict_changed"] for finding in findings),
        "understated_by": max(filter(None, understated), default=None),
        "codes": " ".join(dict.fromkeys(finding["code"] for finding in findings)),
        "message": findings[0]["message"] if findings else None,
        "assumptions": " ".join(record["assumptions"]),
    }


def inert(text: str) -> str:
    """For CSV, which has no types: a leading apostrophe keeps a spreadsheet from running text as a formula."""
    text = printable(text)
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


def to_csv(reports: Iterable[Report]) -> str:
    stream = io.StringIO()
    writer = csv.writer(stream, lineterminator="\n")
    writer.writerow(COLUMNS["checks"])
    for report in reports:
        for row in rows_of(record_of(report), "checks"):
            writer.writerow(inert(value) if isinstance(value, str) else value for value in row.values())
    return stream.getvalue()
