"""What the reader hands to the checks: the facts of one report, its calculations, and their support."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from auditor.cues.constants import Formula, PiConstant
from auditor.cues.limit_tables import PrintedBand
from auditor.cues.senses import Cue
from auditor.cues.statements import Statements, Verdict
from auditor.figures.figure import Figure
from auditor.place import Place
from auditor.readings.options import Options
from auditor.readings.terms import Term, stated_interval
from auditor.report import Identity
from auditor.rf.interval import Interval
from auditor.rf.roles import Role
from auditor.rf.units import Unit


@dataclass(frozen=True, slots=True, eq=False)
class Row:
    """A record of a table that has `size` of them. `table` tells one table from another."""

    name: str
    verdict: Verdict | None
    table: int
    size: int
    facts: list[Fact] = field(default_factory=list)

    def of(self, *roles: Role) -> list[Fact]:
        return [fact for fact in self.facts if fact.role in roles]


@dataclass(frozen=True, eq=False)
class Fact:
    """A figure in the sense that it was read in. Those of one table column share their `column`."""

    figure: Figure
    role: Role
    unit: Unit
    cue: Cue
    row: Row | None = None
    column: str | None = None

    @property
    def tags(self) -> frozenset[str]:
        return self.cue.tags

    @property
    def is_said(self) -> bool:
        """Whether its own label and unit give its sense."""
        return (self.role, self.unit) in self.cue.said

    @cached_property
    def stated(self) -> Interval:
        return stated_interval(self.figure, self.role, self.unit)

    @property
    def base(self) -> float | None:
        return self.stated.value if self.stated.finite else None

    def __str__(self) -> str:
        return f"{self.figure.number.text} {self.unit.symbol}".strip()


@dataclass(frozen=True, slots=True)
class Support:
    """Why a reading may be believed. Judging knows nothing else of the search, so any reader can fill it.

    `peers` counts the other results that agree under this very reading, where they prove it. `working`: it is the
    report's own equation, parsed whole. `labelled`: each input has its own label and unit. `closed`: that, and nothing
    nearby is left over. `alibi` is what else may explain a difference, `gap` what keeps the reading from being closed.
    """

    peers: int = 0
    working: bool = False
    closed: bool = False
    labelled: bool = False
    alibi: str = ""
    gap: str = ""


@dataclass(frozen=True, slots=True, eq=False)
class Setting:
    """The conditions of a figure's row, and its `bound`: the limit of a result, or the power under a threshold.

    `own` has those of the terms that surely belong to this figure, and not to another row's.
    """

    own: frozenset[str] = frozenset()
    bound: Term | None = None
    frequency: Term | None = None
    band: Term | None = None
    distance: Term | None = None


@dataclass(frozen=True, slots=True, eq=False)
class Calculation:
    """`term` is the reading taken, or `reason` says why there is none. `stray` is an operand that does not fit."""

    fact: Fact
    term: Term | None
    support: Support = Support()
    setting: Setting = Setting()
    reason: str = ""
    section: str = ""
    verdict: Verdict | None = None
    stray: Figure | None = None

    @property
    def figure(self) -> Figure:
        return self.fact.figure

    @property
    def role(self) -> Role:
        return self.fact.role

    @property
    def unit(self) -> Unit:
        return self.fact.unit

    @property
    def stated(self) -> Interval:
        return self.fact.stated

    def agrees(self, tolerance: float = 0) -> bool:
        return self.term is not None and self.term.gives(self.stated, tolerance)

    def inputs(self, *roles: Role) -> list[Figure]:
        return self.term.figures(*roles) if self.term else []


class Unread(NamedTuple):
    """Numbers that may hold results, and that no calculation took."""

    place: Place
    text: str


class Explanation(NamedTuple):
    """How a group was read, for `inspect`. Evidence is in log odds."""

    place: Place
    layout: str
    records: int
    reading: str
    evidence: float
    proven: bool
    runner_up: str


@dataclass(frozen=True)
class Exhibit:
    """One report, read. `repeats` maps a figure that only repeats a result to that result."""

    facts: Mapping[Figure, Fact]
    calculations: Sequence[Calculation]
    repeats: Mapping[Fact, Calculation]
    unread: Sequence[Unread]
    explanations: Sequence[Explanation]
    topics: frozenset[str]
    statements: Statements
    constants: Sequence[PiConstant]
    formulas: Sequence[Formula]
    printed_bands: Sequence[PrintedBand]
    problems: Sequence[str]
    identity: Identity
    options: Options
    text: str

    def of(self, *roles: Role) -> list[Fact]:
        """Its printed facts with these roles, operands aside."""
        return self._by_role[roles[0]] if len(roles) == 1 else [fact for role in roles for fact in self._by_role[role]]

    @cached_property
    def declared_distance(self) -> float:
        """In cm: the largest distance that the text sets, or that the report computes."""
        in_text = (fact for fact in self.of(Role.DISTANCE) if fact.row is None)
        return max((fact.base or 0 for fact in (*in_text, *self.of(Role.SAFE_DISTANCE))), default=0)

    @cached_property
    def _by_role(self) -> defaultdict[Role, list[Fact]]:
        found: defaultdict[Role, list[Fact]] = defaultdict(list)
        for fact in self.facts.values():
            if not fact.figure.operand and not fact.figure.implied:
                found[fact.role].append(fact)
        return found
