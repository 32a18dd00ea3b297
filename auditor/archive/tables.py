"""A scan database as DataFrames."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path

import pandas as pd

from auditor.archive.database import for_reading
from auditor.archive.store import stored_records
from auditor.render.records import Record
from auditor.render.rows import COLUMNS, rows_of

_TYPES = {str: "string", int: "Int64", float: "float64", bool: "bool"}
_CHUNK_ROWS = 20_000


def load_results(db: str | os.PathLike[str]) -> dict[str, pd.DataFrame]:
    """The tables "reports", "checks" and "findings" of a scan database, the worst reports first.

    Raises UsageError where the file is no such database.
    """
    with for_reading(Path(db)) as connection:
        connection.execute("BEGIN")  # one snapshot, while a scan may be writing
        return {table: whole_frame(stored_records(connection), table) for table in COLUMNS}


def whole_frame(records: Iterable[Record], table: str) -> pd.DataFrame:
    return pd.concat(list(frames(records, table)), ignore_index=True)


def frames(records: Iterable[Record], table: str) -> Iterator[pd.DataFrame]:
    """The table in parts; at least one, even if empty."""
    rows = (row for record in records for row in rows_of(record, table))
    types = {column: _TYPES[kind] for column, kind in COLUMNS[table].items()}
    chunk = list(islice(rows, _CHUNK_ROWS))
    while True:
        yield pd.DataFrame(chunk, columns=list(types), dtype=object).astype(types)
        if not (chunk := list(islice(rows, _CHUNK_ROWS))):
            return
