"""One file on the desk, and what the queue knows of its audit."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import StrEnum
from pathlib import Path

from auditor.archive.ranking import Rank, rank_of
from auditor.render import phrases
from auditor.render.records import Record
from auditor.report import Decision, Finding, Report, Severity
from auditor.review.saved.record import digest_of


class Origin(StrEnum):
    DROPPED = "dropped"
    GIVEN = "given"
    SCAN = "scan"


@dataclass(frozen=True, slots=True)
class Standing:
    """What the queue sorts and filters by. `decisions` has any of open, done, confirmed and dismissed."""

    status: str
    rank: Rank
    codes: tuple[str, ...]
    decisions: tuple[str, ...]


@dataclass(slots=True, eq=False)
class Row:
    """`path` goes on into a ZIP file for its members. A row with no `standing` waits for its audit.

    A scan's row gets its `summary` and its `words` (for the search) only when they are needed.
    """

    path: str
    name: str
    origin: Origin
    digest: str = ""
    stamp: str = ""
    standing: Standing | None = None
    summary: Record | None = None
    words: str | None = None
    id: str = field(init=False)

    def __post_init__(self) -> None:
        self.id = digest_of(self.path.encode())[:16]  # the same after a restart

    @property
    def file(self) -> Path | None:
        """The file itself, or the ZIP file that holds it."""
        return next((path for path in (Path(self.path), *Path(self.path).parents) if _is_file(path)), None)


def _is_file(path: Path) -> bool:
    try:
        return path.is_file()
    except OSError:
        return False


def awaits_decision(finding: Finding) -> bool:
    return finding.decision is None and finding.severity is not Severity.NOTE and finding.code != "unreadable"


def standing_of(report: Report) -> Standing:
    made = {finding.decision.value for finding in report.findings if finding.decision}
    progress = ["open"] if any(map(awaits_decision, report.findings)) else ["done"] * bool(made)
    codes = tuple(dict.fromkeys(finding.code for finding in report.findings))
    return Standing(report.status, rank_of(report), codes, (*progress, *made))


def summary_of(report: Report) -> Record:
    decisions = [finding.decision for finding in report.findings]
    headlines = [*map(phrases.opening, report.standing[:1])]
    headlines += [f"Not checked: {check.reason}." for check in phrases.unverified(report)[:1]]
    return {
        "identity": phrases.printable(" · ".join(filter(None, (report.identity.fcc_id, report.identity.model)))),
        "headline": phrases.printable(headlines[0]) if headlines else "",
        "kinds": phrases.kinds(report),
        "results": phrases.results(report.outcomes) if report.results else "",
        "open": sum(map(awaits_decision, report.findings)),
        **{decision.value: decisions.count(decision) for decision in Decision},
    }


def words_of(report: Report) -> str:
    identity = report.identity
    parts = [identity.fcc_id, identity.model, identity.report_number, identity.date]
    parts += [text for finding in report.findings for text in (finding.code, finding.message, finding.remark)]
    return " ".join(filter(None, parts))
