"""Optical character recognition, offline, with the models that the rapidocr package ships."""

from __future__ import annotations

import itertools
import math
import os
import threading
from collections.abc import Callable, Iterator
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from statistics import median
from typing import Any

import numpy as np
import regex
from PIL import Image, ImageOps

from auditor import deadline
from auditor.ingest import pictures
from auditor.ingest.boxes import packed
from auditor.ingest.rulings import Rule
from auditor.ingest.typesetting import Sheet, Word
from auditor.place import Box
from auditor.settings import Settings

_POINTS_PER_PIXEL = 72 / 200  # the table finder's tolerances are in points
_LONGEST_SIDE = 2400
_DETECTION_SIDE = 1280  # finding lines needs fewer pixels than reading them, and its memory grows with their number
STRIP_REACH, STRIP_RISE = 4, 0.25  # how far a strip goes beyond a figure, along its line and across, in heights
# The recogniser scales a line to one height, so a narrow margin and a stretch are what enlarge its characters.
_CLOSE_LOOKS = ((0.15, 1.0), (0.3, 1.3), (0.15, 1.5))
_SURE = 0.9
_COARSE = 22  # pixels: in a lower line a point or a minus may be lost, however often it is read
_ENGINE_LOCK = threading.Lock()  # the engine keeps the options of a call in itself


def why_unavailable(settings: Settings) -> str | None:
    if not settings.ocr:
        return "OCR is switched off"
    return _why_not_installed()


@cache
def _why_not_installed() -> str | None:
    if not (find_spec("rapidocr") and find_spec("onnxruntime")):
        return 'OCR is not installed: pip install "mpe-auditor[ocr]" (in a checkout, ".[ocr]")'
    try:
        import_module("cv2")
    except ImportError as error:
        return f"OCR cannot start ({error}): on Debian or Ubuntu, apt install libgl1 libglib2.0-0"
    return None


def recognise(picture: Image.Image, to_file_space: Callable[[Box], Box], settings: Settings) -> Sheet:
    with _ENGINE_LOCK, deadline.own_time(deadline.Clock.OCR, settings.limits.ocr_timeout):
        shrink = max(max(picture.size) / _LONGEST_SIDE, 1)
        grey = pictures.on_paper(picture).resize(
            (max(round(picture.width / shrink), 1), max(round(picture.height / shrink), 1))
        )
        angle = pictures.skew_of(grey)
        pixels, rules = _without_rules(pictures.levelled(grey, angle))

        def to_file(box: Box) -> Box:
            x0, y0, x1, y1 = _turned_back(box, angle, grey.size)
            return to_file_space((x0 * shrink, y0 * shrink, x1 * shrink, y1 * shrink))

        lines = list(_read_lines(pixels, rules))
    height = median([box[3] - box[1] for _, box in lines] or [1])
    words = [word for text, box in lines for word in _words(text, box, height, to_file)]
    scale = _POINTS_PER_PIXEL
    return Sheet(words, [(a * scale, b * scale, c * scale, d * scale) for a, b, c, d in rules], ocr=True)


def read_closely(strip: Image.Image, span: tuple[float, float], scanned_height: float, settings: Settings) -> list[str]:
    """What a strip of one line says between two of its columns, read in several sizes. An unsure reading is empty.

    `scanned_height` is the line's height in the pixels that the file holds.
    """
    grey = pictures.on_paper(strip)
    pixels = np.array(grey)
    ink = pictures.ink_of(grey)
    level, plumb = pictures.split_rules(ink, int(0.9 * grey.height))
    rules = pictures.thickened(pictures.thickened(level | plumb))
    pixels[rules] = 255
    box = pictures.phrase_at(ink & ~rules, span)
    if box is None:
        return [""]
    phrase, seen = Image.fromarray(pixels).crop(box), [""] if scanned_height < _COARSE else []
    with _ENGINE_LOCK, deadline.own_time(deadline.Clock.OCR, settings.limits.ocr_timeout):
        for margin, stretch in _CLOSE_LOOKS:
            framed = ImageOps.expand(phrase, round(margin * phrase.height), 255)
            wide = framed.resize((round(framed.width * stretch), framed.height), Image.Resampling.LANCZOS)
            result = _engine()(wide.convert("RGB"), use_det=False, use_cls=False, use_rec=True)
            seen.append(result.txts[0] if result.txts and result.scores[0] > _SURE else "")
    return seen


@cache
def _engine() -> Any:
    from rapidocr import RapidOCR

    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return RapidOCR(
        params={
            "Global.log_level": "critical",
            "Global.use_cls": False,
            "Det.limit_type": "min",
            "Det.limit_side_len": 64,
            # Each worker has an engine, so on a large machine one thread for each core would be far too many.
            "EngineConfig.onnxruntime.intra_op_num_threads": min(cores, 4),
        }
    )


def _without_rules(picture: Image.Image) -> tuple[Image.Image, list[Rule]]:
    """Rules would be read as characters; they are kept to part the cells."""
    level, plumb = pictures.split_rules(pictures.ink_of(picture), 36)
    pixels = np.array(picture)
    pixels[pictures.thickened(level | plumb)] = 255
    return Image.fromarray(pixels), pictures.rules_of(level, plumb)


def _read_lines(picture: Image.Image, rules: list[Rule]) -> Iterator[tuple[str, Box]]:
    engine = _engine()
    shrink = max(max(picture.size) / _DETECTION_SIDE, 1)
    small = picture.resize((max(round(picture.width / shrink), 32), max(round(picture.height / shrink), 32)))
    found = engine(small.convert("RGB"), use_det=True, use_cls=False, use_rec=False).boxes
    for corners in () if found is None else found * shrink:
        (left, top), (right, bottom) = corners.min(axis=0).tolist(), corners.max(axis=0).tolist()
        middle = (top + bottom) / 2
        cuts = sorted(x for x, y0, x1, y1 in rules if x == x1 and y0 < middle < y1 and left + 12 < x < right - 12)
        for start, end in zip([left, *cuts], [*cuts, right], strict=True):
            crop = picture.crop((start - 2, top, end + 2, bottom)).convert("RGB")
            result = engine(crop, use_det=False, use_cls=False, use_rec=True)
            if result.txts and result.txts[0].strip() and result.scores[0] > 0.5:
                yield result.txts[0].strip(), (start, top, end, bottom)


def _words(text: str, box: Box, line_height: float, to_file: Callable[[Box], Box]) -> Iterator[Word]:
    left, top, right, bottom = box
    margin = min(0.2 * line_height, (right - left) / 4)
    step = (right - left - 2 * margin) / len(text)
    for word in regex.finditer(r"\S+(?: \S+)*", text):
        edges = [left + margin + step * index for index in range(word.start(), word.end() + 1)]
        boxes = packed(to_file((x0, top, x1, bottom)) for x0, x1 in itertools.pairwise(edges))
        baseline = (top + bottom) / 2 + 0.3 * line_height
        across = edges[0] * _POINTS_PER_PIXEL, edges[-1] * _POINTS_PER_PIXEL
        yield Word(word[0], *across, baseline * _POINTS_PER_PIXEL, line_height * _POINTS_PER_PIXEL, boxes)


def _turned_back(box: Box, angle: float, size: tuple[int, int]) -> Box:
    x, y = (box[0] + box[2] - size[0]) / 2, (box[1] + box[3] - size[1]) / 2
    cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    dx, dy = x * cos - y * sin - x, x * sin + y * cos - y
    return box[0] + dx, box[1] + dy, box[2] + dx, box[3] + dy
