"""Self-contained pages: one for the files of a check, and one for an archive."""

from __future__ import annotations

import base64
import hashlib
from collections.abc import Iterable, Sequence
from importlib.resources import files

import jinja2
from markupsafe import Markup

from auditor.checks.catalogue import CAUSES, CODES
from auditor.render import phrases, plot
from auditor.render.evidence import Evidence
from auditor.render.records import Record, place_of
from auditor.render.rows import gravest, is_doubt, overview, standing
from auditor.report import Report
from auditor.version import __version__

_FINDINGS_PER_ROW = 20


def report_page(reports: Sequence[tuple[Report, Sequence[Evidence]]]) -> str:
    return _page("report", reports=reports, tally=phrases.tally([report for report, _ in reports]))


def archive_page(records: Iterable[Record], name: str) -> str:
    """`records` come worst first, and the page opens in that order."""
    meanings = {code: entry.meaning for code, entry in CODES.items()} | CAUSES
    return _page("archive", name=name, data={"rows": [_archive_row(r) for r in records], "meanings": meanings})


def _archive_row(record: Record) -> Record:
    summary, findings = overview(record), standing(record)
    return {
        "path": phrases.printable(record["path"]),
        **record["identity"],
        **{key: summary[key] for key in ("status", "errors", "doubts", "dismissed", "outdated")},
        "warnings": summary["warnings"] - summary["doubts"],
        "unchecked": summary["results_unchecked"],
        "results": phrases.results(record["outcomes"]),
        "corrected": summary["corrected_checks"],
        "changed": any(finding["verdict_changed"] for finding in gravest(record)),
        "understated": summary["understated_by"],
        "codes": summary["codes"].split(),
        "causes": sorted({finding["cause"] for finding in findings if finding["cause"]}),
        "findings": [
            ["doubt" if is_doubt(f) else f["severity"], f["code"], str(place_of(f["place"]) or ""), f["message"]]
            for f in findings[:_FINDINGS_PER_ROW]
        ],
        "more": max(len(findings) - _FINDINGS_PER_ROW, 0),
    }


def _page(name: str, /, **values: object) -> str:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("auditor.render"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=_shown,
    )
    script = _asset(f"{name}.js")
    return environment.get_template(f"{name}.html").render(
        values,
        style=Markup("".join(_asset(f"{part}.css") for part in ("tones", "page", "evidence", name))),
        script=Markup(script),
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        phrases=phrases,
        plot=plot,
        codes=CODES,
        version=__version__,
    )


def _shown(value: object) -> object:
    is_report_text = isinstance(value, str) and not isinstance(value, Markup)
    return phrases.printable(str(value).replace("\t", "    ")) if is_report_text else value


def _asset(name: str) -> str:
    return (files("auditor.render") / "templates" / name).read_text(encoding="utf-8")
