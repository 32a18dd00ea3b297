"""A Word document is audited as Word shows it."""

import gzip
import io
import struct
import zipfile

import pytest
from docx.enum.style import WD_STYLE_TYPE
from docx.oxml import parse_xml

from auditor import Settings
from auditor.ingest.job import Job
from auditor.ingest.reading import read_document
from tests.support import pdfs
from tests.support.pictures import photograph, table_picture
from tests.support.reports import DENSITIES, HEADER, ROWS, TITLE, audit_content, codes, densities

NO_OCR = Settings(ocr=False)
OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006"
SPACES = (
    'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main" '
    f'xmlns:m="{OFFICE}/math" xmlns:r="{OFFICE}/relationships" '
    'xmlns:v="urn:schemas-microsoft-com:vml" xmlns:o="urn:schemas-microsoft-com:office:office" '
    'xmlns:a="http://schemas.openxmlformats.org/drawingml/2006/main"'
)
STYLES = (
    '<w:style w:styleId="Up"><w:rPr><w:vertAlign w:val="superscript"/></w:rPr></w:style>'
    '<w:style w:styleId="Higher"><w:basedOn w:val="Up"/></w:style>'
    '<w:style w:styleId="a7"><w:name w:val="footnote reference"/><w:basedOn w:val="Up"/></w:style>'
    '<w:style w:styleId="Gone"><w:basedOn w:val="Gone"/><w:rPr><w:vanish/></w:rPr></w:style>'
)


def saved(document):
    stream = io.BytesIO()
    document.save(stream)
    return stream.getvalue()


def run(text, properties="", style=None):
    properties += f'<w:rStyle w:val="{style}"/>' if style else ""
    return f'<w:r><w:rPr>{properties}</w:rPr><w:t xml:space="preserve">{text}</w:t></w:r>'


def paragraph(*runs):
    return f"<w:p>{''.join(runs)}</w:p>"


def package(body, picture=b"", **parts):
    """Its main part has an unusual name, and its targets are absolute."""

    def links(targets):
        each = (f'<Relationship Id="{k}" Type="{OFFICE}/relationships/{k}" Target="{v}"/>' for k, v in targets.items())
        return f"<Relationships>{''.join(each)}</Relationships>"

    parts = {name: f"<w:{name} {SPACES}>{xml}</w:{name}>" for name, xml in {"styles": STYLES, **parts}.items()}
    members = {
        "[Content_Types].xml": "<Types/>",
        "_rels/.rels": links({"officeDocument": "/text/main.xml"}),
        "text/main.xml": f"<w:document {SPACES}><w:body>{body}</w:body></w:document>",
        "text/_rels/main.xml.rels": links({"image": "/media/Picture%201"} | {name: f"/{name}.xml" for name in parts}),
        "media/picture 1": picture,
        **{f"{name}.xml": xml for name, xml in parts.items()},
    }
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return stream.getvalue()


def text_of(body, **parts):
    return "\n".join(block.text for block in read_document(package(body, **parts), Job(NO_OCR)).blocks)


def table(rows, properties=""):
    cells = ("".join(f"<w:tc>{paragraph(run(cell, properties))}</w:tc>" for cell in row) for row in rows)
    return "".join(f"<w:tr>{row}</w:tr>" for row in cells)


RIGHT = paragraph(run(TITLE)) + f"<w:tbl>{table([HEADER, *ROWS[1:]])}</w:tbl>"


def field(instruction, result):
    begin, separate, end = (f'<w:r><w:fldChar w:fldCharType="{step}"/></w:r>' for step in ("begin", "separate", "end"))
    return f"{begin}<w:r><w:instrText>{instruction}</w:instrText></w:r>{separate}{result}{end}"


@pytest.mark.parametrize(
    ("runs", "shown"),
    [
        ([run("a"), *(run("b", f'<w:vanish w:val="{off}"/>') for off in ("off", "0", "false"))], "abbb"),
        ([run("a"), run("b", style="Gone"), run("c", '<w:vanish w:val="0"/>', "Gone")], "ac"),
        (['<w:pPr><w:pStyle w:val="Gone"/></w:pPr>', run("a"), run("b", style="Gone")], "b"),
        ([run("16"), run("7", "<w:dstrike/>"), run(" dBm", '<w:strike w:val="0"/>')], "16 dBm"),
        ([run("7.06 x 10"), run("-", style="Up"), run(""), run("4", style="Higher")], "7.06 x 10^-4"),
        ([run("10"), run("-4", '<w:position w:val="8"/><w:sz w:val="14"/>')], "10^-4"),
        ([run("16"), run("1", style="a7"), run(" dBm")], "16 dBm"),
        ([run("16"), run("1", style="Up"), run(" dBm, 10"), run("3", style="Up"), run(" MHz")], "16 dBm, 10^3 MHz"),
        ([run("mW/cm"), run("2", style="a7")], "mW/cm^2"),
        ([run("16"), field("NOTEREF _Ref1", run("1", style="Up")), run(" R"), run("2", style="Up")], "16 R^2"),
    ],
)
def test_runs_are_read_as_their_styles_show_them(runs, shown):
    assert text_of(paragraph(*runs)) == shown


@pytest.mark.parametrize("how", ["strike", "style", "row", "deletion"])
def test_row_that_is_not_shown_is_noted_and_not_audited(how, tmp_path):
    document = pdfs.word_document([TITLE], [HEADER, *ROWS])
    document.styles.add_style("Old", WD_STYLE_TYPE.PARAGRAPH).font.hidden = True
    row = document.tables[0].rows[1]
    if how == "row":
        row._tr.get_or_add_trPr().append(parse_xml(f"<w:hidden {SPACES}/>"))
    for own in (cell.paragraphs[0] for cell in row.cells):
        own.runs[0].font.strike = how == "strike"
        own.style = "Old" if how == "style" else "Normal"
        if how == "deletion":
            deleted = parse_xml(f"<w:del {SPACES}><w:r><w:delText>{own.text}</w:delText></w:r></w:del>")
            own.clear()._p.append(deleted)
    report = audit_content(tmp_path, saved(document))
    assert (report.status, densities(report), codes(report)) == ("clean", DENSITIES[1:], ["content-skipped"])


def math(name, **parts):
    inner = (
        f"<m:{key}>{own if '<' in own else f'<m:r><m:t>{own}</m:t></m:r>'}</m:{key}>" for key, own in parts.items()
    )
    return f"<m:{name}>{''.join(inner)}</m:{name}>"


@pytest.mark.parametrize(
    ("equation", "shown"),
    [
        (math("func", fName=math("sSub", e="log", sub="10"), e="69.18"), "log10(69.18)"),
        (math("func", fName="log", e=math("d", e="69.18")), "log(69.18)"),
        (math("eqArr", e="P&amp;=69.18").replace("</m:e>", "</m:e><m:e><m:r><m:t>1</m:t></m:r></m:e>"), "P=69.18\n1"),
        (math("m", mr=math("e", r="<m:t>1</m:t>") + math("e", r="<m:t>2</m:t>")), "1    2"),
        (math("rad", deg="3", e="27"), "(27)^(1/3)"),
        (math("phant", phantPr='<m:show m:val="0"/>', e="9") + math("rad", e="4"), "√(4)"),
    ],
)
def test_equation_is_written_on_a_line(equation, shown):
    assert text_of(paragraph(f"<m:oMath>{equation}</m:oMath>")) == shown


def test_text_boxes_notes_and_footers_are_read(tmp_path):
    box = f"<w:txbxContent><w:tbl>{table([HEADER, *ROWS])}</w:tbl></w:txbxContent>"
    body = paragraph(run(TITLE), f"<w:r><w:pict><v:shape><v:textbox>{box}</v:textbox></v:shape></w:pict></w:r>")
    assert densities(audit_content(tmp_path, package(body))) == DENSITIES
    notes = f"<w:footnote>{paragraph(run('note'))}</w:footnote>"
    assert text_of(paragraph(run("body")), footnotes=notes, footer=paragraph(run("foot"))) == "body\nnote\nfoot"


def emf(text="", bitmap=b""):
    records = struct.pack("<2I32x4s44x", 1, 88, b" EMF")
    if text:
        letters = text.encode("utf-16-le").ljust(4 * len(text), b"\0")
        records += struct.pack("<2I36x3I20x", 84, 76 + len(letters), len(text), 76, 0) + letters
    if bitmap:
        records += struct.pack("<2I40x4I16x", 81, 80 + len(bitmap), 80, 40, 120, len(bitmap) - 40) + bitmap
    return records + struct.pack("<2I12x", 14, 20)


def wmf(text):
    letters = text.encode().ljust(2 * len(text), b"\0")
    record = struct.pack("<IH4x2H", 7 + len(text), 0x0A32, len(text), 0) + letters
    return b"\xd7\xcd\xc6\x9a" + bytes(18) + b"\x01\x00\x09\x00" + bytes(14) + record + struct.pack("<IH", 3, 0)


def shape(width=400, holder="pict", more=""):
    picture = f'<v:shape style="width:{width}pt"><v:imagedata r:id="image"/></v:shape>'
    return paragraph(f"<w:r><w:{holder}>{picture}{more}</w:{holder}></w:r>")


def graphic(kind, inner=""):
    data = f'<a:graphicData uri="http://schemas.openxmlformats.org/drawingml/2006/{kind}">{inner}</a:graphicData>'
    return paragraph(f"<w:r><w:drawing>{data}</w:drawing></w:r>")


EQUATION = shape(90, "object", '<o:OLEObject ProgID="Equation.3"/>')
INSERTS = {
    "EMF with figures": (graphic("picture", '<a:blip r:embed="image"/>'), emf("915 24.0 0.0315"), "page-unread"),
    "compressed EMF": (shape(), gzip.compress(emf("0.0315")), "page-unread"),
    "EMF of outlines": (shape(), emf(), "page-unread"),
    "EMF around a bitmap": (shape(), emf(bitmap=pdfs.saved([table_picture(ROWS)], "DIB")), "page-unread"),
    "EMF around a photograph": (shape(), emf(bitmap=pdfs.saved([photograph()], "DIB")), None),
    "WMF with figures": (shape(), wmf("S = 0.0315"), "page-unread"),
    "small WMF with figures": (shape(60), wmf("0.0315"), "page-unread"),
    "small logo": (shape(60), emf(), None),
    "VML picture": (shape(), pdfs.saved([table_picture(ROWS)], "PNG"), "page-unread"),
    "picture in no known format": (shape(), b"<svg/>", "page-unread"),
    "linked picture": (graphic("picture", '<a:blip r:link="elsewhere"/>'), b"", "page-unread"),
    "equation with figures": (EQUATION, wmf("S = 0.0315"), "page-unread"),
    "equation in symbols": (EQUATION, wmf("S = PG / 4 p R 2"), "content-skipped"),
    "equation field": (paragraph(field(r"EQ \f(251,5026)", "")), b"", "page-unread"),
    "spreadsheet": (shape(400, "object", '<o:OLEObject ProgID="Excel.Sheet.12"/>'), emf("Mode"), "page-unread"),
    "merged file": ('<w:altChunk r:id="image"/>', b"<html>0.0315</html>", "page-unread"),
    "SmartArt": (graphic("diagram"), b"", "page-unread"),
}


@pytest.mark.parametrize("name", INSERTS)
def test_what_is_not_text_is_never_skipped_in_silence(name, tmp_path):
    insert, picture, code = INSERTS[name]
    report = audit_content(tmp_path, package(RIGHT + insert, picture), NO_OCR)
    assert (codes(report), report.status) == (
        [code] if code else [],
        "incomplete" if code == "page-unread" else "clean",
    )


def test_place_gives_the_table_the_row_and_the_heading(tmp_path):
    document = pdfs.word_document([TITLE], [["Model", "A-1"]])
    document.add_heading("Wi-Fi", 2)
    for row, texts in zip(document.add_table(4, 7).rows, [HEADER, *ROWS], strict=True):
        for cell, text in zip(row.cells, texts, strict=True):
            cell.text = text
    document.add_heading("Zigbee", 2)
    document.add_paragraph("The EIRP is 100 mW. At 20 cm the power density is 0.0199 mW/cm2.")
    places = [check.place for check in audit_content(tmp_path, saved(document)).results]
    assert list(map(str, places)) == ["table 2, row 2", "table 2, row 3", "table 2, row 4", 'under "Zigbee"']
    assert places[0].heading == "Wi-Fi"
