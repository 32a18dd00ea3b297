"""Where something is printed."""

from __future__ import annotations

from dataclasses import dataclass

Box = tuple[float, float, float, float]


@dataclass(frozen=True, slots=True)
class Place:
    """A stretch of one line. Pages, lines and columns count from 1; `end_column` is one past the last character.

    `box` is (x0, y0, x1, y1): in a PDF, points in the page's own space; in an image, pixels from the top left.
    A workbook gives `sheet` and `cell`; a Word document gives `table` and `row`, and the `heading` above.
    """

    line: int
    column: int
    end_column: int
    page: int | None = None
    box: Box | None = None
    ocr: bool = False
    sheet: str | None = None
    cell: str | None = None
    table: int | None = None
    row: int | None = None
    heading: str | None = None

    def __str__(self) -> str:
        if self.sheet is not None:
            return f'sheet "{self.sheet}"' + (f", cell {self.cell}" if self.cell else "")
        if self.table:
            return f"table {self.table}, row {self.row}"
        if self.heading:
            return f'under "{self.heading}"'
        return f"page {self.page}" if self.box else f"line {self.line}"
