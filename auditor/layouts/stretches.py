"""Where numbers crowd together in text that marks no cells. Only the order of words and numbers counts here."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from auditor.figures.figure import Figure
from auditor.figures.sheet import Sheet, Span
from auditor.layouts.shapes import likeness, shape_of

Run = tuple[Figure, ...]
_BETWEEN_CELLS = re.compile(r"(?:[\s|()\[\]*/<>±#'\"+-]|N/?\.?A\b\.?|n/a\b)*")
_SENTENCE_END = re.compile(r"(?:[^\W\d_]{5}|[\d)]|dB\w?|[cm]m|[mM]W|Hz)\.(?=\s+[^\sa-z]|\s*$)|=(?![^()]{0,12}\))")
_CAPTION_END = re.compile(
    _SENTENCE_END.pattern + r"|:[ ]*\n|\n *(?=\d+(?:\.\d+)+\.? +[A-Z][a-z]+(?: \S+)* *\n)"
)  # or a heading
_IN_A_PHRASE = re.compile(r"(?:\b[Aa]t|[@=])\s*\Z")
_WORD = re.compile(r"\S+")
_BRACKET = re.compile(r"[(\[][^()\[\]]{1,12}[)\]]")
_MOST_WORDS_BETWEEN = 30
_MOST_WORDS_IN_A_NAME = 12
_MOST_WORDS_IN_A_HEADER = 70
_LONGEST_GAP = 4000


@dataclass(frozen=True, slots=True)
class Stretch:
    """Runs of figures with no word between them, and the text before the first run."""

    runs: tuple[Run, ...]
    header: Span

    @property
    def figures(self) -> list[Figure]:
        return [figure for run in self.runs for figure in run]

    @property
    def repeats_itself(self) -> bool:
        """Two runs that look alike are two records. Read as one, a wrong figure could pass for something else."""
        wide = [[shape_of(figure) for figure in run] for run in self.runs[:20] if len(run) > 2]
        return any(len(one) == len(two) < sum(map(likeness, one, two)) for one, two in pairwise(wide))


def find_stretches(sheet: Sheet, figures: Sequence[Figure]) -> Iterator[Stretch]:
    """Each goes on until a sentence or a long text comes between its runs."""
    runs: list[Run] = []
    floor = 0
    for run in _runs(sheet.text, figures):
        if runs and not _is_short(sheet.text, runs[-1][-1].end, run[0].start, _MOST_WORDS_BETWEEN):
            for stretch in _trimmed(sheet, runs, floor):
                yield stretch
                floor = stretch.runs[-1][-1].end
            runs = []
        runs.append(run)
    yield from _trimmed(sheet, runs, floor)


def tables_in(sheet: Sheet, stretch: Stretch) -> Iterator[Stretch]:
    """The parts of a stretch between which a header may stand."""
    runs: list[Run] = []
    floor = stretch.header[0]
    last: Figure | None = None
    for run in stretch.runs:
        if last and _width(run) > 1 and _may_be_header(sheet.text[last.end : run[0].start]):
            yield from _trimmed(sheet, runs, floor)
            runs, floor = [], last.end
        runs.append(run)
        last = run[-1] if _width(run) > 1 else last
    yield from _trimmed(sheet, runs, floor)


def words_before(sheet: Sheet, figure: Figure, previous: Figure | None) -> Span:
    """The few words that lead up to a figure, since the one before it."""
    start = max(previous.end if previous else 0, figure.start - 400)
    words = [word.start() for word in _WORD.finditer(sheet.text, start, figure.start)]
    return (words[-8:][0] if words else figure.start), figure.start


def words_after(sheet: Sheet, figure: Figure) -> Span:
    word = _WORD.search(sheet.text, figure.end, figure.end + 200)
    return figure.end, min(word.end() + 12, len(sheet.text)) if word else figure.end


def _runs(text: str, figures: Sequence[Figure]) -> Iterator[Run]:
    run: list[Figure] = []
    for figure in figures:
        if _IN_A_PHRASE.search(text[max(figure.start - 12, 0) : figure.start]):
            continue
        if run and figure.twin is not run[-1] and not _BETWEEN_CELLS.fullmatch(text, run[-1].end, figure.start):
            yield tuple(run)
            run = []
        run.append(figure)
    if run:
        yield tuple(run)


def _width(run: Run) -> int:
    return sum(figure.twin is None for figure in run)


def _is_short(text: str, start: int, end: int, most_words: int) -> bool:
    if end - start > _LONGEST_GAP:
        return False
    return len(text[start:end].split()) <= most_words and not _SENTENCE_END.search(text[max(start - 4, 0) : end])


def _may_be_header(gap: str) -> bool:
    return len(_BRACKET.findall(gap)) > 2 or len(gap.split()) > _MOST_WORDS_IN_A_NAME


def _trimmed(sheet: Sheet, runs: Sequence[Run], floor: int) -> Iterator[Stretch]:
    wide = [at for at, run in enumerate(runs) if _width(run) > 1]
    if len(wide) > 1 or (wide and _width(runs[wide[0]]) > 2):
        start = runs[wide[0]][0].start
        yield Stretch(tuple(runs[wide[0] : wide[-1] + 1]), header_before(sheet, start, floor))


def header_before(sheet: Sheet, start: int, floor: int) -> Span:
    """The text from the last sentence up to a table's first figure."""
    words = [word.start() for word in _WORD.finditer(sheet.text, max(floor, start - _LONGEST_GAP), start)]
    first = words[-_MOST_WORDS_IN_A_HEADER:][0] if words else start
    # A row's own name may end in a stop or a colon.
    ends = [end.end() for end in _CAPTION_END.finditer(sheet.text, first, words[-3] if len(words) > 3 else first)]
    return (ends[-1] if ends else first), start
