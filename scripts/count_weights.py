"""Count the shares of units in `auditor/cues/data/roles.toml` from labelled filings.

    python scripts/count_weights.py FOLDER...

An example is a figure that a label calls right and that we verify, or one of its inputs. A column counts once, so that
one long table cannot sway a share. A role with too few examples keeps the shares that it has.
"""

from __future__ import annotations

import json
import re
import sys
import tomllib
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path

from auditor import Settings
from auditor.ingest.reading import read_document
from auditor.pipeline import exhibits_of, job_for
from auditor.readings.records import Fact

ROLES = Path(__file__).parents[1] / "auditor" / "cues" / "data" / "roles.toml"
LEAST_EXAMPLES = 60
UNSEEN = 0.2  # of an example, for each unit that may come up


def examples(labels: Path) -> Iterator[tuple[Fact, float]]:
    """Each with its share of its column."""
    right = {claim["value"] for claim in json.loads(labels.read_bytes())["claims"] if claim["verdict"] == "ok"}
    report = next(path for suffix in (".txt", ".pdf") if (path := labels.with_suffix(suffix)).exists())
    settings = Settings(ocr=False)
    for exhibit in exhibits_of(read_document(report.read_bytes(), job_for(settings)), settings):
        found = {
            exhibit.facts[figure]
            for own in exhibit.calculations
            if own.term and own.figure.number.value in right and own.term.value.miss(own.stated) < 0.01
            for figure in (own.figure, *own.term.figures())
            if figure in exhibit.facts and not figure.operand
        }
        sizes = Counter(fact.column or fact for fact in found)
        yield from ((fact, 1 / sizes[fact.column or fact]) for fact in found)


def main(folders: list[str]) -> None:
    counts: defaultdict[tuple[str, str], float] = defaultdict(float)
    for labels in sorted(path for folder in folders for path in Path(folder).glob("*.json")):
        for fact, weight in examples(labels):
            counts[fact.role, fact.unit.name] += weight
    text = ROLES.read_text(encoding="utf-8")
    for role, entry in tomllib.loads(text).items():
        own = {name: counts[role, name] for name in entry.get("units", ())}
        if (count := sum(own.values())) >= LEAST_EXAMPLES:
            total = count + UNSEEN * len(own)
            shares = ", ".join(f'"{name}" = {(each + UNSEEN) / total:.2g}' for name, each in own.items())
            row = rf"\1{{ {shares} }} # counted from {count:.0f}"
            text = re.sub(rf"(\[{role}\]\n(?:.+\n)*?units = ).*", row, text, count=1)
    ROLES.write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main(sys.argv[1:])
