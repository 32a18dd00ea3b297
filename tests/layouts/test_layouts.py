"""Model-written, model-labelled reports, each named for what it shows. A label's formula gives the right value."""

import json
import math
from pathlib import Path

import pytest

from auditor import Settings, audit

REPORTS = sorted(path for path in (Path(__file__).parent / "reports").iterdir() if path.suffix != ".json")
RESULTS = ("density", "distance", "field", "sar_value", "threshold")
ARITHMETIC = {"pi": math.pi, "sqrt": math.sqrt, "log10": math.log10, "round": round, "min": min, "max": max}


@pytest.mark.parametrize("path", REPORTS, ids=lambda path: path.stem)
def test_report_gets_its_labels(path):
    claims = json.loads(path.with_suffix(".json").read_text(encoding="utf-8"))["claims"]
    report = audit(path, Settings(ocr=False))
    for claim in claims:
        if claim["verdict"] == "wrong" or (claim["verdict"] == "ok" and claim["quantity"] in RESULTS):
            right = eval(claim["formula"], {"__builtins__": {}}, ARITHMETIC)
            found = [(c.status == "mismatch", c.recomputed) for c in report.checks if c.stated == claim["value"]]
            assert (claim["verdict"] == "wrong", pytest.approx(right, rel=0.02)) in found, claim
    if all(claim["verdict"] == "ok" for claim in claims):
        assert report.status != "discrepancies"
