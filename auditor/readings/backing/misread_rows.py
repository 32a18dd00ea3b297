"""Signs that one record of a table was put together wrongly, so that the other records prove nothing of it."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from auditor.layouts.shapes import likeness, shape_of
from auditor.readings.records import Fact
from auditor.readings.search.choosing import Solution
from auditor.readings.search.evidence import Fit
from auditor.readings.search.frames import Frame
from auditor.readings.search.routes import Column, Leaf
from auditor.readings.terms import Term, stated_interval
from auditor.rf.roles import POWERS, REGULATED, RESULTS, Role

_A_WORD = re.compile(r"[^\W\d_]{3,}")
_A_NOTE = 2  # words
_BESIDE = 120  # characters
_SLACK, _CLEARLY = 0.003, 0.5


def misread_row(frame: Frame, fit: Fit, row: int, fact: Fact, term: Term) -> Iterator[str]:
    for leaf in fit.leaves if frame.group else ():
        yield from _not_its_own(frame, fit, leaf, row, fact, term)
    is_whole = frame.is_marked and all(all(own.figures) for own in frame.columns)
    if (frame.layout == "repeats" and _is_irregular(frame, row)) or not (is_whole or _is_in_step(frame, fit, row)):
        yield "its row is broken up, and may hold figures of another"
    holes = (own for own in frame.columns if abs(own.position - fit.column.position) == 1 and not own.figures[row])
    if fit.role in RESULTS and not frame.is_marked and any(own.chance(*RESULTS) > 0.5 for own in holes):
        yield "the result beside it is missing, so it may have slipped from that column"
    others = (own for own in frame.columns if not own.sources & fit.column.bit)  # what follows from it is odd with it
    if sum(_oddness(own, row, frame.sample) for own in others) > 1 + 2 * is_whole:
        yield "its figures are unlike those of their columns, so its row may have slipped"


def _oddness(column: Column, row: int, sample: Sequence[int]) -> int:
    """A cell counts twice where it breaks a column that is otherwise one figure, and that nothing uses."""
    own, others = column.figures[row], [cell for at in sample if at != row and (cell := column.figures[at])]
    is_odd = max((likeness(shape_of(own), shape_of(other)) for other in others if own), default=0) < -0.5
    return is_odd * (1 + (not column.sense and len(others) > 1 == len(set(map(str, others)))))


def broken_links(solution: Solution, fit: Fit, row: int) -> Iterator[str]:
    """Proven links of the record that do not hold either. Those that start from this figure break with it."""
    links = (own for own in solution.borne_out if not own.column.sources & fit.column.bit and own.role not in REGULATED)
    cells = ((own.sense, own.column.figures[row], own.route.term(row)) for own in links)
    count = sum(not term.gives(stated_interval(own, *sense), _CLEARLY) for sense, own, term in cells if own and term)
    if count > 1 and not solution.frame.is_marked:
        yield "several figures of its row differ, so the row may have been misread"


def _not_its_own(frame: Frame, fit: Fit, leaf: Leaf, row: int, fact: Fact, term: Term) -> Iterator[str]:
    """A figure that changes from row to row may be another row's, and one from outside the table one of a list."""
    figure, cells, (role, unit), scope = leaf.cells[row], leaf.column.figures, leaf.sense, frame.context.scope
    if figure is None:
        return
    is_filled_in = cells[row] is None and figure in cells and len(set(cells)) > 2
    if 1 < cells.count(figure) < len(cells) if role in POWERS and not leaf.column.is_own else is_filled_in:
        yield f"its row has no {role.public} of its own"
    if not leaf.column.is_own and role in (*POWERS, Role.GAIN, Role.FREQUENCY):
        is_unproven = figure in scope.tabled or (role is not Role.GAIN and fit.agreeing == 1)
        if is_unproven and len(set(leaf.cells)) == 1 < frame.size:
            yield f"its {role.public} stands outside its table, and may be another row's"
        span = figure.start - _BESIDE, figure.end + _BESIDE
        for other in (*(own.figure for own in scope.between(role, *span)), *scope.loose(*span)):
            value = term.had_it_been(figure, other, role, unit) if other.unit is figure.unit else None
            if value and other not in frame.figures and value.miss(fact.stated) <= _SLACK:
                yield f"the {role.public} {other} ({other.place}) would explain the difference"


def _is_irregular(frame: Frame, row: int) -> bool:
    """Whether words part a record in other places than most. Where no hole is near, a short note has moved nothing."""
    note = _A_NOTE * all(all(own.figures[max(row - 1, 0) : row + 2]) for own in frame.columns if own.sense)

    def breaks(at: int) -> list[int]:
        own = pairwise((position, figure) for position, figure in enumerate(frame.records[at]) if figure)
        return [place for (_, a), (place, b) in own if len(_A_WORD.findall(frame.sheet.text, a.end, b.start)) > note]

    return 2 * sum(breaks(at) == breaks(row) for at in frame.sample) < len(frame.sample)


def _is_in_step(frame: Frame, fit: Fit, row: int) -> bool:
    """Whether as many figures part a result from each of its inputs as in some other record."""
    inputs, steps = [own.cells for own in fit.leaves if own.column.is_own], frame.context.scope.steps
    results = {at: result.start for at in (row, *frame.sample) if (result := fit.column.figures[at])}
    apart = {at: [steps(own.start, results[at]) for cells in inputs if (own := cells[at])] for at in results}
    return apart.pop(row) in apart.values() or not apart
