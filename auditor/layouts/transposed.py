"""A slot after a slot: tables with a column for each radio, and tables that a converter read out by column."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise

from auditor.figures.figure import Figure
from auditor.figures.sheet import Sheet, Span
from auditor.layouts.group import NO_WORDS, Group, Slot
from auditor.layouts.shapes import likeness, shape_of
from auditor.layouts.stretches import Run, Stretch, words_before

_TRUST = 0.85
_MOST_RECORDS = 40
_MOST_SLOTS = 32
_MOST_PROPOSALS = 3


def propose(sheet: Sheet, stretch: Stretch) -> Iterator[Group]:
    if len(stretch.runs) > 4 * _MOST_SLOTS:
        return
    runs = [tuple(figure for figure in run if figure.twin is None) for run in stretch.runs]
    sizes = {size for run in runs for size in range(2, min(len(run), _MOST_RECORDS) + 1) if len(run) % size == 0}
    scores = {size: sum(_cohesion(chunk) for run in runs for chunk in _chunks(run, size)) for size in sizes}
    twins = {figure.twin: figure for figure in stretch.figures if figure.twin}
    previous = dict(zip(stretch.figures[1:], stretch.figures, strict=False))
    for size in sorted(sizes, key=lambda own: -scores[own])[:_MOST_PROPOSALS]:
        slots: list[Slot] = []
        for run in runs:
            for chunk in _chunks(run, size):
                label = (_label(sheet, chunk[0], previous.get(chunk[0])),) if len(run) == size else ()
                slots.append(Slot(chunk, label))
                if any(figure in twins for figure in chunk):
                    slots.append(Slot(tuple(map(twins.get, chunk)), label))
        if 1 < len(slots) <= _MOST_SLOTS and scores[size] > 0.5 * len(slots) * (size - 1):
            # A label may stand before each slot, or all of them before several slots.
            header = stretch.header[0], slots[-1].filled[0].start
            yield Group("transposed", tuple(slots), header, _TRUST, (NO_WORDS,) * size, (NO_WORDS,) * size)


def _chunks(run: Run, size: int) -> Iterator[Run]:
    """Equal parts of a run. A run that is all one part may hold unlike figures; the parts of a longer one may not."""
    if run and len(run) % size == 0:
        for start in range(0, len(run), size):
            if _cohesion(chunk := run[start : start + size]) > (-1.5 * size if len(run) == size else 0):
                yield chunk


def _cohesion(figures: Sequence[Figure]) -> float:
    return sum(likeness(shape_of(first), shape_of(second)) for first, second in pairwise(figures))


def _label(sheet: Sheet, first: Figure, previous: Figure | None) -> Span:
    """The words before a run: on its own line, or else in the paragraph before."""
    start, end = words_before(sheet, first, None)
    if previous and previous.end > start and previous.unit is None:
        start = previous.end
    line_start = sheet.line(sheet.line_of(end))[0]
    if len(sheet.text[line_start:end].split()) > 1:
        return max(line_start, start), end
    return max(start, sheet.text.rfind("\n\n", start, start + len(sheet.text[start:end].rstrip()))), end
