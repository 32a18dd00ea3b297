"""Figures that a report quotes from the rules: tables of limits, look-up tables, the edges of bands."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from auditor import datafiles
from auditor.figures.figure import Figure
from auditor.rf.units import Dimension

_DATA = datafiles.load("cues/data/quoted.toml")
_TELLING = frozenset(_DATA["telling"])
_KNOWN = _TELLING | frozenset(_DATA["plain"])
_LOOK_UP = frozenset(_DATA["look_up"])
_EDGES = frozenset(_DATA["edges"])
_LEAST_TELLING = 3
_LEAST_LOOKED_UP = 12


def quoted_figures(text: str, figures: Sequence[Figure]) -> set[Figure]:
    free = [figure for figure in figures if not figure.workings]
    edges = {figure for figure in free if figure.number.low is not None and is_rule_edge(figure)}
    quoted = set(edges)
    for run in _runs(text, free, _is_of_a_limit_table, 22):
        telling = [at for at, figure in enumerate(run) if _TELLING.intersection(_ends(figure)) or figure in edges]
        if len({run[at].number.value for at in telling}) >= _LEAST_TELLING:
            quoted.update(_with_neighbours(text, run, telling[0], telling[-1]))
    for run in _runs(text, free, _is_whole, 5):
        values = {figure.number.value for figure in run}
        for own in filter(values.issuperset, _DATA["sets"]):
            quoted.update(figure for figure in run if figure.value in own and not figure.unit)
        if len(run) >= _LEAST_LOOKED_UP and len(values & _LOOK_UP) >= _LEAST_TELLING and len(values) > len(run) / 3:
            quoted.update(run)
    return {figure for figure in quoted if not figure.operand}


def is_rule_edge(figure: Figure) -> bool:
    if (unit := figure.unit) is None or unit.dimension is not Dimension.FREQUENCY:
        return False
    return all(round(value * unit.scale, 6) in _EDGES or value * unit.scale < 0.1 for value in _ends(figure))


def _ends(figure: Figure) -> tuple[float, ...]:
    return (abs(figure.value),) if figure.number.low is None else (figure.number.low, figure.value)


def _is_whole(figure: Figure) -> bool:
    return figure.number.step == 1 and not (figure.unit and figure.unit.decibels)


def _is_of_a_limit_table(figure: Figure) -> bool:
    return (_KNOWN.issuperset(_ends(figure)) or is_rule_edge(figure)) and not (figure.unit and figure.unit.decibels)


def _runs(text: str, figures: Sequence[Figure], fits: Callable[[Figure], bool], words: int) -> Iterator[list[Figure]]:
    """Figures that fit, with few words between. One whole number that does not fit may be a converter's doing."""
    run: list[Figure] = []
    for at, figure in enumerate(figures):
        is_noise = bool(run) and _is_whole(figure) and at + 1 < len(figures) and fits(figures[at + 1]) and fits(run[-1])
        if run and not ((fits(figure) or is_noise) and _words_between(text, run[-1], figure) <= words):
            yield run
            run = []
        if fits(figure) or (run and is_noise):
            run.append(figure)
    yield run


def _with_neighbours(text: str, run: Sequence[Figure], first: int, last: int) -> Sequence[Figure]:
    """The telling figures, and the cells before and after them."""
    while first and _words_between(text, run[first - 1], run[first]) <= 2:
        first -= 1
    while last + 1 < len(run) and _words_between(text, run[last], run[last + 1]) <= 2:
        last += 1
    return run[first : last + 1]


def _words_between(text: str, first: Figure, second: Figure) -> int:
    return sum(len(word) > 2 and word[:2].isalpha() for word in text[first.end : second.start][:3000].split())
