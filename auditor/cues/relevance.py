"""Which pages of a long report are about exposure, and which only hold inputs for it."""

from __future__ import annotations

from collections.abc import Sequence

from auditor.cues.lexicon import SUBSTRINGS, phrases
from auditor.ingest.document import Document

_SHORT_REPORT_PAGES = 12
_MOST_INPUT_PAGES = 3
_SAID = phrases("relevance")


def is_about_exposure(text: str) -> bool:
    is_named = ("MPE" in text or "SAR" in text) and _SAID.exposure.search(text)
    return bool(is_named) or any(map(text.lower().__contains__, SUBSTRINGS["exposure"]))


def _exposure_pages(texts: Sequence[str]) -> set[int]:
    """The pages that speak of exposure, and those after them on which a table goes on."""
    pages = set(range(len(texts))) if len(texts) <= _SHORT_REPORT_PAGES else set()
    for at, text in enumerate(() if pages else texts):
        is_own = is_about_exposure(text) and len(_SAID.contents_entry.findall(text)) < 3
        pages |= {at} if is_own or (at - 1 in pages and _goes_on(text)) else set()
    return pages


def _goes_on(text: str) -> bool:
    """A page that starts with rows of numbers, and not with a new section."""
    lines = text.splitlines()[:25]
    telling = (own for own in lines if _SAID.row.search(own) or _SAID.heading.match(own) or len(own.split()) > 14)
    return _SAID.row.search(next(telling, "")) is not None


def pages_with_results(document: Document) -> set[int] | None:
    """Numbered from 1. None stands for all."""
    pages = _exposure_pages(texts := document.page_texts or document.texts_by_page())
    return None if len(pages) == len(texts) else {index + 1 for index in pages}


def pages_that_matter(texts: Sequence[str]) -> set[int]:
    pages = _exposure_pages(texts)
    inputs = [at for at in range(max(pages, default=0)) if at not in pages and _SAID.input.search(texts[at])]
    return pages and pages | {0, *inputs[:_MOST_INPUT_PAGES]}
