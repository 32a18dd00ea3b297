"""What a finding points at: a strip of its page, or its lines, with the stated figure and each input marked."""

from __future__ import annotations

import base64
import io
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from auditor.place import Box, Place
from auditor.render import phrases
from auditor.report import Check, Finding, Input, Report

if TYPE_CHECKING:
    from PIL.Image import Image

PagePicture = Callable[[int], "tuple[Image, Callable[[Box], Box]] | None"]
_MAX_PICTURED_FINDINGS = 60
_MAX_RELATED = 8
_LINES_ABOVE, _LINES_BELOW = 4, 2
_ABOVE, _BELOW = 0.12, 0.035  # of the page's width; more above, where the headers are


@dataclass(frozen=True, slots=True)
class Mark:
    """`key` is "stated", "also", or the number of an input."""

    key: str
    label: str
    place: Place | None


@dataclass(frozen=True, slots=True)
class Strip:
    """`frames` gives each mark's left, top, width and height in percent of the picture."""

    page: int
    source: str
    size: tuple[int, int]
    frames: tuple[tuple[Mark, Box], ...]


@dataclass(frozen=True, slots=True)
class Evidence:
    """Each of `lines` is a line's number and its stretches of text; number 0 stands for lines left out."""

    marks: tuple[Mark, ...]
    strips: tuple[Strip, ...]
    lines: tuple[tuple[int, tuple[tuple[str, Mark | None], ...]], ...]


def evidence_for(report: Report, picture_of: PagePicture = lambda page: None) -> list[Evidence]:
    """One for each finding, in order."""
    found = []
    for count, finding in enumerate(report.findings):
        marks = tuple(finding_marks(finding, report))
        strips = tuple(_strips(marks, picture_of)) if count < _MAX_PICTURED_FINDINGS else ()
        pictured = {mark for strip in strips for mark, _ in strip.frames}
        places = {mark.place: mark for mark in reversed(marks) if mark.place and mark not in pictured}
        found.append(Evidence(marks, strips, tuple(_lines(places, report.excerpts))))
    return found


def finding_marks(finding: Finding, report: Report) -> Iterator[Mark]:
    check = report.checks[finding.check] if finding.check is not None else None
    if finding.place:
        own = check is not None and check.place == finding.place
        yield Mark("stated", f"stated {phrases.stated(check)}" if check and own else "flagged", finding.place)
    inputs = [source for source in (check.inputs if check else ()) if source.place != finding.place]
    yield from _input_marks(inputs)
    if finding.copied_from:
        yield Mark(str(len(inputs) + 1), "probably copied from", finding.copied_from)
    taken = {finding.place, *(source.place for source in inputs)}
    yield from (Mark("also", "also here", place) for place in finding.related[:_MAX_RELATED] if place not in taken)


def check_marks(check: Check) -> Iterator[Mark]:
    yield Mark("stated", f"stated {phrases.stated(check)}", check.place)
    yield from _input_marks([source for source in check.inputs if source.place != check.place])


def _input_marks(inputs: Sequence[Input]) -> Iterator[Mark]:
    for number, source in enumerate(inputs, 1):
        role = source.role.upper() if source.role in ("eirp", "erp") else source.role.replace("_", " ")
        label = f"{role} {source.printed} {phrases.unit_symbol(source.unit)}".strip()
        yield Mark(str(number), label if source.place else f"{label} (assumed)", source.place)


def _strips(marks: Sequence[Mark], picture_of: PagePicture) -> Iterator[Strip]:
    for page in sorted({mark.place.page for mark in marks if mark.place and mark.place.page and mark.place.box}):
        if (shown := picture_of(page)) is None:
            continue
        picture, to_pixels = shown
        boxes = [(m, to_pixels(m.place.box)) for m in marks if m.place and m.place.page == page and m.place.box]
        visible = [(mark, box) for mark, box in boxes if 0 <= box[1] < picture.height and 0 <= box[0] < picture.width]
        groups: list[list[tuple[Mark, Box]]] = []
        for mark, box in sorted(visible, key=lambda pair: pair[1][1]):
            if not groups or box[1] - groups[-1][-1][1][3] > 1.5 * (_ABOVE + _BELOW) * picture.width:
                groups.append([])
            groups[-1].append((mark, box))
        yield from (_strip(page, picture, group) for group in groups)


def _strip(page: int, picture: Image, group: Sequence[tuple[Mark, Box]]) -> Strip:
    ink = picture.convert("L").point(lambda grey: 255 * (grey < 200))
    top = max(round(group[0][1][1] - _ABOVE * picture.width), 0)
    bottom = min(round(max(box[3] for _, box in group) + _BELOW * picture.width), picture.height)
    # Cut between lines of text, not through one.
    rows = range(top, round(group[0][1][1]))
    top = min(rows[: max(len(rows) // 3, 1)], key=lambda y: _ink_in_row(ink, y), default=top)
    rows = range(bottom - 1, round(max(box[3] for _, box in group)) + 8, -1)
    bottom = min(rows, key=lambda y: _ink_in_row(ink, y), default=bottom - 1) + 1
    left, _, right, _ = ink.crop((0, top, picture.width, bottom)).getbbox() or (0, 0, picture.width, 0)
    left = max(min(left, *(round(box[0]) for _, box in group)) - 30, 0)
    right = min(max(right + 30, left + 2 * picture.width // 3, *(round(box[2]) for _, box in group)), picture.width)
    width, height = right - left, bottom - top
    stream = io.BytesIO()
    picture.crop((left, top, right, bottom)).convert("L").quantize(16).save(stream, "PNG")
    frames = tuple(
        (
            mark,
            (100 * (x0 - left) / width, 100 * (y0 - top) / height, 100 * (x1 - x0) / width, 100 * (y1 - y0) / height),
        )
        for mark, (x0, y0, x1, y1) in group
    )
    return Strip(page, "data:image/png;base64," + base64.b64encode(stream.getvalue()).decode(), (width, height), frames)


def _ink_in_row(ink: Image, y: int) -> int:
    return ink.crop((0, y, ink.width, y + 1)).histogram()[255]


def _lines(
    marks: Mapping[Place, Mark], excerpts: Mapping[int, str]
) -> Iterator[tuple[int, tuple[tuple[str, Mark | None], ...]]]:
    numbers = {n for place in marks for n in range(place.line - _LINES_ABOVE, place.line + _LINES_BELOW + 1)}
    previous = None
    for number in sorted(numbers & excerpts.keys()):
        text, done = excerpts[number], 0
        if previous is not None and number > previous + 1:
            yield 0, ()
        previous = number
        if not text.strip():
            continue
        stretches: list[tuple[str, Mark | None]] = []
        for place in sorted((place for place in marks if place.line == number), key=lambda place: place.column):
            if done < place.column <= len(text):
                stretches += [(text[done : place.column - 1], None)]
                stretches += [(text[place.column - 1 : place.end_column - 1], marks[place])]
                done = place.end_column - 1
        yield number, (*stretches, (text[done:], None))
