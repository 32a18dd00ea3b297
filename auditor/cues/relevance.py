"""Which pages of a long report are about exposure, and which only hold inputs for it."""

from __future__ import annotations

from collections.abc import Sequence

import regex

from auditor import patterns

SHORT_REPORT_PAGES = 12
_MAX_INPUT_PAGES = 3
# Plain substrings: these run over every page of every file.
_EXPOSURE = (
    "exposure",
    "mw/cm",
    "w/m2",
    "w/m²",
    "w/m^2",
    "447498",
    "exclusion threshold",
    "62311",
    "62479",
    "rss-102",
    "1.1310",
    "1.1307",
    "safe distance",
    "㎽/㎠",
)
_EXPOSURE_WORD = regex.compile(r"\bMPE\b|\bSAR\b")
_CONTENTS_ENTRY = regex.compile(r"\.{6,}")
_INPUT = regex.compile(
    r"(?:antenna|ant\.?)\s+gain[^\n]{0,40}\d\s?dBi|gain\s*:[^\n]{0,30}\d\s?dBi|tune[- ]?up"
    r"|(?:frequency (?:range|band)|operat\w+ frequenc\w+)\s*:",
    regex.I,
)


def is_about_exposure(text: str) -> bool:
    lower = text.lower()
    return any(word in lower for word in _EXPOSURE) or (
        ("MPE" in text or "SAR" in text) and bool(_EXPOSURE_WORD.search(text))
    )


def exposure_pages(texts: Sequence[str]) -> set[int]:
    """The pages that speak of exposure, and the page after each, where a table may go on."""
    if len(texts) <= SHORT_REPORT_PAGES:
        return set(range(len(texts)))
    own = {
        index for index, text in enumerate(texts) if is_about_exposure(text) and len(_CONTENTS_ENTRY.findall(text)) < 3
    }
    pages = set(own)
    for index in sorted(own):
        while index + 1 < len(texts) and index + 1 not in own and _goes_on(texts[index + 1]):
            index += 1
            pages.add(index)
    return pages


def _goes_on(text: str) -> bool:
    """A page that starts with rows of numbers, and not with a new section."""
    for line in text.splitlines()[:25]:
        if len(patterns.findall(r"(?<![\w.])-?\d+[.,]\d+(?![\w.])", line)) >= 2 or patterns.fullmatch(
            r"\s*0[.,]\d+\s*", line
        ):
            return True
        if patterns.match(r"\s*\d{1,2}(?:\.\d{1,2})*\.? +\p{Lu}\p{L}{2}", line) or len(line.split()) > 14:
            return False
    return False


def pages_that_matter(texts: Sequence[str]) -> set[int]:
    pages = exposure_pages(texts)
    if not pages or len(pages) == len(texts):
        return pages
    inputs = [index for index, text in enumerate(texts[: max(pages)]) if index not in pages and _INPUT.search(text)]
    return pages | {0} | set(inputs[:_MAX_INPUT_PAGES])
