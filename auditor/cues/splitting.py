"""Tell apart the reports that one file holds, so that they share no figures."""

from __future__ import annotations

from collections.abc import Sequence

import regex

from auditor import patterns
from auditor.cues.identity import FCC_ID
from auditor.cues.relevance import is_about_exposure
from auditor.ingest.document import Block, Line

_OPENING = 10
_RESULT = regex.compile(r"(?<![\d.])0[.,]\d{2}|=\s*\d+\.\d")


def split_reports(blocks: Sequence[Block]) -> list[Sequence[Block]]:
    """A new report starts, after a result, where the opening is repeated or a title has another FCC ID beside it."""
    printed = [(index, text) for index, block in enumerate(blocks) if (text := _text(block))]
    starts = [0]
    opening = [text for _, text in printed[:_OPENING]]
    device: str | None = None
    has_result = False
    for position, (index, text) in enumerate(printed):
        if has_result and len(text) < 90:
            ahead = [text for _, text in printed[position : position + _OPENING]]
            other = _own_id(ahead[:6])
            repeats = (
                text == opening[0]
                and sum(len(line) for line in set(ahead) & set(opening)) > 200
                and sum(line in opening for line in ahead) >= 4
            )
            titled = is_about_exposure(text) or (
                _own_id([text]) and any(len(line) < 90 and is_about_exposure(line) for line in ahead[1:4])
            )
            if repeats or (device and other and other != device and titled and not text.endswith(".")):
                starts.append(index)
                opening, device, has_result = ahead, None, False
        device = device or _own_id([text])
        has_result = has_result or bool(_RESULT.search(text) and not patterns.search(r"0[.,](?:073|163)", text))
    return [blocks[start:end] for start, end in zip(starts, [*starts[1:], len(blocks)], strict=True)]


def _own_id(lines: Sequence[str]) -> str | None:
    """The FCC ID of a cover or header; not one that a sentence cites for a module."""
    found = (
        FCC_ID.search(line)
        for line in lines
        if len(line) < 100 and not patterns.search(r"module|contains|refer", line, regex.I)
    )
    return next((match[1] for match in found if match), None)


def _text(block: Block) -> str:
    return " ".join((block.text if isinstance(block, Line) else " ".join(line.text for line in block.lines)).split())
