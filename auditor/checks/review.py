"""Run every family of checks over one report."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from auditor.checks import conditions, inputs, printing, sums
from auditor.checks.conflicts import input_conflicts
from auditor.checks.formulas import formula_findings, limit_table_findings
from auditor.checks.judging.judged import Judged, judge
from auditor.checks.judging.sources import Sources
from auditor.checks.mismatches import mismatch_findings
from auditor.checks.pi import pi_findings
from auditor.checks.ranges import range_findings
from auditor.checks.verdicts import verdict_findings
from auditor.figures.figure import Figure
from auditor.readings.records import Exhibit
from auditor.readings.terms import Term
from auditor.report import Check, Finding, Input, Severity
from auditor.rf.roles import RESULTS, Role

_QUANTITIES = {
    **dict.fromkeys((Role.SAFE_DISTANCE, Role.BOUNDARY), "distance"),
    **dict.fromkeys((Role.SUM, Role.MARGIN, Role.EFFICIENCY), "ratio"),
    Role.ERP: "eirp",
    Role.SAR_LIMIT: "limit",
}


def review(exhibit: Exhibit, first_index: int) -> tuple[list[Check], list[Finding]]:
    judged = judge(exhibit, first_index)
    results = _results(judged)
    sources = Sources(judged)
    low_powers = list(inputs.low_powers(sources, exhibit))
    findings = [
        *verdict_findings(judged, exhibit),
        *mismatch_findings(judged, exhibit.options.tolerance),
        *range_findings(results, exhibit),
        *inputs.impossible_inputs(judged, exhibit),
        *inputs.unstated_inputs(sources),
        *input_conflicts(sources, exhibit, low_powers),
        *low_powers,
        *conditions.close_separations(judged, exhibit),
        *conditions.tier_conflicts(judged, exhibit),
        *conditions.band_conflicts(judged),
        *sums.unsummed_radios(judged, exhibit),
        *sums.stale_terms(judged, exhibit),
        *sums.understated_summaries(judged, exhibit),
        *printing.misprint_findings(judged),
        *_unread(exhibit),
    ]
    if "exposure" in exhibit.topics or judged:
        findings += [
            *formula_findings(exhibit.formulas),
            *pi_findings(exhibit.constants, judged),
            *limit_table_findings(exhibit.printed_bands),
            *printing.coarse_results(judged),
        ]
    is_result = set(results)
    corrected = {figure for figure, fact in exhibit.facts.items() if fact.cue.corrected}
    known: dict[tuple[Figure, Role, object], Input] = {}
    return [_check(own, own in is_result, corrected, known) for own in judged], findings


def _results(all_judged: Sequence[Judged]) -> list[Judged]:
    """The figures that compliance rests on. In an exemption these are the thresholds that a power is compared with."""
    results = [judged for judged in all_judged if judged.role in (*RESULTS, Role.SUM)]
    tests = [judged for judged in all_judged if judged.role is Role.THRESHOLD]
    compared = [judged for judged in tests if judged.calculation.setting.bound]
    in_tables = [
        judged
        for judged in compared
        if judged.calculation.fact.row and not judged.calculation.fact.row.of(Role.MAX_GAIN)
    ]
    shares = [judged for judged in all_judged if judged.role in (Role.RATIO, Role.MAX_GAIN)]
    return [*results, *in_tables] or compared or shares or tests


def _check(
    judged: Judged, is_result: bool, corrected: set[Figure], known: dict[tuple[Figure, Role, object], Input]
) -> Check:
    calculation, figure, term = judged.calculation, judged.figure, judged.term
    ours = _in_unit(term, judged) if term else None
    has_share = judged.role is not Role.SAFE_DISTANCE and (judged.bound is not None or judged.role is Role.SUM)
    doubt = "OCR may have misread a digit" if judged.misread else "it differs from our value, without proof"
    return Check(
        quantity=_QUANTITIES.get(judged.role, judged.role.public),
        stated=_finite(figure.number.value),
        unit=calculation.unit.name,
        recomputed=ours if judged.is_verified else None,
        status=judged.status,
        printed=figure.number.text,
        place=figure.place,
        section=calculation.section,
        is_result=is_result,
        formula=term.text if term else "",
        inputs=tuple(dict.fromkeys(_input(leaf, known) for leaf in term.leaves())) if term else (),
        reason=doubt if judged.doubted else calculation.reason,
        stated_share=_finite(judged.stated_share) if has_share else None,
        recomputed_share=_finite(judged.share) if has_share else None,
        suspected=ours if judged.doubted else None,
        corrected=bool(corrected) and not corrected.isdisjoint((figure, *(term.figures() if term else ()))),
    )


def _in_unit(term: Term, judged: Judged) -> float | None:
    unit = judged.calculation.unit
    return None if unit.decibels and term.value.value <= 0 else _finite(unit.from_base(term.value.value))


def _input(leaf: Term, known: dict[tuple[Figure, Role, object], Input]) -> Input:
    figure = leaf.figure
    assert figure is not None
    if (key := (figure, leaf.role, leaf.unit)) not in known:
        known[key] = Input(
            role=leaf.role.public,
            printed=figure.number.text,
            value=_finite(figure.number.value),
            unit=leaf.unit.name if leaf.unit else "1",
            place=figure.place if figure.start >= 0 else None,
        )
    return known[key]


def _finite(value: float | None) -> float | None:
    return float(f"{value:.12g}") if value is not None and math.isfinite(value) else None


def _unread(exhibit: Exhibit) -> Iterator[Finding]:
    for problem in exhibit.problems:
        yield Finding(code="page-unread", severity=Severity.WARNING, message=f"Not read: {problem}.")
    if rows := exhibit.unread:
        more = f", and {len(rows) - 1} more line{'s' * (len(rows) > 2)}" if len(rows) > 1 else ""
        yield Finding(
            code="page-unread",
            severity=Severity.WARNING,
            message=f'Figures that may hold results were not understood: "{rows[0].text}"{more}.',
            place=rows[0].place,
            related=tuple(row.place for row in rows[1:50]),
        )
