"""Real exhibits from ../shared, against other readers of PDFs, and as scans."""

from __future__ import annotations

import io
import math
import shutil
import subprocess
import time
from collections import Counter
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import pdfplumber
from PIL import Image

from auditor import Check, Report, Settings, Severity
from auditor.ingest import ocr
from auditor.ingest.reading import read_document
from auditor.pipeline import audit_bytes, job_for
from benchmarks.measuring import Row, command, compared, fastest

FOLDERS = [Path(__file__).parents[2] / "shared" / "filings" / name for name in ("pdf", "harder", "sealed")]
_LONGEST_EXHIBIT = 20  # pages; a longer file is a whole test report
_NO_OCR = Settings(ocr=False)


def plumb(data: bytes) -> None:
    with pdfplumber.open(io.BytesIO(data)) as pdf:
        for page in pdf.pages:
            page.extract_text()
            page.extract_tables()
            page.close()


def _exhibits() -> list[Path]:
    paths = [path for folder in FOLDERS for path in sorted(folder.glob("*.pdf"))]
    if not paths or not shutil.which("pdftotext"):
        print("| real exhibits | | not measured | they need ../shared and poppler-utils |")
        return []
    return [path for path in paths if _pages(path) <= _LONGEST_EXHIBIT]


def _pages(path: Path) -> int:
    with pdfplumber.open(path) as pdf:
        return len(pdf.pages)


def exhibits(folder: Path) -> Iterator[Row]:
    if not (paths := _exhibits()):
        return
    times = []
    for path in paths:
        data = path.read_bytes()
        ours = partial(audit_bytes, data, "file", _NO_OCR), partial(read_document, data, job_for(_NO_OCR))
        others = partial(plumb, data), command("pdftotext", "-layout", path, "-"), command("pdftotext", "-v")
        times.append(fastest(*ours, *others, rounds=4))
    audit, ingest, plumber, poppler, start_up = (sum(own) / len(paths) for own in zip(*times, strict=True))
    name = f"{len(paths)} real exhibits"
    yield compared(f"{name} against pdfplumber", "4× faster", audit, plumber, speed_up=True)
    yield compared(f"{name} against `pdftotext -layout`", "at most 8×", audit, poppler)
    yield compared("the same, with its start-up taken off", "", audit, poppler - start_up)
    yield "share of ingest in those audits", "", f"{ingest / audit:.0%}", f"{ingest:.3f} s of {audit:.3f} s"


def scans(folder: Path) -> Iterator[Row]:
    if obstacle := ocr.why_unavailable(Settings()):
        yield "scans", "", "not measured", obstacle
        return
    counts: Counter[str] = Counter()
    seconds = 0.0
    for path in _exhibits():
        original, copy = audit_bytes(path.read_bytes(), "file", _NO_OCR), scanned(path, folder)
        started = time.process_time()
        counts += agreement(original, audit_bytes(copy, "scan", Settings()))
        seconds += time.process_time() - started
        counts["pages"] += _pages(path)
    if counts:
        yield "scans: results kept", "", f"{counts['kept']} of {counts['results']}", ""
        as_errors = f"{counts['flagged']} as errors"
        yield "scans: errors raised with the right value", "all", f"{counts['raised']} of {counts['errors']}", as_errors
        yield "scans: files with an error that the original has not", "0", str(counts["false"]), ""
        yield "scans: OCR of a page", "", f"{seconds / counts['pages']:.1f} s", f"{counts['pages']} pages"


def scanned(path: Path, folder: Path) -> bytes:
    subprocess.run(["pdftoppm", "-r", "200", "-gray", path, folder / path.stem], check=True)
    first, *others = (Image.open(page) for page in sorted(folder.glob(f"{path.stem}-*.pgm")))
    stream = io.BytesIO()
    first.save(stream, "PDF", save_all=True, append_images=others, resolution=200, quality=90)
    return stream.getvalue()


def agreement(original: Report, scan: Report) -> Counter[str]:
    """How much of what was verified in the original is found in its scan, with the same stated and right values."""

    def found(check: Check, among: list[Check]) -> bool:
        values = (own.recomputed or own.suspected for own in among if own.stated == check.stated)
        return any(value and math.isclose(value, check.recomputed or 0, rel_tol=0.03) for value in values)

    results = [check for check in original.results if check.recomputed is not None]
    errors, flagged = ([check for check in own.checks if check.status == "mismatch"] for own in (original, scan))
    doubted = [check for check in scan.checks if check.suspected is not None]
    before, after = ({one.code for one in own.findings if one.severity is Severity.ERROR} for own in (original, scan))
    return Counter(
        results=len(results),
        kept=sum(found(check, list(scan.checks)) for check in results),
        errors=len(errors),
        raised=sum(found(check, flagged + doubted) for check in errors),
        flagged=sum(found(check, flagged) for check in errors),
        false=int(bool(after - before) or not all(found(check, errors) for check in flagged)),
    )
