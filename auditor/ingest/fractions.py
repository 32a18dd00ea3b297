"""Stacked fractions and floating exponents, put back on the line of their equation."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

import regex

from auditor.ingest.document import Block, Line, join

_SEGMENT = regex.compile(r"\S+(?: {1,2}\S+)*")
_SLOT = regex.compile(r"(?<==)(?: *√? *[-_─]{3,} *| {3,}| *√ {3,}| *$)|^ {3,}(?==)|^ *[-_─]{3,} *(?=[=×*x])")
_BAR = regex.compile(r"[-_─]{3,}")
_WORD = regex.compile(r"\p{L}{5,}")
_ARITHMETIC = regex.compile(r"[\dπ×*]|^\p{L}{1,4}(?: \p{L}{1,2}){0,3}$")
_LOOSE_END = regex.compile(r"^[×*/]|[×*/]$|\p{L}\. ")
_GOES_ON = regex.compile(r"[\d(]|\w+ */")
_EXPONENTS = regex.compile(r"\s*(?:2\s+)*2\s*")
_AREA_UNIT = regex.compile(r"/ ?c?m ?$", regex.I)
_UNSQUARED_UNIT = regex.compile(r"W ?/ ?c?m(?![\w^])")
_LONE_TWO = regex.compile(r"(?<=  )2(?=  |$)")
_LONE_NUMBER = regex.compile(r"\d+\.\d+")
_LONGEST_LINE = 400


def restack(blocks: Sequence[Block]) -> list[Block]:
    result = list(blocks)
    _rejoin_squares(result)
    _blank_squares_over_units(result)
    for index in range(1, len(result) - 1):
        above, line, below = result[index - 1 : index + 2]
        if not (isinstance(above, Line) and isinstance(line, Line) and isinstance(below, Line)):
            continue
        if "=" in line.text and max(len(above.text), len(line.text), len(below.text)) < _LONGEST_LINE:
            result[index - 1 : index + 2] = _splice(above, line, below)
    return [block for block in result if block is not _GONE]


_GONE = Line("", (), ())


def _rejoin_squares(blocks: list[Block]) -> None:
    """Drop the lines that hold nothing but the 2 of cm², R² or 20²: readers know to do without it."""
    for index, block in enumerate(blocks):
        if not (isinstance(block, Line) and len(block.text) < _LONGEST_LINE and _EXPONENTS.fullmatch(block.text)):
            continue
        before, after = (blocks[i] if 0 <= i < len(blocks) else _GONE for i in (index - 1, index + 1))
        if not (isinstance(before, Line) and isinstance(after, Line)):
            continue
        if _AREA_UNIT.search(before.text):
            blocks[index] = _GONE
            if after.text.lstrip()[:1] in (")", "]", ",", "."):
                blocks[index - 1], blocks[index + 1] = _GONE, join([before, after.stripped()])
        elif block.text[0] == " ":
            blocks[index] = _GONE


def _blank_squares_over_units(blocks: list[Block]) -> None:
    """The 2 of cm² that floats among the words or numbers of the line above."""
    for index, (above, line) in enumerate(pairwise(blocks)):
        if isinstance(above, Line) and isinstance(line, Line) and len(above.text) + len(line.text) < 2 * _LONGEST_LINE:
            ends = [line.xs[unit.end() - 1] for unit in _UNSQUARED_UNIT.finditer(line.text)]
            for two in _LONE_TWO.finditer(above.text) if ends else ():
                if any(0 < above.xs[two.start()] - end <= 2 for end in ends):
                    blocks[index] = above = _blank(above, slice(*two.span()))


def _splice(above: Line, line: Line, below: Line) -> list[Block]:
    if line.text.rstrip().endswith("=") and _BAR.search(line.text) and _LONE_NUMBER.fullmatch(below.text):
        return [above, line, below]  # that number is the result, on a line of its own
    parts: list[Line | str] = []
    done = 0
    for slot in _SLOT.finditer(line.text):
        left = line.xs[slot.start() - 1] if slot.start() else -1.0
        right = line.xs[slot.end()] if slot.end() < len(line.text) else left + 45
        left += 2 * (line.text.strip() == "=")  # words that stand over and under a lone sign are running text
        top, bottom = _term_between(above, left, right), _term_between(below, left, right)
        is_a_gap = not slot[0].strip() and _GOES_ON.match(line.text, slot.end())  # its own arithmetic follows
        if top is None or bottom is None or is_a_gap:
            continue
        root = "√" if "√" in slot[0] else ""
        parts += [line[done : slot.start()], f" {root}((", above[top], ")/(", below[bottom], ")) "]
        above, below = _blank(above, top), _blank(below, bottom)
        done = slot.end()
    if not parts:
        return [above, line, below]
    return [above if above.text.strip() else _GONE, join([*parts, line[done:]]), below if below.text.strip() else _GONE]


def _term_between(line: Line, left: float, right: float) -> slice | None:
    inside = [
        s for s in _SEGMENT.finditer(line.text) if left - 1 <= line.xs[s.start()] and line.xs[s.end() - 1] <= right + 1
    ]
    if not inside or line.xs[inside[0].start()] > left + 25:
        return None
    part = slice(inside[0].start(), inside[-1].end())
    text = line.text[part]
    if "=" in text or ":" in text or _BAR.search(text) or len(_WORD.findall(text)) > 1 or not _ARITHMETIC.search(text):
        return None
    is_whole = text.count("(") == text.count(")") and not _LOOSE_END.search(text)
    return part if is_whole else None


def _blank(line: Line, part: slice) -> Line:
    return Line(
        line.text[: part.start] + " " * (part.stop - part.start) + line.text[part.stop :], line.offsets, line.xs
    )
