"""Find every figure of a sheet, with the figure that it restates and the arithmetic that leads to it."""

from __future__ import annotations

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from auditor.figures.equations import Arithmetic, find_arithmetic, subject_before
from auditor.figures.expressions import Operand, leaves, operations
from auditor.figures.figure import Figure, Working
from auditor.figures.names import without_names
from auditor.figures.numbers import Habit, Number, Quantity, scan
from auditor.figures.shared_units import with_shared_units
from auditor.figures.sheet import Sheet
from auditor.figures.spellings import phrases
from auditor.rf import pi, units
from auditor.rf.interval import Interval
from auditor.rf.units import Dimension

_SAID = phrases("finding")
_OF_FORMULAS = ("377", "3770")
_LEVELS = (units.DBI, units.DBD, units.DBM)
_REACH = 700  # characters from a working to a result that is printed on a later line


class Found(NamedTuple):
    figures: Sequence[Figure]
    arithmetic: Sequence[Arithmetic]
    habit: Habit
    problems: Sequence[str]  # what could not be read


def find_figures(sheet: Sheet, max_depth: int, ends_the_file: bool) -> Found:
    text, habit, last = sheet.text, Habit.of(sheet.text), len(sheet.text.rstrip())
    arithmetic, problems = find_arithmetic(text, habit, max_depth)
    starts, workings, figures = [own.start for own in arithmetic], _Workings(sheet, arithmetic), list[Figure]()
    for own in without_names(text, with_shared_units(text, list(scan(text, habit)))):
        if (at := bisect_right(starts, own.number_end - 1)) and arithmetic[at - 1].end > own.start:
            continue
        before, place = text[max(own.start - 4, 0) : own.start], sheet.place(own.start, own.number_end)
        head, chain = workings.leading_to(own.start) if arithmetic else (own.start, ())
        twin = figures[-1] if figures and _restates(text, figures[-1], own, head) else None
        # A dash may be a sign or only a dash, and a spreadsheet shows a negative number in brackets.
        is_bracketed = before.endswith(("  (", "\n(")) and text[own.number_end : own.end + 1] == ")"
        is_last = ends_the_file and own.end == last and place.box is None  # a file with pages cannot stop short
        marks = {
            "operand": not chain and _is_in_a_formula(text, own),
            "spread": ("±" in before or "/" in before) and bool(_SAID.spread.search(before)),
            "maybe_negative": own.number.value > 0 and (is_bracketed or before.endswith("- ")),
            "cut_off": is_last and own.unit is None and (own.number.step >= 1 or own.number.digits < 2),
        }
        figures.append(Figure(own.number, own.unit, own.start, own.end, place, head, twin, chain, **marks))
    return Found(sorted(figures + workings.operands, key=lambda figure: figure.start), arithmetic, habit, problems)


def _is_in_a_formula(text: str, own: Quantity) -> bool:
    """A number with an operator beside it, in arithmetic that could not be parsed."""
    before = text[max(own.start - 6, 0) : own.start]
    if own.unit:
        is_dipole_gain = own.unit is units.DB and own.number.text in ("2.14", "2.15") and before.rstrip()[-1:] in "+-"
        return is_dipole_gain or _SAID.after_a_symbol.search(before) is not None
    if own.number.text in _OF_FORMULAS or (own.number.digits > 3 and pi.form_of(own.number.value) is pi.PI):
        return True
    is_after = not set(before).isdisjoint("^√×*/") and _SAID.after_operator.search(before) is not None
    ends_a_row = own.number.digits > 2 and before[-2:-1].isdigit() and text.startswith(" * ", own.end)  # a bullet
    return is_after or (not ends_a_row and _SAID.before_operator.match(text, own.end) is not None)


def _restates(text: str, first: Figure, second: Quantity, head: int) -> bool:
    unit = first.unit or second.unit
    if not unit or first.unit is second.unit or not 0 <= head - first.end < 80:
        return False
    if (link := _SAID.restating.fullmatch(text, first.end, head)) is None:
        return False
    if first.unit and second.unit:
        dimensions = {first.unit.dimension, second.unit.dimension}
        if not link["sign"] and not (first.unit.decibels and not second.unit.decibels and "," in link[0]):
            miss = _in_base(first.number, unit).miss(_in_base(second.number, second.unit))
            return len(dimensions) == 1 and miss < 0.02
        return len(dimensions) == 1 or (Dimension.DECIBEL in dimensions and link["sign"] in ("(", "="))
    if second.unit is None and text[second.end : second.end + 1] not in (")", "]"):
        return link["sign"] == "=" and bool(unit.decibels) and not _SAID.goes_on.match(text, second.end)
    return link["sign"] in ("(", "[", "=") and (bool(unit.decibels) or unit is units.NUMERIC)


def _in_base(number: Number, unit: units.Unit) -> Interval:
    most = 1e3 if unit.decibels else 1e300  # more would overflow
    return unit.to_base(Interval.around(min(number.value, most), min(number.step, most)))


class _Workings:
    """Links a result to its arithmetic: through equals signs, or by the symbol that both are said to equal."""

    def __init__(self, sheet: Sheet, arithmetic: Sequence[Arithmetic]) -> None:
        self.text, self.arithmetic, self.ends, self.seen = sheet.text, arithmetic, [own.end for own in arithmetic], 0
        self.workings = [_working(sheet, own) for own in arithmetic]
        self.operands = [figure for own in self.workings if own for figure in own.operands]
        self.waiting: defaultdict[str, list[int]] = defaultdict(list)

    def leading_to(self, start: int) -> tuple[int, tuple[Working, ...]]:
        """Where the statement of the figure at `start` begins, and its workings. Call it in reading order."""
        count = bisect_right(self.ends, start)
        for at in range(self.seen, count):
            if self.workings[at] and not _SAID.then_equals.match(self.text, self.ends[at]):
                self.waiting[_symbol(self.arithmetic[at].subject)].append(at)
        self.seen = count
        if not count or not self.text[max(start - 80, 0) : start].rstrip("+").rstrip().endswith("="):
            return start, ()
        if _SAID.then_equals.fullmatch(self.text, self.ends[count - 1], start):
            return self._chain(count - 1)
        queue = self.waiting[_symbol(subject_before(self.text, start))]
        queue[:] = [at for at in queue if start - self.ends[at] < _REACH]
        return (start, self._chain(queue.pop(0))[1]) if queue else (start, ())

    def _chain(self, last: int) -> tuple[int, tuple[Working, ...]]:
        first = last
        while first and _SAID.then_equals.fullmatch(self.text, self.ends[first - 1], self.arithmetic[first].start):
            first -= 1
        return self.arithmetic[first].start, tuple(filter(None, self.workings[first : last + 1][:4]))


def _symbol(subject: str) -> str:
    return subject.rpartition(" ")[2].lower()


def _working(sheet: Sheet, arithmetic: Arithmetic) -> Working | None:
    """None for a formula in symbols, whose numbers are all constants."""
    operands = [part for part in leaves(arithmetic.expression) if isinstance(part, Operand)]
    if not operands or (arithmetic.symbolic and all(own.is_constant for own in operands)):
        return None
    sums = (node for node in operations(arithmetic.expression) if node.operator == "+")
    minus = [part for node in sums for part, is_minus in zip(node.arguments, node.inverse, strict=True) if is_minus]
    figures = []
    for own in operands:
        number = own.number.negated() if own in minus and own.unit in _LEVELS else own.number
        place = sheet.place(own.start, own.start + len(own.number.text))
        figures.append(Figure(number, own.unit, own.start, own.end, place, own.start, operand=True))
    is_a_tail = _SAID.arithmetic_before.search(sheet.text, max(arithmetic.start - 30, 0), arithmetic.start) is not None
    return Working(arithmetic.expression, tuple(figures), arithmetic.start, arithmetic.end, is_a_tail)
