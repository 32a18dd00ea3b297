"""What is drawn on a PDF page, as arrays. Everything is in the page's own space, y growing upwards."""

from __future__ import annotations

import codecs
from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from numpy.typing import NDArray

from auditor.ingest.document import Gap
from auditor.place import Box

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Flags = NDArray[np.bool_]
THIN = 3.0  # points: a filled shape no thicker than this is a rule
SLANTED = -1
UNKNOWN = 0xFFFD
SPACE = 0x20
_TURNINGS = [  # for each quarter turn, the sides of a box in their new order, and their signs
    (np.array([0, 3, 2, 1]), np.array([1.0, -1, 1, -1])),
    (np.array([1, 0, 3, 2]), np.array([1.0, 1, 1, 1])),
    (np.array([2, 1, 0, 3]), np.array([-1.0, 1, -1, 1])),
    (np.array([3, 2, 1, 0]), np.array([-1.0, -1, -1, -1])),
]


@dataclass(frozen=True, slots=True)
class Glyphs:
    """A row for each character. `turns` counts quarter turns anticlockwise.

    `baselines` are heights on the page once it is turned so that the glyph is `upright`. `spaced` marks a glyph after
    which the producer left a space without drawing one.
    """

    codes: Integers
    boxes: Floats
    sizes: Floats
    turns: Integers
    baselines: Floats
    spaced: Flags

    def __len__(self) -> int:
        return len(self.codes)

    def __getitem__(self, picks: Flags) -> Glyphs:
        if picks.all():
            return self
        rows = picks.nonzero()[0]
        return Glyphs(*(getattr(self, field.name).take(rows, axis=0) for field in fields(self)))

    def __add__(self, other: Glyphs) -> Glyphs:
        return Glyphs(*(np.concatenate([getattr(own, field.name) for own in (self, other)]) for field in fields(self)))

    @property
    def text(self) -> str:
        return text_of(self.codes)

    @property
    def main_turns(self) -> int:
        return int(np.bincount(self.turns, minlength=1).argmax())

    @property
    def all_turns(self) -> list[int]:
        return [turns for turns, count in enumerate(np.bincount(self.turns).tolist()) if count]


@dataclass(frozen=True, slots=True)
class Content:
    """What a viewer shows. `ocr` says that the text is an invisible layer over a scan.

    `garbled` says that text was left out because its font does not tell its characters.
    """

    glyphs: Glyphs
    rules: Floats
    gaps: Sequence[Gap] = ()
    ocr: bool = False
    garbled: bool = False


def glyphs_of(rows: Sequence[tuple[str, Box, float, int, tuple[float, float]]]) -> Glyphs:
    """From each character with its box, size, turns and origin."""
    turns = np.array([row[3] for row in rows], np.int64)
    return Glyphs(
        np.array([ord(row[0]) for row in rows], np.int64),
        np.array([row[1] for row in rows], float).reshape(-1, 4),
        np.array([row[2] for row in rows], float),
        turns,
        baselines_of(np.array([row[4] for row in rows], float).reshape(-1, 2), turns),
        np.zeros(len(rows), bool),
    )


def text_of(codes: Integers) -> str:
    return codecs.utf_32_le_decode(codes.astype("<u4").tobytes(), "replace", True)[0]


def is_digit(codes: Integers) -> Flags:
    return (codes >= ord("0")) & (codes <= ord("9"))


def is_symbol_font(name: str) -> bool:
    return "symbol" in name.lower() and "segoe" not in name.lower()


def turns_of(across: Floats, up: Floats) -> Integers:
    """From the direction in which text runs."""
    quarters = np.arctan2(up, across) / (np.pi / 2)
    return np.where(abs(quarters - quarters.round()) > 0.1, SLANTED, quarters.round() % 4).astype(np.int64)


def baselines_of(origins: Floats, turns: Integers) -> Floats:
    """From a point on each."""
    x, y = origins.T
    return np.choose(turns % 4, (-y, x, y, -x))


def changes(values: NDArray[Any]) -> Flags:
    """Where each run of equal values starts."""
    found = np.empty(len(values), bool)
    found[:1] = True
    np.not_equal(values[1:], values[:-1], out=found[1:])
    return found


def is_watermark(glyphs: Glyphs, faint: Flags) -> Flags:
    """Slanted across the page, huge, or large and faint. On an outsize page all text is large, and none is one."""
    large = glyphs.sizes > np.where(faint, 22, 44)
    found: Flags = (glyphs.turns == SLANTED) | (large & (large.sum() < max(len(glyphs) / 2, 60)))
    return found


def upright(boxes: Floats, turns: int) -> Floats:
    """Boxes as (left, top, right, bottom) once the page is turned so that such text reads across."""
    columns, signs = _TURNINGS[turns]
    turned: Floats = boxes.take(columns, axis=-1) * signs
    return turned


def centred_in(boxes: Floats, areas: Floats) -> Flags:
    """Whether the middle of each box lies in the area; the two broadcast."""
    x, y = (boxes[..., 0] + boxes[..., 2]) / 2, (boxes[..., 1] + boxes[..., 3]) / 2
    inside: Flags = (areas[..., 0] <= x) & (x <= areas[..., 2]) & (areas[..., 1] <= y) & (y <= areas[..., 3])
    return inside


def bounds_of(boxes: Floats) -> Floats:
    return np.concatenate([boxes[:, :2].min(axis=0), boxes[:, 2:].max(axis=0)])


def straight(segments: Floats) -> tuple[Floats, Flags]:
    """Those of the segments (x0, y0, x1, y1) that are level or plumb, as rules; and which they were."""
    low, high = np.minimum(segments[:, :2], segments[:, 2:]), np.maximum(segments[:, :2], segments[:, 2:])
    extent, middle = high - low, (low + high) / 2
    thin = (extent <= THIN) & (extent < extent[:, ::-1])
    picks = thin[:, 0] | thin[:, 1]
    return np.hstack([np.where(thin, middle, low), np.where(thin, middle, high)])[picks], picks
