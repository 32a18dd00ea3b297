"""What a reviewer said about one report. docs/review.md describes each field."""

from __future__ import annotations

import hashlib
from collections.abc import Collection
from dataclasses import dataclass, replace

from auditor.corrections import NO_RESULT, ROLE_UNITS
from auditor.cues.typed import assumed_figure
from auditor.errors import UsageError, require_known
from auditor.place import Box, Place
from auditor.report import Decision, Finding


@dataclass(frozen=True, slots=True, kw_only=True)
class Anchor:
    """A place in the content. Its box outranks its line, which moves when other pages are laid out."""

    line: int
    column: int
    page: int | None = None
    box: Box | None = None

    @staticmethod
    def at(place: Place) -> Anchor:
        return Anchor(line=place.line, column=place.column, page=place.page, box=place.box)

    def is_at(self, place: Place) -> bool:
        if self.box and place.box:
            return self.page == place.page and _holds_middle(self.box, place.box) and _holds_middle(place.box, self.box)
        return (self.line, self.column) == (place.line, place.column)


def _holds_middle(box: Box, other: Box) -> bool:
    return box[0] <= (other[0] + other[2]) / 2 <= box[2] and box[1] <= (other[1] + other[3]) / 2 <= box[3]


@dataclass(frozen=True, slots=True, kw_only=True)
class Reading:
    """A correction as it is kept. `text` is what is printed at its place."""

    place: Anchor
    text: str
    role: str
    unit: str | None = None
    whole_column: bool = False

    def __post_init__(self) -> None:
        require_known("role", self.role, [*ROLE_UNITS, NO_RESULT])
        require_known(f"unit of a {self.role}", self.unit, ROLE_UNITS.get(self.role, ()))


@dataclass(frozen=True, slots=True, kw_only=True)
class Ruling:
    """A decision or a remark on the finding with this code and place. `message` tells apart those with no place."""

    code: str
    place: Anchor | None = None
    message: str = ""
    decision: Decision | None = None
    remark: str = ""

    def __post_init__(self) -> None:
        if self.decision is Decision.DISMISSED and not self.remark.strip():
            raise UsageError("a dismissal needs a reason")
        if self.code == "unreadable":
            raise UsageError("a file that cannot be read has nothing to decide")

    def is_on(self, finding: Finding) -> bool:
        if self.place and finding.place:
            return self.code == finding.code and self.place.is_at(finding.place)
        return (self.code, self.message) == (finding.code, finding.message) and not (self.place or finding.place)


@dataclass(frozen=True, slots=True, kw_only=True)
class Review:
    """`sha256` is of the content; `name` only helps a person to tell which report that is."""

    sha256: str
    name: str = ""
    assume: tuple[str, ...] = ()
    corrections: tuple[Reading, ...] = ()
    decisions: tuple[Ruling, ...] = ()

    def __post_init__(self) -> None:
        for assumption in self.assume:
            assumed_figure(assumption)

    def ruling_on(self, finding: Finding) -> Ruling | None:
        return next((ruling for ruling in self.decisions if ruling.is_on(finding)), None)

    def with_ruling(self, finding: Finding, decision: Decision | None, remark: str) -> Review:
        place = Anchor.at(finding.place) if finding.place else None
        ruling = Ruling(code=finding.code, place=place, message=finding.message, decision=decision, remark=remark)
        others = tuple(other for other in self.decisions if not other.is_on(finding))
        return replace(self, decisions=(*others, ruling) if decision or remark else others)

    def with_reading(self, reading: Reading, covers: Collection[Place]) -> Review:
        """It replaces what was said of the places that it covers."""
        others = (other for other in self.corrections if not any(map(other.place.is_at, covers)))
        return replace(self, corrections=(*others, reading))

    def without_reading(self, line: int, column: int) -> Review:
        kept = (other for other in self.corrections if (other.place.line, other.place.column) != (line, column))
        return replace(self, corrections=tuple(kept))

    def with_input(self, name: str, value: str | None) -> Review:
        others = tuple(assumption for assumption in self.assume if assumed_name(assumption) != name)
        return replace(self, assume=others if value is None else (*others, f"{name}={value}"))


def assumed_name(assumption: str) -> str:
    return assumption.partition("=")[0].strip()


def digest_of(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def fingerprint(review: Review) -> str:
    """Changes with whatever changes an audit."""
    return digest_of(ascii((review.assume, review.corrections, review.decisions)).encode())[:16]
