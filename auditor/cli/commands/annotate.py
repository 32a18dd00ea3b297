"""`mpe-audit annotate`"""

from __future__ import annotations

import argparse

from auditor.cli.configuration import configure, reviewed_settings
from auditor.cli.streams import Source
from auditor.errors import UnreadableError, UsageError
from auditor.ingest.reading import is_pdf, read_document
from auditor.outcome import exit_code_of
from auditor.output import refuse_bad_output, whole_file
from auditor.pipeline import audit_reviewed, job_for
from auditor.render import phrases
from auditor.render.annotation import Copy, annotated
from auditor.report import Report
from auditor.review.saved.files import review_for
from auditor.settings import Settings
from auditor.workers.pool import Pool


def run(arguments: argparse.Namespace) -> int:
    configuration = configure(arguments)
    settings = reviewed_settings(configuration, arguments)
    refuse_bad_output(arguments.output, filter(None, [arguments.file, arguments.review]))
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
    saved, document = review_for(data, source.name, settings), read_document(data, job_for(settings))
    report = audit_reviewed(source.name, document, settings, saved)
    return report, annotated(data, report, settings.password)
