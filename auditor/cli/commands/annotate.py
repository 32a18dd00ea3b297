"""`mpe-audit annotate`"""

from __future__ import annotations

import argparse

from auditor.cli.configuration import configure
from auditor.cli.streams import Source
from auditor.errors import UnreadableError, UsageError
from auditor.ingest.reading import is_pdf, read_document
from auditor.outcome import exit_code_of
from auditor.output import refuse_bad_output, whole_file
from auditor.pipeline import exhibits_of, job_for, report_on
from auditor.render import phrases
from auditor.render.annotation import Copy, annotated
from auditor.report import Report
from auditor.settings import Settings
from auditor.workers.pool import Pool


def run(arguments: argparse.Namespace) -> int:
    configuration = configure(arguments)
    settings = configuration.settings
    refuse_bad_output(arguments.output, [arguments.file])
    source = Source.named(arguments.file, settings.limits)
    try:
        with Pool(1, settings.limits) as pool:
            report, copy = pool.run(_annotate, source, settings)
    except UnreadableError as error:
        raise UsageError(f"cannot annotate {source.name}: {error}") from None
    with whole_file(arguments.output) as stream:
        stream.write(copy.data)
    outcome = f"{report.status}: {phrases.conclusion(report)}"
    print(
        phrases.printable(
            f"Wrote {arguments.output} with {phrases.counted(copy.annotations, 'annotation')} ({outcome})"
        )
    )
    for caveat in copy.caveats:
        print(caveat)
    return 0 if configuration.exit_zero else exit_code_of([report], configuration.fail_on)


def _annotate(source: Source, settings: Settings) -> tuple[Report, Copy]:
    data = source.read(settings.limits)
    if not is_pdf(data):
        raise UnreadableError("it is not a PDF (`check --format html` shows the findings of any file in place)")
    document = read_document(data, job_for(settings))
    report = report_on(source.name, document, exhibits_of(document, settings), settings)
    return report, annotated(data, report, settings.password)
