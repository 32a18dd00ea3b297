"""What the user can set for an audit."""

from __future__ import annotations

import os
from dataclasses import dataclass, field

from auditor.corrections import Correction

MEGABYTE = 1_000_000


@dataclass(frozen=True, slots=True, kw_only=True)
class Limits:
    """Past one of these a file is refused. `timeout`, `ocr_timeout` and `max_memory_mb` bind the command only."""

    max_file_mb: float = 200
    max_pages: int = 2000
    max_unpacked_mb: float = 200
    max_text_mb: float = 20
    max_megapixels: float = 100
    max_depth: int = 50
    max_memory_mb: float = 1000
    timeout: float = 120
    ocr_timeout: float = 60


@dataclass(frozen=True, slots=True, kw_only=True)
class Settings:
    """Options of an audit; each has the meaning of the flag of the same name. `tolerance` is in percent."""

    tolerance: float = 2.0
    rules: str | None = None
    tier: str | None = None
    assume: tuple[str, ...] = ()
    ignore: tuple[str, ...] = ()
    password: str | None = field(default=None, repr=False)
    ocr: bool = True
    all_pages: bool = False
    limits: Limits = Limits()
    corrections: tuple[Correction, ...] = ()
    review: str | os.PathLike[str] | None = None
    reviews: str | os.PathLike[str] | None = None
