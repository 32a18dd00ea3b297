"""One report that a reviewer has open, and the changes that can be made to its review."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal

from auditor.errors import UnreadableError, UsageError
from auditor.render.phrases import printable
from auditor.render.records import Record
from auditor.report import Decision, Finding, Report, unreadable
from auditor.review.desk.desk import Desk
from auditor.review.desk.rows import Origin, Row
from auditor.review.saved.record import Anchor, Reading, Review, digest_of


@dataclass(frozen=True, slots=True)
class Decide:
    finding: str
    action: Literal["confirm", "dismiss", "reopen", "remark"]
    remark: str = ""


@dataclass(frozen=True, slots=True)
class Correct:
    """With no role, it takes a correction back."""

    line: int
    column: int
    role: str | None = None
    unit: str | None = None
    whole_column: bool = False


@dataclass(frozen=True, slots=True)
class Supply:
    """With no value, it takes an input back."""

    name: str
    value: str | None = None


def key_of(finding: Finding) -> str:
    """Names a finding whatever another tab has done to the order."""
    where = (
        f"{finding.place.line}:{finding.place.column}" if finding.place else digest_of(ascii(finding.message).encode())
    )
    return f"{finding.code}@{where[:16]}"


class Case:
    """Where the file cannot be had, `absence` says why, and a scan's row shows what the scan found."""

    def __init__(self, desk: Desk, row: Row) -> None:
        self.desk, self.row = desk, row
        self.absence: UnreadableError | None = None
        try:
            self._data = desk.read(row)
        except UnreadableError as error:
            self.absence = error

    @property
    def data(self) -> bytes:
        if self.absence:
            raise self.absence
        return self._data

    def review(self) -> Review:
        return Review(sha256="") if len(self.row.digest) != 64 else self.desk.storage.review(self.row.digest)

    def report(self) -> Report:
        review = self.review()
        return self.desk.conclude(self.row, self._undecided(review), review)

    def numbers(self) -> list[Record]:
        return self.desk.audits.numbers(self.desk.crew, self.data, self.review())

    def sheet(self) -> Record:
        return self.desk.audits.sheet(self.desk.crew, self.data, self.review())

    def decide(self, order: Decide) -> None:
        finding = next((f for f in self._undecided(self.review()).findings if key_of(f) == order.finding), None)
        if finding is None:
            raise UsageError("that finding is gone: the report has been audited again")
        self._change(lambda review: review.with_ruling(finding, *_ruling(order, review, finding)))

    def correct(self, order: Correct) -> None:
        if order.role is None:
            self._change(lambda review: review.without_reading(order.line, order.column))
            return
        numbers = self.numbers()
        number = next((n for n in numbers if (n["place"].line, n["place"].column) == (order.line, order.column)), None)
        if number is None:
            raise UsageError(f"no number was read at line {order.line}, column {order.column}")
        whole = order.whole_column and number["column"] is not None
        covers = [n["place"] for n in numbers if n is number or (whole and n["column"] == number["column"])]
        reading = Reading(
            place=Anchor.at(number["place"]), text=number["text"], role=order.role, unit=order.unit, whole_column=whole
        )
        self._change(lambda review: review.with_reading(reading, covers))

    def supply(self, order: Supply) -> None:
        self._change(lambda review: review.with_input(order.name, order.value and order.value.strip()))

    def retry(self) -> None:
        """A file that ran past a limit on a busy machine may pass now."""
        self.desk.audits.forget(self.review())

    def _undecided(self, review: Review) -> Report:
        if self.absence is None:
            return self.desk.audits.report(self.desk.crew, self.data, review)
        if self.desk.scan and self.row.origin is Origin.SCAN:
            return self.desk.scan.report(self.row)
        return unreadable("the file", str(self.absence))

    def _change(self, change: Callable[[Review], Review]) -> None:
        name = printable(self.row.name.replace("\\", "/").rpartition("/")[2])
        self.desk.storage.change_review(digest_of(self.data), lambda review: replace(change(review), name=name))
        self.desk.queue.touch()
        self.desk.renew_twins(self.row)


def _ruling(order: Decide, review: Review, finding: Finding) -> tuple[Decision | None, str]:
    before = review.ruling_on(finding)
    if order.action == "dismiss":
        return Decision.DISMISSED, order.remark.strip()
    if order.action == "remark":
        return before.decision if before else None, order.remark.strip()
    # A reason for dismissal must not turn up in the letter as a remark.
    remark = before.remark if before and before.decision is not Decision.DISMISSED else ""
    return Decision.CONFIRMED if order.action == "confirm" else None, remark
