"""What a picture shows, judged without OCR: text, a table, or something else (a logo, a photograph, a plot)."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from auditor.ingest.typesetting import Rule

Ink = NDArray[np.bool_]
_GLANCE_WIDTH = 1000
_MAX_SKEW = 4.0  # degrees


@dataclass(frozen=True, slots=True)
class _Look:
    glyph_share: float
    glyphs: int
    text_rows: int
    columns: int


def shows_text(picture: Image.Image) -> bool:
    look = _look(picture)
    return look.glyph_share > 0.55 and look.glyphs >= 40 and look.text_rows >= 2


def shows_table(picture: Image.Image) -> bool:
    look = _look(picture)
    return look.glyph_share > 0.85 and look.glyphs >= 30 and look.text_rows >= 2 and look.columns >= 3


def ink_of(picture: Image.Image) -> Ink:
    grey = np.asarray(picture.convert("L"))
    ink: Ink = grey < 0.72 * np.percentile(grey[::4, ::4], 80)
    return ink


def skew_of(picture: Image.Image) -> float:
    """The angle, in degrees anticlockwise, by which to turn the picture so that its lines are level."""
    ys, xs = np.nonzero(ink_of(_small(picture)))
    if len(xs) < 200:
        return 0.0
    ys, xs = ys[:: len(ys) // 60_000 + 1], xs[:: len(xs) // 60_000 + 1]

    def sharpness(angle: float) -> float:
        rows = np.round(ys - xs * np.tan(np.radians(angle))).astype(int)
        return float(np.square(np.bincount(rows - rows.min()).astype(float)).sum()) * (1.002 if angle == 0 else 1)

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


def thickened(ink: Ink) -> Ink:
    grown = ink.copy()
    grown[1:] |= ink[:-1]
    grown[:-1] |= ink[1:]
    tall = grown.copy()
    grown[:, 1:] |= tall[:, :-1]
    grown[:, :-1] |= tall[:, 1:]
    return grown


def _look(picture: Image.Image) -> _Look:
    small = _small(picture)
    ink = ink_of(levelled(small, skew_of(small)))
    if not 0.001 < ink.mean() < 0.3 or np.percentile(np.asarray(small), 80) < 150:
        return _Look(0, 0, 0, 0)
    level, plumb = split_rules(ink, max(ink.shape[1] // 36, 20))
    ink &= ~thickened(level | plumb)
    if _is_graph_paper(ink, level, plumb):
        return _Look(0, 0, 0, 0)
    glyph_ink = glyphs = text_rows = 0
    for top, bottom in _runs(ink.any(axis=1)):
        height = bottom - top
        if 4 <= height <= ink.shape[1] / 11:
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
    edges = np.flatnonzero(np.diff(np.concatenate(([0], np.atleast_1d(flags).astype(np.int8), [0]))))
    return list(zip(edges[::2].tolist(), edges[1::2].tolist(), strict=True))


def _in_long_runs(ink: Ink, length: int) -> Ink:
    steps = np.diff(np.pad(ink, ((0, 0), (1, 1))).astype(np.int8), axis=1)
    (rows, starts), (_, ends) = np.nonzero(steps == 1), np.nonzero(steps == -1)
    long = ends - starts >= length
    result = np.zeros_like(ink)
    for row, start, end in zip(rows[long], starts[long], ends[long], strict=True):
        result[row, start:end] = True
    return result
