"""`mpe-audit scan`"""

from __future__ import annotations

import argparse
import os
import sys

from auditor.archive.auditing import recipe_of
from auditor.archive.database import for_scanning, own_files
from auditor.archive.runners import cluster_runner, local_runner
from auditor.archive.scanning import Scan
from auditor.archive.store import Store
from auditor.archive.walking import Walk
from auditor.cli.configuration import configure
from auditor.cli.streams import console_for
from auditor.errors import UsageError
from auditor.outcome import exit_code
from auditor.render.progress import progress_bar
from auditor.render.summary import print_summary
from auditor.review.saved.files import Folder
from auditor.workers.pool import usable_cores


def run(arguments: argparse.Namespace) -> int:
    configuration = configure(arguments)
    settings = configuration.settings
    for path in arguments.paths:
        if not os.path.lexists(path):
            raise UsageError(f"cannot scan {path}: no such file or folder")
    reviews = Folder.existing(arguments.reviews).read_all() if arguments.reviews else {}
    own = own_files(arguments.db) | ({str(arguments.reviews.resolve())} if arguments.reviews else set())
    walk = Walk(arguments.paths, settings.limits, configuration.include, configuration.exclude, own)
    if next(iter(walk), None) is None:
        raise UsageError(f"no file to scan in {', '.join(arguments.paths)}")
    if arguments.scheduler:
        workers = cluster_runner(arguments.scheduler, settings)
    else:
        workers = local_runner(configuration.jobs or usable_cores(), settings)
    with for_scanning(arguments.db) as connection:
        store = Store(connection, recipe_of(settings), reviews)
        with workers as runner, progress_bar(console_for(sys.stderr), lambda: sum(1 for _ in walk)) as advance:
            scan = Scan(store, runner, advance)
            scan.run(walk)
        summary = store.summary()
    print_summary(console_for(), summary, scan.work)
    severities = {severity for severity, *_ in summary.codes}
    return 0 if configuration.exit_zero else exit_code(summary.statuses, severities, configuration.fail_on)
