"""What speaks for a reading: its labels, and that nothing near it is left over."""

from __future__ import annotations

import re

from auditor.figures.figure import Figure
from auditor.readings.search.choosing import Solution
from auditor.readings.search.evidence import Fit
from auditor.readings.search.frames import Frame
from auditor.readings.search.routes import Route
from auditor.rf.roles import POWERS, REGULATED, RESULTS, Role

_PROVES_ITS_COLUMNS = 3.0
_SURE = 0.75
_SOURCES = (*POWERS, Role.GAIN, Role.DENSITY, Role.FIELD)
_NEAR_STEPS = 10
_COUNTS_SOMETHING = re.compile(r" [a-z]{3}")
_UNREAD_ARITHMETIC = re.compile(r"\d\.\d[^=A-Za-z]{0,60}[×*/][^=A-Za-z]{0,40}=\s*\Z|\d\.\d[^A-Za-z]{0,60}π")
_WHOSE = "whether the inputs, which {}, are this figure's"


def is_labelled(solution: Solution, fit: Fit) -> bool:
    """Whether the figure and each of its inputs have a label and a unit of their own, a twin, or a sum as proof."""
    proofs = [own for own in solution.borne_out if own.column is not fit.column and own.score > _PROVES_ITS_COLUMNS]
    for leaf in fit.leaves:
        column, cue = leaf.column, leaf.column.cue
        is_sure = cue.is_sure(leaf.sense) and (cue.unit or leaf.sense.role not in POWERS)  # no size tells mW from W
        if not (is_sure or fit.figure.is_twin_of(column.first) or any(own.uses(column) for own in proofs)):
            return False
    return fit.is_said or bool(fit.figure.twin or (fit.column.cue.unit and fit.column.cue.is_sure(fit.sense)))


def gap_in(solution: Solution, fit: Fit) -> str:
    """What keeps a reading from being closed; empty where nothing does."""
    frame, law = solution.frame, fit.route.law
    if not is_labelled(solution, fit):
        return "the labels and units of its inputs, which do not all stand with them"
    if fit.column.cue.chance(fit.role) < _SURE and not fit.agreeing:
        return "whether it is what we take it for"
    if law and law.region and law.region not in fit.column.cue.tags:
        return "which region of the antenna's field it is for"
    if fit.differing > max(fit.agreeing, 1):
        return "how the column was worked out, since most of its rows differ"
    is_round = fit.figure.is_whole and fit.figure.number.telling_digits < 2
    if is_round and frame.size == 1 and not frame.is_marked and fit.role not in REGULATED:
        return "whether so round a figure is a result"
    return _gap_in_table(solution, fit) if frame.group else _gap_in_text(frame, fit)


def _gap_in_table(solution: Solution, fit: Fit) -> str:
    frame, is_a_limit = solution.frame, fit.role in REGULATED
    is_sparse = 2 * fit.column.figures.count(None) + (fit.role not in RESULTS) > frame.size
    if is_sparse and (is_a_limit or not frame.is_marked):
        return "whether it is a cell at all, since its column is half empty"
    if is_a_limit and any(not own.column.is_own and own.column.first.start > fit.figure.start for own in fit.leaves):
        return _WHOSE.format("are printed after it")
    if is_a_limit or fit.route.column:
        return ""
    for first in fit.leaves[:1]:
        if not first.column.is_own:
            return _WHOSE.format("stand outside its table")
        if first.sense not in first.column.cue.said and first.column.position > fit.column.position:
            return _WHOSE.format("are printed after it")
    for column in frame.columns:
        is_known = column.cue.is_said or column.cue.chance(Role.OTHER) < 0.3 or column.cue.corrected
        if not is_known and not any(own.uses(column) for own in solution.fits.values()):
            return f"the figure {column.first} in its table, which was not understood"
    return ""


def _gap_in_text(frame: Frame, fit: Fit) -> str:
    scope, figure = frame.context.scope, fit.figure
    before = frame.sheet.words((max(figure.start - 400, 0), figure.start))[-120:]
    if fit.role not in REGULATED and _UNREAD_ARITHMETIC.search(before):
        return "the equation before it, which could not be read"
    sources = [own.column.first for own in fit.leaves if own.sense.role in _SOURCES and own.column.first.start >= 0]
    limits = [own.column.first for own in fit.leaves if own.column.chance(Role.LIMIT) > 0.5]
    needed = sources + limits if fit.role is Role.SAFE_DISTANCE else sources
    if any(own.start > figure.start and own.twin is not figure for own in needed):
        return _WHOSE.format("are printed after it")
    start = min((own.start for own in sources), default=frame.start)
    if scope.steps(start, frame.start) > 3 * _NEAR_STEPS or any(own in scope.tabled for own in sources):
        return _WHOSE.format("stand apart from it")
    unknown = (own for own in loose_factors(frame, start, frame.start) if scope.cues[own].likeliest.role is Role.OTHER)
    return next((f"the figure {own} before it, which was not understood" for own in unknown), "")


def loose_factors(frame: Frame, start: int, end: int) -> list[Figure]:
    """A bare whole number is mostly a page, a footnote or a fallen exponent, unless it counts something."""
    loose = frame.context.scope.loose(start, end)
    return [own for own in loose if own.unit or not own.is_whole or _COUNTS_SOMETHING.match(frame.sheet.text, own.end)]


def is_own(frame: Frame, route: Route, row: int) -> bool:
    """Whether each figure of a route surely belongs to this record, and not to another."""
    scope = frame.context.scope
    for leaf in route.leaves():
        if (figure := leaf.cells[row]) and figure.start >= 0 and not frame.holds(row, figure):
            is_near = frame.group is None and leaf.cost < 0.7 and scope.steps(figure.start, frame.start) <= _NEAR_STEPS
            if figure.implied or not (is_near or (scope.is_only(leaf.sense.role, figure) and leaf.cost < 1.5)):
                return False
    return True
