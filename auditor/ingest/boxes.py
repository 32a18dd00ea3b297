"""The boxes of a text's characters, packed as bytes: a tuple for each character costs more to make than to use."""

from __future__ import annotations

import math
import struct
from collections.abc import Iterable

from auditor.place import Box

Boxes = bytes  # four doubles for each character
_BOX = struct.Struct("4d")
BOX_BYTES = _BOX.size
NO_BOX: Boxes = _BOX.pack(*[math.nan] * 4)  # for a character that is not printed


def packed(boxes: Iterable[Box]) -> Boxes:
    return b"".join(_BOX.pack(*box) for box in boxes)


def bounds(boxes: Boxes) -> Box | None:
    printed = [box for box in _BOX.iter_unpack(boxes) if not math.isnan(box[0])]
    if not printed:
        return None
    x0, y0, x1, y1 = zip(*printed, strict=True)
    return min(x0), min(y0), max(x1), max(y1)
