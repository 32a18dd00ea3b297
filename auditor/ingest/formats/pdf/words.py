"""How the glyphs of a page become upright words."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise, repeat

import numpy as np
import regex

from auditor.ingest.boxes import BOX_BYTES, NO_BOX
from auditor.ingest.formats.pdf.content import (
    Content,
    Flags,
    Floats,
    Glyphs,
    Integers,
    bounds_of,
    changes,
    text_of,
    upright,
)
from auditor.ingest.typesetting import Sheet, Word, rows_of

_BLANKS = [9, 0x20, 0xA0, *range(0x2000, 0x200B), 0x202F, 0x205F, 0x3000]
_IS_BLANK = np.isin(np.arange(max(_BLANKS) + 2), _BLANKS)  # by code; the last entry serves all higher ones
_DECIMAL = regex.compile(r"(?<![\w.])(?!802\.1)\d+[.,]\d+(?![\d.]| ?[MG]Hz| ?G\b)")
_LONGEST_HEADER = 12  # words


def sheets_of(content: Content) -> list[tuple[float | None, Sheet]]:
    """The page's main sheet, and one for the text set sideways to it, with the height at which that stands."""
    glyphs, main = content.glyphs, content.glyphs.main_turns
    others = [turns for turns in glyphs.all_turns if turns != main]
    own = glyphs[glyphs.turns == main] if others else glyphs
    words, margin = _words(own, main)
    sideways: list[tuple[float | None, Sheet]] = []
    for turns in others:
        turned, own_margin = _words(glyphs[glyphs.turns == turns], turns)
        passages = list(_passages(turned))
        apart = [word for passage in passages if _stands_alone(passage) for word in passage]
        words += _stood_up([word for one in passages if not _stands_alone(one) for word in one], main, margin)
        if apart:
            sideways.append((_extent(apart, main)[1], _sheet(apart, content, turns, own_margin)))
    return [(None, _sheet(words, content, main, margin)), *sideways]


def _sheet(words: Sequence[Word], content: Content, turns: int, margin: float) -> Sheet:
    rules = upright(content.rules, turns) - (margin, 0, margin, 0)
    return Sheet(words, list(zip(*rules.T.tolist(), strict=True)), content.ocr)


def _words(glyphs: Glyphs, turns: int) -> tuple[list[Word], float]:
    """The words, measured from the left margin; and that margin."""
    if not len(glyphs):
        return [], 0
    lefts, _, rights, _ = upright(glyphs.boxes, turns).T
    lines = _lines(glyphs.baselines, changes(glyphs.sizes).cumsum())
    order = np.lexsort((lefts, lines))
    order = order[~_doubles(glyphs, lefts)[order]]
    blank = _IS_BLANK.take(glyphs.codes[order], mode="clip")
    after_space = np.append(False, (blank | glyphs.spaced[order])[:-1])[~blank]
    order = order[~blank]
    if not len(order):
        return [], 0
    lefts, rights, sizes, baselines = lefts[order], rights[order], glyphs.sizes[order], glyphs.baselines[order]
    margin = float(lefts.min())
    breaks = after_space | changes(lines[order])
    breaks[1:] |= (lefts[1:] > rights[:-1] + 0.15 * sizes[:-1]) | (abs(baselines[1:] - baselines[:-1]) > 1)
    starts = breaks.nonzero()[0]
    text, boxes = text_of(glyphs.codes[order]), glyphs.boxes.take(order, axis=0).tobytes()
    ends = np.append(starts, len(order))
    words = zip(
        [text[start:end] for start, end in pairwise(ends.tolist())],
        (lefts[starts] - margin).tolist(),
        (np.maximum.reduceat(rights, starts) - margin).tolist(),
        np.minimum.reduceat(baselines, starts).tolist(),
        sizes[starts].tolist(),
        [boxes[start:end] for start, end in pairwise((ends * BOX_BYTES).tolist())],
        strict=True,
    )
    return list(map(tuple.__new__, repeat(Word), words)), margin  # Word's own constructor is a Python function


def _lines(baselines: Floats, groups: Integers) -> Integers:
    """A number for each glyph, shared by those of a group whose baselines are within a point of each other."""
    order = np.lexsort((baselines, groups))
    heights, breaks = baselines[order], changes(groups[order])
    breaks[1:] |= heights[1:] - heights[:-1] > 1
    numbers = np.empty(len(order), np.int64)
    numbers[order] = breaks.cumsum()
    return numbers


def _doubles(glyphs: Glyphs, lefts: Floats) -> Flags:
    """Some producers make bold by drawing a character twice, slightly shifted."""
    lines = _lines(glyphs.baselines, glyphs.codes)
    order = np.lexsort((lefts, lines))
    lines, lefts, baselines, near = lines[order], lefts[order], glyphs.baselines[order], 0.09 * glyphs.sizes[order[1:]]
    found = np.zeros(len(order), bool)
    found[order[1:]] = (
        (lines[1:] == lines[:-1]) & (lefts[1:] - lefts[:-1] < near) & (abs(baselines[1:] - baselines[:-1]) < near)
    )
    return found


def _passages(words: Sequence[Word]) -> Iterator[list[Word]]:
    passage: list[Word] = []
    for row in rows_of(words):
        if passage and row[0].baseline - passage[-1].baseline > 5 * row[0].size:
            yield passage
            passage = []
        passage += row
    yield passage


def _stands_alone(passage: Sequence[Word]) -> bool:
    """A table, an equation or a sentence, and not the turned headers of an upright table."""
    text = " ".join(word.text for word in passage)
    decimals = _DECIMAL.findall(text)
    has_figures = len(decimals) > 1 or any(decimal[:2] in ("0.", "0,") for decimal in decimals)
    return has_figures or any(len(phrase) > _LONGEST_HEADER for phrase in _phrases(passage))


def _phrases(words: Sequence[Word]) -> list[list[Word]]:
    phrases: list[list[Word]] = []
    for row in rows_of(words):
        for before, word in zip([None, *row], row, strict=False):
            if before is None or word.left - before.right > word.size:
                phrases.append([])
            phrases[-1].append(word)
    return phrases


def _extent(words: Sequence[Word], turns: int) -> list[float]:
    boxes = np.frombuffer(b"".join(word.boxes for word in words)).reshape(-1, 4)
    return list(upright(bounds_of(boxes[~np.isnan(boxes[:, 0])]), turns).tolist())


def _stood_up(words: Sequence[Word], turns: int, margin: float) -> Iterator[Word]:
    """Rotated headers: each phrase becomes one narrow word where it stands, so that it falls in its column."""
    previous: tuple[float, float, float] | None = None
    for phrase in _phrases(words):
        left, top, right, bottom = _extent(phrase, turns)
        size = phrase[0].size
        baseline = (top + bottom) / 2
        if previous and abs(left - previous[0]) < 1.6 * size and top < previous[2]:
            baseline = previous[1] + 0.3 * size  # the next line of the same header reads after it
        previous = left, baseline, bottom
        boxes = NO_BOX.join(word.boxes for word in phrase)
        yield Word(" ".join(word.text for word in phrase), left - margin, right - margin, baseline, size, boxes)
