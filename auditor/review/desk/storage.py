"""What the desk keeps in the folder of reviews. Every file is written whole or not at all."""

from __future__ import annotations

import json
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import filelock
import regex

from auditor.errors import UsageError
from auditor.output import whole_file
from auditor.render.records import record_of, report_of
from auditor.report import Report
from auditor.review.saved.files import Folder, encoded
from auditor.review.saved.record import Review, digest_of

_UNSAFE = regex.compile(r'[\p{C}<>:"|?*]')
_NAME_BYTES = 200
_LOCK_WAIT = 10


class Storage:
    """Beside the reviews, `desk/` holds the files dropped on each `subject`, and the last audit of each content."""

    def __init__(self, folder: Path, subject: Path | None) -> None:
        self.reviews = Folder(folder.resolve())
        self._own = self.reviews.path / "desk"
        self.dropped = self._own / "dropped" / (digest_of(os.fsencode(subject.resolve()))[:16] if subject else "loose")
        with _writing(folder):
            for path in (self.reviews.path, self._own, self._own / "audits", self.dropped):
                path.mkdir(0o700, parents=True, exist_ok=True)
            # A lab may commit its reviews; the copies of reports must not go along.
            (self._own / ".gitignore").write_text("*\n")

    def review(self, digest: str) -> Review:
        return self.reviews.find(digest) or Review(sha256=digest)

    def change_review(self, digest: str, change: Callable[[Review], Review]) -> None:
        """Read, changed and written under a lock, so that no other tab or desk loses a change."""
        with _writing(self.reviews.path), filelock.FileLock(self._own / "lock", timeout=_LOCK_WAIT):
            _write(self.reviews.file_of(digest), encoded(change(self.review(digest))))

    def keep_dropped(self, name: str, data: bytes) -> Path:
        path = self.dropped / digest_of(data)[:16] / _safe(name)
        with _writing(path):
            path.parent.mkdir(exist_ok=True)
        _write(path, data)
        return path

    def forget_dropped(self, path: Path, digests: set[str]) -> None:
        with _writing(path):
            path.unlink(missing_ok=True)
            for digest in digests:
                self._audit_file(digest).unlink(missing_ok=True)
        with suppress(OSError):
            path.parent.rmdir()

    def known_audit(self, digest: str, recipe: str) -> Report | None:
        with suppress(OSError, ValueError, KeyError, TypeError):
            kept = json.loads(self._audit_file(digest).read_bytes())
            return report_of(kept["report"]) if kept["recipe"] == recipe else None
        return None

    def keep_audit(self, digest: str, recipe: str, report: Report) -> None:
        with suppress(UsageError):  # it only saves time
            _write(self._audit_file(digest), json.dumps({"recipe": recipe, "report": record_of(report)}).encode())

    def _audit_file(self, digest: str) -> Path:
        return self._own / "audits" / f"{digest}.json"


def _safe(name: str) -> str:
    """The last part of a name that came from a browser, such that any system takes it and a walk does not skip it."""
    last = _UNSAFE.sub("_", regex.split(r"[/\\]", name)[-1]).encode()[-_NAME_BYTES:].decode(errors="ignore")
    return last.lstrip(".~ ").rstrip(". ") or "report"


def _write(path: Path, content: bytes) -> None:
    with whole_file(path) as stream:
        stream.write(content)


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise UsageError(f"cannot write in {path}: {error.strerror or error}") from None
