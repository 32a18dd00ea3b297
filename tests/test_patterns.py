"""No pattern backtracks without bound: each is run on long runs of the characters that it is made of."""

import importlib
import pkgutil
import re

import regex

import auditor
from auditor.datafiles import Patterns

RUNS = ["1", "1.", "1 ", " ", "\n", "a", "a ", "A", "(", "-", "= ", "$", "<", "*", "\\", "{", "/", "1,", "m", "|", "x1"]


def patterns():
    for module in pkgutil.walk_packages(auditor.__path__, "auditor."):
        if module.name.startswith(
            ("auditor.figures", "auditor.layouts", "auditor.cues", "auditor.readings", "auditor.ingest")
        ):
            for name, value in vars(importlib.import_module(module.name)).items():
                if isinstance(value, Patterns):
                    yield from (getattr(value, key) for key in value.sources)
                for own in value.values() if isinstance(value, dict) and name[:2] != "__" else [value]:
                    if isinstance(own, regex.Pattern | re.Pattern) and isinstance(own.pattern, str):
                        yield regex.compile(own.pattern, own.flags & regex.I)


def test_no_pattern_is_exponential():
    """Forty repeats take microseconds, or for ever."""
    found = set(patterns())
    assert len(found) > 100
    for pattern in found:
        for run in RUNS:
            pattern.findall(run * 40 + "\0", timeout=60)
