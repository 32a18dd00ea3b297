"""Speed and memory as ratios to baselines in the same run: `python -m benchmarks [PART...]`."""

from __future__ import annotations

import compileall
import shutil
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import auditor
from auditor import Settings
from auditor.ingest.formats.pdf.reader import read_pdf, read_with_pdfminer
from auditor.ingest.job import Job
from auditor.pipeline import audit_bytes
from benchmarks import workloads
from benchmarks.desk import desk
from benchmarks.filings import exhibits, plumb, scans
from benchmarks.measuring import Row, allocated, command, compared, fastest, watched
from benchmarks.release import release

COMMAND = (sys.executable, "-m", "auditor")
SAMPLE = Path(__file__).parents[1] / "corpus" / "cellular-gateway.pdf"


def _audit(data: bytes, settings: Settings | None = None) -> Callable[[], auditor.Report]:
    return partial(audit_bytes, data, "file", settings or Settings())


def documents(folder: Path) -> Iterator[Row]:
    long, short, path = workloads.test_report(100), workloads.exhibit(), folder / "long.pdf"
    path.write_bytes(long)
    some, every = (
        [(c.stated, c.recomputed) for c in _audit(long, Settings(all_pages=a))().checks] for a in (False, True)
    )
    yield (
        "100 pages: checks against reading every page",
        "same",
        "same" if some == every else "DIFFERENT",
        f"{len(some)} checks",
    )
    ours, plumber = fastest(_audit(long), partial(plumb, long), rounds=3)
    yield compared("100 pages against pdfplumber", "10× faster", ours, plumber, speed_up=True)
    if shutil.which("pdftotext"):
        ours, poppler, start_up = fastest(
            _audit(long), command("pdftotext", "-layout", path, "-"), command("pdftotext", "-v")
        )
        yield compared("100 pages against `pdftotext -layout`", "at most 5×", ours, poppler - start_up)
    yield compared(
        "3 pages against pdfplumber", "at most 1×", *fastest(_audit(short), partial(plumb, short), rounds=15)
    )
    readers = (partial(read, short, Job(Settings())) for read in (read_pdf, read_with_pdfminer))
    yield compared("3 pages laid out from PDFium against pdfminer", "2× faster", *fastest(*readers), speed_up=True)
    text = SAMPLE.with_name("sources") / f"{SAMPLE.stem}.md"
    processes = command(*COMMAND, "check", text), command(sys.executable, "-c", "import pandas")
    yield compared("`check` of one text against `import pandas`", "under 1×", *fastest(*processes, rounds=11))


def growth(folder: Path) -> Iterator[Row]:
    inputs: dict[str, tuple[Callable[[int], bytes], int]] = {
        "pages": (workloads.test_report, 50),
        "pages, all about exposure": (
            lambda count: workloads.joined([*map(workloads.exposure_page, range(count))]),
            10,
        ),
        "table rows": (workloads.long_table, 100),
        "characters on a line": (workloads.long_line, 20_000),
    }
    for name, (make, size) in inputs.items():
        small, large = _audit(make(size)), _audit(make(10 * size))
        short, long = fastest(small, large, rounds=3)
        ratios = f"{long / short:.1f}× the time, {allocated(large) / allocated(small):.1f}× the memory"
        yield f"{10 * size:,} against {size:,} {name}", "about 10×", ratios, f"{long:.2f} s against {short:.2f} s"
    numbers, table = _audit(workloads.page_of_numbers(5000)), _audit(workloads.long_table(1000))
    yield compared("a page of 5,000 numbers against 1,000 table rows", "at most 1×", *fastest(numbers, table, rounds=2))


def archive(folder: Path) -> Iterator[Row]:
    def scan(files: Path, db: str, jobs: int) -> tuple[float, int]:
        return watched(*COMMAND, "scan", files, "--db", folder / db, "--jobs", str(jobs))

    files = workloads.fill_archive(folder / "thousand", 1000)
    turns = [(scan(files, f"one-{turn}.db", 1), scan(files, f"two-{turn}.db", 2)) for turn in range(3)]
    (one, _), (two, memory) = (min(own) for own in zip(*turns, strict=True))
    yield compared("1,000 files, 2 workers against 1", "1.8× faster", two, one, speed_up=True)
    (again,) = fastest(command(*COMMAND, "scan", files, "--db", folder / "two-0.db"), rounds=3, clock=time.perf_counter)
    yield compared("the same scan again", "20× faster", again, two, speed_up=True)
    long, long_memory = scan(workloads.fill_archive(folder / "many", 10_000), "many.db", 2)
    yield compared("10,000 files against 1,000, for each thousand", "at most 1.2×", long / 10, two)
    sizes = f"{long_memory / 1e6:.0f} MB against {memory / 1e6:.0f} MB"
    yield "10,000 files against 1,000, peak memory", "at most 1.2×", f"{long_memory / memory:.2f}× the memory", sizes
    yield "database of 10,000 files", "", "", f"{(folder / 'many.db').stat().st_size / 1e6:.0f} MB"


def main() -> None:
    parts = {part.__name__: part for part in (exhibits, documents, growth, release, scans, archive, desk)}
    compileall.compile_dir(Path(auditor.__file__).parent, quiet=1)  # as pip does for an installed package
    print("| work | target | measured | from |\n| --- | --- | --- | --- |")
    with tempfile.TemporaryDirectory() as folder:
        for name in sys.argv[1:] or parts:
            for row in parts[name](Path(folder)):
                print(f"| {' | '.join(row)} |", flush=True)


if __name__ == "__main__":
    main()
