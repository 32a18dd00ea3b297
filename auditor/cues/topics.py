"""What a report speaks of, and the figures that it gives in words: a band's name, time slots, "push to talk"."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from functools import cache

from auditor import datafiles
from auditor.cues.senses import Cue, Sense, certain
from auditor.figures.figure import Figure
from auditor.figures.numbers import Number
from auditor.figures.sheet import Sheet
from auditor.rf import bands, units
from auditor.rf.roles import Role

_DATA = datafiles.load("cues/data/topics.toml")
_PLAIN_START = re.compile(r"(?:(?:[^\\\[(?*+{.|]|\\[^a-z])(?![?*{]))*")
_WAIVABLE = ("duty", "reflection")
_WAIVED = re.compile(
    r"[^.]{0,120}\b(?:no (?:credit|allowance|correction|reduction)|not (?:\w+ )?(?:taken|considered|applied|included)"
    r"|ignored|disregarded|neglected|without (?:\w+ ){0,3}(?:reflections?|duty))[^.]{0,120}"
)
_WAIVERS = ("no ", "not ", "ignored", "disregarded", "neglected", "without")
_ROMAN = {"i": 1, "ii": 2, "iii": 3, "iv": 4, "v": 5, "viii": 8}
_BAND = re.compile(
    r"\b(?:band\s?|(?:lte|fdd|tdd|m1?|iot)[ _-]?b?|wcdma\sb?|umts\sb?|nr\sn|b(?=\d))"
    r"(\d{1,2}|viii|i{1,3}|i?v)(?![\w]|\.\d)"
    r"|\b(?:e-?gsm|gsm|e?gprs|edge|dcs|pcs)\s?(850|900|1800|1900)\b"
)
_SLOTS = re.compile(r"(?<![\w./])([1-4])[ -]?(?:tx ?|up(?:link)? ?|time ?)?(?:slots?|ts)\b")


def topics_of(text: str) -> frozenset[str]:
    """A factor that the report says it leaves out is no topic of it."""
    plain = " ".join(text.lower().split())
    topics = {topic for topic, entries in _DATA["topics"].items() if any(_find(plain, entries))}
    return frozenset(topics - _waived(plain, topics))


def _waived(plain: str, topics: set[str]) -> set[str]:
    waived = set()
    for topic in topics.intersection(_WAIVABLE):
        for start, end in _find(plain, _DATA["topics"][topic]):
            around = (
                plain[max(start - 120, 0) : start].rpartition(". ")[2] + plain[start : end + 120].partition(". ")[0]
            )
            if any(word in around for word in _WAIVERS) and _WAIVED.search(around):
                waived.add(topic)
    return waived


@cache
def _entry(entry: str) -> str:
    """The plain characters that every match starts with."""
    start = _PLAIN_START.match(entry)
    return start[0].replace("\\", "") if start else ""


@cache
def _pattern(entry: str) -> re.Pattern[str]:
    return re.compile(entry + r"(?![a-z])")


def _find(lower: str, entries: Iterable[str]) -> Iterator[tuple[int, int]]:
    for entry in entries:
        if _entry(entry) in lower:
            for match in _pattern(entry).finditer(lower):
                before = lower[match.start() - 1 : match.start()]
                if not (before.isalnum() and match[0][0].isalnum() and before.isalpha() == match[0][0].isalpha()):
                    yield match.span()


def radio_of(label: str) -> str:
    """The technology that a label names, if any."""
    lower = label.lower()
    named = (name.split()[0] for name, own in _DATA["radios"].items() if any(_find(lower, own["names"])))
    return next(named, "cellular" if any(_find(lower, _DATA["topics"]["cellular"])) else "")


def implied_figures(sheet: Sheet, topics: frozenset[str]) -> dict[Figure, Cue]:
    """A band's figure has its uplink, and a twin with its downlink."""
    lower = sheet.text.replace("İ", "I").lower()  # the one letter whose lower case is longer
    found: dict[Figure, Cue] = {}

    def add(
        span: tuple[int, int], sense: Sense, value: float, low: float | None = None, twin: Figure | None = None
    ) -> Figure:
        text = " ".join(sheet[span].split())
        number = Number(
            text if sense.role is Role.BAND else f"{value:g} {sense.unit.symbol} ({text})".replace("  ", " "),
            value,
            1,
            low,
        )
        figure = Figure(number, sense.unit, *span, sheet.place(*span), span[0], twin, implied=True)
        found[figure] = certain(sense, text)
        return figure

    band = Sense(Role.BAND, units.MHZ)
    for match in _BAND.finditer(lower) if "cellular" in topics else ():
        number = bands.GSM[int(match[2])] if match[2] else _ROMAN.get(match[1]) or int(match[1])
        if number in bands.CELLULAR and not any(
            word in lower[match.start() - 12 : match.start()] for word in ("nii", "wi", "5g", "hz")
        ):
            uplink, *downlink = bands.CELLULAR[number]
            twin = add(match.span(), band, *downlink[0][::-1]) if downlink else None
            found.pop(twin) if twin else None
            add(match.span(), band, *uplink[::-1], twin=twin)
    taken: set[int] = set()
    for radio in _DATA["radios"].values():
        for span in _find(lower, radio["names"]):
            if taken.isdisjoint(range(*span)):
                taken.update(range(*span))
                add(span, band, *radio["mhz"][::-1])
    for match in _SLOTS.finditer(lower) if "duty" in topics else ():
        add(match.span(), Sense(Role.DUTY, units.ONE), int(match[1]) / 8)
    for entry in _DATA["implied"]:
        role = Role(entry["role"])
        for span in _find(lower, entry["words"]) if role.value in topics or role is Role.PERIOD else ():
            add(span, Sense(role, units.BY_NAME[entry["unit"]]), entry["value"])
    return found
