"""What speaks for a reading, and what else might explain a figure that differs from it."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence
from itertools import permutations

from auditor.cues.senses import Cue, Sense
from auditor.cues.topics import topics_of
from auditor.figures.figure import Figure
from auditor.readings.backing.misread_rows import misread_row
from auditor.readings.search.choosing import Solution
from auditor.readings.search.evidence import Fit
from auditor.readings.search.frames import Frame
from auditor.readings.search.routes import Route
from auditor.readings.terms import Term, input_interval, stated_interval
from auditor.rf import formulas, units
from auditor.rf.interval import Interval
from auditor.rf.roles import FACTORS, FIELDS, POWERS, REGULATED, Role, exponent
from auditor.rf.units import Dimension

_PROVES_ITS_COLUMNS = 3.0
_SURE = 0.75
_SOURCES = (*POWERS, Role.GAIN, Role.DENSITY, Role.FIELD)
_NOMINAL = 1.12  # "700 MHz" may stand for any channel of that band
_NEARBY = 400  # characters
_IN_SIGHT = 3000
_NEAR_STEPS = 10
_SLACK = 0.006
_MOST_LOOSE = 12
_COUNTS_SOMETHING = re.compile(r" [a-z]{3}")
_UNREAD_ARITHMETIC = re.compile(r"\d\.\d[^=A-Za-z]{0,60}[×*/][^=A-Za-z]{0,40}=\s*\Z")
_SLOT_SHARES = (1 / 8, 1 / 8.3, 1 / 4, 1 / 4.15, 3 / 8, 1 / 2.77, 1 / 2, 1 / 2.075)
# A topic, the role that would answer it, and the factors that it stands for where none is printed.
_HINTS = (
    ("duty", Role.DUTY, "a duty cycle", _SLOT_SHARES),
    ("reflection", Role.REFLECTION, "a reflection factor", (formulas.GROUND_REFLECTION, formulas.FULL_REFLECTION)),
    ("chains", Role.CHAINS, "several antennas", (2, 3, 4, 8, 1 / 2, 1 / 3, 1 / 4)),
    ("tolerance", Role.TOLERANCE, "a tune-up tolerance", tuple(10 ** (db / 20) for db in (1, 2, 3, 4, 6))),
)
_OTHER_MODELS = {
    "aperture": "an aperture antenna",
    "cylinder": "the cylindrical model",
    "simulated": "a simulation or a probe",
}


def is_labelled(solution: Solution, fit: Fit) -> bool:
    """Whether the figure and each of its inputs have a label and a unit of their own, or a sum that proves them."""
    proven = 0
    for other in map(solution.fits.__getitem__, solution.borne_out - {fit.column}):
        proven |= (other.column.bit | other.route.mask) * (other.score > _PROVES_ITS_COLUMNS)
    cue = fit.column.cue
    is_said = (
        fit.sense in cue.said or fit.column.first.twin is not None or (cue.unit is not None and cue.is_sure(fit.sense))
    )
    columns = ((own.column, own.sense) for own in _telling_leaves(fit) if own.column and own.sense)
    return is_said and all(_is_sure(column.cue, sense) or column.bit & proven for column, sense in columns)


def _is_sure(cue: Cue, sense: Sense) -> bool:
    """No size tells dBm from dBW, or mW from W."""
    return cue.is_sure(sense) and (cue.unit is not None or sense.role not in POWERS)


def _telling_leaves(fit: Fit) -> list[Route]:
    """A twin needs no label: it restates its neighbour."""
    target = fit.column.first
    return [
        own
        for own in fit.route.leaves()
        if own.column and target.twin is not own.column.first and own.column.first.twin is not target
    ]


def gap_in(solution: Solution, fit: Fit) -> str:
    """What keeps a reading from being closed; empty where nothing does."""
    frame = solution.frame
    if not is_labelled(solution, fit):
        return "the labels and units of its inputs, which do not all stand with them"
    if fit.column.cue.chance(fit.sense.role) < _SURE and not fit.agreeing:
        return "whether it is what we take it for"
    if fit.route.law and fit.route.law.region and fit.route.law.region not in fit.column.cue.tags:
        return "which region of the antenna's field it is for"
    if fit.differing > max(fit.agreeing, 1):
        return "how the column was worked out, since most of its rows differ"
    number = fit.column.first.number
    is_bare = frame.group is None or (frame.size == 1 and "cells" not in frame.group.layout)
    if is_bare and number.step >= 1 and number.telling_digits < 2 and fit.sense.role not in REGULATED:
        return "whether so round a figure is a result"
    return _gap_in_table(solution, fit) if frame.group else _gap_in_text(frame, fit)


def _gap_in_table(solution: Solution, fit: Fit) -> str:
    used = 0
    for own in solution.fits.values():
        used |= own.column.bit | own.route.mask
    leaves = fit.route.leaves()
    if fit.sense.role in REGULATED or fit.route.column:
        return ""
    if leaves and leaves[0].column and leaves[0].column.position is None:
        return "whether the inputs, which stand outside its table, are this figure's"
    first = leaves[0].column if leaves else None
    if first and leaves[0].sense not in first.cue.said and (first.position or 0) > (fit.column.position or 0):
        return "whether the inputs, which are printed after it, are this figure's"
    for column in solution.frame.columns:
        is_known = (
            column.cue.likeliest in column.cue.said or column.cue.chance(Role.OTHER) < 0.3 or column.cue.corrected
        )
        if not column.bit & used and not is_known:
            return f"the figure {column.first} in its table, which was not understood"
    return ""


def _gap_in_text(frame: Frame, fit: Fit) -> str:
    scope, figure = frame.context.scope, fit.column.first
    if _UNREAD_ARITHMETIC.search(frame.context.sheet.text, max(figure.start - 120, 0), figure.start):
        return "the equation before it, which could not be read"
    leaves = [own for own in fit.route.leaves() if own.column and own.sense and own.sense.role in _SOURCES]
    sources = [own.column.first for own in leaves if own.column and own.column.first.start >= 0]
    limits = [own.column.first for own in fit.route.leaves() if own.column and own.column.chance(Role.LIMIT) > 0.5]
    needed = (*sources, *limits * (fit.sense.role is Role.SAFE_DISTANCE))
    if any(own.start > figure.start and own.twin is not figure for own in needed):
        return "whether the inputs, which are printed after it, are this figure's"
    start = min((own.start for own in sources), default=frame.start)
    if scope.steps(start, frame.start) > 3 * _NEAR_STEPS or any(own in scope.tabled for own in sources):
        return "whether the inputs, which stand apart from it, are this figure's"
    for loose in scope.loose(start, frame.start):
        if loose.sense.role is Role.OTHER and _may_be_a_factor(frame, loose.figure):
            return f"the figure {loose.figure} before it, which was not understood"
    return ""


def is_own(frame: Frame, route: Route, row: int) -> bool:
    """Whether each figure of a route surely belongs to this record, and not to another."""
    scope = frame.context.scope
    for leaf in route.leaves():
        figure = leaf.cells[row]
        assert leaf.sense is not None
        if figure is None or figure.start < 0 or frame.holds(row, figure):
            continue
        is_near = frame.group is None and leaf.cost < 0.7 and scope.steps(figure.start, frame.start) <= _NEAR_STEPS
        if figure.implied or not (is_near or (scope.is_only(leaf.sense.role, figure) and leaf.cost < 1.5)):
            return False
    return True


def alibi_for(frame: Frame, fit: Fit, row: int, term: Term, has_peers: bool) -> str:
    """Where other rows prove the reading, only something in the record itself can excuse it."""
    figure = fit.column.figures[row]
    assert figure is not None
    stated = stated_interval(figure, *fit.sense)
    if frame.group and (misread := misread_row(frame, fit, row, term)):
        return misread
    if other_unit := _other_unit(fit, row, term, stated):
        return other_unit
    is_marked = frame.group is not None and "cells" in frame.group.layout
    if not is_marked and (sign := _lost_sign(term, stated)):
        return sign
    named = [
        own
        for own in term.figures(Role.FREQUENCY)
        if own.number.telling_digits < 3 and own.number.step >= 0.1 and not own.number.low
    ]
    if named and fit.sense.role in REGULATED and stated.low < term.value.high * _NOMINAL:
        return f"{named[0]} may only name the band"
    if fit.sense.role in REGULATED or figure.twin or frame.has_working:
        return ""
    start, end = frame.extent(row)
    if frame.group is None:
        start = min((start, *(own.start for own in term.figures(*POWERS) if own.start >= 0)))
    own_words = (frame.group.names[row], frame.group.tails[row]) if frame.group and has_peers else ()
    used = frame.figures.union(term.figures())
    spans = own_words or [(start - _IN_SIGHT, end + _IN_SIGHT)]
    loose = [own.figure for span in spans for own in frame.context.scope.loose(*span) if own.figure not in used]
    loose = sorted(
        (own for own in loose if _may_be_a_factor(frame, own)), key=lambda own: abs(own.start - figure.start)
    )
    for factor, text in _factors(loose[:_MOST_LOOSE]):
        if (term.value * factor ** exponent(fit.sense.role)).miss(stated) <= _SLACK:
            return f"{text} would explain the difference"
    words = topics_of(
        " ".join(frame.context.sheet[span] for span in own_words or [(max(start - _NEARBY, 0), end + _NEARBY)])
    )
    return next(_other_models(frame, fit, term, stated, words, words if has_peers else frame.context.topics), "")


def _other_unit(fit: Fit, row: int, term: Term, stated: Interval) -> str:
    """An input that was printed with no unit may be in another one than we took."""
    for leaf in fit.route.leaves():
        figure, column = leaf.cells[row], leaf.column
        if not (figure and column and leaf.sense) or figure.unit or column.cue.unit or fit.agreeing > 1:
            continue
        for role, unit in (own for own in column.cue.costs if own.role is leaf.sense.role and own != leaf.sense):
            try:
                if term.corrected({figure: input_interval(figure, role, unit)}).miss(stated) <= _SLACK:
                    return f"{figure} has no unit, and in {unit.name} it would explain the difference"
            except ArithmeticError:
                continue
    return ""


def _lost_sign(term: Term, stated: Interval) -> str:
    for leaf in term.leaves():
        if (
            leaf.figure
            and leaf.unit
            and leaf.unit.decibels
            and leaf.figure.number.value > 0
            and leaf.role not in FACTORS
        ):
            number = leaf.figure.number
            try:
                flipped = term.corrected(
                    {leaf.figure: leaf.unit.to_base(Interval.around(-number.value, number.step / 2))}
                )
            except ArithmeticError:
                continue
            if Interval.exact(flipped.value).miss(stated) <= _SLACK / 4:
                return f"a minus lost before {leaf.text} would explain the difference"
    return ""


def _may_be_a_factor(frame: Frame, figure: Figure) -> bool:
    """A bare whole number is mostly a page, a footnote or a fallen exponent, unless it counts something."""
    is_whole = figure.unit is None and figure.number.step >= 1
    return not is_whole or bool(_COUNTS_SOMETHING.match(frame.context.sheet.text, figure.end))


def _factors(loose: Sequence[Figure]) -> Iterator[tuple[float, str]]:
    values = {figure: abs(figure.number.value) * (figure.unit.scale if figure.unit else 1) for figure in loose}
    values = {figure: value for figure, value in values.items() if 1e-9 < value < 1e9}
    for figure, value in values.items():
        if figure.unit is units.DB:
            factors = [10 ** (min(value, 99) / 10)]
        else:
            factors = [value, 1 + value, abs(1 - value) or 1] if figure.unit is units.PERCENT else [value]
        is_time = figure.unit is not None and figure.unit.dimension is Dimension.TIME
        for factor in [value / period for period in (1, 60, 360, 1800, 3600)] if is_time else factors:
            yield from ((own, f"the figure {figure} ({figure.place})") for own in (factor, 1 / factor))
    for (first, top), (second, bottom) in permutations(values.items(), 2):
        if (first.unit and first.unit.dimension) == (second.unit and second.unit.dimension) and top < bottom:
            yield top / bottom, f"{first} over {second} ({first.place})"


def _other_models(
    frame: Frame, fit: Fit, term: Term, stated: Interval, nearby: frozenset[str], topics: frozenset[str]
) -> Iterator[str]:
    role, tags = fit.sense.role, fit.column.cue.tags
    models = {law.model for law in fit.route.laws()}
    if role in (Role.DENSITY, Role.SAFE_DISTANCE, *FIELDS) and models.isdisjoint(_OTHER_MODELS):
        yield from (f"the report speaks of {name}" for topic, name in _OTHER_MODELS.items() if topic in topics)
        if "near-field" in nearby or "near-field" in tags or {"dish", "near-field"} <= topics:
            yield "it may be a figure for the near field"
    if "measured" in tags and role is not Role.SAR_VALUE:
        yield "it is said to be measured"
    power = exponent(role)
    is_lower = (stated.value < term.value.value) == (power > 0)
    for topic, answer, name, factors in _HINTS:
        is_used = any(part.role is answer for part in term.parts())
        if topic in topics and not is_used and not frame.context.scope.has(answer):
            fits = any((term.value * math.pow(factor, power)).miss(stated) <= _SLACK for factor in factors)
            is_hinted = answer is Role.DUTY and topic in nearby and is_lower and role is not Role.SAR_VALUE
            if fits or is_hinted:
                yield f"{name}, which the report speaks of and does not print, would explain the difference"
    if "loss" in nearby and is_lower and not frame.context.scope.has(Role.LOSS) and not term.leaves(Role.LOSS):
        yield "a loss, which the report speaks of and does not print, may explain the difference"
    if role is Role.MAX_GAIN and "gain-cap" in topics and is_lower != (power < 0):
        yield "a cap on the radiated power may set it"
