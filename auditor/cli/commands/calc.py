"""`mpe-audit calc`"""

from __future__ import annotations

import argparse

from auditor.calculator import Request, calculate
from auditor.cli.streams import console_for
from auditor.render.terminal import print_lines
from auditor.rf.limits import Rules, Tier
from auditor.rf.roles import Role


def run(arguments: argparse.Namespace) -> int:
    typed = {role: text for role in Role if (text := getattr(arguments, role.value, None)) is not None}
    rules = Rules.ISED_5 if arguments.rules == "ised" else Rules(arguments.rules)
    request = Request(typed, rules, Tier(arguments.tier), arguments.method, arguments.reflect, arguments.limbs)
    working = calculate(request)
    print_lines(console_for(), working.lines, 15)
    return 0 if working.complies else 1
