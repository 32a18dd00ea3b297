"""Excel workbooks, with values as they are displayed: the number format gives the printed precision."""

from __future__ import annotations

import io
import warnings
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from decimal import ROUND_HALF_UP, Context, Decimal

import openpyxl
import regex
from openpyxl.worksheet.worksheet import Worksheet

from auditor.errors import UnreadableError
from auditor.ingest.document import Document, Gap, Source
from auditor.ingest.grids import MAX_COLUMNS, RawCell, build_grid
from auditor.ingest.job import Job, refuse_long_text

_FORMAT_PART = regex.compile(r'"([^"]*)"|\\(.)|\[[^\]]*\]|[_*].|(General|[#0?,]*\.?[#0?]+(?:[eE][+-]0+)?)|(.)', regex.I)
_UNCOMPUTED = regex.compile(rb"<c\b(?![^>]*t=\"str\")[^>]*><f\b[^>]*(?:/>|>[^<]*</f>)(?:<v\s*/>|<v></v>)?</c>")
_GENERAL_DIGITS = 9


def read_xlsx(data: bytes, job: Job) -> Document:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions that do not bear on values
            workbook = openpyxl.load_workbook(io.BytesIO(data), data_only=True, keep_links=False)
    except MemoryError:
        raise
    except Exception as error:  # openpyxl passes on whatever its parsers raise
        raise UnreadableError(f"it is a damaged XLSX file ({error})") from None
    source = Source()
    grids = []
    for sheet in workbook.worksheets:
        if sheet.sheet_state == "visible":
            grids.append(build_grid(source, _rows(sheet)))
            refuse_long_text(source.size, job.settings)
    return Document(source, tuple(grids), _uncomputed(data))


def _rows(sheet: Worksheet) -> Iterator[list[RawCell]]:
    spans = {(area.min_row, area.min_col): area for area in sheet.merged_cells.ranges}
    stored: defaultdict[int, dict[int, RawCell | None]] = defaultdict(dict)
    # iter_rows would create every cell up to the farthest one that has a style.
    for (row, column), cell in sheet._cells.items():
        area = spans.get((row, column))
        if type(cell).__name__ == "MergedCell":
            stored[row][column] = None
        elif cell.value is not None or area:
            size = (area.size["columns"], area.size["rows"]) if area else (1, 1)
            stored[row][column] = RawCell(displayed(cell.value, cell.number_format), *size)
    for row in range(1, max(stored, default=0) + 1):
        cells = stored.get(row, {})
        columns = range(1, min(max(cells, default=0), MAX_COLUMNS) + 1)
        yield [raw for column in columns if (raw := cells.get(column, RawCell(""))) is not None]


def displayed(value: object, number_format: str) -> str:
    if isinstance(value, bool) or not isinstance(value, int | float):
        return "" if value is None else str(value)
    parts = [match.groups() for match in _FORMAT_PART.finditer(number_format.split(";")[0])]
    if not any(digits for _, _, digits, _ in parts):
        return f"{value:.{_GENERAL_DIGITS}g}"
    shown = value * 100 if any(other == "%" for *_, other in parts) else value
    return "".join(
        _digits(shown, digits) if digits else quoted or escaped or other or ""
        for quoted, escaped, digits, other in parts
    )


def _digits(value: float, pattern: str) -> str:
    if pattern.lower() == "general":
        return f"{value:.{_GENERAL_DIGITS}g}"
    mantissa, scientific, _ = pattern.upper().partition("E")
    decimals = mantissa.partition(".")[2][:30]
    if scientific:
        return f"{value:.{len(decimals)}E}"
    rounded = Decimal(f"{value:.15g}").quantize(Decimal(10) ** -len(decimals), ROUND_HALF_UP, Context(prec=400))
    text = f"{rounded:f}"
    optional = len(decimals) - len(decimals.rstrip("#?"))
    return (text[:-optional] + text[-optional:].rstrip("0")).rstrip(".") if optional else text


def _uncomputed(data: bytes) -> tuple[Gap, ...]:
    with zipfile.ZipFile(io.BytesIO(data)) as package:
        sheets = (name for name in package.namelist() if name.startswith("xl/worksheets/sheet"))
        if any(_UNCOMPUTED.search(package.read(name)) for name in sheets):
            return (
                Gap(None, "some formulas have no saved value: open the workbook in a spreadsheet program and save it"),
            )
    return ()
