"""CSV, with commas or semicolons. Tabs are read as text."""

from __future__ import annotations

import csv
import io
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

import regex

from auditor.errors import UnreadableError
from auditor.ingest.characters import with_leading_minus
from auditor.ingest.document import Document, Source
from auditor.ingest.grids import RawCell, build_grid

_NUMBER = regex.compile(r"\s*[-+−]?\d[\d.,Ee+-]*%?\s*")
_SAMPLE_LINES = 300


def find_delimiter(text: str) -> str | None:
    """A delimiter that parts the same number of fields in several lines, some of them bare numbers."""
    lines = [line for line in text[:100_000].splitlines()[:_SAMPLE_LINES] if line.strip()]
    for delimiter in ";,":
        try:
            rows = [row for row in csv.reader(lines, delimiter=delimiter) if len(row) > 1]
        except csv.Error:
            continue
        tabular = [row for row in rows if not any("\t" in cell or "   " in cell.strip() or "|" in cell for cell in row)]
        if len(tabular) < 2:
            continue
        width, count = Counter(map(len, tabular)).most_common(1)[0]
        numbers = sum(bool(_NUMBER.fullmatch(cell)) for row in tabular for cell in row[1:])
        if count >= 2 and numbers >= 3 and (count >= 0.6 * len(lines) or (width >= 5 and numbers >= 4)):
            return delimiter
        if any(_are_header_and_row(*pair) for pair in pairwise(tabular)):
            return delimiter
    return None


def _are_header_and_row(header: Sequence[str], row: Sequence[str]) -> bool:
    """A table among titles and notes. Unlike the commas of a sentence, its own have no space after them."""
    if len(header) != len(row) or any(cell.startswith(" ") for cell in (*header[1:], *row[1:])):
        return False
    return not any(map(_NUMBER.fullmatch, header)) and sum(bool(_NUMBER.fullmatch(cell)) for cell in row) >= 3


def read_delimited(text: str, delimiter: str) -> Document:
    try:
        rows = list(csv.reader(io.StringIO(text, newline=None), delimiter=delimiter, skipinitialspace=True))
    except csv.Error as error:
        raise UnreadableError(f"it is a broken CSV file ({error})") from None
    source = Source()
    grid = build_grid(source, ([RawCell(with_leading_minus(cell)) for cell in row] for row in rows))
    return Document(source, (grid,))
