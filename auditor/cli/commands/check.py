"""`mpe-audit check`"""

from __future__ import annotations

import argparse
import io
import sys
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import Future
from pathlib import Path
from typing import IO

from auditor.cli.configuration import configure, reviewed_settings
from auditor.cli.streams import Source, console_for
from auditor.errors import UnreadableError, UsageError
from auditor.outcome import exit_code_of
from auditor.output import refuse_bad_output, whole_file
from auditor.pipeline import audit_bytes
from auditor.render.evidence import Evidence, evidence_for
from auditor.report import Report, unreadable
from auditor.settings import Settings
from auditor.workers.pool import Pool, usable_cores

Audited = tuple[Report, Sequence[Evidence]]
_FORMAT_BY_SUFFIX = {".json": "json", ".html": "html", ".htm": "html", ".md": "markdown", ".csv": "csv"}
_ADVICE_BY_SUFFIX = {
    ".pdf": "write .html and print that from a browser, or mark up the report itself with `mpe-audit annotate`",
    **dict.fromkeys((".doc", ".docx", ".odt", ".rtf"), "write .html or .md, and open that in a word processor"),
    **dict.fromkeys((".xls", ".xlsx", ".ods", ".parquet"), "write .csv, or use `mpe-audit scan` and `export`"),
    **dict.fromkeys((".png", ".jpg", ".jpeg", ".xml", ".zip"), "write .html, .md, .csv, .json or .txt"),
}


def run(arguments: argparse.Namespace) -> int:
    configuration, output = configure(arguments), arguments.output
    settings = reviewed_settings(configuration, arguments)
    form = arguments.format or _format_for(output)
    if output:
        refuse_bad_output(output, filter(None, [*arguments.files, arguments.review]))
    sources = {name: Source.named(name, settings.limits) for name in dict.fromkeys(arguments.files)}
    with Pool(min(configuration.jobs or usable_cores(), len(sources)), settings.limits) as pool:
        audited = _audit_all([sources[name] for name in arguments.files], settings, form == "html", pool)
        stream = io.StringIO() if output else sys.stdout
        reports = _write(audited, form, arguments.verbose, stream)
    if isinstance(stream, io.StringIO) and output:
        with whole_file(output) as file:
            file.write(stream.getvalue().encode("utf-8-sig" if form == "csv" else "utf-8", "backslashreplace"))
        _say_written(reports, str(output))
    return 0 if configuration.exit_zero else exit_code_of(reports, configuration.fail_on)


def _format_for(output: Path | None) -> str:
    suffix = output.suffix.lower() if output else ""
    if suffix in _ADVICE_BY_SUFFIX:
        raise UsageError(f"cannot write {output}: `check` makes no {suffix} file; {_ADVICE_BY_SUFFIX[suffix]}")
    return _FORMAT_BY_SUFFIX.get(suffix, "terminal")


def _audit_all(sources: Sequence[Source], settings: Settings, with_evidence: bool, pool: Pool) -> Iterator[Audited]:
    futures = [pool.submit(_audit, source, settings, with_evidence) for source in sources]
    return (_awaited(source, future, pool) for source, future in zip(sources, futures, strict=True))


def _awaited(source: Source, future: Future[Audited], pool: Pool) -> Audited:
    try:
        return pool.result(future)
    except UnreadableError as error:
        report = unreadable(source.name, str(error))
        return report, evidence_for(report)


def _audit(source: Source, settings: Settings, with_evidence: bool) -> Audited:
    data = source.read(settings.limits)
    report = audit_bytes(data, source.name, settings)
    if not with_evidence or not any(finding.place and finding.place.box for finding in report.findings):
        return report, evidence_for(report) if with_evidence else ()
    from auditor.render.pages import page_pictures

    with page_pictures(data, settings) as pictures:
        return report, evidence_for(report, pictures)


def _write(audited: Iterable[Audited], form: str, verbose: bool, stream: IO[str]) -> list[Report]:
    if form == "terminal":
        return _print_as_they_come(audited, verbose, stream)
    whole = list(audited)
    reports = [report for report, _ in whole]
    if form == "html":
        from auditor.render.html import report_page

        stream.write(report_page(whole))
    else:
        from auditor.render import records, rows
        from auditor.render.letter import markdown

        stream.write({"json": records.to_json, "markdown": markdown.to_markdown, "csv": rows.to_csv}[form](reports))
    return reports


def _print_as_they_come(audited: Iterable[Audited], verbose: bool, stream: IO[str]) -> list[Report]:
    from auditor.render.terminal import print_report, print_tally

    console, reports = console_for(stream), list[Report]()
    for report, _ in audited:
        if reports and (report.findings or reports[-1].findings or report.verified < len(report.results) or verbose):
            console.print()
        print_report(console, report, verbose)
        reports.append(report)
    if len(reports) > 1:
        print_tally(console, reports)
    return reports


def _say_written(reports: Sequence[Report], output: str) -> None:
    from auditor.render import phrases

    outcome = phrases.tally(reports) if len(reports) > 1 else f"{reports[0].status}: {phrases.conclusion(reports[0])}"
    print(phrases.printable(f"Wrote {output} ({outcome})"), file=sys.stderr)
