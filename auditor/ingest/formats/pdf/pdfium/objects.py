"""The objects that a page draws, in the order of drawing, and the rules among them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as raw
from numpy.typing import NDArray

from auditor.ingest.formats.pdf.content import Flags, Floats, Integers, changes, straight
from auditor.ingest.formats.pdf.pdfium import bulk

_MAX_SEGMENTS = 2000
_MAX_FORM_DEPTH = 16
_RECTANGLE_SEGMENTS = 5
_IDENTITY = np.array([1.0, 0, 0, 1, 0, 0])
_EVERYWHERE = np.array([-1e9, -1e9, 1e9, 1e9])


@dataclass(frozen=True)
class Objects:
    """A row for each object, those inside forms too. `matrices` lead from its parent's space to the page's.

    `clips` are the bounds of what may be painted. `layered` marks what a viewer may switch off. Text has its `boxes`
    only in `texts`: a page may have an object for each glyph, and their boxes are seldom needed.
    """

    handles: Integers
    kinds: Integers
    boxes: Floats
    matrices: Floats
    clips: Floats
    layered: Flags

    def __len__(self) -> int:
        return len(self.handles)

    def __getitem__(self, picks: Flags | slice) -> Objects:
        columns: list[NDArray[Any]] = [self.handles, self.kinds, self.boxes, self.matrices, self.clips, self.layered]
        if isinstance(picks, slice):
            return Objects(*[column[picks] for column in columns])
        rows = picks.nonzero()[0]
        return Objects(*[column.take(rows, axis=0) for column in columns])

    @cached_property
    def pictures(self) -> Objects:
        return self[self.kinds == raw.FPDF_PAGEOBJ_IMAGE]

    @cached_property
    def texts(self) -> Objects:
        texts = self[self.kinds == raw.FPDF_PAGEOBJ_TEXT]
        return replace(texts, boxes=_bounds(texts.handles, texts.matrices[:, None]))

    @cached_property
    def _order(self) -> Integers:
        return self.handles.argsort()

    def positions_of(self, handles: Integers) -> Integers:
        return self._order.take(self.handles[self._order].searchsorted(handles), mode="clip")


def objects_of(page: pdfium.PdfPage) -> Objects:
    handles = bulk.returned("FPDFPage_GetObject", bulk.address(page.raw), range(raw.FPDFPage_CountObjects(page)))
    parts = list(_walk(handles, _IDENTITY, _EVERYWHERE, False, 0))
    if len(parts) == 1:
        return parts[0]
    return Objects(*(np.concatenate([getattr(part, field.name) for part in parts]) for field in fields(Objects)))


def _walk(handles: Integers, matrix: Floats, clip: Floats, layered: bool, depth: int) -> Iterator[Objects]:
    listed = handles.tolist()
    kinds = bulk.returned("FPDFPageObj_GetType", listed)
    boxes, drawn = np.full((len(listed), 4), np.nan), (kinds != raw.FPDF_PAGEOBJ_TEXT).nonzero()[0]
    boxes[drawn] = _bounds(handles[drawn], matrix)
    clips, clipped = clip[None].repeat(len(listed), axis=0), (kinds != raw.FPDF_PAGEOBJ_PATH).nonzero()[0]
    clips[clipped] = _clip_bounds(handles[clipped], matrix, clip)
    in_layer = np.full(len(listed), layered)
    in_layer[clipped] |= _is_in_layer(handles[clipped])
    level = Objects(handles, kinds, boxes, matrix[None].repeat(len(listed), axis=0), clips, in_layer)
    done = 0
    for index in np.flatnonzero(kinds == raw.FPDF_PAGEOBJ_FORM).tolist() if depth < _MAX_FORM_DEPTH else ():
        yield level[done:index]
        done, form = index + 1, [listed[index]]
        inner = bulk.returned("FPDFFormObj_GetObject", form[0], range(*bulk.returned("FPDFFormObj_CountObjects", form)))
        own = _own_matrices(form)[0]
        product = np.append(own[:4].reshape(2, 2) @ matrix[:4].reshape(2, 2), _moved(own[4:], matrix))
        yield from _walk(inner, product, clips[index], bool(in_layer[index]), depth + 1)
    yield level[done:]


def _clip_bounds(handles: Integers, matrix: Floats, outer: Floats) -> Floats:
    """For each object, the bounds that its clipping paths and the outer clip have in common."""
    clips = bulk.returned("FPDFPageObj_GetClipPath", handles.tolist())
    owners, paths = _spread(bulk.returned("FPDFClipPath_CountPaths", clips.tolist()))
    # Objects that share a path share the address of its first segment.
    firsts = bulk.returned("FPDFClipPath_GetPathSegment", clips[owners].tolist(), paths.tolist(), 0)
    owners, paths, bounds = owners[firsts != 0], paths[firsts != 0], outer[None].repeat(len(handles), axis=0)
    if len(owners):
        _, samples, shared = np.unique(firsts[firsts != 0], return_index=True, return_inverse=True)
        clips, paths = clips[owners[samples]], paths[samples]
        which, indices = _spread(bulk.returned("FPDFClipPath_CountPathSegments", clips.tolist(), paths.tolist()))
        each = clips[which].tolist(), paths[which].tolist(), indices.tolist()
        points = _moved(_points(bulk.returned("FPDFClipPath_GetPathSegment", *each)), matrix)
        starts = np.flatnonzero(indices == 0)
        lows = np.maximum(np.minimum.reduceat(points, starts), outer[:2]).take(shared, axis=0)
        highs = np.minimum(np.maximum.reduceat(points, starts), outer[2:]).take(shared, axis=0)
        own = changes(owners).nonzero()[0]
        bounds[owners[own]] = np.hstack([np.maximum.reduceat(lows, own), np.minimum.reduceat(highs, own)])
    return bounds


def _is_in_layer(handles: Integers) -> Flags:
    owners, indices = _spread(bulk.returned("FPDFPageObj_CountMarks", handles.tolist()))
    found = np.zeros(len(handles), bool)
    if not len(owners):
        return found
    marks = bulk.returned("FPDFPageObj_GetMark", handles[owners].tolist(), indices.tolist())
    distinct, which = np.unique(marks, return_inverse=True)
    names, length = np.zeros((len(distinct), 4), "<u2"), np.zeros(1, np.uint64)
    buffers = range(names.ctypes.data, names.ctypes.data + names.nbytes, 8)
    bulk.returned("FPDFPageObjMark_GetName", distinct.tolist(), buffers, 8, length.ctypes.data)
    found[owners[(names == (ord("O"), ord("C"), 0, 0)).all(axis=1)[which]]] = True
    return found


@dataclass(frozen=True, slots=True)
class Drawing:
    """`rule_handles` has the path of each rule. `fills` are shapes too thick to be rules; `outlines` may be letters."""

    rules: Floats
    rule_handles: Integers
    fills: Objects
    outlines: Floats


def drawing_of(objects: Objects) -> Drawing:
    """Stroked straight segments are rules, and so are filled shapes thin enough to be lines. Shading makes no rule."""
    paths = objects[objects.kinds == raw.FPDF_PAGEOBJ_PATH]
    if not len(paths):
        return Drawing(paths.boxes, paths.handles, paths, paths.boxes)
    filled, stroked = (bulk.written("FPDFPath_GetDrawMode", np.int32, 2, paths.handles.tolist()) != 0).T
    counts = bulk.returned("FPDFPath_CountSegments", paths.handles.tolist())
    plain = ~stroked & (counts <= _RECTANGLE_SEGMENTS)
    traced = ~plain & (counts > 0) & (counts <= _MAX_SEGMENTS)
    segments, handles = paths.boxes[plain], paths.handles[plain]
    if traced.any():
        more, owners = _segments(paths[traced], counts[traced], stroked[traced])
        segments, handles = np.concatenate([segments, more]), np.append(handles, paths.handles[traced][owners])
    rules, picks = straight(segments)
    thickness = np.minimum(*(paths.boxes[:, 2:] - paths.boxes[:, :2]).T)
    letters = np.where(filled & (thickness < 30) & (counts > 9), np.minimum((counts + 10) // 20, 200), 0)
    return Drawing(rules, handles[picks], paths[filled & (thickness > 3)], np.repeat(paths.boxes, letters, axis=0))


def _segments(paths: Objects, counts: Integers, stroked: Flags) -> tuple[Floats, Integers]:
    """Each stroke, and the diagonal of each filled part, of the paths that have no curve; with its path's index."""
    owners, indices = _spread(counts)
    segments = bulk.returned("FPDFPath_GetPathSegment", paths.handles[owners].tolist(), indices.tolist())
    kinds = bulk.returned("FPDFPathSegment_GetType", segments.tolist())
    points = _moved(_moved(_points(segments), _own_matrices(paths.handles.tolist())[owners]), paths.matrices[owners])
    curved = np.isin(owners, owners[kinds == raw.FPDF_SEGMENT_BEZIERTO])
    moves = (kinds == raw.FPDF_SEGMENT_MOVETO) | (indices == 0)
    ends, starts = np.flatnonzero(~moves & ~curved & stroked[owners]), np.flatnonzero(moves)
    parts = np.hstack([np.minimum.reduceat(points, starts), np.maximum.reduceat(points, starts)])
    filled = ~curved[starts] & ~stroked[owners[starts]]
    strokes = np.hstack([points[ends - 1], points[ends]])
    return np.concatenate([strokes, parts[filled]]), np.concatenate([owners[ends], owners[starts[filled]]])


def _spread(counts: Integers) -> tuple[Integers, Integers]:
    """For counts 2 and 1, the owners 0, 0, 1 and the indices 0, 1, 0."""
    counts = np.maximum(counts, 0)
    owners = np.arange(len(counts)).repeat(counts)
    return owners, np.arange(len(owners)) - (counts.cumsum() - counts)[owners]


def _points(segments: Integers) -> Floats:
    return bulk.written("FPDFPathSegment_GetPoint", np.float32, 2, segments.tolist()).astype(float)


def _own_matrices(handles: list[int]) -> Floats:
    return bulk.written("FPDFPageObj_GetMatrix", np.float32, 6, handles).astype(float)


def _moved(points: Floats, matrices: Floats) -> Floats:
    if matrices is _IDENTITY:
        return points
    return points[..., :1] * matrices[..., :2] + points[..., 1:] * matrices[..., 2:4] + matrices[..., 4:]


def _bounds(handles: Integers, matrices: Floats) -> Floats:
    boxes = bulk.written("FPDFPageObj_GetBounds", np.float32, 4, handles.tolist()).astype(float)
    if matrices is _IDENTITY:
        return boxes
    corners = _moved(boxes[:, [[0, 1], [0, 3], [2, 1], [2, 3]]], matrices)
    return np.hstack([corners.min(axis=1), corners.max(axis=1)])
