"""Account for every number that may be a result: it is checked, or repeats one that is, or is reported unread."""

from __future__ import annotations

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace

from auditor.cues.senses import Cue
from auditor.cues.topics import topics_of
from auditor.figures.figure import Figure
from auditor.figures.sheet import Sheet
from auditor.layouts.shapes import likeness, shape_of
from auditor.readings.records import Calculation, Fact, Unread
from auditor.readings.search.choosing import Solution
from auditor.readings.search.frames import Context
from auditor.rf.roles import POWERS, REGULATED, RESULTS, Role

_REPEATED = (*RESULTS, Role.SUM, Role.RATIO, Role.THRESHOLD)
_SHARES = (Role.RATIO, Role.SUM, Role.SAR_VALUE, Role.DENSITY)
_ALIKE = 1.2
_OWN_INPUT_STEPS = 8
_MAY_BE_A_RESULT = 0.25
_ABOUT_EXPOSURE = 2500  # characters before a table in which its subject is named


def adopted(figure: Figure, solutions: Sequence[Solution]) -> Cue | None:
    """A figure that fell out of its table's rows is probably of the column that it looks like."""
    shape = shape_of(figure)
    columns = [own for solution in solutions for own in solution.frame.columns if own.sense and solution.frame.size > 1]
    scores = [
        max(likeness(shape, shape_of(cell)) for cell in own.figures[:30] if cell) if any(own.figures[:30]) else 0
        for own in columns
    ]
    if max(scores, default=0) < _ALIKE or (figure.unit is None and figure.number.step >= 1):
        return None
    best = max(scores)
    alike = sorted(
        ((best - score, own) for score, own in zip(scores, columns, strict=True) if score > best - 1),
        key=lambda pair: pair[0],
    )
    costs = {own.sense: 0.3 + 2 * behind for behind, own in reversed(alike) if own.sense}
    return replace(alike[0][1].cue, costs=dict(sorted(costs.items(), key=lambda item: item[1])), said=frozenset())


def without_repeats(
    calculations: Sequence[Calculation], context: Context
) -> tuple[list[Calculation], dict[Fact, Calculation]]:
    """A figure with no inputs of its own that equals a result is that result again, in a summary or a conclusion."""
    claims = Counter((own.role, figure) for own in calculations if own.term for figure in own.term.figures(*POWERS))
    is_original = {own: own.role not in _REPEATED or _is_original(own, claims, context) for own in calculations}
    originals: defaultdict[Role, list[tuple[float, int]]] = defaultdict(list)
    for at, own in enumerate(calculations):
        only_converts = own.term is not None and own.term.figure is not None
        if own.role in _REPEATED and is_original[own] and not only_converts:
            originals[own.role].append((own.fact.base or 0, at))
    for values in originals.values():
        values.sort()
    kept, repeats = [], {}
    for at, own in enumerate(calculations):
        source = None if is_original[own] else _source(own, originals, calculations)
        is_converted = source and source.unit is not own.unit and own.term and not own.term.value.miss(own.stated)
        if source and not is_converted:
            repeats[own.fact] = source
        else:
            kept.append(own)
            if not is_original[own]:
                originals[own.role].insert(
                    bisect_left(originals[own.role], (own.fact.base or 0, at)), (own.fact.base or 0, at)
                )
    return _without_inputs(kept, context.options.tolerance), repeats


def _is_original(calculation: Calculation, claims: Counter[tuple[Role, Figure]], context: Context) -> bool:
    figure, row, term = calculation.figure, calculation.fact.row, calculation.term
    if figure.workings or figure.twin:
        return True
    if row:
        inputs = {fact.figure for fact in row.facts} - {figure}
        follows = term is not None and (
            not inputs.isdisjoint(term.figures()) or not term.value.miss(calculation.stated)
        )
        return follows or bool(row.of(*POWERS, Role.MEASURED_FIELD))
    if term is None or calculation.role not in RESULTS:
        return calculation.role is Role.SUM and term is not None
    powers = term.figures(*POWERS)
    return any(
        claims[calculation.role, own] == 1 and context.scope.steps(own.start, figure.start) <= _OWN_INPUT_STEPS
        for own in powers
    )


def _source(
    repeat: Calculation, originals: Mapping[Role, list[tuple[float, int]]], calculations: Sequence[Calculation]
) -> Calculation | None:
    stated = repeat.stated
    is_bare = (repeat.figure.unit is None and not repeat.fact.is_said) or repeat.role in (Role.RATIO, Role.SUM)
    for role in (repeat.role, *(_SHARES if is_bare or repeat.role is Role.SAR_VALUE else ())):
        values = originals.get(role, [])
        at = bisect_left(values, (stated.low * (1 - 1e-9), -1))
        if at < len(values) and values[at][0] <= stated.high:
            nearest = min(values[at : at + 20], key=lambda own: abs(own[0] - stated.value))
            return calculations[nearest[1]]
        # It may print more digits than the result that it repeats.
        for _, index in values[max(at - 1, 0) : at + 1]:
            other = calculations[index]
            if (
                other.term
                and other.figure.number.step > repeat.figure.number.step
                and not other.stated.miss(stated)
                and other.term.value.miss(stated) < 0.01
            ):
                return other
    return None


def _without_inputs(calculations: Sequence[Calculation], tolerance: float) -> list[Calculation]:
    """Drop what is no claim after all: a measured density, and a limit that the text only mentions."""
    agreeing = {own for own in calculations if own.term and own.term.value.miss(own.stated) <= tolerance}
    measured = {
        figure
        for own in agreeing
        if own.term and own.role in POWERS
        for leaf in own.term.leaves()
        for figure in (leaf.figure, leaf.quotes)
    }
    measured.update(figure for own in calculations if own.term for figure in own.term.figures(Role.DISTANCE))
    limits = {
        own.figure.number.value for own in calculations if own.role is Role.LIMIT and (own in agreeing or not own.term)
    }
    used = {
        figure
        for own in calculations
        for term in (own.term, own.setting.bound)
        if term
        for figure in term.figures(*REGULATED)
    }
    answered = {
        figure for own in agreeing if own.role in REGULATED and own.term for figure in own.term.figures(Role.FREQUENCY)
    }
    verified = {own.role for own in agreeing}

    def is_an_input(own: Calculation) -> bool:
        is_a_limit = own.role is Role.DENSITY and own.fact.row is None and own.figure.number.value in limits
        is_a_count = own.fact.row is None and own.figure.unit is None and own.figure.number.digits < 3
        is_none = is_a_limit or (is_a_count and own.role in verified and own.figure.number.value >= 1)
        return (own.role in RESULTS and own.figure in measured) or (is_none and not own.figure.workings)

    def is_mentioned(own: Calculation) -> bool:
        is_loose = own.role in REGULATED and own.fact.row is None and not own.figure.workings and own.figure not in used
        if (
            own.role in REGULATED
            and own.fact.row is None
            and own.term
            and not answered.isdisjoint(own.term.figures(Role.FREQUENCY))
        ):
            return True
        return is_loose and (
            own.role in verified or (own.role is not Role.THRESHOLD and (bool(used) or not own.fact.is_said))
        )

    unused = {
        own for own in calculations if own.role is Role.SAR_LIMIT and own.fact.row is None and own.figure not in used
    }
    return [
        own
        for own in calculations
        if own not in unused and (own in agreeing or not (is_an_input(own) or is_mentioned(own)))
    ]


def unread_figures(
    sheet: Sheet,
    tables: Sequence[Mapping[Figure, Cue]],
    explained: Collection[Figure],
    has_results: bool,
) -> Iterator[Unread]:
    """Rows of numbers that nothing took. Beside results that were read, only those that look like results count."""
    for cues in tables:
        left = [figure for figure in cues if figure not in explained and not cues[figure].corrected]
        least = _MAY_BE_A_RESULT * (2 if 2 * len(left) < len(cues) else 1)
        suspect = [figure for figure in left if figure.number.step < 1 and cues[figure].chance(*RESULTS) > least]
        if not has_results and len(left) > 2 and any(figure.number.step < 1 for figure in left):
            start = min(figure.start for figure in left)
            suspect = suspect or (
                left if "exposure" in topics_of(sheet.text[max(start - _ABOUT_EXPOSURE, 0) : start]) else []
            )
        first_of_line = {sheet.line_of(own.start): own for own in sorted(suspect, key=lambda own: -own.start)}
        yield from (_unread(sheet, figure) for figure in first_of_line.values())


def unread_comparison(sheet: Sheet, facts: Collection[Fact]) -> Iterator[Unread]:
    """With no result at all, a power beside a limit is a comparison that was not understood."""
    powers = [fact for fact in facts if fact.role in POWERS and fact.cue.unit and not fact.figure.operand]
    if powers and (any(fact.role in REGULATED for fact in facts) or len(powers) > 2):
        yield _unread(sheet, powers[-1].figure)


def _unread(sheet: Sheet, figure: Figure) -> Unread:
    start, end = sheet.line(sheet.line_of(figure.start))
    around = sheet[max(start, figure.start - 60), min(end, figure.end + 60)]
    return Unread(figure.place, " ".join(around.split()))
