"""Units and names as reports spell them."""

from __future__ import annotations

import re
from functools import partial

from auditor import datafiles
from auditor.rf.units import BY_NAME, Unit

phrases = partial(datafiles.Patterns, "figures/phrases.toml")
NAMES = phrases("names")
_DATA = datafiles.load("figures/units.toml")
# Compiling this takes a good part of the command's start-up, so there is one pattern, which every reader shares.
_SPELT = "|".join(f"({datafiles.spelt_out(pattern, _DATA['parts'])})" for _, pattern in _DATA["spellings"])
_UNIT = re.compile(rf"(?:{_SPELT})(?![^\W\d_])", re.I | re.M)


def unit_at(text: str, position: int) -> tuple[Unit, int] | None:
    """The unit that is spelt at a position, and where it ends."""
    match = _UNIT.match(text, position)
    return (BY_NAME[_DATA["spellings"][(match.lastindex or 1) - 1][0]], match.end()) if match else None


def is_a_unit(spelling: str) -> bool:
    return (found := unit_at(spelling + ")", 0)) is not None and found[1] == len(spelling)


def is_counted(text: str, start: int) -> bool:
    """Whether a number that starts here would be that of a band, a channel or the like."""
    return NAMES.counted.search(text[max(start - 14, 0) : start]) is not None
