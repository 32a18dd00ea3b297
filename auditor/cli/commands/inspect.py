"""`mpe-audit inspect`"""

from __future__ import annotations

import argparse
import sys

from auditor.cli.configuration import configure
from auditor.cli.streams import Source, console_for
from auditor.errors import UnreadableError, UsageError
from auditor.ingest.reading import read_document
from auditor.pipeline import exhibits_of, job_for, report_on
from auditor.render.inspection import inspection_json, inspection_of, print_inspection
from auditor.render.records import Record
from auditor.settings import Settings
from auditor.workers.pool import Pool


def run(arguments: argparse.Namespace) -> int:
    settings = configure(arguments).settings
    source = Source.named(arguments.file, settings.limits)
    try:
        with Pool(1, settings.limits) as pool:
            inspection = pool.run(_inspect, source, settings)
    except UnreadableError as error:
        raise UsageError(f"cannot read {source.name}: {error}") from None
    if arguments.format == "json":
        sys.stdout.write(inspection_json(inspection))
    else:
        print_inspection(console_for(), inspection)
    return 0


def _inspect(source: Source, settings: Settings) -> Record:
    document = read_document(source.read(settings.limits), job_for(settings))
    exhibits = exhibits_of(document, settings)
    return inspection_of(report_on(source.name, document, exhibits, settings), exhibits)
