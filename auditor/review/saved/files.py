"""The file of a review, and the folder that holds one for each content."""

from __future__ import annotations

import os
from dataclasses import dataclass
from pathlib import Path

from auditor.errors import UsageError
from auditor.review.saved.record import Review, digest_of
from auditor.settings import MEGABYTE, Settings

FORMAT, VERSION = "mpe-audit-review", 1
_MAX_BYTES = 10 * MEGABYTE
_NAMES = "[0-9a-f]" * 64 + ".json"


def review_for(data: bytes, name: str, settings: Settings) -> Review | None:
    """The review of this content that the settings name. Raises UsageError where they name that of another."""
    if settings.review is not None:
        return _of_content(Path(settings.review), digest_of(data), name)
    return None if settings.reviews is None else Folder.existing(settings.reviews).find(digest_of(data))


@dataclass(frozen=True, slots=True)
class Folder:
    path: Path

    @staticmethod
    def existing(path: str | os.PathLike[str]) -> Folder:
        if not os.path.isdir(path):  # noqa: PTH112 (Path.is_dir raises on a name that is too long)
            raise UsageError(f"cannot read the reviews in {os.fspath(path)}: there is no such folder")
        return Folder(Path(path))

    def file_of(self, digest: str) -> Path:
        return self.path / f"{digest}.json"

    def digests(self) -> set[str]:
        return {path.stem for path in self.path.glob(_NAMES)}

    def read_all(self) -> dict[str, Review]:
        return {digest: review for digest in self.digests() if (review := self.find(digest))}

    def find(self, digest: str) -> Review | None:
        path = self.file_of(digest)
        return _of_content(path, digest, "the file that its name stands for") if os.path.lexists(path) else None


def _of_content(path: Path, digest: str, name: str) -> Review:
    review = read_review(path)
    if review.sha256 != digest:
        reviewed = f"{review.name or 'a file'} with SHA-256 {review.sha256[:12]}…"
        advice = "A file that has changed needs a new review; for several files, give --reviews a folder"
        raise UsageError(
            f"{path} is a review of other content: of {reviewed}, not of {name} ({digest[:12]}…). {advice}"
        )
    return review


def read_review(path: Path) -> Review:
    import msgspec

    try:
        with path.open("rb") as stream:
            content = stream.read(_MAX_BYTES).removeprefix(b"\xef\xbb\xbf")
        fields = msgspec.json.decode(content) if content.lstrip().startswith(b"{") else {}
        if fields.get("format") != FORMAT or type(fields.get("version")) is not int:
            raise UsageError("it is not a review that `mpe-audit serve` saved")
        if fields["version"] > VERSION:
            raise UsageError(f"a newer mpe-audit wrote it (version {fields['version']}): upgrade to read it")
        return msgspec.convert(fields, Review)
    except OSError as error:
        advice = " (--reviews takes a folder)" * isinstance(error, IsADirectoryError)
        raise UsageError(f"cannot read the review {path}: {error.strerror}{advice}") from None
    except (msgspec.DecodeError, UnicodeError, RecursionError, UsageError) as error:
        raise UsageError(f"cannot read the review {path}: {error}") from None


def encoded(review: Review) -> bytes:
    import msgspec

    fields = {"format": FORMAT, "version": VERSION, **msgspec.to_builtins(review)}
    return msgspec.json.format(msgspec.json.encode(fields), indent=1) + b"\n"
