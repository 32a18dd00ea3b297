"""Errors whose message is written for the user."""

from collections.abc import Sequence
from difflib import get_close_matches


class UnreadableError(Exception):
    """A file cannot be read. The message gives the cause; the caller adds the file's name."""


class UsageError(Exception):
    """The command, a setting or an output path is wrong."""


def require_known(what: str, name: str | None, known: Sequence[str]) -> None:
    if name is not None and name not in known:
        close = get_close_matches(name, known, 1)
        advice = f"did you mean '{close[0]}'?" if close else f"choose from {', '.join(known)}"
        raise UsageError(f"unknown {what} {name!r}: {advice}")
