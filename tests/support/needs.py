"""What some tests need from outside the project. Without it they skip, or fail where CI is set."""

import os
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
CORPUS = ROOT / "corpus"


def require(present, what):
    if not present:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"needs {what}")
    return present


def program(*names):
    return require(next(filter(None, map(shutil.which, names)), None), f"{names[0]} on the PATH")


def shared():
    folder = ROOT.parent / "shared"
    require((folder / "filings").is_dir(), "the labelled filings in ../shared")
    return folder
