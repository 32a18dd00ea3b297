"""Run every family of checks over one bound report."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from auditor.bind.binder import Binding
from auditor.bind.terms import Term
from auditor.checks import conditions, inputs, printing, sums
from auditor.checks.formulas import formula_findings, limit_table_findings
from auditor.checks.judging import Judged, judge
from auditor.checks.mismatches import mismatch_findings
from auditor.checks.pi import pi_findings
from auditor.checks.verdicts import verdict_findings
from auditor.extract.exhibits import Exhibit
from auditor.extract.figures import POWERS, RESULTS, Figure, Role, Tag
from auditor.extract.statements import Topic
from auditor.report import Check, CheckStatus, Finding, Input, Severity

_QUANTITIES = {Role.SAFE_DISTANCE: "distance", Role.ERP: "eirp", Role.SUM: "ratio", Role.MARGIN: "ratio"}


def review(binding: Binding, first_index: int) -> tuple[list[Check], list[Finding]]:
    index, exhibit = binding.index, binding.index.exhibit
    tolerance = index.options.tolerance
    judged = judge(binding.calculations, first_index, tolerance)
    findings = [
        *verdict_findings(judged),
        *mismatch_findings(judged, tolerance),
        *inputs.impossible_inputs(index, judged),
        *inputs.zero_divisors(judged),
        *inputs.input_conflicts(index, judged),
        *inputs.low_powers(index, judged),
        *conditions.close_separations(index, judged),
        *conditions.tier_conflicts(index, judged),
        *sums.unsummed_radios(index, judged),
        *sums.stale_terms(judged),
        *printing.misprint_findings(binding.misprints),
        *_unread(exhibit),
    ]
    if exhibit.about_exposure or judged:
        findings += [
            *formula_findings(exhibit.formulas),
            *pi_findings(exhibit.constants, judged),
            *limit_table_findings(exhibit.printed_bands),
            *printing.coarse_results(judged),
        ]
    results = _results(judged, exhibit)
    return [_check(own, own in results) for own in judged], findings


def _results(all_judged: Sequence[Judged], exhibit: Exhibit) -> set[Judged]:
    """The figures that compliance rests on. In an exemption these are the thresholds that a power is compared with."""
    results = {judged for judged in all_judged if judged.figure.role in (*RESULTS, Role.SUM)}
    tests = [
        judged
        for judged in all_judged
        if judged.figure.role is Role.THRESHOLD and judged.calculation.bound and Tag.WEAK not in judged.figure.tags
    ]
    compared: set[Figure] = set()
    for judged in tests:
        assert judged.calculation.bound is not None
        # Within 20 cm, RSS-102 is a table that differs between issues: its threshold is taken as printed.
        quoted = judged.term is None and Topic.ISED in exhibit.statements.topics
        powers = set(judged.calculation.bound.figures(*POWERS))
        if quoted and any(other.figure in powers for other in all_judged):
            compared |= powers
        elif judged.calculation.scope.view or not results - set(tests):
            results.add(judged)
    if not results and not compared:
        results = {judged for judged in all_judged if judged.figure.role in (Role.RATIO, Role.MAX_GAIN)}
    return results | {judged for judged in all_judged if judged.figure in compared}


def _check(judged: Judged, is_result: bool) -> Check:
    calculation, figure = judged.calculation, judged.figure
    term = None if judged.misread else judged.term
    return Check(
        quantity=_QUANTITIES.get(figure.role, figure.role.value),
        stated=_finite(figure.number.value),
        unit=calculation.unit.name,
        recomputed=_finite(calculation.unit.from_base(term.value.value)) if term else None,
        status=judged.status,
        printed=figure.number.text,
        place=figure.place,
        section=calculation.section,
        is_result=is_result,
        formula=term.text if term else "",
        inputs=tuple(_inputs(judged.term)) if judged.term else (),
        reason="OCR may have misread a digit"
        if judged.misread
        else calculation.reason
        if judged.status is CheckStatus.UNVERIFIED
        else "",
        stated_share=_finite(judged.stated_share) if figure.role is not Role.SAFE_DISTANCE else None,
        recomputed_share=_finite(judged.share) if figure.role is not Role.SAFE_DISTANCE else None,
    )


def _inputs(term: Term) -> Iterator[Input]:
    for figure, unit in {part.figure: part.unit for part in term.leaves() if part.figure}.items():
        role = "operand" if figure.role is Role.UNKNOWN else figure.role.value
        place = None if Tag.ASSUMED in figure.tags else figure.place
        yield Input(
            role=role,
            printed=figure.number.text,
            value=_finite(figure.number.value),
            unit=unit.name if unit else "1",
            place=place,
        )


def _finite(value: float | None) -> float | None:
    return float(f"{value:.12g}") if value is not None and math.isfinite(value) else None


def _unread(exhibit: Exhibit) -> Iterator[Finding]:
    for problem in exhibit.problems:
        yield Finding(code="page-unread", severity=Severity.WARNING, message=f"Not read: {problem}.")
    rows = [leftover for leftover in exhibit.leftovers if leftover.suspect]
    if rows and exhibit.about_exposure:
        message = f'Figures under a power density header were not understood: "{rows[0].text}"' + (
            f", and {len(rows) - 1} more lines." if len(rows) > 1 else "."
        )
        yield Finding(
            code="page-unread",
            severity=Severity.WARNING,
            message=message,
            place=rows[0].place,
            related=tuple(row.place for row in rows[1:50]),
        )
