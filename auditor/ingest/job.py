"""What a format's reader is told besides the bytes."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass

from auditor.errors import UnreadableError
from auditor.settings import MEGABYTE, Settings

PageSelector = Callable[[Sequence[str]], Collection[int]]


@dataclass(frozen=True, slots=True)
class Job:
    """`select_pages` picks, from the raw text of each page, the indices of those worth laying out.

    `every_picture` has OCR read the pictures that are called limits, too.
    """

    settings: Settings
    select_pages: PageSelector = lambda texts: range(len(texts))
    every_picture: bool = False


def refuse_over(amount: float, limit: float, what: str, flag: str) -> None:
    if amount > limit:
        raise UnreadableError(f"{what} is over the limit of {limit:g} ({flag} raises it)")


def refuse_long_text(characters: int, settings: Settings) -> None:
    size = characters / MEGABYTE
    refuse_over(size, settings.limits.max_text_mb, f"the text, {size:.3g} MB,", "--max-text-mb")
