"""The files under some paths, and those inside ZIP archives, which are read in memory."""

from __future__ import annotations

import io
import lzma
import os
import stat
import zipfile
import zlib
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fnmatch import fnmatch
from functools import partial
from pathlib import Path, PurePosixPath

from auditor.errors import UnreadableError
from auditor.ingest.reading import read_file, read_stream, refuse_large_file
from auditor.settings import Limits

_MAX_ZIP_DEPTH = 3
_ZIP_DAMAGE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, ValueError, NotImplementedError)
_DOCUMENT_MEMBERS = {"[Content_Types].xml", "META-INF/manifest.xml"}  # DOCX, XLSX and ODF files are ZIPs too


@dataclass(frozen=True, slots=True)
class Entry:
    """`stamp` changes when the content does. `read` works only until the walk goes on, and raises UnreadableError."""

    path: str
    stamp: str
    read: Callable[[], bytes]


@dataclass(frozen=True, slots=True)
class Walk:
    """`own_files` are those that the scan itself writes."""

    roots: Sequence[str]
    limits: Limits
    include: Sequence[str] = ()
    exclude: Sequence[str] = ()
    own_files: frozenset[str] = frozenset()

    def __iter__(self) -> Iterator[Entry]:
        roots = list(dict.fromkeys(Path(root).resolve() for root in self.roots))
        for root in roots:
            if not any(parent in roots for parent in root.parents) or _is_hidden(root.name):
                yield from self._visit(root, root.name if not root.is_dir() else "", named=True)

    def _visit(self, path: Path, relative: str, named: bool = False) -> Iterator[Entry]:
        if str(path) in self.own_files or _matches(relative, self.exclude):
            return
        try:
            status = path.stat()
            names = sorted(child.name for child in path.iterdir()) if stat.S_ISDIR(status.st_mode) else None
        except OSError:
            if path.is_dir() or self._wants(relative):
                yield Entry(_storable(path), "", partial(self._fail_to_read, path))
            return
        if names is None:
            yield from self._file(path, relative, status)
        elif named or not path.is_symlink():  # a link to a folder may lead in a circle
            for name in names:
                if not _is_hidden(name):
                    yield from self._visit(path / name, f"{relative}/{name}" if relative else name)

    def _file(self, path: Path, relative: str, status: os.stat_result) -> Iterator[Entry]:
        if not stat.S_ISREG(status.st_mode):
            return
        if archive := _open_archive(path):
            with archive:
                yield from self._members(archive, _storable(path), relative, 1)
        elif self._wants(relative):
            stamp = f"{status.st_size} {status.st_mtime_ns} {status.st_ctime_ns}"
            yield Entry(_storable(path), stamp, partial(read_file, path, self.limits))

    def _members(self, archive: zipfile.ZipFile, path: str, relative: str, depth: int) -> Iterator[Entry]:
        seen: Counter[str] = Counter()
        for member in archive.infolist():
            parts = PurePosixPath(member.filename).parts
            inner = f"{relative}/{member.filename}"
            excluded = any(_matches("/".join((relative, *parts[: n + 1])), self.exclude) for n in range(len(parts)))
            if not parts or member.is_dir() or excluded or any(map(_is_hidden, parts)):
                continue
            seen[member.filename] += 1
            name = _storable(f"{path}/{member.filename}") + f" ({seen[member.filename]})" * (seen[member.filename] > 1)
            read = partial(self._read_member, archive, member)
            if depth < _MAX_ZIP_DEPTH and (nested := _open_nested(member, read)):
                with nested:
                    yield from self._members(nested, name, inner, depth + 1)
            elif self._wants(inner):
                yield Entry(name, f"{member.file_size} {member.CRC} {member.date_time}", read)

    def _read_member(self, archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
        refuse_large_file(member.file_size, self.limits)
        if member.flag_bits & 1:
            raise UnreadableError("the ZIP archive has a password: unpack it first")
        try:
            with archive.open(member) as stream:
                return read_stream(stream, self.limits)
        except _ZIP_DAMAGE as error:
            raise UnreadableError(f"the ZIP archive is damaged ({error})") from None

    def _fail_to_read(self, path: Path) -> bytes:
        if path.is_dir():
            raise UnreadableError("no permission to list the folder")
        return read_file(path, self.limits)

    def _wants(self, relative: str) -> bool:
        return not self.include or _matches(relative, self.include)


def _open_archive(source: Path | io.BytesIO) -> zipfile.ZipFile | None:
    """None where it is a document, or so damaged that reading it will say so."""
    try:
        if isinstance(source, Path):
            with source.open("rb", buffering=0) as stream:
                if stream.read(2) != b"PK":
                    return None
        archive = zipfile.ZipFile(source)
    except _ZIP_DAMAGE:
        return None
    if _DOCUMENT_MEMBERS.isdisjoint(archive.namelist()):
        return archive
    archive.close()
    return None


def _open_nested(member: zipfile.ZipInfo, read: Callable[[], bytes]) -> zipfile.ZipFile | None:
    # By name: unpacking every member to look would make a second scan as slow as the first.
    try:
        return _open_archive(io.BytesIO(read())) if member.filename.lower().endswith(".zip") else None
    except UnreadableError:
        return None


def _matches(relative: str, patterns: Sequence[str]) -> bool:
    """By name or by the end of the path, in any letter case."""
    lower = relative.lower()
    wanted = (pattern.lower().rstrip("/") for pattern in patterns)
    return any(
        fnmatch(lower, pattern) or fnmatch(lower, f"*/{pattern}")
        if "/" in pattern
        else fnmatch(lower.rpartition("/")[2], pattern)
        for pattern in wanted
    ) and bool(relative)


def _is_hidden(name: str) -> bool:
    return (name.startswith((".", "~$")) and name != "..") or name in ("__MACOSX", "Thumbs.db")


def _storable(path: Path | str) -> str:
    """SQLite takes only valid Unicode."""
    return str(path).encode("utf-8", "backslashreplace").decode()
