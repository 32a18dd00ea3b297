"""The one reader of numbers: decimal commas, digit groups, exponents, ranges and tolerances, with their units."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from auditor import patterns
from auditor.figures.spellings import is_counted, phrases, unit_at
from auditor.rf.units import Dimension, Unit

_SAID = phrases("numbers")
_POINT_GROUP = r"[1-9]\d{0,2}\.\d{3}"
_HIGHEST_DECIBELS = 150


@dataclass(frozen=True, slots=True)
class Number:
    """`step` is one unit in the last printed place. Of a range, `value` is the top and `low` the bottom."""

    text: str
    value: float
    step: float
    low: float | None = None
    tolerance: float | None = None

    @property
    def digits(self) -> int:
        return len(self._mantissa)

    @property
    def telling_digits(self) -> int:
        """Those before the trailing zeros."""
        return len(self._mantissa.rstrip("0"))

    def negated(self) -> Number:
        return replace(self, text=f"-{self.text}", value=-self.value)

    @property
    def _mantissa(self) -> str:
        steps = abs(self.value) / self.step if self.step else 0
        return str(round(steps)) if 0 < steps < math.inf else ""


class Habit(NamedTuple):
    """How a document writes numbers, which settles `1,234` and `2 412`."""

    decimal_comma: bool = False
    spaced_groups: bool = False
    point_groups: bool = False

    @staticmethod
    def of(text: str) -> Habit:
        commas, points, spaced = (
            own.findall(text[:500_000]) for own in (_SAID.with_a_comma, _SAID.with_a_point, _SAID.with_a_space)
        )
        are_groups = len(commas) >= 2 and all(patterns.fullmatch(_POINT_GROUP, own) for own in points)
        return Habit(len(commas) > len(points) / 2, len(spaced) >= 2, are_groups)


class Quantity(NamedTuple):
    """A number in a text. It stands from `start` to `number_end`, and its unit ends at `end`."""

    number: Number
    unit: Unit | None
    start: int
    number_end: int
    end: int


def scan(text: str, habit: Habit) -> Iterator[Quantity]:
    """The numbers that stand on their own: not those inside a name such as 802.11b or HT20."""
    position = 0
    while found := _SAID.start.search(text, position):
        start, before = found.start(), text[max(found.start() - 3, 0) : found.start()]
        if (own := read_at(text, start, habit)) is None:
            position = end_of_digits(text, start)
            continue
        if "-" in before and _is_minus(text, own):
            own = own._replace(number=own.number.negated(), start=start - len(before) + before.rindex("-"))
        own = _with_tolerance(text, _with_range(text, own, habit))
        position, is_joined = own.end, before[-1:] != " " and _SAID.joined.search(before)
        if not is_joined and (own.unit or not text[position : position + 1].isalpha()) and not _is_mega(text, own):
            yield own
        elif is_joined and own.unit and not _is_mega(text, own) and not _SAID.in_a_name.search(before):
            is_a_square = before[-1:] == "m" and own.number.text == "2"  # that of cm2
            if not (is_a_square or (_SAID.of_a_model.search(before) and own.end - own.number_end == 1)):
                yield _unglued(own)


def _is_minus(text: str, quantity: Quantity) -> bool:
    """Before a length or a power in watts, a dash is a sign only where nothing else could be meant."""
    before, unit = text[max(quantity.start - 64, 0) : quantity.start], quantity.unit
    is_unsigned = unit is not None and not unit.decibels and not before.rstrip("- ").endswith(("=", ":"))
    return not is_unsigned and _SAID.minus.search(before) is not None


def _unglued(quantity: Quantity) -> Quantity:
    """Decibels that no radio reaches, run into the word before them: the first digit ends that word."""
    number, unit = quantity.number, quantity.unit
    if not (unit and unit.decibels and _HIGHEST_DECIBELS < number.value < 1000):
        return quantity
    shorter = replace(number, text=number.text[1:], value=round(number.value % 100, 9))
    return quantity._replace(number=shorter, start=quantity.start + 1)


def _unit_after(text: str, position: int) -> tuple[Unit, int] | None:
    gap = next(_SAID.before_unit.finditer(text, position))
    start = gap.end()
    found = unit_at(text, start) if text[start : start + 1].isalpha() or text[start : start + 1] in "%°" else None
    if found and gap["bracket"]:
        closer = _SAID.after_bracketed.match(text, found[1])
        return (found[0], closer.end()) if closer else found if text[found[1] - 1] == ")" else None
    may_be_a_word = found is not None and (found[1] - start == 1 or found[0].name in ("in", "min", "us"))
    return None if found and gap["far"] and may_be_a_word and not _SAID.after_far.match(text, found[1]) else found


def _is_mega(text: str, quantity: Quantity) -> bool:
    """The M of "BLE 1M" or "HT 20M" is a data rate or a bandwidth; that of "at 3M" is metres."""
    is_m = text[quantity.number_end : quantity.end].strip() == "M" and quantity.number.step >= 1
    return is_m and not _SAID.before_metres.search(text[max(quantity.start - 24, 0) : quantity.start])


def read_at(text: str, start: int, habit: Habit) -> Quantity | None:
    """The unsigned number at a position, with its unit. None for 1.2.3 and the like."""
    if (match := _SAID.digits.match(text, start)) is None:
        return None
    digits, end = match["digits"], match.end()
    plain = _plain_digits(digits, habit)
    if habit.point_groups and patterns.fullmatch(_POINT_GROUP, digits) and "GHz" not in text[end : end + 5]:
        plain = digits.replace(".", "")
    if plain is None:
        if (first := patterns.match(r"\d+(?:\.\d+)?(?=,)", digits)) is None:  # the first of a list without spaces
            return None
        plain, end = first[0], start + first.end()
    elif match["exponent"] is None:
        plain, end = _with_groups(text, start, end, plain, habit)
    exponent = int(match["exponent"].replace(" ", "")) if match["exponent"] and end == match.end() else 0
    value, step = float(f"{plain}e{exponent}"), float(f"1e{exponent - len(plain.partition('.')[2])}")
    unit, unit_end = _unit_after(text, end) or (None, end)
    return Quantity(Number(text[start:end], value, step if math.isfinite(value) else 0), unit, start, end, unit_end)


def _plain_digits(digits: str, habit: Habit) -> str | None:
    if "," not in digits:
        return digits if digits.count(".") < 2 else None
    is_decimal = habit.decimal_comma and patterns.fullmatch(r"\d+,\d+", digits)
    if not is_decimal and patterns.fullmatch(r"[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?", digits):
        return digits.replace(",", "")
    is_decimal = is_decimal or patterns.fullmatch(r"[1-9]\d{0,2}(?:\.\d{3})+,\d+|(?!\d{4},\d{4}$)\d+,\d+", digits)
    return digits.replace(".", "").replace(",", ".") if is_decimal else None


def _with_groups(text: str, start: int, end: int, plain: str, habit: Habit) -> tuple[str, int]:
    """Join `2 412` and `0.023 66`, unless the line is a row of numbers parted by single spaces."""
    whole = len(plain) <= 2 and plain[0] != "0" and _SAID.whole_group.match(text, end)
    if not whole and not (len(plain.partition(".")[2]) == 3 and _SAID.decimal_group.match(text, end)):
        return plain, end
    around = text[max(start - 30, 0) : start].rpartition("\n")[2] + text[start : end + 40].partition("\n")[0]
    if _SAID.crowd.search(around) and not habit.spaced_groups:
        return plain, end
    if whole:
        is_fit = habit.spaced_groups or _unit_after(text, whole.end()) or plain in ("1", "2", "5")
        if is_counted(text, start) or not is_fit or ("," in whole[0] and not habit.decimal_comma):
            return plain, end
        plain, end = plain + whole[0][1:].replace(",", "."), whole.end()
    while "." in plain and len(plain.partition(".")[2]) in (3, 6) and (group := _SAID.decimal_group.match(text, end)):
        if group[0] in (" 1", " 3") and not habit.spaced_groups and not _unit_after(text, group.end()):
            break  # more likely the limit in the next column
        plain, end = plain + group[0][1:], group.end()
    return plain, end


def _with_range(text: str, first: Quantity, habit: Habit) -> Quantity:
    between = text[max(first.start - 8, 0) : first.start].lower() == "between "
    dash = _SAID.range.match(text, first.end) or (_SAID.between.match(text, first.end) if between else None)
    second = dash and read_at(text, dash.end(), habit)
    if not second or (first.unit and (not second.unit or first.unit.dimension != second.unit.dimension)):
        return first
    if first.unit and second.unit and first.unit.decibels != second.unit.decibels:
        return first
    low = first.number.value * (first.unit.scale / second.unit.scale if first.unit and second.unit else 1)
    is_frequency = second.unit is not None and second.unit.dimension is Dimension.FREQUENCY
    is_loose = dash is not None and dash[0] != dash[0].strip() and "-" in dash[0]  # a sign, or an empty cell
    if low >= second.number.value or (is_loose and not is_frequency and low < 100):
        return first
    number = replace(second.number, text=text[first.start : second.number_end], low=low)
    return second._replace(number=number, start=first.start)


def _with_tolerance(text: str, quantity: Quantity) -> Quantity:
    found = _SAID.tolerance.match(text, quantity.end)
    if not found:
        return quantity
    unit, end = _unit_after(text, found.end()) or (None, found.end())
    if unit and unit.dimension is Dimension.SHARE:
        return quantity._replace(end=end)
    number = replace(quantity.number, tolerance=float((found[1] or found[2]).replace(",", ".")))
    return quantity._replace(number=number, unit=quantity.unit or unit, end=end)


def end_of_digits(text: str, start: int) -> int:
    return run.end() if (run := _SAID.digit_run.match(text, start)) else start + 1
