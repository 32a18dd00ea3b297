"""Each calculation's status, and its right value once the faults before it are corrected."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

from auditor.bind.calculation import Calculation
from auditor.bind.regulations import Provision
from auditor.bind.terms import Term
from auditor.checks.misreading import may_be_misread
from auditor.extract.figures import RESULTS, Figure, Role
from auditor.report import CheckStatus
from auditor.rf.interval import Interval

REGULATED = (Role.LIMIT, Role.THRESHOLD)


@dataclass(frozen=True, slots=True, eq=False)
class Judged:
    """`right` and `bound` are in base units, with every earlier fault corrected. `index` is that of its check."""

    index: int
    calculation: Calculation
    status: CheckStatus
    right: Interval | None
    bound: Interval | None
    misread: bool = False

    @property
    def figure(self) -> Figure:
        return self.calculation.figure

    @property
    def term(self) -> Term | None:
        return self.calculation.term

    @property
    def share(self) -> float | None:
        """The right value as a share of what is allowed."""
        return share_of(self.figure.role, self.right.value, self.bound) if self.right else None

    @property
    def stated_share(self) -> float | None:
        printed = self.calculation.bound
        return (
            share_of(self.figure.role, self.calculation.stated.value, printed.value if printed else None)
            if self.right
            else None
        )


def share_of(role: Role, value: float, bound: Interval | None) -> float | None:
    if role is Role.SUM:
        return value
    if bound is None or bound.value <= 0 or value <= 0:
        return None
    return bound.value / value if role is Role.THRESHOLD else value / bound.value


def judge(calculations: Sequence[Calculation], first_index: int, tolerance: float) -> list[Judged]:
    corrections: dict[Figure, Interval] = {}
    statuses = {}
    # A limit may be printed after the figures that use it.
    for calculation in sorted(calculations, key=lambda calculation: calculation.figure.role not in REGULATED):
        status, misread = _status(calculation, tolerance)
        statuses[calculation] = status, misread
        term = calculation.term
        if (
            term
            and not misread
            and (
                status is CheckStatus.MISMATCH or any(f in corrections or f.twin in corrections for f in term.figures())
            )
        ):
            right = _corrected(term, corrections)
            if right and (status is CheckStatus.MISMATCH or right != term.value):
                corrections[calculation.figure] = right
    judged = []
    for index, calculation in enumerate(calculations, first_index):
        status, misread = statuses[calculation]
        right = (
            None
            if misread
            else corrections.get(calculation.figure) or (calculation.term.value if calculation.term else None)
        )
        bound = _corrected(calculation.bound, corrections) if calculation.bound else None
        if status is CheckStatus.MINOR and _changes_verdict(calculation, right, bound):
            status = CheckStatus.MISMATCH
        judged.append(Judged(index, calculation, status, right, bound, misread))
    return judged


def _corrected(term: Term, corrections: dict[Figure, Interval]) -> Interval | None:
    try:
        value = term.corrected(corrections)
    except ArithmeticError:
        return None
    return value if value.finite else None


def _status(calculation: Calculation, tolerance: float) -> tuple[CheckStatus, bool]:
    term = calculation.term
    if term is None or not math.isfinite(calculation.figure.number.value):
        return CheckStatus.UNVERIFIED, False
    miss = term.value.miss(calculation.stated)
    if miss == 0:
        return CheckStatus.CONSISTENT, False
    if miss <= tolerance:
        return CheckStatus.MINOR, False
    if may_be_misread(calculation, tolerance):
        return CheckStatus.UNVERIFIED, True
    if isinstance(term.rule, Provision) and (calculation.stated.value < term.value.value or not term.rule.checked):
        return CheckStatus.MINOR, False  # no error: stricter than the rule, or the rule's figure is not certain
    return CheckStatus.MISMATCH, False


def _changes_verdict(calculation: Calculation, right: Interval | None, bound: Interval | None) -> bool:
    role = calculation.figure.role
    if right is None or role not in (*RESULTS, Role.SUM) or role is Role.SAFE_DISTANCE:
        return False
    stated, lowest = share_of(role, calculation.stated.value, bound), share_of(role, right.low, bound)
    return stated is not None and lowest is not None and stated <= 1 < lowest - 0.002
