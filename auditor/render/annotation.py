"""A copy of a PDF with highlights and comments on the faulty figures."""

from __future__ import annotations

import io
import secrets
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from pypdf import PdfReader, PdfWriter
from pypdf.annotations import Highlight, Text
from pypdf.constants import AnnotationFlag, UserAccessPermissions
from pypdf.errors import PyPdfError
from pypdf.generic import (
    ArrayObject,
    DictionaryObject,
    FloatObject,
    NameObject,
    PdfObject,
    StreamObject,
    TextStringObject,
)

from auditor.errors import UnreadableError
from auditor.place import Box, Place
from auditor.render import phrases
from auditor.report import Report

_COLOURS = {"error": "ff8a80", "doubt": "d9c2ff", "warning": "ffe066", "note": "a5d8ff", "dismissed": "dddddd"}
_PADDING = 1.0
_ICON = 20  # points


@dataclass(frozen=True, slots=True)
class Copy:
    """`caveats` say what became of the original's encryption and signatures."""

    data: bytes
    annotations: int
    caveats: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class _Remark:
    kind: str
    subject: str
    comment: str
    place: Place | None


def annotated(data: bytes, report: Report, password: str | None) -> Copy:
    try:
        reader = PdfReader(io.BytesIO(data))
        opener = (password or "") if reader.is_encrypted and not reader.decrypt("") else ""
        if opener:
            reader.decrypt(opener)
        signed = _is_signed(reader)
        # Added after the original's last byte, the annotations leave a signature's digest whole.
        appends = signed and not reader.is_encrypted
        writer = PdfWriter(reader, incremental=True) if appends else PdfWriter(clone_from=reader)
        remarks = list(_remarks(report))
        for number, remark in enumerate(remarks):
            _add(writer, remark, number)
        caveats = [_signature_caveat(appends)] if signed else []
        if reader.is_encrypted:
            caveats.append(_encrypt(writer, reader, opener))
        stream = io.BytesIO()
        writer.write(stream)
    except PyPdfError as error:
        raise UnreadableError(f"the PDF is too damaged to copy ({error})") from None
    return Copy(stream.getvalue(), len(remarks), tuple(caveats))


def _is_signed(reader: PdfReader) -> bool:
    fields = (reader.get_fields() or {}).values()
    return "/Perms" in reader.root_object or any(field.get("/FT") == "/Sig" and "/V" in field for field in fields)


def _signature_caveat(is_kept: bool) -> str:
    if not is_kept:
        return "The original is signed and encrypted, so it had to be rewritten: the copy's signature is not valid."
    return (
        "The original is signed. The signed version is whole inside the copy, and a viewer will say that comments "
        "were added later; if the signer forbade comments, it will call the signature invalid."
    )


def _encrypt(writer: PdfWriter, reader: PdfReader, opener: str) -> str:
    permissions = reader.user_access_permissions
    kept = UserAccessPermissions.all() if permissions is None else permissions
    writer.encrypt(opener, secrets.token_urlsafe(24), permissions_flag=kept, algorithm="AES-256")
    opens = "opens with the password that you gave" if opener else "needs no password to open"
    return f"The copy is encrypted and keeps the original's permissions. It {opens}; the owner's does not lift them."


def _remarks(report: Report) -> Iterator[_Remark]:
    for finding in report.findings:
        kind = phrases.kind(finding)
        lines = [f"{label}: {text}" if label else text for label, text in phrases.details(finding)]
        if finding.witness and not any(line.startswith(("witness", "proof")) for line in lines):
            lines.append(f"witness: {finding.witness}")
        title = f"{kind}[{finding.code}]" + ": suspected, not proven" * (kind == "doubt")
        for place in (finding.place, *finding.related):
            yield _Remark(kind, finding.code, "\n".join([title, *lines]), place)
    for check in phrases.unverified(report):
        yield _Remark("warning", "unverified", f"unverified: {check.reason}", check.place)
    for check in report.checks:
        if check.corrected:
            comment = f"{phrases.OUTCOME_WORDS[check.outcome]}: this check rests on a correction by the reviewer"
            yield _Remark("note", "corrected", comment, check.place)


def _add(writer: PdfWriter, remark: _Remark, number: int) -> None:
    place = remark.place
    if place and place.page and place.box:
        # Boxes are in the page's own space, as annotations are: neither rotation nor cropping moves them.
        x0, y0, x1, y1 = box = (
            place.box[0] - _PADDING,
            place.box[1] - _PADDING,
            place.box[2] + _PADDING,
            place.box[3] + _PADDING,
        )
        corners = _pdf([x0, y1, x1, y1, x0, y0, x1, y0])
        annotation: DictionaryObject = Highlight(
            rect=box, quad_points=corners, highlight_color=_COLOURS[remark.kind], printing=True
        )
        page, outline = place.page - 1, "[2 1.5] 0 d" if remark.kind == "doubt" else None
    else:
        corner = writer.pages[0].cropbox
        left, top = float(corner.left) + 8 + 24 * (number % 20), float(corner.top) - 8
        box = left, top - _ICON, left + _ICON, top
        annotation, page, outline = Text(rect=box, text=remark.comment), 0, "[] 0 d"
        annotation.flags = AnnotationFlag.PRINT
    for key, value in {"/Contents": remark.comment, "/Subj": remark.subject, "/T": "MPE auditor"}.items():
        annotation[NameObject(key)] = TextStringObject(value)
    appearance = writer._add_object(_appearance(box, _COLOURS[remark.kind], outline))
    annotation[NameObject("/AP")] = _pdf({"/N": appearance})
    writer.add_annotation(page, annotation)


def _appearance(box: Box, colour: str, outline: str | None) -> StreamObject:
    """Some viewers draw no annotation that lacks one. `outline` is a dash pattern, which tells a doubt in grey too."""
    width, height = box[2] - box[0], box[3] - box[1]
    tint = " ".join(f"{part / 255:.3f}" for part in bytes.fromhex(colour))
    drawing = f"/Tint gs {tint} rg 0 0 {width:.2f} {height:.2f} re f"
    if outline:
        drawing += f" 0.25 G 0.6 w {outline} 0.3 0.3 {width - 0.6:.2f} {height - 0.6:.2f} re S"
    form = StreamObject()
    form.set_data(drawing.encode())
    resources = {"/ExtGState": {"/Tint": {"/BM": "/Multiply"}}}
    form.update(
        _pdf({"/Type": "/XObject", "/Subtype": "/Form", "/BBox": [0, 0, width, height], "/Resources": resources})
    )
    return form


def _pdf(value: Any) -> Any:
    if isinstance(value, PdfObject):
        return value
    if isinstance(value, dict):
        return DictionaryObject({NameObject(key): _pdf(own) for key, own in value.items()})
    if isinstance(value, list):
        return ArrayObject(map(_pdf, value))
    return NameObject(value) if isinstance(value, str) else FloatObject(value)
