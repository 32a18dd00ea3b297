import io

import pypdfium2 as pdfium
import pytest
from PIL import ImageChops
from pypdf import PdfReader, PdfWriter
from pypdf.constants import UserAccessPermissions
from pypdf.generic import ArrayObject, DictionaryObject, NameObject, RectangleObject, TextStringObject

from auditor import Finding, Place, Report, Severity, Status
from auditor.render.annotation import annotated
from tests.support import pdfs
from tests.support.command import run
from tests.support.needs import CORPUS


def annotations(path):
    return [own.get_object() for own in PdfReader(path).pages[0]["/Annots"]]


@pytest.mark.parametrize("angle", [0, 90, 180, 270])
@pytest.mark.parametrize("cropped", [False, True])
def test_highlight_lies_on_the_faulty_figure(angle, cropped, tmp_path):
    writer = PdfWriter(clone_from=CORPUS / "wifi-card.pdf")
    writer.pages[0].rotate(angle)
    if cropped:
        writer.pages[0].cropbox = RectangleObject((25, 20, 580, 820))
    writer.write(tmp_path / "in.pdf")
    before = (tmp_path / "in.pdf").read_bytes()
    assert run("annotate", "in.pdf", "--output", "out.pdf", cwd=tmp_path).returncode == 1
    assert (tmp_path / "in.pdf").read_bytes() == before

    (annotation,) = annotations(tmp_path / "out.pdf")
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


def test_permissions_of_a_pdf_that_opens_without_a_password_are_kept(tmp_path):
    writer = PdfWriter(clone_from=CORPUS / "wifi-card.pdf")
    writer.encrypt("", "owner", permissions_flag=UserAccessPermissions.PRINT, algorithm="AES-128")
    writer.write(tmp_path / "in.pdf")
    assert "keeps the original's permissions" in run("annotate", "in.pdf", "-o", "out.pdf", cwd=tmp_path).stdout
    copy = PdfReader(tmp_path / "out.pdf")
    assert (copy.decrypt("").name, copy.user_access_permissions) == ("USER_PASSWORD", UserAccessPermissions.PRINT)


@pytest.mark.parametrize(("encrypted", "said"), [(False, "signed version is whole"), (True, "signature is not valid")])
def test_signed_bytes_are_kept_or_the_loss_is_named(encrypted, said, tmp_path):
    writer = PdfWriter(clone_from=CORPUS / "wifi-card.pdf")
    entries = {"/FT": NameObject("/Sig"), "/T": TextStringObject("lab"), "/V": DictionaryObject()}
    field = writer._add_object(DictionaryObject({NameObject(key): value for key, value in entries.items()}))
    writer.root_object[NameObject("/AcroForm")] = DictionaryObject({NameObject("/Fields"): ArrayObject([field])})
    if encrypted:
        writer.encrypt("", "owner", algorithm="AES-256")
    writer.write(tmp_path / "in.pdf")
    assert said in run("annotate", "in.pdf", "-o", "out.pdf", cwd=tmp_path).stdout
    assert (tmp_path / "out.pdf").read_bytes().startswith((tmp_path / "in.pdf").read_bytes()) != encrypted
    assert len(annotations(tmp_path / "out.pdf")) == 1


def test_doubt_looks_and_reads_unlike_an_error_and_each_brings_its_appearance():
    def finding(code, severity, y, **more):
        place = y and Place(1, 1, 2, 1, (100, y, 140, y + 10))
        return Finding(code=code, severity=severity, message="It differs.", place=place, **more)

    findings = (
        finding("result-mismatch", Severity.ERROR, 700, witness="peers"),
        finding("unconfirmed-mismatch", Severity.WARNING, 600),
        finding("pi-mixed", Severity.WARNING, 500),
        finding("page-unread", Severity.WARNING, None),
    )
    copy = annotated(pdfs.drawn("Text"), Report(path="", status=Status.DISCREPANCIES, findings=findings), None)
    error, doubt, warning, unplaced = annotations(io.BytesIO(copy.data))
    assert "witness: peers" in error["/Contents"]
    assert doubt["/Contents"].startswith("doubt[unconfirmed-mismatch]: suspected, not proven")
    looks = [own["/AP"]["/N"].get_data() for own in (error, doubt, warning, unplaced)]
    assert len(set(looks)) == 4
    picture = pdfium.PdfDocument(copy.data)[0].render().to_pil()
    assert picture.getpixel((120, 842 - 705))[:3] == (0xFF, 0x8A, 0x80)
