"""With the numbers of real filings shuffled, hardly a reading may pass for proven. One shuffle gives 180 groups."""

import os
import random
import re

from auditor import Settings
from auditor.ingest.reading import read_string
from auditor.pipeline import exhibits_of, job_for
from tests.support.needs import shared

NUMBER = re.compile(r"(?<![\w.,^])\d+(?:[.,]\d+)?")


def shuffled(text, chance):
    numbers = NUMBER.findall(text)
    chance.shuffle(numbers)
    return NUMBER.sub(lambda _: numbers.pop(), text)


def groups_of_shuffled_filings(seeds):
    folders = (shared() / "filings" / name for name in ("reference", "public", "first-sight", "harder"))
    for path in sorted(path for folder in folders for path in folder.glob("*.txt")):
        for seed in seeds:
            text = shuffled(path.read_text(encoding="utf-8"), random.Random(f"{path.name} {seed}"))
            for exhibit in exhibits_of(read_string(text, job_for(Settings())), Settings()):
                yield from exhibit.explanations


def test_under_one_group_in_a_thousand_is_proven_by_chance():
    groups = list(groups_of_shuffled_filings(range(300, 300 + int(os.environ.get("SHUFFLES", 1)))))
    assert len(groups) > 100
    assert sum(group.proven for group in groups) < len(groups) / 1000


def test_one_digit_of_an_equation_proves_nothing():
    # (7.5 / 5) × √0.5 = 1.06, which rounds to 1.
    text = "SAR test exclusion, KDB 447498 D01\n(7.5 mW / 5 mm) × √(0.5 GHz) = 1\n"
    (exhibit,) = exhibits_of(read_string(text, job_for(Settings())), Settings())
    assert [group.proven for group in exhibit.explanations] == [False]


def test_result_that_repeats_an_input_proves_nothing():
    # P / A with an area of 1 m² only gives the power again.
    rows = "".join(f"   {own}        1           {own}\n" for own in ("0.6853", "1.7961", "4.2878"))
    text = f"Radiation hazard of an earth station's aperture\n   Power (W)   Area (m2)   Density (W/m2)\n{rows}"
    (exhibit,) = exhibits_of(read_string(text, job_for(Settings())), Settings())
    assert [group.proven for group in exhibit.explanations] == [False]
