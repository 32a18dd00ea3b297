"""What is shown on a page and is no part of its content: form fields, typed text, stamps and lines through text."""

from __future__ import annotations

import ctypes
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from auditor.place import Box

Typed = tuple[str, Box, float, int, tuple[float, float]]  # as `glyphs_of` takes it
_DRAWN = {
    raw.FPDF_ANNOT_FREETEXT,
    raw.FPDF_ANNOT_STAMP,
    raw.FPDF_ANNOT_LINE,
    raw.FPDF_ANNOT_SQUARE,
    raw.FPDF_ANNOT_WATERMARK,
}
_NOT_SHOWN = raw.FPDF_ANNOT_FLAG_HIDDEN | raw.FPDF_ANNOT_FLAG_NOVIEW
_FIELDS = (raw.FPDF_FORMFIELD_TEXTFIELD, raw.FPDF_FORMFIELD_COMBOBOX)
_SIZE = 10.0


@dataclass(slots=True)
class Overlay:
    typed: list[Typed] = field(default_factory=list)
    strikes: list[Box] = field(default_factory=list)
    flattened: bool = False

    @property
    def text(self) -> str:
        return "".join(glyph[0] for glyph in self.typed)


def take_overlay(page: pdfium.PdfPage) -> Overlay:
    """Annotations that bring their own appearance become page content, in memory; the page must then be loaded anew."""
    overlay, drawn = Overlay(), set()
    for index, annotation in _annotations(page):
        if raw.FPDFAnnot_GetFlags(annotation) & _NOT_SHOWN:
            continue
        kind = raw.FPDFAnnot_GetSubtype(annotation)
        if kind in _DRAWN and raw.FPDFAnnot_GetAP(annotation, raw.FPDF_ANNOT_APPEARANCEMODE_NORMAL, None, 0) > 2:
            drawn.add(index)
        elif kind == raw.FPDF_ANNOT_FREETEXT:
            overlay.typed += _set(_string(raw.FPDFAnnot_GetStringValue, annotation, b"Contents"), annotation)
        elif kind == raw.FPDF_ANNOT_STRIKEOUT:
            overlay.strikes += _strikes(annotation)
        elif kind == raw.FPDF_ANNOT_LINE:
            start, end = raw.FS_POINTF(), raw.FS_POINTF()
            raw.FPDFAnnot_GetLine(annotation, start, end)
            overlay.strikes.append((start.x, start.y, end.x, end.y))
        elif page.formenv and raw.FPDFAnnot_GetFormFieldType(page.formenv, annotation) in _FIELDS:
            overlay.typed += _set(_string(raw.FPDFAnnot_GetFormFieldValue, page.formenv, annotation), annotation)
    if drawn:
        for index, annotation in _annotations(page):
            raw.FPDFAnnot_SetFlags(annotation, 0 if index in drawn else raw.FPDF_ANNOT_FLAG_HIDDEN)
        if raw.FPDFPage_Flatten(page, raw.FLAT_NORMALDISPLAY) == raw.FLATTEN_FAIL:
            raise pdfium.PdfiumError("its annotations cannot be drawn")
        overlay.flattened = True
    return overlay


def _annotations(page: pdfium.PdfPage) -> Iterator[tuple[int, Any]]:
    for index in range(raw.FPDFPage_GetAnnotCount(page)):
        annotation = raw.FPDFPage_GetAnnot(page, index)
        yield index, annotation
        raw.FPDFPage_CloseAnnot(annotation)


def _string(getter: Callable[..., int], *arguments: Any) -> str:
    buffer = (ctypes.c_ushort * (getter(*arguments, None, 0) // 2 + 1))()
    getter(*arguments, buffer, ctypes.sizeof(buffer))
    return bytes(buffer).decode("utf-16-le", "replace").rstrip("\0")


def _set(text: str, annotation: Any) -> Iterator[Typed]:
    """Text that has no glyphs of its own, spread over the annotation's rectangle."""
    rect = raw.FS_RECTF()
    raw.FPDFAnnot_GetRect(annotation, rect)
    lines = text.strip().splitlines()
    for number, line in enumerate(lines):
        step = min(_SIZE / 2, (rect.right - rect.left - 4) / max(len(line), 1))
        baseline = rect.top - (rect.top - rect.bottom) * (number + 0.5) / len(lines) - 3
        for position, char in enumerate(line + " "):
            left = rect.left + 2 + step * position
            yield char, (left, baseline - 2, left + step, baseline + 8), _SIZE, 0, (rect.left, baseline)


def _strikes(annotation: Any) -> Iterator[Box]:
    quad = raw.FS_QUADPOINTSF()
    for index in range(raw.FPDFAnnot_CountAttachmentPoints(annotation)):
        raw.FPDFAnnot_GetAttachmentPoints(annotation, index, quad)
        xs, ys = (quad.x1, quad.x2, quad.x3, quad.x4), (quad.y1, quad.y2, quad.y3, quad.y4)
        height = min(ys) + 0.45 * (max(ys) - min(ys))
        yield min(xs), height, max(xs), height
