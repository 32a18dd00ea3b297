"""What is drawn on a PDF page, and how its glyphs become upright words."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from auditor.ingest.characters import SYMBOL_FONT
from auditor.ingest.document import union
from auditor.ingest.typesetting import Rule, Sheet, Word, rows_of
from auditor.place import Box

THIN = 3.0  # points: a filled shape no thicker than this is a rule


class Style(NamedTuple):
    """`turns` counts the text's quarter turns anticlockwise; `origin` is a point on its baseline."""

    size: float
    turns: int
    origin: tuple[float, float]
    symbol_font: bool


class Glyph(NamedTuple):
    text: str
    box: Box
    style: Style


@dataclass(frozen=True, slots=True)
class Content:
    """Everything in the page's own space, y growing upwards."""

    glyphs: Sequence[Glyph]
    rules: Sequence[Box]
    pictures: Sequence[Box]

    @property
    def turns(self) -> int:
        counts = Counter(glyph.style.turns for glyph in self.glyphs)
        return max(counts, key=lambda turns: counts[turns], default=0)


def style_of(
    matrix: Sequence[float], font_size: float, font: str, origin: tuple[float, float], faint: bool
) -> Style | None:
    """None for a watermark: text that is slanted across the page, huge, or large and faint."""
    a, b, c, d = matrix[:4]
    quarter_turns = math.atan2(b, a) / (math.pi / 2)
    size = abs(font_size) * math.hypot(c, d)
    if abs(quarter_turns - round(quarter_turns)) > 0.1 or size > 44 or (size > 22 and faint):
        return None
    return Style(
        round(size, 1) or 10, round(quarter_turns) % 4, origin, "symbol" in font.lower() and "segoe" not in font.lower()
    )


def upright(box: Box, turns: int) -> Rule:
    """A box as (left, top, right, bottom) once the page is turned so that such text reads across."""
    x0, y0, x1, y1 = box
    return ((x0, -y1, x1, -y0), (y0, x0, y1, x1), (-x1, y0, -x0, y1), (-y1, -x1, -y0, -x0))[turns]


def sheet_of(content: Content) -> Sheet:
    turns = content.turns
    by_turns = defaultdict(list)
    for glyph in _without_doubles(content.glyphs):
        by_turns[glyph.style.turns].append(glyph)
    words = list(_words(by_turns.pop(turns, []), turns))
    for other, glyphs in by_turns.items():
        words += _stood_up(list(_words(glyphs, other)), turns)
    shift = min((word.left for word in words), default=0)
    rules = [upright(rule, turns) for rule in content.rules]
    return Sheet(
        [replace(word, left=word.left - shift, right=word.right - shift) for word in words],
        [(left - shift, top, right - shift, bottom) for left, top, right, bottom in rules],
    )


def _without_doubles(glyphs: Sequence[Glyph]) -> Iterator[Glyph]:
    """Some producers make bold by drawing a character twice, slightly shifted."""
    seen: defaultdict[tuple[str, int], list[Box]] = defaultdict(list)
    for glyph in glyphs:
        x, y = glyph.box[:2]
        near = 0.09 * glyph.style.size
        row = round(y / 2)
        others = (box for step in (-1, 0, 1) for box in seen.get((glyph.text, row + step), ()))
        if glyph.text == " " or not any(abs(box[0] - x) < near and abs(box[1] - y) < near for box in others):
            seen[glyph.text, row].append(glyph.box)
            yield glyph


def _words(glyphs: Sequence[Glyph], turns: int) -> Iterator[Word]:
    from pdfplumber.utils.text import WordExtractor

    chars = []
    for text, box, (size, _, (x, y), symbol_font) in glyphs:
        left, _, right, _ = upright(box, turns)
        baseline = upright((x, y, x, y), turns)[1]
        chars.append(
            {
                "text": SYMBOL_FONT.get(ord(text[0]), text) if symbol_font else text,
                "x0": left,
                "x1": right,
                "top": baseline,
                "doctop": baseline,
                "bottom": baseline + size,
                "size": size,
                "upright": True,
                "box": box,
            }
        )
    finder = WordExtractor(x_tolerance_ratio=0.15, y_tolerance=1, extra_attrs=["size"], expand_ligatures=False)
    for word, own in finder.iter_extract_tuples(chars):
        boxes = tuple(char["box"] for char in own for _ in char["text"])
        if word["text"].strip():
            yield Word(word["text"], word["x0"], word["x1"], word["top"], word["size"], boxes)


def _stood_up(words: Sequence[Word], turns: int) -> Iterator[Word]:
    """Rotated headers: each phrase becomes one narrow word where it stands, so that it falls in its column."""
    phrases: list[list[Word]] = []
    for row in rows_of(words):
        for before, word in zip([None, *row], row, strict=False):
            if before is None or word.left - before.right > word.size:
                phrases.append([])
            phrases[-1].append(word)
    previous: tuple[float, float, float] | None = None
    for phrase in phrases:
        boxes = tuple(box for word in phrase for box in (*word.boxes, None))[:-1]
        left, top, right, bottom = upright(union([box for box in boxes if box]) or (0, 0, 0, 0), turns)
        size = phrase[0].size
        baseline = (top + bottom) / 2
        if previous and abs(left - previous[0]) < 1.6 * size and top < previous[2]:
            baseline = previous[1] + 0.3 * size  # the next line of the same header reads after it
        previous = left, baseline, bottom
        yield Word(" ".join(word.text for word in phrase), left, right, baseline, size, boxes)


def straight(start: tuple[float, float], end: tuple[float, float]) -> Box | None:
    """A segment as a rule, if it is level or plumb."""
    (x0, x1), (y0, y1) = sorted((start[0], end[0])), sorted((start[1], end[1]))
    if y1 - y0 <= THIN and x1 - x0 > y1 - y0:
        return x0, (y0 + y1) / 2, x1, (y0 + y1) / 2
    if x1 - x0 <= THIN and y1 - y0 > x1 - x0:
        return (x0 + x1) / 2, y0, (x0 + x1) / 2, y1
    return None
