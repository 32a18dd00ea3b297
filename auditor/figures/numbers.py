"""The one reader of numbers: decimal commas, digit groups, exponents, ranges and tolerances, with their units."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import regex

from auditor import patterns
from auditor.figures.names import is_counted
from auditor.figures.spellings import unit_at
from auditor.rf.units import Dimension, Unit

_EXPONENT = (
    r"(?:[eE](?P<exponent>[-+]?\d{1,4})| ?[x×*] ?10 ?(?:\^ ?\(?(?P<exponent>[-+]? ?\d{1,3})(?:(?<=\([-+]? ?\d+)\))?"
    r"|(?P<exponent>- ?\d{1,2}))(?![\d.]\d))"
)
_DIGITS = regex.compile(r"(?P<digits>\d{1,30}+(?:[.,]\d{1,30}+){0,8}+|\.\d{1,30}+)" + _EXPONENT + "?")
_POINT_GROUP = r"[1-9]\d{0,2}\.\d{3}"
_DIGIT_RUN = regex.compile(r"[\d.,]+")
_START = regex.compile(r"(?<![\d_]|\d[.,])(?:\d|(?<![\p{L}.)])\.(?=\d))")
_WHOLE_GROUP = regex.compile(r" \d{3}(?:[.,]\d+)?(?![\d.,]\d|\d)")
_DECIMAL_GROUP = regex.compile(r" \d{1,3}(?![.,]?\d|[-~]\d)")
_CROWD = regex.compile(r"(?:(?<![\w.])-?\d[\d.,]{0,20}+ ){3}-?\d")
_BEFORE_UNIT = regex.compile(
    r"(?P<bracket>(?:\n {0,200}| {0,60})[(\[] ?)|\s?\n\s{0,200}|(?P<far> {3,60})|-(?=[a-z])| {0,2}"
)
_AFTER_BRACKETED = regex.compile(r"\s?[)\]]")
_AFTER_FAR = regex.compile(r"  |[.,;] |\W? *$", regex.M)
_RANGE = regex.compile(
    r"-{1,3}|\s{1,2}-{1,2}\s{1,2}|- | -(?=\d{3})|\s{0,2}~\s{0,2}(?=\d)| {1,24}~ {1,24}|\s(?:to|through)\s", regex.I
)
_AND = regex.compile(r"\sand\s", regex.I)
_TOLERANCE = regex.compile(
    r" ?\(? ?(?:±|\+ ?/? ?-) ?(\d{1,2}(?:[.,]\d{1,2})?)(?: ?dB(?!\w))?(?:(?<=\([^()]{2,12})\))?"
    r"| ?\(?\+(\d(?:\.\d)?) ?(?:dB)? ?/ ?-\d(?:\.\d)?(?: ?dB(?!\w))?\)?",
    regex.I,
)
_BEFORE_METRES = regex.compile(r"(?:\bat|@|distance\W*(?:of|is)?|\b[dr] ?=|\bof|than|least)\W*$", regex.I)
_MINUS = regex.compile(r"(?:(?<![\w)%.\-\]])(?<![\d)] )-|(?<=[=:(] {0,4})- ?|(?<=\S {2,60})- ?|(?<=\d )-)\Z")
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

    @property
    def _mantissa(self) -> str:
        steps = abs(self.value) / self.step if self.step else 0
        return str(round(steps)) if 0 < steps < math.inf else ""


@dataclass(frozen=True, slots=True)
class Habit:
    """How a document writes numbers, which settles `1,234` and `2 412`."""

    decimal_comma: bool = False
    spaced_groups: bool = False
    point_groups: bool = False

    @staticmethod
    def of(text: str) -> Habit:
        text = text[:500_000]
        commas = len(patterns.findall(r"(?<![\d,.])(?:0,\d+|\d{1,3},(?:\d{1,2}|\d{4,12}))(?![\d,]|\.\d)", text))
        points = patterns.findall(
            r"(?<![\d,.§]|§ )(?!802\.1|[12]\.1[03]\d\d|15\.[24]\d\d)\d{1,4}\.\d{2,12}(?![\d.])", text
        )
        groups = [own for own in points if patterns.fullmatch(_POINT_GROUP, own)]
        spaced = len(patterns.findall(r"(?<![\d.,])[25] [1-9]\d\d(?![\d,])(?!\.\d+ \d)|(?<![\d.])1 500\b", text))
        return Habit(commas > len(points) / 2, spaced >= 2, commas >= 2 and groups == points)


@dataclass(frozen=True, slots=True)
class Quantity:
    """A number in a text. It stands from `start` to `number_end`, and its unit ends at `end`."""

    number: Number
    unit: Unit | None
    start: int
    number_end: int
    end: int


def scan(text: str, habit: Habit) -> Iterator[Quantity]:
    """The numbers that stand on their own: not those inside a name such as 802.11b or HT20."""
    position = 0
    while found := _START.search(text, position):
        start = found.start()
        quantity = read_at(text, start, habit)
        if quantity is None:
            position = end_of_digits(text, start)
            continue
        position = quantity.end
        before = text[max(start - 3, 0) : start]
        if "-" in before and _is_minus(text, quantity):
            number = quantity.number
            negative = replace(number, text="-" + number.text, value=-number.value)
            quantity = replace(quantity, number=negative, start=start - len(before) + before.rindex("-"))
        quantity = _with_tolerance(text, _with_range(text, quantity, habit))
        position = quantity.end
        if before[-1:] == " " and (quantity.unit or not text[position : position + 1].isalpha()):
            if not _is_mega(text, quantity):
                yield quantity
            continue
        joined_before = (
            before[-1:].isalpha()
            or before[-1:] in ("^", "#", "§")
            or bool(patterns.search(r"\p{L}-$|\p{Lu}\d-$", before))
        )
        has_unit = (
            quantity.unit is not None
            and not before[-1:].isupper()
            and before[-1:] != "^"
            and not patterns.search(r"(?<!\p{L})f$", before)
            and not (before[-1:] == "m" and quantity.number.text == "2")  # the square of cm2
            and not (patterns.search(r"\p{Lu}\d?-$", before) and quantity.end - quantity.number_end == 1)  # model PF-6W
        )
        stands_alone = (has_unit or not joined_before) and (
            quantity.unit or not text[position : position + 1].isalpha()
        )
        if stands_alone and not _is_mega(text, quantity):
            yield _unglued(quantity) if joined_before else quantity


def _is_minus(text: str, quantity: Quantity) -> bool:
    """Before a length or a power in watts, a dash is a sign only where nothing else could be meant."""
    before = text[max(quantity.start - 64, 0) : quantity.start]
    unit = quantity.unit
    is_unsigned = unit is not None and not unit.decibels and not before.rstrip("- ").endswith(("=", ":"))
    return not is_unsigned and _MINUS.search(before) is not None


def _unglued(quantity: Quantity) -> Quantity:
    """Decibels that no radio reaches, run into the word before them: the first digit ends that word."""
    number, unit = quantity.number, quantity.unit
    if not (unit and unit.decibels and _HIGHEST_DECIBELS < number.value < 1000):
        return quantity
    shorter = replace(number, text=number.text[1:], value=round(number.value % 100, 9))
    return replace(quantity, number=shorter, start=quantity.start + 1)


def _unit_after(text: str, position: int) -> tuple[Unit, int] | None:
    gap = _BEFORE_UNIT.match(text, position)
    assert gap is not None
    start = gap.end()
    found = unit_at(text, start) if text[start : start + 1].isalpha() or text[start : start + 1] in "%°" else None
    if found and gap["bracket"]:
        closer = _AFTER_BRACKETED.match(text, found[1])
        return (found[0], closer.end()) if closer else found if text[found[1] - 1] == ")" else None
    may_be_a_word = found is not None and (found[1] - start == 1 or found[0].name in ("in", "min", "us"))
    return None if found and gap["far"] and may_be_a_word and not _AFTER_FAR.match(text, found[1]) else found


def _is_mega(text: str, quantity: Quantity) -> bool:
    """The M of "BLE 1M" or "HT 20M" is a data rate or a bandwidth; that of "at 3M" is metres."""
    if text[quantity.number_end : quantity.end].strip() != "M" or quantity.number.step < 1:
        return False
    return not _BEFORE_METRES.search(text[max(quantity.start - 24, 0) : quantity.start])


def read_at(text: str, start: int, habit: Habit) -> Quantity | None:
    """The unsigned number at a position, with its unit. None for 1.2.3 and the like."""
    match = _DIGITS.match(text, start)
    if match is None:
        return None
    digits, end = match["digits"], match.end()
    plain = _plain_digits(digits, habit)
    if habit.point_groups and patterns.fullmatch(_POINT_GROUP, digits) and "GHz" not in text[end : end + 5]:
        plain = digits.replace(".", "")
    if plain is None:
        first = patterns.match(r"\d+(?:\.\d+)?(?=,)", digits)  # the first of a list without spaces
        if first is None:
            return None
        plain, end = first[0], start + first.end()
    elif match["exponent"] is None:
        plain, end = _with_groups(text, start, end, plain, habit)
    exponent = int(match["exponent"].replace(" ", "")) if match["exponent"] and end == match.end() else 0
    value = float(f"{plain}e{exponent}")
    step = float(f"1e{exponent - len(plain.partition('.')[2])}")
    unit, unit_end = _unit_after(text, end) or (None, end)
    number = Number(text[start:end], value, step if math.isfinite(value) else 0)
    return Quantity(number, unit, start, end, unit_end)


def _plain_digits(digits: str, habit: Habit) -> str | None:
    if "," not in digits:
        return digits if digits.count(".") < 2 else None
    if patterns.fullmatch(r"[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?", digits) and not (
        habit.decimal_comma and len(patterns.findall("[.,]", digits)) == 1
    ):
        return digits.replace(",", "")
    if patterns.fullmatch(r"[1-9]\d{0,2}(?:\.\d{3})+,\d+", digits):
        return digits.replace(".", "").replace(",", ".")
    if patterns.fullmatch(r"\d+,\d+", digits) and (
        habit.decimal_comma or not patterns.fullmatch(r"\d{4},\d{4}", digits)
    ):
        return digits.replace(",", ".")
    return None


def _with_groups(text: str, start: int, end: int, plain: str, habit: Habit) -> tuple[str, int]:
    """Join `2 412` and `0.023 66`, unless the line is a row of numbers parted by single spaces."""
    whole = len(plain) <= 2 and plain[0] != "0" and _WHOLE_GROUP.match(text, end)
    if not whole and not (len(plain.partition(".")[2]) == 3 and _DECIMAL_GROUP.match(text, end)):
        return plain, end
    around = text[max(start - 30, 0) : start].rpartition("\n")[2] + text[start : end + 40].partition("\n")[0]
    if _CROWD.search(around) and not habit.spaced_groups:
        return plain, end
    if whole:
        is_fit = habit.spaced_groups or _unit_after(text, whole.end()) or plain in ("1", "2", "5")
        if is_counted(text, start) or not is_fit or ("," in whole[0] and not habit.decimal_comma):
            return plain, end
        plain, end = plain + whole[0][1:].replace(",", "."), whole.end()
    while "." in plain and len(plain.partition(".")[2]) in (3, 6) and (group := _DECIMAL_GROUP.match(text, end)):
        if group[0] in (" 1", " 3") and not habit.spaced_groups and not _unit_after(text, group.end()):
            break  # more likely the limit in the next column
        plain, end = plain + group[0][1:], group.end()
    return plain, end


def _with_range(text: str, first: Quantity, habit: Habit) -> Quantity:
    between = text[max(first.start - 8, 0) : first.start].lower() == "between "
    dash = _RANGE.match(text, first.end) or (_AND.match(text, first.end) if between else None)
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
    return replace(second, number=number, start=first.start)


def _with_tolerance(text: str, quantity: Quantity) -> Quantity:
    found = _TOLERANCE.match(text, quantity.end)
    if not found:
        return quantity
    unit, end = _unit_after(text, found.end()) or (None, found.end())
    if unit and unit.dimension is Dimension.SHARE:
        return replace(quantity, end=end)
    number = replace(quantity.number, tolerance=float((found[1] or found[2]).replace(",", ".")))
    return replace(quantity, number=number, unit=quantity.unit or unit, end=end)


def end_of_digits(text: str, start: int) -> int:
    run = _DIGIT_RUN.match(text, start)
    return run.end() if run else start + 1
