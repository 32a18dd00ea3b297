import io

import pypdfium2 as pdfium
import pytest
from PIL import ImageChops
from pypdf import PdfReader, PdfWriter
from pypdf.generic import RectangleObject

from tests.support.command import run
from tests.support.needs import CORPUS


@pytest.mark.parametrize("angle", [0, 90, 180, 270])
@pytest.mark.parametrize("cropped", [False, True])
def test_highlight_lies_on_the_faulty_figure(angle, cropped, tmp_path):
    writer = PdfWriter(clone_from=CORPUS / "wifi-card.pdf")
    writer.pages[0].rotate(angle)
    if cropped:
        writer.pages[0].cropbox = RectangleObject((25, 150, 580, 800))
    writer.write(tmp_path / "in.pdf")
    before = (tmp_path / "in.pdf").read_bytes()
    assert run("annotate", "in.pdf", "--output", "out.pdf", cwd=tmp_path).returncode == 1
    assert (tmp_path / "in.pdf").read_bytes() == before

    (annotation,) = (own.get_object() for own in PdfReader(tmp_path / "out.pdf").pages[0]["/Annots"])
    assert (annotation["/Subtype"], "0.0208 mW/cm²" in annotation["/Contents"]) == ("/Highlight", True)
    # What a viewer paints differently must be the figure, and nothing else.
    plain, marked = (pdfium.PdfDocument(tmp_path / name)[0] for name in ("in.pdf", "out.pdf"))
    bitmap = plain.render(scale=2)
    left, top, right, bottom = ImageChops.difference(bitmap.to_pil(), marked.render(scale=2).to_pil()).getbbox()
    (x0, y0), (x1, y1) = (bitmap.get_posconv(plain).to_page(*corner) for corner in ((left, top), (right, bottom)))
    assert plain.get_textpage().get_text_bounded(min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1)).strip() == "0.0385"


def test_locked_pdf_stays_locked(tmp_path):
    writer = PdfWriter(clone_from=CORPUS / "wifi-card.pdf")
    writer.encrypt("sesame", algorithm="AES-256")
    writer.write(tmp_path / "in.pdf")
    run("annotate", "in.pdf", "--output", "out.pdf", "--password", "sesame", cwd=tmp_path)
    copy = PdfReader(io.BytesIO((tmp_path / "out.pdf").read_bytes()))
    assert not copy.decrypt("")
    assert copy.decrypt("sesame")
    assert len(copy.pages[0]["/Annots"]) == 1


def test_refuses_its_own_input_and_other_formats(tmp_path):
    original = (CORPUS / "wifi-card.pdf").read_bytes()
    (tmp_path / "in.pdf").write_bytes(original)
    assert "never changed" in run("annotate", "in.pdf", "--output", "./in.pdf", cwd=tmp_path).stderr
    assert "not a PDF" in run("annotate", CORPUS / "thermostat.txt", "--output", "out.pdf", cwd=tmp_path).stderr
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == {"in.pdf": original}
