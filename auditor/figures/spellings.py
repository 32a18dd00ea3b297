"""Units as reports spell them."""

from __future__ import annotations

import re
from functools import cache

from auditor import datafiles
from auditor.rf import units
from auditor.rf.units import Unit

_DATA = datafiles.load("figures/units.toml")


def _whole(pattern: str) -> str:
    return re.sub(r"<(\w+)>", lambda part: _whole(_DATA["parts"][part[1]]), pattern)


_SPELLINGS = [(units.BY_NAME[name], _whole(pattern)) for name, pattern in _DATA["spellings"]]
# Compiling this takes a good part of the command's start-up, so there is one pattern, which every reader shares.
_UNIT = re.compile("(?:" + "|".join(f"({pattern})" for _, pattern in _SPELLINGS) + r")(?![^\W\d_])", re.I | re.M)


def unit_at(text: str, position: int) -> tuple[Unit, int] | None:
    """The unit that is spelt at a position, and where it ends."""
    match = _UNIT.match(text, position)
    return (_SPELLINGS[(match.lastindex or 1) - 1][0], match.end()) if match else None


@cache
def unit_named(spelling: str) -> Unit | None:
    found = unit_at(spelling + ")", 0)
    return found[0] if found and found[1] == len(spelling) else None
