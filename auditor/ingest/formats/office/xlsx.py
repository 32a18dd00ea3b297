"""Excel workbooks, with values as they are displayed: the number format gives the printed precision."""

from __future__ import annotations

import io
import warnings
from bisect import bisect_left, bisect_right
from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

import openpyxl
import regex
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from auditor.errors import UnreadableError
from auditor.ingest.captions import Caption, caption_of
from auditor.ingest.characters import with_leading_minus, with_superscripts
from auditor.ingest.document import Address, Block, Document, Gap, Source, hidden_gaps
from auditor.ingest.formats.office.drawings import Drawings, shown_parts
from auditor.ingest.formats.office.number_formats import displayed
from auditor.ingest.formats.office.package import Element, Package, attribute, name_of
from auditor.ingest.formats.office.runs import Runs
from auditor.ingest.formats.office.styles import Styles
from auditor.ingest.formats.text import blocks_of
from auditor.ingest.grids import MAX_COLUMNS, RawCell, build_grid
from auditor.ingest.job import Job, refuse_long_text

_UNCOMPUTED = regex.compile(rb"<c\b(?![^>]*t=\"str\")[^>]*><f\b[^>]*(?:/>|>[^<]*</f>)(?:<v\s*/>|<v></v>)?</c>")
_LAST_COLUMN = 16_384
# They are about styles and extensions that do not bear on values. A filter for one call would not be thread-safe.
warnings.filterwarnings("ignore", module="openpyxl")


def read_xlsx(data: bytes, package: Package, main: str, job: Job) -> Document:
    try:
        workbook = openpyxl.load_workbook(io.BytesIO(data), data_only=True, keep_links=False, rich_text=True)
    except MemoryError:
        raise
    except Exception as error:  # openpyxl passes on whatever its parsers raise
        raise UnreadableError(f"it is a damaged XLSX file ({error})") from None
    links = package.links(main)
    listed = {
        sheet.get("name"): links.get(attribute(sheet, "id") or "") for sheet in package.parse(main).iter("{*}sheet")
    }
    drawings = Drawings(package, Source(), job)
    blocks: list[Block] = []
    for sheet in workbook.worksheets:
        link = listed.get(sheet.title)
        blocks += _Sheet(sheet, drawings).read(link.part if link else None)
        refuse_long_text(drawings.source.size, job.settings)
    if any(link.kind.lower() in ("richvaluerel", "cellimage") for link in links.values()):
        drawings.gaps.append(Gap(None, "pictures that are placed in cells; save the file as PDF and check that"))
    return Document(drawings.source, tuple(blocks), tuple(drawings.gaps))


@dataclass(slots=True)
class _Sheet:
    sheet: Worksheet
    drawings: Drawings
    unshown: defaultdict[str, list[str]] = field(default_factory=lambda: defaultdict(list))

    def read(self, part: str | None) -> list[Block]:
        source, gaps, title = self.drawings.source, self.drawings.gaps, self.sheet.title
        # iter_rows would create every cell up to the farthest one that has a style.
        cells = {at: cell for at, cell in self.sheet._cells.items() if cell.value is not None}
        if self.sheet.sheet_state != "visible":
            gaps += hidden_gaps("".join(str(cell.value) for cell in cells.values()), f'on the hidden sheet "{title}"')
            return []
        rows = self._rows(cells)
        grid = build_grid(source, rows.values(), addresses=(Address(sheet=title) for _ in rows))
        if part and _UNCOMPUTED.search(self.drawings.package.archive.read(part)):
            advice = "open the workbook in a spreadsheet program and save it"
            gaps.append(Gap(None, f"some formulas have no saved value: {advice}"))
        first_line = len(source.lines)
        floating = self._floating(part, rows) if part else []
        source.add_address(first_line, Address(sheet=title))
        for how, texts in self.unshown.items():
            gaps += hidden_gaps("".join(texts), f'{how} on the sheet "{title}"')
        return [grid, *floating]

    def _rows(self, cells: dict[tuple[int, int], Any]) -> dict[int, list[RawCell]]:
        """By their numbers, without the rows and columns that are hidden."""
        hidden_rows, hidden_columns = _hidden_rows(self.sheet), _hidden_columns(self.sheet)
        rows = sorted({row for row, _ in cells} - hidden_rows)
        used = [column for _, column in cells] or [1]
        columns = [column for column in range(min(used), max(used) + 1) if column not in hidden_columns]
        if len(columns) > MAX_COLUMNS:
            self.drawings.gaps.append(
                Gap(None, f'columns past the first {MAX_COLUMNS} on the sheet "{self.sheet.title}"')
            )
            del columns[MAX_COLUMNS:]
        shown: defaultdict[int, dict[int, RawCell | None]] = defaultdict(dict)
        merged = {(area.min_row, area.min_col): area for area in self.sheet.merged_cells.ranges}
        for (row, column), cell in cells.items():
            last_row, last_column = (
                (area.max_row, area.max_col) if (area := merged.get((row, column))) else (row, column)
            )
            down = rows[bisect_left(rows, row) : bisect_right(rows, last_row)]
            across = range(bisect_left(columns, column), bisect_right(columns, last_column))
            if not down or not across:
                self.unshown["in hidden rows or columns"].append(str(cell.value))
                continue
            for covered in down:
                shown[covered].update(dict.fromkeys(across))
            name = f"{get_column_letter(column)}{row}"
            shown[down[0]][across[0]] = RawCell(self._text(cell), len(across), len(down), name=name)
        return {
            row: [raw for at in range(max(shown[row], default=-1) + 1) if (raw := shown[row].get(at, RawCell("")))]
            for row in rows
        }

    def _text(self, cell: Any) -> str:
        value, font = cell.value, cell.font
        if isinstance(value, CellRichText):
            runs = [(run.text, run.font) if isinstance(run, TextBlock) else (str(run), font) for run in value]
        elif isinstance(value, int | float) and not isinstance(value, bool):
            runs = [(displayed(value, cell.number_format), font)]
            self.unshown["that their format blanks"] += [str(value)] * bool(value and not runs[0][0].strip())
        else:
            runs = [(with_leading_minus(str(value)), font)]
        self.unshown["that are struck out"] += [text for text, own in runs if own.strike]
        return with_superscripts(
            (text, len(runs) > 1 and own.vertAlign == "superscript") for text, own in runs if not own.strike
        )

    def _floating(self, part: str, rows: dict[int, list[RawCell]]) -> list[Block]:
        """The text boxes and pictures that lie over the cells."""
        package, blocks = self.drawings.package, list[Block]()
        if any(link.kind in ("oleObject", "package") for link in package.links(part).values()):
            self.drawings.gaps.append(Gap(None, "an embedded object; save the file as PDF and check that"))
        for drawing in package.linked(part, "drawing"):
            links = package.links(drawing)
            for anchor in package.parse(drawing):
                parts = list(shown_parts(anchor))
                if any(name_of(own) == "cNvPr" and own.get("hidden") in ("1", "true") for own in parts[:8]):
                    continue
                texts = [self._shape_text(own) for own in parts if name_of(own) == "p"]
                blocks += blocks_of([self.drawings.source.add(line) for text in texts for line in text.split("\n")])
                blocks += self.drawings.read(anchor, links, _caption(anchor, rows))
        return blocks

    def _shape_text(self, paragraph: Element) -> str:
        pieces = []
        for run in paragraph:
            look = run.find("{*}rPr")
            if name_of(run) == "m":
                pieces += [(Runs(Styles(None)).text_of(equation), False) for equation in run]
            elif (attribute(look, "strike") or "noStrike") != "noStrike":
                self.unshown["that are struck out"].append(run.findtext("{*}t") or "")
            else:
                raised = (attribute(look, "baseline") or "0")[:1] not in "0-"
                pieces.append(("\n" if name_of(run) == "br" else run.findtext("{*}t") or "", raised))
        return with_superscripts(pieces)


def _caption(anchor: Element, rows: dict[int, list[RawCell]]) -> Caption:
    """From the row just above the picture."""
    start = anchor.findtext("{*}from/{*}row") or ""
    top = int(start[:9]) + 1 if start.isdecimal() else 0
    above = [" ".join(cell.text for cell in rows[row]) for row in range(top - 2, top + 1) if row in rows]
    return caption_of([Source().add(text) for text in above[-1:]])


def _hidden_rows(sheet: Worksheet) -> set[int]:
    return {row for row, look in sheet.row_dimensions.items() if look.hidden or look.height == 0}


def _hidden_columns(sheet: Worksheet) -> set[int]:
    """One entry may stand for a range of columns."""
    hidden = (look for look in sheet.column_dimensions.values() if look.hidden or (look.width == 0 and look.min))
    return {column for look in hidden for column in range(look.min or 1, min(look.max or 0, _LAST_COLUMN) + 1)}
