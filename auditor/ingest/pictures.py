"""What a picture shows, judged without OCR: text, a table, or something else (a logo, a photograph, a plot)."""

from __future__ import annotations

import math
from dataclasses import dataclass
from enum import Enum, auto

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageOps

from auditor.ingest.rulings import Rule

Ink = NDArray[np.bool_]
_GLANCE_WIDTH = 1000
_MAX_SKEW = 4.0  # degrees


@dataclass(frozen=True, slots=True)
class _Look:
    glyph_share: float
    glyphs: int
    text_rows: int
    columns: int


class Subject(Enum):
    TABLE = auto()
    TEXT = auto()
    OTHER = auto()


def subject_of(picture: Image.Image) -> Subject:
    look = _look(picture)
    if look.glyph_share > 0.85 and look.glyphs >= 30 and look.text_rows >= 2 and look.columns >= 3:
        return Subject.TABLE
    is_passage = look.glyph_share > 0.55 and look.glyphs >= 40 and look.text_rows >= 2
    is_line = look.glyph_share > 0.85 and look.glyphs >= 18 and look.text_rows >= 1
    return Subject.TEXT if is_passage or is_line else Subject.OTHER


def on_paper(picture: Image.Image) -> Image.Image:
    """In grey, and dark on light: a screenshot may be light on an even, dark ground."""
    grey = picture.convert("L")
    counts = np.array(grey.histogram())
    ground = int(counts.argmax())
    is_dark_ground = ground < 100 and counts[max(ground - 3, 0) : ground + 4].sum() > 0.6 * counts.sum()
    return ImageOps.invert(grey) if is_dark_ground else grey


def ink_of(picture: Image.Image) -> Ink:
    grey = picture.convert("L")
    ink: Ink = np.asarray(grey) < _tones(np.cumsum(grey.histogram()))[1]
    return ink


def _tones(darker: NDArray[np.int64]) -> tuple[int, int]:
    """The tone of the paper and the first that is too light for ink, from the running sum of a histogram."""
    paper = int(darker.searchsorted(0.8 * darker[-1]))
    return paper, math.ceil(0.72 * paper)


def skew_of(picture: Image.Image) -> float:
    """The angle, in degrees anticlockwise, by which to turn the picture so that its lines are level."""
    return _skew(ink_of(_small(picture)), 60_000)


def _skew(ink: Ink, points: int) -> float:
    inked = np.flatnonzero(ink)
    if len(inked) < 200:
        return 0.0
    ys, xs = np.array(np.divmod(inked[:: len(inked) // points + 1], ink.shape[1]), float)

    def sharpness(angle: float) -> float:
        rows = np.rint(ys - xs * math.tan(math.radians(angle))).astype(int)
        counts = np.bincount(rows - rows.min())
        return float(counts @ counts) * (1.002 if angle == 0 else 1)

    coarse = max((step / 2 for step in range(-int(2 * _MAX_SKEW), int(2 * _MAX_SKEW) + 1)), key=sharpness)
    return max((coarse + step / 20 for step in range(-6, 7)), key=sharpness)


def levelled(picture: Image.Image, angle: float) -> Image.Image:
    grey = picture.convert("L")
    return grey.rotate(angle, Image.Resampling.BICUBIC, fillcolor=255) if angle else grey


def split_rules(ink: Ink, shortest: int) -> tuple[Ink, Ink]:
    """The ink of the horizontal and of the vertical lines that are at least so long."""
    return _in_long_runs(ink, 2 * shortest), _in_long_runs(ink.T, shortest).T


def rules_of(level: Ink, plumb: Ink) -> list[Rule]:
    rules: list[Rule] = []
    for top, bottom in _runs(level.any(axis=1)):
        middle = (top + bottom) / 2
        rules += [(left, middle, right, middle) for left, right in _runs(level[top:bottom].any(axis=0))]
    for left, right in _runs(plumb.any(axis=0)):
        middle = (left + right) / 2
        rules += [(middle, top, middle, bottom) for top, bottom in _runs(plumb[:, left:right].any(axis=1))]
    return rules


def phrase_at(ink: Ink, span: tuple[float, float]) -> tuple[int, int, int, int] | None:
    """The bounds of the writing that crosses the middle of a strip between two columns, out to the next wide gaps."""
    middle = len(ink) / 2
    lines = _runs(ink[:, max(int(span[0]), 0) : int(span[1]) + 1].any(axis=1))
    if not lines:
        return None
    top, bottom = min(lines, key=lambda line: abs(line[0] + line[1] - 2 * middle) - (line[1] - line[0]))
    phrases: list[tuple[int, int]] = []
    for left, right in _runs(ink[top:bottom].any(axis=0)):
        if phrases and left - phrases[-1][1] < 0.9 * (bottom - top):
            left = phrases.pop()[0]
        phrases.append((left, right))
    own = [phrase for phrase in phrases if phrase[0] < span[1] and span[0] < phrase[1]]
    return (own[0][0], top, own[-1][1], bottom) if own else None


def thickened(ink: Ink) -> Ink:
    grown = ink.copy()
    grown[1:] |= ink[:-1]
    grown[:-1] |= ink[1:]
    tall = grown.copy()
    grown[:, 1:] |= tall[:, :-1]
    grown[:, :-1] |= tall[:, 1:]
    return grown


def _look(picture: Image.Image) -> _Look:
    small = on_paper(_small(picture))
    darker = np.cumsum(small.histogram())
    paper, too_light = _tones(darker)
    if paper < 150 or not 0.001 < darker[too_light - 1] / darker[-1] < 0.3:
        return _Look(0, 0, 0, 0)
    ink = np.asarray(small) < too_light
    if abs(angle := _skew(ink, 6000)) > 0.12:
        ink = ink_of(levelled(small, angle))
    level, plumb = split_rules(ink, max(ink.shape[1] // 36, 20))
    ink &= ~thickened(level | plumb)
    if _is_graph_paper(ink, level, plumb):
        return _Look(0, 0, 0, 0)
    tallest = max(ink.shape[1] / 11, min(ink.shape[1] / 4, 60))  # a line with a fraction is tall for its width
    glyph_ink = glyphs = text_rows = 0
    for top, bottom in _runs(ink.any(axis=1)):
        height = bottom - top
        if 4 <= height <= tallest:
            blobs = [(left, right) for left, right in _runs(ink[top:bottom].any(axis=0)) if right - left <= 9 * height]
            glyph_ink += sum(int(ink[top:bottom, left:right].sum()) for left, right in blobs)
            glyphs += len(blobs)
            text_rows += len(blobs) >= 6
    gaps = [right - left for left, right in _runs(~ink.any(axis=0))[1:-1]]
    columns = max(len(_runs(plumb.any(axis=0))) - 1, 1 + sum(gap > ink.shape[1] / 70 for gap in gaps))
    return _Look(glyph_ink / max(int(ink.sum()), 1), glyphs, text_rows, columns)


def _is_graph_paper(ink: Ink, level: Ink, plumb: Ink) -> bool:
    """A plot's grid has many cells, and most are empty."""
    rows, columns = _runs(~level.any(axis=1))[1:-1], _runs(~plumb.any(axis=0))[1:-1]
    filled = [bool(ink[top:bottom, left:right].any()) for top, bottom in rows[:40] for left, right in columns[:40]]
    return len(filled) >= 40 and sum(filled) < 0.35 * len(filled)


def _small(picture: Image.Image) -> Image.Image:
    grey = picture.convert("L")
    grey.thumbnail((_GLANCE_WIDTH, 3 * _GLANCE_WIDTH))
    return grey


def _runs(flags: Ink | np.bool_) -> list[tuple[int, int]]:
    padded = np.zeros(flags.size + 2, bool)
    padded[1:-1] = flags
    edges = (padded[1:] != padded[:-1]).nonzero()[0].tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))


def _in_long_runs(ink: Ink, length: int) -> Ink:
    steps = np.diff(np.pad(ink, ((0, 0), (1, 1))), axis=1)
    rows, edges = np.divmod(np.flatnonzero(steps), steps.shape[1])
    rows, starts, ends = rows[::2], edges[::2], edges[1::2]
    long = ends - starts >= length
    result = np.zeros_like(ink)
    for row, start, end in zip(rows[long], starts[long], ends[long], strict=True):
        result[row, start:end] = True
    return result
