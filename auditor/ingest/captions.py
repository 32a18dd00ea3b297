"""What the text around a picture says that it is."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import regex

from auditor.ingest.document import Block, Gap, Line, Nature

_REACH = 12  # lines above a picture that may introduce it
_LIMIT = regex.compile(r"\blimits?\b|reference levels?|basic restrictions?|\bthresholds?\b", regex.I)
_FORMULA = regex.compile(r"formula|equation|\bmethod|procedure", regex.I)
_RESULT = regex.compile(
    r"result|summary|measured|compar|\bdata\b|against|versus|\bvs\b|(?:and|&) (?:evalu|assess|compli)"
    r"|calculat(?!\w* (?:method|formula|procedure|using|by|from|with))|\b(?:meets?|below|within|under) the \w* ?limit",
    regex.I,
)
_NUMBERED = regex.compile(r"\d{1,2}(?:\.\d{1,2}){0,4}\.? +\p{Lu}\p{L}")
_TITLE = regex.compile(r"(?:table|figure|fig\.) ?[\dA-Z]", regex.I)
_POINTS_AT_TABLE = regex.compile(r"\b(?:table|following|below|follows)\b", regex.I)


@dataclass(frozen=True, slots=True)
class Caption:
    calls_it_limit: bool = False
    calls_it_formula: bool = False

    def gap(self, page: int | None, reason: str, *, may_be_table: bool = True) -> Gap:
        """A table under "Method" may well hold the results, so that heading excuses only other pictures."""
        is_rule = self.calls_it_limit or (self.calls_it_formula and not may_be_table)
        return Gap(page, reason, Nature.RULE if is_rule else Nature.UNKNOWN)


def caption_of(above: Sequence[Block], below: str = "") -> Caption:
    """From a title under the picture, else the sentence that leads to it, else the nearest heading."""
    lines = _lines_since_heading(above)
    if _TITLE.match(below.strip()) and not (lines and _TITLE.match(lines[-1])):
        words = below
    elif not lines or _RESULT.search(lines[0]) or _RESULT.search(lines[-1]):
        words = ""
    else:
        lead_in = _last_sentences(lines) if _POINTS_AT_TABLE.search(lines[-1]) or _TITLE.match(lines[-1]) else ""
        names_its_own = lines[-1].endswith(":") and not lead_in and not _is_label(lines[-1], _FORMULA)
        heading = lines[0] if _is_heading(lines[0]) and not names_its_own else ""
        words = " ".join([heading, lead_in, lines[-1] if _is_label(lines[-1], _LIMIT, _FORMULA) else ""])
    if _RESULT.search(words):
        return Caption()
    return Caption(bool(_LIMIT.search(words)), bool(_FORMULA.search(words)))


def _lines_since_heading(above: Sequence[Block]) -> list[str]:
    lines: list[str] = []
    texts = [" ".join(block.text.split()) if isinstance(block, Line) else None for block in above[-2 * _REACH :]]
    for before, text in reversed(list(zip(["", *texts], texts, strict=False))):
        if text is None or len(lines) == _REACH:
            break
        if text:
            lines.insert(0, text)
            if _is_heading(text) and (_NUMBERED.match(text) or not _runs_on(before or "")):
                break
    return lines


def _runs_on(text: str) -> bool:
    return len(text.split()) > 8 and text[-1] not in ".:"


def _last_sentences(lines: Sequence[str]) -> str:
    start = len(lines) - 1
    while start and lines[start - 1][-1] not in ".:" and not _NUMBERED.match(lines[start - 1]):
        start -= 1
    return " ".join(lines[start:])


def _is_heading(text: str) -> bool:
    length = len(text.split())
    is_bare = length <= 8 and text[0].isupper() and text[-1] not in ".,;:" and "=" not in text
    return is_bare or (length <= 12 and bool(_NUMBERED.match(text)))


def _is_label(text: str, *subjects: regex.Pattern[str]) -> bool:
    is_short = len(text.split()) <= 16 and not text.endswith(".")
    return (is_short or text.endswith(":")) and any(subject.search(text) for subject in subjects)
