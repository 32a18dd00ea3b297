"""Installed outside the checkout, with no extras, it audits a PDF."""

import json
import shutil
import subprocess
import sys

import pytest

from tests.support.desk import Desk
from tests.support.needs import CORPUS, ROOT, program


def call(*command, **options):
    return subprocess.run(command, check=True, capture_output=True, text=True, **options).stdout


def wheel(project, folder):
    call(sys.executable, "-m", "build", "--wheel", "--outdir", folder, project)
    return next(folder.glob("*.whl"))


def git_url(project, folder):
    author = ["-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"]
    for arguments in (["init"], ["add", "."], [*author, "commit", "--message", "All files"]):
        call(program("git"), *arguments, cwd=project)
    return f"git+{project.as_uri()}"


@pytest.mark.parametrize("source", [wheel, git_url])
def test_installed_package_audits_a_pdf(source, tmp_path):
    project = tmp_path / "project"
    shutil.copytree(ROOT / "auditor", project / "auditor", ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, project)
    call(sys.executable, "-m", "venv", tmp_path / "venv")
    call(tmp_path / "venv/bin/pip", "install", "--no-compile", source(project, tmp_path))
    shutil.rmtree(project)

    def installed(*arguments):
        return subprocess.run(
            [tmp_path / "venv/bin/mpe-audit", *arguments], cwd=tmp_path, capture_output=True, text=True
        )

    (report,) = json.loads(installed("check", CORPUS / "wifi-card.pdf", "--format", "json").stdout)["reports"]
    assert [finding["cause"] for finding in report["findings"]] == ["copied-value"]
    assert "data:image/png" in installed("check", CORPUS / "wifi-card.pdf", "--format", "html").stdout
    assert list(tmp_path.glob("venv/lib/*/site-packages/auditor/py.typed"))
    installed("scan", CORPUS / "wifi-card.pdf", "--db", "scan.db")
    assert ".[parquet]" in installed("export", "scan.db", "--output", "out.parquet").stderr
    assert ".[cluster]" in installed("scan", CORPUS, "--db", "scan.db", "--scheduler", "unused").stderr
    with Desk(tmp_path / "reviews", command=[tmp_path / "venv/bin/mpe-audit"]) as desk:
        report = f"/api/reports/{desk.post('sample')[0]}"
        paths = ["/", "/static/main.js", "/static/tones.css", f"{report}/pages/1", f"{report}/downloads/letter.docx"]
        assert {desk.ask("GET", path).status for path in paths} == {200}
