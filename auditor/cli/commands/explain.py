"""`mpe-audit explain`"""

from __future__ import annotations

import argparse

from auditor.cli.streams import console_for
from auditor.render.explanation import print_explanation


def run(arguments: argparse.Namespace) -> int:
    print_explanation(console_for(), arguments.code)
    return 0
