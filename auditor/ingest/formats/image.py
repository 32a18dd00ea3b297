"""PNG, JPEG and TIFF files, and pictures pasted into a document."""

from __future__ import annotations

import io
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from PIL import Image, ImageOps

from auditor.errors import UnreadableError
from auditor.ingest import ocr
from auditor.ingest.boxes import NO_BOX
from auditor.ingest.captions import Caption
from auditor.ingest.document import Block, Document, Gap, Source
from auditor.ingest.fractions import restack
from auditor.ingest.job import Job, refuse_over
from auditor.ingest.pasted import read_picture
from auditor.ingest.pictures import Subject, subject_of
from auditor.ingest.typesetting import typeset
from auditor.place import Place
from auditor.settings import Limits, Settings

Image.MAX_IMAGE_PIXELS = None  # --max-megapixels takes its place
_DAMAGE = (OSError, ValueError, SyntaxError, EOFError, TypeError)


def read_image(data: bytes, job: Job) -> Document:
    source = Source()
    blocks: list[Block] = []
    gaps: list[Gap] = []
    for number, picture in enumerate(frames(data, job.settings.limits), 1):
        if subject_of(picture) is Subject.OTHER:
            continue
        if reason := ocr.why_unavailable(job.settings):
            gaps.append(Gap(number, f"the page is a picture, and {reason}"))
        else:
            blocks += [
                block for _, block in typeset(ocr.recognise(picture, lambda box: box, job.settings), source, number)
            ]
    return Document(source, tuple(restack(blocks)), tuple(gaps), reread=partial(_reread, data, job.settings))


def _reread(data: bytes, settings: Settings, places: Sequence[Place]) -> list[list[str]]:
    seen: dict[Place, list[str]] = {}
    for number, picture in enumerate(frames(data, settings.limits), 1):
        for place in places:
            if place.page == number and place.box:
                left, top, right, bottom = place.box
                reach, rise = ocr.STRIP_REACH * (bottom - top), ocr.STRIP_RISE * (bottom - top)
                start = max(left - reach, 0)
                strip = picture.crop(
                    (start, max(top - rise, 0), min(right + reach, picture.width), min(bottom + rise, picture.height))
                )
                seen[place] = ocr.read_closely(strip, (left - start, right - start), bottom - top, settings)
    return [seen.get(place, []) for place in places]


def read_pasted_picture(data: bytes, caption: Caption, source: Source, job: Job) -> tuple[list[Block], list[Gap]]:
    try:
        picture = next(frames(data, job.settings.limits))
    except UnreadableError as error:
        return [], [caption.gap(None, f"a picture was not opened, because {error}")]
    sheet, gaps = read_picture(lambda: picture, lambda: (picture, lambda box: box), caption, None, job)
    unplaced = [word._replace(boxes=NO_BOX * len(word.text)) for word in sheet.words]  # the picture is on no page
    return [block for _, block in typeset(replace(sheet, words=unplaced), source, None)], gaps


def frames(data: bytes, limits: Limits) -> Iterator[Image.Image]:
    """Each page of an image file, upright, in grey on white."""
    try:
        with Image.open(io.BytesIO(data), formats=["PNG", "JPEG", "TIFF", "GIF", "BMP", "DIB", "WEBP"]) as image:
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
