"""A period in the stream of figures. It survives a cell a line, a page on one line, and wrapped or merged cells."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from auditor.figures.figure import Cell, Figure
from auditor.figures.sheet import Sheet
from auditor.layouts.group import Group, Slot, slots_of
from auditor.layouts.shapes import Shape, likeness, shape_of
from auditor.layouts.stretches import Run, Stretch, words_after, words_before

_LONGEST_PERIOD = 24
_SAMPLE = 120
_MOST_PERIODS = _MOST_PHASES = 2
_WORST_FIT = -2.5  # with another unit; a figure of an odd size may be just the error that is looked for
_EXTRA = -1.0  # a figure that is in no slot
_HOLE = -1.2  # a slot with no figure
_AT_THE_EDGE = 0.4  # either is likelier between records, where their names stand
Token = tuple[Shape, bool]


def propose(sheet: Sheet, table: Stretch) -> Iterator[Group]:
    heads = table.runs[0]
    if len(table.runs) > 2 and _are_heads(heads, table.runs[1:]):
        rows = Stretch(table.runs[1:], table.header)
        yield from (_under(heads, group) for group in _groups(sheet, rows) if len(group.slots) > len(heads))
    yield from _groups(sheet, table)


def _are_heads(first: Run, others: Sequence[Run]) -> bool:
    """In a grid of antennas by powers, the figures of the header have a unit and those under them have none."""
    units = {figure.unit for figure in first}
    return len(first) > 1 and len(units) == 1 and None not in units and not any(run[-1].unit for run in others)


def _under(heads: Run, group: Group) -> Group:
    first = len(group.slots) - len(heads)
    slots = (Slot(own.figures, ((f.start, f.end),)) for own, f in zip(group.slots[first:], heads, strict=True))
    return replace(group, slots=(*group.slots[:first], *slots))


def _groups(sheet: Sheet, table: Stretch) -> Iterator[Group]:
    figures = table.figures
    tokens = [(shape_of(figure), at == 0) for run in table.runs for at, figure in enumerate(run)]
    on_new_line = [at == 0 or "\n" in sheet.text[figures[at - 1].end : own.start] for at, own in enumerate(figures)]
    previous = dict(zip(figures[1:], figures, strict=False))
    for records in _cuts(table, tokens, on_new_line):
        if len(records) > 1:
            filled = [[figure for figure in record if figure] for record in records]
            names = tuple(words_before(sheet, own[0], previous.get(own[0])) for own in filled)
            tails = tuple(words_after(sheet, own[-1]) for own in filled)
            start = filled[0][0].start
            header = (table.header[0], start) if table.header[1] == table.runs[0][0].start else table.header
            yield Group("repeats", slots_of(records), header, 0, names, tails)


def _cuts(table: Stretch, tokens: Sequence[Token], on_new_line: Sequence[bool]) -> Iterator[Sequence[Sequence[Cell]]]:
    """At the words between runs, where most runs are equally long; and by the likeness of the figures."""
    length, count = Counter(len(run) for run in table.runs if len(run) > 1).most_common(1)[0]
    if count > 1 and length <= _LONGEST_PERIOD and all(len(run) == length or len(run) == 1 for run in table.runs[1:]):
        yield [run for run in table.runs if len(run) == length]
    periods = _periods(tokens[:_SAMPLE])
    # Rows of unequal length blur the period, but not the length of most runs.
    for period in periods + [length] * (count > 1 and length <= _LONGEST_PERIOD and length not in periods):
        for start in _phases(tokens[:_SAMPLE], on_new_line, period):
            yield _aligned(table.figures, tokens, tokens[start : start + period])


def single(sheet: Sheet, figures: Sequence[Figure], table: Stretch) -> Group:
    """The figures as one record."""
    name = words_before(sheet, figures[0], None) if figures[0] is not table.runs[0][0] else (0, 0)
    return Group("one record", slots_of([figures]), table.header, 0, (name,), (words_after(sheet, figures[-1]),))


def _alike(first: Token, second: Token) -> float:
    return likeness(first[0], second[0]) + (0.7 * first[1] if first[1] == second[1] else -0.5)


def _window(tokens: Sequence[Token], start: int, period: int) -> float:
    """How well the record that would start here is repeated by the next, which may have a longer name."""
    own = tokens[start : start + period]
    return max(sum(map(_alike, own, tokens[start + period + skip :][:period])) - skip for skip in (0, 1))


def _periods(tokens: Sequence[Token]) -> list[int]:
    scores = {}
    for period in range(2, min(_LONGEST_PERIOD, (len(tokens) + 2) * 2 // 3) + 1):
        pairs = list(map(_alike, tokens, tokens[period:]))
        scores[period] = sum(pairs) / (len(pairs) + 2)
    found: list[int] = []
    for period in sorted(scores, key=lambda own: -scores[own]):
        is_multiple = any(period % own == 0 and scores[own] > scores[period] - 0.4 for own in range(2, period))
        if scores[period] > 0.15 and not is_multiple and len(found) < _MOST_PERIODS:
            found.append(period)
    return found


def _phases(tokens: Sequence[Token], on_new_line: Sequence[bool], period: int) -> list[int]:
    """Where a model record starts: best after words or on a new line. One start for each way to cut the period."""
    odds = [_window(tokens, at, period) / period + 0.3 * on_new_line[at] for at in range(len(tokens) - period)]
    starts = sorted(range(len(odds)), key=lambda at: at / 500 - odds[at] - tokens[at][1])
    found: list[int] = []
    for start in (at for at in starts if tokens[at][1] or at % period == 0 or at == starts[0]):
        model = tokens[start : start + period]
        if all(sum(map(_alike, model, tokens[other : other + period])) < 0.8 * period for other in found):
            found.append(start)
    return found[:_MOST_PHASES]


def _aligned(figures: Sequence[Figure], tokens: Sequence[Token], model: Sequence[Token]) -> list[list[Cell]]:
    """The likeliest way for the figures to go round the model's slots (Viterbi). A state is the slot to fill next."""
    period = len(model)
    holes, extras = ([own * _AT_THE_EDGE, *[own] * (period - 1)] for own in (_HOLE, _EXTRA))
    fits = {t: [max(_alike(t, own), _WORST_FIT * (t[0][0] != own[0][0] or 0.4)) for own in model] for t in set(tokens)}
    scores = [0.0] + [-1e9] * (period - 1)
    trail: list[list[tuple[int, int]]] = []
    for token in tokens:
        origins = list(range(period))
        for slot in (*range(period), *range(period // 2)):
            after = (slot + 1) % period
            if scores[slot] + holes[slot] > scores[after]:
                scores[after], origins[after] = scores[slot] + holes[slot], origins[slot]
        steps = []
        for slot in range(period):
            taken, passed = scores[slot - 1] + fits[token][slot - 1], scores[slot] + extras[slot]
            is_taken = taken >= passed
            steps.append((taken, origins[slot - 1], (slot - 1) % period) if is_taken else (passed, origins[slot], -1))
        scores = [step[0] for step in steps]
        trail.append([step[1:] for step in steps])
    state, slots = max(range(period), key=scores.__getitem__), []
    for choices in reversed(trail):
        state, slot = choices[state]
        slots.append(slot)
    return _records(figures, slots[::-1], period)


def _records(figures: Sequence[Figure], slots: Sequence[int], period: int) -> list[list[Cell]]:
    records: list[list[Cell]] = []
    last = period
    for figure, slot in zip(figures, slots, strict=True):
        if slot >= 0:
            if slot <= last:
                records.append([None] * period)
            records[-1][slot], last = figure, slot
    return [record for record in records if 2 * sum(map(bool, record)) >= period]
