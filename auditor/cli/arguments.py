"""The commands and their flags. A flag that is not given is None, so that a settings file can fill it in."""

from __future__ import annotations

import argparse
import re
import sys
from collections.abc import Callable, Sequence
from dataclasses import fields
from pathlib import Path
from typing import Any, NoReturn

from auditor.outcome import USAGE_ERROR
from auditor.settings import Limits
from auditor.version import __version__

RULES = ("fcc", "ised", "ised-4", "ised-5", "ised-6", "icnirp", "icnirp-2020", "icnirp-2020-local")
TIERS = ("general", "occupational")
SEVERITIES = ("error", "warning", "note")
FORMATS = ("terminal", "json", "html", "markdown", "csv")
_LIMITS = {
    "max_file_mb": "size of a file",
    "max_pages": "pages of a file",
    "max_unpacked_mb": "unpacked size of a DOCX or XLSX",
    "max_text_mb": "size of a file's text",
    "max_megapixels": "size of an image",
    "max_depth": "brackets nested in an equation",
    "max_memory_mb": "memory for one file",
    "timeout": "seconds for one file, OCR aside",
    "ocr_timeout": "seconds for OCR of one page",
}
_FIGURE_FLAGS = (
    *("--power", "--gain", "--eirp", "--erp", "--field-strength", "--test-distance", "--distance", "--frequency"),
    *("--loss", "--duty", "--diameter", "--efficiency", "--height"),
)
_UNIT = re.compile(r"dB[id]?|[cm]?m|in|ft|[kMG]Hz|%", re.I)
_REVIEWS = "apply to each file its review, if this folder has one"
_EXIT_CODES = """exit codes, the first that applies:
  1 discrepancies   2 unreadable, or wrong usage   3 incomplete or no calculation   0 clean"""
_EXAMPLES = {
    "": [
        "serve",
        "check report.pdf",
        "check report.pdf --output audit.html",
        "scan filings/ --db scan.db",
        "explain result-mismatch",
    ],
    "check": [
        "check report.pdf draft.docx",
        "check report.pdf --format html --output audit.html",
        "check report.pdf --format markdown --ignore pi-approximation",
        "check draft.xlsx --assume distance=20cm --fail-on warning",
    ],
    "serve": ["serve", "serve report.pdf", "serve filings/ --include '*.pdf' --reviews reviews/", "serve scan.db"],
    "inspect": ["inspect report.pdf", "inspect report.pdf --format json"],
    "annotate": ["annotate report.pdf --output marked.pdf"],
    "scan": ["scan filings/ more.zip --db scan.db --include '*.pdf'", "scan filings/ --db scan.db --jobs 8"],
    "export": ["export scan.db --output archive.html", "export scan.db --output findings.xlsx --table findings"],
    "explain": ["explain", "explain limit-mismatch", "explain dbi-as-numeric", "explain incomplete"],
    "calc": [
        "calc --power 18.4dBm --gain 1.8dBi --distance 20cm --frequency 2437MHz",
        "calc --power 2W --gain -1dBd --duty 12.5% --distance 20cm --frequency 824-849MHz --rules ised",
        "calc --power 60W --gain 2.2dBi --duty 10% --distance 6ft --frequency 29MHz --reflection ground",
        "calc --power 2.17W --gain 49.2dBi --diameter 2.4m --frequency 14.2GHz",
        "calc --method sar-exclusion --power 6dBm --distance 5mm --frequency 2480MHz",
        "calc --method exemption --field-strength 96.7dBuV/m --distance 5mm --frequency 2480MHz",
    ],
    "completion": [
        "completion bash > ~/.local/share/bash-completion/completions/mpe-audit",
        "completion zsh > ~/.zfunc/_mpe-audit",
    ],
}


class _Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        # Without abbreviations, a new flag can never break a script.
        super().__init__(allow_abbrev=False, formatter_class=argparse.RawDescriptionHelpFormatter, **options)

    def _parse_optional(self, arg_string: str) -> Any:
        is_negative_figure = arg_string[:1] == "-" and arg_string[1:].lstrip(".")[:1].isdigit()  # --gain -2dBi
        return None if is_negative_figure else super()._parse_optional(arg_string)

    def error(self, message: str) -> NoReturn:
        from auditor.render.phrases import printable

        self.exit(USAGE_ERROR, f"{self.prog}: error: {printable(message)}\nTry '{self.prog} --help'.\n")


def parse(argv: Sequence[str] | None) -> argparse.Namespace:
    parser, words = build_parser(), sys.argv[1:] if argv is None else argv
    if not words:
        parser.exit(USAGE_ERROR, parser.format_help())
    return parser.parse_args(_with_units_joined(words))


def _with_units_joined(words: Sequence[str]) -> list[str]:
    """A shell splits `--power 18.4 dBm` at the space."""
    joined: list[str] = []
    flag = ""  # the flag whose value is the last word
    for before, word in zip(["", *words], words, strict=False):
        if word.startswith("--") or word == "-h":
            flag = word.partition("=")[0] if "=" in word else ""
        elif flag in _FIGURE_FLAGS or (
            flag in ("--assume", "--tolerance") and before[-1:].isdigit() and _UNIT.fullmatch(word)
        ):
            joined[-1] += f" {word}"
            continue
        else:
            flag = before if before.startswith("--") else ""
        joined.append(word)
    return joined


def build_parser() -> argparse.ArgumentParser:
    description = "Recompute the figures of RF exposure (MPE) reports and flag what is wrong."
    parser = _Parser(prog="mpe-audit", description=description, epilog=_epilog(""))
    parser.add_argument("--version", action="version", version=f"mpe-audit {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    adders: dict[str, tuple[str, Callable[[argparse.ArgumentParser], None]]] = {
        "check": ("audit reports: PDF, DOCX, XLSX, HTML, CSV, text or scans", _check),
        "serve": ("review reports in the browser: see the page, correct, decide, and write the letter", _serve),
        "inspect": ("show what was read from a report, and why a result is unverified", _inspect),
        "annotate": ("write a copy of a PDF with its faulty figures highlighted", _annotate),
        "scan": ("audit folders and ZIP files into a database, and list the worst reports", _scan),
        "export": ("write a scan's results as a table or a web page", _export),
        "explain": ("give the meaning of a finding or a status, and what to do about it", _explain),
        "calc": ("print the right working for one transmitter", _calc),
        "completion": ("print a completion script for a shell", _completion),
    }
    for name, (summary, add_flags) in adders.items():
        sentence = f"{summary[0].upper()}{summary[1:]}."
        add_flags(commands.add_parser(name, help=summary, description=sentence, epilog=_epilog(name)))
    return parser


def _epilog(command: str) -> str:
    examples = "examples:\n" + "\n".join(f"  mpe-audit {line}" for line in _EXAMPLES[command])
    return f"{examples}\n\n{_EXIT_CODES}" if command in ("check", "scan", "annotate") else examples


def _check(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help="a report; - is standard input")
    parser.add_argument("--format", choices=FORMATS, help="default: by the name of --output, else terminal")
    parser.add_argument("-o", "--output", type=Path, metavar="FILE", help="write here, whole or not at all")
    parser.add_argument("-v", "--verbose", action="store_true", help="list every check, not only the findings")
    _review_flags(parser)
    _jobs(parser)
    _exit_flags(parser)
    _audit_flags(parser)


def _serve(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("subject", nargs="?", type=Path, metavar="PATH", help="a report, a folder or the database of a scan")
    add("--port", type=int, default=0, metavar="N", help="on this machine only (default: 0, which takes a free one)")
    add("--no-browser", action="store_true", help="only print the address")
    add("--reviews", type=Path, metavar="PATH", help="the folder to save reviews in (default: in your data folder)")
    _walk_flags(parser)
    _jobs(parser)
    _audit_flags(parser)


def _inspect(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a report; - is standard input")
    parser.add_argument("--format", choices=FORMATS[:2], default="terminal")
    _audit_flags(parser)


def _annotate(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a PDF")
    parser.add_argument("-o", "--output", type=Path, metavar="FILE", required=True, help="the copy to write")
    _review_flags(parser)
    _exit_flags(parser)
    _audit_flags(parser)


def _scan(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("paths", nargs="+", metavar="PATH", help="a folder, a ZIP file or a report")
    parser.add_argument("--db", type=Path, metavar="FILE", required=True, help="the results; a scan resumes from it")
    _walk_flags(parser)
    parser.add_argument("--reviews", type=Path, metavar="PATH", help=_REVIEWS)
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run on the Dask cluster that has this scheduler")
    _jobs(parser)
    _exit_flags(parser)
    _audit_flags(parser)


def _export(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("db", type=Path, metavar="DB", help="the database of a scan")
    formats = "its name picks the format: .csv, .xlsx, .parquet, .jsonl or .html"
    parser.add_argument("-o", "--output", type=Path, metavar="FILE", required=True, help=formats)
    parser.add_argument(
        "--table", choices=("reports", "checks", "findings"), default="reports", help="default: reports"
    )


def _explain(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "code", nargs="?", metavar="CODE", help="a finding code, cause, status or witness; without one, list them"
    )


def _calc(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("the source: one of these").add_argument
    add("--power", help="at the antenna or cable: 18.4dBm, 69mW or 17±1dBm")
    add("--eirp", help="20.2dBm or 105mW")
    add("--erp", help="18dBm or 64mW")
    add("--field-strength", dest="measured_field", metavar="FIELD", help="as measured: 96.7dBuV/m")
    add = parser.add_argument_group("other figures").add_argument
    add("--gain", help="1.8dBi, -0.35dBd or 1.51; without a unit it is a numeric gain")
    add("--distance", help="20cm, 0.2m or 8in")
    add("--frequency", required=True, help="2437MHz, or a band: 824-849MHz")
    add("--loss", help="cable loss: 1.5dB")
    add("--duty", help="duty cycle: 50%% or 0.5")
    add("--test-distance", metavar="DISTANCE", help="at which the field was measured (default: 3m)")
    add("--reflection", dest="reflect", choices=("ground", "full"), help="times 2.56 or 4")
    add("--diameter", help="of a dish, for each of its regions: 2.4m")
    add("--efficiency", help="of a dish (default: from its gain)")
    add("--height", help="of a collinear antenna, for the cylindrical model: 3m")
    methods = ("mpe", "sar-exclusion", "exemption")
    parser.add_argument("--method", choices=methods, default="mpe", help="default: mpe, the power density")
    parser.add_argument("--limbs", action="store_true", help="the threshold for hands, wrists and feet")
    parser.add_argument("--rules", choices=RULES, default="fcc", help="default: fcc")
    parser.add_argument("--tier", choices=TIERS, default="general", help="default: general")


def _completion(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("shell", choices=("bash", "zsh", "tcsh"))


def _walk_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--include", action="append", metavar="GLOB", help="audit only these files (repeatable)")
    parser.add_argument("--exclude", action="append", metavar="GLOB", help="skip these files or folders (repeatable)")


def _review_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_mutually_exclusive_group().add_argument
    add("--review", type=Path, metavar="FILE", help="apply the corrections and decisions that `serve` saved here")
    add("--reviews", type=Path, metavar="PATH", help=_REVIEWS)


def _jobs(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("-j", "--jobs", type=int, metavar="N", help="worker processes (default: one for each core)")


def _exit_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--fail-on", choices=SEVERITIES, help="the least severity that exits 1 (default: error)")
    parser.add_argument("--exit-zero", action="store_true", default=None, help="exit 0 whatever is found")


def _audit_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("audit").add_argument
    add("--config", type=Path, metavar="FILE", help="settings (default: the nearest mpe-audit.toml)")
    add("--tolerance", type=percentage, metavar="PERCENT", help="a smaller miss is minor, not a mismatch (default: 2)")
    add("--rules", choices=RULES, help="the limits to apply (default: those that the report cites)")
    add("--tier", choices=TIERS, help="the tier to apply (default: the one that the report names)")
    add("--assume", action="append", metavar="NAME=VALUE", help="a distance, gain, frequency or duty that is left out")
    add("--ignore", action="append", metavar="CODE", help="drop findings with this code (repeatable)")
    add("--password", help="for a locked PDF")
    add("--ocr", action=argparse.BooleanOptionalAction, help="read scans, where OCR is installed (default: yes)")
    add("--all-pages", action="store_true", default=None, help="lay out every page of a long PDF")
    add = parser.add_argument_group("limits: past one, a file is refused").add_argument
    for field in fields(Limits):
        kind = int if field.type == "int" else float
        add(
            f"--{field.name.replace('_', '-')}", type=kind, metavar="N", help=f"{_LIMITS[field.name]} ({field.default})"
        )


def percentage(text: str) -> float:
    return float(text.removesuffix("%"))
