"""Write the files that come from the code: `python scripts/regenerate.py [ROOT]`."""

from __future__ import annotations

import subprocess
import sys
from pathlib import Path

from auditor.render.explanation import findings_page

PROJECT = Path(__file__).resolve().parents[1]
_FORMATS = {"terminal": "corpus.txt", "json": "corpus.json", "markdown": "corpus.md"}


def regenerate(root: Path) -> None:
    for folder in ("docs", "reports"):
        (root / folder).mkdir(exist_ok=True)
    (root / "docs" / "findings.md").write_bytes(findings_page().encode())
    samples = sorted(
        f"corpus/{path.name}" for path in (PROJECT / "corpus").iterdir() if path.suffix in (".pdf", ".txt")
    )
    for form, name in _FORMATS.items():
        options = ["--exit-zero", "--format", form, "--output", str(root / "reports" / name)]
        subprocess.run([sys.executable, "-m", "auditor", "check", *samples, *options], cwd=PROJECT, check=True)


if __name__ == "__main__":
    regenerate(Path(sys.argv[1]).resolve() if len(sys.argv) > 1 else PROJECT)
