"""`mpe-audit export`"""

from __future__ import annotations

import argparse

from auditor.archive.exports import export
from auditor.output import refuse_bad_output
from auditor.render.phrases import printable


def run(arguments: argparse.Namespace) -> int:
    refuse_bad_output(arguments.output, [arguments.db])
    export(arguments.db, arguments.output, arguments.table)
    print(printable(f"Wrote {arguments.output}"))
    return 0
