"""What a report says in words: its tier, its conclusion, and whether its radios run together."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from auditor.cues.lexicon import SUBSTRINGS, phrases
from auditor.figures.sheet import Sheet, Span
from auditor.place import Place
from auditor.rf.limits import Tier

_SAID = phrases("statements")


class Verdict(NamedTuple):
    passes: bool
    place: Place


class Statements(NamedTuple):
    tiers: Mapping[Tier, Place]  # those that the text applies to the device
    verdict: Verdict | None
    together: Place | None  # where it says that radios run at once


def read_statements(sheet: Sheet) -> Statements:
    tiers: dict[Tier, Place] = {}
    verdict = together = None
    for sentence in _SAID.sentence.finditer(sheet.text):
        text, start = sentence[0][:1000].lower(), sentence.start()
        if not any(map(text.__contains__, SUBSTRINGS["statement"])):
            continue
        if not together and (found := _SAID.together.search(text)) and not _SAID.hedge.search(text):
            together = sheet.place(start + found.start(), start + found.end())
        if (found := _SAID.does_not.search(text) or _SAID.complies.search(text)) and not _SAID.condition.search(text):
            verdict = Verdict(found.re is _SAID.complies, sheet.place(start + found.start(), start + found.end()))
        named = {tier: found for tier in Tier if (found := getattr(_SAID, tier).search(text))}
        if len(named) == 1 and _SAID.applies.search(text) and not _SAID.quotes_the_rule.search(text):
            tier, own = named.popitem()
            tiers.setdefault(tier, sheet.place(start + own.start(), start + own.end()))
    return Statements(tiers, verdict, together)


def verdict_in(sheet: Sheet, span: Span) -> Verdict | None:
    """What the words just after a record say of it."""
    text = sheet[span][:200].lower()
    found = _SAID.fails.search(text) or _SAID.passes.search(text)
    if found is None or len(text[: found.start()].split()) > 2:
        return None
    return Verdict(found.re is _SAID.passes, sheet.place(span[0] + found.start(), span[0] + found.end()))
