"""From the readings of a frame to a calculation for each figure, with its support."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from auditor.cues.lexicon import concepts_of
from auditor.cues.senses import Sense
from auditor.cues.statements import verdict_in
from auditor.figures.figure import Figure
from auditor.readings.backing import support
from auditor.readings.records import Calculation, Fact, Row, Support
from auditor.readings.search.choosing import Solution
from auditor.readings.search.enumeration import Search
from auditor.readings.search.evidence import PROVEN, Fit
from auditor.readings.search.frames import Frame
from auditor.readings.search.routes import Column
from auditor.readings.settings import Settings
from auditor.readings.terms import Term, stated_interval
from auditor.rf.roles import POWERS, REGULATED, RESULTS, Role

_CUT_OFF = "the text stops in the middle of its row"
_SAME_FACTOR = 0.005
_MOST_COMPARED = 30
_MOST_JUDGED = 40  # of the rows that differ in a column that is not proven
_CLEARLY = 0.5
_LONG_SHOT = 4.0
_NO_SLIP = 30  # without labels, a figure that is further off was probably misread
_STAGES = frozenset({"tune-up", "average", "total", "net", "target", "measured", "peak", "minimum", "tolerance"})
_COMPUTED_DISTANCE = ("safe", "mpe", "calculated", "result", "minimum")
_NEEDS = {
    Role.DENSITY: (Role.POWER, Role.GAIN, Role.DISTANCE),
    Role.FIELD: (Role.POWER, Role.GAIN, Role.DISTANCE),
    Role.SAFE_DISTANCE: (Role.POWER, Role.GAIN, Role.LIMIT),
    Role.SAR_VALUE: (Role.POWER, Role.DISTANCE, Role.FREQUENCY),
    Role.BOUNDARY: (Role.DIAMETER, Role.WAVELENGTH),
    Role.MAX_GAIN: (Role.POWER, Role.DISTANCE, Role.LIMIT),
    Role.THRESHOLD: (Role.FREQUENCY, Role.DISTANCE),
    Role.RATIO: (Role.DENSITY, Role.LIMIT),
    **dict.fromkeys((Role.LIMIT, Role.E_LIMIT, Role.H_LIMIT), (Role.FREQUENCY,)),
}
_ASSUMPTIONS = {Role.DISTANCE: "20cm", Role.GAIN: "2dBi", Role.FREQUENCY: "2437MHz"}


def sense_of(solution: Solution, column: Column) -> Sense:
    return column.sense or solution.unread.get(column) or column.cue.likeliest


def table_facts(solution: Solution, number: int) -> dict[Figure, Fact]:
    frame = solution.frame
    assert frame.group is not None
    sheet = frame.context.sheet
    rows = [
        Row(frame.name(at), verdict_in(sheet, frame.group.tails[at]), number, frame.size) for at in range(frame.size)
    ]
    facts: dict[Figure, Fact] = {}
    for column in frame.columns:
        role, unit = sense_of(solution, column)
        name = f"{number}.{column.position}"
        for row, figure in zip(rows, column.figures, strict=True):
            if figure:
                own = (
                    figure.unit
                    if figure.unit and figure.unit is not column.cue.unit and figure.unit.dimension is unit.dimension
                    else unit
                )
                row.facts.append(facts.setdefault(figure, Fact(figure, role, own, column.cue, row, name)))
    return facts


def calculations_of(solution: Solution, facts: Mapping[Figure, Fact]) -> Iterator[Calculation]:
    for fit in solution.fits.values():
        yield from _of_fit(solution, fit, facts)
    for column, sense in solution.unread.items():
        if sense.role in _NEEDS or sense.role in RESULTS:
            settings, reason = Settings(solution.frame, column, sense, None), _missing(solution.frame, column, sense)
            for row, figure in _cells(column):
                yield Calculation(facts[figure], None, setting=settings.at(row), reason=reason)


def _cells(column: Column) -> Iterator[tuple[int, Figure]]:
    """A cell that is merged over several rows is checked once."""
    rows = {figure: row for row, figure in reversed(list(enumerate(column.figures))) if figure}
    return ((row, figure) for figure, row in reversed(rows.items()))


def _of_fit(solution: Solution, fit: Fit, facts: Mapping[Figure, Fact]) -> Iterator[Calculation]:
    frame, role = solution.frame, fit.sense.role
    tolerance = frame.context.options.tolerance
    if (
        role in RESULTS
        and fit.route.column
        and fit.route.column.position is not None
        and fit.route.column not in solution.fits
    ):
        yield from (
            Calculation(facts[figure], None, reason="it only converts another figure")
            for _, figure in _cells(fit.column)
        )
        return
    cells = [(row, facts[figure], fit.route.term(row)) for row, figure in _cells(fit.column)]
    if role in REGULATED:
        cells = [(row, fact, _under_its_own_rule(solution, fit, row, fact) or term) for row, fact, term in cells]
    agrees = [_agrees(term, fact, tolerance) for _, fact, term in cells]
    peers = sum(agrees) if _is_proven(solution, fit) else 0
    if not any(agrees) and not _claims_a_law(solution, fit, 0):
        return
    settings = Settings(frame, fit.column, fit.sense, fit.route.law)
    gap = support.gap_in(solution, fit)
    usual = Support(max(peers - 1, 0), closed=not gap, labelled=support.is_labelled(solution, fit), gap=gap)
    differing = {
        (fact.base, term.value.value): (fact, term)
        for (_, fact, term), fits in zip(cells, agrees, strict=True)
        if term and not fits
    }
    judged = itertools.count()
    for (row, fact, term), fits in zip(cells, agrees, strict=True):
        if term is None or (fact.figure.cut_off and not fact.figure.number.value):
            if role in RESULTS:
                yield Calculation(fact, None, reason=_CUT_OFF if term else "its row lacks an input")
        elif fits:
            if term.figure is None or term.unit is not fact.unit:  # a figure that only equals another is no sum
                yield Calculation(fact, term, usual, settings.at(row))
        elif next(judged) >= _MOST_JUDGED and not peers:
            yield Calculation(fact, None, reason="so many rows differ that its table was probably misread")
        elif _claims_a_law(solution, fit, peers):
            own = replace(usual, peers=peers, alibi=support.alibi_for(frame, fit, row, term, peers > 0))
            if (count := _count_alike(fact, term, list(differing.values()))) > 1:
                own = replace(own, peers=0, closed=False, gap=f"how these {count} rows were worked out")
            elif not term.value.value / _NO_SLIP < (fact.base or 0) < term.value.value * _NO_SLIP and not peers:
                own = replace(own, closed=False, gap="its inputs, since it is so far off")
            if (
                frame.group
                and "cells" not in frame.group.layout
                and _breaks_in(solution, fit, row) > 1
                and not own.alibi
            ):
                own = replace(own, alibi="several figures of its row differ, so the row may have been misread")
            reason = _why_unverified(frame, fit, row, fact, term, own)
            yield Calculation(fact, None if reason else term, own, settings.at(row), reason)


def _is_proven(solution: Solution, fit: Fit) -> bool:
    """The columns of a grid, which follow one law, pool their evidence."""
    alike = [own for own in solution.fits.values() if own.sense == fit.sense and str(own.route) == str(fit.route)]
    pooled = sum(max(own.evidence - own.cost, 0) for own in alike) if fit.sense.role in RESULTS else 0
    return fit.is_proven or (pooled >= PROVEN and fit.agreeing > fit.differing)


def _agrees(term: Term | None, fact: Fact, tolerance: float) -> bool:
    return term is not None and term.value.miss(stated_interval(fact.figure, fact.role, fact.unit)) <= tolerance


def _under_its_own_rule(solution: Solution, fit: Fit, row: int, fact: Fact) -> Term | None:
    """The rows of one column may follow several rules, or both tiers where the table names them."""
    frame, usual = solution.frame, fit.route.term(row)
    tolerance = frame.context.options.tolerance
    if frame.group is None or usual is None or usual.law is None or _agrees(usual, fact, tolerance):
        return None
    words = concepts_of(f"{frame.context.sheet[frame.group.header]} {frame.name(row)}")
    for rival in solution.rivals.get(fit.column, ()):
        term = rival.route.term(row) if rival.sense == fit.sense else None
        if term is None or term.law is None or not set(term.figures()) <= set(usual.figures()):
            continue
        rules, tier = term.law.limit or (None, None)
        is_named = tier is None or usual.law.limit is None or tier is usual.law.limit[1] or tier.value in words
        is_same_region = rules is None or usual.law.limit is None or rules is usual.law.limit[0]
        if is_named and (is_same_region or len(words & {"fcc", "ised", "eu"}) > 1) and _agrees(term, fact, 0):
            return term
    return None


def _breaks_in(solution: Solution, fit: Fit, row: int) -> int:
    """How many of the proven links of a record do not hold. Those that start from this figure break with it."""
    links = (solution.fits[column] for column in solution.borne_out if not column.sources & fit.column.bit)
    cells = ((own, own.column.figures[row], own.route.term(row)) for own in links if own.sense.role not in REGULATED)
    return sum(
        bool(figure and term and term.value.miss(stated_interval(figure, *own.sense)) > _CLEARLY)
        for own, figure, term in cells
    )


def _count_alike(fact: Fact, term: Term, differing: Sequence[tuple[Fact, Term]]) -> int:
    """How many different rows are off by this one's factor."""
    if not term.value.value:
        return 1
    factor = stated_interval(fact.figure, fact.role, fact.unit).value / term.value.value
    stated = ((stated_interval(own.figure, own.role, own.unit), other) for own, other in differing[:_MOST_COMPARED])
    return sum((other.value * factor).miss(value) <= _SAME_FACTOR for value, other in stated)


def _claims_a_law(solution: Solution, fit: Fit, peers: int) -> bool:
    """Whether a figure that differs was meant to follow from the others, and is not just measured or declared."""
    role, target = fit.sense.role, fit.column
    figure = target.first
    if role is Role.SAFE_DISTANCE:
        term = fit.route.term(0)
        is_restated = any(own.route.column is target for own in solution.fits.values())
        is_too_close = term is not None and stated_interval(figure, *fit.sense).high < term.value.low
        is_called_so = not target.cue.tags.isdisjoint(_COMPUTED_DISTANCE) or target.cue.label.endswith(("=", ":"))
        is_precise = figure.number.step < 1 and target.cue.tags & {"distance", "declared"} == {"distance"}
        is_likely = target.cue.chance(role) > 0.5 and (is_called_so or is_precise or solution.frame.group is not None)
        is_solved_for = is_precise and target.cue.label.endswith("=") and target.cue.chance(role) > 0.25
        is_likely = is_likely or is_solved_for or fit.agreeing > max(fit.differing, 1)
        return bool(peers or figure.workings) or is_restated or is_likely or (is_too_close and is_called_so)
    if role in RESULTS or role in REGULATED or figure.workings:
        return True
    is_established = fit.agreeing > 1 and fit.agreeing >= 2 * fit.differing
    if role in (Role.RATIO, Role.MAX_GAIN):
        return is_established or (
            fit.sense in target.cue.said and (solution.frame.group is not None or figure.number.step < 1)
        )
    if fit.route.column is None:
        sources = [leaf.column for leaf in fit.route.leaves() if leaf.column]
        is_in_row = all(own.position is not None for own in sources) and not fit.route.guess
        is_radiated = (
            role in (Role.EIRP, Role.ERP) and "measured" not in target.cue.tags and support.is_labelled(solution, fit)
        )
        return is_established or (
            is_radiated and is_in_row and not any(leaf.sense == fit.sense for leaf in fit.route.leaves())
        )
    return _restates(solution, fit, is_established)


def _restates(solution: Solution, fit: Fit, is_established: bool) -> bool:
    """Whether a power or a gain is printed as another one in another unit."""
    source, target, frame = fit.route.column, fit.column, solution.frame
    assert source is not None and fit.route.sense is not None
    if fit.route.sense.unit is fit.sense.unit:
        return is_established and bool(source.first.number.tolerance)
    if source.first.twin is target.first or target.first.twin is source.first:
        return True
    if is_established:
        return not (fit.sense.unit.decibels and target.first.number.step >= 1)
    is_taken = any(own is not fit and own.agreeing and own.route.column is source for own in solution.fits.values())
    is_a_used_gain = source.position is None and fit.sense.role is Role.GAIN and _is_an_input(solution, target)
    if (
        is_taken
        or not (support.is_labelled(solution, fit) or is_a_used_gain)
        or (target.cue.tags - source.cue.tags) & _STAGES
        or fit.sense.unit.decibels
    ):
        return False
    if source.position is not None and target.position is not None and frame.group is not None:
        return abs(target.position - source.position) == 1 or fit.sense.role is Role.GAIN
    context = frame.context
    if fit.sense.role is Role.GAIN:
        gains = (own for own in context.scope.between(Role.GAIN, 0, len(context.sheet.text)) if own.is_sure)
        sizes = {round(own.size, 2) for own in gains if own.sense.unit.decibels and own.figure.unit}
        is_next = frame.group is None and context.scope.steps(source.first.start, frame.start) <= 2
        is_declared = bool(source.first.unit and fit.route.sense.unit.decibels) and len(sizes) == 1
        return is_declared and (is_next or context.topics.isdisjoint(("chains", "loss")))
    return (
        frame.group is None
        and context.scope.steps(source.first.start, frame.start) == 1
        and source.cue.tags == target.cue.tags
    )


def _is_an_input(solution: Solution, column: Column) -> bool:
    return any(solution.fits[own].route.mask & column.bit for own in solution.borne_out)


def _why_unverified(frame: Frame, fit: Fit, row: int, fact: Fact, term: Term, own: Support) -> str:
    """Why a difference is not even worth a doubt; empty where it is."""
    role = fit.sense.role
    if any(own.cut_off and own.number.step >= 1 for own in (fact.figure, *term.figures())):
        return _CUT_OFF
    if role in REGULATED and not support.is_own(frame, fit.route, row) and not frame.has_working:
        return "the frequency and distance that it is for were not found with it"
    if own.peers:
        return ""
    if fit.cost - fit.evidence > _LONG_SHOT:
        return "its inputs could not be told from the other figures"
    is_outside = frame.group and not any(own in frame.figures for own in term.figures())
    if is_outside and not (fit.column.cue.unit or fit.column.cue.tags):
        return "it has no label, and its row has none of its inputs"
    varying = [leaf for leaf in fit.route.leaves() if leaf.column and len(set(leaf.cells)) > 1]
    if not varying and role in RESULTS and len({str(fit.column.figures[at]) for at in frame.sample}) > 1:
        return "its row has no power"
    if not term.value.value / _NO_SLIP < (fact.base or 0) < term.value.value * _NO_SLIP and not own.labelled:
        return "it is so far off that its inputs were probably misread"
    return ""


def _missing(frame: Frame, column: Column, sense: Sense) -> str:
    if frame.context.steps <= 0:
        return "the search gave up before it"
    search = Search(frame, column, sense, 3)
    radiated = any(route.column for role in POWERS[1:] for route in search.inputs(role))
    for role in _NEEDS.get(sense.role, ()):
        if not (radiated and role in (Role.POWER, Role.GAIN)) and not any(not own.guess for own in search.inputs(role)):
            advice = f": give it with --assume {role}={_ASSUMPTIONS[role]}" if role in _ASSUMPTIONS else ""
            return f"no {role.public} was found{advice}"
    return "no law that the report cites gives it"
