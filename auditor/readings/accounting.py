"""Account for every number that may be a result: it is checked, or repeats one that is, or is reported unread."""

from __future__ import annotations

from bisect import bisect_left, insort
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence

from auditor.cues.senses import Cue
from auditor.cues.topics import topics_of
from auditor.figures.figure import Figure
from auditor.figures.sheet import Sheet
from auditor.readings.records import Calculation, Fact, Unread
from auditor.readings.search.scope import Scope
from auditor.rf.roles import POWERS, REGULATED, RESULTS, Role

_REPEATED = (*RESULTS, Role.SUM, Role.RATIO, Role.THRESHOLD)
_SHARES = (Role.RATIO, Role.SUM, Role.SAR_VALUE, Role.DENSITY)
_OWN_INPUT_STEPS = 8
_MAY_BE_A_RESULT = 0.25
_ABOUT_EXPOSURE = 2500  # characters before a table in which its subject is named
_Sorted = Mapping[Role, list[tuple[float, int]]]  # for each role, the values and indices of its calculations


def repeats_among(calculations: Sequence[Calculation], scope: Scope) -> dict[Fact, Calculation]:
    """A figure with no inputs of its own that equals a result is that result again, in a summary or a conclusion."""
    claims = Counter((own.role, figure) for own in calculations for figure in own.inputs(*POWERS))
    originals: _Sorted = defaultdict(list)
    others, repeats = [], {}
    for at, own in enumerate(calculations):
        if own.role in _REPEATED and not _is_original(own, claims, scope):
            others.append((at, own))
        elif not (own.term and own.term.figure):
            insort(originals[own.role], (own.fact.base or 0, at))
    for at, own in others:
        if (source := _source(own, originals, calculations)) and (source.unit is own.unit or not own.agrees()):
            repeats[own.fact] = source
        else:
            insort(originals[own.role], (own.fact.base or 0, at))
    return repeats


def _is_original(own: Calculation, claims: Counter[tuple[Role, Figure]], scope: Scope) -> bool:
    if own.figure.workings or own.figure.twin:
        return True
    if row := own.fact.row:
        is_from_its_row = any(fact.figure in own.inputs() for fact in row.facts if fact.figure is not own.figure)
        return own.agrees() or is_from_its_row or bool(row.of(*POWERS, Role.MEASURED_FIELD))
    if own.term is None or own.role not in RESULTS:
        return own.role is Role.SUM and own.term is not None
    unshared = (power for power in own.inputs(*POWERS) if claims[own.role, power] == 1)
    return any(scope.steps(power.start, own.figure.start) <= _OWN_INPUT_STEPS for power in unshared)


def _source(repeat: Calculation, originals: _Sorted, calculations: Sequence[Calculation]) -> Calculation | None:
    stated = repeat.stated
    is_bare = (repeat.figure.unit is None and not repeat.fact.is_said) or repeat.role in _SHARES[:3]
    for values in (originals[role] for role in (repeat.role, *_SHARES * is_bare)):
        at = bisect_left(values, (stated.low * (1 - 1e-9), -1))
        if at < len(values) and values[at][0] <= stated.high:
            return calculations[min(values[at : at + 20], key=lambda own: abs(own[0] - stated.value))[1]]
        # It may print more digits than the result that it repeats.
        for other in (calculations[index] for _, index in values[max(at - 1, 0) : at + 1]):
            is_coarser = other.figure.number.step > repeat.figure.number.step and not other.stated.miss(stated)
            if is_coarser and other.term and other.term.gives(stated, 0.01):
                return other
    return None


def claims_among(calculations: Sequence[Calculation], tolerance: float) -> Iterator[Calculation]:
    """Drop what is no claim after all: a measured density, and a limit that the text only mentions."""
    agreeing = {own for own in calculations if own.agrees(tolerance)}
    powers = (own.term for own in agreeing if own.term and own.role in POWERS)
    measured = {figure for term in powers for leaf in term.leaves() for figure in (leaf.figure, leaf.quotes)}
    measured.update(figure for own in calculations for figure in own.inputs(Role.DISTANCE))
    limits = {own.figure.value for own in calculations if own.role is Role.LIMIT and (own in agreeing or not own.term)}
    terms = (term for own in calculations for term in (own.term, own.setting.bound) if term)
    used = {figure for term in terms for figure in term.figures(*REGULATED)}
    answered = {figure for own in agreeing if own.role in REGULATED for figure in own.inputs(Role.FREQUENCY)}
    verified = {own.role for own in agreeing}
    for own in calculations:
        role, figure, is_in_text = own.role, own.figure, own.fact.row is None
        is_a_count = figure.unit is None and figure.number.digits < 3 and figure.value >= 1 and role in verified
        is_loose = role in REGULATED and figure not in used
        is_idle = is_loose and (role in verified or (role is not Role.THRESHOLD and (used or not own.fact.is_said)))
        is_none = not figure.workings and (is_a_count or is_idle or (role is Role.DENSITY and figure.value in limits))
        is_answered = role in REGULATED and not answered.isdisjoint(own.inputs(Role.FREQUENCY))
        is_dropped = (role in RESULTS and figure in measured) or (is_in_text and (is_none or is_answered))
        if (own in agreeing or not is_dropped) and not (role is Role.SAR_LIMIT and is_in_text and is_loose):
            yield own


def unread_in(sheet: Sheet, cues: Mapping[Figure, Cue], explained: Collection[Figure], alone: bool) -> list[Figure]:
    """Rows of a table that nothing took. Unless it stands `alone`, only those that look like results count."""
    left = sorted((own for own in cues if own not in explained and not cues[own].corrected), key=lambda f: -f.start)
    least = _MAY_BE_A_RESULT * (2 if 2 * len(left) < len(cues) else 1)
    suspect = [figure for figure in left if not figure.is_whole and cues[figure].chance(*RESULTS) > least]
    if alone and not suspect and len(left) > 2 and not all(figure.is_whole for figure in left):
        suspect = left * ("exposure" in topics_of(sheet[max(left[-1].start - _ABOUT_EXPOSURE, 0), left[-1].start]))
    return list({sheet.line_of(own.start): own for own in suspect}.values())


def unread_comparison(facts: Collection[Fact]) -> list[Figure]:
    """With no result at all, a power beside a limit is a comparison that was not understood."""
    powers = [fact.figure for fact in facts if fact.role in POWERS and fact.cue.unit and not fact.figure.operand]
    return powers[-1:] if any(fact.role in REGULATED for fact in facts) or len(powers) > 2 else []


def stands_for_a_result(own: Calculation) -> bool:
    """So does a threshold, a ratio or a largest gain, where a label or the arithmetic shows that it is one."""
    is_shown = own.role in (Role.THRESHOLD, Role.MAX_GAIN, Role.RATIO) and (own.fact.is_said or own.agrees())
    return own.role in RESULTS or is_shown


def unread_at(sheet: Sheet, figure: Figure) -> Unread:
    start, end = sheet.line(sheet.line_of(figure.start))
    return Unread(figure.place, sheet.words((max(start, figure.start - 60), min(end, figure.end + 60))))
