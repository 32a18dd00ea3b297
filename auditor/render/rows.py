"""A report's record as flat rows, for CSV, spreadsheets and DataFrames."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterable, Iterator

from auditor.render.phrases import printable
from auditor.render.records import Record, record_of
from auditor.report import DOUBT_CODES, Outcome, Report

_IDENTITY = {"path": str, "fcc_id": str, "model": str, "report_number": str, "date": str}
_PLACE = {"page": int, "line": int, "section": str}
COLUMNS: dict[str, dict[str, type]] = {
    "reports": _IDENTITY
    | {"status": str, "results": int, "verified": int, "errors": int, "warnings": int, "notes": int}
    | {"verdict_changed": bool, "understated_by": float, "codes": str, "message": str, "assumptions": str}
    | {"doubts": int, "dismissed": int}
    | {f"results_{outcome}": int for outcome in Outcome}
    | {"corrected_checks": int, "proof": str, "outdated": bool},
    "checks": _IDENTITY
    | {"quantity": str, "stated": float, "unit": str, "recomputed": float, "status": str, "is_result": bool}
    | _PLACE
    | {"formula": str, "reason": str, "stated_share": float, "recomputed_share": float, "ocr": bool}
    | {"suspected": float, "witness": str, "proof": str, "corrected": bool, "dismissed": bool},
    "findings": _IDENTITY
    | {"code": str, "severity": str, "cause": str, "message": str}
    | _PLACE
    | {"direction": str, "factor": float, "verdict_changed": bool}
    | {"is_doubt": bool, "witness": str, "proof": str, "corrected": bool, "decision": str, "remark": str},
}


def rows_of(record: Record, table: str) -> Iterator[Record]:
    identity = {"path": record["path"], **record["identity"]}
    items = [overview(record)] if table == "reports" else _checks(record) if table == "checks" else _findings(record)
    for item in items:
        fields = {"page": None, "line": None, **(item.get("place") or {}), **item, **identity}
        yield {column: None if fields[column] == "" else fields[column] for column in COLUMNS[table]}


def overview(record: Record) -> Record:
    """Dismissed findings are only counted. Doubts are warnings, and count among those too."""
    findings = standing(record)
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
        "doubts": sum(map(is_doubt, findings)),
        "dismissed": len(record["findings"]) - len(findings),
        **{f"results_{outcome}": count for outcome, count in record["outcomes"].items()},
        "corrected_checks": sum(check["corrected"] for check in record["checks"]),
        "proof": _proof(findings[0]) if findings else None,
        "outdated": record.get("outdated", False),
    }


def standing(record: Record) -> list[Record]:
    return [finding for finding in record["findings"] if finding["decision"] != "dismissed"]


def is_doubt(finding: Record) -> bool:
    return finding["code"] in DOUBT_CODES and finding["severity"] != "error"


def gravest(record: Record) -> list[Record]:
    """The findings by which a report is ranked: its errors, else its doubts, else all."""
    findings = standing(record)
    return [f for f in findings if f["severity"] == "error"] or [*filter(is_doubt, findings)] or findings


def _checks(record: Record) -> Iterator[Record]:
    witnessed = {finding["check"]: finding for finding in reversed(record["findings"]) if finding["witness"]}
    for index, check in enumerate(record["checks"]):
        finding = witnessed.get(index)
        yield check | {"witness": finding and finding["witness"], "proof": finding and _proof(finding)}


def _findings(record: Record) -> Iterator[Record]:
    for finding in record["findings"]:
        corrected = finding["check"] is not None and record["checks"][finding["check"]]["corrected"]
        yield finding | {"is_doubt": is_doubt(finding), "proof": _proof(finding), "corrected": corrected}


def _proof(finding: Record) -> str | None:
    """The witness in plain words."""
    return next((line["text"] for line in finding["details"] if line["label"] == "witness"), None)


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
