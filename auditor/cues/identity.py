"""What a report prints to identify itself."""

from __future__ import annotations

from auditor.cues.lexicon import phrases
from auditor.report import Identity

_SAID = phrases("identity")


def read_identity(text: str) -> Identity:
    text = _SAID.other_product.sub("", text[:200_000])
    found = (pattern.search(text) for pattern in (_SAID.fcc_id, _SAID.model, _SAID.report, _SAID.date))
    return Identity(*(match[1] if match else None for match in found))


def own_id(*lines: str) -> str | None:
    """The FCC ID of a cover or header; not one that a sentence cites for a module."""
    found = (_SAID.fcc_id.search(line) for line in lines if len(line) < 100)
    return next((match[1] for match in found if match and not _SAID.cites_a_module.search(match.string)), None)
