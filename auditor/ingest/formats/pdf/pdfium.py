"""A page's content through PDFium, which is several times faster than pdfminer."""

from __future__ import annotations

import ctypes
import itertools
from collections.abc import Iterator
from typing import Any

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from auditor.ingest.formats.pdf.content import Content, Glyph, Style, straight, style_of
from auditor.place import Box

Point = tuple[float, float]
_MAX_SEGMENTS = 2000
_MAX_FORM_DEPTH = 8


def page_content(page: pdfium.PdfPage) -> Content:
    rules: list[Box] = []
    pictures: list[Box] = []
    for kind, handle, matrix in _objects(
        page, raw.FPDFPage_CountObjects, raw.FPDFPage_GetObject, pdfium.PdfMatrix(), 0
    ):
        if kind == raw.FPDF_PAGEOBJ_PATH:
            rules += _rules(handle, matrix)
        else:
            pictures.append(_matrix(handle).multiply(matrix).on_rect(0, 0, 1, 1))
    text_page = page.get_textpage()
    try:
        return Content([*_glyphs(text_page.raw), *_field_glyphs(page)], rules, pictures)
    finally:
        text_page.close()


def _glyphs(text_page: Any) -> Iterator[Glyph]:
    styles: dict[int | None, Style | None] = {}
    rect = raw.FS_RECTF()
    last: Glyph | None = None
    for index in range(raw.FPDFText_CountChars(text_page)):
        code = raw.FPDFText_GetUnicode(text_page, index)
        if code in (10, 13):
            continue
        if code == 32 and raw.FPDFText_IsGenerated(text_page, index):
            if last:
                yield last._replace(text=" ")
            continue
        owner = ctypes.cast(raw.FPDFText_GetTextObject(text_page, index), ctypes.c_void_p).value
        if owner not in styles:
            styles[owner] = _style(text_page, index)
        if (style := styles[owner]) and raw.FPDFText_GetLooseCharBox(text_page, index, rect):
            # PDFium marks a hyphen at the end of a line as 2, and splits rare characters into surrogates.
            text = (
                "-" if code in (2, 0xFFFE) else "π" if code == 0xDF0B else "" if 0xD800 <= code <= 0xDFFF else chr(code)
            )
            if text:
                last = Glyph(text, (rect.left, rect.bottom, rect.right, rect.top), style)
                yield last


def _style(text_page: Any, index: int) -> Style | None:
    matrix = raw.FS_MATRIX()
    raw.FPDFText_GetMatrix(text_page, index, matrix)
    x, y = ctypes.c_double(), ctypes.c_double()
    raw.FPDFText_GetCharOrigin(text_page, index, x, y)
    name = ctypes.create_string_buffer(128)
    raw.FPDFText_GetFontInfo(text_page, index, name, len(name), None)
    red, green, blue, alpha = (ctypes.c_uint(0) for _ in range(4))
    raw.FPDFText_GetFillColor(text_page, index, red, green, blue, alpha)
    faint = alpha.value < 200 or min(red.value, green.value, blue.value) > 140
    size = raw.FPDFText_GetFontSize(text_page, index)
    return style_of(
        (matrix.a, matrix.b, matrix.c, matrix.d), size, name.value.decode("latin-1"), (x.value, y.value), faint
    )


def _field_glyphs(page: pdfium.PdfPage) -> Iterator[Glyph]:
    """The values typed into form fields, which are no part of the page's text."""
    for index in range(raw.FPDFPage_GetAnnotCount(page) if page.formenv else 0):
        annotation = raw.FPDFPage_GetAnnot(page, index)
        if raw.FPDFAnnot_GetFormFieldType(page.formenv, annotation) in (
            raw.FPDF_FORMFIELD_TEXTFIELD,
            raw.FPDF_FORMFIELD_COMBOBOX,
        ):
            buffer = (ctypes.c_ushort * 2000)()
            length = raw.FPDFAnnot_GetFormFieldValue(page.formenv, annotation, buffer, ctypes.sizeof(buffer))
            text = " ".join(bytes(buffer)[:length].decode("utf-16-le", "replace").rstrip("\0").split())
            rect = raw.FS_RECTF()
            raw.FPDFAnnot_GetRect(annotation, rect)
            step = min(5.0, (rect.right - rect.left - 4) / max(len(text), 1))
            baseline = (rect.bottom + rect.top) / 2 - 3
            style = Style(10, 0, (rect.left, baseline), symbol_font=False)
            for position, char in enumerate(text):
                left = rect.left + 2 + step * position
                yield Glyph(char, (left, baseline - 2, left + step, baseline + 8), style)
        raw.FPDFPage_CloseAnnot(annotation)


def _objects(parent: Any, count: Any, get: Any, matrix: pdfium.PdfMatrix, depth: int) -> Iterator[tuple[int, Any, Any]]:
    for index in range(count(parent)):
        handle = get(parent, index)
        kind = raw.FPDFPageObj_GetType(handle)
        if kind in (raw.FPDF_PAGEOBJ_PATH, raw.FPDF_PAGEOBJ_IMAGE):
            yield kind, handle, matrix
        elif kind == raw.FPDF_PAGEOBJ_FORM and depth < _MAX_FORM_DEPTH:
            inner = _matrix(handle).multiply(matrix)
            yield from _objects(handle, raw.FPDFFormObj_CountObjects, raw.FPDFFormObj_GetObject, inner, depth + 1)


def _matrix(handle: Any) -> pdfium.PdfMatrix:
    matrix = raw.FS_MATRIX()
    raw.FPDFPageObj_GetMatrix(handle, matrix)
    return pdfium.PdfMatrix.from_raw(matrix)


def _rules(path: Any, outer: pdfium.PdfMatrix) -> Iterator[Box]:
    """Stroked straight segments, and filled shapes thin enough to be lines. Shading makes no rule."""
    fill, stroked = ctypes.c_int(), ctypes.c_int()
    raw.FPDFPath_GetDrawMode(path, fill, stroked)
    for points in _subpaths(path, _matrix(path).multiply(outer)):
        if stroked.value:
            segments = list(itertools.pairwise(points))
        else:
            xs, ys = zip(*points, strict=True)
            segments = [((min(xs), min(ys)), (max(xs), max(ys)))]
        yield from (rule for start, end in segments if (rule := straight(start, end)))


def _subpaths(path: Any, matrix: pdfium.PdfMatrix) -> list[list[Point]]:
    subpaths: list[list[Point]] = []
    count = raw.FPDFPath_CountSegments(path)
    x, y = ctypes.c_float(), ctypes.c_float()
    for index in range(count if count <= _MAX_SEGMENTS else 0):
        segment = raw.FPDFPath_GetPathSegment(path, index)
        kind = raw.FPDFPathSegment_GetType(segment)
        if kind == raw.FPDF_SEGMENT_BEZIERTO:
            return []
        raw.FPDFPathSegment_GetPoint(segment, x, y)
        if kind == raw.FPDF_SEGMENT_MOVETO or not subpaths:
            subpaths.append([])
        subpaths[-1].append(matrix.on_point(x.value, y.value))
    return subpaths
