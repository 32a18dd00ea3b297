"""The result of an audit. `docs/json.md` describes each field."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from auditor.place import Place

DOUBT_CODES = ("unconfirmed-mismatch", "ocr-mismatch")


class Status(StrEnum):
    CLEAN = "clean"
    DISCREPANCIES = "discrepancies"
    UNREADABLE = "unreadable"
    INCOMPLETE = "incomplete"
    NO_CALCULATION = "no-calculation"


class CheckStatus(StrEnum):
    CONSISTENT = "consistent"
    MINOR = "minor"
    MISMATCH = "mismatch"
    UNVERIFIED = "unverified"


class Severity(StrEnum):
    ERROR = "error"
    WARNING = "warning"
    NOTE = "note"


class Decision(StrEnum):
    CONFIRMED = "confirmed"
    DISMISSED = "dismissed"


class Outcome(StrEnum):
    """What a check comes to for a person. `dismissed`: a reviewer set the difference aside."""

    AGREE = "agree"
    WRONG = "wrong"
    DOUBTED = "doubted"
    UNCHECKED = "unchecked"
    DISMISSED = "dismissed"


@dataclass(frozen=True, slots=True)
class Identity:
    fcc_id: str | None = None
    model: str | None = None
    report_number: str | None = None
    date: str | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Input:
    """A figure that a check was computed from. It has no place where the user supplied it."""

    role: str
    printed: str
    value: float | None
    unit: str
    place: Place | None


@dataclass(frozen=True, slots=True, kw_only=True)
class Check:
    """One printed figure, recomputed. `stated`, `recomputed` and `suspected` are in the printed unit.

    `suspected` is our value where a mismatch is not proven. `corrected` says that the check rests on a correction,
    and `dismissed` that a reviewer set its difference aside.
    """

    quantity: str
    stated: float | None
    unit: str
    recomputed: float | None
    status: CheckStatus
    printed: str
    place: Place
    section: str = ""
    is_result: bool = False
    formula: str = ""
    inputs: tuple[Input, ...] = ()
    reason: str = ""
    stated_share: float | None = None
    recomputed_share: float | None = None
    suspected: float | None = None
    corrected: bool = False
    dismissed: bool = False

    @property
    def outcome(self) -> Outcome:
        if self.dismissed:
            return Outcome.DISMISSED
        if self.status is CheckStatus.UNVERIFIED:
            return Outcome.UNCHECKED if self.suspected is None else Outcome.DOUBTED
        return Outcome.WRONG if self.status is CheckStatus.MISMATCH else Outcome.AGREE


@dataclass(frozen=True, slots=True, kw_only=True)
class Finding:
    """`check` is an index into the report's checks; `details` are labelled lines for a person to read.

    `decision` and `remark` are a reviewer's; the remark on a dismissed finding is the reason.
    """

    code: str
    severity: Severity
    message: str
    cause: str | None = None
    place: Place | None = None
    section: str = ""
    check: int | None = None
    details: tuple[tuple[str, str], ...] = ()
    direction: str | None = None
    factor: float | None = None
    verdict_changed: bool = False
    related: tuple[Place, ...] = ()
    copied_from: Place | None = None
    witness: str | None = None
    decision: Decision | None = None
    remark: str = ""

    @property
    def is_doubt(self) -> bool:
        """Whether it is a difference that is suspected and not proven. A reviewer who confirms it makes it an error."""
        return self.code in DOUBT_CODES and self.severity is not Severity.ERROR


@dataclass(frozen=True, slots=True, kw_only=True)
class Report:
    """`ignored` has the codes of the findings that the settings dropped. `excerpts` holds, by line number, the
    text around each finding. `corrections` says in words what a reviewer corrected.
    """

    path: str
    status: Status
    checks: tuple[Check, ...] = ()
    findings: tuple[Finding, ...] = ()
    identity: Identity = Identity()
    assumptions: tuple[str, ...] = ()
    ignored: tuple[str, ...] = ()
    excerpts: Mapping[int, str] = field(default_factory=dict, compare=False, repr=False)
    reviewed: bool = False
    corrections: tuple[str, ...] = ()

    @property
    def results(self) -> tuple[Check, ...]:
        return tuple(check for check in self.checks if check.is_result)

    @property
    def verified(self) -> int:
        return sum(check.status is not CheckStatus.UNVERIFIED for check in self.results)

    @property
    def outcomes(self) -> dict[Outcome, int]:
        """How many results come to each outcome."""
        counts = Counter(check.outcome for check in self.results)
        return {outcome: counts[outcome] for outcome in Outcome}

    @property
    def standing(self) -> tuple[Finding, ...]:
        """The findings that count: all but the dismissed."""
        return tuple(finding for finding in self.findings if finding.decision is not Decision.DISMISSED)

    def count(self, severity: Severity) -> int:
        return sum(finding.severity is severity for finding in self.standing)


def unreadable(name: str, cause: str) -> Report:
    finding = Finding(code="unreadable", severity=Severity.ERROR, message=f"Cannot read {name}: {cause}.")
    return Report(path=name, status=Status.UNREADABLE, findings=(finding,))
