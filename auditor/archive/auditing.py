"""The audit of one file as the store keeps it, and the recipe that says when it is out of date."""

from __future__ import annotations

import hashlib
import json
from dataclasses import asdict, dataclass
from importlib.util import find_spec

from auditor.pipeline import audit_bytes
from auditor.render.records import record_of
from auditor.render.rows import gravest, overview
from auditor.report import Report, unreadable
from auditor.review.saved.record import Review
from auditor.settings import Settings
from auditor.version import __version__

_NAME = "the file"  # identical files share one audit, so it names none of them


@dataclass(frozen=True, slots=True)
class Audit:
    """Made in the worker, so that the one process that writes has little to do.

    All but `report` leave out dismissed findings, and `verdict_changed` is of the gravest kind of finding alone.
    """

    status: str
    verdict_changed: bool
    understated_by: float | None
    errors: int
    warnings: int
    report: str
    findings: tuple[tuple[str, str, str | None], ...]


def audit_content(data: bytes, settings: Settings, review: Review | None) -> Audit:
    return audit_of(audit_bytes(data, _NAME, settings, review))


def failed(cause: str) -> Audit:
    return audit_of(unreadable(_NAME, cause))


def recipe_of(settings: Settings) -> str:
    # The database may be passed on, so the password enters only through a slow hash.
    password = settings.password and hashlib.pbkdf2_hmac("sha256", ascii(settings.password).encode(), b"mpe", 200_000)
    own = asdict(settings) | {
        "password": password and password.hex(),
        "ocr": settings.ocr and bool(find_spec("rapidocr")),
    }
    # Release 0.1.0 wrote the hash alone: that is how the store tells its audits, whose errors needed no proof.
    return f"{__version__}:{hashlib.sha256(json.dumps(own, sort_keys=True).encode()).hexdigest()[:16]}"


def audit_of(report: Report) -> Audit:
    record = record_of(report)
    summary = overview(record)
    return Audit(
        status=report.status.value,
        verdict_changed=any(finding["verdict_changed"] for finding in gravest(record)),
        understated_by=summary["understated_by"],
        errors=summary["errors"],
        warnings=summary["warnings"],
        report=json.dumps(record, separators=(",", ":"), allow_nan=False),
        findings=tuple((finding.code, finding.severity.value, finding.cause) for finding in report.standing),
    )
