"""Tell a file's format by its content and read it."""

from __future__ import annotations

import io
import stat
import zipfile
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import IO

import regex

from auditor.errors import UnreadableError
from auditor.ingest.decoding import decode
from auditor.ingest.document import Document, Nature
from auditor.ingest.job import Job, refuse_long_text, refuse_over
from auditor.settings import MEGABYTE, Limits

_IMAGE_MARKS = (b"\x89PNG\r\n", b"\xff\xd8\xff", b"II*\x00", b"MM\x00*")
_CHUNK = 65_536  # a much larger buffer for each small file fragments the heap of a long scan
_OLE_MARK = b"\xd0\xcf\x11\xe0"
_CONVERT = "convert it with `soffice --headless --convert-to {0} FILE`, or save it as .{0}"
_HTML = regex.compile(
    r"\s*(?:<\?xml[^>]*>\s*)?(?:<!--.{0,2000}?-->\s*)?<(?:!doctype html|html|head|body|meta)\b", regex.I | regex.S
)


def read_file(path: Path, limits: Limits) -> bytes:
    try:
        status = path.stat()
        if stat.S_ISDIR(status.st_mode):
            raise UnreadableError("it is a directory (`mpe-audit scan` walks folders)")
        refuse_large_file(status.st_size, limits)
        with path.open("rb") as stream:
            return read_stream(stream, limits)
    except FileNotFoundError:
        raise UnreadableError("it is a link to a file that is gone" if path.is_symlink() else "no such file") from None
    except PermissionError:
        raise UnreadableError("no permission to read it") from None
    except (OSError, ValueError) as error:
        raise UnreadableError(getattr(error, "strerror", None) or str(error)) from None


def read_stream(stream: IO[bytes], limits: Limits) -> bytes:
    chunks, size = [], 0
    while chunk := stream.read(_CHUNK):
        chunks.append(chunk)
        size += len(chunk)
        refuse_large_file(size, limits)
    return b"".join(chunks)


def refuse_large_file(size: int, limits: Limits) -> None:
    refuse_over(size / MEGABYTE, limits.max_file_mb, f"the file, {size / MEGABYTE:.3g} MB,", "--max-file-mb")


def is_pdf(data: bytes) -> bool:
    return bool(regex.search(rb"%PDF-\d", data[:1024]))


def is_image(data: bytes) -> bool:
    return data.startswith(_IMAGE_MARKS)


def read_document(data: bytes, job: Job) -> Document:
    return _read(partial(_read_bytes, data), job)


def read_string(text: str, job: Job) -> Document:
    return _read(partial(_read_string, text), job)


def _read(read: Callable[[Job], Document], job: Job) -> Document:
    document = read(job)
    if any(gap.nature is Nature.PUT_OFF for gap in document.gaps):
        return replace(document, in_full=partial(read, replace(job, every_picture=True)))
    return document


def _read_bytes(data: bytes, job: Job) -> Document:
    # Each reader is imported only when its format turns up: most need a heavy library.
    refuse_large_file(len(data), job.settings.limits)
    if is_pdf(data):
        from auditor.ingest.formats.pdf.reader import read_pdf

        return read_pdf(data, job)
    if is_image(data):
        from auditor.ingest.formats.image import read_image

        return read_image(data, job)
    if data.startswith(b"PK\x03\x04"):
        return _read_package(data, job)
    if data.startswith(_OLE_MARK):
        raise UnreadableError(_legacy_office_advice(data))
    if data.startswith(b"{\\rtf"):
        raise UnreadableError("it is an RTF file: " + _CONVERT.format("docx"))
    refuse_long_text(len(data), job.settings)
    return _read_string(decode(data), job)


def _read_string(text: str, job: Job) -> Document:
    from auditor.ingest.formats import delimited
    from auditor.ingest.formats import text as plain_text

    refuse_long_text(len(text), job.settings)
    if not text.strip():
        raise UnreadableError("it is empty")
    if _HTML.match(text[:4000]):
        from auditor.ingest.formats.html import read_html

        return read_html(text, job)
    delimiter = delimited.find_delimiter(text)
    return delimited.read_delimited(text, delimiter) if delimiter else plain_text.read_text(text)


def _read_package(data: bytes, job: Job) -> Document:
    try:
        package = zipfile.ZipFile(io.BytesIO(data))
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        raise UnreadableError("it is a truncated or damaged DOCX, XLSX or ZIP file") from None
    names = package.namelist()
    if "[Content_Types].xml" not in names:
        if "content.xml" in names:
            raise UnreadableError("it is an OpenDocument file: " + _CONVERT.format("pdf"))
        raise UnreadableError("it is a ZIP archive (`mpe-audit scan` reads the files in it)")
    unpacked = sum(member.file_size for member in package.infolist()) / MEGABYTE
    refuse_over(
        unpacked, job.settings.limits.max_unpacked_mb, f"its unpacked size, {unpacked:.3g} MB,", "--max-unpacked-mb"
    )
    return _read_office(data, package, job)


def _read_office(data: bytes, archive: zipfile.ZipFile, job: Job) -> Document:
    from auditor.ingest.formats.office.package import DAMAGE, Package, name_of

    package = Package(archive)
    form = "XLSX" if any(name.startswith("xl/") for name in archive.namelist()) else "DOCX"
    try:
        main = package.main_part() or ""
        root = name_of(package.parse(main)) if main.lower().endswith(".xml") else None
        if root == "document":
            from auditor.ingest.formats.office.docx import read_docx

            return read_docx(package, main, job)
        if root == "workbook":
            from auditor.ingest.formats.office.xlsx import read_xlsx

            return read_xlsx(data, package, main, job)
    except DAMAGE as error:
        raise UnreadableError(f"it is a damaged {form} file ({error})") from None
    raise UnreadableError("it is an Office file, but neither DOCX nor XLSX: " + _CONVERT.format("pdf"))


def _legacy_office_advice(data: bytes) -> str:
    if "EncryptedPackage".encode("utf-16-le") in data:
        return "it is a password-protected Office file: save a copy without the password"
    if "Workbook".encode("utf-16-le") in data and "WordDocument".encode("utf-16-le") not in data:
        return "it is a legacy .xls file: " + _CONVERT.format("xlsx")
    return "it is a legacy .doc file: " + _CONVERT.format("docx")
