"""Read each figure of a doubt or an error again, enlarged, and audit once more with what was seen."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence

import regex

from auditor.ingest.document import Document
from auditor.place import Place
from auditor.report import Report, Severity
from auditor.rereading.mending import amended
from auditor.rereading.revising import figures_of, marked_as_ocr, with_doubts

_MOST_FIGURES = 80  # a scan with more in question is misunderstood, not misread
_NUMBER = regex.compile(r"(?:(?<![\w)%] ?)-)?\d+(?:[.,]\d+)*")
_MINUS = regex.compile(r"[−–—‐‑] ?|- ")


def with_second_look(document: Document, audit: Callable[[Document], Report], ignore: Collection[str] = ()) -> Report:
    """A figure that every look confirms counts as printed. One that they read in one other way is mended.

    An error that rests on any other figure that was looked at becomes a doubt. Where there is no result at all, the
    pictures that are called limits are read after all.
    """
    report = audit(document)
    if not report.results and document.in_full:
        document = document.in_full()
        report = audit(document)
    figures = _in_question(report)
    if not figures or document.reread is None:
        return report
    confirmed, unsure, mended = set(), set(), {}
    for (place, printed), looks in zip(figures.items(), document.reread(list(figures)), strict=True):
        own, *seen = (_NUMBER.findall(_MINUS.sub("-", text)) for text in (printed, *looks))
        if seen and all(numbers and set(own) <= set(numbers) for numbers in seen):
            confirmed.add(place)
        elif seen:
            unsure.add(place)
            if len(own) == 1 and (other := _other_reading(own[0], [numbers for numbers in seen if numbers])):
                mended[place] = own[0], other
    if confirmed or mended:
        report = marked_as_ocr(audit(amended(document, confirmed, mended)), {place.line for place in confirmed})
    return with_doubts(report, unsure, ignore)


def _in_question(report: Report) -> dict[Place, str]:
    """The figures that OCR read, with their text; those of errors first."""
    faulty = [report.checks[f.check] for f in report.findings if f.severity is Severity.ERROR and f.check is not None]
    doubted = [check for check in report.checks if check.suspected is not None]
    figures = {place: printed for check in (*faulty, *doubted) for place, printed in figures_of(check) if place.ocr}
    return dict(list(figures.items())[:_MOST_FIGURES])


def _other_reading(printed: str, seen: Sequence[Sequence[str]]) -> str | None:
    """The one number, a character away from the first reading, that all looks saw in its place."""
    if len(seen) < 2 or any(printed in numbers for numbers in seen):
        return None
    common = set(seen[0]).intersection(*seen)
    near = [number for number in common if regex.fullmatch(f"(?:{regex.escape(printed)}){{e<=1}}", number)]
    return near[0] if len(near) == 1 else None
