"""The commands, code and links that the docs show. A block marked `sh` or `python` is run; one marked `text` is not."""

import os
import re
import shutil
import subprocess
import sys
from dataclasses import fields
from pathlib import Path

import pytest

from auditor import Limits
from tests.support.command import run
from tests.support.needs import CORPUS, ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.M | re.S)


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "sh")], ids=lambda page: page.name)
def test_commands_and_code_run(page, tmp_path):
    shutil.copytree(CORPUS, tmp_path / "corpus")
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    options = {"cwd": tmp_path, "env": os.environ | {"PATH": path}, "capture_output": True, "text": True}
    for line in (line for block in blocks(page, "sh") for line in block.splitlines()):
        done = subprocess.run(line, shell=True, **options)
        assert (done.returncode in (0, 1, 3), "Traceback" in done.stderr) == (True, False), line + done.stderr
    for code in blocks(page, "python"):
        done = subprocess.run([sys.executable, "-c", code], **options)
        assert done.returncode == 0, done.stderr
    for settings in blocks(page, "toml"):
        (tmp_path / "mpe-audit.toml").write_text(settings)
        assert run("check", "corpus/weather-station.txt", cwd=tmp_path).returncode == 0


def test_links_lead_somewhere():
    for page in PAGES:
        for target in re.findall(r"\]\((?!http)([^)#]+)", page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), f"{page.name}: {target}"


def test_usage_gives_every_limit_with_its_default():
    usage = (ROOT / "docs" / "usage.md").read_text(encoding="utf-8")
    for field in fields(Limits):
        assert f"| `--{field.name.replace('_', '-')}` | {field.default:,} |" in usage
