"""`mpe-audit completion`"""

from __future__ import annotations

import argparse

import shtab

from auditor.checks.catalogue import CODES
from auditor.cli.arguments import build_parser
from auditor.render.explanation import NAMES


def run(arguments: argparse.Namespace) -> int:
    parser = build_parser()
    _add_hints(parser)
    print(shtab.complete(parser, arguments.shell))
    return 0


def _add_hints(parser: argparse.ArgumentParser) -> None:
    for action in parser._actions:
        if isinstance(action.choices, dict):
            for command in action.choices.values():
                _add_hints(command)
        elif action.metavar in ("FILE", "PATH", "DB"):
            vars(action)["complete"] = shtab.FILE
        elif action.metavar == "CODE":
            action.choices = [*CODES] if action.option_strings else list(NAMES)
