"""The words in running text that say what a number is."""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache

import regex

from auditor import patterns
from auditor.extract import vocabulary as v

WORKING = "\ue000"  # stands for masked arithmetic
_REACH = 260
_SENTENCE_END = regex.compile(
    r"(?<!\b(?:max|min|ant|freq|calc|approx|no|avg|num|dist|incl|[a-z]))\.(?=\s)|;|\n\s*\n(?=[^\n]*\p{L})"
    r"|\n(?= *(?:\d{1,2}[.)]|[-*×]) )",
    regex.I,
)
_SIDE_GAP = regex.compile(r"(?<=[^\s:=]) {4,}(?=\p{L}[^\n]*?\p{L}{2}|\p{L}{1,4} ?:?=)")
_NAME_THEN_SYMBOL = regex.compile(r" {0,12}\p{L}+(?: \p{L}+){0,3} {4,}\p{L}{1,4} ?= *")  # "Limit      S = "
_SYMBOL_ONLY = regex.compile(r"\s*\w{1,6} ?:?= *")
_KEYWORDS = (
    *(v.POWER, v.EIRP, v.ERP, v.GAIN_NAMED, v.DISTANCE, v.DENSITY, v.LIMIT),
    *(v.THRESHOLD, v.DUTY, v.LOSS, v.RATIO, v.FREQUENCY, v.FIELD, v.MARGIN),
)


@lru_cache(maxsize=1024)
def _names_something(text: str) -> bool:
    return any(keyword.search(text) for keyword in _KEYWORDS)


@dataclass(frozen=True, slots=True)
class Label:
    """Before a number: its clause (`near`) and `sentence` so far. After it: the clause (`after`) and line (`rest`)."""

    near: str
    sentence: str
    after: str
    rest: str
    sentence_start: int
    lane: int
    window: str  # all the text just before

    @property
    def spaced_after(self) -> bool:
        return self.rest.startswith("  ")

    @property
    def explained_after(self) -> bool:
        """As in a worksheet: "D := 0.5   duty factor"."""
        return (
            self.spaced_after
            and bool(_SYMBOL_ONLY.fullmatch(self.near) and _names_something(self.after))
            and not patterns.search(r"[=:]", self.after)
        )

    @property
    def text(self) -> str:
        """The nearest words that name something."""
        if self.explained_after:
            return self.after
        if _names_something(self.near):
            return self.near
        if (
            _names_something(self.after)
            and not patterns.search(r"[=:]", self.after)
            and not self.near.strip(" \n-*([").strip()
        ):
            return self.after
        return self.sentence


def label_of(text: str, start: int, end: int, previous_end: int, same_kind_end: int, next_start: int) -> Label:
    """`previous_end` is where the figure before ends; `same_kind_end`, the last one that is no mere qualifier."""
    window_start = max(start - _REACH, 0)
    window = text[window_start:start]
    boundaries = [match.end() for match in _SENTENCE_END.finditer(window)]
    sentence_start = window_start + (boundaries[-1] if boundaries else 0)
    line_start = window_start + window.rfind("\n") + 1
    statements = [
        line_start + gap.end()
        for gap in _SIDE_GAP.finditer(text[line_start:start])
        if not v.AT_MOST_A_UNIT.fullmatch(text[line_start + gap.end() : start])
    ]
    own_line = text[line_start:start]
    if len(statements) == 1 and _NAME_THEN_SYMBOL.fullmatch(own_line):
        statements = []
    begins = statements[-1] if statements else line_start
    wrapped = not statements and (
        not patterns.search(r"\p{L}", v.AT_MOST_A_UNIT.sub("", own_line, count=1))
        or patterns.match(r"\s*(?:\p{Ll}{2}|[=/(])(?![^\n]*(?::|  ))", own_line)
    )
    if wrapped:
        begins = _wrapped_start(text, window_start, line_start)
    elif _names_something(text[begins:start]) and patterns.search(r"[:=]|  ", own_line.strip() + own_line[-2:]):
        sentence_start = max(sentence_start, begins)
    near = text[max(begins, sentence_start, previous_end) : start]
    after = regex.split(r"[\n,;]|\.\s|(?<=\S) {3,}(?=\S)", text[end : min(next_start, end + 80)].lstrip(" "))[0]
    return Label(
        near,
        text[max(sentence_start, same_kind_end) : start],
        after,
        text[end : end + 120].partition("\n")[0],
        sentence_start,
        len(statements),
        window,
    )


def _wrapped_start(text: str, earliest: int, line_start: int) -> int:
    """Where the sentence or label that runs on into this line begins."""
    start = line_start
    while start > earliest:
        start = max(text.rfind("\n", earliest, start - 1) + 1, earliest)
        if patterns.match(r" *\p{Lu}", text[start:line_start]):
            break
    return start
