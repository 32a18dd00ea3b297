"""Tell apart the reports that one file holds, so that they share no figures."""

from __future__ import annotations

import re
from collections.abc import Sequence

from auditor.cues.identity import own_id
from auditor.cues.relevance import is_about_exposure
from auditor.ingest.document import Block

_OPENING = 10
_RESULT = re.compile(r"(?<![\d.])0[.,]\d{2}|=\s*\d+\.\d")
_OF_THE_LIMITS = re.compile(r"0[.,](?:073|163)")


def split_reports(blocks: Sequence[Block]) -> list[Sequence[Block]]:
    """A new report starts, after a result, where the opening is repeated or a title has another FCC ID beside it."""
    flat = (" ".join(word for line in block.lines for word in line.text.split()) for block in blocks)
    printed = {at: text for at, text in enumerate(flat) if text}
    texts, starts, device, has_result = list(printed.values()), [0], None, False
    opening = texts[:_OPENING]
    for position, (index, text) in enumerate(printed.items()):
        if has_result and len(text) < 90:
            ahead = texts[position : position + _OPENING]
            shared = [line for line in ahead if line in opening] if text == opening[0] else []
            titles = [text, *(line for line in ahead[1:4] if len(line) < 90 and own_id(text))]
            is_other = device and own_id(*ahead[:6]) not in (None, device) and any(map(is_about_exposure, titles))
            if (len(shared) >= 4 and sum(map(len, set(shared))) > 200) or (is_other and not text.endswith(".")):
                starts.append(index)
                opening, device, has_result = ahead, None, False
        device = device or own_id(text)
        has_result = has_result or bool(_RESULT.search(text) and not _OF_THE_LIMITS.search(text))
    return [blocks[start:end] for start, end in zip(starts, [*starts[1:], len(blocks)], strict=True)]
