"""Write a scan database in the format that the output's name asks for."""

from __future__ import annotations

import codecs
from collections.abc import Callable, Iterable
from importlib.util import find_spec
from pathlib import Path
from typing import BinaryIO

import pandas as pd

from auditor.archive.database import for_reading
from auditor.archive.store import stored_records
from auditor.archive.tables import frames, whole_frame
from auditor.errors import UsageError
from auditor.output import whole_file
from auditor.render.html import archive_page
from auditor.render.phrases import printable
from auditor.render.records import Record
from auditor.render.rows import inert

_SHEET_ROWS = 1_048_575
_CELL_CHARACTERS = 32_767


def export(db: Path, output: Path, table: str) -> None:
    suffix = output.suffix.lower()
    if suffix != ".html" and suffix not in _WRITERS:
        raise UsageError(f"cannot tell the format of {output}: end its name in {', '.join(_WRITERS)} or .html")
    with for_reading(db) as connection, whole_file(output) as stream:
        if suffix == ".html":
            stream.write(archive_page(stored_records(connection), db.name).encode())
        else:
            _WRITERS[suffix](stored_records(connection), table, stream)


def _csv(records: Iterable[Record], table: str, stream: BinaryIO) -> None:
    stream.write(codecs.BOM_UTF8)  # without it Excel garbles π and ²
    for number, frame in enumerate(frames(records, table)):
        stream.write(_with_text(frame, inert).to_csv(index=False, header=number == 0, lineterminator="\n").encode())


def _json_lines(records: Iterable[Record], table: str, stream: BinaryIO) -> None:
    for frame in frames(records, table):
        if len(frame):
            stream.write(frame.to_json(orient="records", lines=True, double_precision=15).encode())


def _parquet(records: Iterable[Record], table: str, stream: BinaryIO) -> None:
    if not find_spec("pyarrow"):
        raise UsageError('Parquet needs pyarrow: in the checkout, run pip install ".[parquet]"')
    whole_frame(records, table).to_parquet(stream, index=False)


def _xlsx(records: Iterable[Record], table: str, stream: BinaryIO) -> None:
    frame = _with_text(whole_frame(records, table), lambda text: printable(text)[:_CELL_CHARACTERS])
    if len(frame) > _SHEET_ROWS:
        raise UsageError(f"{len(frame):,} rows do not fit on a sheet: export to .csv or .parquet")
    with pd.ExcelWriter(stream, engine="openpyxl") as writer:
        frame.to_excel(writer, sheet_name=table, index=False, freeze_panes=(1, 0))
        sheet = writer.sheets[table]
        sheet.auto_filter.ref = sheet.dimensions
        for column in sheet.iter_cols():
            width = max(len(str(cell.value)) for cell in column[:200])
            sheet.column_dimensions[column[0].column_letter].width = min(width + 4, 60)
            for cell in column:
                if isinstance(cell.value, str) and cell.value.startswith(("=", "+", "-", "@", "#")):
                    cell.data_type, cell.quotePrefix = "s", True


def _with_text(frame: pd.DataFrame, change: Callable[[str], str]) -> pd.DataFrame:
    columns = [name for name, kind in frame.dtypes.items() if isinstance(kind, pd.StringDtype)]
    return frame.assign(**{str(column): frame[column].map(change, na_action="ignore") for column in columns})


_WRITERS = {".csv": _csv, ".xlsx": _xlsx, ".parquet": _parquet, ".jsonl": _json_lines}
