"""What every format is read into: lines and grids whose characters remember where they were printed."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto

import regex

from auditor.ingest.boxes import BOX_BYTES, Boxes, bounds
from auditor.place import Place


@dataclass(frozen=True, slots=True, eq=False)
class Line:
    """Text with, for each character, its offset in the `Source` and its position across the page in characters."""

    text: str
    offsets: Sequence[int]
    xs: Sequence[float]

    def __getitem__(self, part: slice) -> Line:
        return Line(self.text[part], self.offsets[part], self.xs[part])

    @property
    def lines(self) -> tuple[Line, ...]:
        return (self,)

    def stripped(self) -> Line:
        if len(self.text.strip()) == len(self.text):
            return self
        return self[len(self.text) - len(self.text.lstrip()) : len(self.text.rstrip())]

    def replace(self, pattern: regex.Pattern[str], new: str | Callable[[regex.Match[str]], str]) -> Line:
        """Substitute text; what is put in takes the place of what it replaces."""
        texts: list[str] = []
        offsets: list[int] = []
        xs: list[float] = []
        done = 0
        for match in pattern.finditer(self.text):
            start, end = match.span()
            insert = new if isinstance(new, str) else new(match)
            last = min(max(start, end - 1), len(self.text) - 1)
            picks = [*range(start, last)[: len(insert)]]
            picks += [last] * (len(insert) - len(picks))
            texts += [self.text[done:start], insert]
            offsets += *self.offsets[done:start], *map(self.offsets.__getitem__, picks)
            xs += *self.xs[done:start], *map(self.xs.__getitem__, picks)
            done = end
        if not texts:
            return self
        return Line("".join(texts) + self.text[done:], [*offsets, *self.offsets[done:]], [*xs, *self.xs[done:]])


EMPTY = Line("", (), ())


def join(parts: Iterable[Line | str]) -> Line:
    """Concatenate lines. A plain string has no place of its own and takes that of the character before it."""
    texts: list[str] = []
    offsets: list[int] = []
    xs: list[float] = []
    unplaced = 0
    for part in parts:
        if isinstance(part, str):
            texts.append(part)
            unplaced += len(part)
        elif part.text:
            texts.append(part.text)
            offsets += [offsets[-1] if offsets else part.offsets[0]] * unplaced
            xs += [xs[-1] if xs else part.xs[0]] * unplaced
            unplaced = 0
            offsets += part.offsets
            xs += part.xs
    if not offsets:
        return EMPTY
    return Line("".join(texts), offsets + offsets[-1:] * unplaced, xs + xs[-1:] * unplaced)


@dataclass(frozen=True, slots=True)
class Grid:
    """A table whose cells the format marks. A merged cell is the same `Line` in each position that it covers.

    `lines` has each row as running text, for the rows that only frame prose.
    """

    rows: tuple[tuple[Line, ...], ...]
    lines: tuple[Line, ...]


Block = Line | Grid


@dataclass(frozen=True, slots=True)
class Address:
    """Where a line stands in a file that has no pages. `cells` has the index in the line and the name of each cell."""

    sheet: str | None = None
    cells: Sequence[tuple[int, str]] = ()
    table: int | None = None
    row: int | None = None
    heading: str | None = None

    def cell_at(self, index: int) -> str | None:
        return next((name for start, name in reversed(self.cells) if start <= index), None)


_NO_ADDRESS = Address()


@dataclass(slots=True)
class Source:
    """The text as it was printed, line by line. Readers of formats add to it; offsets point into it."""

    lines: list[str] = field(default_factory=list)
    _starts: list[int] = field(default_factory=list)
    _pages: list[int | None] = field(default_factory=list)
    _boxes: dict[int, Boxes] = field(default_factory=dict)
    _ocr: set[int] = field(default_factory=set)
    size: int = 0
    _addresses: dict[int, Address] = field(default_factory=dict)
    confirmed: frozenset[int] = frozenset()  # where figures start that OCR has read alike several times

    def add(
        self,
        text: str,
        page: int | None = None,
        *,
        xs: Sequence[float] | None = None,
        boxes: Boxes = b"",
        ocr: bool = False,
        address: Address | None = None,
    ) -> Line:
        start, self.size = self.size, self.size + len(text) + 1
        if boxes:
            self._boxes[len(self.lines)] = boxes
        if ocr:
            self._ocr.add(len(self.lines))
        if address:
            self._addresses[len(self.lines)] = address
        self.lines.append(text)
        self._starts.append(start)
        self._pages.append(page)
        return Line(text, range(start, start + len(text)), range(len(text)) if xs is None else xs)

    def page_of(self, offset: int) -> int | None:
        return self._pages[bisect_right(self._starts, offset) - 1]

    def on_pages(self, blocks: Iterable[Block], pages: set[int]) -> list[Block]:
        return [b for b in blocks if all(self.page_of(line.offsets[0]) in pages for line in b.lines[:1] if line.text)]

    def place(self, line: Line, start: int = 0, end: int | None = None) -> Place:
        """The place of a stretch of a line; of its first part, where it was put together from several."""
        offsets = line.offsets[start:end]
        index = bisect_right(self._starts, offsets[0]) - 1
        first = offsets[0] - self._starts[index]
        last = max(first + 1, min(offsets[-1] - self._starts[index] + 1, len(self.lines[index])))
        box = bounds(self._boxes.get(index, b"")[first * BOX_BYTES : last * BOX_BYTES])
        box = box and (round(box[0], 2), round(box[1], 2), round(box[2], 2), round(box[3], 2))
        at = self._addresses.get(index, _NO_ADDRESS)
        named = at.sheet, at.cell_at(first) if at.cells else None, at.table, at.row, at.heading
        ocr = index in self._ocr and offsets[0] not in self.confirmed
        return Place(index + 1, first + 1, last + 1, self._pages[index], box, ocr, *named)

    def offset_of(self, place: Place) -> int:
        return self._starts[place.line - 1] + place.column - 1

    def add_address(self, first_line: int, address: Address) -> None:
        """Give the address to the lines from this index on that have none."""
        for index in range(first_line, len(self.lines)):
            self._addresses.setdefault(index, address)


class Nature(Enum):
    UNKNOWN = auto()  # it may hold a result
    RULE = auto()  # a picture that the text around it calls a limit or a formula
    PUT_OFF = auto()  # such a picture, which `Document.in_full` would look at
    HIDDEN = auto()  # figures that no viewer shows, or that are struck out


@dataclass(frozen=True, slots=True)
class Gap:
    """A part of the file that was not read."""

    page: int | None
    reason: str
    nature: Nature = Nature.UNKNOWN


def hidden_gaps(text: str, how: str, page: int | None = None) -> list[Gap]:
    """Content that is not shown is worth a note only if it holds figures."""
    return [Gap(page, f"figures {how}", Nature.HIDDEN)] if any(map(str.isdigit, text)) else []


@dataclass(frozen=True, slots=True)
class Document:
    """`page_texts` is the raw text of every page, where only some of them were laid out as blocks.

    `reread` gives, for each of some places that were read by OCR, what a closer look sees there. `in_full` reads
    the file again with the pictures that were put off.
    """

    source: Source
    blocks: tuple[Block, ...]
    gaps: tuple[Gap, ...] = ()
    page_texts: tuple[str, ...] = ()
    reread: Callable[[Sequence[Place]], list[list[str]]] | None = None
    in_full: Callable[[], Document] | None = None

    def texts_by_page(self) -> list[str]:
        pages: dict[int, list[str]] = {}
        for line in (line for block in self.blocks for line in block.lines if line.text):
            pages.setdefault(self.source.page_of(line.offsets[0]) or 1, []).append(line.text)
        return ["\n".join(pages.get(number, ())) for number in range(1, max(pages, default=0) + 1)]
