"""Flags and `mpe-audit.toml` to settings. Flags win."""

from __future__ import annotations

import argparse
import math
import tomllib
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import Any

from auditor.cli.arguments import RULES, SEVERITIES, TIERS
from auditor.errors import UsageError, require_known
from auditor.pipeline import options_for
from auditor.settings import Limits, Settings

FILE_NAME = "mpe-audit.toml"
_LIMITS = {field.name.replace("_", "-"): int if field.type == "int" else float for field in fields(Limits)}
_CHOICES = {"rules": RULES, "tier": TIERS, "fail-on": SEVERITIES}
_KEYS: dict[str, type] = {
    "tolerance": float,
    "jobs": int,
    **dict.fromkeys(_CHOICES, str),
    **dict.fromkeys(("assume", "ignore", "include", "exclude"), list),
    **dict.fromkeys(("ocr", "all-pages", "exit-zero"), bool),
    **_LIMITS,
}
_KINDS = {float: "a number", int: "a whole number", str: "a string", list: "a list of strings", bool: "true or false"}


@dataclass(frozen=True, slots=True)
class Configuration:
    settings: Settings
    fail_on: str
    exit_zero: bool
    jobs: int | None
    include: tuple[str, ...]
    exclude: tuple[str, ...]


def configure(arguments: argparse.Namespace) -> Configuration:
    path = arguments.config or _nearest_file()
    stored = _read(path) if path else {}
    flags = {key: value for key in _KEYS if (value := getattr(arguments, key.replace("-", "_"), None)) is not None}
    if "assume" in flags:
        given = {_name_in(assumption) for assumption in flags["assume"]}
        flags["assume"] += [kept for kept in stored.get("assume", ()) if _name_in(kept) not in given]
    return _configuration(stored | flags, arguments.password)


def reviewed_settings(configuration: Configuration, arguments: argparse.Namespace) -> Settings:
    return replace(configuration.settings, review=arguments.review, reviews=arguments.reviews)


def _name_in(assumption: str) -> str:
    return assumption.partition("=")[0].strip()


def _nearest_file() -> Path | None:
    here = Path.cwd()
    return next((folder / FILE_NAME for folder in (here, *here.parents) if (folder / FILE_NAME).is_file()), None)


def _read(path: Path) -> dict[str, Any]:
    try:
        values = tomllib.loads(path.read_text(encoding="utf-8-sig"))
        for key, value in values.items():
            require_known("key", key, list(_KEYS))
            if not _is_of_kind(value, _KEYS[key]):
                raise UsageError(f"{key} must be {_KINDS[_KEYS[key]]}, not {value!r}")
            if key in _CHOICES:
                require_known(key, value, _CHOICES[key])
        _configuration(values, None)
    except OSError as error:
        raise UsageError(f"cannot read the settings {path}: {error.strerror}") from None
    except UnicodeError:
        raise UsageError(f"{path}: save it as UTF-8") from None
    except (tomllib.TOMLDecodeError, UsageError) as error:
        raise UsageError(f"{path}: {error}") from None
    return values


def _is_of_kind(value: object, kind: type) -> bool:
    if isinstance(value, list):
        return kind is list and all(isinstance(item, str) for item in value)
    return type(value) is kind or (kind is float and type(value) is int)


def _configuration(values: dict[str, Any], password: str | None) -> Configuration:
    for key in (*_LIMITS, "jobs"):
        if key in values and not 0 < values[key] < math.inf:
            raise UsageError(f"{key} must be above zero, not {values[key]}")
    limits: dict[str, Any] = {key.replace("-", "_"): values[key] for key in _LIMITS if key in values}
    defaults = Settings()
    settings = Settings(
        tolerance=float(values.get("tolerance", defaults.tolerance)),
        rules=values.get("rules"),
        tier=values.get("tier"),
        assume=tuple(values.get("assume", ())),
        ignore=tuple(code.strip() for codes in values.get("ignore", ()) for code in codes.split(",")),
        password=password,
        ocr=values.get("ocr", defaults.ocr),
        all_pages=values.get("all-pages", defaults.all_pages),
        limits=Limits(**limits),
    )
    options_for(settings)
    return Configuration(
        settings,
        fail_on=values.get("fail-on", "error"),
        exit_zero=values.get("exit-zero", False),
        jobs=values.get("jobs"),
        include=tuple(values.get("include", ())),
        exclude=tuple(values.get("exclude", ())),
    )
