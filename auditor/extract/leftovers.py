"""Rows of numbers that no reader understood. Near a result's header, they keep a report from being called clean."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import regex

from auditor import patterns
from auditor.extract.cells import has_columns_after_equals
from auditor.extract.context import Context
from auditor.extract.figures import Figure
from auditor.extract.roles import units_in
from auditor.ingest.document import Line
from auditor.place import Place
from auditor.rf.units import Dimension

_DECIMAL = regex.compile(r"(?<![\w.,§/(^-])-?\d{1,4}[.,]\d{1,12}(?:[eE][-+]?\d+)?(?![\w/)]|[.,]\d)")
_RULE_VALUES = regex.compile(
    r"0[.,](?:073|163|2|3|6834|3417|02619|0131)|1[.,](?:63|34|0|1310|1307)|27[.,]5|61[.,]4|3[.,]0|7[.,]5|2[.,]109\d|802\.11"
)
_SPREADSHEET_ERROR = regex.compile(r"#(?:DIV/0!|REF!|VALUE!|NUM!|NAME\?)")
_REACH = 12


@dataclass(frozen=True, slots=True)
class Leftover:
    """`suspect` says that the numbers may hold a result."""

    text: str
    place: Place
    suspect: bool


def find_leftovers(lines: Sequence[Line], figures: Sequence[Figure], context: Context) -> Iterator[Leftover]:
    read = {(figure.place.line, figure.place.column) for figure in figures}
    since_header = _REACH
    for line in lines:
        text = line.text[:2000]
        if not text.strip():
            continue
        numbers = [match for match in _DECIMAL.finditer(text) if not _RULE_VALUES.fullmatch(match[0])]
        places = (context.source.place(line, *match.span()) for match in numbers)
        unread = [match for match, place in zip(numbers, places, strict=True) if (place.line, place.column) not in read]
        is_row = (
            ("=" not in text or has_columns_after_equals(text))
            and len(patterns.findall(r"\p{L}{3,}", text)) <= 2 + len(unread)
            and not patterns.match(r"\s*\d{1,2}\.\d{1,2}\.? +\p{L}[^\d]*$", text)
        )
        if unread and is_row:
            small = any(match[0].lstrip("-").startswith("0") or "e" in match[0].lower() for match in unread)
            has_other_unit = any(unit.dimension is not Dimension.DENSITY for unit in units_in(text)) and not small
            suspect = since_header < _REACH and (len(unread) >= 3 or small) and not has_other_unit
            since_header = 0 if suspect else since_header
            yield Leftover(" ".join(text.split())[:160], context.source.place(line.stripped()), suspect)
        elif (
            any(unit.dimension is Dimension.DENSITY for unit in units_in(text))
            and "=" not in text
            and len(text.split()) < 40
        ):
            since_header = 0
        else:
            since_header += 1


def failed_cells(lines: Sequence[Line]) -> Iterator[str]:
    """A spreadsheet's error in place of a result. In the empty rows of a template it is no matter."""
    for line in lines:
        found = _SPREADSHEET_ERROR.search(line.text)
        if found and len(patterns.findall(r"\d\.\d*[1-9]", line.text[:2000])) >= 2:
            yield f"a row of figures shows the spreadsheet error {found[0]}"
