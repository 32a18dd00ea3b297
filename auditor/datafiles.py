"""The tables of words, units and weights that ship beside the code."""

from __future__ import annotations

import tomllib
from pathlib import Path
from typing import Any


def load(name: str) -> dict[str, Any]:
    """A TOML file, by its path within the package."""
    return tomllib.loads((Path(__file__).parent / name).read_text(encoding="utf-8"))
