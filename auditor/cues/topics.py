"""What a report speaks of, and the figures that it gives in words: a band's name, time slots, "push to talk"."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cache

from auditor import datafiles
from auditor.cues.lexicon import phrases
from auditor.cues.senses import Cue, Sense, certain
from auditor.figures.figure import Figure
from auditor.figures.numbers import Number
from auditor.figures.sheet import Sheet, Span
from auditor.rf import bands, units
from auditor.rf.roles import Role

_DATA, _SAID = datafiles.load("cues/data/topics.toml"), phrases("topics")
EXEMPTIONS, HINTS, OTHER_MODELS = _DATA["exemptions"], _DATA["hints"], _DATA["other_models"]
_PLAIN_START = re.compile(r"(?:(?:[^\\\[(?*+{.|]|\\[^a-z])(?![?*{]))*")
_ROMAN = {"i": 1, "ii": 2, "iii": 3, "iv": 4, "v": 5, "viii": 8}
_BAND = Sense(Role.BAND, units.MHZ)


def topics_of(text: str) -> frozenset[str]:
    """A factor that the report says it leaves out is no topic of it."""
    plain = " ".join(text.lower().split())
    topics = {topic for topic, entries in _DATA["topics"].items() if any(_find(plain, entries))}
    for topic in topics & {"duty", "reflection"}:
        for start, end in _find(plain, _DATA["topics"][topic]):
            before, after = plain[max(start - 120, 0) : start], plain[start : end + 120]
            topics -= {topic} if _SAID.waived.search(before.rpartition(". ")[2] + after.partition(". ")[0]) else set()
    return frozenset(topics)


@cache
def _start_of(entry: str) -> str:
    """The plain characters that every match starts with."""
    return str(_PLAIN_START.findall(entry)[0]).replace("\\", "")


def _find(lower: str, entries: Iterable[str]) -> Iterator[Span]:
    patterns = (f"{entry}(?![a-z])" for entry in entries if _start_of(entry) in lower)
    for match in (own for pattern in patterns for own in re.finditer(pattern, lower)):
        before = lower[match.start() - 1 : match.start()]
        if not (before.isalnum() and match[0][0].isalnum() and before.isalpha() == match[0][0].isalpha()):
            yield match.span()


def radio_of(label: str) -> str:
    """The technology that a label names, if any."""
    named = (name.split()[0] for name, own in _DATA["radios"].items() if any(_find(label.lower(), own["names"])))
    return next(named, "cellular" if any(_find(label.lower(), _DATA["topics"]["cellular"])) else "")


def implied_figures(sheet: Sheet, topics: frozenset[str]) -> dict[Figure, Cue]:
    """A cellular band's figure has its uplink, and a twin with its downlink."""
    found: dict[Figure, Cue] = {}
    for span, sense, ranges in _implied(sheet.text.replace("İ", "I").lower(), topics):  # İ grows in lower case
        words, place, figure = sheet.words(span), sheet.place(*span), None
        for low, value in ranges[1::-1]:
            text = words if sense is _BAND else f"{value:g} {sense.unit.symbol} ({words})".replace("  ", " ")
            figure = Figure(Number(text, value, 1, low), sense.unit, *span, place, span[0], figure, implied=True)
        found |= {figure: certain(sense, words)} if figure else {}
    return found


def _implied(lower: str, topics: frozenset[str]) -> Iterator[tuple[Span, Sense, Sequence[tuple[float | None, float]]]]:
    for match in _SAID.band.finditer(lower) if "cellular" in topics else ():
        number = bands.GSM[int(match[2])] if match[2] else _ROMAN.get(match[1]) or int(match[1])
        if not _SAID.not_cellular.search(lower[match.start() - 12 : match.start()]):
            yield match.span(), _BAND, bands.CELLULAR.get(number, ())
    taken: set[int] = set()
    for radio in _DATA["radios"].values():
        for span in (span for span in _find(lower, radio["names"]) if taken.isdisjoint(range(*span))):
            taken.update(range(*span))
            yield span, _BAND, [radio["mhz"]]
    for match in _SAID.slots.finditer(lower) if "duty" in topics else ():
        yield match.span(), Sense(Role.DUTY, units.ONE), [(None, int(match[1]) / 8)]
    for own in (own for own in _DATA["implied"] if own["role"] in (*topics, Role.PERIOD)):
        sense = Sense(Role(own["role"]), units.BY_NAME[own["unit"]])
        yield from ((span, sense, [(None, own["value"])]) for span in _find(lower, own["words"]))
