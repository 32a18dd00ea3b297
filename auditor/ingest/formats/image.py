"""PNG, JPEG and TIFF files, and pictures pasted into a document."""

from __future__ import annotations

import io
from collections.abc import Iterator

from PIL import Image, ImageOps

from auditor.errors import UnreadableError
from auditor.ingest import ocr
from auditor.ingest.document import Block, Document, Gap, Source
from auditor.ingest.fractions import restack
from auditor.ingest.job import Job, refuse_over
from auditor.ingest.pictures import shows_table, shows_text
from auditor.ingest.typesetting import typeset
from auditor.settings import Limits

Image.MAX_IMAGE_PIXELS = None  # --max-megapixels takes its place
_DAMAGE = (OSError, ValueError, SyntaxError, EOFError, TypeError)


def read_image(data: bytes, job: Job) -> Document:
    source = Source()
    blocks: list[Block] = []
    gaps: list[Gap] = []
    for number, picture in enumerate(frames(data, job.settings.limits), 1):
        if not shows_text(picture):
            continue
        if reason := ocr.why_unavailable(job.settings):
            gaps.append(Gap(number, f"the page is a picture, and {reason}"))
        else:
            blocks += [
                block for _, block in typeset(ocr.recognise(picture, lambda box: box, job.settings), source, number)
            ]
    return Document(source, tuple(restack(blocks)), tuple(gaps))


def read_pasted_picture(data: bytes, source: Source, job: Job) -> tuple[list[Block], list[Gap]]:
    try:
        picture = next(frames(data, job.settings.limits))
    except UnreadableError:
        return [], []  # a vector drawing, most often a logo
    if not shows_table(picture):
        return [], []
    if reason := ocr.why_unavailable(job.settings):
        return [], [Gap(None, f"a table is a picture, and {reason}")]
    return [block for _, block in typeset(ocr.recognise(picture, lambda box: box, job.settings), source, None)], []


def frames(data: bytes, limits: Limits) -> Iterator[Image.Image]:
    """Each page of an image file, upright, in grey on white."""
    try:
        with Image.open(io.BytesIO(data), formats=["PNG", "JPEG", "TIFF"]) as image:
            count = getattr(image, "n_frames", 1) if image.format == "TIFF" else 1
            refuse_over(count, limits.max_pages, f"its length, {count} pages,", "--max-pages")
            for index in range(count):
                image.seek(index)
                megapixels = image.width * image.height / 1e6
                refuse_over(
                    megapixels, limits.max_megapixels, f"the image, {megapixels:.3g} megapixels,", "--max-megapixels"
                )
                yield _on_white(ImageOps.exif_transpose(image))
    except _DAMAGE:
        raise UnreadableError("it is a truncated or damaged image") from None


def _on_white(image: Image.Image) -> Image.Image:
    if not image.has_transparency_data:
        return image.convert("L")
    grey, alpha = image.convert("LA").split()
    return Image.composite(grey, Image.new("L", image.size, 255), alpha)
