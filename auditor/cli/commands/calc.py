"""`mpe-audit calc`"""

from __future__ import annotations

import argparse

from auditor.calculator import calculate
from auditor.cli.streams import console_for
from auditor.render.terminal import print_lines
from auditor.rf.limits import Rules, Tier

_FIGURES = ("power", "gain", "distance", "frequency", "loss", "duty")


def run(arguments: argparse.Namespace) -> int:
    typed = {name: text for name in _FIGURES if (text := getattr(arguments, name)) is not None}
    rules = Rules.ISED_5 if arguments.rules == "ised" else Rules(arguments.rules)
    working = calculate(typed, rules, Tier(arguments.tier))
    print_lines(console_for(), working.lines, 15)
    return 0 if working.complies else 1
