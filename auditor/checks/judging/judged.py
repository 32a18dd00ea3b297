"""Each calculation's status, and its right value once the faults before it are corrected."""

from __future__ import annotations

import math
from dataclasses import dataclass

from auditor.checks.judging.causes import NO_CAUSE, Cause, Neighbours, cause_of
from auditor.checks.judging.cross_check import CrossCheck
from auditor.checks.judging.misreading import may_be_misread
from auditor.checks.judging.proof import Witness, proof_of
from auditor.figures.figure import Figure
from auditor.readings.records import Calculation, Exhibit
from auditor.readings.terms import Term
from auditor.report import CheckStatus, Finding, Severity
from auditor.rf.interval import Interval
from auditor.rf.roles import LIMIT_OF, REGULATED, Role


@dataclass(slots=True, eq=False)
class Judged:
    """`right` and `bound` are in base units, with every earlier fault corrected. `index` is that of its check.

    A figure that is `doubted` differs from our sum without proof; one that is `shaken` follows from such a figure.
    """

    index: int
    calculation: Calculation
    status: CheckStatus
    cross_check: CrossCheck
    right: Interval | None = None
    bound: Interval | None = None
    witness: Witness | None = None
    cause: Cause = NO_CAUSE
    doubted: bool = False
    misread: bool = False
    shaken: bool = False
    alibi: str = ""

    @property
    def figure(self) -> Figure:
        return self.calculation.fact.figure

    @property
    def role(self) -> Role:
        return self.calculation.fact.role

    @property
    def term(self) -> Term | None:
        return self.calculation.term

    @property
    def is_verified(self) -> bool:
        return self.status is not CheckStatus.UNVERIFIED

    def finding(self, code: str, severity: Severity, message: str = "") -> Finding:
        """A finding at this figure."""
        place, section = self.figure.place, self.calculation.section
        return Finding(code=code, severity=severity, message=message, place=place, section=section, check=self.index)

    @property
    def share(self) -> float | None:
        """The right value as a share of what is allowed."""
        return share_of(self.role, self.right.value, self.bound) if self.right else None

    @property
    def stated_share(self) -> float | None:
        printed = self.calculation.setting.bound
        if self.right is None:
            return None
        return share_of(self.role, self.calculation.stated.value, printed.value if printed else None)


def share_of(role: Role, value: float, bound: Interval | None) -> float | None:
    if role is Role.SUM:
        return value
    if bound is None or bound.value <= 0 or value <= 0:
        return None
    return bound.value / value if role is Role.THRESHOLD else value / bound.value


def is_checked(term: Term) -> bool:
    """Whether a rule's figure was compared with the rule's text. One that was not can raise only a warning."""
    law = term.law
    return law is None or law.checked is None or law.checked(*(own.value.low for own in term.arguments))


def judge(exhibit: Exhibit, first_index: int) -> list[Judged]:
    neighbours, cross_check = Neighbours(exhibit), CrossCheck(exhibit)
    numbered = enumerate(exhibit.calculations, first_index)
    judged = [Judged(at, own, CheckStatus.UNVERIFIED, cross_check) for at, own in numbered]
    for own in judged:
        _first_look(own, neighbours)
    _drop_lone_slips(judged)
    corrections: dict[Figure, Interval] = {}
    doubted = {own.figure for own in judged if own.doubted}
    # A limit may be printed after the figures that use it.
    for own in sorted(judged, key=lambda own: own.role not in REGULATED):
        if own.term and own.is_verified:
            _follow(own, own.term, corrections, doubted)
    for own in judged:
        if bound := own.calculation.setting.bound:
            own.bound = _corrected(bound, corrections) if corrections else bound.value
            own.shaken = own.shaken or bool(doubted and doubted.intersection(bound.figures()))
        if own.status is CheckStatus.MINOR and _changes_verdict(own):
            _accuse(own, neighbours)
    return judged


def _first_look(judged: Judged, neighbours: Neighbours) -> None:
    calculation, term, tolerance = judged.calculation, judged.term, neighbours.exhibit.options.tolerance
    if term is None or not math.isfinite(calculation.figure.number.value):
        return
    miss = term.value.miss(calculation.stated)
    is_rule = term.law is not None and term.law.is_rule
    if miss <= tolerance:
        judged.status = CheckStatus.MINOR if miss else CheckStatus.CONSISTENT
    elif may_be_misread(calculation, tolerance):
        judged.doubted = judged.misread = True
    elif is_rule and (calculation.stated.value < term.value.value or not is_checked(term)):
        judged.status = CheckStatus.MINOR  # no error: stricter than the rule, or the rule's figure is not certain
    else:
        _accuse(judged, neighbours)


def _drop_lone_slips(all_judged: list[Judged]) -> None:
    """Where other rows of a column differ too, and no slip explains them, one that some slip fits is chance."""
    unexplained = {own.calculation.fact.column for own in all_judged if own.doubted and not own.cause.code} - {None}
    for own in all_judged:
        if own.witness and own.witness.kind == "slip" and own.calculation.fact.column in unexplained:
            own.witness, own.doubted, own.status = None, True, CheckStatus.UNVERIFIED


def _accuse(judged: Judged, neighbours: Neighbours) -> None:
    calculation = judged.calculation
    judged.cause = NO_CAUSE if judged.role in REGULATED else cause_of(calculation, neighbours)
    witness = proof_of(calculation, judged.cause)
    judged.alibi = calculation.support.alibi or (judged.cross_check.alibi_for(calculation) if witness else "")
    judged.witness = None if judged.alibi else witness
    judged.doubted = judged.witness is None
    judged.status = CheckStatus.UNVERIFIED if judged.doubted else CheckStatus.MISMATCH


def _follow(judged: Judged, term: Term, corrections: dict[Figure, Interval], doubted: set[Figure]) -> None:
    judged.right = term.value
    if judged.role in REGULATED and not is_checked(term):
        return
    sources = [own for leaf in term.leaves() for own in (leaf.figure, leaf.quotes)] if corrections or doubted else []
    if doubted.intersection(sources):
        judged.shaken = True
        doubted.add(judged.figure)
    is_wrong = judged.status is CheckStatus.MISMATCH
    if (is_wrong or any(own in corrections for own in sources)) and (right := _corrected(term, corrections)):
        judged.right = right
        if is_wrong or right != term.value:
            corrections[judged.figure] = right


def _corrected(term: Term, corrections: dict[Figure, Interval]) -> Interval | None:
    try:
        value = term.corrected(corrections)
    except ArithmeticError:
        return None
    return value if value.finite else None


def _changes_verdict(judged: Judged) -> bool:
    role = judged.role
    if judged.right is None or role not in (*LIMIT_OF, Role.SUM):
        return False
    stated, lowest = (share_of(role, own, judged.bound) for own in (judged.calculation.stated.value, judged.right.low))
    return stated is not None and lowest is not None and stated <= 1 < lowest - 0.002
