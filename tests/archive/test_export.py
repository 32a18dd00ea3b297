import csv
import io
import shutil

import openpyxl
import pandas as pd
import pytest

from auditor import load_results
from auditor.render.rows import inert
from tests.support.command import run
from tests.support.needs import CORPUS
from tests.support.reports import TABLE

FORMULAS = ["=cmd|calc!A1", "+SUM(A1)", "=HYPERLINK(A1)", "@NOW()"]
READERS = {
    "csv": pd.read_csv,
    "xlsx": pd.read_excel,
    "parquet": pd.read_parquet,
    "jsonl": lambda path: pd.read_json(path, lines=True, dtype=False),
}


@pytest.fixture(scope="module")
def db(tmp_path_factory):
    folder = tmp_path_factory.mktemp("export")
    shutil.copy(CORPUS / "wifi-card.pdf", folder)
    for number, formula in enumerate(FORMULAS):
        (folder / f"{number}\x07.txt").write_text(
            TABLE.replace("802.11b".ljust(26), formula.ljust(26)), encoding="utf-8"
        )
    run("scan", folder, "--db", folder / "scan.db")
    return folder / "scan.db"


@pytest.mark.parametrize("form", READERS)
@pytest.mark.parametrize(("table", "count"), [("reports", 5), ("checks", 24 + 4 * 6), ("findings", 5)])
def test_every_format_holds_the_table_with_the_report_s_identity(db, form, table, count, tmp_path):
    assert run("export", db, "--table", table, "--output", tmp_path / f"out.{form}").returncode == 0
    frame = READERS[form](tmp_path / f"out.{form}")
    assert (len(frame), list(frame.columns)) == (count, list(load_results(db)[table].columns))
    identity = frame[frame.path.str.endswith(".pdf")].iloc[0][["fcc_id", "model", "report_number", "date"]]
    assert list(identity) == ["2ZZZZ-LW311", "LW-311", "EX-25-0114", "March 4, 2025"]


def test_text_that_looks_like_a_formula_stays_text(db, tmp_path):
    for form in ("csv", "xlsx"):
        run("export", db, "--table", "findings", "--output", tmp_path / f"out.{form}")
    assert {f"'{formula}" for formula in FORMULAS} < set(pd.read_csv(tmp_path / "out.csv").section)
    cells = [cell for row in openpyxl.load_workbook(tmp_path / "out.xlsx").active for cell in row]
    assert {cell.value: cell.data_type for cell in cells if cell.value in FORMULAS} == dict.fromkeys(FORMULAS, "s")


def test_leading_minus_is_no_formula_either():
    assert inert(" -HYPERLINK(A1)") == "' -HYPERLINK(A1)"


def test_check_gives_the_same_rows(db, tmp_path):
    run("export", db, "--table", "checks", "--output", tmp_path / "out.csv")
    exported = list(csv.reader(io.StringIO((tmp_path / "out.csv").read_text(encoding="utf-8-sig"))))
    checked = run("check", *sorted(db.parent.glob("*.[pt][dx][ft]")), "--format", "csv").stdout
    assert sorted(csv.reader(io.StringIO(checked))) == sorted(exported)


def test_frames_are_typed(db):
    checks = load_results(db)["checks"]
    wrong = checks[checks.status == "mismatch"]
    assert (wrong.stated / wrong.recomputed).round(2).tolist() == [1.85] * 5


def test_unknown_format_and_the_database_itself_are_refused(db, tmp_path):
    assert ".parquet" in run("export", db, "--output", tmp_path / "out.doc").stderr
    assert "never changed" in run("export", db, "--output", db).stderr
    assert list(tmp_path.iterdir()) == []
