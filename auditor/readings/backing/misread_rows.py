"""Signs that one record of a table was put together wrongly, so that the other records prove nothing of it."""

from __future__ import annotations

import re
from itertools import pairwise

from auditor.layouts.shapes import likeness, shape_of
from auditor.readings.search.evidence import Fit
from auditor.readings.search.frames import Frame
from auditor.readings.search.routes import Route
from auditor.readings.terms import Term, input_interval, stated_interval
from auditor.rf.roles import POWERS, RESULTS, Role

_A_WORD = re.compile(r"[^\W\d_]{3,}")
_A_NOTE = 2  # words
_BESIDE = 120  # characters
_SLACK = 0.003


def misread_row(frame: Frame, fit: Fit, row: int, term: Term) -> str:
    """What speaks against the record; empty where nothing does."""
    assert frame.group is not None
    for leaf in fit.route.leaves():
        if leaf.sense and _is_borrowed(leaf, row):
            return f"its row has no {leaf.sense.role.public} of its own"
        if other := _neighbour_that_fits(frame, fit, leaf, row, term):
            return other
    if frame.group.layout == "repeats" and (_is_irregular(frame, row) or _spans_other_figures(frame, row)):
        return "its row is broken up, and may hold figures of another"
    beside = (own for own in frame.columns if abs((own.position or 0) - (fit.column.position or 0)) == 1)
    has_hole = any(own.chance(*RESULTS) > 0.5 and not own.figures[row] for own in beside)
    if "cells" not in frame.group.layout and fit.sense.role in RESULTS and has_hole:
        return "the result beside it is missing, so it may have slipped from that column"
    if "cells" not in frame.group.layout and _count_odd_cells(frame, row) > 2:
        return "its figures are unlike those of their columns, so its row may have slipped"
    return ""


def _is_borrowed(leaf: Route, row: int) -> bool:
    """Whether a figure that changes from row to row was taken from another row."""
    column, figure = leaf.column, leaf.cells[row]
    if column is None or leaf.sense is None or figure is None:
        return False
    if column.position is None and leaf.sense.role in POWERS:
        return 1 < column.figures.count(figure) < len(column.figures)
    return column.figures[row] is None and figure in column.figures and len(set(column.figures)) > 2


def _neighbour_that_fits(frame: Frame, fit: Fit, leaf: Route, row: int, term: Term) -> str:
    """A power or a gain from outside the table may be one of a list, with another for this row."""
    figure, result = leaf.cells[row], fit.column.figures[row]
    if not (figure and result and leaf.column and leaf.sense) or leaf.column.position is not None:
        return ""
    role, unit = leaf.sense
    if role not in (*POWERS, Role.GAIN):
        return ""
    scope, span = frame.context.scope, (figure.start - _BESIDE, figure.end + _BESIDE)
    if figure in scope.tabled and len(set(leaf.cells)) == 1 < frame.size:
        return f"its {role.public} stands in another table, and may be another row's"
    for other in (own.figure for own in (*scope.between(role, *span), *scope.loose(*span))):
        if other.unit is figure.unit and other not in frame.figures:
            try:
                value = term.corrected({figure: input_interval(other, role, unit)})
            except ArithmeticError:
                continue
            if value.miss(stated_interval(result, *fit.sense)) <= _SLACK:
                return f"the {role.public} {other} ({other.place}) would explain the difference"
    return ""


def _is_irregular(frame: Frame, row: int) -> bool:
    """Whether words part a record's figures in other places than they do in most records.

    Where it and its neighbours have no hole, a note of a few words has moved no figure.
    """
    text = frame.context.sheet.text
    is_whole = all(all(own.figures[max(row - 1, 0) : row + 2]) for own in frame.columns if own.sense)

    def breaks(at: int) -> list[int]:
        own = [(column.position or 0, figure) for column in frame.columns if (figure := column.figures[at])]
        words = ((b, _A_WORD.findall(text, first.end, second.start)) for (_, first), (b, second) in pairwise(own))
        return [position for position, found in words if len(found) > _A_NOTE * is_whole]

    return 2 * sum(breaks(at) == breaks(row) for at in frame.sample) < len(frame.sample)


def _spans_other_figures(frame: Frame, row: int) -> bool:
    def strangers(at: int) -> int:
        own = [figure.start for column in frame.columns if (figure := column.figures[at])]
        return frame.context.scope.steps(min(own), max(own)) + 1 - len(own)

    return strangers(row) > min(map(strangers, frame.sample)) + 1


def _count_odd_cells(frame: Frame, row: int) -> int:
    count = 0
    for column in frame.columns:
        others = [other for at in frame.sample if at != row and (other := column.figures[at])]
        if others and (figure := column.figures[row]):
            count += max(likeness(shape_of(figure), shape_of(other)) for other in others) < -0.5
    return count
