"""The `mpe-audit` command. It parses arguments and calls the rest."""

from auditor.cli.entry import main

__all__ = ["main"]
